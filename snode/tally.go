package snode

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A tally keeps the aggregates that take their values from one element alone: those of fields, and
// of formulas that read no other condition. What it reports depends only on the present members.
type tally struct {
	elements int
	columns  []column // as in setPlan.columns
}

func newTally(plan *setPlan) *tally { return &tally{columns: plan.columns.newColumns()} }

// count adds a member if change is +1, and takes it away if it is -1.
func (t *tally) count(symbols *wm.Symbols, m member, change int) {
	t.elements += change
	for i := range t.columns {
		if c := &t.columns[i]; c.plan.formula == nil {
			c.count(symbols, m.element.Field(c.plan.field), change)
		} else {
			c.countTerm(symbols, &m.terms[i], change)
		}
	}
}

// countFields is count for several members without terms. They lie far apart in memory, so their
// values are read first, in a loop whose cache misses can overlap.
func (t *tally) countFields(env *Env, elements []*wm.Element, change int) {
	t.elements += change * len(elements)
	for i := range t.columns {
		c, values := &t.columns[i], slices.Grow(env.fields[:0], len(elements))[:len(elements)]
		for j, e := range elements {
			values[j] = e.Field(c.plan.field)
		}
		for _, v := range values {
			c.count(env.Symbols, v, change)
		}
		env.fields = values
	}
}

// value returns an aggregate, given the bundles that the tally covers: one, or the keys of several.
func (t *tally) value(env *Env, a *ir.Aggregate, one *Bundle, several map[*Bundle]int) (wm.Value, error) {
	if a.Function == ir.CountElements {
		return wm.Int(int64(t.elements)), nil
	}
	i := slices.IndexFunc(t.columns, func(c column) bool { return c.plan.serves(a) })
	return t.columns[i].value(env, a.Function, func(yield func(wm.Value) bool) {
		if one != nil {
			one.values(a, i, yield)
		}
		for b := range several {
			if !b.values(a, i, yield) {
				return
			}
		}
	})
}

// values yields what each member gives to an aggregate, which is in column i.
func (b *Bundle) values(a *ir.Aggregate, i int, yield func(wm.Value) bool) bool {
	for m := range b.members.all() {
		v := m.element.Field(a.Field)
		if a.Formula != nil {
			v = m.terms[i].value
		}
		if !yield(v) {
			return false
		}
	}
	return true
}

// A groupTally keeps the aggregates of one set condition over all the bundles of a group.
//
// When one member of a bundle changes, the network removes the bundle's rows and adds them again.
// Taking the bundle out of the tally in between would cost a step for each member. So a bundle that
// loses its last row only becomes idle, and flush takes it out if no row has come back.
type groupTally struct {
	env   *Env
	tally *tally
	rows  map[*Bundle]int // how many of the group's rows have each bundle
	idle  []*Bundle

	// A formula that also reads regular conditions has other terms in each group. A new member waits
	// in unread, with nil for its terms, until flush shows that the group still exists.
	mixed  []column // as in setPlan.mixed
	terms  map[*wm.Element][]term
	unread []*wm.Element
}

func newGroupTally(env *Env, plan *setPlan) *groupTally {
	t := &groupTally{env: env, tally: newTally(plan), rows: map[*Bundle]int{}}
	if plan.mixed != nil {
		t.mixed, t.terms = plan.mixed.newColumns(), map[*wm.Element][]term{}
	}
	return t
}

func (t *groupTally) count(m member, change int) {
	switch t.tally.count(t.env.Symbols, m, change); {
	case t.mixed == nil:
	case change > 0:
		t.terms[m.element], t.unread = nil, append(t.unread, m.element)
	default:
		terms := t.terms[m.element]
		for i := range terms {
			t.mixed[i].countTerm(t.env.Symbols, &terms[i], -1)
		}
		delete(t.terms, m.element)
	}
}

func (t *groupTally) countAll(b *Bundle, change int) {
	for r := range b.members.runs() {
		if r.terms == nil && t.mixed == nil {
			t.tally.countFields(t.env, r.elements, change)
			continue
		}
		for i := range r.elements {
			t.count(r.member(i), change)
		}
	}
}

// hold notes a new row that has the bundle b.
func (t *groupTally) hold(b *Bundle) {
	if _, held := t.rows[b]; !held {
		b.addHolder(t)
		t.countAll(b, +1)
	}
	t.rows[b]++
}

// release notes that such a row has gone.
func (t *groupTally) release(b *Bundle) {
	if t.rows[b]--; t.rows[b] == 0 {
		t.idle = append(t.idle, b)
	}
}

// flush completes the changes to the tally that g has for the condition c.
func (t *groupTally) flush(g *Group, c *ir.Condition) {
	for _, b := range t.idle {
		if rows, held := t.rows[b]; held && rows == 0 {
			delete(t.rows, b)
			b.removeHolder(t)
			t.countAll(b, -1)
		}
	}
	for _, e := range t.unread {
		if terms, present := t.terms[e]; present && terms == nil {
			t.evaluate(g, c, e)
		}
	}
	t.idle, t.unread = nil, nil
}

func (t *groupTally) evaluate(g *Group, c *ir.Condition, e *wm.Element) {
	terms := make([]term, len(t.mixed))
	for i := range t.mixed {
		terms[i] = t.env.termOf(t.mixed[i].plan.formula, []*wm.Element{e}, func(v *ir.Variable) wm.Value {
			if v.Condition == c {
				return e.Field(v.Field)
			}
			return g.First().valueOf(v)
		})
		t.mixed[i].countTerm(t.env.Symbols, &terms[i], +1)
	}
	t.terms[e] = terms
}

func (t *groupTally) value(a *ir.Aggregate) (wm.Value, error) {
	i := slices.IndexFunc(t.mixed, func(c column) bool { return c.plan.serves(a) })
	if i < 0 {
		return t.tally.value(t.env, a, nil, t.rows)
	}
	return t.mixed[i].value(t.env, a.Function, func(yield func(wm.Value) bool) {
		for _, terms := range t.terms {
			if !yield(terms[i].value) {
				return
			}
		}
	})
}
