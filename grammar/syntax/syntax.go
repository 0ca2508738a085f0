// Package syntax is the tree that the parser makes of program text, with the scanner that reads
// atoms and the printer that writes them. It is a part of the engine and not its API: it may change
// in any release, so programs should use package c5.
//
// Conditions have a structure of their own. Commands, actions and expressions stay nested lists of
// terms, as they are in the text. The resolver gives them a meaning by their first word, and the
// build action can treat them as data.
package syntax

import (
	"strings"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Form is a top-level form: a *Rule, a *Command or *Facts.
type Form interface{ form() }

// A Rule is a p form.
type Rule struct {
	Pos        diag.Pos
	Text       string // the whole form as written
	Name       Term
	Clauses    []Clause
	Conditions []*Condition
	Actions    []Term
}

// A Command is any other form.
type Command struct{ Term }

// Facts is a stretch of text that holds nothing but make forms of constants. Data files are
// mostly this, so no tree is built for it: the resolver reads it straight from the scanner.
type Facts struct {
	Pos   diag.Pos
	End   int
	Count int
}

func (*Rule) form()    {}
func (*Command) form() {}
func (*Facts) form()   {}

// A Clause is a keyword such as :priority with its argument.
type Clause struct{ Keyword, Argument Term }

// A Condition is one part of a left-hand side.
type Condition struct {
	Pos      diag.Pos
	Text     string
	Negated  bool
	Parts    []*Condition // of a negated conjunction, which has no fields
	Fields   []Field
	Tests    []Term // the arguments of the :test clauses that close it
	Set      bool
	Variable *Term // the element variable
	Markers  []Marker
}

// A Marker is a keyword before a condition, such as :optional or :updated with its attributes.
type Marker struct {
	Keyword    Term
	Attributes []Term
}

// A Field holds the restrictions on the labelled field, or else on the next one.
type Field struct {
	Label        *Term
	Restrictions []Restriction
}

// A Restriction is a predicate with its operand, or a disjunction.
type Restriction struct {
	Predicate   wm.Predicate
	Operand     Term // an atom or a call; for a disjunction, the opening <<
	Disjunction bool
	Choices     []Term
}

// A Kind is a kind of term or token.
type Kind uint8

// The kinds. The scanner gives an opening bracket the kind of the term that it opens.
const (
	End Kind = iota
	Word
	Quoted
	Number
	Variable
	Caret
	List
	Brackets
	Braces
	CloseList
	CloseBrackets
	CloseBraces
	Illegal // Text says why
)

// A Term is an atom, a ^, or terms between brackets.
type Term struct {
	Pos    diag.Pos
	Kind   Kind
	Text   string // of an atom, without its quotes; of a list, its source with the brackets
	Number wm.Value
	Items  []Term
}

// Is reports whether t is the given word, letter case aside.
func (t Term) Is(word string) bool { return t.Kind == Word && strings.EqualFold(t.Text, word) }

// IsSymbol reports whether t is a word or a quoted symbol.
func (t Term) IsSymbol() bool { return t.Kind == Word || t.Kind == Quoted }

// IsConstant reports whether t is a symbol or a number.
func (t Term) IsConstant() bool { return t.IsSymbol() || t.Kind == Number }

// Overflows reports whether t is a number that does not fit in 64 bits. Only an attribute with a
// declared type can take it, by reading its Text.
func (t *Term) Overflows() bool { return t.Kind == Number && t.Number.IsNil() }

// Head returns the first word of a list in lower case, or "".
func (t Term) Head() string {
	if t.Kind == List && len(t.Items) > 0 && t.Items[0].Kind == Word {
		return strings.ToLower(t.Items[0].Text)
	}
	return ""
}

// Arguments returns what follows the head of a list.
func (t Term) Arguments() []Term { return t.Items[1:] }

// String returns t as it may be quoted in a message.
func (t Term) String() string {
	if t.Kind == Quoted {
		return diag.Shorten(Quote(t.Text))
	}
	return diag.Shorten(t.Text)
}

// Value returns the value of a constant, interning it if it is a symbol. A number that overflows
// counts as one.
func (t *Term) Value(symbols *wm.Symbols) wm.Value {
	switch {
	case t.Kind == Number && !t.Overflows():
		return t.Number
	case t.Kind == Quoted && t.Text == "nil" && InFormat2(t.Pos.File):
		return symbols.Data(t.Text)
	case t.Kind == Number || t.Kind == Quoted:
		return symbols.Exact(t.Text)
	}
	return symbols.Word(t.Text)
}
