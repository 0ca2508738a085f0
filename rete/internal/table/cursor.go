package table

import (
	"slices"

	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/wm"
)

// A Cursor gives the entries that pass some tests, newest first. It is valid until the table changes,
// and may then be opened again.
type Cursor[T any] struct {
	table   *Table[T]
	tree    *tree[T]
	tests   []Test
	ceiling wm.Tag
	parts   heap.Heap[part[T]] // what is left of the tree

	skipped [4][]Test // the latest arguments of Skip
	skips   int
}

// A part is a subtree, or the entry of its root alone.
type part[T any] struct {
	newest wm.Tag // it has nothing to give that is newer
	node   *node[T]
	alone  bool
}

// Before implements heap.Order.
func (*Cursor[T]) Before(a, b part[T]) bool { return a.newest > b.newest }

// Moved implements heap.Order.
func (*Cursor[T]) Moved(part[T], int) {}

// Open starts on the entries that pass the tests and whose tag is at most ceiling. It returns a
// number that they do not exceed. Wanted are the columns that Skip may be given tests of.
func (c *Cursor[T]) Open(t *Table[T], tests []Test, ceiling wm.Tag, wanted []int) (most int) {
	c.table, c.tree, c.tests, c.ceiling, c.parts, c.skips = t, t.find(formOf(-1, tests, wanted), tests), tests, ceiling, c.parts[:0], 0
	if c.tree == nil {
		return 0
	}
	c.add(c.tree.root)
	return c.tree.size
}

func (c *Cursor[T]) add(n *node[T]) {
	if n != nil && n.oldest <= c.ceiling && n.mayPass(c.table.Symbols, c.tests) {
		c.parts.Push(c, part[T]{newest: min(n.newest, c.ceiling), node: n})
	}
}

// Ceiling returns a tag that no entry which is still to come exceeds, or 0 if none is.
func (c *Cursor[T]) Ceiling() wm.Tag {
	if len(c.parts) == 0 {
		return 0
	}
	return c.parts[0].newest
}

// Next returns the next entry, or nil.
func (c *Cursor[T]) Next() *Entry[T] {
	for len(c.parts) > 0 {
		first := c.parts[0]
		c.parts.Remove(c, 0)
		n, e := first.node, first.node.entry
		if first.alone && !c.isSkippedAlone(e) {
			return e
		} else if first.alone {
			continue
		}
		if *c.table.Work++; c.isSkipped(n) {
			continue
		}
		c.add(n.children[0])
		c.add(n.children[1])
		if n.tag > c.ceiling || !n.passes(c.table.Symbols, c.tests) || c.isSkippedAlone(e) {
			continue
		}
		if e.Tag >= c.Ceiling() {
			return e
		}
		c.parts.Push(c, part[T]{e.Tag, n, true})
	}
	return nil
}

// Skip says that the entries which pass these tests are not wanted. The cursor leaves out those that it
// can without looking at each.
func (c *Cursor[T]) Skip(tests []Test) {
	for _, t := range tests {
		if c.tree.index.rangeOf(t.Column) < 0 && !c.keyPasses(&t) {
			return
		}
	}
	varying := c.skipped[c.skips%len(c.skipped)][:0]
	for _, t := range tests {
		if c.tree.index.rangeOf(t.Column) >= 0 {
			varying = append(varying, t)
		}
	}
	if len(varying) == 0 {
		c.parts = c.parts[:0]
	}
	c.skipped[c.skips%len(c.skipped)] = varying
	c.skips++
}

// keyPasses reports whether all the entries have one value in the column of a test, and that passes it.
func (c *Cursor[T]) keyPasses(t *Test) bool {
	return slices.ContainsFunc(c.tests, func(key Test) bool {
		return key.Column == t.Column && key.Predicate == wm.Equal && t.Holds(c.table.Symbols, key.Value)
	})
}

func (c *Cursor[T]) isSkipped(n *node[T]) bool {
	for _, tests := range c.skipped[:min(c.skips, len(c.skipped))] {
		if n.allPass(c.table.Symbols, tests) {
			return true
		}
	}
	return false
}

// isSkippedAlone heeds only tests of the column by which the tree is sorted. Entries that fail others may
// be scattered, and the caller may want to know of them, so as to take them out of the table.
func (c *Cursor[T]) isSkippedAlone(e *Entry[T]) bool {
	isScattered := func(t Test) bool { return c.tree.index.rangeOf(t.Column) != 0 }
	for _, tests := range c.skipped[:min(c.skips, len(c.skipped))] {
		if Pass(c.table.Symbols, e.Values, tests) && !slices.ContainsFunc(tests, isScattered) {
			return true
		}
	}
	return false
}
