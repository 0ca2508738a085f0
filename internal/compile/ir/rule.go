// Package ir holds programs after resolution: the form in which they are matched and run.
//
// Attributes have become field numbers, symbols values and variables slots, and every rule is
// known to be well formed. Nothing here changes once the resolver is done, so any number of
// engines may share it. Fields are counted from 0, the class being field 0.
//
// Each type of [Action] states its [Traits], which is all that the analyses read of it, and
// performs itself through a [Firing], which package rhs provides.
package ir

import (
	"iter"
	"slices"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Limits on the size of a rule, a class and an element.
const (
	MaxConditions = 1000
	MaxTests      = 1000   // :test clauses
	MaxUses       = 10_000 // of variables in conditions
	MaxAttributes = 2000
	MaxFields     = 100_000
)

// A Name is the name of a rule or a ruleset where it is written.
type Name struct {
	Pos  diag.Pos
	Text string
	Key  string // Text, folded
}

// A Rule is a production.
type Rule struct {
	Name        Name
	Source      string
	Ruleset     Name // empty at the top level
	Priority    float64
	FireAll     bool
	Specificity int

	Conditions []*Condition // as written
	Positives  []*Condition // by element number, from 0
	Tests      []*Test
	Variables  []*Variable // by slot: those of the conditions, then those of bind
	Scalars    []*Variable // the variables that :scalar lists
	Aggregates []*Aggregate

	Actions []Action
	Inputs  []*Variable // the scalar variables of conditions that the actions use
	Cbinds  int         // element slots that follow those of Positives

	HasSets      bool
	HasEvents    bool
	HasEffects   bool // one of its actions is an effect; see Traits
	Unrepeatable bool // it calls an impure function, such as genatom or accept
	ReadsRows    bool // the actions need the members of sets, so a firing must copy them
	VisitsRows   bool // foreach or a set variable needs them, not only set-modify and set-remove
}

// Follows reports whether an action on an element that has been modified since it matched acts on
// the current version, rather than on the one that matched.
func (r *Rule) Follows() bool { return r.HasSets || r.FireAll }

// Patterns visits every condition that matches elements, however deep in negations it is.
func (r *Rule) Patterns() iter.Seq[*Condition] {
	return func(yield func(*Condition) bool) {
		for _, c := range r.Conditions {
			if !c.walk(yield) {
				return
			}
		}
	}
}

// An Event says which net effects a condition matches.
type Event uint8

// The events. A condition without one matches working memory itself.
const (
	NoEvent Event = iota
	Inserted
	Deleted
	Updated
	Previous
)

// A Condition is a pattern for one element, or a negated conjunction of conditions.
type Condition struct {
	Pos      diag.Pos
	Source   string
	Index    int  // in Rule.Positives; -1 under a negation
	Negated  bool // false for a plain part of a negated conjunction
	Set      bool
	Optional bool
	Virtual  bool // its elements stay in a database until a join asks for them
	Leads    bool // the joins should start here
	Event    Event
	Watched  []int        // for Updated, the fields that must have changed; none means any
	Parts    []*Condition // of a negated conjunction

	Class     wm.Value // nil unless the first field must equal a constant
	Constants []ConstantTest
	Uses      []Use
	Computed  []ComputedTest
	Filters   []*Filter // also of a negated conjunction
}

// Patterns visits c, or the patterns inside it if it is a conjunction.
func (c *Condition) Patterns() iter.Seq[*Condition] {
	return func(yield func(*Condition) bool) { c.walk(yield) }
}

func (c *Condition) walk(yield func(*Condition) bool) bool {
	if c.Parts == nil {
		return yield(c)
	}
	for _, part := range c.Parts {
		if !part.walk(yield) {
			return false
		}
	}
	return true
}

// Required reports whether every match of the rule has an element for c.
func (c *Condition) Required() bool { return c.Index >= 0 && !c.Optional }

// Admits reports whether an element passes the constant tests of c.
func (c *Condition) Admits(s *wm.Symbols, e *wm.Element) bool {
	for i := range c.Constants {
		if t := &c.Constants[i]; !t.Holds(s, e.Field(t.Field)) {
			return false
		}
	}
	return true
}

// FieldOf returns the first field of c that must equal v.
func (c *Condition) FieldOf(v *Variable) (field int, ok bool) {
	for _, use := range c.Uses {
		if use.Variable == v && use.Predicate == wm.Equal {
			return use.Field, true
		}
	}
	return 0, false
}

// A ConstantTest compares a field with a constant, or with each of several.
type ConstantTest struct {
	Pos       diag.Pos
	Field     int
	Predicate wm.Predicate
	Value     wm.Value
	Choices   []wm.Value // not nil for a disjunction
}

// Holds reports whether a field with this value passes.
func (t *ConstantTest) Holds(s *wm.Symbols, value wm.Value) bool {
	if t.Choices != nil {
		return slices.ContainsFunc(t.Choices, value.Equal)
	}
	return t.Predicate.Holds(s, value, t.Value)
}

// A Use is an occurrence of a variable in a condition, the binding one included.
type Use struct {
	Pos       diag.Pos
	Field     int
	Predicate wm.Predicate
	Variable  *Variable
}

// A Variable stands for a value.
type Variable struct {
	Name      string // empty if the resolver made it up: to join :previous to :updated, or for a filter
	Pos       diag.Pos
	Slot      int
	Condition *Condition // the first to bind it; nil if bind does
	Field     int
	Set       bool // only set conditions bind it, so it has many values
	Mentions  int  // how often the rule names it
}

// A Test is a :test clause.
type Test struct {
	Pos        diag.Pos
	Source     string
	Expr       Bool
	Variables  []*Variable
	Aggregates []*Aggregate
}
