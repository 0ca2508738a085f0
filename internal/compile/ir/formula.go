package ir

import (
	"slices"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Conditions compute in two ways. A ComputedTest compares a field with a value that follows from
// earlier conditions alone, so it can be indexed like a variable. Everything else is a Filter.
// A call that has only constants has become a ConstantTest.

// A Reading is what an expression outside the actions needs in order to be evaluated.
type Reading struct {
	Pos    diag.Pos
	Source string
	Rule   *Rule
	// Variables are those that it reads. Each has the value of the field that first binds it, and
	// a set variable that of one row.
	Variables []*Variable
}

// A Formula is an expression that gives one value.
type Formula struct {
	Reading
	Expr Expr
}

// A Filter is a :test inside a condition, or a call there that needs the element itself.
type Filter struct {
	Reading
	Expr Bool
}

// A ComputedTest holds if "field, predicate, value" does.
type ComputedTest struct {
	Field     int
	Predicate wm.Predicate
	Value     *Formula
}

// Computes reports whether c, or any condition inside it, has a computed test or a filter.
func (c *Condition) Computes() bool {
	return c.Computed != nil || c.Filters != nil || slices.ContainsFunc(c.Parts, (*Condition).Computes)
}

// Reads returns the variables that the computed tests and filters in c read, at any depth.
func (c *Condition) Reads() (variables []*Variable) {
	for _, test := range c.Computed {
		variables = append(variables, test.Value.Variables...)
	}
	for _, filter := range c.Filters {
		variables = append(variables, filter.Variables...)
	}
	for _, part := range c.Parts {
		variables = append(variables, part.Reads()...)
	}
	return variables
}

// Alone reports whether it reads nothing but variables that c binds first.
func (r *Reading) Alone(c *Condition) bool {
	return !slices.ContainsFunc(r.Variables, func(v *Variable) bool { return v.Condition != c })
}
