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
	"os"
	"sync"

	"github.com/c5/c5/dbbridge/internal/driver"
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
	database *database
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
	d := &database{conn: conn, options: options}
	return &DB{store.Carry(d), d}, nil
}

// Close closes the connection. What was not committed is lost.
func (db *DB) Close() error { return db.database.conn.Close() }

type database struct {
	conn    driver.Conn
	options Options
	inUse   sync.Mutex
}

func (d *database) Columns(ctx context.Context, name string) ([]string, error) {
	table, err := d.conn.Describe(ctx, name)
	if table == nil {
		return nil, err
	}
	names := []string{}
	for _, c := range table.Columns {
		names = append(names, c.Name)
	}
	return names, nil
}

func (d *database) Statements() int64 { return d.conn.Statements() }

func (d *database) Attach(ctx context.Context, host store.Host, program store.Program) (store.Session, error) {
	return d.attach(ctx, newSession(d, host), program)
}

func (d *database) attach(ctx context.Context, s *session, program store.Program) (store.Session, error) {
	if !d.inUse.TryLock() {
		return nil, errors.New("the database is in use by another engine; close that first")
	}
	if err := s.start(ctx, program); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}
