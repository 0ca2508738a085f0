// Package rhs performs actions and evaluates expressions.
//
// The resolver has already reduced a right-hand side to a small tree of slots and field numbers,
// so the machine just walks that. As in OPS5, an action's arguments fill consecutive fields of a
// result, a label moves the place where the next value goes, and a function may give any number
// of values. Results are built in buffers that are used again, so a firing allocates nothing.
package rhs

import (
	"context"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A Host carries out what actions ask of the engine. It must copy any fields that it keeps.
type Host interface {
	Context() context.Context
	Schema() *wm.Schema
	// Make and Modify return the element that now has the fields.
	Make(fields []wm.Value) (*wm.Element, error)
	Modify(old *wm.Element, fields []wm.Value) (*wm.Element, error)
	Remove(e *wm.Element) error
	Unmake(fields []wm.Value) error
	Halt()
	Build(rule string) error
	Arrange(action *ir.Arrange) error
	SQL(statement string, arguments []wm.Value) error
	Call(function int, arguments []wm.Value) ([]Output, error)
	// Interrupted reports why a long loop should stop, if it should.
	Interrupted() error
}

// An Output is a value from an external function, for the named attribute or else the next field.
type Output struct {
	Attribute string
	Value     wm.Value
}

// A Machine runs the right-hand sides of one engine.
type Machine struct {
	Host    Host
	Symbols *wm.Symbols
	Memory  *wm.Memory
	Ports   *ports.Table

	trial    Frame     // for tests
	results  []*result // a stack, of which depth are in use
	depth    int
	pieces   []piece
	genatoms int64
	quiet    bool // effects are skipped
}

// Sets are the sets of an instantiation, wherever it was matched.
type Sets interface {
	Aggregate(*ir.Aggregate) (wm.Value, error)
	Snapshot() snode.View
}

// A Frame is an instantiation that is ready to fire. It no longer depends on the matcher.
type Frame struct {
	Rule       *ir.Rule
	Elements   []*wm.Element              // by slot
	Bulks      map[ir.Action]func() error // set actions that the database will do
	row        []*wm.Element              // of the instantiation, while it lasts
	variables  []wm.Value
	aggregates []outcome
	view       snode.View
	live       Sets        // for a test, which reads aggregates as they are
	made       *wm.Element // last, for cbind
}

type outcome struct {
	value wm.Value
	err   error
}

// Row returns the elements of the instantiation, until the matcher is next asked for one.
func (f *Frame) Row() []*wm.Element { return f.row }

// Bind fills a frame, whose buffers it reuses, from an instantiation.
func (f *Frame) Bind(rule *ir.Rule, row []*wm.Element, sets Sets) {
	f.Rule, f.made, f.view, f.aggregates = rule, nil, nil, f.aggregates[:0]
	f.Elements, f.row = append(f.Elements[:0], row...), row
	for range len(rule.Positives) + rule.Cbinds - len(row) {
		f.Elements = append(f.Elements, nil)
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
	f.variables = slices.Grow(f.variables[:0], len(rule.Variables))[:len(rule.Variables)]
	clear(f.variables)
	for _, v := range variables {
		f.variables[v.Slot] = row[v.Condition.Index].Field(v.Field)
	}
}

// Run performs the actions of a frame's rule.
func (m *Machine) Run(f *Frame) error {
	m.depth = 0
	return diag.InRule(f.Rule.Name.Pos, f.Rule.Name.Text, m.perform(f, f.Rule.Actions))
}

// Rehearse runs a frame with another host, and skips the actions that are effects.
func (m *Machine) Rehearse(f *Frame, host Host) error {
	real := m.Host
	m.Host, m.quiet = host, true
	err := m.Run(f)
	m.Host, m.quiet = real, false
	return err
}

// RunAgain runs a frame that has been rehearsed, now with its effects.
func (m *Machine) RunAgain(f *Frame, host Host) error {
	defer func(real Host) { m.Host = real }(m.Host)
	m.Host = host
	f.load(f.Rule, f.Rule.Inputs, f.row)
	return m.Run(f)
}

// Test evaluates a :test on a row.
func (m *Machine) Test(rule *ir.Rule, test *ir.Test, row []*wm.Element, sets Sets) (bool, error) {
	f := &m.trial
	f.Rule, f.live = rule, sets
	f.load(rule, test.Variables, row)
	holds, err := m.holds(f, test.Expr)
	return holds && err == nil, diag.InRule(test.Pos, rule.Name.Text, err)
}
