package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/ext/fts5"
	"github.com/ncruces/go-sqlite3/ext/rtree"

	"github.com/c5/c5/internal/engine/store"
)

type sqlite struct {
	conn       *sqlite3.Conn
	statements int64
	// version is the data_version at which the rows were read. While it is unchanged, no other
	// connection has committed, and nothing needs checking before a write.
	version int64
	nextID  map[*Table]int64 // the highest rowid handed out as a default since the last write

	lock    *sqlite3.Conn // holds the lock of a server
	awaited int64         // the data_version at which Await last returned
}

// lockWait is how long to wait for another connection to finish its transaction.
const lockWait = 10 * time.Second

func openSQLite(ctx context.Context, path string) (Conn, error) {
	absolute, err := filepath.Abs(path) // so that no name is taken for a URI
	if err != nil {
		return nil, err
	}
	conn, err := sqlite3.OpenFlags(absolute, sqlite3.OPEN_READWRITE|sqlite3.OPEN_CREATE)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, err)
	}
	s := &sqlite{conn: conn}
	err = errors.Join(conn.BusyTimeout(lockWait), addFunctions(conn), matchTheCommand(conn), s.exec(ctx, "PRAGMA foreign_keys = ON"))
	if err == nil {
		err = s.exec(ctx, "SELECT count(*) FROM sqlite_schema")
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot open %s: %w", path, err), conn.Close())
	}
	return s, nil
}

// matchTheCommand gives a connection the modules and the settings of the sqlite3 command, on which the
// views and triggers of a file may rely. The library's own defaults are stricter.
func matchTheCommand(conn *sqlite3.Conn) error {
	for _, option := range []sqlite3.DBConfig{sqlite3.DBCONFIG_DQS_DML, sqlite3.DBCONFIG_DQS_DDL, sqlite3.DBCONFIG_TRUSTED_SCHEMA} {
		if _, err := conn.Config(option, true); err != nil {
			return err
		}
	}
	return errors.Join(fts5.Register(conn), rtree.Register(conn), addDigest(conn), conn.Exec("PRAGMA recursive_triggers = OFF"))
}

func (*sqlite) NeedSession(context.Context, string) error { return nil }

func (*sqlite) Rehearse(context.Context, *Table, *Column, []*Column, []Cell) (Cell, error) {
	return Cell{}, errors.ErrUnsupported // no column needs it
}

func (*sqlite) Dialect() Dialect    { return SQLite }
func (s *sqlite) Statements() int64 { return s.statements }
func (*sqlite) Reconnections() int  { return 0 }
func (s *sqlite) Close() error      { return s.conn.Close() }

func (s *sqlite) exec(ctx context.Context, sql string) error { return s.Query(ctx, sql, nil, nil) }

func (s *sqlite) Query(ctx context.Context, sql string, arguments []Cell, visit func([]Cell) error) error {
	return s.with(ctx, sql, func(statement *prepared) error { return statement.run(visit, arguments) })
}

// busy is a lock that another client has held for too long. Trying again may help, as after a conflict.
type busy struct{ error }

func (busy) Is(target error) bool { return target == store.ErrConflict }

// explain marks the errors that callers tell apart: a conflict, an unavailable database, a cancellation.
func (*sqlite) explain(ctx context.Context, err error) error {
	switch {
	case err == nil:
	case ctx.Err() != nil && (errors.Is(err, sqlite3.INTERRUPT) || errors.Is(err, sqlite3.BUSY)): // a wait that is cut short ends as BUSY
		return ctx.Err()
	case errors.Is(err, sqlite3.BUSY):
		return busy{err}
	case errors.Is(err, sqlite3.FULL) || errors.Is(err, sqlite3.IOERR):
		return unavailable{err}
	}
	return err
}

type prepared struct {
	*sqlite3.Stmt
	order []int // for each of SQLite's parameters, the argument; it numbers $n by first appearance
	row   []Cell
	all   []Cell
}

// with prepares a statement, lets use run it, and closes it.
func (s *sqlite) with(ctx context.Context, sql string, use func(*prepared) error) error {
	defer s.conn.SetInterrupt(s.conn.SetInterrupt(ctx))
	statement, err := s.prepare(sql)
	if statement != nil {
		defer statement.close()
		err = use(statement)
	}
	return s.explain(ctx, err)
}

func (p *prepared) close() { _ = p.Close() } // it repeats the error of the last step

// prepare returns nil for a text without a statement.
func (s *sqlite) prepare(sql string) (*prepared, error) {
	s.statements++
	statement, tail, err := s.conn.Prepare(sql)
	if statement == nil {
		return nil, err
	}
	p := &prepared{Stmt: statement, row: make([]Cell, statement.ColumnCount())}
	switch next, _, err := s.conn.Prepare(tail); {
	case errors.Is(err, sqlite3.INTERRUPT): // the context has ended, which says nothing about the text
		p.close()
		return nil, err
	case next != nil || err != nil:
		_ = next.Close()
		p.close()
		return nil, errors.New("give one statement at a time")
	}
	for i := range statement.BindCount() {
		n, err := strconv.Atoi(strings.TrimLeft(statement.BindName(i+1), "$?"))
		if err != nil || n < 1 {
			n = i + 1
		}
		p.order = append(p.order, n-1)
	}
	return p, nil
}

// run executes the statement. Its arguments are the given lists, concatenated.
func (p *prepared) run(visit func([]Cell) error, arguments ...[]Cell) error {
	p.all = p.all[:0]
	for _, list := range arguments {
		p.all = append(p.all, list...)
	}
	for i, argument := range p.order {
		if argument >= len(p.all) {
			return fmt.Errorf("the statement has a parameter $%d, but no value for it", argument+1)
		}
		if err := p.bind(i+1, &p.all[argument]); err != nil {
			return err
		}
	}
	for p.Step() {
		if visit == nil {
			continue
		}
		for i := range p.row {
			p.row[i] = p.cell(i)
		}
		if err := visit(p.row); err != nil {
			return errors.Join(err, p.Reset())
		}
	}
	return cmp.Or(p.Err(), p.Reset())
}

func (p *prepared) bind(i int, c *Cell) error {
	switch c.Kind {
	case Int:
		return p.BindInt64(i, c.Int)
	case Float:
		return p.BindFloat(i, c.Float)
	case Text:
		return p.BindText(i, c.Text)
	case Blob:
		return p.BindBlob(i, append([]byte{}, c.Text...)) // a nil slice would be NULL
	}
	return p.BindNull(i)
}

func (p *prepared) cell(i int) Cell {
	switch p.ColumnType(i) {
	case sqlite3.INTEGER:
		return IntCell(p.ColumnInt64(i))
	case sqlite3.FLOAT:
		return Cell{Kind: Float, Float: p.ColumnFloat(i)}
	case sqlite3.TEXT:
		return TextCell(p.ColumnText(i))
	case sqlite3.BLOB:
		return Cell{Kind: Blob, Text: string(p.ColumnRawBlob(i))}
	}
	return Cell{}
}

func (s *sqlite) Begin(ctx context.Context, purpose Purpose) (err error) {
	if !s.conn.GetAutocommit() {
		return nil
	}
	if s.nextID = map[*Table]int64{}; purpose != Snapshot {
		if err = s.exec(ctx, "BEGIN IMMEDIATE"); err == nil {
			err = s.exec(ctx, "PRAGMA defer_foreign_keys = ON")
		}
	} else if err = s.exec(ctx, "BEGIN"); err == nil && s.version == 0 {
		s.version, err = s.pragma(ctx, "data_version")
	}
	return err
}

func (s *sqlite) pragma(ctx context.Context, name string) (int64, error) {
	rows, err := rowsOf(ctx, s, "PRAGMA "+name)
	if err != nil {
		return 0, err
	}
	return rows[0][0].Int, nil
}

func (s *sqlite) Commit(ctx context.Context) (err error) {
	if s.conn.GetAutocommit() {
		return nil
	}
	err = s.exec(ctx, "COMMIT")
	if errors.Is(err, sqlite3.CONSTRAINT_FOREIGNKEY) { // the message does not say where
		if rows, _ := rowsOf(ctx, s, `SELECT "table", parent FROM pragma_foreign_key_check LIMIT 1`); rows != nil {
			return fmt.Errorf("%w: a row of %s refers to none of %s", err, rows[0][0].Text, rows[0][1].Text)
		}
	}
	return err
}

func (s *sqlite) Rollback(ctx context.Context) error {
	if s.conn.GetAutocommit() { // some errors, such as a full disk, roll back by themselves
		return nil
	}
	return s.exec(ctx, "ROLLBACK")
}
