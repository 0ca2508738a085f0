package rhs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// narrow binds the set variables of a condition to the fields of one of its elements.
func (f *firing) narrow(c *ir.Condition, e *wm.Element) {
	for _, use := range slices.Backward(c.Uses) { // the first counts, as 1 may meet 1.0
		if use.Predicate == wm.Equal && use.Variable.Set {
			f.variables[use.Variable.Slot] = e.Field(use.Field)
		}
	}
	f.Elements[c.Index] = e
}

// eachElement acts on the elements of a set condition, oldest first.
func (f *firing) eachElement(slot int, act func(*wm.Element) error) error {
	c := f.Rule.Positives[slot]
	for _, e := range f.view.Elements(c) {
		f.narrow(c, e)
		if err := cmp.Or(act(e), f.machine.Host.Interrupted()); err != nil {
			return err
		}
	}
	return nil
}

// holdsTuples reports whether the elements of a set condition may be live tuples of a relation.
func (f *firing) holdsTuples(slot int) bool {
	schema, c := f.machine.Host.Schema(), f.Rule.Positives[slot]
	if c.Class.IsNil() {
		return c.Event != ir.Deleted && len(schema.Relations()) > 0
	}
	class := schema.Class(c.Class)
	return c.Event != ir.Deleted && class != nil && class.Relation
}

// modifyTuples is set-modify on a relation, where the host must know all the new tuples at once.
func (f *firing) modifyTuples(slot int, items []ir.Expr) error {
	var old []*wm.Element
	var fields [][]wm.Value
	err := f.eachElement(slot, func(e *wm.Element) error {
		if e = f.version(slot, e); e == nil {
			return nil
		}
		r := f.machine.push()
		defer f.machine.pop()
		r.values, r.next = append(r.values, e.Fields...), undecided
		err := f.machine.fill(f.frame(), r, items)
		old, fields = append(old, e), append(fields, slices.Clone(r.values))
		return err
	})
	if err == nil && old != nil {
		f.made, err = f.machine.Host.ModifyTogether(old, fields)
	}
	return err
}

func (f *firing) Foreach(a *ir.Foreach) error {
	whole := f.view
	defer func() { f.view = whole }()
	branches := whole.Split(a.Condition, a.Variable)
	if a.Order != ir.ByFirstRow { // the value of an element's branch is its tag
		slices.SortFunc(branches, func(x, y *snode.Branch) int { return f.machine.env.Symbols.Compare(x.Value, y.Value) })
	}
	if a.Order == ir.Descending {
		slices.Reverse(branches)
	}
	for _, branch := range branches {
		if f.view = branch.View(); a.Variable != nil {
			f.variables[a.Variable.Slot] = branch.Value
		} else {
			f.narrow(a.Condition, branch.Element)
		}
		if err := cmp.Or(f.Perform(a.Body), f.machine.Host.Interrupted()); err != nil {
			return err
		}
	}
	return nil
}

func (m *Machine) aggregate(f *Frame, a *ir.Aggregate) (value wm.Value, err error) {
	switch {
	case f.live != nil:
		value, err = f.live.Aggregate(a)
	case a.Index >= 0:
		value, err = f.aggregates[a.Index].value, f.aggregates[a.Index].err
	default:
		value, err = f.view.AggregateGiven(a, f.scalarsOf(a))
	}
	if err == wm.ErrOverflow { //nolint:errorlint // one that the expression wraps is described already
		err = fmt.Errorf("%w: the sum does not fit in 64 bits", err)
	}
	return value, diag.At(a.Pos, err)
}

// scalarsOf returns the values of the variables in an aggregate's expression that its rows cannot
// give: those of regular conditions, which may be in another factor, and those that bind sets.
func (f *Frame) scalarsOf(a *ir.Aggregate) (given map[*ir.Variable]wm.Value) {
	if a.Formula == nil {
		return nil
	}
	for _, v := range a.Formula.Variables {
		if v.Condition == nil || !v.Condition.Set || !v.Set && f.Rule.Rebinds(v) {
			if given == nil {
				given = map[*ir.Variable]wm.Value{}
			}
			given[v] = f.variables[v.Slot]
		}
	}
	return given
}

// AggregateEnv returns what package snode needs to compute aggregates for this machine.
func (m *Machine) AggregateEnv() *snode.Env {
	return &snode.Env{Symbols: m.env.Symbols, Evaluate: m.Evaluate}
}
