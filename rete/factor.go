package rete

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// factorise splits a rule's conditions into factors, which no variable, no :test and no aggregate
// connects, by union-find. Smaller factors come first, as it is cheaper to find that they have no rows.
func factorise(rule *ir.Rule) [][]*ir.Condition {
	leader := make([]int, len(rule.Conditions))
	top := make(map[*ir.Condition]int, len(rule.Conditions))
	for i, c := range rule.Conditions {
		leader[i], top[c] = i, i
	}
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	connect := func(a, b *ir.Condition) { leader[find(top[a])] = find(top[b]) }
	for _, c := range rule.Conditions {
		for _, v := range outerVariables(c) {
			connect(c, v.Condition)
		}
	}
	for _, test := range rule.Tests {
		read := conditionsOf(test)
		for _, c := range read {
			connect(c, read[0])
		}
	}
	for _, a := range rule.Aggregates {
		if a.Formula == nil {
			continue
		}
		for _, c := range a.Over {
			connect(c, a.Condition)
		}
		for _, v := range a.Formula.Variables {
			connect(v.Condition, a.Condition)
		}
	}
	factors := make([][]*ir.Condition, len(rule.Conditions))
	for i, c := range rule.Conditions {
		factors[find(i)] = append(factors[find(i)], c)
	}
	factors = slices.DeleteFunc(factors, func(f []*ir.Condition) bool { return f == nil })
	slices.SortStableFunc(factors, func(a, b []*ir.Condition) int { return len(a) - len(b) })
	return factors
}

// outerVariables returns the variables that c uses and an earlier condition binds.
func outerVariables(c *ir.Condition) (outer []*ir.Variable) {
	for pattern := range c.Patterns() {
		for _, use := range pattern.Uses {
			if binder := use.Variable.Condition; binder != c && binder.Index >= 0 {
				outer = append(outer, use.Variable)
			}
		}
	}
	return append(outer, outerReads(c)...)
}

// outerReads returns those of them that c computes with.
func outerReads(c *ir.Condition) []*ir.Variable {
	return slices.DeleteFunc(c.Reads(), func(v *ir.Variable) bool { return v.Condition == c || v.Condition.Index < 0 })
}

// conditionsOf returns the conditions whose variables or aggregates a :test reads.
func conditionsOf(test *ir.Test) (read []*ir.Condition) {
	for _, v := range test.Variables {
		read = append(read, v.Condition)
	}
	for _, a := range test.Aggregates {
		read = append(read, a.Condition)
	}
	return read
}

// joinOrder returns the order in which to join the conditions of a factor. It is the order in which
// they were written, except that a condition which shares no variable with those already joined is
// put off while another does share one. That avoids building a cross product.
func joinOrder(conditions []*ir.Condition) []*ir.Condition {
	if len(conditions) <= 1 {
		return conditions
	}
	waiting, ordered := slices.Clone(conditions), make([]*ir.Condition, 0, len(conditions))
	bound := map[*ir.Variable]bool{}
	ready := func(c *ir.Condition) bool {
		// A formula reads a variable where it is first bound, as an equal number elsewhere may be of another kind.
		return canTest(c, bound) && !slices.ContainsFunc(outerReads(c), func(v *ir.Variable) bool { return slices.Contains(waiting, v.Condition) })
	}
	for len(waiting) > 0 {
		next := slices.IndexFunc(waiting, func(c *ir.Condition) bool { return connected(c, bound) && ready(c) })
		if len(ordered) == 0 {
			next = slices.IndexFunc(waiting, func(c *ir.Condition) bool { return c.Leads })
		}
		if next < 0 { // starting with a virtual table would fetch all of it
			next = slices.IndexFunc(waiting, func(c *ir.Condition) bool { return c.Required() && !c.Virtual && ready(c) })
		}
		if next < 0 {
			next = slices.IndexFunc(waiting, func(c *ir.Condition) bool { return c.Required() && ready(c) })
		}
		next = max(next, 0) // the author's order is always possible
		c := waiting[next]
		waiting, ordered = slices.Delete(waiting, next, next+1), append(ordered, c)
		for _, use := range c.Uses {
			if use.Predicate == wm.Equal && c.Required() {
				bound[use.Variable] = true
			}
		}
	}
	return ordered
}

func connected(c *ir.Condition, bound map[*ir.Variable]bool) bool {
	for pattern := range c.Patterns() {
		if slices.ContainsFunc(pattern.Uses, func(use ir.Use) bool { return bound[use.Variable] }) {
			return true
		}
	}
	return slices.ContainsFunc(c.Reads(), func(v *ir.Variable) bool { return bound[v] })
}

// canTest reports whether c can be tested once the given variables are bound. Equality works in
// both directions, so a required condition may itself bind what it must equal.
func canTest(c *ir.Condition, bound map[*ir.Variable]bool) bool {
	for _, v := range outerVariables(c) {
		if _, binds := c.FieldOf(v); !bound[v] && (!binds || !c.Required()) {
			return false
		}
	}
	return true
}
