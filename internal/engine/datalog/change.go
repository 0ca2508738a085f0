package datalog

import (
	"slices"

	"github.com/c5/c5/wm"
)

// How a change to a row becomes known to later components, and then becomes the past.

// encode appends the ids of the fields that a table has columns for.
func (t *table) encode(tuple []id, fields []wm.Value) []id {
	for _, field := range t.fields {
		x := nilID
		if field < len(fields) {
			x = t.values.id(fields[field])
		}
		tuple = append(tuple, x)
	}
	return tuple
}

// decode returns the fields of a row, in the room of a slice.
func (t *table) decode(fields []wm.Value, row []uint32) []wm.Value {
	fields = append(fields[:0], t.class)
	for column, field := range t.fields {
		if x := row[header+column]; x != nilID {
			for len(fields) <= field {
				fields = append(fields, wm.Nil)
			}
			fields[field] = t.values.value(x)
		}
	}
	return fields
}

// count changes the number of elements that a row of a base table stands for.
func (s *Store) count(t *table, fields []wm.Value, by int) {
	if t == nil {
		return
	}
	s.tuple = t.encode(s.tuple[:0], fields)
	n, row := t.intern(s.tuple, s.values.hash(s.tuple))
	row[total] += uint32(by)
	s.show(t, n, row, row[total] != 0)
}

// list makes sure that the next commit looks at a row.
func (s *Store) list(t *table, n uint32, row []uint32) {
	if row[state]&listed == 0 {
		if row[state] |= listed; len(t.changed) == 0 {
			s.changed = append(s.changed, t)
		}
		t.changed = push(t.changed, n)
	}
}

// queue makes a row enter or leave its component in the next round.
func (s *Store) queue(t *table, n uint32, row []uint32) {
	s.list(t, n, row)
	t.next = push(t.next, n)
}

// enter queues a row that has been derived, and gives it its rank.
func (s *Store) enter(t *table, n uint32, row []uint32) {
	row[state] = row[state]&flagMask | t.component.clock<<rankShift
	s.queue(t, n, row)
}

// show says whether later components see a row.
func (s *Store) show(t *table, n uint32, row []uint32, present bool) {
	if present == (row[state]&is != 0) {
		return
	}
	if s.list(t, n, row); t.component == nil {
		row[state] ^= is
	} else {
		t.toggle(row, is)
		t.undelivered = push(t.undelivered, n)
	}
	for _, c := range t.readers {
		if !c.stale {
			c.stale = true
			s.stale++
		}
	}
}

// publish shows the rows that a component now holds: of those that are equal, the plainest.
func (s *Store) publish(t *table) {
	t.undelivered = slices.Grow(t.undelivered, len(t.changed))
	for _, n := range t.changed {
		row := t.row(n)
		if !s.values.variants {
			s.show(t, n, row, row[state]&held != 0)
			continue
		}
		var plainest []uint32
		t.equals(row[header:], func(_ uint32, twin []uint32) bool {
			if twin[state]&held != 0 && (plainest == nil || s.values.plainer(twin[header:], plainest[header:])) {
				plainest = twin
			}
			return true
		})
		t.equals(row[header:], func(n uint32, twin []uint32) bool {
			s.show(t, n, twin, plainest != nil && &twin[0] == &plainest[0])
			return true
		})
	}
}

// commit makes the present state the old one. Every component must be up to date.
func (s *Store) commit() {
	for _, t := range s.changed {
		for _, n := range t.changed {
			row := t.row(n)
			if row[state] &^= was | listed; row[state]&is != 0 {
				row[state] |= was
			}
			t.bury(row)
		}
		t.changed = emptied(t.changed)
	}
	for _, c := range s.updated {
		c.unsound = false
	}
	s.changed, s.updated = s.changed[:0], s.updated[:0]
	s.tidy()
}

// tidy frees dead rows and unused ids, once there are enough to pay for it.
func (s *Store) tidy() {
	if len(s.changed) > 0 {
		return
	}
	sweep := len(s.values.ids) >= s.values.nextSweep &&
		!slices.ContainsFunc(s.relations, func(t *table) bool { return len(t.undelivered) > 0 })
	for _, t := range s.tables {
		if len(t.undelivered) == 0 && (sweep || t.dead > t.rows/2+16) {
			t.compact()
		}
	}
	if sweep {
		s.values.sweep(s.tables)
	}
}
