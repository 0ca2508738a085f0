package explain

import (
	"errors"
	"fmt"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// Calls and :test clauses inside conditions. The search here may evaluate what the network never
// came to, so an error is only a failed test, and is told as one.

// An Evaluator computes as the engine does while it matches.
type Evaluator interface {
	Evaluate(f *ir.Formula, values []wm.Value) (wm.Value, error)
	Filter(f *ir.Filter, values []wm.Value) (bool, error)
	AggregateEnv() *snode.Env
}

// arguments picks the variables that r reads out of all those of its rule.
func arguments(r *ir.Reading, values []wm.Value) []wm.Value {
	picked := make([]wm.Value, len(r.Variables))
	for i, v := range r.Variables {
		picked[i] = values[v.Slot]
	}
	return picked
}

// A failedCall is a computed test that an element fails.
type failedCall struct {
	ir.ComputedTest
	wanted wm.Value
	err    error
}

func (x *Explainer) failedCalls(c *ir.Condition, e *wm.Element, values []wm.Value) (failed []failedCall) {
	for _, test := range c.Computed {
		wanted, err := x.Evaluator.Evaluate(test.Value, arguments(&test.Value.Reading, values))
		if err != nil || !test.Predicate.Holds(x.Printer.Symbols, e.Field(test.Field), wanted) {
			failed = append(failed, failedCall{test, wanted, err})
		}
	}
	return failed
}

// failedFilter returns the first filter of c that fails, or nil; a later one may rely on it. With
// alone it tries only those that read no other condition. The element of a conjunction is nil.
func (x *Explainer) failedFilter(c *ir.Condition, e *wm.Element, values []wm.Value, alone bool) (*ir.Filter, error) {
	for _, filter := range c.Filters {
		if alone && !filter.Alone(c) {
			continue
		}
		for _, v := range filter.Variables {
			if v.Condition == c { // one without a name has no Use that would bind it
				values[v.Slot] = e.Field(v.Field)
			}
		}
		if holds, err := x.Evaluator.Filter(filter, arguments(&filter.Reading, values)); !holds {
			return filter, err
		}
	}
	return nil, nil
}

// computedMisses describes the calls and the filter that an element fails. If it has failed some
// other test, an error in a filter is no news, since that test may be there to prevent it.
func (x *Explainer) computedMisses(c *ir.Condition, e *wm.Element, values []wm.Value, failedOthers bool) (lines []string) {
	for _, call := range x.failedCalls(c, e, values) {
		lines = append(lines, x.missedCall(e, call))
	}
	switch filter, err := x.failedFilter(c, e, values, false); {
	case filter == nil, err != nil && (failedOthers || lines != nil):
	case err != nil:
		lines = append(lines, cannotCompute(filter.Source, err))
	default:
		lines = append(lines, x.missedFilter(e, filter, values))
	}
	return lines
}

func (x *Explainer) missedCall(e *wm.Element, call failedCall) string {
	switch source := oneLine(call.Value.Source); {
	case call.err != nil:
		return cannotCompute(source, call.err)
	case call.wanted == wm.Missing:
		return "    " + source + " has no value, as a function in it is given nil"
	default:
		return x.missed(e, call.Field, call.Predicate, call.wanted, source+" = ")
	}
}

func cannotCompute(source string, err error) string {
	if placed, ok := errors.AsType[*diag.Error](err); ok {
		err = placed.Err
	}
	return fmt.Sprintf("    %s cannot be computed: %v", oneLine(source), err)
}

func (x *Explainer) missedFilter(e *wm.Element, filter *ir.Filter, values []wm.Value) string {
	var bindings []string
	for _, v := range filter.Variables {
		if v.Name == "" {
			return x.missedField(e, v.Field, filter, values)
		}
		bindings = append(bindings, v.Name+" = "+x.Printer.Value(values[v.Slot]))
	}
	line := "    fails its :test " + oneLine(filter.Source)
	if bindings != nil {
		line += " with " + strings.Join(bindings, ", ")
	}
	if sides := x.sides(&filter.Reading, filter.Expr, values); sides != "" {
		line += "; " + sides
	}
	return line
}

// missedField describes a filter that the resolver made of a field's comparison with one operand,
// or with each of a disjunction.
func (x *Explainer) missedField(e *wm.Element, field int, filter *ir.Filter, values []wm.Value) string {
	var choices []wm.Value
	operands := filter.Expr.(*ir.Junction).Operands
	for _, operand := range operands {
		comparison := operand.(*ir.Comparison)
		formula := &ir.Formula{Reading: filter.Reading, Expr: comparison.Right}
		wanted, err := x.Evaluator.Evaluate(formula, arguments(&filter.Reading, values))
		if len(operands) == 1 || err != nil || wanted == wm.Missing {
			return x.missedCall(e, failedCall{ir.ComputedTest{Field: field, Predicate: comparison.Predicate, Value: formula}, wanted, err})
		}
		choices = append(choices, wanted)
	}
	return x.missedChoices(e, field, choices)
}

// sides shows the values that a test compares, if it is one comparison and computes either side.
func (x *Explainer) sides(r *ir.Reading, test ir.Bool, values []wm.Value) string {
	comparison, ok := test.(*ir.Comparison)
	if !ok || isPlain(comparison.Left) && isPlain(comparison.Right) {
		return ""
	}
	var shown []string
	for _, side := range []ir.Expr{comparison.Left, comparison.Right} {
		switch value, err := x.Evaluator.Evaluate(&ir.Formula{Reading: *r, Expr: side}, arguments(r, values)); {
		case err != nil:
			return ""
		case value == wm.Missing:
			return "a function in it is given nil"
		default:
			shown = append(shown, x.Printer.Value(value))
		}
	}
	return "it compares " + shown[0] + " with " + shown[1]
}

func isPlain(x ir.Expr) bool {
	switch x.(type) {
	case *ir.Constant, *ir.Variable:
		return true
	}
	return false
}
