package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/c5/c5/internal/engine/observe"

	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/internal/memlimit"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// ErrBusy is the answer to an external function or a hook that calls its own engine.
var ErrBusy = errors.New("the engine is in the middle of another call")

// call frames every entry into the engine, the first of which performs the script.
func (e *Engine) call(ctx context.Context, work func() error) (err error) {
	if e.cycle.Context != nil {
		return ErrBusy
	}
	if err, e.unreported = e.unreported, nil; err != nil {
		return err
	}
	ctx, stop := memlimit.Watch(ctx, e.options.MaxMemory)
	defer stop()
	e.cycle.Context, e.rolledBack = ctx, nil
	defer func() { e.cycle.Context = nil }()
	e.cycle.Begin()

	if err = e.start(); err == nil {
		err = e.recover(work())
	}
	if objection := e.objection(); err == nil {
		err = e.recover(objection)
	}
	e.cycle.EndStep()
	if err = e.cycle.ExplainStop(cmp.Or(err, e.console.Flush())); err == nil && e.rolledBack != nil {
		return e.rolledBack
	}
	return err
}

// look is call for work that only reads, and so leaves Halted as it is.
func (e *Engine) look(ctx context.Context, work func() error) error {
	defer e.cycle.KeepHalt()()
	return e.call(ctx, work)
}

// start loads the database and performs the script, unless that has been done.
func (e *Engine) start() error {
	switch {
	case e.started || e.options.Mistake != nil:
		return e.options.Mistake
	case e.link != nil:
		if err := e.link.Attach(e.options.Database, e.program); err != nil {
			return err
		}
	case len(e.program.Tables) > 0:
		return diag.Errorf(e.program.Tables[0].Pos, "the program has a table, but this engine has no database")
	}
	e.started = true
	if err := e.recover(e.objection()); err != nil {
		return err
	}
	if e.link != nil { // the tables may have changed since they were last derived
		if err := e.recover(e.space.UpdateDerived()); err != nil {
			return err
		}
	}
	return e.perform(e.program.Script)
}

// recover deals with the error of a run or a command. A rollback action is reported, undoes the
// transaction, and lets the input go on.
func (e *Engine) recover(err error) error {
	if _, requested := errors.AsType[*rhs.Rollback](err); !requested {
		return e.log.Recover(err)
	}
	e.rolledBack, _ = errors.AsType[*diag.Error](err)
	e.console.report(e.rolledBack)
	return e.log.Rollback()
}

// Start performs the program's script, unless an earlier call has.
func (e *Engine) Start(ctx context.Context) error { return e.call(ctx, func() error { return nil }) }

// Run fires rules until none can or one halts, and commits.
func (e *Engine) Run(ctx context.Context) error { return e.call(ctx, e.log.RunAndCommit) }

// Execute performs the script and then runs, unless the script has seen to that, and commits.
func (e *Engine) Execute(ctx context.Context) error {
	return e.call(ctx, func() error {
		if e.exited || e.program.RunsLast {
			return e.log.Commit()
		}
		return e.log.RunAndCommit()
	})
}

// Rollback undoes the transaction.
func (e *Engine) Rollback(ctx context.Context) error {
	switch {
	case !e.log.KeepsTransactions():
		return errors.New("this engine keeps no transactions; set Options.Transactions")
	case !e.started:
		return nil
	}
	return e.call(ctx, e.log.Rollback)
}

// Load compiles more sources and performs their forms. If they have a mistake, the error is a
// *diag.List and nothing has changed.
func (e *Engine) Load(ctx context.Context, sources []compile.Source) error {
	return e.Perform(ctx, func() ([]ir.Step, error) { return e.loader.Load(sources) })
}

// The functions that the next methods are given are called once the script has run, as it may
// declare what they need.

// Perform performs the steps that load returns.
func (e *Engine) Perform(ctx context.Context, load func() ([]ir.Step, error)) error {
	return e.call(ctx, func() error {
		steps, err := load()
		if err != nil {
			return err
		}
		e.expectMore(steps)
		return e.perform(steps)
	})
}

// Make makes an element with the values that fields returns.
func (e *Engine) Make(ctx context.Context, origin observe.Origin, fields func() ([]wm.Value, error)) (tag wm.Tag, err error) {
	err = e.call(ctx, func() error {
		values, err := fields()
		if err != nil {
			return err
		}
		defer e.Data(origin)()
		made, err := e.space.Make(values)
		tag = wm.TagOf(made)
		return err
	})
	return tag, err
}

// Change replaces the element that has a tag by one with the fields that edit returns, or removes
// it if there is no edit.
func (e *Engine) Change(ctx context.Context, tag wm.Tag, edit func(*wm.Element) ([]wm.Value, error)) (next wm.Tag, err error) {
	err = e.call(ctx, func() error {
		old, err := e.space.Find(tag)
		if old == nil {
			return cmp.Or(err, workspace.NoSuchTag(tag))
		}
		if edit == nil {
			return e.space.Remove(old)
		}
		values, err := edit(old)
		if err != nil {
			return err
		}
		defer e.Data(observe.Origin{})()
		made, err := e.space.Modify(old, values)
		next = wm.TagOf(made)
		return err
	})
	return next, err
}

// Query runs the rules that can reach the class of a pattern, and returns the elements that pass it.
func (e *Engine) Query(ctx context.Context, pattern func() (*ir.Condition, error)) (found []*wm.Element, err error) {
	err = e.call(ctx, func() error {
		condition, err := pattern()
		if err == nil {
			found, err = e.deducer.Query(condition)
		}
		return err
	})
	return found, err
}
