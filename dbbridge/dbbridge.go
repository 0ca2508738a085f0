// Package dbbridge keeps the classes of a c5 program in the tables of a SQLite or PostgreSQL
// database. It is the only part of c5 that links a database driver, and needs no cgo.
//
//	db, err := dbbridge.Open(ctx, "company.db", dbbridge.Options{})
//	program, err := c5.Compiler{Database: db}.Compile(c5.File("rules.ops"))
//	engine := program.NewEngine(c5.Options{Database: db})
//	err = engine.Run(ctx) // loads the rows, runs the rules, and commits what they changed
//
// Rules work on memory. What a transaction has changed is written when they have come to rest,
// as its net effect, so constraints judge the result and not the way there. See
// docs/databases.md in this module.
package dbbridge

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"slices"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/pushdown"
	"github.com/c5/c5/dbbridge/internal/serve"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/dbbridge/internal/virtual"
	"github.com/c5/c5/internal/engine/store"
)

// Options say how to use a database.
type Options struct {
	// Create makes a table for each class that has attributes and no table. A SQLite file that is
	// new or empty implies it.
	Create bool
	// MatchInDatabase leaves the rows where they are, and matches rules by SQL.
	MatchInDatabase bool
}

// A DB is a connection to a database, for [c5.Compiler] and [c5.Options]. It serves one engine at
// a time, and is not safe for concurrent use.
type DB struct {
	carrier
	database *session.Database
	options  Options
}

type carrier = store.Carrier

// Open opens a SQLite file, making it if need be, or connects to a postgres:// URL. What the URL
// leaves out comes from the PG environment variables. No error shows a password.
func Open(ctx context.Context, location string, options Options) (*DB, error) {
	if !driver.IsPostgresURL(location) {
		info, err := os.Stat(location)
		options.Create = options.Create || errors.Is(err, os.ErrNotExist) || err == nil && info.Size() == 0
	}
	conn, err := driver.Open(ctx, location)
	if err != nil {
		return nil, err
	}
	d := &session.Database{Conn: conn, Create: options.Create}
	return &DB{store.Carry(d.InMode(options.mode)), d, options}, nil
}

// mode chooses how a session uses the database.
func (o Options) mode(s *session.Session) session.Mode {
	switch {
	case o.MatchInDatabase:
		return pushdown.New(s)
	case slices.ContainsFunc(s.Tables, func(t *session.Table) bool { return t.Virtual }):
		return virtual.New(s, virtual.Direct(s.Conn))
	}
	return session.NewPlain(s)
}

// Close closes the connection. What was not committed is lost.
func (db *DB) Close() error { return db.database.Conn.Close() }

// Serve runs a program on the changes that other clients commit, until the context ends or a rule
// halts; then it gives the transaction in hand five seconds to finish, and returns nil. Each change
// takes effect in the database exactly once, whatever is killed or restarted. It installs triggers
// and a log, which stay until [DB.Uninstall]. See docs/serve.md in this module.
//
// The options are those of its engine, but for Database. MaxFirings applies to each client's
// transaction, and Stdout gets only what committed transactions wrote. At MaxMemory it rolls back and
// returns a [*c5.StopError]. The log may be nil.
func (db *DB) Serve(ctx context.Context, program *c5.Program, options c5.Options, log *slog.Logger) error {
	if db.options.MatchInDatabase {
		return errors.New("a server matches in memory, not in the database")
	}
	return serve.Run(ctx, db.database, program, options, log)
}

// Uninstall removes all that [DB.Serve] has installed, with the changes that wait in the log.
func (db *DB) Uninstall(ctx context.Context) error { return db.database.Conn.Uninstall(ctx) }
