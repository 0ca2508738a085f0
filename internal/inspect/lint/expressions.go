package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// checkExpressions looks for arithmetic and sums that give a result, but probably not the one meant.
func (c *checker) checkExpressions(r *rule) {
	seen := map[diag.Pos]bool{} // aggregates may share a formula
	visitor(func(x ir.Expr) {
		switch x := x.(type) {
		case *ir.Compute:
			if !x.Calc && !readsAsAtSchool(x.Operators) && !seen[x.Pos] {
				seen[x.Pos] = true
				c.report(r, x.Pos, "mixed-operators", false, "compute works from right to left, so this is "+c.grouped(x)+
					"; write those parentheses, or use calc for the usual order")
			}
		case *ir.Aggregate:
			c.checkSum(r, x)
		}
	}).rule(r.Rule)
}

// readsAsAtSchool reports whether grouping some operators from the right gives what calc would,
// the rounding of floats aside.
func readsAsAtSchool(operators []wm.Operator) bool {
	additive, onlyProducts := false, true // of the operators to the right
	for i, op := range slices.Backward(operators) {
		if same := op == wm.Add || op == wm.Subtract && !additive || op == wm.Multiply && onlyProducts; !same && i < len(operators)-1 {
			return false
		}
		additive, onlyProducts = additive || op <= wm.Subtract, onlyProducts && op == wm.Multiply
	}
	return true
}

// grouped spells a compute with the parentheses that it implies.
func (c *checker) grouped(x *ir.Compute) string {
	var text strings.Builder
	for i, operand := range x.Operands {
		if i > 0 && i < len(x.Operators) {
			text.WriteString("(")
		}
		switch operand := operand.(type) {
		case *ir.Variable:
			text.WriteString(operand.Name)
		case *ir.Constant:
			text.WriteString(c.text(operand.Value))
		default:
			text.WriteString("(...)")
		}
		if i < len(x.Operators) {
			fmt.Fprintf(&text, " %s ", x.Operators[i])
		}
	}
	return diag.Shorten(text.String() + strings.Repeat(")", len(x.Operators)-1))
}

// checkSum notes a sum that takes each element of a set once, although another set looks it up and
// may do so many times. SQL's sum over the same join would take it each time.
func (c *checker) checkSum(r *rule, a *ir.Aggregate) {
	if a.Function != ir.Sum || len(a.Over) > 1 {
		return
	}
	for _, other := range r.Positives {
		if other.Set && other != a.Condition && c.looksUp(other, a.Condition) {
			c.report(r, a.Pos, "sum-over-lookup", true, fmt.Sprintf(
				"this sum takes each %s once, however many of %s join it; to take it once for each of those, add :each %d",
				c.text(a.Condition.Class), c.text(other.Class), other.Index+1))
			return
		}
	}
}

// looksUp guesses whether a set condition joins another as a line does its product: on a field that
// identifies the other or, if neither field does, by coming first.
func (c *checker) looksUp(from, to *ir.Condition) bool {
	return slices.ContainsFunc(to.Uses, func(use ir.Use) bool {
		field, joins := from.FieldOf(use.Variable)
		if !joins || use.Predicate != wm.Equal || !use.Variable.Set || use.Variable.Name == "" {
			return false
		}
		return !c.identifies(from.Class, field) && (c.identifies(to.Class, use.Field) || from.Index < to.Index)
	})
}

func (c *checker) identifies(class wm.Value, field int) bool {
	return strings.EqualFold(c.fieldName(class, field), "^id")
}
