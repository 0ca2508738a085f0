package transaction

import (
	"context"
	"errors"
	"time"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// A transaction is what has happened since the last commit.
type transaction struct {
	net        wm.Net
	refraction rete.Journal
	windows    windows
	changes    int64 // in the life of the engine
	partial    bool  // it was not kept from its start
}

// RunAndCommit runs until no rule can fire or one halts, and commits.
func (l *Log) RunAndCommit() error {
	if err := l.RunAndFlush(); err != nil {
		if l.open == nil { // nothing can be undone, so the transaction is over all the same
			l.now = nil
		}
		return err
	}
	return l.commit()
}

// RunAndFlush runs, and writes to the database. Writing may change memory, through a trigger or a
// cascade, and then the rules have another turn. If the run is cut short, the guards still have theirs.
func (l *Log) RunAndFlush() error {
	for {
		if err := l.cycle.Run(cycle.Unlimited); err != nil {
			return err
		}
		if !l.cycle.AtRest() {
			return l.guardAndFlush()
		}
		if changed, err := l.flush(); err != nil || !changed {
			return err
		}
	}
}

func (l *Log) flush() (changed bool, err error) {
	if l.database == nil {
		return false, nil
	}
	defer l.cycle.Clock(time.Now())
	before := l.open.changes
	err = l.database.Flush()
	return l.open.changes != before, err
}

// Commit ends the transaction as it stands, unless a guard refuses.
func (l *Log) Commit() error {
	if err := l.guardAndFlush(); err != nil {
		return err
	}
	return l.commit()
}

// commit ends a transaction that has been guarded and flushed.
func (l *Log) commit() error {
	if l.Veto != nil {
		if err := l.Veto(); err != nil {
			return err
		}
	}
	if l.open == nil {
		l.now, l.committedAt = nil, l.space.Memory.Clock()
		return nil
	}
	if l.database != nil {
		defer l.cycle.Clock(time.Now())
		if err := l.database.Commit(); err != nil {
			return err
		}
	}
	l.end()
	return nil
}

var errPartial = errors.New("the rollback leaves what was changed before the first rule with an event or a rollback was added; set Options.Transactions")

// Rollback undoes the transaction. Elements return with their old tags.
func (l *Log) Rollback() error {
	ctx := l.cycle.Context
	l.cycle.Context = context.WithoutCancel(ctx) // memory and database must agree, however the run ended
	defer func() { l.cycle.Context = ctx }()

	if l.open.partial {
		l.cycle.Warn(&diag.Error{Err: errPartial})
	}
	l.cycle.AbandonStep()
	l.checkpoint()
	l.ForgetEvents()
	changes := l.open.net.Changes()
	for _, c := range changes { // all the new versions go first, or a relation could have a tuple twice
		l.space.TakeBack(wm.Change{New: c.New}, workspace.RolledBack)
	}
	for _, c := range changes {
		l.space.TakeBack(wm.Change{Old: c.Old}, workspace.RolledBack)
	}
	var err error
	if l.database != nil { // before the matcher, which may ask it for rows
		err = l.database.Rollback()
	}
	err = errors.Join(err, l.space.Matcher.Revert(&l.open.refraction))
	l.end()
	return err
}

func (l *Log) end() {
	l.now = nil
	l.ForgetEvents()
	l.space.Matcher.Checkpoint()
	l.open.net, l.open.refraction, l.open.partial = wm.Net{}, rete.Journal{}, false
	l.ForgetHistory()
}
