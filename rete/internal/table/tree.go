package table

import (
	"slices"

	"github.com/c5/c5/wm"
)

// A tree is the entries that have one hash in an index. It is a treap: a search tree that is also a
// heap of random priorities, and therefore balanced. It is sorted by the first ranged column, then by tag.
type tree[T any] struct {
	index *index[T]
	hash  uint64
	root  *node[T]
	size  int
}

type node[T any] struct {
	entry    *Entry[T]
	also     *node[T] // the entry's node in another index
	tree     *tree[T]
	parent   *node[T]
	children [2]*node[T]
	priority uint32

	// What it has of its entry, so that a search need not go there, and the ranges of its subtree.
	tag, oldest, newest wm.Tag
	spans               []span // beside form.ranged
}

// A span is a node's own value of a column, and the least and the greatest in its subtree, in the order
// of Symbols.CompareQuickly.
type span struct{ own, low, high wm.Value }

// newNode allocates a node together with its spans.
func newNode[T any](e *Entry[T], f *form) (n *node[T]) {
	switch f.ranges {
	case 0:
		n = &node[T]{}
	case 1:
		both := &struct {
			node[T]
			room [1]span
		}{}
		n, both.spans = &both.node, both.room[:]
	default:
		both := &struct {
			node[T]
			room [2]span
		}{}
		n, both.spans = &both.node, both.room[:]
	}
	n.entry, n.tag, n.oldest, n.newest = e, e.Tag, e.Tag, e.Tag
	for i := range n.spans {
		v := e.Values[f.ranged[i]]
		n.spans[i] = span{v, v, v}
	}
	return n
}

func (tr *tree[T]) insert(s *wm.Symbols, n *node[T]) {
	n.tree = tr
	place := &tr.root
	for *place != nil {
		n.parent = *place
		n.parent.include(s, n)
		if place = &n.parent.children[1]; n.before(s, n.parent) {
			place = &n.parent.children[0]
		}
	}
	*place = n
	tr.size++
	for n.parent != nil && n.priority > n.parent.priority {
		tr.lift(s, n)
	}
}

func (n *node[T]) before(s *wm.Symbols, other *node[T]) bool {
	if len(n.spans) > 0 {
		if order := compare(s, n.spans[0].own, other.spans[0].own); order != 0 {
			return order < 0
		}
	}
	return n.tag < other.tag
}

func compare(s *wm.Symbols, a, b wm.Value) int64 {
	switch {
	case !a.IsWhole() || !b.IsWhole():
		return int64(s.CompareQuickly(a, b))
	case a.Int() < b.Int():
		return -1
	case a.Int() > b.Int():
		return 1
	}
	return 0
}

func (tr *tree[T]) remove(s *wm.Symbols, n *node[T]) {
	for n.children[0] != nil && n.children[1] != nil {
		if left, right := n.children[0], n.children[1]; left.priority > right.priority {
			tr.lift(s, left)
		} else {
			tr.lift(s, right)
		}
	}
	child := n.children[0]
	if child == nil {
		child = n.children[1]
	}
	if *tr.placeOf(n) = child; child != nil {
		child.parent = n.parent
	}
	tr.size--
	for above := n.parent; above != nil && above.isBoundedBy(n); above = above.parent {
		if !above.measure(s) {
			break
		}
	}
}

func (tr *tree[T]) placeOf(n *node[T]) **node[T] {
	if n.parent == nil {
		return &tr.root
	}
	return &n.parent.children[n.side()]
}

func (n *node[T]) side() int {
	if n.parent.children[0] == n {
		return 0
	}
	return 1
}

// lift rotates a node above its parent.
func (tr *tree[T]) lift(s *wm.Symbols, n *node[T]) {
	parent, side := n.parent, n.side()
	inner := n.children[1-side]
	*tr.placeOf(parent) = n
	n.parent, n.children[1-side] = parent.parent, parent
	if parent.parent, parent.children[side] = n, inner; inner != nil {
		inner.parent = parent
	}
	n.oldest, n.newest = parent.oldest, parent.newest // it now has the entries that the parent had
	for i := range n.spans {
		n.spans[i].low, n.spans[i].high = parent.spans[i].low, parent.spans[i].high
	}
	parent.measure(s)
}

// include widens a node's ranges to cover those of another.
func (n *node[T]) include(s *wm.Symbols, other *node[T]) {
	n.oldest, n.newest = min(n.oldest, other.oldest), max(n.newest, other.newest)
	for i := range n.spans {
		sp, part := &n.spans[i], &other.spans[i]
		if compare(s, part.low, sp.low) < 0 {
			sp.low = part.low
		}
		if compare(s, part.high, sp.high) > 0 {
			sp.high = part.high
		}
	}
}

// isBoundedBy reports whether the entry of another node is at an end of one of the ranges.
func (n *node[T]) isBoundedBy(other *node[T]) bool {
	for i := range n.spans {
		if v := other.spans[i].own; v.Equal(n.spans[i].low) || v.Equal(n.spans[i].high) {
			return true
		}
	}
	return other.tag == n.oldest || other.tag == n.newest
}

// measure works out a node's ranges from those of its children, and reports whether they have changed.
func (n *node[T]) measure(s *wm.Symbols) (changed bool) {
	var before [2]span
	oldest, newest := n.oldest, n.newest
	n.oldest, n.newest = n.tag, n.tag
	for i := range n.spans {
		sp := &n.spans[i]
		before[i], sp.low, sp.high = *sp, sp.own, sp.own
	}
	for _, child := range n.children {
		if child != nil {
			n.include(s, child)
		}
	}
	return oldest != n.oldest || newest != n.newest || !slices.Equal(before[:len(n.spans)], n.spans)
}

// passes reports whether a node's entry passes the tests. It tries its own copies of the values first.
func (n *node[T]) passes(s *wm.Symbols, tests []Test) bool {
	for i := range n.spans {
		column := n.tree.index.ranged[i]
		for j := range tests {
			if t := &tests[j]; t.Column == column && !t.Holds(s, n.spans[i].own) {
				return false
			}
		}
	}
	return Pass(s, n.entry.Values, tests)
}

// mayPass reports false if the ranges of a subtree show that none of its entries passes the tests.
func (n *node[T]) mayPass(s *wm.Symbols, tests []Test) bool {
	for i := range n.spans {
		column := n.tree.index.ranged[i]
		for j := range tests {
			if t := &tests[j]; t.Column == column && !n.spans[i].mayPass(s, t) {
				return false
			}
		}
	}
	return true
}

func (sp *span) mayPass(s *wm.Symbols, t *Test) bool {
	switch {
	case t.Predicate == wm.NotEqual:
		return !sp.low.Equal(t.Value) || !sp.high.Equal(t.Value)
	case !t.Predicate.Orders():
		return true
	case !wm.Comparable(sp.low, sp.high): // numbers come before dates, and dates before what has no order
		return sp.low.IsOrdered()
	case t.Predicate == wm.Less || t.Predicate == wm.LessOrEqual:
		return t.Holds(s, sp.low)
	}
	return t.Holds(s, sp.high)
}

// allPass reports true if the ranges of a subtree show that all its entries pass some tests, each of
// which is of a ranged column.
func (n *node[T]) allPass(s *wm.Symbols, tests []Test) bool {
	for i := range tests {
		t := &tests[i]
		sp := &n.spans[n.tree.index.rangeOf(t.Column)]
		if !t.Holds(s, sp.low) || !t.Holds(s, sp.high) ||
			t.Predicate == wm.NotEqual && compare(s, sp.low, t.Value) < 0 && compare(s, t.Value, sp.high) < 0 {
			return false
		}
	}
	return true
}
