package session

import (
	"bytes"
	"context"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/wm"
)

// A Batch is a driver's batch with the change that each of its rows stands for.
type Batch struct {
	driver.Batch
	Target  *Table
	Changes []wm.Change
}

type batchKey struct {
	table *Table
	verb  driver.Verb
	set   string // a byte for each known column, 1 if it is written
}

func (s *Session) Flush(ctx context.Context) error { return s.flush(ctx, false) }

func (s *Session) flush(ctx context.Context, beforeStatement bool) error {
	for _, c := range s.held.Changes() {
		s.pending.Add(c)
	}
	s.held = wm.Net{}
	return s.write(ctx, beforeStatement, s.affected)
}

// FlushEarly writes for the sake of a query. It neither writes the held tables nor reads them again.
func (s *Session) FlushEarly(ctx context.Context) error {
	return s.write(ctx, false, func(batches []*driver.Batch) []*Table {
		return slices.DeleteFunc(slices.Clone(s.affected(batches)), func(t *Table) bool { return t.Held })
	})
}

// write writes what is pending, and follows the tables that may have changed because of it.
func (s *Session) write(ctx context.Context, beforeStatement bool, affected func([]*driver.Batch) []*Table) error {
	changes, err := s.mode.Unwritten(ctx, beforeStatement)
	if err != nil {
		return err
	}
	batches := s.batches(changes)
	if s.pending = (wm.Net{}); batches == nil {
		return nil
	}
	var writes []*driver.Batch
	for _, b := range batches {
		if b.Verb != driver.Keep {
			writes = append(writes, &b.Batch)
		}
	}
	if err := s.Begin(ctx); err != nil {
		return err
	}
	for _, b := range batches {
		if err := s.recallSpellings(ctx, b); err != nil {
			return err
		}
	}
	if err := s.Conn.Write(ctx, writes); err != nil {
		return err
	}
	s.record(batches)
	for _, b := range batches {
		if err := s.mode.Wrote(ctx, b); err != nil {
			return err
		}
	}
	return s.mode.Follow(ctx, affected(writes))
}

// batches groups changes by their table and by the columns that they write. A column that has
// not changed is never written.
func (s *Session) batches(changes []wm.Change) (batches []*Batch) {
	byKey := map[batchKey]*Batch{}
	var set []byte
	for _, c := range changes {
		t, verb := s.byClass[c.Element().Class()], driver.Update
		set = set[:0]
		for i, field := range t.Fields {
			set = append(set, 0)
			if c.New != nil && !t.Known[i].Generated && isWritten(t, t.Known[i], c, field) {
				set[i] = 1
			}
		}
		switch {
		case c.Old == nil:
			verb = driver.Insert
		case c.New == nil:
			verb = driver.Delete
		case !slices.Contains(set, 1) && t.Remote:
			verb = driver.Keep // there is nothing to write, but the mode must record the new tag
		case !slices.Contains(set, 1):
			s.set(t, c.Old.ID, Row{c.New, t.Rows.Get(c.Old.ID).At})
			continue
		}
		b := byKey[batchKey{t, verb, string(set)}]
		if b == nil {
			b = &Batch{Batch: driver.Batch{Table: t.Described(), Verb: verb, Known: t.Known}, Target: t}
			for i, column := range t.Known {
				if set[i] == 1 {
					b.Set = append(b.Set, column)
				}
			}
			byKey[batchKey{t, verb, string(set)}], batches = b, append(batches, b)
		}
		b.Changes, b.Rows = append(b.Changes, c), append(b.Rows, s.cells(t, c, set))
	}
	return batches
}

// isWritten reports whether a change gives a value to a column. A new row leaves to the database the
// empty columns that could get no default in advance.
func isWritten(t *Table, column *driver.Column, c wm.Change, field int) bool {
	if c.Old != nil {
		return c.Old.Field(field) != c.New.Field(field)
	}
	return !c.New.Field(field).IsNil() || !column.Withheld && (!column.Rehearsed || t.Relation)
}

func (s *Session) cells(t *Table, c wm.Change, set []byte) (r driver.Row) {
	if c.Old != nil {
		r.Key = t.Rows.Get(c.Old.ID).At.Key()
		r.Old = func(i int) driver.Cell { return s.Cell(t.Known[i], c.Old.Field(t.Fields[i])) }
	}
	r.New = make([]driver.Cell, 0, bytes.Count(set, []byte{1}))
	for i, field := range t.Fields {
		if set[i] == 1 {
			r.New = append(r.New, s.Cell(t.Known[i], c.New.Field(field)))
		}
	}
	return r
}

// record notes where the written rows now are, and follows what the database made of them.
func (s *Session) record(batches []*Batch) {
	for _, b := range batches {
		s.undo = slices.Grow(s.undo, len(b.Changes))
		for i, c := range b.Changes {
			if c.New == nil {
				s.set(b.Target, c.Old.ID, Row{})
				continue
			}
			now := Row{c.New, mapping.AddressOf(b.Rows[i].Key)}
			if s.set(b.Target, c.New.ID, now); b.Rows[i].Stored != nil {
				s.scratch = s.Fields(s.scratch, b.Target.Table, b.Rows[i].Stored)
				s.follow(b.Target, now, s.scratch)
			}
		}
	}
}

// affected returns the tables that the database itself may have changed when others were written.
func (s *Session) affected(batches []*driver.Batch) []*Table {
	reached := map[string]bool{}
	var work []*driver.Table
	for _, b := range batches {
		if b.Table.HasTriggers {
			return s.Tables
		}
		if b.Verb != driver.Insert {
			work = append(work, b.Table)
		}
	}
	for i := 0; i < len(work); i++ {
		for _, name := range work[i].Cascades {
			child := slices.IndexFunc(s.Tables, func(t *Table) bool { return t.SQL == name })
			if child < 0 || s.Tables[child].HasTriggers { // an unmapped table, or a trigger, may change any other
				return s.Tables
			}
			if !reached[name] {
				reached[name], work = true, append(work, s.Tables[child].Described())
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(s.Tables), func(t *Table) bool { return !t.View && !reached[t.SQL] })
}
