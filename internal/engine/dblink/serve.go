package dblink

import (
	"cmp"
	"context"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/wm"
)

// serving is the state of an engine whose database decides when it runs and commits.
type serving struct {
	stored  func(class wm.Value) bool
	resumed bool // an earlier server has performed the script on these tables
}

// Omits reports whether a top-level form must be left out, because the database drives the engine.
func (l *Link) Omits(step ir.Step) bool {
	if l.serving == nil {
		return false
	}
	switch step := step.(type) {
	case *ir.Command:
		return slices.Contains([]string{"run", "commit", "query", "exit"}, step.Verb) || l.serving.resumed && step.Verb == "remove"
	case *ir.Do:
		t := step.Rule.Actions[0].Traits()
		if t.Change == ir.Makes || t.Change == ir.Unmakes {
			return l.OmitsFactsOf(t.Class)
		}
		return t.Change != ir.NoChange && l.serving.resumed
	}
	return false
}

// OmitsFactsOf is Omits for the facts of a class: a server leaves its tables to their clients.
func (l *Link) OmitsFactsOf(class wm.Value) bool { return l.serving != nil && l.serving.stored(class) }

func (h host) Serve(stored func(class wm.Value) bool, resumed bool) {
	h.serving = &serving{stored, resumed}
}

func (h host) Transact(ctx context.Context, work func() error) error {
	c := h.cycle
	c.Context = ctx
	defer func() { c.Context = nil }()
	err := work()
	if err == nil && c.Halted() {
		err = h.log.Commit()
	} else if err == nil {
		err = h.log.RunAndCommit()
	}
	if err != nil {
		err = h.log.Abort(err)
	}
	c.EndStep()
	c.Machine.Ports.Stdout.EndLine()
	return cmp.Or(err, c.Machine.Ports.Flush())
}

func (h host) RunAndFlush() error { return h.log.RunAndFlush() }

func (h host) React(muted bool) (halted bool, err error) {
	defer h.log.ForgetEvents()
	if h.cycle.Begin(); muted {
		return false, h.cycle.RunMuted()
	}
	if err = h.cycle.Run(cycle.Unlimited); err == nil && !h.cycle.AtRest() {
		err = h.log.RunGuards() // now, while they can still see the events
	}
	return h.cycle.Halted(), h.cycle.ExplainStop(err)
}
