package deduce

import (
	"cmp"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// Enabled tries the rule's best instantiation, and dismisses it unless it would change a relation.
// If it would and the rule is under a control expression, that takes the lead.
func (d *Deducer) Enabled(first *rulebase.Rule) (bool, error) {
	r := d.rules[first.ID]
	if d.streams.stratum = r.Stratum; r.stream != nil && r.stream.bounded {
		d.space.Matcher.Wake(r.ID)
		return false, nil
	}
	enabled, err := d.enabled(r, r.Best)
	if enabled && r.control != nil {
		d.beginWalk(r.control)
		return false, nil
	}
	return enabled, err
}

// enabled leaves the tuples of an instantiation that can fire in the update.
func (d *Deducer) enabled(r *rule, in *rete.Instantiation) (bool, error) {
	d.update.reset()
	if !d.allows(r, in) {
		d.space.Matcher.Dismiss(in)
		return false, nil
	}
	tuples, enabled, err := d.try(r, in)
	if err == nil && !enabled {
		d.dismiss(r, in, tuples)
		d.prune(r)
		err = d.Cycle.Context.Err()
	}
	return enabled, err
}

// All returns the instantiations that are enabled, and dismisses none.
func (d *Deducer) All(listed *rulebase.Rule) (rows [][]*wm.Element, _ error) {
	r := d.rules[listed.ID]
	all, err := d.all(r)
	for _, in := range all {
		if !d.allows(r, in) {
			continue
		}
		d.update.reset()
		if _, enabled, err := d.try(r, in); err != nil {
			return nil, err
		} else if enabled {
			rows = append(rows, in.Row)
		}
	}
	return rows, err
}

// Fire takes the step of a rule whose best instantiation is enabled, or that a control
// expression has chosen.
func (d *Deducer) Fire(chosen *rulebase.Rule) (err error) {
	switch r := d.rules[chosen.ID]; {
	case d.walk.move.rule == r:
		return d.takeMove()
	case r.FireAll:
		err = d.fireAll(r, nil)
	default:
		err = d.fireOne(r, r.Best)
	}
	if err != nil || !d.states.mayRepeat {
		return err
	}
	return d.checkProgress(&d.states.seen, chosen.Name.Pos)
}

// fireOne fires the instantiation that was tried last.
func (d *Deducer) fireOne(r *rule, in *rete.Instantiation) error {
	if err := d.announce(r); err != nil {
		return err
	}
	d.dismiss(r, in, d.update.tuples)
	return d.apply(r)
}

// fireAll is the relational firing of de Maindreville and Simon: one update for all the enabled
// instantiations that pass the patterns.
func (d *Deducer) fireAll(r *rule, where []ir.Where) error {
	all, err := d.all(r)
	u := &d.update
	u.reset()
	type trial struct {
		*rete.Instantiation
		first, end int // of its tuples in the update
	}
	var enabled []trial
	for _, in := range all {
		if !d.passes(where, in) {
			continue
		}
		first, values := len(u.tuples), len(u.values)
		tuples, can, err := d.try(r, in)
		if err == nil && can {
			enabled, err = append(enabled, trial{in, first, len(u.tuples)}), d.announce(r)
		} else if err == nil {
			d.dismiss(r, in, tuples)
			u.tuples, u.values = u.tuples[:first], u.values[:values]
		}
		if err != nil {
			return err
		}
	}
	if r.stream != nil && err == nil {
		r.stream.DropAll()
		d.space.Matcher.Wake(r.ID)
	}
	u.cancel(u.tuples)
	for _, t := range enabled {
		if tuples := u.tuples[t.first:t.end]; slices.ContainsFunc(tuples, func(t tuple) bool { return t.cancelled }) {
			d.states.mayRepeat = true // it stays enabled, and may fire again without changing anything
		} else {
			d.dismiss(r, t.Instantiation, tuples)
		}
	}
	return cmp.Or(err, d.apply(r))
}

// try adds the tuples of an instantiation to the update, and reports whether they would change a
// relation.
func (d *Deducer) try(r *rule, in *rete.Instantiation) (tuples []tuple, enabled bool, err error) {
	u, first := &d.update, len(d.update.tuples)
	d.Cycle.Bind(&d.frame, r.Rule, in)
	if err := d.Cycle.Machine.Rehearse(&d.frame, u); err != nil {
		return nil, false, err
	}
	tuples = u.tuples[first:]
	u.cancel(tuples)
	for i := range tuples {
		t := &tuples[i]
		if present, err := d.space.Has(t.relation, t.hash, u.fields(t)); err != nil || !t.cancelled && present != t.add {
			return tuples, err == nil, err
		}
	}
	return tuples, false, nil
}

// announce counts the instantiation that was tried last as a firing, and performs those of its
// actions that trying had left out, such as write.
func (d *Deducer) announce(r *rule) error {
	if r.Silent {
		return nil
	}
	if err := d.Cycle.MayFire(); err != nil {
		return err
	}
	if err := d.Cycle.Count(r.Rule, &d.frame); err != nil {
		return err
	}
	d.update.credit(d.Cycle.Firings())
	if !r.HasEffects {
		return nil
	}
	return d.Cycle.Machine.RunAgain(&d.frame, new(d.newUpdate())) // its tuples are in the update already
}

// apply carries out the update, removals first.
func (d *Deducer) apply(r *rule) error {
	u := &d.update
	if u.modifies {
		u.pairVersions()
	}
	for _, adding := range [...]bool{false, true} {
		for i := range u.tuples {
			t := &u.tuples[i]
			if t.cancelled || t.add != adding {
				continue
			}
			d.Cycle.Actor = t.firing
			if err := u.perform(t); err != nil {
				d.recallAll(r) // instantiations were dismissed in the belief that the update would succeed
				return diag.InRule(r.Name.Pos, r.Name.Text, err)
			}
		}
	}
	return nil
}
