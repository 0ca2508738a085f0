package datalog

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
)

// Plain reports whether a Store evaluates a rule itself: the rule has no sets, events or optional
// conditions, each condition names one class, and it is known which fields its actions read and
// fill. What any other rule derives must be given to [Store.Support].
func Plain(rule *ir.Rule) bool {
	if rule.HasSets || rule.HasEvents || len(rule.Aggregates) > 0 {
		return false
	}
	for c := range rule.Patterns() {
		if c.Class.IsNil() || c.Set || c.Optional {
			return false
		}
	}
	for action := range ir.Walk(rule.Actions) {
		plain := false
		switch a := action.(type) {
		case *ir.Make:
			plain = !a.Class.IsNil() && plainItems(a.Items...)
		case *ir.Bind:
			plain = plainItems(a.Items...)
		case *ir.If:
			plain = plainTest(a.Test)
		}
		if !plain {
			return false
		}
	}
	return true
}

func plainItems(items ...ir.Expr) bool {
	return !slices.ContainsFunc(items, func(item ir.Expr) bool {
		switch x := item.(type) {
		case *ir.Constant, *ir.Variable, *ir.Text:
			return false
		case *ir.Litval:
			return !plainItems(x.Label)
		case *ir.Label:
			return x.Name != nil
		case *ir.Compute:
			return !plainItems(x.Operands...)
		case *ir.Apply:
			return !plainItems(x.Arguments...)
		}
		return true
	})
}

func plainTest(test ir.Bool) bool {
	switch x := test.(type) {
	case *ir.Comparison:
		return plainItems(x.Left, x.Right)
	case *ir.Truth:
		return plainItems(x.Value)
	case *ir.Not:
		return plainTest(x.Operand)
	case *ir.Junction:
		return !slices.ContainsFunc(x.Operands, func(operand ir.Bool) bool { return !plainTest(operand) })
	}
	return false
}
