package ir

import (
	"strings"

	"github.com/c5/c5/internal/diag"
)

// The effects: actions that do something that working memory does not record.

// Write prints.
type Write struct {
	At
	Items []Expr
}

func (a *Write) Traits() Traits         { return Traits{Operands: a.Items, Effect: true} }
func (a *Write) Perform(f Firing) error { return f.Write(a.Items) }

// File is openfile, closefile or default.
type File struct {
	At
	Verb  string
	Items []Expr
}

func (a *File) Traits() Traits { return Traits{Operands: a.Items, Effect: true} }

func (a *File) Perform(f Firing) error {
	words, err := f.Words(a.Items)
	if err != nil {
		return err
	}
	padded := append(words, "nil", "nil", "nil") // a function among the items may give no value
	switch name := f.Symbols().Fold(padded[0]); a.Verb {
	case "openfile":
		return f.Files().Open(name, padded[1], padded[2])
	case "default":
		return f.Files().SetDefault(name, padded[1])
	}
	for _, name := range words {
		if err := f.Files().CloseFile(f.Symbols().Fold(name)); err != nil {
			return err
		}
	}
	return nil
}

// A Call calls an external function. As an Expr it gives the function's values; as an Action it
// drops them.
type Call struct {
	Pos       diag.Pos
	Name      string
	Function  int // in the list that the resolver was given; -1 if it is only declared
	Arguments []Expr
}

func (a *Call) Position() diag.Pos     { return a.Pos }
func (a *Call) Traits() Traits         { return Traits{Operands: a.Arguments, Effect: true, Diverts: true} }
func (a *Call) Perform(f Firing) error { return f.Call(a) }

// Halt ends the run after this firing.
type Halt struct{ At }

func (a *Halt) Traits() Traits { return Traits{Effect: true, Diverts: true} }

func (a *Halt) Perform(f Firing) error {
	f.Halt()
	return nil
}

// Build adds the rule that its items spell: *Text is program text, the others give atoms.
type Build struct {
	At
	Items []Expr
}

func (a *Build) Traits() Traits {
	return Traits{Operands: a.Items, Change: MakesAnything, Effect: true, Diverts: true, AddsRules: true}
}

func (a *Build) Perform(f Firing) error { return f.Build(a.Items) }

// Rollback undoes the transaction. Its items are the message.
type Rollback struct {
	At
	Items []Expr
}

func (a *Rollback) Traits() Traits {
	return Traits{Operands: a.Items, Effect: true, Diverts: true, RollsBack: true}
}

func (a *Rollback) Perform(f Firing) error {
	words, err := f.Words(a.Items)
	if err != nil {
		return err
	}
	return f.Rollback(strings.Join(words, " "))
}

// SQL runs a statement with the values of its items as parameters.
type SQL struct {
	At
	Statement string
	Items     []Expr
}

func (a *SQL) Traits() Traits {
	return Traits{Operands: a.Items, Change: MakesAnything, Effect: true, Diverts: true}
}

func (a *SQL) Perform(f Firing) error {
	arguments, err := f.Values(a.Items)
	if err != nil {
		return err
	}
	return f.SQL(a.Statement, arguments)
}

// Arrange is precedes, unprecedes, activate, deactivate or excise. It is also a Step.
type Arrange struct {
	At
	Verb  string
	Names []Name
}

func (a *Arrange) Traits() Traits         { return Traits{Effect: true, Diverts: true} }
func (a *Arrange) Perform(f Firing) error { return f.Arrange(a) }
