package rete

import (
	"slices"

	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// A sortedSide holds the tokens of one side of a join or a negation in a table, which indexes equality
// and order together. A node makes one when it has an ordering test and finds many tokens to try. The
// table has a column for each test of the node.
//
// It is a sink, and the field next of each entry is a ref into Matcher.sorted.
type sortedSide struct {
	table   table.Table[ref]
	memory  *memory
	columns []locator
	seen    uint64 // the age up to which it has read the memory
	sink    int32
	query   table.Query
}

func (m *Matcher) newSortedSide(in *memory, columns []locator) *sortedSide {
	s := &sortedSide{table: table.Table[ref]{Symbols: m.symbols, Work: &m.work}, memory: in, columns: columns}
	s.sink = m.addSink(s)
	return s
}

// sortRight gives a node a sorted side for its right tokens.
func (m *Matcher) sortRight(in *memory) {
	var columns []locator
	for _, t := range in.node.tests {
		columns = append(columns, locator{0, int32(t.field)})
	}
	in.sortedRight = m.newSortedSide(in.right, columns)
}

// sortLeft does the same for the tokens among which leftMatches looks.
func (m *Matcher) sortLeft(in, among *memory) {
	var columns []locator
	for _, t := range in.node.tests {
		if among == in { // a negation's own tokens are one step further down
			t.left.up++
		}
		columns = append(columns, t.left)
	}
	in.sortedLeft = m.newSortedSide(among, columns)
}

func (s *sortedSide) drop(m *Matcher, _ ref, e *entry) { s.table.Remove(m.sorted.take(e.next)) }

// each visits the tokens whose columns pass the tests of s.query, nearest to the first bound first. A
// negation thus takes the nearest blocker. That spreads tokens over blockers, so that removing one frees few.
func (s *sortedSide) each(m *Matcher, visit func(ref) (more bool)) {
	for r := m.unseen(s.memory, s.seen); r != 0; r = m.token(r).newer {
		t, row := m.token(r), &table.Entry[ref]{Item: r, Tag: 1, Values: make([]wm.Value, len(s.columns))}
		for i, at := range s.columns {
			row.Values[i] = m.value(t, at)
		}
		s.table.Add(row)
		_, e := m.enter(s.sink, r, t)
		e.next = m.sorted.put(row)
	}
	s.seen = s.memory.youngest
	first := s.query.Tests[slices.IndexFunc(s.query.Tests, func(t table.Test) bool { return t.Predicate.Orders() })]
	s.query.By, s.query.Descending = first.Column, first.Predicate == wm.Less || first.Predicate == wm.LessOrEqual
	s.table.Each(&s.query, func(e *table.Entry[ref]) bool { return visit(e.Item) })
}

// sortedRightMatches is rightMatches through a sorted side. The left token's values are in m.values.
func (m *Matcher) sortedRightMatches(in *memory, left *token, one bool) {
	n, s := in.node, in.sortedRight
	s.query.Tests = s.query.Tests[:0]
	for i, t := range n.tests {
		s.query.Tests = append(s.query.Tests, table.Test{Column: i, Predicate: t.predicate, Value: m.values[i]})
	}
	s.each(m, func(r ref) bool {
		if n.filters == nil || m.passesFilters(n, left, m.token(r).element) {
			m.found = append(m.found, r)
		}
		return !one || len(m.found) == 0
	})
}

// sortedLeftMatches is leftMatches through a sorted side.
func (m *Matcher) sortedLeftMatches(in *memory, right *wm.Element, seen uint64) {
	n, s := in.node, in.sortedLeft
	s.query.Tests = s.query.Tests[:0]
	for i, t := range n.tests {
		s.query.Tests = append(s.query.Tests, table.Test{Column: i, Predicate: t.predicate.Converse(), Value: right.Field(t.field)})
	}
	s.each(m, func(r ref) bool {
		m.considerLeft(n, r, right, seen)
		return true
	})
}
