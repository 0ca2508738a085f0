package seek

import (
	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// A negation is tested as soon as the chosen members decide it. A blocker that has cost a row, in a
// search or by arriving after the row was given, becomes a seed when it dies.

// isBlocked tests the negations that the choice of m has decided. It tells the list that m came from of
// the other candidates that the same blocker would stop.
func (s *Seeker) isBlocked(m *Member, list *candidates) bool {
	before := s.known &^ only(m.input)
	for i := range s.plan.negations {
		n := &s.plan.negations[i]
		if !s.hasBlockers(n) || !n.isDecidedBy(s.known) || n.isDecidedBy(before) {
			continue
		}
		blocker := s.blocker(n, m.input)
		if blocker == nil {
			continue
		}
		blocker.hasBlocked = true
		if list.state == many && n.filters == nil {
			s.skipBlocked(list, m.input, n, blocker)
		}
		if blocker.element != nil && n.isDecidedBy(only(m.input)) {
			s.missed(m, blocker)
		}
		return true
	}
	return false
}

// foresee tells a list that has just been opened of the bounds that negations set. If all that a
// negation asks of the candidates is one ordering, as in "and no bin is smaller", the most extreme
// blocker stops every candidate that any does.
func (s *Seeker) foresee(list *candidates, input int) {
	for i := range s.plan.negations {
		n := &s.plan.negations[i]
		if n.filters != nil || !s.hasBlockers(n) || s.origin.input != n.input && !n.isDecidedBy(s.known|only(input)) {
			continue
		}
		open, orders := 0, false
		for _, t := range n.tests {
			if t.operandIn(s.known) == nil && t.operandIn(s.known|only(input)) != nil {
				open, orders = open+1, t.predicate.Orders()
			}
		}
		if open != 1 || !orders {
			continue
		}
		if blocker := s.blocker(n, input); blocker != nil {
			blocker.hasBlocked = true
			s.skipBlocked(list, input, n, blocker)
		}
	}
}

// blocker returns a member of a negated input that passes the tests which the chosen members decide, or
// nil. For an ordering that depends on the given input, it prefers the most extreme.
//
// A test may depend on a further input only if the seed is a dead blocker of this negation. All its rows
// agree with it, so they also agree with a blocker that has the same value or a more extreme one.
func (s *Seeker) blocker(n *negation, input int) (found *Member) {
	q := table.Query{Tests: s.tests[:0], By: -1}
	for i := range n.tests {
		t := &n.tests[i]
		if t.operandIn(s.known|only(input)) == nil {
			q.Tests = append(q.Tests, table.Test{Column: t.column, Predicate: implying(t.predicate), Value: s.origin.entry.Values[t.column]})
			continue
		}
		if known := t.operandIn(s.known); known != nil {
			q.Tests = append(q.Tests, table.Test{Column: t.column, Predicate: t.predicate, Value: s.value(known)})
		}
		if t.predicate.Orders() && t.operandIn(s.known&^only(input)) == nil {
			q.By, q.Descending = t.column, implying(t.predicate) == wm.GreaterOrEqual
		}
	}
	s.tests = q.Tests
	s.members[n.input].Each(&q, func(e *table.Entry[*Member]) bool {
		if s.chosen[n.input] = e.Item; s.passes(n.filters, everything) {
			found = e.Item
		}
		return found == nil
	})
	if found != nil && q.By < 0 {
		return found
	}
	if found != nil { // a dead one is better only if it is more extreme
		q.Tests = append(q.Tests, table.Test{Column: q.By, Predicate: wm.Less, Value: found.entry.Values[q.By]})
		if s.tests = q.Tests; q.Descending {
			q.Tests[len(q.Tests)-1].Predicate = wm.Greater
		}
	}
	// A dead blocker's rows are all those that pass the tests, since its filters cannot be evaluated.
	q.After = wm.Tag(s.origin.age)
	s.dead[n.input-s.plan.width].Each(&q, func(e *table.Entry[*Member]) bool {
		found = e.Item
		return false
	})
	return found
}

func (s *Seeker) hasBlockers(n *negation) bool {
	return s.members[n.input].Len()+s.dead[n.input-s.plan.width].Len() > 0
}

// implying returns a predicate q such that "a q b" and "b p c" give "a p c".
func implying(p wm.Predicate) wm.Predicate {
	switch p {
	case wm.Less, wm.LessOrEqual:
		return wm.LessOrEqual
	case wm.Greater, wm.GreaterOrEqual:
		return wm.GreaterOrEqual
	}
	return wm.Equal
}

// skipBlocked lets the list of an input pass over the candidates that a blocker would stop.
func (s *Seeker) skipBlocked(list *candidates, input int, n *negation, blocker *Member) {
	others := s.known &^ only(input)
	s.skipped = s.skipped[:0]
	for i := range n.tests {
		t := &n.tests[i]
		own := t.operandIn(others | only(input))
		if own == nil || t.operandIn(others) != nil { // it is the same for all candidates
			continue
		}
		if own.formula != nil {
			return
		}
		s.skipped = append(s.skipped, table.Test{Column: own.column, Predicate: t.predicate.Converse(), Value: blocker.entry.Values[t.column]})
	}
	list.cursor.Skip(s.skipped)
}

// block retracts the given rows that a new blocker agrees with.
func (s *Seeker) block(blocker *Member) {
	number := blocker.input - s.plan.width
	n, rows := &s.plan.negations[number], &s.blockable[number]
	if rows.Len() == 0 {
		return
	}
	s.tests = s.tests[:0]
	for i, t := range n.tests {
		s.tests = append(s.tests, table.Test{Column: i, Predicate: t.predicate.Converse(), Value: blocker.entry.Values[t.column]})
	}
	var victims []*Row
	rows.Each(&table.Query{Tests: s.tests, By: -1}, func(e *table.Entry[*Row]) bool {
		if copy(s.chosen, e.Item.Members); s.passes(n.filters, everything) {
			victims = append(victims, e.Item)
		}
		return true
	})
	for _, row := range victims {
		blocker.hasBlocked = true
		s.host.Retract(row)
	}
}

const everything = ^set(0)
