package derive

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A step finds the elements for one condition, given those of the steps before it.
type step struct {
	slot    int // in the row; a negation has a spare one after those of the positive conditions
	negated bool
	older   bool   // its element may not be the seed, or two plans would find the same row
	index   *index // nil for the seed
	key     []place
	tests   []test // include the key's, since a chain may mix keys
}

// A place is a field of an element of the row.
type place struct{ slot, field int }

type test struct {
	left, right place
	predicate   wm.Predicate
}

// A planner orders the conditions of a rule for a seed that matches one of them.
type planner struct {
	stream   *Stream
	bound    map[*ir.Variable]place
	deferred []deferredUse
	steps    []step
}

// A deferredUse compares a field with a variable that no step has bound yet.
type deferredUse struct {
	ir.Use
	slot int
}

// plan returns the steps from a seed. Each negation comes as early as it can, and otherwise the next
// condition is the first of those with the most fields to hash on.
func (s *Stream) plan(seed *ir.Condition, tables map[*ir.Condition]*table) []step {
	p := planner{stream: s, bound: map[*ir.Variable]place{}}
	p.add(seed, nil, false)
	waiting := slices.DeleteFunc(slices.Clone(s.rule.Conditions), func(c *ir.Condition) bool { return c == seed })
	for len(waiting) > 0 {
		next := slices.MaxFunc(waiting, func(a, b *ir.Condition) int { return p.merit(a) - p.merit(b) })
		p.add(next, tables[next], next.Index < seed.Index)
		waiting = slices.DeleteFunc(waiting, func(c *ir.Condition) bool { return c == next })
	}
	return p.steps
}

func (p *planner) merit(c *ir.Condition) (keys int) {
	for _, use := range c.Uses {
		switch _, known := p.bound[use.Variable]; {
		case c.Negated && !known && use.Variable.Condition != c:
			return -1
		case known && use.Predicate == wm.Equal:
			keys++
		}
	}
	if c.Negated {
		return ir.MaxUses + 1
	}
	return keys
}

func (p *planner) add(c *ir.Condition, t *table, older bool) {
	st := step{slot: c.Index, negated: c.Negated, older: older}
	if c.Negated {
		st.slot = len(p.stream.rule.Positives)
	}
	var fields []int
	for _, use := range c.Uses {
		at, known := p.bound[use.Variable]
		if !known && use.Predicate == wm.Equal {
			p.bound[use.Variable] = place{st.slot, use.Field}
			continue
		}
		if known && use.Predicate == wm.Equal && at.slot != st.slot {
			fields, st.key = append(fields, use.Field), append(st.key, at)
		}
		p.deferred = append(p.deferred, deferredUse{use, st.slot})
	}
	p.deferred = slices.DeleteFunc(p.deferred, func(use deferredUse) bool {
		at, known := p.bound[use.Variable]
		if known {
			st.tests = append(st.tests, test{place{use.slot, use.Field}, at, use.Predicate})
		}
		return known
	})
	if t != nil {
		st.index = t.indexOn(fields)
	}
	p.steps = append(p.steps, st)
}
