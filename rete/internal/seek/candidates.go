package seek

import (
	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// candidates are the members of one input that agree with those chosen and have not been tried, newest
// first.
type candidates struct {
	state   state
	ceiling wm.Tag // none of them is newer
	tests   []table.Test

	few, room []*Member // few is the rest of room

	cursor table.Cursor[*Member]
	head   *Member // taken from the cursor, and not yet dropped
}

type state uint8

const (
	unopened state = iota // nothing narrows them, and no index is made until one of them is asked for
	many                  // they come from the cursor
	few                   // they have been copied
)

func (c *candidates) setUnopened(ceiling wm.Tag) {
	c.state, c.ceiling, c.tests = unopened, ceiling, c.tests[:0]
}

func (c *candidates) setFew(m *Member) {
	c.room = append(c.room[:0], m)
	c.useRoom()
}

// useRoom makes the members in room the candidates, and reports whether there are any.
func (c *candidates) useRoom() bool {
	if c.state, c.few = few, c.room; len(c.few) == 0 {
		return false
	}
	c.ceiling = c.few[0].entry.Tag
	return true
}

// drop removes the first candidate.
func (c *candidates) drop() {
	if c.state == many {
		c.head, c.ceiling = nil, min(c.head.entry.Tag-1, c.cursor.Ceiling())
	} else if c.few = c.few[1:]; len(c.few) > 0 {
		c.ceiling = c.few[0].entry.Tag
	}
}

// first returns the first candidate for an input, or nil.
func (s *Seeker) first(c *candidates, input int) *Member {
	if c.state == unopened {
		s.openCursor(c, input)
	}
	if c.state == few {
		if len(c.few) == 0 {
			return nil
		}
		return c.few[0]
	}
	if c.head = s.next(c); c.head != nil {
		c.ceiling = c.head.entry.Tag
	}
	return c.head
}

// openCursor returns how many members it may give at most.
func (s *Seeker) openCursor(c *candidates, input int) (most int) {
	most = c.cursor.Open(&s.members[input], c.tests, c.ceiling, s.plan.inputs[input].negated)
	if most > s.Few {
		s.foresee(c, input)
	}
	c.state, c.ceiling = many, c.cursor.Ceiling()
	return most
}

// next returns the cursor's next member that is older than the seed, or nil.
func (s *Seeker) next(c *candidates) *Member {
	for e := c.cursor.Next(); e != nil; e = c.cursor.Next() {
		if e.Item.age < s.origin.age {
			return e.Item
		}
	}
	return nil
}

// narrow makes the candidates of the next level, after the choice of a member for the latest input. It
// reports false if some input has none.
func (s *Seeker) narrow(depth, latest int) bool {
	values := s.chosen[latest].entry.Values // now, as looking for blockers may change what is chosen for a negated input
	for open := s.open(); open != 0; open = open.withoutFirst() {
		input := open.first()
		from, to := &s.levels[depth][input], &s.levels[depth+1][input]
		to.setUnopened(from.ceiling)
		if from.state != few { // the table will be asked again, so the earlier tests are needed too
			to.tests = append(to.tests, from.tests...)
		}
		links := s.plan.inputs[input].links[latest]
		for i := range links {
			if l := &links[i]; l.operand.formula == nil {
				to.tests = append(to.tests, table.Test{Column: l.column, Predicate: l.predicate, Value: values[l.operand.column]})
			} else if s.known.covers(l.operand.needs) {
				to.tests = append(to.tests, s.test(l))
			}
		}
		if from.state == few && !s.filter(to, from.few) || from.state != few && !s.lookUp(to, input) {
			return false
		}
	}
	return true
}

// filter makes those members the candidates that pass the tests of c, and reports whether any do.
func (s *Seeker) filter(c *candidates, members []*Member) bool {
	c.room = c.room[:0]
	for _, m := range members {
		if table.Pass(s.Symbols, m.entry.Values, c.tests) {
			c.room = append(c.room, m)
		}
	}
	*s.Work += int64(len(members))
	return c.useRoom()
}

// lookUp asks an input's table for the candidates, and reports false if there are surely none.
func (s *Seeker) lookUp(c *candidates, input int) bool {
	if c.ceiling == 0 || len(c.tests) == 0 && s.members[input].Len() > s.Few {
		return c.ceiling > 0
	}
	if s.openCursor(c, input) > s.Few {
		return c.ceiling > 0
	}
	c.room = c.room[:0]
	for m := s.next(c); m != nil; m = s.next(c) {
		c.room = append(c.room, m)
	}
	return c.useRoom()
}
