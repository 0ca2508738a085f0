package ir

import (
	"iter"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// An Action is a part of a right-hand side. It describes itself and performs itself, so neither
// the analyses nor the machine list the types of actions.
//
// Elements are named by slot: the positive conditions first, then the variables of cbind.
type Action interface {
	Position() diag.Pos
	Traits() Traits
	// Perform does the action. The caller adds the rule and the position to an error.
	Perform(Firing) error
}

// At places an action or a step.
type At struct{ Pos diag.Pos }

// Position returns the place of the opening parenthesis.
func (a At) Position() diag.Pos { return a.Pos }

// Traits are what can be known of an action without performing it.
type Traits struct {
	Operands   []Expr    // the items that it evaluates; if it writes an element, the fields
	Body, Else []Action  // nested in it
	Binds      *Variable // the variable that it gives a value

	Change         Change
	Class          wm.Value // that it makes or unmakes; nil if known only at run time
	Element        int      // the slot that it modifies or removes
	MayChangeClass bool     // of the element that it modifies

	// Effect is set if it does something that working memory does not record, such as printing.
	// A rehearsal skips it.
	Effect bool
	// Diverts is set if it may end the run, or influence what fires next in a way that no
	// analysis can follow.
	Diverts   bool
	AddsRules bool
	RollsBack bool
}

// A Change is what an action does to working memory.
type Change uint8

// The changes.
const (
	NoChange Change = iota
	Makes
	Unmakes
	Modifies
	Removes
	MakesAnything // elements of any class may appear because of it
)

// A Firing is what an action can ask of the machine that performs it, for one instantiation.
type Firing interface {
	// Values evaluates items. The result is valid until the action ends.
	Values(items []Expr) ([]wm.Value, error)
	// Words evaluates items and returns each value as write would print it.
	Words(items []Expr) ([]string, error)
	Holds(test Bool) (bool, error)
	Symbols() *wm.Symbols

	Make(items []Expr) error
	Unmake(fields []wm.Value) error
	// Modify and Remove act on the element in a slot or, with each, on every element of its set.
	Modify(action *Modify) error
	Remove(slot int, each bool) error

	Bind(v *Variable, items []Expr) error
	// BindLastMade puts the element that was made or modified last into a slot.
	BindLastMade(slot int) error
	Perform(actions []Action) error
	Foreach(loop *Foreach) error

	Write(items []Expr) error
	Files() Files
	Call(call *Call) error
	SQL(statement string, arguments []wm.Value) error
	Build(items []Expr) error
	Arrange(arrangement *Arrange) error
	Halt()
	// Rollback returns the error that makes the engine undo the transaction.
	Rollback(message string) error
}

// Files are the files that a program opens. Their names are given folded.
type Files interface {
	Open(name, path, mode string) error
	CloseFile(name string) error
	SetDefault(name, use string) error
}

// Walk visits actions and those nested in them.
func Walk(actions []Action) iter.Seq[Action] {
	return func(yield func(Action) bool) { walk(actions, yield) }
}

func walk(actions []Action, yield func(Action) bool) bool {
	for _, action := range actions {
		if t := action.Traits(); !yield(action) || !walk(t.Body, yield) || !walk(t.Else, yield) {
			return false
		}
	}
	return true
}

// IsEffect reports whether an action does something that working memory does not record.
func IsEffect(action Action) bool { return action.Traits().Effect }

// ElementOf returns the slot that an action modifies or removes, or -1 if it does neither.
func ElementOf(action Action) int {
	if t := action.Traits(); t.Change == Modifies || t.Change == Removes {
		return t.Element
	}
	return -1
}
