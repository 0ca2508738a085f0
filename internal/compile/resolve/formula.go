package resolve

import (
	"errors"
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// Calls and :test clauses inside conditions.

// matching names what is being resolved if that is evaluated while matching, and is otherwise empty.
func (s *scope) matching() string {
	switch {
	case s.inAggregate:
		return "the expression of an aggregate"
	case s.reading != nil:
		return "a condition"
	case s.test != nil:
		return "a :test"
	}
	return ""
}

// startReading gathers into r the variables of what is resolved until the result is called.
func (s *scope) startReading(r *ir.Reading, t syntax.Term) (stop func()) {
	*r = ir.Reading{Pos: t.Pos, Source: t.Text, Rule: s.rule}
	outer := s.reading
	s.reading = r
	return func() { s.reading = outer }
}

func (s *scope) read(t syntax.Term, v *ir.Variable) {
	if !s.inAggregate {
		s.refuseOptional(t.Pos, v)
	}
	s.reading.Variables = appendOnce(s.reading.Variables, v)
}

func (s *scope) filters(c *ir.Condition, tests []syntax.Term) {
	for _, t := range tests {
		filter := &ir.Filter{}
		stop := s.startReading(&filter.Reading, t)
		filter.Expr = s.boolean([]syntax.Term{t})
		stop()
		c.Filters = append(c.Filters, filter)
	}
}

func isList(t syntax.Term) bool { return t.Kind == syntax.List }

func hasCall(r syntax.Restriction) bool {
	return isList(r.Operand) || slices.ContainsFunc(r.Choices, isList)
}

// computedTest resolves a restriction that has a call, in the cheapest form that it allows.
func (s *scope) computedTest(c *ir.Condition, field int, restriction syntax.Restriction) {
	s.rule.Specificity++
	terms := restriction.Choices
	if !restriction.Disjunction {
		terms = []syntax.Term{restriction.Operand}
	}
	var reading ir.Reading
	stop := s.startReading(&reading, terms[slices.IndexFunc(terms, isList)])
	operands := make([]ir.Expr, len(terms))
	for i, t := range terms {
		if t.IsConstant() {
			operands[i] = &ir.Constant{Value: s.tested(t, c, field, restriction.Predicate)}
		} else {
			operands[i] = s.conditionOperand(t)
		}
	}
	stop()

	ownVariable := slices.ContainsFunc(reading.Variables, func(v *ir.Variable) bool { return v.Condition == c })
	if values, constant := s.fold(reading, operands); constant {
		test := ir.ConstantTest{Pos: restriction.Operand.Pos, Field: field, Predicate: restriction.Predicate, Value: values[0]}
		if restriction.Disjunction {
			test.Value, test.Choices = wm.Nil, values
		}
		c.Constants = append(c.Constants, test)
	} else if restriction.Disjunction || ownVariable || reading.Variables == nil {
		c.Filters = append(c.Filters, s.comparisonFilter(c, field, restriction.Predicate, reading, operands))
	} else {
		c.Computed = append(c.Computed, ir.ComputedTest{Field: field, Predicate: restriction.Predicate, Value: &ir.Formula{Reading: reading, Expr: operands[0]}})
	}
}

func (s *scope) conditionOperand(t syntax.Term) ir.Expr {
	if t.Head() != "" && !s.isCall(t) {
		if _, isClass := s.Schema.FindClass(t.Items[0].Text); isClass {
			s.errorf(t, "unexpected %s inside a condition; is the condition before it closed?", t)
			return &ir.Constant{}
		}
	}
	if isList(t) && t.Head() == "" && slices.ContainsFunc(t.Items, isOperatorTerm) {
		s.errorf(t, "arithmetic in a condition goes inside (calc ...)")
		return &ir.Constant{}
	}
	return s.value(t, target{})
}

// fold evaluates operands now, if they read no variable and call no external.
func (s *scope) fold(reading ir.Reading, operands []ir.Expr) (values []wm.Value, constant bool) {
	if slices.ContainsFunc(operands, func(x ir.Expr) bool { return !isConstant(x) }) {
		return nil, false
	}
	machine := rhs.New(ir.Env{Symbols: s.Symbols}, nil, nil, nil)
	for _, operand := range operands {
		value, err := machine.Evaluate(&ir.Formula{Reading: reading, Expr: operand}, nil)
		if placed, failed := errors.AsType[*diag.Error](err); failed {
			s.Problems.Errorf(placed.Pos, "%w", placed.Err)
		} else if value == wm.Missing {
			return nil, false
		}
		values = append(values, s.Symbols.Keep(value))
	}
	return values, true
}

func isConstant(x ir.Expr) bool {
	var operands []ir.Expr
	switch x := x.(type) {
	case *ir.Constant:
	case *ir.Compute:
		if operands = x.Operands; len(operands) != len(x.Operators)+1 { // a mistake, which has been reported
			return false
		}
	case *ir.Apply:
		if operands = x.Arguments; x.Builtin.Impure {
			return false
		}
	default:
		return false
	}
	return !slices.ContainsFunc(operands, func(x ir.Expr) bool { return !isConstant(x) })
}

// comparisonFilter returns a filter that holds if "field, predicate, operand" does for any of the
// operands. It reads the field through a variable without a name.
func (s *scope) comparisonFilter(c *ir.Condition, field int, predicate wm.Predicate, reading ir.Reading, operands []ir.Expr) *ir.Filter {
	v := &ir.Variable{Pos: reading.Pos, Slot: len(s.rule.Variables), Condition: c, Field: field, Set: c.Set}
	s.rule.Variables, reading.Variables = append(s.rule.Variables, v), append(reading.Variables, v)
	anyOf := &ir.Junction{Any: true}
	for _, operand := range operands {
		anyOf.Operands = append(anyOf.Operands, &ir.Comparison{Predicate: predicate, Left: v, Right: operand})
	}
	return &ir.Filter{Reading: reading, Expr: anyOf}
}
