package engine

import (
	"cmp"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
)

// Deductive rules share the network and the agenda with the others, where their strata put them
// first. An instantiation that reaches the top is tried: if it would change nothing it is
// dismissed, and otherwise its update is applied.

// enabled dismisses a deductive rule's best instantiation unless it can fire. If it can, its
// tuples are the update.
func (e *Engine) enabled(r *rule, in *rete.Instantiation) (bool, error) {
	e.update.reset()
	if r.control != nil && !r.control.allows(r.ID, in) {
		e.matcher.Dismiss(in)
		return false, nil
	}
	tuples, enabled, err := e.try(r, in)
	if err == nil && !enabled {
		e.dismiss(r, in, tuples)
		e.prune(r)
		err = e.ctx.Err()
	}
	return enabled, err
}

// wouldFire is enabled for those who only look.
func (e *Engine) wouldFire(r *rule, in *rete.Instantiation) (bool, error) {
	if !r.deductive || r.control != nil && !r.control.allows(r.ID, in) {
		return !r.deductive, nil
	}
	e.update.reset()
	_, enabled, err := e.try(r, in)
	return enabled, err
}

// deduce takes the step of a deductive rule whose best instantiation is enabled.
func (e *Engine) deduce(r *rule) (err error) {
	switch {
	case r.control != nil:
		return e.runControl(r.control)
	case r.FireAll:
		_, err = e.deduceAll(r, nil)
	default:
		err = e.deduceOne(r, r.best)
	}
	if err != nil || !e.states.shrunk {
		return err
	}
	return e.checkProgress(&e.states.seen, r.Name.Pos)
}

// deduceOne fires the instantiation that was tried last.
func (e *Engine) deduceOne(r *rule, in *rete.Instantiation) error {
	if err := e.announce(r, &e.frame); err != nil {
		return err
	}
	e.dismiss(r, in, e.update.tuples)
	return e.applyFor(r)
}

// deduceAll is the paper's relational firing: one update for all the enabled instantiations
// that pass the patterns.
func (e *Engine) deduceAll(r *rule, where []ir.Where) (fired bool, err error) {
	all, err := e.matcher.All(r.ID)
	u := &e.update
	u.reset()
	type trial struct {
		*rete.Instantiation
		first, end int
	}
	var enabled []trial
	for _, in := range all {
		if !passes(where, in) {
			continue
		}
		first, values := len(u.tuples), len(u.values)
		tuples, can, err := e.try(r, in)
		if err == nil && can {
			enabled, err = append(enabled, trial{in, first, len(u.tuples)}), e.announce(r, &e.frame)
		} else if err == nil {
			e.dismiss(r, in, tuples)
			u.tuples, u.values = u.tuples[:first], u.values[:values]
		}
		if err != nil {
			return false, err
		}
	}
	u.cancel(u.tuples)
	for _, t := range enabled {
		if tuples := u.tuples[t.first:t.end]; slices.ContainsFunc(tuples, func(t tuple) bool { return t.cancelled }) {
			e.states.shrunk = true // it may stay enabled without changing anything
		} else {
			e.dismiss(r, t.Instantiation, tuples)
		}
	}
	return enabled != nil, cmp.Or(err, e.applyFor(r))
}

func (e *Engine) applyFor(r *rule) error {
	err := e.apply()
	if err != nil {
		e.recallAll(r) // what was dismissed has not had its way
	}
	return diag.InRule(r.Name.Pos, r.Name.Text, err)
}

// announce counts and traces a deductive firing, and performs those actions that are no update.
func (e *Engine) announce(r *rule, frame *rhs.Frame) error {
	if r.silent {
		return nil
	}
	if err := e.mayFire(); err != nil {
		return err
	}
	if err := e.count(r, frame); err != nil {
		return err
	}
	if e.recorder != nil { // the update may be that of many firings
		for i := len(e.update.tuples) - 1; i >= 0 && e.update.tuples[i].firing == 0; i-- {
			e.update.tuples[i].firing = int32(e.recorder.actor)
		}
	}
	if !r.HasEffects {
		return nil
	}
	return e.machine.RunAgain(frame, &update{host: (*host)(e)})
}

// states recognises a state of the relations by a hash, which each change updates.
type states struct {
	now    [2]uint64
	shrunk bool // since the last ordinary firing; until then no state can have come twice
	seen   map[[2]uint64]int64
}

func (s *states) toggle(hash uint64, sign int64) {
	other := (hash ^ hash>>31) * 0xbf58476d1ce4e5b9
	s.now[0] += uint64(sign) * (other ^ other>>27)
	s.now[1] += uint64(sign) * hash
	s.shrunk = s.shrunk || sign < 0
}

func (s *states) forget() { s.shrunk, s.seen = false, nil }

// checkProgress fails if the relations are in a state that seen has, and otherwise adds it.
func (e *Engine) checkProgress(seen *map[[2]uint64]int64, pos diag.Pos) error {
	if *seen == nil {
		*seen = map[[2]uint64]int64{}
	}
	since, again := (*seen)[e.states.now]
	if !again {
		(*seen)[e.states.now] = e.firings
		return nil
	}
	var names []string
	for _, r := range e.rules {
		if r != nil && r.lastFiring > since {
			names = append(names, r.Name.Text)
		}
	}
	return diag.Errorf(pos, "no stable state: the relations keep returning to an earlier state, through the rules %s", strings.Join(names, ", "))
}
