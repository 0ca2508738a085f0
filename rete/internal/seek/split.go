package seek

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
)

// A :test is taken apart at each "and". A comparison between what one input gives and what others do
// then becomes a link, and is indexed as if it had been written in the pattern.

// split returns the comparisons of a filter that compare a column of one of the owners with other
// inputs, by that input, and checks for the rest.
func (p *Plan) split(filter *ir.Filter, owners set) (tests map[int][]comparison, checks []check) {
	tests = map[int][]comparison{}
	var rest []ir.Bool
	for _, part := range conjuncts(filter.Expr) {
		x, _ := part.(*ir.Comparison)
		if x == nil {
			rest = append(rest, part)
			continue
		}
		left, right := p.formulaOf(filter, x.Left), p.formulaOf(filter, x.Right)
		switch {
		case left == nil || right == nil:
			rest = append(rest, part)
		case (left.needs | right.needs).isOne():
			checks = append(checks, p.checkOf(filter, part, slices.Concat(left.Variables, right.Variables)))
		case left.isColumnOf(owners, right):
			tests[left.needs.first()] = append(tests[left.needs.first()], p.compare(left, x.Predicate, right))
		case right.isColumnOf(owners, left):
			tests[right.needs.first()] = append(tests[right.needs.first()], p.compare(right, x.Predicate.Converse(), left))
		default:
			rest = append(rest, part)
		}
	}
	if rest != nil {
		checks = append(checks, p.checkOf(filter, &ir.Junction{Operands: rest}, filter.Variables))
	}
	return tests, checks
}

func conjuncts(test ir.Bool) (parts []ir.Bool) {
	junction, _ := test.(*ir.Junction)
	if junction == nil || junction.Any {
		return []ir.Bool{test}
	}
	for _, operand := range junction.Operands {
		parts = append(parts, conjuncts(operand)...)
	}
	return parts
}

func (p *Plan) checkOf(filter *ir.Filter, part ir.Bool, variables []*ir.Variable) check {
	c := check{filter: &ir.Filter{Reading: filter.Reading, Expr: part}}
	c.filter.Variables = variables
	c.from, c.needs = p.locate(variables)
	return c
}

// formulaOf returns one side of a comparison in a filter, or nil if it has anything but arithmetic and
// built-in functions. An external could notice that it is called for other elements.
func (p *Plan) formulaOf(filter *ir.Filter, side ir.Expr) *formula {
	f := &ir.Formula{Reading: filter.Reading, Expr: side}
	if f.Variables = nil; !collectVariables(side, &f.Variables) {
		return nil
	}
	return p.newFormula(f)
}

func collectVariables(item ir.Expr, variables *[]*ir.Variable) bool {
	var operands []ir.Expr
	switch x := item.(type) {
	case *ir.Constant:
	case *ir.Variable:
		*variables = append(*variables, x)
	case *ir.Compute:
		operands = x.Operands
	case *ir.Apply:
		operands = x.Arguments
	default:
		return false
	}
	return !slices.ContainsFunc(operands, func(operand ir.Expr) bool { return !collectVariables(operand, variables) })
}

// isColumnOf reports whether f reads one of the owners alone, and other does not read that one.
func (f *formula) isColumnOf(owners set, other *formula) bool {
	return f.needs.isOne() && owners.covers(f.needs) && other.needs&f.needs == 0
}
