package session

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/wm"
)

// A found is a row that differs from what memory has at its address.
type found struct {
	at     mapping.Address
	fields []wm.Value
}

// MergeAll is [Session.Merge] for the whole of a table.
func (s *Session) MergeAll(ctx context.Context, t *Table) error {
	var changed []found
	same := map[mapping.Address]bool{} // has every address of the table
	seen := func(at mapping.Address) bool { _, ok := same[at]; return ok }
	err := s.scan(ctx, t, seen, func(at mapping.Address, fields []wm.Value) {
		stored := t.Rows.At(at)
		if same[at] = stored != nil && wm.SameTuple(stored.Fields, fields); !same[at] {
			changed = append(changed, found{at, slices.Clone(fields)})
		}
	})
	if err != nil {
		return err
	}
	var unmatched []*wm.Element
	for r := range t.Rows.All() {
		if !same[r.At] {
			unmatched = append(unmatched, r.Element)
		}
	}
	wm.SortOldestFirst(unmatched)
	if s.Dialect == driver.SQLite && !slices.Contains(t.Columns, t.Key[0]) {
		changed, unmatched = s.renumber(t, changed, unmatched)
	}
	for _, e := range unmatched {
		if at := t.Rows.Get(e.ID).At; !seen(at) {
			s.Merge(t, at, nil)
		}
	}
	for _, row := range changed {
		s.Merge(t, row.at, row.fields)
	}
	return nil
}

// renumber finds the rows that have only got another rowid, as VACUUM and a rebuild give them, and moves
// their elements without an event. It returns the rest.
func (s *Session) renumber(t *Table, changed []found, unmatched []*wm.Element) (restChanged []found, restUnmatched []*wm.Element) {
	byValues := map[string][]*wm.Element{}
	for _, e := range unmatched {
		values := fmt.Sprint(e.Fields)
		byValues[values] = append(byValues[values], e)
	}
	var moves []Row
	for _, row := range changed {
		values := fmt.Sprint(row.fields)
		if twins := byValues[values]; len(twins) > 0 {
			byValues[values], moves = twins[1:], append(moves, Row{twins[0], row.at})
			s.set(t, twins[0].ID, Row{})
		} else {
			restChanged = append(restChanged, row)
		}
	}
	restUnmatched = slices.DeleteFunc(unmatched, func(e *wm.Element) bool { return t.Rows.Get(e.ID).Element == nil })
	for _, to := range moves {
		s.Merge(t, to.At, nil)
		s.set(t, to.Element.ID, to)
	}
	return restChanged, slices.DeleteFunc(restUnmatched, func(e *wm.Element) bool { return t.Rows.Get(e.ID).Element == nil })
}
