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
	switch {
	case a.IsWhole() && b.IsWhole():
		return p.accepts(cmp.Compare(a.Int(), b.Int()))
	case p == Equal:
		return a.Equal(b)
	case p == NotEqual:
		return a.Differs(b)
	case p == SameType:
		return a.IsNumber() == b.IsNumber() && b != Missing
	}
	return Comparable(a, b) && p.accepts(s.CompareOrdered(a, b))
}

// accepts reports whether p holds of two numbers that compare as -1, 0 or +1.
func (p Predicate) accepts(order int) bool {
	const (
		less    = 1<<NotEqual | 1<<Less | 1<<LessOrEqual | 1<<SameType
		equal   = 1<<Equal | 1<<LessOrEqual | 1<<GreaterOrEqual | 1<<SameType
		greater = 1<<NotEqual | 1<<Greater | 1<<GreaterOrEqual | 1<<SameType
	)
	return uint32(less|equal<<8|greater<<16)>>(uint(8*(order+1)+int(p))&31)&1 != 0
}

// Converse returns the predicate q for which "b q a" says the same as "a p b".
func (p Predicate) Converse() Predicate {
	return [...]Predicate{Equal, NotEqual, Greater, GreaterOrEqual, Less, LessOrEqual, SameType}[p]
}
