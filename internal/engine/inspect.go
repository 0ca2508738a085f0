package engine

import (
	"context"
	"errors"
	"time"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/observe"
	"github.com/c5/c5/internal/inspect/record"
	"github.com/c5/c5/wm"
)

// Exited reports whether the latest forms ended at an exit.
func (e *Engine) Exited() bool { return e.exited }

// Halted reports whether a rule has halted a run in the latest call.
func (e *Engine) Halted() bool { return e.cycle.Halted() }

// Progress returns the firings so far and the number of elements. Any goroutine may call it.
func (e *Engine) Progress() (firings, elements int64) { return e.cycle.Progress() }

// Running returns the time that has gone into matching, firing and committing.
func (e *Engine) Running() time.Duration { return e.cycle.Running() }

// Work returns the number of tests and of tokens that the matcher has made.
func (e *Engine) Work() (tests, tokens int64) {
	if e.maintainer != nil {
		tests, tokens = e.maintainer.Work()
	}
	matched, made := e.space.Matcher.Work()
	return tests + matched + e.deducer.Tests(), tokens + made
}

// Symbols returns the engine's symbols.
func (e *Engine) Symbols() *wm.Symbols { return e.space.Symbols }

// Memory returns working memory, to be read. If its derived relations cannot be brought up to date,
// the next call fails with the reason.
func (e *Engine) Memory() *wm.Memory {
	if e.maintainer != nil && e.unreported == nil {
		e.unreported = e.updateDerived(context.Background())
	}
	return &e.space.Memory
}

// updateDerived brings the derived relations up to date for the host program. It does not try again
// what has just failed, so that memory can be looked at after an error or a limit.
func (e *Engine) updateDerived(ctx context.Context) error {
	if e.maintainer == nil || !e.started || e.cycle.Context != nil || e.unreported == nil && !e.maintainer.Due() {
		return nil
	}
	return e.look(ctx, e.space.UpdateDerived)
}

// Schema returns the classes as they are now.
func (e *Engine) Schema() *wm.Schema { return e.space.Schema }

// Printer returns a printer for this engine's values.
func (e *Engine) Printer() syntax.Printer { return e.space.Printer() }

// Everything returns all of working memory, oldest first, fetching what is in unloaded tables.
func (e *Engine) Everything(ctx context.Context) ([]*wm.Element, error) {
	if err := e.updateDerived(ctx); err != nil {
		return nil, err
	}
	if e.space.Backing() != nil {
		if err := e.look(ctx, func() error { return e.space.Fetch(&ir.Condition{}) }); err != nil {
			return nil, err
		}
	}
	return e.space.Memory.OldestFirst(nil), nil
}

// Record returns the story of the run, or nil if none is kept.
func (e *Engine) Record() *record.Record {
	if e.recorder == nil {
		return nil
	}
	return &e.recorder.Record
}

// Profile returns the rules that have cost anything, the dearest first, or nil if none is timed.
func (e *Engine) Profile() []record.Cost {
	if e.profiler == nil {
		return nil
	}
	return e.profiler.Costs()
}

// Why returns the lines that trace an element back to the input.
func (e *Engine) Why(tag wm.Tag) (lines []string, err error) {
	if e.recorder == nil {
		return nil, errors.New("this engine keeps no record; set Options.Record")
	}
	if e.maintainer == nil || !e.started || e.cycle.Context != nil { // a hook is told what the record knows
		return e.recorder.Why(tag, nil)
	}
	err = e.look(context.Background(), func() error {
		if err := e.space.UpdateDerived(); err != nil {
			return err
		}
		lines, err = e.why(tag)
		return err
	})
	return lines, err
}

// why is Why inside a call, when the derived relations are up to date.
func (e *Engine) why(tag wm.Tag) ([]string, error) {
	if e.maintainer == nil || e.recorder == nil {
		return e.Why(tag)
	}
	return e.recorder.Why(tag, e.maintainer.Derivation)
}

// WhyNot returns the lines that say what keeps a rule from firing.
func (e *Engine) WhyNot(ctx context.Context, name string) (lines []string, err error) {
	err = e.look(ctx, func() error {
		id, missing := e.rules.Catalog.FindRule(ir.Name{Text: name, Key: e.space.Symbols.Fold(name)})
		if missing != nil {
			return missing
		}
		if err := e.space.UpdateDerived(); err != nil {
			return err
		}
		lines, err = e.inquiry().WhyNot(e.rules.Rule(id))
		return err
	})
	return lines, err
}

func (e *Engine) inquiry() observe.Inquiry {
	return observe.Inquiry{Cycle: e.cycle, Events: e.log.Events}
}

// Catalog returns the rules as they are now.
func (e *Engine) Catalog() *catalog.Catalog { return e.rules.Catalog }
