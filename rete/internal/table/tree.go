package table

import "github.com/c5/c5/wm"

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

	// The ranges of its subtree.
	oldest, newest wm.Tag
	spans          []span // beside form.ranged
}

// A span is the least and the greatest of some values, in the order of Symbols.CompareQuickly.
type span struct{ low, high wm.Value }

func (tr *tree[T]) insert(s *wm.Symbols, n *node[T]) {
	n.tree, n.spans = tr, make([]span, tr.index.ranges)
	place := &tr.root
	for *place != nil {
		n.parent = *place
		if place = &n.parent.children[1]; tr.before(s, n.entry, n.parent.entry) {
			place = &n.parent.children[0]
		}
	}
	*place = n
	tr.size++
	n.measure(s)
	n.parent.remeasure(s)
	for n.parent != nil && n.priority > n.parent.priority {
		tr.lift(s, n)
	}
}

func (tr *tree[T]) before(s *wm.Symbols, a, b *Entry[T]) bool {
	if x := tr.index; x.ranges > 0 {
		if order := compare(s, a.Values[x.ranged[0]], b.Values[x.ranged[0]]); order != 0 {
			return order < 0
		}
	}
	return a.Tag < b.Tag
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
	n.parent.remeasure(s)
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
	copy(n.spans, parent.spans)
	parent.measure(s)
}

// remeasure brings up to date the ranges of a node, which may be nil, and of those above it.
func (n *node[T]) remeasure(s *wm.Symbols) {
	for n != nil && n.measure(s) {
		n = n.parent
	}
}

// measure works out a node's ranges from those of its children, and reports whether they have changed.
func (n *node[T]) measure(s *wm.Symbols) (changed bool) {
	oldest, newest := n.entry.Tag, n.entry.Tag
	for _, child := range n.children {
		if child != nil {
			oldest, newest = min(oldest, child.oldest), max(newest, child.newest)
		}
	}
	changed, n.oldest, n.newest = oldest != n.oldest || newest != n.newest, oldest, newest
	for i := range n.spans {
		v := n.entry.Values[n.tree.index.ranged[i]]
		whole := span{v, v}
		for _, child := range n.children {
			if child != nil && compare(s, child.spans[i].low, whole.low) < 0 {
				whole.low = child.spans[i].low
			}
			if child != nil && compare(s, child.spans[i].high, whole.high) > 0 {
				whole.high = child.spans[i].high
			}
		}
		changed, n.spans[i] = changed || whole != n.spans[i], whole
	}
	return changed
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
