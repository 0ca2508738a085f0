// Package session keeps the tables of a database in step with one engine's memory.
//
// A session remembers, for each element, the row that the database has for it, and collects the
// changes that memory has made since. A flush writes their net effect. Whatever the database then
// did by itself, through defaults, triggers or cascades, memory follows.
//
// That much is the same for every use of a database. What differs is a [Mode]: which rows are in
// memory, how a transaction begins, and how memory learns of changes. [Plain] loads every table;
// the packages virtual, pushdown and serve hold the other modes.
package session

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A Session is one engine's use of a database. Its exported methods are either those of
// [store.Session], which are described there, or for its mode to call.
type Session struct {
	mapping.Codec
	Conn   driver.Conn
	Host   store.Host
	Tables []*Table

	mode    Mode
	byClass map[wm.Value]*Table
	pending wm.Net     // the changes of memory that have not been written
	held    wm.Net     // those of held tables, which join pending when they are due
	undo    []rowState // how to put Rows back as they were before this transaction
	scratch []wm.Value
	closed  bool
	release func() // lets another engine have the database
}

// A Table is a mapped table with what the session knows of its rows.
type Table struct {
	*mapping.Table
	Rows Rows
	// Remote is set by a mode that keeps these rows in memory only for one step. The mode then
	// records their tags, and forgets the rows at a rollback.
	Remote bool
	// Held is set by a mode whose early writes must leave this table alone; see [Session.FlushEarly].
	Held bool

	defaults    map[*driver.Column]*defaults
	warnedOfKey bool // that a generated key comes late
}

// A rowState is what the database had for an element.
type rowState struct {
	table *Table
	id    wm.Tag
	Row
}

// TableOf returns the table of a class, or nil.
func (s *Session) TableOf(class wm.Value) *Table { return s.byClass[class] }

// Pending returns the changes of memory that have not been written, the oldest elements first.
func (s *Session) Pending() []wm.Change { return s.pending.Changes() }

// HasPending reports whether any change has not been written.
func (s *Session) HasPending() bool { return s.pending.Len() > 0 }

// Begin opens the transaction of the rules, unless it is open.
func (s *Session) Begin(ctx context.Context) error {
	if s.closed {
		return errors.New("the engine has been closed")
	}
	return s.mode.Begin(ctx)
}

// Snapshot lets read see all tables as of one moment, outside any transaction of the rules.
func (s *Session) Snapshot(ctx context.Context, read func() error) error {
	err := s.Conn.Begin(ctx, driver.Snapshot)
	if err == nil {
		err = read()
	}
	return cmp.Or(err, s.Conn.Rollback(context.WithoutCancel(ctx)))
}

// set records what the database has for an element, which may be nothing, so that a rollback can undo
// it.
func (s *Session) set(t *Table, id wm.Tag, to Row) {
	if !t.Remote {
		s.undo = append(s.undo, rowState{t, id, t.Rows.Get(id)})
	}
	t.Rows.set(id, to)
}

func (s *Session) Changed(c wm.Change) {
	if t := s.byClass[c.Element().Class()]; t != nil && t.Held {
		s.held.Add(c)
	} else if t != nil {
		s.pending.Add(c)
	}
}

func (s *Session) Refresh(ctx context.Context) error { return s.mode.Refresh(ctx) }

func (s *Session) Commit(ctx context.Context) error {
	if err := s.Conn.Commit(ctx); err != nil {
		return err
	}
	s.end()
	s.mode.Committed()
	return nil
}

func (s *Session) Rollback(ctx context.Context) error {
	for _, was := range slices.Backward(s.undo) {
		was.table.Rows.set(was.id, was.Row)
	}
	s.end()
	s.mode.RolledBack()
	return s.Conn.Rollback(ctx)
}

func (s *Session) end() {
	s.pending, s.held, s.undo = wm.Net{}, wm.Net{}, nil
	for _, t := range s.Tables {
		t.defaults = nil // a default such as now() holds for one transaction only
	}
}

func (s *Session) Mark() {
	s.pending.Mark(s.Symbols)
	s.held.Mark(s.Symbols)
	for _, was := range s.undo {
		for _, version := range []*wm.Element{was.Element, was.table.Rows.Get(was.id).Element} {
			if version != nil {
				s.Symbols.Mark(version.Fields)
			}
		}
	}
}

func (s *Session) Close() error {
	if s.closed {
		return nil
	}
	s.closed = true
	defer s.release()
	return s.Conn.Rollback(context.Background())
}
