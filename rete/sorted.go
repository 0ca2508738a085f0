package rete

import (
	"math"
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

// sorts reports whether a node should search a memory through a sorted side. With equality tests, hashing
// is cheaper until it has proved to leave too many tokens.
func (m *Matcher) sorts(in, among *memory) bool {
	few := m.tuning.Few
	return in.node.orders && int(among.size) > few && (in.node.keys == 0 || in.waste > int64(few*few))
}

// noteWaste follows a search that began at some count of work. It keeps a running sum of the tokens that
// were tried in vain, beyond what a sorted search would have cost.
func (m *Matcher) noteWaste(in *memory, work int64) {
	if few := int64(m.tuning.Few); in.node.orders && in.waste <= few*few {
		in.waste = max(in.waste+m.work-work-2*int64(len(m.found))-2*few, 0)
	}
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

// each visits the tokens whose columns pass the tests of s.query, nearest to the first bound first, and
// of equal ones the oldest. So a negation spreads its tokens over the blockers, and takes those that
// fire last. Removing a blocker then frees few.
func (s *sortedSide) each(m *Matcher, visit func(ref) (more bool)) {
	first := s.query.Tests[slices.IndexFunc(s.query.Tests, func(t table.Test) bool { return t.Predicate.Orders() })]
	s.query.By, s.query.Descending = first.Column, first.Predicate == wm.Less || first.Predicate == wm.LessOrEqual
	for r := m.unseen(s.memory, s.seen); r != 0; r = m.token(r).newer {
		t := m.token(r)
		row := &table.Entry[ref]{Item: r, Tag: wm.Tag(t.age), Values: make([]wm.Value, len(s.columns))}
		if s.query.Descending {
			row.Tag = math.MaxInt64 - row.Tag
		}
		for i, at := range s.columns {
			row.Values[i] = m.value(t, at)
		}
		s.table.Add(row)
		_, e := m.enter(s.sink, r, t)
		e.next = m.sorted.put(row)
	}
	s.seen = s.memory.youngest
	s.table.Each(&s.query, func(e *table.Entry[ref]) bool { return visit(e.Item) })
}

// sortedRightMatches is rightMatches through a sorted side. The left token's values are in m.values.
func (m *Matcher) sortedRightMatches(in *memory, left *token, one bool) {
	if in.sortedRight == nil {
		m.sortRight(in)
	}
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
func (m *Matcher) sortedLeftMatches(in, among *memory, right *wm.Element, seen uint64) {
	if in.sortedLeft == nil {
		m.sortLeft(in, among)
	}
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
