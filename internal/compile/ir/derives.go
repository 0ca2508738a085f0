package ir

import "slices"

// mostJoined bounds the conditions of a rule that only derives, which needs a plan from each of them.
const mostJoined = 12

// OnlyDerives reports whether it is safe to match a deductive rule late and to rehearse it early: its
// conditions are plain patterns, which cannot fail, and its actions only make tuples, which follow
// from the row alone, and write.
func (r *Rule) OnlyDerives() bool {
	if len(r.Positives) == 0 || len(r.Conditions) > mostJoined || len(r.Actions) == 0 || len(r.Tests) > 0 || r.Unrepeatable ||
		len(r.Aggregates) > 0 || r.ReadsRows || slices.ContainsFunc(r.Conditions, func(c *Condition) bool { return !c.isPlain() }) {
		return false
	}
	for action := range Walk(r.Actions) {
		switch a := action.(type) {
		case *Make:
			if a.Class.IsNil() || !areSteady(a.Items...) {
				return false
			}
		case *Bind:
			if !areSteady(a.Items...) {
				return false
			}
		case *If:
			if !isSteadyTest(a.Test) {
				return false
			}
		case *Write:
		default:
			return false
		}
	}
	return true
}

func (c *Condition) isPlain() bool {
	return c.Parts == nil && !c.Set && !c.Optional && !c.Virtual && c.Event == NoEvent && !c.Class.IsNil() && !c.Computes() &&
		!slices.ContainsFunc(c.Uses, func(use Use) bool { return use.Variable.Condition != c && use.Variable.Condition.Index < 0 })
}

// areSteady reports whether items give the same values for a row whenever they are evaluated.
func areSteady(items ...Expr) bool {
	return !slices.ContainsFunc(items, func(item Expr) bool {
		switch x := item.(type) {
		case *Constant, *Variable, *Text:
			return false
		case *Label:
			return x.Name != nil
		case *Compute:
			return !areSteady(x.Operands...)
		case *Apply:
			return x.Builtin.Impure || !areSteady(x.Arguments...)
		}
		return true
	})
}

func isSteadyTest(test Bool) bool {
	switch x := test.(type) {
	case *Comparison:
		return areSteady(x.Left, x.Right)
	case *Truth:
		return areSteady(x.Value)
	case *Not:
		return isSteadyTest(x.Operand)
	case *Junction:
		return !slices.ContainsFunc(x.Operands, func(operand Bool) bool { return !isSteadyTest(operand) })
	}
	return false
}
