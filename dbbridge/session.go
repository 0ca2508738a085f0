package dbbridge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A session keeps the tables of a database in step with one engine.
type session struct {
	*database
	codec
	host    store.Host
	schema  *wm.Schema
	tables  []*table
	byClass map[wm.Value]*table

	pending wm.Net     // what memory has that the database has not
	undo    []rowState // how the tables' rows were before this transaction
	scratch []wm.Value
	closed  bool
	kinds   map[place]kinds // for new tables
	pushed  *pushdown       // nil unless rules are matched in the database
	live    *live           // nil unless the session serves
}

// A rowState is what the database had for an element.
type rowState struct {
	table *table
	id    wm.Tag
	row
}

func newSession(d *database, host store.Host) *session {
	return &session{database: d, codec: codec{host.Symbols(), d.conn.IsPostgres()}, host: host, schema: host.Schema(),
		byClass: map[wm.Value]*table{}}
}

func (s *session) start(ctx context.Context, program store.Program) error {
	if err := s.mapClasses(ctx, program); err != nil {
		return err
	}
	if err := s.conn.Commit(ctx); err != nil { // the tables that were created
		return err
	}
	if s.live != nil {
		return s.startLive(ctx)
	}
	if s.options.MatchInDatabase {
		s.planPushdown(program)
		if err := s.createTemporaries(ctx); err != nil {
			return err
		}
	}
	return s.snapshot(ctx, func() error {
		for _, t := range s.tables {
			open := s.load
			if t.virtual || t.remote {
				open = s.reserve
			}
			if err := open(ctx, t); err != nil {
				return err
			}
		}
		return nil
	})
}

// snapshot reads outside any transaction of the rules.
func (s *session) snapshot(ctx context.Context, read func() error) error {
	err := s.conn.Begin(ctx, driver.Snapshot)
	if err == nil {
		err = read()
	}
	return cmp.Or(err, s.conn.Rollback(context.WithoutCancel(ctx)))
}

// set records what the database has for an element, which may be nothing.
func (s *session) set(t *table, id wm.Tag, to row) {
	if !t.remote {
		s.undo = append(s.undo, rowState{t, id, t.rows.get(id)})
	}
	t.rows.set(id, to)
}

func (s *session) Changed(c wm.Change) {
	if s.byClass[c.Element().Class()] != nil {
		s.pending.Add(c)
	}
}

func (s *session) Commit(ctx context.Context) error {
	if err := s.conn.Commit(ctx); err != nil {
		return err
	}
	if s.end(); s.pushed != nil {
		s.pushed.committed = slices.Clone(s.pushed.owed)
	}
	return nil
}

func (s *session) Rollback(ctx context.Context) error {
	for _, was := range slices.Backward(s.undo) {
		was.table.rows.set(was.id, was.row)
	}
	if s.pushed != nil {
		s.forgetRemoteRows()
		s.pushed.owed = slices.Clone(s.pushed.committed)
		for _, m := range s.pushed.mirrors {
			m.held = nil
		}
	}
	s.end()
	return s.conn.Rollback(ctx)
}

func (s *session) end() {
	if s.pending, s.undo = (wm.Net{}), nil; s.live != nil {
		s.live.open, s.live.queue = false, nil
	}
	for _, t := range s.tables {
		t.defaults = nil // now() holds for one transaction
	}
}

func (s *session) Mark() {
	s.pending.Mark(s.symbols)
	for _, was := range s.undo {
		for _, version := range []*wm.Element{was.element, was.table.rows.get(was.id).element} {
			if version != nil {
				s.symbols.Mark(version.Fields)
			}
		}
	}
}

func (s *session) Close() error {
	if s.closed {
		return nil
	}
	s.closed = true
	defer s.inUse.Unlock()
	return s.conn.Rollback(context.Background())
}

func (s *session) Exec(ctx context.Context, statement string, arguments []wm.Value, show func([]wm.Value)) error {
	if controlsTransaction(statement) {
		return errors.New("sql runs inside the transaction, and cannot begin or end one; use (commit) or (rollback)")
	}
	if !onlyReads(statement) && slices.ContainsFunc(s.tables, func(t *table) bool { return t.remote }) {
		return errors.New("while rules are matched in the database, sql may only SELECT: the rows that it changed would get no time tags")
	}
	if err := s.begin(ctx); err != nil {
		return err
	}
	if s.live != nil {
		s.live.inStatement = true
		defer func() { s.live.inStatement = false }()
	}
	if err := s.Flush(ctx); err != nil {
		return err
	}
	cells, plain := make([]driver.Cell, len(arguments)), &driver.Column{Type: driver.Other}
	for i, v := range arguments {
		cells[i] = s.cell(plain, v)
	}
	err := s.conn.Query(ctx, statement, cells, func(row []driver.Cell) error {
		values := make([]wm.Value, len(row))
		for i, cell := range row {
			values[i] = s.value(plain, cell)
		}
		show(values)
		return nil
	})
	if err != nil {
		return err
	}
	return s.resync(ctx, s.tables)
}

func (s *session) begin(ctx context.Context) error {
	if s.closed {
		return errors.New("the engine has been closed")
	}
	if s.live != nil {
		return s.beginLive(ctx)
	}
	if s.pushed != nil {
		if err := s.conn.Begin(ctx, driver.Isolated); err != nil {
			return err
		}
		if s.conn.Reconnections() != s.pushed.reconnections {
			return fmt.Errorf("%w, and with it the time tags of the rows; matching in the database needs a new engine", driver.ErrDisconnected)
		}
		return s.payOwed(ctx)
	}
	return s.conn.Begin(ctx, driver.Writing)
}

const blank = `(?:\s|;|--[^\n]*\n|/\*(?s:.*?)\*/)`

func onlyReads(statement string) bool {
	return regexp.MustCompile(`(?i)^` + blank + `*select\b`).MatchString(statement)
}

func controlsTransaction(statement string) bool {
	return regexp.MustCompile(`(?i)^` + blank + `*(?:begin|start|commit|end|rollback|abort|savepoint|release|prepare` + blank + `+transaction)\b`).
		MatchString(statement)
}
