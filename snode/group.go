package snode

import (
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/wm"
)

// Groups is a γ-memory. It gathers the rows of one factor into groups: rows belong together if they
// have the same elements for the regular conditions and the same values for the :scalar variables.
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
	tallies []*groupTally // by position; nil unless the condition has aggregates over several bundles
}

// A Row is a match in which each set condition has a bundle, and stands for every combination of
// their members. Its elements are the combination that ranks first: the newest of each bundle.
type Row struct {
	Token    int32
	position int32
	Group    *Group
	key      conflict.Key
	elements []*wm.Element
	bundles  []*Bundle // nil for a regular condition and for an empty optional one
}

// A groupTally keeps the aggregates of one set condition over all the bundles of a group.
//
// When one member of a bundle changes, the network removes the bundle's rows and adds them again.
// Taking the bundle out of the tally in between would cost a step for each member. So a bundle that
// loses its last row only becomes idle, and Flush takes it out if no row has come back.
type groupTally struct {
	tally *tally
	rows  map[*Bundle]int // how many of the group's rows have each bundle
	idle  []*Bundle
}

// First returns the row that fires first.
func (g *Group) First() *Row { return g.rows[0] }

// Before implements heap.Order for the rows of a group.
func (s *Groups) Before(a, b *Row) bool {
	if a.key != b.key {
		return a.key.Before(b.key)
	}
	return s.comparer.Compare(a.elements, b.elements) < 0
}

// Moved implements heap.Order.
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
			g.tallyAt(position).hold(r.bundles[position])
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
	for position, t := range g.tallies {
		if b := r.bundles[position]; t != nil && b != nil {
			if t.rows[b]--; t.rows[b] == 0 {
				t.idle = append(t.idle, b)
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
		for _, t := range g.tallies {
			if t != nil {
				t.releaseIdle()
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

func (g *Group) tallyAt(position int) *groupTally {
	sets := g.owner.plan.sets
	if g.tallies == nil {
		g.tallies = make([]*groupTally, len(sets))
	}
	if g.tallies[position] == nil {
		g.tallies[position] = &groupTally{tally: newTally(sets[position].columns), rows: map[*Bundle]int{}}
	}
	return g.tallies[position]
}

func (t *groupTally) hold(b *Bundle) {
	if _, held := t.rows[b]; !held {
		if b.shared == nil {
			b.shared = map[*tally]bool{}
		}
		b.shared[t.tally] = true
		t.tally.countAll(b, +1)
	}
	t.rows[b]++
}

func (t *groupTally) releaseIdle() {
	for _, b := range t.idle {
		if rows, held := t.rows[b]; held && rows == 0 {
			delete(t.rows, b)
			delete(b.shared, t.tally)
			t.tally.countAll(b, -1)
		}
	}
	t.idle = nil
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
			return g.tallyAt(position).tally.value(a)
		case g.First().bundles[position] != nil:
			return g.First().bundles[position].own.value(a)
		default: // an empty optional set
			return newTally(g.owner.plan.sets[position].columns).value(a)
		}
	}
	panic("snode: an aggregate of another rule")
}
