package expect

import (
	"iter"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Of returns the plan of some rules, and of those that some steps define.
func Of(rules iter.Seq2[int, *ir.Rule], steps []ir.Step) Plan {
	plan := Plan{}
	for _, rule := range rules {
		plan.add(rule)
	}
	for _, step := range steps {
		if define, ok := step.(*ir.Define); ok {
			plan.add(define.Rule)
		}
	}
	return plan
}

// A reader adds one rule to a plan.
type reader struct {
	Plan
	rule  *ir.Rule
	bound map[*ir.Variable][]*Field // the fields that bind has taken each variable from
}

// An operand is a side of a comparison: a field of a condition, or else an expression.
type operand struct {
	condition *ir.Condition
	field     *Field
	expr      ir.Expr
}

func (p Plan) add(rule *ir.Rule) {
	r := reader{p, rule, map[*ir.Variable][]*Field{}}
	for _, c := range rule.Conditions {
		r.condition(c)
	}
	for _, test := range rule.Tests {
		r.test(test.Pos, test.Expr)
	}
	for action := range ir.Walk(rule.Actions) {
		r.action(action)
	}
}

func (r reader) at(c *ir.Condition, field int) operand {
	return operand{condition: c, field: r.field(c.Class, field)}
}

func (r reader) operand(x ir.Expr) operand {
	if v, ok := x.(*ir.Variable); ok && v.Condition != nil && r.bound[v] == nil {
		return r.at(v.Condition, v.Field)
	}
	r.inputs(x)
	return operand{expr: x}
}

func (r reader) condition(c *ir.Condition) {
	for _, part := range c.Parts {
		r.condition(part)
	}
	for _, t := range c.Constants {
		for _, value := range append([]wm.Value{t.Value}, t.Choices...) {
			r.compare(t.Pos, t.Predicate, r.at(c, t.Field), operand{expr: &ir.Constant{Value: value}})
		}
	}
	for _, use := range c.Uses {
		r.compare(use.Pos, use.Predicate, r.at(c, use.Field), r.operand(use.Variable))
	}
	for _, t := range c.Computed {
		r.compare(t.Value.Pos, t.Predicate, r.at(c, t.Field), r.operand(t.Value.Expr))
	}
	for _, filter := range c.Filters {
		r.test(filter.Pos, filter.Expr)
	}
}

func (r reader) test(pos diag.Pos, test ir.Bool) {
	switch test := test.(type) {
	case *ir.Comparison:
		r.compare(pos, test.Predicate, r.operand(test.Left), r.operand(test.Right))
	case *ir.Truth:
		if f := r.operand(test.Value).field; f != nil {
			f.Truths = append(f.Truths, Site{pos, r.rule.Name.Text})
		}
	case *ir.Not:
		r.test(pos, test.Operand)
	case *ir.Junction:
		for _, part := range test.Operands {
			r.test(pos, part)
		}
	}
}

func (r reader) compare(pos diag.Pos, predicate wm.Predicate, a, b operand) {
	site := Site{pos, r.rule.Name.Text}
	switch {
	case predicate.Orders():
		x, y := a.order(site, kindsOf(b.expr)), b.order(site, kindsOf(a.expr))
		if x != nil && y != nil {
			x.Against, y.Against = y, x
		}
	case predicate == wm.SameType:
		for _, f := range []*Field{a.field, b.field} {
			if f != nil {
				f.Mixed = true
			}
		}
	case a.field != nil && b.field != nil:
		join(site, a.field, b.field)
	default:
		r.word(site, a, b.expr)
		r.word(site, b, a.expr)
	}
}

func (o operand) order(site Site, takes Kinds) *Ordering {
	if o.field == nil {
		return nil
	}
	ordering := &Ordering{Site: site, Field: o.field, Condition: o.condition, Takes: takes}
	o.field.Orderings = append(o.field.Orderings, ordering)
	return ordering
}

// kindsOf returns the kinds that can be ordered against an expression.
func kindsOf(x ir.Expr) Kinds {
	switch x := x.(type) {
	case *ir.Constant:
		if x.Value.IsOrdered() {
			return KindOf(x.Value)
		}
	case *ir.Compute:
		return Numbers
	case *ir.Aggregate:
		if x.Function != ir.Min && x.Function != ir.Max {
			return Numbers
		}
	case *ir.Apply:
		if x.Builtin.Result&ir.Symbols == 0 {
			return Numbers
		} else if x.Builtin.Result == ir.Symbols {
			return Dates
		}
	}
	return Numbers | Dates
}

func join(site Site, a, b *Field) {
	if a != b && !slices.ContainsFunc(a.Joins, func(j *Join) bool { return j.Sides[0] == b || j.Sides[1] == b }) {
		j := &Join{site, [2]*Field{a, b}}
		a.Joins, b.Joins = append(a.Joins, j), append(b.Joins, j)
	}
}

func (r reader) word(site Site, o operand, other ir.Expr) {
	constant, ok := other.(*ir.Constant)
	if ok && o.field != nil {
		o.field.Tests[constant.Value] = append(o.field.Tests[constant.Value], site)
	}
	if !ok || constant.Value.IsNumber() || constant.Value.IsNil() {
		return
	}
	if o.field != nil && !o.field.Named[constant.Value] {
		o.field.Named[constant.Value] = true
		o.field.Words = append(o.field.Words, Word{Site: site, Value: constant.Value})
	}
	if call, ok := o.expr.(*ir.Apply); ok && isPure(call) {
		if inputs := r.inputs(call); len(inputs) == 1 {
			inputs[0].Words = append(inputs[0].Words, Word{site, constant.Value, call})
		}
	}
}

// isPure reports whether an expression is made of variables, constants and pure functions.
func isPure(x ir.Expr) bool {
	switch x := x.(type) {
	case *ir.Constant, *ir.Text:
		return true
	case *ir.Variable:
		return x.Condition != nil
	case *ir.Apply:
		return !x.Builtin.Impure && !slices.ContainsFunc(x.Arguments, func(argument ir.Expr) bool { return !isPure(argument) })
	}
	return false
}

// inputs returns the fields that expressions may pass on, and notes the aggregates among them.
func (r reader) inputs(items ...ir.Expr) (fields []*Field) {
	for _, x := range items {
		switch x := x.(type) {
		case *ir.Variable:
			if fields = append(fields, r.bound[x]...); x.Condition != nil {
				fields = append(fields, r.field(x.Condition.Class, x.Field))
			}
		case *ir.SetValues:
			fields = append(fields, r.inputs(x.Variable)...)
		case *ir.Apply:
			fields = append(fields, r.inputs(x.Arguments...)...)
		case *ir.Call:
			fields = append(fields, r.inputs(x.Arguments...)...)
		case *ir.Compute:
			r.inputs(x.Operands...)
		case *ir.Aggregate:
			fields = append(fields, r.aggregate(x))
		}
	}
	return slices.DeleteFunc(fields, func(f *Field) bool { return f == nil })
}

// aggregate returns the field of which an aggregate picks a value, if it does.
func (r reader) aggregate(a *ir.Aggregate) *Field {
	if a.Function == ir.CountElements || a.Function == ir.CountValues {
		return nil
	}
	o := r.at(a.Condition, a.Field)
	if a.Formula != nil {
		o = r.operand(a.Formula.Expr)
	}
	ordering := o.order(Site{a.Pos, r.rule.Name.Text}, kindsOf(a))
	if ordering == nil {
		return nil
	}
	if ordering.Aggregate = true; ordering.Takes == Numbers {
		return nil
	}
	ordering.Against = ordering // one number among the values hides all the dates
	return o.field
}

func (r reader) action(action ir.Action) {
	if choice, ok := action.(*ir.If); ok {
		r.test(choice.Pos, choice.Test)
	}
	if loop, ok := action.(*ir.Foreach); ok && loop.Order != ir.ByFirstRow && loop.Variable != nil {
		if f := r.operand(loop.Variable).field; f != nil {
			f.Sorts = append(f.Sorts, Site{loop.Pos, r.rule.Name.Text})
		}
	}
	t := action.Traits()
	inputs := r.inputs(t.Operands...)
	switch {
	case t.Binds != nil:
		r.bound[t.Binds] = append(append([]*Field{}, r.bound[t.Binds]...), inputs...)
	case t.Change == ir.Makes:
		r.fill(t.Class, t.Operands, 0)
	case t.Change == ir.Modifies:
		for _, class := range r.rule.ClassesAt(t.Element) {
			r.fill(class, t.Operands, 1)
		}
	}
}

// fill notes where the items of an action go, the first to the field next.
func (r reader) fill(class wm.Value, items []ir.Expr, next int) {
	for _, item := range items {
		if label, ok := item.(*ir.Label); ok {
			next = label.Field
			continue
		}
		if f := r.field(class, next); f != nil {
			f.Sources, f.Filled = append(f.Sources, r.inputs(item)...), true
		}
		next++
	}
}
