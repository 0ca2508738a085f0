package dbbridge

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
	"github.com/c5/c5/internal/engine/store"
)

// Serve runs a program on the changes that other clients commit, until the context ends or a rule
// halts; then it gives the transaction in hand five seconds to finish, and returns nil. Each change
// takes effect in the database exactly once, whatever is killed or restarted. It installs triggers
// and a log, which stay until [DB.Uninstall]. See docs/serve.md in this module.
//
// The options are those of its engine, but for Database. MaxFirings applies to each client's
// transaction, and Stdout gets only what committed transactions wrote. The log may be nil.
func (db *DB) Serve(ctx context.Context, program *c5.Program, options c5.Options, log *slog.Logger) error {
	if db.database.options.MatchInDatabase {
		return errors.New("a server matches in memory, not in the database")
	}
	s := &server{database: db.database, log: cmp.Or(log, slog.New(slog.DiscardHandler)), stdout: cmp.Or(options.Stdout, io.Discard)}
	options.Database, options.Stdout = store.Carry(s), &s.output
	for {
		err := s.term(ctx, program.NewEngine(options))
		_, isPermanent := errors.AsType[permanent](err)
		switch {
		case err == nil || ctx.Err() != nil:
			s.log.Info("stopped")
			return nil
		case isPermanent || !s.hasServed && !isTransient(err):
			return err
		}
		s.delay = min(2*s.delay+shortestDelay, longestDelay)
		s.log.Warn("starting again", "error", err, "in", s.delay)
		_ = driver.Pause(ctx, s.delay) // the next term notices the end
	}
}

// Uninstall removes all that [DB.Serve] has installed, with the changes that wait in the log.
func (db *DB) Uninstall(ctx context.Context) error { return db.database.conn.Uninstall(ctx) }

const (
	shortestDelay = 20 * time.Millisecond
	longestDelay  = 5 * time.Second
	grace         = 5 * time.Second // for the transaction in hand, which may be waiting for a lock
	mostConflicts = 20              // in a row, before memory is distrusted and loaded again
)

// A permanent error is one that starting again cannot cure.
type permanent struct{ error }

func (p permanent) Unwrap() error { return p.error }

func isTransient(err error) bool {
	return errors.Is(err, driver.ErrDisconnected) || errors.Is(err, driver.ErrUnavailable) || errors.Is(err, store.ErrConflict)
}

type server struct {
	*database
	log       *slog.Logger
	stdout    io.Writer
	output    bytes.Buffer // of the transaction in hand
	session   *session
	hasServed bool
	halted    bool
	delay     time.Duration
}

func (s *server) Attach(ctx context.Context, host store.Host, program store.Program) (store.Session, error) {
	s.session = newSession(s.database, host)
	s.session.live = &live{waiting: sync.OnceFunc(func() { s.log.Info("standing by: another server has these tables") })}
	return s.attach(ctx, s.session, program)
}

// term serves with one engine, until something makes its memory doubtful.
func (s *server) term(ctx context.Context, engine *c5.Engine) error {
	defer s.conn.Unlock()
	defer func() { _ = engine.Close() }() // what it had to write has been written
	s.output.Reset()
	if err := engine.Start(ctx); err != nil {
		return err
	}
	work, cancel := outlast(ctx, grace)
	defer cancel()
	host, resumed := s.session.host, s.session.live.resumed
	if err := host.Transact(work, func() error { return s.react(resumed) }); err != nil {
		return err
	}
	s.hasServed = true
	s.log.Info("serving", "tables", len(s.session.tables), "elements", engine.Stats().Elements, "resumed", resumed)
	for err := s.emit(); ; err = s.conn.Await(ctx) {
		if err == nil && !s.halted {
			err = s.process(work)
		}
		if err != nil || s.halted || ctx.Err() != nil {
			return err
		}
		s.delay = 0
	}
}

// outlast returns a context that ends some time after another.
func outlast(ctx context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(by, cancel) })
	return later, func() { stop(); cancel() }
}

func (s *server) react(muted bool) error {
	halted, err := s.session.host.React(muted)
	s.halted = s.halted || halted
	return err
}

func (s *server) emit() error {
	if _, err := s.output.WriteTo(s.stdout); err != nil {
		return permanent{err}
	}
	return nil
}
