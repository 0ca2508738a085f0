package session

import (
	"context"
	"errors"
	"sync"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A Database is a connection that has at most one session at a time.
type Database struct {
	Conn   driver.Conn
	Create bool // make tables for the classes that have none
	inUse  sync.Mutex
}

// Columns returns the names of a table's columns, or nil if there is no such table.
func (d *Database) Columns(ctx context.Context, name string) ([]string, error) {
	table, err := d.Conn.Describe(ctx, name)
	if table == nil {
		return nil, err
	}
	names := []string{}
	for _, c := range table.Columns {
		names = append(names, c.Name)
	}
	return names, nil
}

// TextColumns returns the names of those columns of a table that hold only text.
func (d *Database) TextColumns(ctx context.Context, name string) (names []string, err error) {
	table, err := d.Conn.Describe(ctx, name)
	if table == nil {
		return nil, err
	}
	for _, c := range table.Columns {
		if c.Type == driver.String {
			names = append(names, c.Name)
		}
	}
	return names, nil
}

// Statements returns how many statements have been sent.
func (d *Database) Statements() int64 { return d.Conn.Statements() }

// InMode returns the database as an engine sees it. Each session gets its mode from newMode, once
// its tables are mapped.
func (d *Database) InMode(newMode func(*Session) Mode) store.Database { return inMode{d, newMode} }

type inMode struct {
	*Database
	newMode func(*Session) Mode
}

func (d inMode) Attach(ctx context.Context, host store.Host, program store.Program) (store.Session, error) {
	if !d.inUse.TryLock() {
		return nil, errors.New("the database is in use by another engine; close that first")
	}
	s := &Session{Codec: mapping.NewCodec(host, d.Conn), Conn: d.Conn, Host: host, byClass: map[wm.Value]*Table{}, release: d.inUse.Unlock}
	if err := d.start(ctx, s, program); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return attached{s, s.mode, s.mode}, nil
}

func (d inMode) start(ctx context.Context, s *Session, program store.Program) error {
	tables, err := mapping.Map(ctx, d.Conn, s.Host, program, d.Create)
	if err != nil {
		return err
	}
	if err := d.Conn.Commit(ctx); err != nil { // the tables that were created
		return err
	}
	for _, mapped := range tables {
		t := &Table{Table: mapped}
		s.Tables, s.byClass[t.Class] = append(s.Tables, t), t
	}
	s.mode = d.newMode(s)
	return s.mode.Start(ctx, program)
}

// attached is what the engine holds. Questions about rows outside memory go straight to the mode.
type attached struct {
	*Session
	store.Fetcher
	store.Matcher
}
