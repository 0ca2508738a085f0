// Package store is the seam between the engine and a database. It holds only interfaces, so
// that a program which does not import dbbridge links no driver.
//
// The engine attaches itself to a [Database] and gets a [Session]. It tells the session of each
// change to memory, and when to write, commit or roll back. The session calls back through [Host]
// to put rows into memory, and to make memory follow what the database has changed.
package store

import (
	"context"
	"errors"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// ErrConflict says that another client has changed a row since it was read.
var ErrConflict = errors.New("another client has changed the database")

// A Database can describe its tables and serve one engine at a time.
type Database interface {
	// Columns returns the names of a table's columns, or nil if there is no such table.
	Columns(ctx context.Context, table string) ([]string, error)
	// TextColumns returns the names of those columns of a table that hold only text.
	TextColumns(ctx context.Context, table string) ([]string, error)
	// Attach maps classes to tables and loads their rows.
	Attach(ctx context.Context, host Host, program Program) (Session, error)
	// Statements returns how many statements have been sent, for tests that count work. One that
	// SQLite runs for many rows counts once.
	Statements() int64
}

// A Program is what a database needs to know of the engine's program.
type Program struct {
	Tables                []*ir.Table
	Rules                 []*ir.Rule
	Script                []ir.Step
	Deductive, Controlled map[*ir.Rule]bool
	Maintained            map[*ir.Rule]bool
	Sealed                bool // only these rules and this script will write; see [Seal]
}

// A Host is the engine as a session sees it. It copies the fields that it is given.
type Host interface {
	Servant
	Symbols() *wm.Symbols
	Schema() *wm.Schema
	Memory() *wm.Memory
	Warn(*diag.Error)
	// Load adds an element for a row that was there before the run. No rule sees that as an event,
	// and no rollback removes it.
	Load(fields []wm.Value) *wm.Element
	// Fetched is Load for a row that is found late, in the middle of matching. It gets the given
	// tag, or a new one if that is 0.
	Fetched(tag wm.Tag, fields []wm.Value) *wm.Element
	// Apply makes memory follow the database: it inserts if old is nil and deletes if fields is.
	// The change is an event, but the session is not told of it.
	Apply(old *wm.Element, fields []wm.Value) *wm.Element
}

// A Servant is an engine under serve, where the database side decides when to run and commit.
type Servant interface {
	// Serve makes the engine skip some of the program's top-level forms: those that run or commit,
	// and those that make elements of a class for which stored is true. If resumed, an earlier server
	// has run the program, so the forms that modify, remove or run SQL are skipped too.
	Serve(stored func(class wm.Value) bool, resumed bool)
	// Transact calls work, runs the rules and commits. After any error it has rolled back.
	Transact(ctx context.Context, work func() error) error
	// React, inside Transact, runs the rules on what has changed and then forgets the events.
	// If muted, ordinary rules count as having fired but do not.
	React(muted bool) (halted bool, err error)
	// RunAndFlush, inside Transact, runs the rules and writes their changes, but does not commit.
	RunAndFlush() error
}

// A Session keeps tables in step with one engine's memory. After an error from any method, the
// engine rolls back.
type Session interface {
	Fetcher
	Matcher
	// Conform checks a change before it is made, and returns its fields as the table would hold
	// them, without altering the slice that it is given. Old is nil for an insertion and fields
	// for a deletion.
	Conform(ctx context.Context, old *wm.Element, fields []wm.Value) ([]wm.Value, error)
	// Changed reports a change that memory has made, for the next Flush to write.
	Changed(wm.Change)
	// Flush writes the changes so far, and applies whatever the database made of them.
	Flush(ctx context.Context) error
	// Exec runs a statement, shows the rows that it returns, and applies what it changed.
	Exec(ctx context.Context, statement string, arguments []wm.Value, show func([]wm.Value)) error
	Commit(ctx context.Context) error
	// Rollback is called once memory has been put back.
	Rollback(ctx context.Context) error
	// Refresh applies what other clients have changed.
	Refresh(ctx context.Context) error
	// Mark keeps the symbols that the session refers to from being collected.
	Mark()
	// Close rolls back, and frees the database for another engine.
	Close() error
}

// A Handle carries a Database through the public API without showing its methods there.
type Handle interface{ database() *Database }

// A Carrier makes a Handle of the struct that embeds it.
type Carrier struct{ db *Database }

// Carry returns a carrier of db.
func Carry(db Database) Carrier { return Carrier{&db} }

func (c Carrier) database() *Database { return c.db }

// Of returns the database of a handle, which may be nil.
func Of(h Handle) Database {
	if h == nil || h.database() == nil {
		return nil
	}
	return *h.database()
}

// Seal promises that nothing but an engine's own program will write through a handle: no Go code
// and no prompt. Matching in SQL then need not load tables for the sake of writes that never come.
func Seal(h Handle) { *h.database() = sealed{Of(h)} }

// IsSealed reports whether [Seal] has been called.
func IsSealed(h Handle) bool {
	_, is := Of(h).(sealed)
	return is
}

type sealed struct{ Database }

func (s sealed) Attach(ctx context.Context, host Host, program Program) (Session, error) {
	program.Sealed = true
	return s.Database.Attach(ctx, host, program)
}
