package rhs

import (
	"errors"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// What the matcher has evaluated. Here nil, given to a plain function or to calc, fails the match.

// Test evaluates a :test of a rule on a row.
func (m *Machine) Test(rule *ir.Rule, test *ir.Test, row []*wm.Element, sets Sets) (bool, error) {
	f := &m.testFrame
	f.Rule, f.live = rule, sets
	f.load(rule, test.Variables, row)
	return m.decide(test.Pos, test.Expr)
}

// Filter evaluates a filter, given the value of each of its variables.
func (m *Machine) Filter(filter *ir.Filter, values []wm.Value) (bool, error) {
	m.read(&filter.Reading, values)
	return m.decide(filter.Pos, filter.Expr)
}

// Evaluate evaluates a formula, given the value of each of its variables. If a function in it is
// given nil, the value is wm.Missing.
func (m *Machine) Evaluate(formula *ir.Formula, values []wm.Value) (wm.Value, error) {
	f := &m.testFrame
	f.variables, m.spare = m.spare, f.variables // a :test that reads an aggregate may be under way
	m.read(&formula.Reading, values)
	v, err := m.value(f, formula.Expr)
	f.variables, m.spare = m.spare, f.variables
	if err != nil && errors.Is(err, errNilArgument) {
		return wm.Missing, nil
	}
	return v, diag.InRule(formula.Pos, formula.Rule.Name.Text, err)
}

func (m *Machine) read(r *ir.Reading, values []wm.Value) {
	f, slots := &m.testFrame, len(r.Rule.Variables)
	f.Rule, f.variables = r.Rule, slices.Grow(f.variables[:0], slots)[:slots]
	for i, v := range r.Variables {
		f.variables[v.Slot] = values[i]
	}
}

func (m *Machine) decide(pos diag.Pos, test ir.Bool) (bool, error) {
	holds, err := m.holds(&m.testFrame, test)
	if err == nil || errors.Is(err, errNilArgument) {
		return holds && err == nil, nil
	}
	return false, diag.InRule(pos, m.testFrame.Rule.Name.Text, err)
}
