package lint

import "github.com/c5/c5/internal/compile/ir"

// A visitor is called for every expression in a part of a rule, at any depth.
type visitor func(ir.Expr)

func (visit visitor) rule(r *ir.Rule) {
	visit.conditions(r.Conditions)
	for _, test := range r.Tests {
		visit.test(test.Expr)
	}
	for action := range ir.Walk(r.Actions) {
		visit.items(action.Traits().Operands...)
		if conditional, ok := action.(*ir.If); ok {
			visit.test(conditional.Test)
		}
	}
}

func (visit visitor) conditions(conditions []*ir.Condition) {
	for _, c := range conditions {
		for _, test := range c.Computed {
			visit.items(test.Value.Expr)
		}
		for _, filter := range c.Filters {
			visit.test(filter.Expr)
		}
		visit.conditions(c.Parts)
	}
}

func (visit visitor) test(test ir.Bool) {
	switch x := test.(type) {
	case *ir.Comparison:
		visit.items(x.Left, x.Right)
	case *ir.Truth:
		visit.items(x.Value)
	case *ir.Not:
		visit.test(x.Operand)
	case *ir.Junction:
		for _, operand := range x.Operands {
			visit.test(operand)
		}
	}
}

func (visit visitor) items(items ...ir.Expr) {
	for _, item := range items {
		visit(item)
		switch x := item.(type) {
		case *ir.Compute:
			visit.items(x.Operands...)
		case *ir.Apply:
			visit.items(x.Arguments...)
		case *ir.Call:
			visit.items(x.Arguments...)
		case *ir.Accept:
			visit.items(x.Arguments...)
		case *ir.Label:
			visit.items(x.Name)
		case *ir.Layout:
			visit.items(x.Amount)
		case *ir.Substr:
			if visit.items(x.From); x.To != nil {
				visit.items(x.To)
			}
		case *ir.Aggregate:
			if x.Formula != nil {
				visit.items(x.Formula.Expr)
			}
		}
	}
}
