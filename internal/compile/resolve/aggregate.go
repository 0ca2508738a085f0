package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/builtin"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// aggregate resolves a call of count, sum, avg, min or max.
func (s *scope) aggregate(t syntax.Term, function ir.Function) ir.Expr {
	a := &ir.Aggregate{Pos: t.Pos, Source: t.Text, Function: function, Index: -1}
	subject, each := t.Items[1], t.Items[2:]
	switch {
	case s.inAggregate:
		s.errorf(t, "one aggregate cannot stand inside another; in the actions, bind the inner one to a variable first")
	case s.reading != nil:
		s.errorf(t, "%s needs the whole set, so it belongs in a :test of the rule, after the conditions", t.Head())
	case len(each) > 0 && (!each[0].Is(":each") || each[len(each)-1].Is(":each")):
		s.errorf(t, "%s is written %s", t.Head(), builtin.Lookup(t.Head()).Usage)
	case len(each) > 0 || isList(subject):
		s.aggregateFormula(a, t)
	case !s.namesElement(subject):
		if v := s.setVariable(subject, t.Head()); v != nil {
			a.Condition, a.Field = v.Condition, v.Field
		}
	case function == ir.CountValues:
		a.Function, a.Condition = ir.CountElements, s.set(subject, "")
	default:
		s.errorf(subject, "%s takes a variable that a [ ] condition binds to a field, not %s", t.Head(), subject)
	}
	if a.Condition == nil {
		return &ir.Constant{}
	}
	s.placeAggregate(a)
	return a
}

// aggregateFormula resolves an aggregate that has an expression or :each. After a mistake it leaves
// a without a condition.
func (s *scope) aggregateFormula(a *ir.Aggregate, t syntax.Term) {
	subject, each, mistakes := t.Items[1], t.Items[2:], len(s.Problems.Errors)
	formula := &ir.Formula{}
	stop := s.startReading(&formula.Reading, subject)
	s.inAggregate = true
	if a.Function == ir.CountValues && !isList(subject) && s.namesElement(subject) {
		// To count combinations of elements is to add 1 for each.
		a.Function, formula.Expr, formula.Source = ir.Sum, &ir.Constant{Value: wm.Int(1)}, "1"
		each = t.Items[1:]
	} else {
		formula.Expr = s.conditionOperand(subject)
	}
	s.inAggregate = false
	stop()

	var over []*ir.Condition
	for _, name := range each {
		if !name.Is(":each") {
			over = appendOnce(over, s.set(name, ""))
		}
	}
	if len(s.Problems.Errors) > mistakes || s.Problems.Full() {
		return
	}
	if over == nil && !slices.ContainsFunc(formula.Variables, func(v *ir.Variable) bool { return v.Set }) {
		s.errorf(subject, "%s needs a set, but %s has one value; use a variable that only [ ] conditions bind, or add :each <set>", t.Head(), subject)
		return
	}
	for _, v := range formula.Variables {
		if v.Condition != nil && v.Condition.Set {
			over = appendOnce(over, v.Condition)
		}
	}
	slices.SortFunc(over, func(c, d *ir.Condition) int { return c.Index - d.Index })
	a.Condition = over[0]
	if v, plain := formula.Expr.(*ir.Variable); plain && v.Set && len(over) == 1 {
		a.Field = v.Field
	} else {
		a.Formula, a.Over = formula, over
	}
}

// placeAggregate lists an aggregate among those that the matcher keeps, unless it depends on what
// the actions do. Aggregates with the same expression share its formula, so it is evaluated once.
func (s *scope) placeAggregate(a *ir.Aggregate) {
	var variables []*ir.Variable
	if a.Formula != nil {
		variables = a.Formula.Variables
	}
	if s.loops > 0 || slices.ContainsFunc(variables, func(v *ir.Variable) bool { return slices.Contains(s.rebound, v) }) {
		s.rule.ReadsRows, s.rule.VisitsRows = true, true
		for _, v := range variables {
			if v.Condition != nil && !v.Set {
				s.rule.Inputs = appendOnce(s.rule.Inputs, v)
			}
		}
		return
	}
	for _, b := range s.rule.Aggregates {
		if a.Formula != nil && b.Formula != nil && a.Formula.Source == b.Formula.Source {
			a.Formula = b.Formula
		}
	}
	a.Index = slices.IndexFunc(s.rule.Aggregates, func(b *ir.Aggregate) bool {
		return a.Function == b.Function && a.Condition == b.Condition && a.Field == b.Field && a.Formula == b.Formula && slices.Equal(a.Over, b.Over)
	})
	if a.Index < 0 {
		a.Index = len(s.rule.Aggregates)
		s.rule.Aggregates = append(s.rule.Aggregates, a)
	}
	if s.test != nil {
		s.test.Aggregates = append(s.test.Aggregates, a)
	}
}
