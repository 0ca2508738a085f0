package dbbridge

import (
	"bytes"
	"context"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/wm"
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
	if s.pending.Len() == 0 && (s.live == nil || len(s.live.queue) == 0) {
		return nil
	}
	changes, err := s.unwritten(ctx)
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
	if err := s.begin(ctx); err != nil {
		return err
	}
	if err := s.conn.Write(ctx, writes); err != nil {
		return err
	}
	s.record(batches)
	for _, b := range batches {
		if err := s.recordTags(ctx, b); err != nil {
			return err
		}
	}
	return s.resync(ctx, s.affected(writes))
}

func (s *session) unwritten(ctx context.Context) ([]wm.Change, error) {
	if s.live != nil {
		return s.catchUp(ctx)
	}
	return s.pending.Changes(), nil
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
		case !slices.Contains(set, 1) && t.remote:
			verb = driver.Keep // it still needs its new tag
		case !slices.Contains(set, 1):
			s.set(t, c.Old.ID, row{c.New, t.rows.get(c.Old.ID).at})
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
		b.changes, b.Rows = append(b.changes, c), append(b.Rows, s.cells(t, c, set))
	}
	return batches
}

func (s *session) cells(t *table, c wm.Change, set []byte) (r driver.Row) {
	if c.Old != nil {
		r.Key = t.rows.get(c.Old.ID).at.key()
		r.Old = func(i int) driver.Cell { return s.cell(t.known[i], c.Old.Field(t.fields[i])) }
	}
	r.New = make([]driver.Cell, 0, bytes.Count(set, []byte{1}))
	for i, field := range t.fields {
		if set[i] == 1 {
			r.New = append(r.New, s.cell(t.known[i], c.New.Field(field)))
		}
	}
	return r
}

// record notes where the written rows now are, and follows what the database made of them.
func (s *session) record(batches []*batch) {
	for _, b := range batches {
		if b.Verb == driver.Delete || slices.Contains(b.Set, b.table.Rank) {
			b.table.deletions++
		}
		s.undo = slices.Grow(s.undo, len(b.changes))
		for i, c := range b.changes {
			if c.New == nil {
				s.set(b.table, c.Old.ID, row{})
				continue
			}
			now := row{c.New, addressOf(b.Rows[i].Key)}
			if s.set(b.table, c.New.ID, now); b.Rows[i].Stored != nil {
				s.scratch = s.fields(s.scratch, b.table, b.Rows[i].Stored)
				s.follow(b.table, now, s.scratch)
			}
		}
	}
}
