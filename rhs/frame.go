package rhs

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// Sets are the sets of an instantiation, which come from the matcher or from a database.
type Sets interface {
	Aggregate(*ir.Aggregate) (wm.Value, error)
	Snapshot() snode.View
}

// A Frame holds what the actions need of an instantiation. It is a copy, so it stays valid while
// they change working memory and the matcher moves on.
type Frame struct {
	Rule     *ir.Rule
	Elements []*wm.Element // by slot
	// Bulks stand in for set-modify and set-remove actions that a database does in one statement.
	Bulks map[ir.Action]func() error

	machine    *Machine      // that is running it
	row        []*wm.Element // the matcher's own slice; see Row
	variables  []wm.Value    // by slot
	aggregates []outcome     // of Rule.Aggregates, as they were before the first action
	view       snode.View    // the rows of its sets, narrowed by each enclosing foreach
	live       Sets          // set only for a :test, which asks the matcher for aggregates
	made       *wm.Element   // by the last make or modify, for cbind
}

// An outcome is the value of an aggregate, or an error that matters only if an action reads it.
type outcome struct {
	value wm.Value
	err   error
}

// Row returns the elements of the instantiation, which are valid until the matcher is next asked
// for one.
func (f *Frame) Row() []*wm.Element { return f.row }

// Bind fills a frame, whose buffers it reuses, from an instantiation.
func (f *Frame) Bind(rule *ir.Rule, row []*wm.Element, sets Sets) {
	f.Rule, f.row, f.made, f.view, f.aggregates = rule, row, nil, nil, f.aggregates[:0]
	slots := max(len(row), len(rule.Positives)+rule.Cbinds)
	if cap(f.Elements) < slots {
		f.Elements = make([]*wm.Element, slots)
	}
	f.Elements = f.Elements[:slots]
	for i, elements := 0, f.Elements; i < len(elements); i++ { // quicker than copy and clear for so few pointers
		var e *wm.Element
		if i < len(row) {
			e = row[i]
		}
		elements[i] = e
	}
	f.load(rule, rule.Inputs, row)
	for _, a := range rule.Aggregates {
		value, err := sets.Aggregate(a)
		f.aggregates = append(f.aggregates, outcome{value, err})
	}
	if rule.ReadsRows {
		f.view = sets.Snapshot()
	}
}

// KeepRows makes a frame that has just been bound remember its sets, for Members.
func (f *Frame) KeepRows(sets Sets) {
	if f.view == nil {
		f.view = sets.Snapshot()
	}
}

// Members returns the elements of a positive condition, before the actions run.
func (f *Frame) Members(c *ir.Condition) []*wm.Element {
	switch {
	case f.Elements[c.Index] == nil:
		return nil
	case c.Set && f.view != nil:
		return f.view.Elements(c)
	}
	return f.Elements[c.Index : c.Index+1]
}

func (f *Frame) load(rule *ir.Rule, variables []*ir.Variable, row []*wm.Element) {
	if slots := len(rule.Variables); len(f.variables) < slots {
		f.variables = make([]wm.Value, slots)
	} else if len(variables) < slots {
		clear(f.variables[:slots])
	}
	for _, v := range variables {
		f.variables[v.Slot] = row[v.Condition.Index].Field(v.Field)
	}
}
