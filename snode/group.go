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
	env      *Env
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
	joint   []jointTally  // as in Plan.joint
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

// valueOf returns the value of a variable in the row's first combination.
func (r *Row) valueOf(v *ir.Variable) wm.Value {
	return r.elements[slices.Index(r.Group.owner.plan.conditions, v.Condition)].Field(v.Field)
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
			s.key = appendTags(s.key, elements[position])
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
		for _, plan := range s.plan.joint {
			g.joint = append(g.joint, newJointTally(plan))
		}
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
	for i := range g.joint {
		g.joint[i].count(r, +1)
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
			t.release(b)
		}
	}
	for i := range g.joint {
		g.joint[i].count(r, -1)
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
		for position, t := range g.tallies {
			if t != nil {
				t.flush(g, s.plan.conditions[position])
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
		g.tallies[position] = newGroupTally(g.owner.env, sets[position])
	}
	return g.tallies[position]
}

// Sets is a set-oriented instantiation: a group from each factor that has a set condition.
type Sets []*Group

// Aggregate returns the present value of one of the rule's aggregates.
func (sets Sets) Aggregate(a *ir.Aggregate) (wm.Value, error) {
	for _, g := range sets {
		if position := slices.Index(g.owner.plan.conditions, a.Condition); position >= 0 {
			return g.aggregate(a, position)
		}
	}
	panic("snode: an aggregate of another rule")
}

func (g *Group) aggregate(a *ir.Aggregate, position int) (wm.Value, error) {
	env, plan := g.owner.env, g.owner.plan
	switch b := g.First().bundles[position]; {
	case len(a.Over) > 1:
		return g.joint[plan.jointIndex(a)].value(env, a)
	case !plan.sets[position].single:
		return g.tallyAt(position).value(a)
	case b != nil:
		return b.own.value(env, a, b, nil)
	}
	return newTally(plan.sets[position]).value(env, a, nil, nil) // an empty optional set
}
