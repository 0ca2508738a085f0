package pushdown

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
)

// createTemporaries makes the mirrors, and for each remote table one for the tags of changed rows.
func (p *mode) createTemporaries(ctx context.Context) error {
	if err := p.s.Conn.NeedSession(ctx, "matching in the database"); err != nil {
		return err
	}
	key := map[driver.Dialect]string{driver.PostgreSQL: "bigint PRIMARY KEY", driver.SQLite: "INTEGER PRIMARY KEY"}[p.Dialect]
	definitions := map[string]string{}
	p.reconnections = p.s.Conn.Reconnections()
	for _, m := range p.mirrors {
		definitions[m.SQL] = "tag " + key
		for _, c := range m.Columns {
			if c != nil && p.Dialect == driver.PostgreSQL {
				definitions[m.SQL] += fmt.Sprintf(", %s_number numeric, %[1]s_text text", c.Name)
			} else if c != nil {
				definitions[m.SQL] += ", " + c.Name
			}
		}
	}
	for i, t := range p.tables {
		if t.remote {
			t.tagTable = fmt.Sprint("c5_tags_", i)
			definitions[t.tagTable] = "id " + key + ", tag bigint NOT NULL"
		}
	}
	for name, columns := range definitions {
		if err := p.replaceTemporary(ctx, p.builder(), name, "("+columns+")"); err != nil {
			return err
		}
	}
	return p.s.Conn.Commit(ctx)
}

func (p *mode) replaceTemporary(ctx context.Context, b *sqlgen.Builder, name, definition string) error {
	schema := map[driver.Dialect]string{driver.PostgreSQL: "pg_temp.", driver.SQLite: "temp."}[p.Dialect]
	if err := p.query(ctx, p.builder(), "DROP TABLE IF EXISTS "+schema+name, nil); err != nil {
		return err
	}
	return p.query(ctx, b, "CREATE TEMP TABLE "+name+" "+definition, nil)
}

// replaceTag ends an INSERT into a table of tags.
const replaceTag = " ON CONFLICT (id) DO UPDATE SET tag = excluded.tag"

// parametersAtOnce is far below either database's limit, because SQLite searches for each parameter by
// its name.
const parametersAtOnce = 500

func (p *mode) insertRows(ctx context.Context, table string, rows [][]driver.Cell, suffix string) error {
	if rows == nil {
		return nil
	}
	for chunk := range slices.Chunk(rows, max(parametersAtOnce/len(rows[0]), 1)) {
		var arguments []driver.Cell
		var lists []string
		for _, cells := range chunk {
			names := make([]string, len(cells))
			for i := range cells {
				names[i] = fmt.Sprint("$", len(arguments)+i+1)
			}
			arguments, lists = append(arguments, cells...), append(lists, "("+strings.Join(names, ", ")+")")
		}
		if err := p.s.Conn.Query(ctx, "INSERT INTO "+table+" VALUES "+strings.Join(lists, ", ")+suffix, arguments, nil); err != nil {
			return err
		}
	}
	return nil
}

// query runs a statement that b has written, beginning the transaction if need be.
func (p *mode) query(ctx context.Context, b *sqlgen.Builder, sql string, visit func([]driver.Cell) error) error {
	sql, arguments := b.Finish(sql)
	return p.link.Query(ctx, sql, arguments, visit)
}

// exec runs a statement without parameters, in the transaction that is open.
func (p *mode) exec(ctx context.Context, format string, arguments ...any) error {
	return p.s.Conn.Query(ctx, fmt.Sprintf(format, arguments...), nil, nil)
}

// count returns the integers that a query on a temporary table selects.
func (p *mode) count(ctx context.Context, format string, arguments ...any) (counts []int64, err error) {
	err = p.s.Conn.Query(ctx, fmt.Sprintf(format, arguments...), nil, func(cells []driver.Cell) error {
		for _, cell := range cells {
			counts = append(counts, cell.Int)
		}
		return nil
	})
	return counts, err
}
