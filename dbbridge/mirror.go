package dbbridge

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A mirror is a temporary table with those fields of a class in memory that pushed rules test.
type mirror struct {
	sqlgen.Source
	held  map[wm.Tag]bool // nil if that is unknown, as after a rollback
	clock wm.Tag          // of memory, when it was brought up to date
}

func (s *session) planMirrors(rule *ir.Rule) {
	for c := range rule.Patterns() {
		if s.Remote(c.Class) {
			continue
		}
		m := s.pushed.mirrors[c.Class]
		if m == nil {
			m = &mirror{Source: sqlgen.Source{SQL: fmt.Sprint("c5_memory_", len(s.pushed.mirrors)), Mirror: true}}
			s.pushed.mirrors[c.Class] = m
		}
		for _, test := range c.Constants[1:] {
			m.need(test.Field)
		}
		for _, use := range c.Uses {
			m.need(use.Field)
		}
	}
}

func (m *mirror) need(field int) {
	m.Columns = append(m.Columns, make([]*driver.Column, max(field+1-len(m.Columns), 0))...)
	m.Columns[field] = &driver.Column{Name: fmt.Sprint("f", field+1)}
}

func (s *session) exec(ctx context.Context, format string, arguments ...any) error {
	return s.conn.Query(ctx, fmt.Sprintf(format, arguments...), nil, nil)
}

// createTemporaries makes the mirrors, and for each remote table one for the tags of changed rows.
func (s *session) createTemporaries(ctx context.Context) error {
	key := map[bool]string{true: "bigint PRIMARY KEY", false: "INTEGER PRIMARY KEY"}[s.postgres]
	definitions := map[string]string{}
	s.pushed.reconnections = s.conn.Reconnections()
	for _, m := range s.pushed.mirrors {
		definitions[m.SQL] = "tag " + key
		for _, c := range m.Columns {
			if c != nil && s.postgres {
				definitions[m.SQL] += fmt.Sprintf(", %s_number numeric, %[1]s_text text", c.Name)
			} else if c != nil {
				definitions[m.SQL] += ", " + c.Name
			}
		}
	}
	for i, t := range s.tables {
		if t.remote {
			t.tagTable = fmt.Sprint("c5_tags_", i)
			definitions[t.tagTable] = "id " + key + ", tag bigint NOT NULL"
		}
	}
	for name, columns := range definitions {
		if err := s.replaceTemporary(ctx, s.builder(), name, "("+columns+")"); err != nil {
			return err
		}
	}
	return s.conn.Commit(ctx)
}

func (s *session) replaceTemporary(ctx context.Context, b *sqlgen.Builder, name, definition string) error {
	schema := map[bool]string{true: "pg_temp.", false: "temp."}[s.postgres]
	if err := s.query(ctx, s.builder(), "DROP TABLE IF EXISTS "+schema+name, nil); err != nil {
		return err
	}
	return s.query(ctx, b, "CREATE TEMP TABLE "+name+" "+definition, nil)
}

// refreshMirror compares a mirror with memory, which costs less than the query that follows.
func (s *session) refreshMirror(ctx context.Context, class wm.Value, m *mirror) error {
	memory := s.host.Memory()
	if m.held != nil && m.clock == memory.Clock() {
		return nil
	}
	before, now := m.held, map[wm.Tag]bool{}
	var added, gone [][]driver.Cell
	for e := range memory.All() {
		if e.Class() == class {
			if now[e.Tag] = true; !before[e.Tag] {
				added = append(added, s.mirrorRow(m, e))
			}
		}
	}
	for tag := range before {
		if !now[tag] {
			gone = append(gone, []driver.Cell{driver.IntCell(int64(tag))})
		}
	}
	m.held = nil
	if b, where := s.builder(), "TRUE"; before == nil || gone != nil {
		if before != nil {
			where = s.among(b, []*driver.Column{{Name: "tag", Type: driver.Integer}}, gone)
		}
		if err := s.query(ctx, b, "DELETE FROM "+m.SQL+" AS t WHERE "+where, nil); err != nil {
			return err
		}
	}
	if err := s.insertRows(ctx, m.SQL, added, ""); err != nil {
		return err
	}
	m.held, m.clock = now, memory.Clock()
	return nil
}

func (s *session) mirrorRow(m *mirror, e *wm.Element) []driver.Cell {
	cells := []driver.Cell{driver.IntCell(int64(e.Tag))}
	for field, c := range m.Columns {
		if c == nil {
			continue
		}
		switch cell := s.cell(&driver.Column{Type: driver.Other}, e.Field(field)); {
		case !s.postgres:
			cells = append(cells, cell)
		case e.Field(field).IsNumber():
			cells = append(cells, cell, driver.Cell{})
		default:
			cells = append(cells, driver.Cell{}, cell)
		}
	}
	return cells
}

// parametersAtOnce is far below either database's limit; SQLite looks up each by its name.
const parametersAtOnce = 500

func (s *session) insertRows(ctx context.Context, table string, rows [][]driver.Cell, suffix string) error {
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
		if err := s.conn.Query(ctx, "INSERT INTO "+table+" VALUES "+strings.Join(lists, ", ")+suffix, arguments, nil); err != nil {
			return err
		}
	}
	return nil
}

const replaceTag = " ON CONFLICT (id) DO UPDATE SET tag = excluded.tag"

// recordTags notes the tags of the remote rows that a batch has written.
func (s *session) recordTags(ctx context.Context, b *batch) error {
	var tags [][]driver.Cell
	for i, c := range b.changes {
		if c.New != nil && b.table.remote {
			now := b.table.rows.get(c.New.ID).element
			b.table.source.Tags, tags = b.table.tagTable, append(tags, []driver.Cell{b.Rows[i].Key[0], driver.IntCell(int64(now.Tag))})
		}
	}
	return s.insertRows(ctx, b.table.tagTable, tags, replaceTag)
}
