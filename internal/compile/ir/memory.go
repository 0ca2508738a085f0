package ir

import "github.com/c5/c5/wm"

// The actions that change working memory, and those that only bind, choose and repeat.

// Make makes an element. Class is nil unless it is a constant.
type Make struct {
	At
	Class wm.Value
	Items []Expr
}

func (a *Make) Traits() Traits         { return Traits{Operands: a.Items, Change: Makes, Class: a.Class} }
func (a *Make) Perform(f Firing) error { return f.Make(a.Items) }

// Unmake removes the tuple of a relation that a Make of the same items would make.
type Unmake Make

func (a *Unmake) Traits() Traits { return Traits{Operands: a.Items, Change: Unmakes, Class: a.Class} }

func (a *Unmake) Perform(f Firing) error {
	fields, err := f.Values(a.Items)
	if err != nil {
		return err
	}
	return f.Unmake(fields)
}

// Modify replaces an element, or with Each every element of a set condition.
type Modify struct {
	At
	Element        int
	Each           bool
	MayChangeClass bool
	Items          []Expr
	Assignments    []Assignment // the same as Items, if they are that simple
}

func (a *Modify) Traits() Traits {
	return Traits{Operands: a.Items, Change: Modifies, Element: a.Element, MayChangeClass: a.MayChangeClass}
}

func (a *Modify) Perform(f Firing) error { return f.Modify(a) }

// Remove removes an element, or with Each every element of a set condition.
type Remove struct {
	At
	Element int
	Each    bool
}

func (a *Remove) Traits() Traits         { return Traits{Change: Removes, Element: a.Element} }
func (a *Remove) Perform(f Firing) error { return f.Remove(a.Element, a.Each) }

// Bind sets a variable to the first value of its items.
type Bind struct {
	At
	Variable *Variable
	Items    []Expr
}

func (a *Bind) Traits() Traits         { return Traits{Operands: a.Items, Binds: a.Variable} }
func (a *Bind) Perform(f Firing) error { return f.Bind(a.Variable, a.Items) }

// Cbind names the element that was made last.
type Cbind struct {
	At
	Element int
}

func (a *Cbind) Traits() Traits         { return Traits{} }
func (a *Cbind) Perform(f Firing) error { return f.BindLastMade(a.Element) }

// If chooses between two lists of actions.
type If struct {
	At
	Test       Bool
	Then, Else []Action
}

func (a *If) Traits() Traits { return Traits{Body: a.Then, Else: a.Else} }

func (a *If) Perform(f Firing) error {
	switch holds, err := f.Holds(a.Test); {
	case err != nil:
		return err
	case holds:
		return f.Perform(a.Then)
	}
	return f.Perform(a.Else)
}

// Foreach visits the values of Variable, or if that is nil the elements of Condition.
type Foreach struct {
	At
	Condition *Condition
	Variable  *Variable
	Order     Order
	Body      []Action
}

func (a *Foreach) Traits() Traits         { return Traits{Body: a.Body} }
func (a *Foreach) Perform(f Firing) error { return f.Foreach(a) }

// An Order is the order in which foreach visits.
type Order uint8

// The orders of foreach.
const (
	ByFirstRow Order = iota
	Ascending
	Descending
)
