package dbbridge

import (
	"context"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/wm"
)

// A batch is a driver's batch with the changes that its rows stand for.
type batch struct {
	driver.Batch
	table   *table
	changes []wm.Change
}

type batchKey struct {
	table *table
	verb  driver.Verb
	set   string // a byte for each known column, 1 if it is written
}

func (s *session) Flush(ctx context.Context) error {
	if s.pending.Len() == 0 {
		return nil
	}
	batches := s.batches(s.pending.Changes())
	if s.pending = (wm.Net{}); batches == nil {
		return nil
	}
	writes := make([]*driver.Batch, len(batches))
	for i, b := range batches {
		writes[i] = &b.Batch
	}
	if err := s.begin(ctx); err != nil {
		return err
	}
	if err := s.conn.Write(ctx, writes); err != nil {
		return err
	}
	s.record(batches)
	return s.resync(ctx, s.affected(writes))
}

// batches groups changes by their table and by the columns that they write. A column that has
// not changed is never written.
func (s *session) batches(changes []wm.Change) (batches []*batch) {
	byKey := map[batchKey]*batch{}
	var set []byte
	for _, c := range changes {
		t, verb := s.byClass[c.Element().Class()], driver.Update
		set = set[:0]
		for i, field := range t.fields {
			set = append(set, 0)
			if c.New != nil && !t.known[i].Generated && (c.Old == nil || c.Old.Field(field) != c.New.Field(field)) {
				set[i] = 1
			}
		}
		switch {
		case c.Old == nil:
			verb = driver.Insert
		case c.New == nil:
			verb = driver.Delete
		case !slices.Contains(set, 1):
			s.set(t, t.addresses[c.Old.ID], c.New)
			continue
		}
		b := byKey[batchKey{t, verb, string(set)}]
		if b == nil {
			b = &batch{Batch: driver.Batch{Table: t.Table, Verb: verb, Known: t.known}, table: t}
			for i, column := range t.known {
				if set[i] == 1 {
					b.Set = append(b.Set, column)
				}
			}
			byKey[batchKey{t, verb, string(set)}], batches = b, append(batches, b)
		}
		b.changes, b.Rows = append(b.changes, c), append(b.Rows, s.row(t, c, set))
	}
	return batches
}

func (s *session) row(t *table, c wm.Change, set []byte) (row driver.Row) {
	if c.Old != nil {
		row.Key, row.Old = t.addresses[c.Old.ID].key(), make([]driver.Cell, len(t.known))
	}
	for i, field := range t.fields {
		if c.Old != nil {
			row.Old[i] = s.cell(t.known[i], c.Old.Field(field))
		}
		if set[i] == 1 {
			row.New = append(row.New, s.cell(t.known[i], c.New.Field(field)))
		}
	}
	return row
}

// record notes where the written rows now are, and follows what the database made of them. All
// leave their addresses before any takes one, as a row may have moved to where another was.
func (s *session) record(batches []*batch) {
	for _, b := range batches {
		for i, c := range b.changes {
			if c.Old == nil {
				continue
			}
			if at := b.table.addresses[c.Old.ID]; c.New == nil || at != addressOf(b.Rows[i].Key) {
				s.set(b.table, at, nil)
			}
		}
	}
	for _, b := range batches {
		for i, c := range b.changes {
			if c.New == nil {
				continue
			}
			at := addressOf(b.Rows[i].Key)
			if s.set(b.table, at, c.New); b.Rows[i].Stored != nil {
				s.scratch = s.fields(s.scratch, b.table, b.Rows[i].Stored)
				s.follow(b.table, at, s.scratch)
			}
		}
	}
}
