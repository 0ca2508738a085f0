// Package rhs performs actions and evaluates expressions.
//
// The resolver has already reduced a right-hand side to a small tree of slots and field numbers, so
// the machine just walks that, or for a simple modify a flat list of assignments. As in OPS5, an
// action's arguments fill consecutive fields of a result, a label moves the place where the next
// value goes, and a function may give any number of values. Results are built in buffers that are
// used again, so a firing allocates nothing.
//
// To fire an instantiation, the engine binds a [Frame] to it and has its [Machine] run the frame.
// Each action then performs itself through the methods in firing.go, and whatever concerns working
// memory or the rules goes back to the engine through [Host].
//
// The package is a part of the engine, not of its API, and may change in any release. Programs
// embed the engine through package c5.
package rhs

import (
	"context"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// A Host carries out what actions ask of the engine. It must copy any fields that it keeps.
type Host interface {
	Context() context.Context
	Schema() *wm.Schema
	// Make and Modify return the element that now has the fields.
	Make(fields []wm.Value) (*wm.Element, error)
	Modify(old *wm.Element, fields []wm.Value) (*wm.Element, error)
	// ModifyTogether is Modify for several tuples, none of which merges with one that is yet to change.
	ModifyTogether(old []*wm.Element, fields [][]wm.Value) (*wm.Element, error)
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
	Host  Host
	Ports *ports.Table

	memory      *wm.Memory
	env         ir.Env
	testFrame   Frame      // for all that is evaluated while matching
	spare       []wm.Value // its variables, while Evaluate has it
	results     []*result  // a stack of buffers, of which the first depth are in use
	depth       int
	pieces      []piece // reused by write
	skipEffects bool
	revived     map[wm.Tag]*wm.Element // what this step has made by modifying a :deleted element, by its identity
}

// New returns a machine for the engine that these belong to.
func New(env ir.Env, host Host, memory *wm.Memory, ports *ports.Table) Machine {
	return Machine{Host: host, Ports: ports, memory: memory, env: env}
}

// BeginStep is called before the frames of a step that fires several.
func (m *Machine) BeginStep() { m.revived = nil }

// Run performs the actions of a frame's rule.
func (m *Machine) Run(f *Frame) error {
	m.depth, f.machine = 0, m
	if err := (*firing)(f).Perform(f.Rule.Actions); err != nil {
		return diag.InRule(f.Rule.Name.Pos, f.Rule.Name.Text, err)
	}
	return nil
}

// Rehearse runs a frame without its effects, and with another host, which can collect the changes
// instead of making them. That is how the engine learns whether a deductive rule would change anything.
func (m *Machine) Rehearse(f *Frame, host Host) error {
	real := m.Host
	m.Host, m.skipEffects = host, f.Rule.HasEffects
	err := m.Run(f)
	m.Host, m.skipEffects = real, false
	return err
}

// RunAgain runs a frame that has been rehearsed, now with its effects. Variables that bind has
// changed start again from their matched values.
func (m *Machine) RunAgain(f *Frame, host Host) error {
	defer func(real Host) { m.Host = real }(m.Host)
	m.Host = host
	f.load(f.Rule, f.Rule.Inputs, f.row)
	return m.Run(f)
}
