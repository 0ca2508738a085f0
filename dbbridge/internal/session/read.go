package session

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/wm"
)

// A Visitor is shown rows, each with its fields in a slice that is used again.
type Visitor func(at mapping.Address, fields []wm.Value)

// scan visits the rows of a table in order, and fails at an address that seen says was visited before.
// A view has no key, so there the address is a row's values and the number of equal rows so far.
func (s *Session) scan(ctx context.Context, t *Table, seen func(mapping.Address) bool, visit Visitor) error {
	twins := map[mapping.Address]int{}
	return s.Conn.Query(ctx, t.SelectAll(), nil, func(cells []driver.Cell) error {
		at := mapping.AddressOf(cells[:len(t.Key)])
		if t.Key == nil {
			at = mapping.AddressOf(cells)
			twins[at]++
			at += mapping.Address(strconv.Itoa(twins[at]))
		} else if seen(at) {
			return fmt.Errorf("two rows of %s have the same key; name columns that are unique with :key", t.Name)
		}
		var misfit error
		if s.scratch, misfit = s.Row(s.scratch, t.Table, cells[:len(t.Key)], cells[len(t.Key):]); misfit == nil {
			visit(at, s.scratch)
		}
		return misfit
	})
}

// Load puts all the rows of tables into memory.
func (s *Session) Load(ctx context.Context, tables ...*Table) error {
	for _, t := range tables {
		seen := func(at mapping.Address) bool { return t.MayRepeatKeys(at) && t.Rows.At(at) != nil }
		err := s.scan(ctx, t, seen, func(at mapping.Address, fields []wm.Value) { t.Rows.Add(s.Host.Load(fields), at) })
		if err != nil {
			return err
		}
	}
	return nil
}

// reread makes memory follow the whole of a table.
func (s *Session) reread(ctx context.Context, t *Table) error {
	present := map[mapping.Address]bool{}
	return s.followAll(t, present, func(visit Visitor) error {
		return s.scan(ctx, t, func(at mapping.Address) bool { return present[at] }, visit)
	})
}

// FollowAll makes memory hold just those rows of a table that read visits. Nothing may be pending.
func (s *Session) FollowAll(t *Table, read func(Visitor) error) error {
	return s.followAll(t, map[mapping.Address]bool{}, read)
}

// followAll notes in present each address that has been visited.
func (s *Session) followAll(t *Table, present map[mapping.Address]bool, read func(Visitor) error) error {
	err := read(func(at mapping.Address, fields []wm.Value) {
		present[at] = true
		s.Follow(t, at, fields)
	})
	if err != nil {
		return err
	}
	var gone []*wm.Element
	for r := range t.Rows.All() {
		if !present[r.At] {
			gone = append(gone, r.Element)
		}
	}
	wm.SortOldestFirst(gone)
	for _, e := range gone {
		s.follow(t, t.Rows.Get(e.ID), nil)
	}
	return nil
}

// Follow makes memory agree with the database, where the row at an address now has these fields,
// or is gone if they are nil. No change to that row may be pending.
func (s *Session) Follow(t *Table, at mapping.Address, fields []wm.Value) {
	s.follow(t, Row{t.Rows.At(at), at}, fields)
}

func (s *Session) follow(t *Table, was Row, fields []wm.Value) {
	switch old := was.Element; {
	case old == nil && fields == nil, old != nil && fields != nil && wm.SameTuple(old.Fields, fields):
	case fields == nil:
		s.Host.Apply(old, nil)
		s.set(t, old.ID, Row{})
	default:
		now := s.Host.Apply(old, fields)
		s.set(t, now.ID, Row{now, was.At})
	}
}

// Merge is Follow for a row that the rules may have changed and not yet written. The database's change
// counts as the later one: the columns that it changed take its values, and the others keep those of
// the rules.
func (s *Session) Merge(t *Table, at mapping.Address, fields []wm.Value) {
	stored := t.Rows.At(at)
	if stored == nil || s.Host.Memory().Holds(stored) {
		s.follow(t, Row{stored, at}, fields)
		return
	}
	current, now := s.pending.Latest(stored.ID), Row{}
	if fields != nil {
		now = Row{&wm.Element{ID: stored.ID, Fields: fields}, at}
	}
	if s.set(t, stored.ID, now); current == nil {
		return
	}
	merged := slices.Clone(fields)
	for field := range merged {
		if merged[field] == stored.Field(field) {
			merged[field] = current.Field(field)
		}
	}
	s.pending.Add(wm.Change{Old: current, New: s.Host.Apply(current, merged)})
}
