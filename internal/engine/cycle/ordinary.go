package cycle

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// Ordinary is the kind of rule that OPS5 has: the network matches it, and an instantiation fires
// once. Other kinds that the network matches embed it.
type Ordinary struct{ Cycle *Cycle }

// Best asks the matcher.
func (o Ordinary) Best(rule *rulebase.Rule) ([]*wm.Element, error) {
	best, err := o.Cycle.Space.Matcher.Best(rule.ID)
	if best == nil {
		return nil, err
	}
	rule.Best = best
	return best.Row, nil
}

// Enabled is true of every instantiation.
func (Ordinary) Enabled(*rulebase.Rule) (bool, error) { return true, nil }

// Fire fires the best instantiation, or with :fire all each of them.
func (o Ordinary) Fire(rule *rulebase.Rule) error {
	c := o.Cycle
	if rule.FireAll {
		frames, err := c.TakeAll(rule)
		if err != nil {
			return err
		}
		return c.FireEach(rule, frames)
	}
	c.Bind(&c.frame, rule, rule.Best)
	c.Space.Matcher.Fire(rule.Best)
	return c.perform(rule, &c.frame)
}

// All returns the instantiations that have not fired.
func (o Ordinary) All(rule *rulebase.Rule) (rows [][]*wm.Element, _ error) {
	all, err := o.Cycle.Space.Matcher.All(rule.ID)
	for _, in := range all {
		rows = append(rows, in.Row)
	}
	return rows, err
}

// Bind fills a frame from an instantiation.
func (c *Cycle) Bind(frame *rhs.Frame, rule *rulebase.Rule, in *rete.Instantiation) {
	if frame.Bind(rule.Rule, in.Row, &in.Sets); rule.HasSets && c.readsSets {
		frame.KeepRows(&in.Sets)
	}
}

// TakeAll marks every instantiation of a rule as fired, and returns their frames, best first.
func (c *Cycle) TakeAll(rule *rulebase.Rule) ([]rhs.Frame, error) {
	all, err := c.Space.Matcher.All(rule.ID)
	frames := make([]rhs.Frame, len(all))
	for i, in := range all {
		c.Bind(&frames[i], rule, in)
		c.Space.Matcher.Fire(in)
	}
	return frames, err
}

// An unfinishedStep is the frames of a step that have yet to fire.
type unfinishedStep struct {
	rule   *rulebase.Rule
	frames []rhs.Frame
}

// FireEach fires frames as one step. If a limit stops it, the next run goes on from there.
func (c *Cycle) FireEach(rule *rulebase.Rule, frames []rhs.Frame) error {
	c.Machine.BeginStep()
	c.unfinished = &unfinishedStep{rule, frames}
	return c.finishStep()
}

// AbandonStep drops what a limit has left of a step.
func (c *Cycle) AbandonStep() { c.unfinished = nil }

func (c *Cycle) finishStep() error {
	for step := c.unfinished; step != nil && len(step.frames) > 0; step.frames = step.frames[1:] {
		if err := c.MayFire(); err != nil {
			return err
		}
		if err := c.perform(step.rule, &step.frames[0]); err != nil {
			c.unfinished = nil
			return err
		}
	}
	c.unfinished = nil
	return nil
}

func (c *Cycle) perform(rule *rulebase.Rule, frame *rhs.Frame) error {
	if err := c.Count(rule, frame); err != nil {
		return err
	}
	return c.Machine.Run(frame)
}

// Do performs the actions of a top-level form, which is no firing.
func (c *Cycle) Do(form *ir.Rule, row []*wm.Element) error {
	c.frame.Bind(form, row, nil)
	return c.Machine.Run(&c.frame)
}
