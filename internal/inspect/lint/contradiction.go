package lint

import (
	"fmt"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// exclusive reports whether no value can pass both tests.
func exclusive(s *wm.Symbols, a, b ir.ConstantTest) bool {
	switch {
	case a.Choices != nil:
		return !slices.ContainsFunc(a.Choices, func(v wm.Value) bool { return b.Holds(s, v) })
	case a.Predicate == wm.Equal:
		return !b.Holds(s, a.Value)
	case b.Choices != nil || b.Predicate == wm.Equal:
		return exclusive(s, b, a)
	}
	opposed := a.Predicate.Orders() && b.Predicate.Orders() && (a.Predicate >= wm.Greater) != (b.Predicate >= wm.Greater)
	return opposed && (!a.Holds(s, b.Value) || !b.Holds(s, a.Value))
}

// overlap reports whether one element could pass the constant tests of both patterns.
func overlap(s *wm.Symbols, a, b *ir.Condition) bool {
	for _, t := range a.Constants {
		if slices.ContainsFunc(b.Constants, func(u ir.ConstantTest) bool { return t.Field == u.Field && exclusive(s, t, u) }) {
			return false
		}
	}
	return true
}

func (c *checker) checkContradictions(r *rule) {
	for p := range r.Patterns() {
		if field, found := impossibleField(c.Symbols, p); found {
			c.report(r, p.Pos, "contradiction", false,
				fmt.Sprintf("no value passes all the tests on %s, so this condition matches nothing", c.fieldName(p.Class, field)))
			return
		}
	}
	c.checkJoins(r)
	for _, n := range r.Conditions {
		if n.Negated && n.Parts == nil && slices.ContainsFunc(r.Positives, func(p *ir.Condition) bool { return forbids(c.Symbols, n, p) }) {
			c.report(r, n.Pos, "contradiction", false, "this negation forbids an element that rule "+r.Name.Text+" requires, so it never fires")
		}
	}
}

func impossibleField(s *wm.Symbols, p *ir.Condition) (field int, found bool) {
	for i, t := range p.Constants {
		if t.Choices == nil && t.Predicate.Orders() && !t.Value.IsOrdered() ||
			slices.ContainsFunc(p.Constants[:i], func(u ir.ConstantTest) bool { return t.Field == u.Field && exclusive(s, t, u) }) {
			return t.Field, true
		}
	}
	for _, use := range p.Uses {
		strict := use.Predicate == wm.NotEqual || use.Predicate == wm.Less || use.Predicate == wm.Greater
		if field, binds := p.FieldOf(use.Variable); strict && binds && field == use.Field {
			return field, true
		}
	}
	return 0, false
}

// checkJoins gathers the tests on every field that must equal a variable.
func (c *checker) checkJoins(r *rule) {
	tests := map[*ir.Variable][]ir.ConstantTest{}
	for _, p := range r.Positives {
		for _, use := range p.Uses {
			for _, t := range p.Constants {
				if p.Optional || use.Predicate != wm.Equal || use.Field != t.Field {
					continue
				}
				if slices.ContainsFunc(tests[use.Variable], func(u ir.ConstantTest) bool { return exclusive(c.Symbols, t, u) }) {
					c.report(r, t.Pos, "contradiction", false,
						fmt.Sprintf("no value of %s passes this test and the earlier ones, so rule %s never fires", use.Variable.Name, r.Name.Text))
					return
				}
				tests[use.Variable] = append(tests[use.Variable], t)
			}
		}
	}
}

// forbids reports whether the negation n matches every element that p does.
func forbids(s *wm.Symbols, n, p *ir.Condition) bool {
	if p.Optional || p.Event != ir.NoEvent || n.Event != ir.NoEvent || n.Computes() {
		return false
	}
	for _, t := range n.Constants {
		if !slices.ContainsFunc(p.Constants, func(u ir.ConstantTest) bool { return implies(s, u, t) }) {
			return false
		}
	}
	for _, use := range n.Uses {
		same := func(u ir.Use) bool {
			return u.Field == use.Field && u.Predicate == use.Predicate && u.Variable == use.Variable
		}
		if use.Variable.Mentions > 1 && !slices.ContainsFunc(p.Uses, same) {
			return false
		}
	}
	return true
}

func implies(s *wm.Symbols, a, b ir.ConstantTest) bool {
	return a.Field == b.Field &&
		(isEquality(a) && b.Holds(s, a.Value) || a.Predicate == b.Predicate && a.Value == b.Value && slices.Equal(a.Choices, b.Choices))
}
