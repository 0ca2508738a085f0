// Package derive matches a deductive rule without storing its matches.
//
// Under LEX an instantiation ranks first by its newest element, its seed. So a Stream takes the newest
// element that it has not finished, joins it with older ones, and keeps only the rows that would make a
// new tuple, best first. What those rows make is newer still, so the unfinished seeds form a stack.
// A derivation of a tuple that exists costs one look at the relation, and no memory.
//
// That holds only while elements arrive in the order of their tags and none leaves, so that a row which
// is useless or blocked once is so for good. When that ends, the caller must match the rule another way.
package derive

import (
	"fmt"
	"iter"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Tables holds the elements that the streams of one engine read.
type Tables struct {
	Symbols *wm.Symbols
	Memory  *wm.Memory
	Tests   int64 // elements tried so far

	byClass wm.Lookup[*class]
}

// A class is the tables of one class, and the streams that make its tuples.
type class struct {
	tables []*table
	makers []*Stream
}

// mostTables bounds those of a class, each of which tests every element. The network has a better
// way to tell many patterns apart.
const mostTables = 32

// A table is the elements that pass the constant tests of a condition, oldest first.
type table struct {
	pattern  *ir.Condition
	shape    string // the same for conditions with the same constant tests
	elements []*wm.Element
	indexes  []*index
	readers  []*Stream
}

func (ts *Tables) class(name wm.Value) *class {
	c := ts.byClass.Get(name.Key())
	if c == nil {
		c = &class{}
		ts.byClass.Set(name.Key(), c)
	}
	return c
}

// tableFor returns the table of a condition with one more reader, or nil if its class has too many.
func (ts *Tables) tableFor(pattern *ir.Condition, reader *Stream) *table {
	var shape []byte
	for _, test := range pattern.Constants {
		shape = fmt.Append(shape, test.Field, int(test.Predicate), test.Choices == nil, test.Value, test.Choices)
	}
	c := ts.class(pattern.Class)
	i := slices.IndexFunc(c.tables, func(t *table) bool { return t.shape == string(shape) })
	if i < 0 {
		if i = len(c.tables); i == mostTables {
			return nil
		}
		elements := ts.Memory.OldestFirst(func(e *wm.Element) bool { return e.Class().Equal(pattern.Class) && pattern.Admits(ts.Symbols, e) })
		c.tables = append(c.tables, &table{pattern: pattern, shape: string(shape), elements: elements})
	}
	t := c.tables[i]
	if !slices.Contains(t.readers, reader) {
		t.readers = append(t.readers, reader)
	}
	return t
}

// Add takes an element that has entered working memory, and wakes the streams that read it. It returns
// those that cannot go on because the element is an old one that has come back. They must be closed.
func (ts *Tables) Add(e *wm.Element) (broken []*Stream) {
	c := ts.byClass.Get(e.Class().Key())
	if c == nil {
		return nil
	}
	for _, t := range c.tables {
		if len(t.pattern.Constants) > 1 && !t.pattern.Admits(ts.Symbols, e) {
			continue
		}
		if e.Tag != ts.Memory.Clock() {
			broken = append(broken, t.readers...)
			continue
		}
		if len(t.elements) == cap(t.elements) { // append would grow it by a quarter, and so copy more
			t.elements = slices.Grow(t.elements, len(t.elements))
		}
		t.elements = append(t.elements, e)
		for _, s := range t.readers {
			s.Host.Wake()
		}
	}
	return broken
}

// Remove returns the streams that cannot go on because an element has left. They must be closed.
func (ts *Tables) Remove(e *wm.Element) (broken []*Stream) {
	c := ts.byClass.Get(e.Class().Key())
	if c == nil {
		return nil
	}
	for _, t := range c.tables {
		if t.pattern.Admits(ts.Symbols, e) {
			broken = append(broken, t.readers...)
		}
	}
	return append(broken, c.makers...)
}

// Close forgets a stream, and the tables that only it reads.
func (s *Stream) Close() {
	isThis := func(other *Stream) bool { return other == s }
	for _, condition := range s.rule.Conditions {
		c := s.tables.class(condition.Class)
		for _, t := range c.tables {
			t.readers = slices.DeleteFunc(t.readers, isThis)
		}
		c.tables = slices.DeleteFunc(c.tables, func(t *table) bool { return len(t.readers) == 0 })
	}
	for c := range s.classesMade() {
		c.makers = slices.DeleteFunc(c.makers, isThis)
	}
}

func (s *Stream) classesMade() iter.Seq[*class] {
	return func(yield func(*class) bool) {
		for action := range ir.Walk(s.rule.Actions) {
			if made, ok := action.(*ir.Make); ok && !yield(s.tables.class(made.Class)) {
				return
			}
		}
	}
}
