// Package cycle is the recognise-act cycle: match, choose, fire, until no rule can.
//
// The cycle knows nothing of deduction, transactions, databases or tracing. They join it at two
// seams: a rulebase.Kind says how a rule is matched and fired, and a Listener is told of each step.
//
// A step is one turn of the cycle. It is one firing, or with :fire all several.
package cycle

import (
	"cmp"
	"context"
	"time"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs"
)

// A Cycle runs the rules of one engine. Its exported fields are set once, but for Context.
type Cycle struct {
	Space   *workspace.Workspace
	Rules   *rulebase.Base
	Machine rhs.Machine
	// Context is that of the call in progress, and nil between calls.
	Context context.Context
	// MaxFirings, unless it is 0, bounds the firings after each Begin.
	MaxFirings int64
	// Warn takes a doubt, and Notify news that is none.
	Warn, Notify func(*diag.Error)

	listeners
	counters
	frame      rhs.Frame
	unfinished *unfinishedStep
	halted     bool // since Begin
	wasHalted  bool // the latest run, in whichever call
	atRest     bool // the latest run ended because no rule could fire
}

// Unlimited is the number of steps for a run that goes on while any rule can fire.
const Unlimited = -1

// Run takes steps until it has taken so many, no rule can fire, or one halts.
func (c *Cycle) Run(steps int64) error {
	defer c.Clock(time.Now())
	c.halted, c.wasHalted, c.atRest = false, false, false
	if err := cmp.Or(tell(c.beforeRun), c.finishStep()); err != nil {
		return err
	}
	for ; steps != 0 && !c.halted; steps-- {
		rule, err := c.next()
		if rule == nil {
			c.atRest = err == nil
			return err
		}
		if err := c.fire(rule); err != nil {
			return err
		}
		if rule.Breakpoint {
			c.Notify(diag.Errorf(rule.Name.Pos, "stopped after rule %s, which has a breakpoint", rule.Name.Text))
			break
		}
	}
	return nil
}

// Exhaust fires some of the rules until none of them can. Neither a halt nor a breakpoint stops it.
func (c *Cycle) Exhaust(scope map[int]bool) error {
	defer c.Clock(time.Now())
	c.Rules.SetScope(scope)
	defer c.Rules.SetScope(nil)
	if err := cmp.Or(tell(c.beforeRun), c.finishStep()); err != nil {
		return err
	}
	for {
		rule, err := c.next()
		if rule == nil {
			return err
		}
		if err := c.fire(rule); err != nil {
			return err
		}
	}
}

// next matches, and returns the rule that fires next, or nil.
func (c *Cycle) next() (*rulebase.Rule, error) {
	if err := tell(c.beforeMatch); err != nil {
		return nil, err
	}
	if err := c.Rules.MatchNext(); err != nil {
		return nil, err
	}
	if err := tell(c.afterMatch); err != nil {
		return nil, err
	}
	return c.Rules.Choose()
}

// fire takes the step of the rule that was chosen.
func (c *Cycle) fire(rule *rulebase.Rule) error {
	if err := c.MayFire(); err != nil && !rule.Silent {
		return err
	}
	for _, listener := range c.beforeStep {
		listener(rule)
	}
	err := rule.Kind.Fire(rule)
	c.EndStep()
	for _, listener := range c.afterStep {
		listener(rule)
	}
	return err
}

// RunMuted is Run as if ordinary rules had no actions: their instantiations only count as having
// fired. Deductive rules still derive.
func (c *Cycle) RunMuted() error {
	for {
		rule, err := c.next()
		if rule == nil {
			return err
		}
		if !rule.Deductive {
			c.Space.Matcher.Fire(rule.Best)
		} else if err := c.fire(rule); err != nil {
			return err
		}
	}
}

// EndStep follows each step and each command: it shows the progress and frees what is unreachable.
func (c *Cycle) EndStep() {
	c.Actor = 0
	c.Publish()
	if c.unfinished == nil {
		c.Space.Collect()
	}
}

// Begin starts the count towards MaxFirings anew, and forgets a halt.
func (c *Cycle) Begin() { c.limit, c.halted = c.firings+c.MaxFirings, false }

// KeepHalt returns a function that brings back a halt which Begin has forgotten meanwhile.
func (c *Cycle) KeepHalt() (restore func()) {
	halted := c.halted
	return func() { c.halted = c.halted || halted }
}

// AtRest reports whether the latest Run ended because no rule could fire.
func (c *Cycle) AtRest() bool { return c.atRest }

// Halt ends the run after this step.
func (c *Cycle) Halt() { c.halted, c.wasHalted = true, true }

// Halted reports whether a rule has halted a run since Begin.
func (c *Cycle) Halted() bool { return c.halted }

// WasHalted reports whether a rule has halted the latest run, however long ago.
func (c *Cycle) WasHalted() bool { return c.wasHalted }
