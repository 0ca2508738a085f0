package engine

import (
	"context"
	"errors"
	"time"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// A transaction is what has happened since the last commit. An engine has one only if its
// program has events or a rollback, or if it has a database.
type transaction struct {
	net        wm.Net
	refraction rete.Journal
	windows    windows
	changes    int64 // in the life of the engine
}

func (e *Engine) beginTransactions() {
	e.transaction = &transaction{}
	e.retain()
	e.checkpoint()
	for id, rule := range e.catalog.Rules() {
		if rule.HasEvents {
			e.openWindows(id, rule)
		}
	}
}

// checkpoint hands the matcher's journal to those who may have to undo it.
func (e *Engine) checkpoint() {
	journal := e.matcher.Checkpoint()
	if journal == nil {
		return
	}
	if e.history != nil {
		e.history.extend(journal)
	}
	if e.transaction != nil {
		if e.transaction.refraction.Append(journal); e.history == nil { // back can revive what has ended
			e.transaction.refraction.Compact()
		}
	}
}

// A storeError comes from the database. It always undoes the transaction.
type storeError struct{ error }

func (e storeError) Unwrap() error { return e.error }

func stored(err error) error {
	if err == nil {
		return nil
	}
	return storeError{err}
}

func (e *Engine) runAndCommit() error {
	if err := e.runAndFlush(); err != nil {
		return err
	}
	return e.commit()
}

// runAndFlush runs to quiescence and writes. Writing may change memory, through a trigger or a
// cascade, and then the rules have another turn.
func (e *Engine) runAndFlush() error {
	for {
		if err := e.run(unlimited); err != nil {
			return err
		}
		if changed, err := e.flush(); err != nil || !changed || e.halted {
			return err
		}
	}
}

func (e *Engine) flush() (changed bool, err error) {
	if e.session == nil {
		return false, nil
	}
	defer e.clock(time.Now())
	before := e.transaction.changes
	err = e.session.Flush(e.ctx)
	return e.transaction.changes != before, stored(err)
}

// commit ends the transaction as it stands.
func (e *Engine) commit() error {
	if e.transaction == nil {
		return nil
	}
	if e.session != nil {
		if _, err := e.flush(); err != nil {
			return err
		}
		defer e.clock(time.Now())
		if err := e.session.Commit(e.ctx); err != nil {
			return stored(err)
		}
	}
	e.endTransaction()
	return nil
}

func (e *Engine) endTransaction() {
	e.clearAllWindows()
	if e.remote != nil {
		e.remote.keepRefraction(false)
	}
	e.matcher.Checkpoint()
	e.transaction.net, e.transaction.refraction = wm.Net{}, rete.Journal{}
	if e.history != nil {
		e.history.forget()
	}
}

// Rollback undoes the transaction.
func (e *Engine) Rollback(ctx context.Context) error {
	switch {
	case e.transaction == nil:
		return errors.New("this engine keeps no transactions; set Options.Transactions")
	case !e.started:
		return nil
	}
	return e.call(ctx, e.rollback)
}

func (e *Engine) rollback() error {
	ctx := e.ctx
	e.ctx = context.WithoutCancel(ctx) // memory and database must agree, however the run ended
	defer func() { e.ctx = ctx }()
	e.unfinished = nil
	e.checkpoint()
	e.clearAllWindows()
	changes := e.transaction.net.Changes()
	for _, c := range changes {
		e.takeBack(wm.Change{New: c.New})
	}
	for _, c := range changes {
		e.takeBack(wm.Change{Old: c.Old})
	}
	var err error
	if e.session != nil { // first, as the matcher may ask it for rows
		err = e.session.Rollback(e.ctx)
	}
	if e.expireAll(); e.remote != nil {
		e.remote.keepRefraction(true)
	}
	err = errors.Join(err, e.matcher.Revert(&e.transaction.refraction))
	e.endTransaction()
	return err
}

// recover deals with the error of a step. A rollback action undoes the transaction, is reported,
// and lets the input go on. With a database, a failure of it or of a rule undoes it too.
func (e *Engine) recover(err error) error {
	if _, done := errors.AsType[undone](err); err == nil || done {
		return err
	}
	placed, _ := errors.AsType[*diag.Error](err)
	if _, requested := errors.AsType[*rhs.Rollback](err); requested {
		e.report(placed)
		e.rolledBack = placed
		return e.rollback()
	}
	_, fromStore := errors.AsType[storeError](err)
	inRule := placed != nil && placed.Rule != ""
	if e.session == nil || !fromStore && !inRule {
		return err
	}
	_ = e.rollback() // if the connection is lost, the server has rolled back; err says more
	if errors.Is(err, store.ErrConflict) {
		_ = e.session.Refresh(e.ctx) // the next write will find what this one misses
	}
	if placed != nil {
		placed.Err = undone{placed.Err}
		return placed
	}
	return undone{err}
}

// An undone is an error after which the transaction has been rolled back.
type undone struct{ error }

func (e undone) Error() string { return e.error.Error() + "; the transaction was rolled back" }
func (e undone) Unwrap() error { return e.error }
