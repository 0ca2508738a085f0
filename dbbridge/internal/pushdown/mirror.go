package pushdown

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A mirror is a temporary table with those fields of a class in memory that pushed rules test.
type mirror struct {
	sqlgen.Source
	held  map[wm.Tag]bool // the elements that it has; nil if that is unknown, as after a rollback
	clock wm.Tag          // of memory, when it was brought up to date
}

// planMirrors adds to some mirrors what a rule needs of the classes that are not remote.
func (p *plan) planMirrors(mirrors map[wm.Value]*mirror, rule *ir.Rule) {
	for c := range rule.Patterns() {
		if p.Remote(c.Class) {
			continue
		}
		m := mirrors[c.Class]
		if m == nil {
			m = &mirror{Source: sqlgen.Source{SQL: fmt.Sprint("c5_memory_", len(mirrors)), Mirror: true}}
			mirrors[c.Class] = m
		}
		for _, test := range c.Constants[1:] {
			m.need(test.Field)
		}
		for _, use := range slices.Concat(c.Uses, sqlgen.UnnamedUses(c)) {
			m.need(use.Field)
		}
		for _, test := range c.Computed {
			m.need(test.Field)
		}
	}
}

func (m *mirror) need(field int) {
	m.Columns = append(m.Columns, make([]*driver.Column, max(field+1-len(m.Columns), 0))...)
	m.Columns[field] = &driver.Column{Name: fmt.Sprint("f", field+1)}
}

// refreshMirror brings a mirror up to date. It goes through all of memory, which costs less than the
// query that follows.
func (p *mode) refreshMirror(ctx context.Context, class wm.Value, m *mirror) error {
	memory := p.host.Memory()
	if m.held != nil && m.clock == memory.Clock() {
		return nil
	}
	before, now := m.held, map[wm.Tag]bool{}
	var added, gone [][]driver.Cell
	m.Decimals = map[int]bool{}
	for e := range memory.All() {
		if e.Class() == class {
			for field, v := range e.Fields {
				if v.IsDecimal() {
					m.Decimals[field] = m.Decimals[field] || v.IsWide()
				}
			}
			if now[e.Tag] = true; !before[e.Tag] {
				added = append(added, p.mirrorRow(m, e))
			}
		}
	}
	for tag := range before {
		if !now[tag] {
			gone = append(gone, []driver.Cell{driver.IntCell(int64(tag))})
		}
	}
	m.held = nil
	if b, where := p.builder(), "TRUE"; before == nil || gone != nil {
		if before != nil {
			where = b.Among([]*driver.Column{{Name: "tag", Type: driver.Integer}}, gone)
		}
		if err := p.query(ctx, b, "DELETE FROM "+m.SQL+" AS t WHERE "+where, nil); err != nil {
			return err
		}
	}
	if err := p.insertRows(ctx, m.SQL, added, ""); err != nil {
		return err
	}
	m.held, m.clock = now, memory.Clock()
	return nil
}

func (p *mode) mirrorRow(m *mirror, e *wm.Element) []driver.Cell {
	cells := []driver.Cell{driver.IntCell(int64(e.Tag))}
	for field, c := range m.Columns {
		if c == nil {
			continue
		}
		switch cell := p.Cell(&driver.Column{Type: driver.Other}, e.Field(field)); {
		case p.Dialect == driver.SQLite:
			cells = append(cells, cell)
		case e.Field(field).IsNumber():
			cells = append(cells, cell, driver.Cell{})
		default:
			cells = append(cells, driver.Cell{}, cell)
		}
	}
	return cells
}
