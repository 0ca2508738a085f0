package driver

import (
	"errors"
	"fmt"
	"slices"
)

// A Unique is an index whose values a database compares as each row is written. An update that takes
// a value must therefore follow the write that gives it up.
type Unique []*Column

// IsUnique reports whether a column is part of a [Unique].
func (t *Table) IsUnique(c *Column) bool {
	return slices.ContainsFunc(t.Uniques, func(u Unique) bool { return slices.Contains(u, c) })
}

// addUniques takes rows that each name an index and one of its columns, those of an index together.
func (t *Table) addUniques(rows [][]Cell) {
	var index Cell
	for _, row := range rows {
		if row[0] != index {
			index, t.Uniques = row[0], append(t.Uniques, nil)
		}
		if i := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Name == row[1].Text }); i >= 0 {
			last := &t.Uniques[len(t.Uniques)-1]
			*last = append(*last, t.Columns[i])
		}
	}
}

// A write is one row of a batch, with its place among the others.
type write struct {
	batch *Batch
	index int
	needs []*holding
	gives []*holding
	turn  int // above that of each write whose value it takes
}

func (w *write) row() *Row { return &w.batch.Rows[w.index] }

// isAwaited reports whether an update takes a value that this write gives up.
func (w *write) isAwaited() bool {
	return slices.ContainsFunc(w.gives, func(h *holding) bool { return h.wanted })
}

// A holding is a value of a Unique, with the writes that give it up. There may be several, since the
// index may be partial, or have columns that the class leaves out.
type holding struct {
	writes           []*write
	wanted, visiting bool
	free             int // the first turn in which none of the writes holds it; 0 until that is known
}

// A schedule is the updates and deletions of some batches, in an order that their Uniques allow.
type schedule struct {
	writes []*write
	ring   bool // some seem to wait for each other, so only trying can tell the order
}

// changesUnique reports whether the order of the rows may matter.
func changesUnique(batches []*Batch) bool {
	return slices.ContainsFunc(batches, func(b *Batch) bool { return b.Verb == Update && slices.ContainsFunc(b.Set, b.Table.IsUnique) })
}

func newSchedule(batches []*Batch) *schedule {
	s := &schedule{}
	for _, b := range batches {
		if b.Verb != Insert {
			writes := make([]write, len(b.Rows))
			for i := range writes {
				writes[i] = write{batch: b, index: i}
				s.writes = append(s.writes, &writes[i])
			}
		}
	}
	if changesUnique(batches) {
		s.link()
		for _, w := range s.writes {
			s.place(w)
		}
		slices.SortStableFunc(s.writes, func(a, b *write) int { return a.turn - b.turn })
	}
	return s
}

// link connects each write with the values that it takes and gives up.
func (s *schedule) link() {
	type value struct {
		of    *Unique
		cells string
	}
	holdings := map[value]*holding{}
	holdingOf := func(of *Unique, cells []Cell) *holding {
		if !slices.ContainsFunc(cells, func(c Cell) bool { return c.Kind != Null }) {
			return &holding{} // NULLs do not collide
		}
		v := value{of, keyOf(cells)}
		if holdings[v] == nil {
			holdings[v] = &holding{}
		}
		return holdings[v]
	}
	for _, w := range s.writes {
		for i := range w.batch.Table.Uniques {
			unique := &w.batch.Table.Uniques[i]
			before, after := w.values(*unique)
			if w.batch.Verb == Update {
				if slices.Equal(before, after) {
					continue
				}
				taken := holdingOf(unique, after)
				taken.wanted, w.needs = true, append(w.needs, taken)
			}
			given := holdingOf(unique, before)
			given.writes, w.gives = append(given.writes, w), append(w.gives, given)
		}
	}
}

// values returns what the row has in those columns of an index that are known.
func (w *write) values(unique Unique) (before, after []Cell) {
	for _, c := range unique {
		if known := slices.Index(w.batch.Known, c); known >= 0 {
			old := w.row().Old(known)
			before, after = append(before, old), append(after, old)
			if set := slices.Index(w.batch.Set, c); set >= 0 {
				after[len(after)-1] = w.row().New[set]
			}
		}
	}
	return before, after
}

// place sets the turn of a write, and of those that it waits for.
func (s *schedule) place(w *write) {
	for _, h := range w.needs {
		if h.visiting {
			s.ring = true
		} else if h.free == 0 {
			h.visiting = true
			for _, holder := range h.writes {
				s.place(holder)
				h.free = max(h.free, holder.turn+1)
			}
			h.visiting = false
		}
		w.turn = max(w.turn, h.free)
	}
}

// keyOf returns a text that is the same for the same cells only.
func keyOf(cells []Cell) string {
	var text []byte
	for i := range cells {
		text = append(appendArrayItem(append(text, byte(cells[i].Kind)), cells[i]), ',')
	}
	return string(text)
}

// saveRows returns a function that takes back what a write, since undone, has stored in the batches.
func saveRows(batches []*Batch) (restore func()) {
	given := make([][]Row, len(batches))
	for i, b := range batches {
		given[i] = slices.Clone(b.Rows)
	}
	return func() {
		for i, b := range batches {
			copy(b.Rows, given[i])
		}
	}
}

// A collision is a write that was refused because another row has its value, and that left no trace.
type collision struct{ error }

func (c collision) Unwrap() error { return c.error }

// attempt performs writes, and tries those that collide again for as long as others succeed. The
// advice is for values that go round.
func (s *schedule) attempt(writes []*write, advice string, perform func(*write) error) error {
	for len(writes) > 0 {
		var refused []*write
		var refusal error
		for _, w := range writes {
			err := perform(w)
			if _, collided := errors.AsType[collision](err); collided {
				refused, refusal = append(refused, w), err
			} else if err != nil {
				return err
			}
		}
		switch {
		case len(refused) < len(writes):
		case s.ring && len(refused) > 1:
			return fmt.Errorf("%w; for rows to swap values the constraint must be deferrable%s", refusal, advice)
		default:
			return refusal
		}
		slices.Reverse(refused) // a chain that was tried from the wrong end now takes one pass
		writes = refused
	}
	return nil
}
