package snode

import (
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/wm"
)

// Groups is a γ-memory: the rows of one factor, gathered by their regular elements and scalars.
type Groups struct {
	plan     *Plan
	bundles  []*Bundles
	byKey    map[string]*Group
	changed  []*Group
	comparer conflict.Comparer
	key      []byte
}

// A Group is one factor's share of a set-oriented instantiation.
type Group struct {
	Token   int32
	changed bool
	key     string
	owner   *Groups
	rows    heap.Heap[*Row]
	unions  []*union // by position, for conditions that have aggregates and may have many bundles
}

// A Row stands for the product of its bundles. Its elements are the first row of that product.
type Row struct {
	Token    int32
	position int32
	Group    *Group
	key      conflict.Key
	elements []*wm.Element
	bundles  []*Bundle // nil for a regular condition and for an empty optional one
}

// A union tallies the members of the bundles that a group's rows have in one position.
//
// A bundle that changes leaves and comes back with a new newest member, and so do its rows. A
// bundle without rows is therefore only released by Flush, which keeps a change of one member
// from costing as much as the whole bundle.
type union struct {
	tally *Tally
	rows  map[*Bundle]int
	idle  []*Bundle
}

// First returns the row that fires first.
func (g *Group) First() *Row { return g.rows[0] }

// Before is for the heaps of rows.
func (s *Groups) Before(a, b *Row) bool {
	if a.key != b.key {
		return a.key.Before(b.key)
	}
	return s.comparer.Compare(a.elements, b.elements) < 0
}

// Moved is for the heaps of rows.
func (*Groups) Moved(r *Row, position int) { r.position = int32(position) }

// Find returns the group to which a row belongs, if there is one.
func (s *Groups) Find(elements []*wm.Element) *Group {
	s.key = s.key[:0]
	for position, set := range s.plan.sets {
		if set == nil {
			s.key = wm.Int(int64(elements[position].Tag)).AppendKey(s.key)
		}
	}
	for _, scalar := range s.plan.scalars {
		s.key = elements[scalar.position].Field(scalar.field).AppendKey(s.key)
	}
	return s.byKey[string(s.key)]
}

// Add puts a row into its group.
func (s *Groups) Add(elements []*wm.Element) *Row {
	g := s.Find(elements)
	if g == nil {
		g = &Group{key: string(s.key), owner: s}
		s.byKey[g.key] = g
	}
	r := &Row{Group: g, key: conflict.KeyOf(elements, s.comparer.Leads), elements: slices.Clone(elements),
		bundles: make([]*Bundle, len(elements))}
	for position, set := range s.plan.sets {
		if set == nil || elements[position] == nil {
			continue
		}
		r.bundles[position] = s.bundles[position].find(elements[position])
		if set.tallied && !set.single {
			g.union(position).hold(r.bundles[position])
		}
	}
	g.rows.Push(s, r)
	s.touch(g)
	return r
}

// Remove takes a row out of its group.
func (s *Groups) Remove(r *Row) {
	g := r.Group
	g.rows.Remove(s, int(r.position))
	for position, u := range g.unions {
		if b := r.bundles[position]; u != nil && b != nil {
			if u.rows[b]--; u.rows[b] == 0 {
				u.idle = append(u.idle, b)
			}
		}
	}
	s.touch(g)
}

func (s *Groups) touch(g *Group) {
	if !g.changed {
		g.changed, s.changed = true, append(s.changed, g)
	}
}

// Flush visits the groups that have changed since the last call and still have rows.
func (s *Groups) Flush(visit func(*Group)) {
	for _, g := range s.changed {
		for _, u := range g.unions {
			if u != nil {
				u.releaseIdle()
			}
		}
		if g.changed = false; len(g.rows) > 0 {
			visit(g)
		} else {
			delete(s.byKey, g.key)
		}
	}
	clear(s.changed)
	s.changed = s.changed[:0]
}

// Reorder ranks the rows anew, after a change of strategy, and visits every group with rows.
func (s *Groups) Reorder(leads bool, visit func(*Group)) {
	s.comparer.Leads = leads
	for _, g := range s.byKey {
		for _, r := range g.rows {
			r.key = conflict.KeyOf(r.elements, leads)
		}
		if g.rows.Init(s); len(g.rows) > 0 {
			visit(g)
		}
	}
}

func (g *Group) union(position int) *union {
	sets := g.owner.plan.sets
	if g.unions == nil {
		g.unions = make([]*union, len(sets))
	}
	if g.unions[position] == nil {
		g.unions[position] = &union{tally: newTally(sets[position].columns), rows: map[*Bundle]int{}}
	}
	return g.unions[position]
}

func (u *union) hold(b *Bundle) {
	if _, held := u.rows[b]; !held {
		if b.shared == nil {
			b.shared = map[*Tally]bool{}
		}
		b.shared[u.tally] = true
		u.tally.countAll(b, +1)
	}
	u.rows[b]++
}

func (u *union) releaseIdle() {
	for _, b := range u.idle {
		if rows, held := u.rows[b]; held && rows == 0 {
			delete(u.rows, b)
			delete(b.shared, u.tally)
			u.tally.countAll(b, -1)
		}
	}
	u.idle = nil
}

// Sets is a set-oriented instantiation: a group from each factor that has a set condition.
type Sets []*Group

// Aggregate returns the present value of one of the rule's aggregates.
func (sets Sets) Aggregate(a *ir.Aggregate) (wm.Value, error) {
	for _, g := range sets {
		position := slices.Index(g.owner.plan.conditions, a.Condition)
		switch {
		case position < 0:
		case !g.owner.plan.sets[position].single:
			return g.union(position).tally.value(a)
		case g.First().bundles[position] != nil:
			return g.First().bundles[position].own.value(a)
		default: // an empty optional set
			return newTally(g.owner.plan.sets[position].columns).value(a)
		}
	}
	panic("snode: an aggregate of another rule")
}
