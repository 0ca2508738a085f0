package engine

import (
	"strconv"
	"time"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

const unlimited = -1

// run is the recognise-act cycle.
func (e *Engine) run(steps int64) error {
	defer e.clock(time.Now())
	e.halted, e.wasHalted = false, false
	e.states.forget()
	if err := e.finishStep(); err != nil {
		return err
	}
	for ; steps != 0 && !e.halted; steps-- {
		if e.remote != nil {
			if err := e.session.Evict(e.ctx); err != nil {
				return stored(err)
			}
		}
		r, err := e.recognise()
		if r == nil {
			return err
		}
		if err := e.act(r); err != nil {
			return err
		}
		if r.breakpoint {
			e.warn(diag.Errorf(r.Name.Pos, "stopped after rule %s, which has a breakpoint", r.Name.Text))
			break
		}
	}
	return nil
}

func (e *Engine) clock(start time.Time) { e.running += time.Since(start) }

// recognise returns the rule that fires next, or nil.
func (e *Engine) recognise() (*rule, error) {
	if e.watch >= 3 {
		if err := e.traceConflictSet(); err != nil {
			return nil, err
		}
	}
	return e.next()
}

func (e *Engine) next() (*rule, error) {
	for {
		if err := e.updateAgenda(); err != nil || e.agenda.First() == nil {
			return nil, err
		}
		r := e.rules[e.agenda.First().ID]
		if !r.deductive || r.pushed != nil {
			return r, nil
		}
		if enabled, err := e.enabled(r, r.best); err != nil {
			return nil, err
		} else if enabled {
			return r, nil
		}
	}
}

// mayRun reports whether a rule is active, and wanted by the query if one is running.
func (e *Engine) mayRun(id int) bool {
	if e.scope != nil && !e.scope[id] {
		e.outOfScope = append(e.outOfScope, id)
		return false
	}
	return e.catalog.Inactive(id) == nil && (e.scope != nil || !e.catalog.Member(id).Hidden)
}

// updateAgenda asks each rule that may have changed for its best instantiation.
func (e *Engine) updateAgenda() error {
	if err := e.replan(); err != nil {
		return err
	}
	for {
		id, ok := e.matcher.Changed()
		if !ok {
			return nil
		}
		row, err := e.bestRow(id)
		if err != nil {
			e.matcher.Wake(id)
			return err
		}
		if row != nil {
			e.agenda.Offer(&e.rule(id).Entry, row)
		} else if r := e.rules[id]; r != nil {
			e.agenda.Withdraw(&r.Entry)
		}
	}
}

// bestRow returns the row of a rule's best instantiation, or nil.
func (e *Engine) bestRow(id int) ([]*wm.Element, error) {
	if !e.mayRun(id) || e.catalog.Member(id).Gone {
		return nil, nil
	}
	if e.options.Profile {
		defer e.charge(id, time.Now())
	}
	if r := e.rules[id]; r != nil && r.pushed != nil {
		return e.bestPushed(r.pushed)
	}
	best, err := e.matcher.Best(id)
	if best == nil {
		return nil, err
	}
	e.rule(id).best = best
	return best.Row, nil
}

// act takes one step: it fires a rule's best instantiation, or with :fire all each of them.
func (e *Engine) act(r *rule) error {
	if err := e.mayFire(); err != nil && !r.silent {
		return err
	}
	if e.options.Profile {
		defer e.charge(r.ID, time.Now())
	}
	if e.retains {
		e.checkpoint()
	}
	if e.history != nil {
		e.history.begin(r)
		defer e.history.end()
	}
	defer e.endStep()
	if r.pushed != nil {
		return e.actPushed(r.pushed)
	}
	if r.deductive {
		return e.deduce(r)
	}
	defer e.states.forget()
	if r.FireAll {
		return e.fireAll(r)
	}
	e.bind(&e.frame, r, r.best)
	e.matcher.Fire(r.best)
	return e.fire(r, &e.frame)
}

func (e *Engine) fireAll(r *rule) error {
	all, err := e.matcher.All(r.ID)
	frames := make([]rhs.Frame, len(all))
	for i, in := range all {
		e.bind(&frames[i], r, in)
		e.matcher.Fire(in)
	}
	if r.HasEvents && err == nil {
		for _, w := range e.transaction.windows.byRule[r.ID] {
			e.clear(w)
		}
		if e.history != nil { // a window cannot be put back
			e.history.forget()
		}
	}
	if err != nil {
		return err
	}
	e.unfinished = &unfinishedStep{r, frames}
	return e.finishStep()
}

// An unfinishedStep is the rest of a :fire all step. If a limit stops it, the next run goes on there.
type unfinishedStep struct {
	rule   *rule
	frames []rhs.Frame
}

func (e *Engine) finishStep() error {
	for step := e.unfinished; step != nil && len(step.frames) > 0; step.frames = step.frames[1:] {
		if err := e.mayFire(); err != nil {
			return err
		}
		if err := e.fire(step.rule, &step.frames[0]); err != nil {
			e.unfinished = nil
			return err
		}
	}
	e.unfinished = nil
	return nil
}

func (e *Engine) mayFire() error {
	if e.options.MaxFirings > 0 && e.firings >= e.limit {
		return &Stop{Cause: ErrFiringLimit}
	}
	return e.ctx.Err()
}

func (e *Engine) fire(r *rule, frame *rhs.Frame) error {
	if err := e.count(r, frame); err != nil {
		return err
	}
	return e.machine.Run(frame)
}

func (e *Engine) count(r *rule, frame *rhs.Frame) error {
	e.firings++
	r.firings, r.lastFiring = r.firings+1, e.firings
	if e.watch >= 1 {
		e.ports.TraceLine(strconv.FormatInt(e.firings, 10) + ". " + describe(r.Name.Text, frame.Row()[:r.shown]))
	}
	if e.observed() {
		return e.observe(r, frame)
	}
	return nil
}

// describe returns a rule's name and the tags of a row.
func describe(name string, row []*wm.Element) string {
	text := []byte(name)
	for _, tag := range wm.TagsOf(row) {
		text = strconv.AppendInt(append(text, ' '), int64(tag), 10)
	}
	return string(text)
}

func (e *Engine) setStrategy(strategy conflict.Strategy) {
	if e.options.Strategy != nil {
		strategy = *e.options.Strategy
	}
	if strategy != e.agenda.Strategy() {
		e.expireAll()
	}
	e.matcher.SetMEA(strategy == conflict.MEA)
	for _, entry := range e.agenda.Reset(strategy, e.catalog.Order) {
		e.matcher.Wake(entry.ID)
	}
}

// reorder makes the agenda follow a change to the order of the rules.
func (e *Engine) reorder() { e.setStrategy(e.agenda.Strategy()) }

func (e *Engine) setWatch(level int) {
	if e.watch = level; e.options.Watch != nil {
		e.watch = *e.options.Watch
	}
}
