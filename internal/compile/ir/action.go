package ir

import (
	"iter"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// An Action is a part of a right-hand side. Elements are named by slot: the positive conditions
// first, then the variables of cbind.
type Action interface{ Position() diag.Pos }

// At places an action or a step.
type At struct{ Pos diag.Pos }

// Position returns the place of the opening parenthesis.
func (a At) Position() diag.Pos { return a.Pos }

// Position returns the place of the opening parenthesis.
func (c *Call) Position() diag.Pos { return c.Pos }

type (
	// Make makes an element. Class is nil unless it is a constant.
	Make struct {
		At
		Class wm.Value
		Items []Expr
	}

	// Unmake removes the tuple of a relation that a Make of the same items would make.
	Unmake Make

	// Modify replaces an element, or with Each every element of a set condition.
	Modify struct {
		At
		Element        int
		Each           bool
		MayChangeClass bool
		Items          []Expr
	}

	// Remove removes an element, or with Each every element of a set condition.
	Remove struct {
		At
		Element int
		Each    bool
	}

	// Write prints.
	Write struct {
		At
		Items []Expr
	}

	// Bind sets a variable to the first value of its items.
	Bind struct {
		At
		Variable *Variable
		Items    []Expr
	}

	// Cbind names the element that was made last.
	Cbind struct {
		At
		Element int
	}

	// Halt ends the run after this firing.
	Halt struct{ At }

	// Build adds the rule that its items spell: *Text is program text, the others give atoms.
	Build struct {
		At
		Items []Expr
	}

	// File is openfile, closefile or default.
	File struct {
		At
		Verb  string
		Items []Expr
	}

	// If chooses between two lists of actions.
	If struct {
		At
		Test       Bool
		Then, Else []Action
	}

	// Foreach visits the values of Variable, or if that is nil the elements of Condition.
	Foreach struct {
		At
		Condition *Condition
		Variable  *Variable
		Order     Order
		Body      []Action
	}

	// Rollback undoes the transaction. Its items are the message.
	Rollback struct {
		At
		Items []Expr
	}

	// SQL runs a statement with the values of its items as parameters.
	SQL struct {
		At
		Statement string
		Items     []Expr
	}

	// Arrange is precedes, unprecedes, activate, deactivate or excise. It is also a Step.
	Arrange struct {
		At
		Verb  string
		Names []Name
	}
)

// An Order is the order in which foreach visits.
type Order uint8

// The orders of foreach.
const (
	ByFirstRow Order = iota
	Ascending
	Descending
)

// Walk visits actions and those nested in them.
func Walk(actions []Action) iter.Seq[Action] {
	return func(yield func(Action) bool) { walk(actions, yield) }
}

func walk(actions []Action, yield func(Action) bool) bool {
	for _, action := range actions {
		more := yield(action)
		switch a := action.(type) {
		case *If:
			more = more && walk(a.Then, yield) && walk(a.Else, yield)
		case *Foreach:
			more = more && walk(a.Body, yield)
		}
		if !more {
			return false
		}
	}
	return true
}
