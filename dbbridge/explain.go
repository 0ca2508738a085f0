package dbbridge

import (
	"context"
	"errors"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/pushdown"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/internal/engine/store"
)

// A Dialect is a kind of SQL.
type Dialect int

// The dialects.
const (
	SQLite Dialect = iota
	PostgreSQL
)

// Explain returns, for people to read, the SQL with which [Options.MatchInDatabase] would match
// each rule of a program, on the tables that [Options.Create] would make. Its layout may change.
func Explain(ctx context.Context, program *c5.Program, dialect Dialect) (string, error) {
	return explain(ctx, program, &session.Database{Conn: driver.Imaginary(map[Dialect]driver.Dialect{SQLite: driver.SQLite, PostgreSQL: driver.PostgreSQL}[dialect]), Create: true}, false)
}

// Explain is like the function [Explain], for this database's tables. It changes nothing.
func (db *DB) Explain(ctx context.Context, program *c5.Program) (string, error) {
	return explain(ctx, program, &session.Database{Conn: db.database.Conn}, store.IsSealed(db))
}

// An explainer is given to an engine as its database, because only Attach gets to see the compiled
// rules. It then fails with errExplained, so that nothing runs.
type explainer struct {
	*session.Database
	text string
}

var errExplained = errors.New("explained")

func explain(ctx context.Context, program *c5.Program, d *session.Database, sealed bool) (string, error) {
	x := &explainer{Database: d}
	handle := store.Carry(x)
	if sealed {
		store.Seal(handle)
	}
	if err := program.NewEngine(c5.Options{Database: handle}).Start(ctx); !errors.Is(err, errExplained) {
		return "", err
	}
	return x.text, nil
}

func (x *explainer) Attach(ctx context.Context, host store.Host, program store.Program) (store.Session, error) {
	tables, err := mapping.Map(ctx, x.Conn, host, program, x.Create)
	if err != nil {
		return nil, err
	}
	links, err := x.Conn.Links(ctx)
	if err != nil {
		return nil, err
	}
	x.text = pushdown.Explain(host, mapping.NewCodec(host, x.Conn), tables, links, program)
	return nil, errExplained
}
