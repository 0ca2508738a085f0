// Package serve runs rules on the changes that other clients commit.
//
// Triggers copy each change into a log table. One transaction deletes entries from the log, runs
// the rules on them and writes the results, so each change takes effect exactly once, whatever
// is killed and when. Memory is only a cache of the tables. Where the log may not tell all, the server
// reads the table again, and the differences are events. After an error it drops its engine and starts
// another. The life of one engine is a term.
package serve

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"sync"
	"time"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/memlimit"
)

// Run serves until the context ends, a rule halts, or an error shows that trying again is useless.
// The log may be nil.
func Run(ctx context.Context, db *session.Database, program *c5.Program, options c5.Options, log *slog.Logger) error {
	s := &server{conn: db.Conn, log: cmp.Or(log, slog.New(slog.DiscardHandler)), stdout: cmp.Or(options.Stdout, io.Discard), maxMemory: options.MaxMemory}
	options.Database, options.Stdout = store.Carry(db.InMode(s.newMode)), &s.output
	for {
		err := s.term(ctx, program.NewEngine(options))
		_, isPermanent := errors.AsType[permanent](err)
		switch {
		case err == nil || ctx.Err() != nil:
			if err != nil {
				s.log.Error("failed while stopping", "error", err)
			}
			s.log.Info("stopped")
			return nil
		case isPermanent || errors.Is(err, memlimit.ErrReached) || !s.hasServed && !isTransient(err):
			return err
		}
		s.delay = min(2*s.delay+shortestDelay, longestDelay)
		s.log.Warn("starting again", "error", err, "in", s.delay)
		_ = driver.Pause(ctx, s.delay) // if the context ends, the next term says so
	}
}

const (
	shortestDelay = 20 * time.Millisecond
	longestDelay  = 5 * time.Second
	grace         = 5 * time.Second // for the transaction in hand, which may be waiting for a lock
	mostConflicts = 20              // in a row, before the term ends and the tables are loaded again
)

// A permanent error is one that starting again cannot cure.
type permanent struct{ error }

func (p permanent) Unwrap() error { return p.error }

func isTransient(err error) bool {
	return errors.Is(err, driver.ErrDisconnected) || errors.Is(err, driver.ErrUnavailable) || errors.Is(err, store.ErrConflict) || errors.Is(err, errReshaped)
}

type server struct {
	conn      driver.Conn
	log       *slog.Logger
	stdout    io.Writer
	output    bytes.Buffer // what the rules have written, held back until their transaction commits
	live      *live        // of this term
	hasServed bool         // some term has got as far as serving
	halted    bool
	busy      bool // the last round found several units
	maxMemory int64
	delay     time.Duration // before the next term
}

func (s *server) newMode(of *session.Session) session.Mode {
	waiting := sync.OnceFunc(func() { s.log.Info("standing by: another server has these tables") })
	s.live = &live{Plain: session.NewPlain(of), s: of, waiting: waiting, stale: tableSet{}}
	return s.live
}

// term serves with one engine. It returns nil after a halt, or if the context ends and all that was
// begun could be finished.
func (s *server) term(ctx context.Context, engine *c5.Engine) (err error) {
	defer s.conn.Unlock()
	defer func() {
		if err := engine.Close(); err != nil {
			s.log.Error("failed to close the engine", "error", err)
		}
	}()
	s.output.Reset()
	if err := engine.Start(ctx); err != nil {
		return unlessStopped(ctx, err)
	}
	if s.live.altered != nil {
		s.log.Warn("altered while no server ran: no rule fires for changes that bypassed the log", "tables", s.live.altered)
	}
	work, cancel := outlast(ctx, grace)
	defer cancel()
	work, stop := memlimit.Watch(work, s.maxMemory)
	defer stop()
	defer func() {
		if cause := context.Cause(work); err != nil && errors.Is(cause, memlimit.ErrReached) {
			err = &c5.StopError{Err: cause, Firings: engine.Stats().Firings}
		}
	}()
	resumed := s.live.resumed
	if err := s.live.s.Host.Transact(work, func() error { return s.react(resumed) }); err != nil {
		return err
	}
	s.hasServed = true
	s.log.Info("serving", "tables", len(s.live.s.Tables), "elements", engine.Stats().Elements, "resumed", resumed)
	if err := s.emit(); err != nil || s.halted {
		return err
	}
	for {
		err := s.process(work)
		if errors.Is(err, errReshaped) {
			if err := s.refit(ctx); err != nil {
				return unlessStopped(ctx, err)
			}
			continue
		}
		if err != nil || s.halted || ctx.Err() != nil {
			return err
		}
		s.delay = 0
		if err := s.conn.Await(ctx, s.live.driverTables(), s.busy); err != nil {
			return unlessStopped(ctx, err)
		}
	}
}

// unlessStopped drops an error that says only that the context has ended.
func unlessStopped(ctx context.Context, err error) error {
	if ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))) {
		return nil
	}
	return err
}

// outlast returns a context that ends some time after another.
func outlast(ctx context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(by, cancel) })
	return later, func() { stop(); cancel() }
}

func (s *server) react(muted bool) error {
	halted, err := s.live.s.Host.React(muted)
	s.halted = s.halted || halted
	return err
}

// emit passes on the output of a transaction that has committed.
func (s *server) emit() error {
	if _, err := s.output.WriteTo(s.stdout); err != nil {
		return permanent{err}
	}
	return nil
}
