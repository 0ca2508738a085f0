package session

import (
	"context"
	"slices"
	"unicode/utf8"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
)

// recallSpellings corrects the old cells of a batch, by which a write tells that a row is unchanged. A
// declared type forgets how a cell was spelled, as with 1/3/2026 or a third place, so the rows are read
// again, and a cell that still converts to the old value stands for it.
func (s *Session) recallSpellings(ctx context.Context, b *Batch) error {
	t := b.Target
	if !t.Respelled || b.Verb != driver.Update && b.Verb != driver.Delete {
		return nil
	}
	places, keys, listable := map[mapping.Address]int{}, [][]driver.Cell{}, true
	for i, row := range b.Rows {
		places[mapping.AddressOf(row.Key)], keys = i, append(keys, row.Key)
		listable = listable && !slices.ContainsFunc(row.Key, func(c driver.Cell) bool {
			return c.Kind != driver.Int && (c.Kind != driver.Text || !utf8.ValidString(c.Text))
		})
	}
	builder, where := &sqlgen.Builder{Dialect: s.Dialect, Symbols: s.Symbols}, "TRUE"
	if listable {
		where = builder.Among(t.Key, keys)
	}
	sql, arguments := builder.Finish("SELECT " + driver.ReadAll("t", slices.Concat(t.Key, t.Known)) + " FROM " + t.SQL + " t WHERE " + where)
	return s.Conn.Query(ctx, sql, arguments, func(cells []driver.Cell) error {
		place, ok := places[mapping.AddressOf(cells[:len(t.Key)])]
		if !ok {
			return nil
		}
		row, old := &b.Rows[place], slices.Clone(cells[len(t.Key):])
		for i, c := range t.Known {
			if c.As == nil || !s.Value(c, old[i]).Equal(b.Changes[place].Old.Field(t.Fields[i])) {
				old[i] = row.Old(i)
			}
		}
		row.Old = func(i int) driver.Cell { return old[i] }
		return nil
	})
}
