package pushdown

import (
	"errors"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
)

var errComputedTuple = errors.New("SQL is not sure to compute its tuple as the rules would")

// withMissingHead returns a deductive rule with one more condition: that the tuple which it makes is
// absent. That form matches exactly when the rule has something to derive.
func (p *plan) withMissingHead(rule *ir.Rule, controlled bool) (*ir.Rule, error) {
	head, makes := rule.Actions[0].(*ir.Make)
	switch {
	case controlled || !makes || len(rule.Actions) > 1 || rule.HasSets || rule.Tests != nil || len(rule.Positives) > sqlgen.MostRanked:
		return nil, errors.New("a deductive rule goes to the database only if it is one make, without sets, :test or control")
	case !rule.FireAll:
		return nil, errors.New("it derives one tuple at a time; with :fire all it would be INSERT ... SELECT")
	case p.host.Schema().Class(head.Class).HasTypes():
		return nil, errors.New("its tuple is converted to declared types")
	}
	missing := &ir.Condition{Index: -1, Negated: true, Class: head.Class, Constants: []ir.ConstantTest{{Value: head.Class}}}
	fields := ir.StaticFields(head.Items, 0)
	if fields == nil {
		return nil, errComputedTuple
	}
	for _, attribute := range p.host.Schema().Class(head.Class).Attributes {
		field := attribute.Field
		switch x := fields[field].(type) {
		case nil:
			missing.Constants = append(missing.Constants, ir.ConstantTest{Field: field})
		case *ir.Constant:
			missing.Constants = append(missing.Constants, ir.ConstantTest{Field: field, Value: x.Value})
		case *ir.Variable:
			missing.Uses = append(missing.Uses, ir.Use{Field: field, Variable: x})
		default:
			formula := &ir.Formula{Reading: ir.Reading{Pos: head.Pos, Source: "^" + attribute.Name + " of its tuple", Rule: rule}, Expr: x}
			if !p.Remote(head.Class) || !keepsResults(p.byClass[head.Class].ColumnOf(field)) || !gather(&formula.Reading, x) {
				return nil, errComputedTuple
			}
			missing.Computed = append(missing.Computed, ir.ComputedTest{Field: field, Value: formula})
		}
	}
	form := *rule
	form.Conditions = append(slices.Clip(rule.Conditions), missing)
	if missing.Computed != nil {
		if _, _, ok := p.trialBuilder(&form).Derivations(&form, head, p.conformedCell); !ok {
			return nil, errComputedTuple
		}
	}
	return &form, nil
}

// keepsResults reports whether a column holds what fits it unrounded. A tuple that changed as it was
// stored would be missing for ever.
func keepsResults(c *driver.Column) bool { return c != nil && c.Type != driver.Real && c.Scale < 0 }

// gather adds the variables of an action's expression to a reading. It reports false unless the
// expression means the same in a condition, wherever it is no error.
func gather(r *ir.Reading, item ir.Expr) bool {
	var operands []ir.Expr
	switch x := item.(type) {
	case *ir.Constant:
	case *ir.Variable:
		if !slices.Contains(r.Variables, x) {
			r.Variables = append(r.Variables, x)
		}
	case *ir.Compute:
		operands = x.Operands
	case *ir.Apply:
		if operands = x.Arguments; x.Builtin.SQL == nil || x.Builtin.SQL.SpellsNil {
			return false
		}
	default:
		return false
	}
	return !slices.ContainsFunc(operands, func(operand ir.Expr) bool { return !gather(r, operand) })
}
