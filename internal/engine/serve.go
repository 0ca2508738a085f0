package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// serving is the state of an engine whose database decides when it runs and commits.
type serving struct {
	stored  func(class wm.Value) bool
	resumed bool
}

func (h *storeHost) Serve(stored func(class wm.Value) bool, resumed bool) {
	h.serving = &serving{stored, resumed}
}

// skips reports whether a server leaves a top-level form out.
func (s *serving) skips(step ir.Step) bool {
	switch step := step.(type) {
	case *ir.Command:
		return slices.Contains([]string{"run", "commit", "query", "exit"}, step.Verb) || s.resumed && step.Verb == "remove"
	case *ir.Do:
		switch action := step.Rule.Actions[0].(type) {
		case *ir.Make:
			return s.stored(action.Class)
		case *ir.Unmake:
			return s.stored(action.Class)
		case *ir.Modify, *ir.Remove, *ir.SQL:
			return s.resumed
		}
	}
	return false
}

func (h *storeHost) Transact(ctx context.Context, work func() error) error {
	e := (*Engine)(h)
	e.ctx = ctx
	defer func() { e.ctx = nil }()
	err := work()
	if err == nil && e.halted {
		err = e.commit()
	} else if err == nil {
		err = e.runAndCommit()
	}
	if err != nil {
		_ = e.rollback() // if the connection is lost, the server has rolled back; err says more
	}
	e.endStep()
	e.ports.Stdout.EndLine()
	return cmp.Or(err, e.ports.Flush())
}

func (h *storeHost) RunAndFlush() error { return (*Engine)(h).runAndFlush() }

func (h *storeHost) React(muted bool) (halted bool, err error) {
	e := (*Engine)(h)
	defer e.clearAllWindows()
	if e.limit, e.halted = e.firings+e.options.MaxFirings, false; muted {
		return false, e.mute()
	}
	err = e.run(unlimited)
	return e.halted, e.explainStop(err)
}

// mute comes to rest as if the ordinary rules had no actions. Deductive ones still derive.
func (e *Engine) mute() error {
	for {
		r, err := e.recognise()
		if r != nil && r.deductive {
			err = e.act(r)
		} else if r != nil {
			e.matcher.Fire(r.best)
		}
		if r == nil || err != nil {
			return err
		}
	}
}
