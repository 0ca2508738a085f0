package snode

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A jointPlan describes the aggregates over the combinations of the same two or more set conditions.
// Each bundle of those conditions is a single element, so a row has exactly one combination.
type jointPlan struct {
	over      []*ir.Condition
	positions []int // of over
	columns   columnPlans
}

// A jointTally keeps those aggregates for one group.
type jointTally struct {
	plan         *jointPlan
	columns      []column
	combinations map[string]*combination // by the tags of their elements
}

// A combination counts once, however many rows have it.
type combination struct {
	rows  int
	terms []term // by column
}

func newJointTally(plan *jointPlan) jointTally {
	return jointTally{plan: plan, columns: plan.columns.newColumns(), combinations: map[string]*combination{}}
}

// count notes a row that joins (+1) or leaves (-1) the group.
func (t *jointTally) count(r *Row, change int) {
	var room [4]*wm.Element
	s, elements := r.Group.owner, room[:0]
	for _, position := range t.plan.positions {
		elements = append(elements, r.elements[position])
	}
	if slices.Contains(elements, nil) { // an empty optional set
		return
	}
	s.key = appendTags(s.key[:0], elements...)
	c := t.combinations[string(s.key)]
	if c == nil {
		c = &combination{terms: make([]term, len(t.columns))}
		t.combinations[string(s.key)] = c
		for i := range t.columns {
			c.terms[i] = s.env.termOf(t.columns[i].plan.formula, elements, r.valueOf)
			t.columns[i].countTerm(s.env.Symbols, &c.terms[i], +1)
		}
	}
	if c.rows += change; c.rows == 0 {
		delete(t.combinations, string(s.key))
		for i := range t.columns {
			t.columns[i].countTerm(s.env.Symbols, &c.terms[i], -1)
		}
	}
}

func (t *jointTally) value(env *Env, a *ir.Aggregate) (wm.Value, error) {
	i := t.plan.columns.index(a)
	return t.columns[i].value(env, a.Function, func(yield func(wm.Value) bool) {
		for _, c := range t.combinations {
			if !yield(c.terms[i].value) {
				return
			}
		}
	})
}

// appendTags appends bytes that tell one list of elements from another of the same length.
func appendTags(key []byte, elements ...*wm.Element) []byte {
	for _, e := range elements {
		key = wm.Int(int64(e.Tag)).AppendKey(key)
	}
	return key
}
