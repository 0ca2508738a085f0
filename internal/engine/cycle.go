package engine

import (
	"strconv"
	"time"

	"github.com/c5/c5/internal/conflict"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/rete"
	"github.com/c5/c5/internal/rhs"
	"github.com/c5/c5/internal/wm"
)

const unlimited = -1

// run is the recognise-act cycle.
func (e *Engine) run(steps int64) error {
	defer func(start time.Time) { e.running += time.Since(start) }(time.Now())
	for e.halted = false; steps != 0 && !e.halted; steps-- {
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

// recognise returns the rule that fires next, or nil.
func (e *Engine) recognise() (*rule, error) {
	if err := e.updateAgenda(); err != nil {
		return nil, err
	}
	if e.watch >= 3 {
		if err := e.traceConflictSet(); err != nil {
			return nil, err
		}
	}
	if first := e.agenda.First(); first != nil {
		return e.rules[first.ID], nil
	}
	return nil, nil
}

// updateAgenda asks each rule that may have changed for its best instantiation.
func (e *Engine) updateAgenda() error {
	for {
		id, ok := e.matcher.Changed()
		if !ok {
			return nil
		}
		var best *rete.Instantiation
		if e.catalog.Inactive(id) == nil {
			var err error
			if best, err = e.matcher.Best(id); err != nil {
				return err
			}
		}
		if best != nil {
			r := e.rule(id)
			r.best = best
			e.agenda.Offer(&r.Entry, best.Row)
		} else if r := e.rules[id]; r != nil {
			e.agenda.Withdraw(&r.Entry)
		}
	}
}

// act takes one step: it fires a rule's best instantiation.
func (e *Engine) act(r *rule) error {
	if err := e.mayFire(); err != nil {
		return err
	}
	if e.history != nil {
		e.history.begin(r, e.matcher.Checkpoint())
		defer e.history.end()
	}
	e.frame.Bind(r.Rule, r.best.Row, r.best.Sets)
	e.matcher.Fire(r.best)
	err := e.fire(r, &e.frame)
	e.endStep()
	return err
}

func (e *Engine) mayFire() error {
	if e.options.MaxFirings > 0 && e.firings >= e.limit {
		return &Stop{Cause: ErrFiringLimit}
	}
	return e.ctx.Err()
}

func (e *Engine) fire(r *rule, frame *rhs.Frame) error {
	e.firings++
	r.firings++
	if e.watch >= 1 {
		e.ports.TraceLine(strconv.FormatInt(e.firings, 10) + ". " + describe(r.Name.Text, frame.Elements[:len(r.Positives)]))
	}
	return e.machine.Run(frame)
}

// describe returns a rule's name and the tags of a row.
func describe(name string, row []*wm.Element) string {
	text := []byte(name)
	for _, element := range row {
		if element != nil {
			text = strconv.AppendInt(append(text, ' '), int64(element.Tag), 10)
		}
	}
	return string(text)
}

func (e *Engine) setStrategy(strategy conflict.Strategy) {
	if e.options.Strategy != nil {
		strategy = *e.options.Strategy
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
