package ir

import (
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// An Expr is an item of an action's argument list. It puts any number of values into
// consecutive fields of the result, or, as a *Label, says where the next one goes.
type Expr interface{ expr() }

type (
	// A Constant is itself.
	Constant struct {
		Value wm.Value
		// Spelling is set for a number that may turn out to go to an attribute with a declared type.
		Spelling string
	}

	// Text is a word that keeps its spelling: (write Hello) prints Hello even if the program
	// spelled the symbol hello before.
	Text struct{ Text string }

	// A Label is ^attribute or ^number. If Name is not nil, it gives the attribute at run time.
	Label struct {
		Pos   diag.Pos
		Field int
		Name  Expr
	}

	// SetValues gives the distinct values of a set variable.
	SetValues struct{ Variable *Variable }

	// Compute is arithmetic, from right to left. It has one operator less than it has operands.
	Compute struct {
		Pos       diag.Pos
		Operands  []Expr
		Operators []wm.Operator
		// Calc marks a part of a calc. It runs from left to right, and like a plain function makes a
		// condition fail if it is given nil.
		Calc bool
	}

	// An Aggregate sums up the elements of a set condition, the values in one of its fields, or the
	// values of a formula.
	Aggregate struct {
		Pos       diag.Pos
		Source    string
		Function  Function
		Condition *Condition // with a formula, the first of Over
		Field     int        // unused with a formula

		// Formula, if not nil, gives one value for each distinct combination of elements that the
		// rows have for the conditions in Over. A combination is skipped if it lacks the element of
		// an :optional condition, or if its value is wm.Missing.
		Formula *Formula
		// Over has the set conditions that first bind a variable of Formula or that :each names,
		// in the order of the rule.
		Over []*Condition

		// Index is its place in Rule.Aggregates, or -1 if it is computed from the rows when an action
		// asks: inside a foreach, where it covers only the rows of one turn, and if its formula reads
		// what a bind has set.
		Index int
	}

	// Substr gives a range of an element's fields. A nil To means the last.
	Substr struct {
		Element  int
		From, To *Label
	}

	// Litval gives the number of a field.
	Litval struct{ Label *Label }

	// Apply calls a plain built-in function, which is one that has Eval.
	Apply struct {
		Pos       diag.Pos
		Name      string
		Builtin   *Builtin
		Arguments []Expr
	}

	// Accept reads an atom or a list, or with Line a whole line.
	Accept struct {
		Pos       diag.Pos
		Line      bool
		Typed     bool // its values go into an element, whose attributes may have declared types
		Arguments []Expr
	}

	// A Layout is crlf, tabto or rjust.
	Layout struct {
		Pos    diag.Pos
		Kind   LayoutKind
		Amount Expr
	}
)

func (*Constant) expr()  {}
func (*Variable) expr()  {}
func (*Text) expr()      {}
func (*Label) expr()     {}
func (*SetValues) expr() {}
func (*Compute) expr()   {}
func (*Aggregate) expr() {}
func (*Substr) expr()    {}
func (*Litval) expr()    {}
func (*Apply) expr()     {}
func (*Accept) expr()    {}
func (*Layout) expr()    {}
func (*Call) expr()      {}

// A Function is an aggregate function.
type Function uint8

// The aggregate functions.
const (
	CountElements Function = iota
	CountValues
	Sum
	Avg
	Min
	Max
)

// A LayoutKind is one of the functions that place the output of write.
type LayoutKind uint8

// The layout functions.
const (
	Crlf LayoutKind = iota
	Tabto
	Rjust
)

// A Bool is the expression of a :test or an if.
type Bool interface{ boolean() }

type (
	// A Comparison compares two values.
	Comparison struct {
		Predicate   wm.Predicate
		Left, Right Expr
	}

	// Truth holds unless its value is nil or false.
	Truth struct{ Value Expr }

	// Not inverts.
	Not struct{ Operand Bool }

	// A Junction holds if all its operands do, or with Any if one does.
	Junction struct {
		Any      bool
		Operands []Bool
	}
)

func (*Comparison) boolean() {}
func (*Truth) boolean()      {}
func (*Not) boolean()        {}
func (*Junction) boolean()   {}
