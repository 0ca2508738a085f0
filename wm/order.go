package wm

import (
	"cmp"
	"strings"
)

// Comparable reports whether a and b are both numbers or both dates.
func Comparable(a, b Value) bool { return a.IsNumber() && b.IsNumber() || a.IsDate() && b.IsDate() }

// CompareOrdered orders numbers and dates: numbers first, exactly by size, then dates by their
// instants. Two spellings of one instant tie, although they are not Equal.
func (s *Symbols) CompareOrdered(a, b Value) int {
	switch {
	case a.IsWhole() && b.IsWhole():
		return cmp.Compare(a.Int(), b.Int())
	case a.IsDate() && b.IsDate():
		return compareInstants(a, b)
	case a.IsDate() || b.IsDate():
		return cmp.Compare(b.family(), a.family())
	}
	// Rounding keeps the order, so the nearest floats decide unless they are the same.
	if order := cmp.Compare(a.Float(), b.Float()); order != 0 || a.Equal(b) {
		return order
	}
	return s.ToDecimal(a.Key()).Cmp(s.ToDecimal(b.Key()))
}

// CompareQuickly is a total order in which only equal values tie: numbers, then dates, then other
// symbols. Unlike Compare it orders those by their ids and not their text.
func (s *Symbols) CompareQuickly(a, b Value) int {
	switch {
	case a.IsNumber() && b.IsNumber():
		return s.CompareOrdered(a, b)
	case a.family() != b.family():
		return cmp.Compare(b.family(), a.family())
	case a.IsDate() && a != b:
		return cmp.Or(compareInstants(a, b), strings.Compare(s.Text(a), s.Text(b)))
	}
	return cmp.Compare(a.bits, b.bits)
}

// Position places a number or a date on a line, roughly: of two comparable values, the greater
// never has the smaller position.
func (v Value) Position() float64 {
	if v.IsDate() {
		return float64(v.tag >> secondsShift)
	}
	return v.Float()
}
