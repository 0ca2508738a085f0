package datalog

import (
	"slices"

	"github.com/c5/c5/wm"
)

// deliver gives the removals or the additions of one relation.
func (s *Store) deliver(t *table, added bool, apply func([]wm.Value, bool) error) error {
	due := told
	if added {
		due = is
	}
	isDue := func(n uint32) bool { return t.row(n)[state]&(is|told) == due }
	rows := t.undelivered // gather those that are due at its start
	count := 0
	for i, n := range rows {
		if isDue(n) {
			rows[i], rows[count] = rows[count], n
			count++
		}
	}
	rows = rows[:count]
	s.sort(t, rows)
	for i, n := range rows {
		if i%batchSize == 0 {
			for _, ahead := range rows[i:min(i+batchSize, count)] {
				s.run.batch.loaded += t.row(ahead)[state]
			}
		}
		if !isDue(n) { // it is listed twice
			continue
		}
		s.fields = t.decode(s.fields, t.row(n))
		if err := apply(s.fields, added); err != nil {
			return err
		}
		row := t.row(n) // apply may have widened the table
		t.toggle(row, told)
		t.bury(row)
	}
	return nil
}

// toggle inverts the flag is or told of a derived row, and keeps count of the rows where they differ.
func (t *table) toggle(row []uint32, flag uint32) {
	tally := func(by int) {
		switch row[state] & (is | told) {
		case is:
			t.additions += by
		case told:
			t.removals += by
		}
	}
	tally(-1)
	row[state] ^= flag
	tally(1)
}

// sort orders rows by the attributes as they are declared, then by any other fields.
func (s *Store) sort(t *table, rows []uint32) {
	if len(rows) < 2 {
		return
	}
	var columns []int
	if class := s.config.Schema.Class(t.class); class != nil {
		for _, a := range class.Attributes {
			if column := slices.Index(t.fields, a.Field); column >= 0 {
				columns = append(columns, column)
			}
		}
	}
	if len(rows) < batchSize || len(columns) < len(t.fields) {
		slices.SortFunc(rows, func(a, b uint32) int {
			for _, column := range columns {
				if order := s.compare(t.row(a)[header+column], t.row(b)[header+column]); order != 0 {
					return order
				}
			}
			return slices.CompareFunc(t.decode(nil, t.row(a)), t.decode(nil, t.row(b)), s.config.Symbols.Compare)
		})
		return
	}
	// A stable counting sort for each column, the last first.
	places, spare := make([]uint32, len(rows)), make([]uint32, len(rows))
	for _, column := range slices.Backward(columns) {
		for i, n := range rows {
			places[i] = s.values.key(t.row(n)[header+column])
		}
		starts := make([]uint32, s.place(places)+1)
		for _, place := range places {
			starts[place+1]++
		}
		for i := 1; i < len(starts); i++ {
			starts[i] += starts[i-1]
		}
		for i, place := range places {
			spare[starts[place]] = rows[i]
			starts[place]++
		}
		copy(rows, spare)
	}
}

func (s *Store) compare(a, b id) int {
	return s.config.Symbols.Compare(s.values.value(a), s.values.value(b))
}

// place replaces keys by small numbers that are in the order of their values, and returns a bound
// for those.
func (s *Store) place(keys []id) int {
	if most := int(slices.Max(keys)); most < min(2*len(keys), int(listedID)) {
		return most + 1
	}
	distinct := newTable(wm.Nil, &s.values)
	distinct.column(0)
	for i := range keys {
		keys[i], _ = distinct.intern(keys[i:i+1], s.values.hash(keys[i:i+1]))
	}
	type numbered struct {
		key id
		row uint32
	}
	sorted := make([]numbered, distinct.rows)
	for n := range distinct.rows {
		sorted[n] = numbered{distinct.row(n)[header], n}
	}
	slices.SortFunc(sorted, func(a, b numbered) int { return s.compare(a.key, b.key) })
	places := make([]uint32, len(sorted))
	for i := 1; i < len(sorted); i++ { // two symbols can have the same text
		places[sorted[i].row] = places[sorted[i-1].row] - uint32(s.compare(sorted[i-1].key, sorted[i].key))
	}
	for i, n := range keys {
		keys[i] = places[n]
	}
	return len(sorted)
}
