package dbbridge

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/wm"
)

// scan visits the rows of a table in order. It is told which addresses have been seen, because a
// view without a key knows a row by its values and by how many like it came before.
func (s *session) scan(ctx context.Context, t *table, seen func(address) bool, visit func(address, []wm.Value)) error {
	twins := map[address]int{}
	return s.conn.Query(ctx, t.selectAll(), nil, func(cells []driver.Cell) error {
		at := addressOf(cells[:len(t.Key)])
		if t.Key == nil {
			at = addressOf(cells)
			twins[at]++
			at += address(strconv.Itoa(twins[at]))
		} else if seen(at) {
			return fmt.Errorf("two rows of %s have the same key; name columns that are unique with :key", t.Name)
		}
		s.scratch = s.fields(s.scratch, t, cells[len(t.Key):])
		visit(at, s.scratch)
		return nil
	})
}

func (s *session) load(ctx context.Context, t *table) error {
	return s.scan(ctx, t, func(at address) bool { return t.mayRepeatKeys(at) && t.rows.at(at) != nil }, func(at address, fields []wm.Value) {
		e := s.host.Load(fields)
		t.rows.set(e.ID, row{e, at})
	})
}

// mayRepeatKeys reports whether another row could have this address. SQLite lets a primary key be NULL.
func (t *table) mayRepeatKeys(at address) bool {
	return t.declaredKey || t.Key[0] != t.Rank && slices.ContainsFunc(at.key(), func(c driver.Cell) bool { return c.Kind == driver.Null })
}

// resync reads tables again, and makes memory follow. Nothing may be pending.
func (s *session) resync(ctx context.Context, tables []*table) error {
	if s.live != nil {
		return s.followOwnWrites(ctx)
	}
	for _, t := range tables {
		present := map[address]bool{}
		visit := func(at address, fields []wm.Value) {
			present[at] = true
			s.follow(t, row{t.rows.at(at), at}, fields)
		}
		var err error
		switch {
		case t.remote:
			continue
		case t.virtual:
			err = s.resyncVirtual(ctx, t, visit)
		default:
			err = s.scan(ctx, t, func(at address) bool { return present[at] }, visit)
		}
		if err != nil {
			return err
		}
		var gone []*wm.Element
		for r := range t.rows.all() {
			if !present[r.at] {
				gone = append(gone, r.element)
			}
		}
		wm.SortOldestFirst(gone)
		for _, e := range gone {
			s.follow(t, t.rows.get(e.ID), nil)
		}
	}
	return nil
}

// follow makes memory agree with the database, where a row now has these fields or is gone.
func (s *session) follow(t *table, was row, fields []wm.Value) {
	switch old := was.element; {
	case old == nil && fields == nil, old != nil && fields != nil && wm.SameTuple(old.Fields, fields):
	case fields == nil:
		s.host.Apply(old, nil)
		s.set(t, old.ID, row{})
	default:
		now := s.host.Apply(old, fields)
		s.set(t, now.ID, row{now, was.at})
	}
}

func (s *session) Refresh(ctx context.Context) error {
	if s.live != nil { // the log will tell
		return nil
	}
	return s.snapshot(ctx, func() error { return s.resync(ctx, s.tables) })
}

// affected returns the tables that the database itself may have changed when others were written.
func (s *session) affected(batches []*driver.Batch) []*table {
	reached := map[string]bool{}
	var work []*driver.Table
	for _, b := range batches {
		if b.Table.HasTriggers {
			return s.tables
		}
		if b.Verb != driver.Insert {
			work = append(work, b.Table)
		}
	}
	for i := 0; i < len(work); i++ {
		for _, name := range work[i].Cascades {
			child := slices.IndexFunc(s.tables, func(t *table) bool { return t.SQL == name })
			if child < 0 || s.tables[child].HasTriggers { // it may lead anywhere
				return s.tables
			}
			if !reached[name] {
				reached[name], work = true, append(work, s.tables[child].Table)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(s.tables), func(t *table) bool { return !t.View && !reached[t.SQL] })
}
