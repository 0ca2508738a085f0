// Package table finds the rows of values that pass some tests, without looking at most of the others.
//
// A Table makes an index for each form of question that it is asked. The index hashes on the columns
// that are tested for equality. Under each hash is a tree, sorted by one further column, in which every
// subtree knows its range of that column, of a second one, and of tags. A search leaves out a subtree
// whose ranges cannot pass, so one structure serves orderings, intervals and <>, and can give the
// newest row first.
package table

import (
	"math/bits"
	"slices"

	"github.com/c5/c5/wm"
)

// A Test holds for a row if "its value in Column, Predicate, Value" does.
type Test struct {
	Column    int
	Predicate wm.Predicate
	Value     wm.Value
}

// Holds reports whether a value of the column passes.
func (t *Test) Holds(s *wm.Symbols, v wm.Value) bool {
	return v != wm.Missing && t.Predicate.Holds(s, v, t.Value)
}

// Pass reports whether a row passes all the tests.
func Pass(s *wm.Symbols, values []wm.Value, tests []Test) bool {
	for i := range tests {
		t := &tests[i]
		if v := values[t.Column]; v == wm.Missing {
			return false
		} else if t.Predicate == wm.NotEqual { // saves a call in the long runs of these that puzzles have
			if !v.Differs(t.Value) {
				return false
			}
		} else if !t.Predicate.Holds(s, v, t.Value) {
			return false
		}
	}
	return true
}

// An Entry is a row. Its exported fields must not change while it is in a table.
type Entry[T any] struct {
	Item   T
	Values []wm.Value
	Tag    wm.Tag

	place int      // in Table.entries, counted from 1
	nodes *node[T] // the first of them; there is one in each index
}

// Listed reports whether the entry is in a table.
func (e *Entry[T]) Listed() bool { return e.place > 0 }

// A Table holds entries. Its exported fields are set once.
type Table[T any] struct {
	Symbols *wm.Symbols
	Work    *int64 // counts the entries and subtrees that searches look at
	Few     int    // a table of this size is scanned, which is cheaper than keeping an index

	entries []*Entry[T]
	indexes []*index[T]
	random  uint32
}

// An index is the entries by one form of question.
type index[T any] struct {
	form
	trees map[uint64]*tree[T] // by the hash of the keys; none is empty
}

type form struct {
	keys   uint64 // a bit for each column that is hashed
	ranged [2]int // the columns whose ranges are kept; the trees are sorted by the first
	ranges int    // how many of those there are
}

// Len returns the number of entries.
func (t *Table[T]) Len() int { return len(t.entries) }

// Entries returns the entries, in no useful order.
func (t *Table[T]) Entries() []*Entry[T] { return t.entries }

// Add lists an entry.
func (t *Table[T]) Add(e *Entry[T]) {
	t.entries = append(t.entries, e)
	e.place = len(t.entries)
	for _, x := range t.indexes {
		t.file(x, e)
	}
}

// Remove takes out an entry that is listed.
func (t *Table[T]) Remove(e *Entry[T]) {
	last := len(t.entries) - 1
	moved := t.entries[last]
	t.entries[e.place-1], moved.place = moved, e.place
	t.entries[last], t.entries = nil, t.entries[:last]
	for n := e.nodes; n != nil; n = n.also {
		if tr := n.tree; tr.size == 1 {
			delete(tr.index.trees, tr.hash)
		} else {
			tr.remove(t.Symbols, n)
		}
	}
	e.place, e.nodes = 0, nil
}

func (t *Table[T]) file(x *index[T], e *Entry[T]) {
	var hash uint64
	for keys := x.keys; keys != 0; keys &= keys - 1 {
		hash = e.Values[bits.TrailingZeros64(keys)].Hash(hash)
	}
	tr := x.trees[hash]
	if tr == nil {
		tr = &tree[T]{index: x, hash: hash}
		x.trees[hash] = tr
	}
	t.random = t.random*1664525 + 1013904223 // the same in every run, so that counted work is too
	n := newNode(e, &x.form)
	n.also, n.priority, e.nodes = e.nodes, t.random, n
	tr.insert(t.Symbols, n)
}

// find returns the tree that has every entry which passes the tests, or nil.
func (t *Table[T]) find(f form, tests []Test) *tree[T] {
	var hash uint64
	for keys := f.keys; keys != 0; keys &= keys - 1 {
		i := 0
		for tests[i].Column != bits.TrailingZeros64(keys) || tests[i].Predicate != wm.Equal {
			i++
		}
		hash = tests[i].Value.Hash(hash)
	}
	*t.Work++
	for _, x := range t.indexes {
		if x.form == f {
			return x.trees[hash]
		}
	}
	x := &index[T]{f, map[uint64]*tree[T]{}}
	for _, e := range t.entries {
		t.file(x, e)
	}
	t.indexes = append(t.indexes, x)
	return x.trees[hash]
}

// formOf gives the ranges first to the column to sort by, if there is one, and then to orderings, which
// gain most from them.
func formOf(by int, tests []Test, wanted []int) (f form) {
	for i := range tests {
		if tests[i].Predicate == wm.Equal {
			f.keys |= 1 << tests[i].Column // no bit beyond the 64th: such a column is only tested
		}
	}
	if by >= 0 {
		f.addRange(by)
	}
	for i := range tests {
		if tests[i].Predicate.Orders() {
			f.addRange(tests[i].Column)
		}
	}
	for _, column := range wanted {
		f.addRange(column)
	}
	for i := range tests {
		if tests[i].Predicate == wm.NotEqual {
			f.addRange(tests[i].Column)
		}
	}
	return f
}

func (f *form) addRange(column int) {
	if f.ranges < len(f.ranged) && !f.isKey(column) && f.rangeOf(column) < 0 {
		f.ranged[f.ranges] = column
		f.ranges++
	}
}

func (f *form) isKey(column int) bool { return f.keys>>column&1 != 0 }

// rangeOf returns which of a subtree's ranges is that of a column, or -1.
func (f *form) rangeOf(column int) int { return slices.Index(f.ranged[:f.ranges], column) }

// A Query asks for the entries that pass some tests and whose tag is above After.
type Query struct {
	Tests []Test
	After wm.Tag
	// By is the column by which they come in order, or -1. A table of few entries gives them in any order.
	By         int
	Descending bool
}

// Each visits the entries that answer a query, until visit returns false. It must not change the table.
func (t *Table[T]) Each(q *Query, visit func(*Entry[T]) bool) {
	if len(t.entries) > t.Few {
		if tr := t.find(formOf(q.By, q.Tests, nil), q.Tests); tr != nil {
			t.walk(tr.root, q, visit)
		}
		return
	}
	for _, e := range t.entries {
		if *t.Work++; e.Tag > q.After && Pass(t.Symbols, e.Values, q.Tests) && !visit(e) {
			return
		}
	}
}

func (t *Table[T]) walk(n *node[T], q *Query, visit func(*Entry[T]) bool) (more bool) {
	for n != nil && n.newest > q.After && n.mayPass(t.Symbols, q.Tests) {
		*t.Work++
		first, second := n.children[0], n.children[1]
		if q.Descending {
			first, second = second, first
		}
		if !t.walk(first, q, visit) || n.tag > q.After && n.passes(t.Symbols, q.Tests) && !visit(n.entry) {
			return false
		}
		n = second
	}
	return true
}
