package session

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

func (s *Session) Conform(ctx context.Context, old *wm.Element, fields []wm.Value) ([]wm.Value, error) {
	var t *Table
	if old != nil {
		t = s.byClass[old.Class()]
	} else {
		t = s.byClass[fields[0]]
	}
	switch {
	case t == nil || fields == nil && !t.ReadOnly:
		return fields, nil
	case t.ReadOnly:
		return nil, fmt.Errorf("%s is read-only", t.Name)
	}
	s.scratch = append(s.scratch[:0], fields...)
	for len(s.scratch) < len(t.ColumnAt) {
		s.scratch = append(s.scratch, wm.Nil)
	}
	for field := 1; field < len(s.scratch); field++ {
		v, err := s.conformField(ctx, t, old, field, s.scratch[field])
		if err != nil {
			return nil, err
		}
		s.scratch[field] = v
	}
	if old == nil && !t.Relation {
		return s.scratch, s.rehearse(ctx, t, s.scratch)
	}
	return s.scratch, nil
}

// rehearse gives a new element the keys that the role cannot draw from their sequences. One that cannot
// be had yet comes when the row is written.
func (s *Session) rehearse(ctx context.Context, t *Table, fields []wm.Value) error {
	for i, key := range t.Known {
		if !key.Rehearsed || key.Withheld || !fields[t.Fields[i]].IsNil() {
			continue
		}
		var set []*driver.Column
		var cells []driver.Cell
		for j, c := range t.Known {
			if v := fields[t.Fields[j]]; !v.IsNil() {
				set, cells = append(set, c), append(cells, s.Cell(c, v))
			}
		}
		if err := s.Begin(ctx); err != nil {
			return err
		}
		cell, err := s.Conn.Rehearse(ctx, t.Described(), key, set, cells)
		if err != nil {
			return err
		}
		if fields[t.Fields[i]] = s.Value(key, cell); cell.Kind == driver.Null && !t.warnedOfKey {
			t.warnedOfKey = true
			s.Host.Warn(diag.Errorf(diag.Pos{}, "column %s of a new row of %s is nil until the row is written, since the table would refuse the row as it was made; "+
				"with USAGE on the column's sequence, the value would come at once", key.Name, t.Name))
		}
	}
	return nil
}

func (s *Session) conformField(ctx context.Context, t *Table, old *wm.Element, field int, v wm.Value) (wm.Value, error) {
	c := t.ColumnOf(field)
	switch {
	case old == nil && v.IsNil() && c != nil && c.Default != "" && !t.Relation && !c.Withheld && !c.Rehearsed:
		return s.defaultOf(ctx, t, c)
	case old == nil && v.IsNil() || old != nil && v == old.Field(field):
		return v, nil
	case c == nil:
		return v, fmt.Errorf("table %s has no column for field %d, which would hold %s", t.Name, field+1, diag.Shorten(s.Symbols.Text(v)))
	case c.Generated:
		return v, fmt.Errorf("column %s of %s is computed by the database", c.Name, t.Name)
	case c.Always:
		return v, fmt.Errorf("column %s of %s is GENERATED ALWAYS, so only the database can give it a value", c.Name, t.Name)
	}
	conformed, err := s.AsStored(c, v)
	if err != nil {
		return v, fmt.Errorf("column %s of %s cannot take %s: %w", c.Name, t.Name, diag.Shorten(s.Symbols.Text(v)), err)
	}
	if c == t.Rank && conformed.IsInt() && s.Dialect == driver.SQLite {
		d := t.defaultsOf(c)
		d.above = max(d.above, conformed.Int())
	}
	return conformed, nil
}

// defaults are values of a column's default that were fetched before they were needed.
type defaults struct {
	ready    []driver.Cell
	used     int
	above    int64 // the highest rank in memory, written or not; SQLite's next rowid must exceed it
	reserved bool  // above covers the table's own rows too
}

// A new element gets its defaults and its generated key at once, so that rules can use them and
// never see it change when it is written. Asking ahead saves round trips but leaves gaps in a
// sequence, so it starts only when a transaction has made many rows.
const (
	askedSingly = 64
	mostAhead   = 4096
)

func (t *Table) defaultsOf(c *driver.Column) *defaults {
	if t.defaults == nil {
		t.defaults = map[*driver.Column]*defaults{}
	}
	if t.defaults[c] == nil {
		t.defaults[c] = &defaults{}
	}
	return t.defaults[c]
}

func (s *Session) defaultOf(ctx context.Context, t *Table, c *driver.Column) (_ wm.Value, err error) {
	d := t.defaultsOf(c)
	if len(d.ready) == 0 {
		count := 1
		if d.used >= askedSingly {
			count = min(d.used, mostAhead)
		}
		if err = s.Begin(ctx); err == nil {
			d.ready, err = s.Conn.Defaults(ctx, t.Described(), c, count)
		}
		if err != nil {
			return wm.Nil, err
		}
	}
	cell := d.ready[0]
	d.ready = d.ready[1:]
	if d.used++; c == t.Rank && s.Dialect == driver.SQLite && cell.Kind == driver.Int {
		cell.Int = max(cell.Int, d.above+1)
		d.above = cell.Int
	}
	return s.AsStored(c, s.Value(c, cell))
}

// ReserveRanks keeps SQLite from generating, in this transaction, a key that a row now has. A mode
// that deletes before the commit calls it first, so that new rows get the same keys as in any other.
func (s *Session) ReserveRanks(ctx context.Context, t *Table) error {
	if s.Dialect != driver.SQLite || !slices.Contains(t.Known, t.Rank) || t.defaultsOf(t.Rank).reserved {
		return nil
	}
	if err := s.Begin(ctx); err != nil {
		return err
	}
	d := t.defaultsOf(t.Rank)
	d.reserved = true
	return s.Conn.Query(ctx, fmt.Sprintf("SELECT max(%s) FROM %s", driver.Quote(t.Rank.Name), t.SQL), nil, func(cells []driver.Cell) error {
		d.above = max(d.above, cells[0].Int)
		return nil
	})
}
