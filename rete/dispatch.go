package rete

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A dispatch is a node of the tree that leads an element to its α-nodes. Each step looks up one
// field, so the cost of an element depends on the tests that it passes, not on how many there are.
type dispatch struct {
	branches []*branch
	ranges   []*rangeIndex
	leaves   []leaf
}

// A branch chooses a subtree by the value of a field.
type branch struct {
	field   int
	targets wm.Lookup[*dispatch] // by Value.Key

	// The first of the targets, which saves hashing when it is the only one.
	firstKey wm.Value
	first    *dispatch
}

// A leaf is an α-node, with those of its tests that the path through the tree has not made.
type leaf struct {
	id    int32
	rest  []ir.ConstantTest
	pairs []pairTest
}

// So few leaves are tried in less time than it takes to search an index of their ranges.
const fewLeaves = 2

// insert adds an α-node to the tree. Each equality test becomes a branch, then one disjunction or
// one range is indexed, and any other tests are left to the leaf.
func (d *dispatch) insert(alpha *node) {
	l := leaf{id: alpha.id, pairs: alpha.pairs}
	for _, test := range alpha.constants {
		if test.Choices == nil && test.Predicate == wm.Equal {
			d = d.child(test.Field, test.Value)
		} else {
			l.rest = append(l.rest, test)
		}
	}
	if i := slices.IndexFunc(l.rest, func(t ir.ConstantTest) bool { return t.Choices != nil }); i >= 0 {
		choice := l.rest[i]
		l.rest = slices.Delete(l.rest, i, i+1)
		for _, value := range choice.Choices {
			if target := d.child(choice.Field, value); len(target.leaves) == 0 || target.leaves[len(target.leaves)-1].id != alpha.id {
				target.leaves = append(target.leaves, l)
			}
		}
		return
	}
	if i := slices.IndexFunc(l.rest, func(t ir.ConstantTest) bool { return t.Predicate.Orders() }); i >= 0 && len(d.leaves) >= fewLeaves {
		d.rangeOn(l.rest[i].Field).add(l)
		return
	}
	d.leaves = append(d.leaves, l)
}

func (d *dispatch) child(field int, value wm.Value) *dispatch {
	i := slices.IndexFunc(d.branches, func(b *branch) bool { return b.field == field })
	if i < 0 {
		i, d.branches = len(d.branches), append(d.branches, &branch{field: field})
	}
	b := d.branches[i]
	target := b.targets.Get(value.Key())
	if target == nil {
		target = &dispatch{}
		if b.targets.Set(value.Key(), target); b.first == nil {
			b.firstKey, b.first = value.Key(), target
		}
	}
	return target
}

func (d *dispatch) rangeOn(field int) *rangeIndex {
	i := slices.IndexFunc(d.ranges, func(r *rangeIndex) bool { return r.field == field })
	if i < 0 {
		i, d.ranges = len(d.ranges), append(d.ranges, &rangeIndex{field: field})
	}
	return d.ranges[i]
}

func (d *dispatch) seal() {
	for _, r := range d.ranges {
		r.seal()
	}
	for _, b := range d.branches {
		for _, target := range b.targets.All() {
			target.seal()
		}
	}
}

// route appends to m.routed the α-nodes under d that e passes.
func (m *Matcher) route(d *dispatch, e *wm.Element) {
	for d != nil {
		if len(d.leaves)|len(d.ranges) != 0 {
			m.tryLeaves(d, e)
		}
		var next *dispatch // most elements take one path, which then needs no recursion
		for _, b := range d.branches {
			target := b.first
			if key := e.Field(b.field).Key(); key != b.firstKey {
				if b.targets.Len() == 1 {
					continue
				}
				if target = b.targets.Get(key); target == nil {
					continue
				}
			}
			if next != nil {
				m.route(next, e)
			}
			next = target
		}
		d = next
	}
}

// tryLeaves is route for the α-nodes that are at d itself.
func (m *Matcher) tryLeaves(d *dispatch, e *wm.Element) {
	for i := range d.leaves {
		m.try(&d.leaves[i], e)
	}
	for _, r := range d.ranges {
		if value := e.Field(r.field); value.IsOrdered() {
			r.seal()
			m.stab(r.intervals, value.Position(), e)
		}
	}
}

func (m *Matcher) try(l *leaf, e *wm.Element) {
	m.work++
	if len(l.rest)|len(l.pairs) == 0 || m.passes(e, l.rest, l.pairs) {
		m.routed = append(m.routed, l.id)
	}
}

func (m *Matcher) passes(e *wm.Element, constants []ir.ConstantTest, pairs []pairTest) bool {
	for i := range constants {
		if t := &constants[i]; !t.Holds(m.symbols, e.Field(t.Field)) {
			return false
		}
	}
	for _, t := range pairs {
		if !t.predicate.Holds(m.symbols, e.Field(t.field), e.Field(t.other)) {
			return false
		}
	}
	return true
}
