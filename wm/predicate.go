package wm

import "cmp"

// A Predicate compares two values.
type Predicate uint8

// The predicates of OPS5.
const (
	Equal Predicate = iota
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	SameType
)

var predicateNames = [...]string{"=", "<>", "<", "<=", ">", ">=", "<=>"}

func (p Predicate) String() string { return predicateNames[p] }

// Orders reports whether p is one of < <= > >=, which hold only between two numbers or two dates.
func (p Predicate) Orders() bool { return p >= Less && p <= GreaterOrEqual }

// Holds reports whether "a p b" is true of two values from a table.
func (p Predicate) Holds(s *Symbols, a, b Value) bool {
	switch p {
	case Equal:
		return a.Equal(b)
	case NotEqual:
		return !a.Equal(b) && b != Missing
	case SameType:
		return a.IsNumber() == b.IsNumber() && b != Missing
	}
	var order int
	if a.IsWhole() && b.IsWhole() {
		order = cmp.Compare(a.Int(), b.Int())
	} else if Comparable(a, b) {
		order = s.CompareOrdered(a, b)
	} else {
		return false
	}
	switch p {
	case Less:
		return order < 0
	case LessOrEqual:
		return order <= 0
	case Greater:
		return order > 0
	default:
		return order >= 0
	}
}

// Converse returns the predicate q for which "b q a" says the same as "a p b".
func (p Predicate) Converse() Predicate {
	return [...]Predicate{Equal, NotEqual, Greater, GreaterOrEqual, Less, LessOrEqual, SameType}[p]
}
