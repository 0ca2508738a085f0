package engine

import (
	"slices"

	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/observe"
)

// Data says that the changes come from outside the program, until the result is called.
func (e *Engine) Data(origin observe.Origin) (done func()) {
	if e.watchData(); e.misfits == nil {
		return func() {}
	}
	return e.misfits.From(origin)
}

// watchData turns on the warnings about data, if anyone would hear them.
func (e *Engine) watchData() {
	if e.misfits != nil || e.options.Warn == nil && !e.options.Strict {
		return
	}
	if e.expectations == nil {
		e.expectations = e.program.Expectations
	}
	if e.misfits = observe.WatchMisfits(e.cycle, e.expectations()); e.options.Strict {
		e.cycle.Listen(cycle.Listener{AfterMatch: e.objection}) // again, for what that listener has just found
	}
}

// expectMore extends those warnings to the rules that some steps are about to define.
func (e *Engine) expectMore(steps []ir.Step) {
	steps = slices.DeleteFunc(slices.Clone(steps), func(step ir.Step) bool {
		_, defines := step.(*ir.Define)
		return !defines
	})
	if len(steps) == 0 {
		return
	}
	e.expectations = func() expect.Plan { return expect.Of(e.rules.Catalog.Rules(), steps) }
	if e.misfits != nil {
		e.misfits.Follow(e.expectations())
	}
}
