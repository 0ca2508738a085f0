// Package wm is working memory: values, symbols, classes, elements and their time tags. It is a
// part of the engine and not its API: it may change in any release, so programs should use package
// c5.
//
// An element is an immutable vector of values whose first field is its class. Values hold no
// pointers and symbols are small integers, so the matcher compares and hashes numbers, never text.
// Modifying an element makes a new version with a new tag and the same identity.
package wm

import (
	"cmp"
	"encoding/binary"
	"math"
	"strconv"
	"strings"
)

type kind uint8

// An integer and the whole float that equals it differ only in the lowest bit of their kind, so
// equality and hashing need no arithmetic.
const (
	kindSymbol kind = 0
	kindInt    kind = 2
	kindWhole  kind = 3 // a float that an int64 holds exactly; bits is that integer
	kindFloat  kind = 4
)

// A Value is a symbol, an integer or a finite float. The zero Value is the symbol nil.
// Compare values with Equal: under == the integer 1 differs from the float 1.0.
type Value struct {
	bits uint64
	kind kind
}

// Nil is the value of a field that was never set.
var Nil Value

// Int returns the integer n.
func Int(n int64) Value { return Value{uint64(n), kindInt} }

// Float returns the float f, which must be finite.
func Float(f float64) Value {
	if f >= -1<<63 && f < 1<<63 && f == math.Trunc(f) {
		return Value{uint64(int64(f)), kindWhole}
	}
	return Value{math.Float64bits(f), kindFloat}
}

// Finite reports whether f can be a Value.
func Finite(f float64) bool { return !math.IsNaN(f) && !math.IsInf(f, 0) }

// IsNil reports whether v is the symbol nil.
func (v Value) IsNil() bool { return v == Value{} }

// IsNumber reports whether v is an integer or a float.
func (v Value) IsNumber() bool { return v.kind != kindSymbol }

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return v.kind == kindInt }

// Int returns the integer v.
func (v Value) Int() int64 { return int64(v.bits) }

// Float returns the number v as the nearest float.
func (v Value) Float() float64 {
	if v.kind == kindFloat {
		return math.Float64frombits(v.bits)
	}
	return float64(int64(v.bits))
}

// Equal reports whether v and w are the same symbol or the same number.
func (v Value) Equal(w Value) bool { return v.bits == w.bits && v.kind|1 == w.kind|1 }

// Key returns the one representative of the values that equal v, for use in maps.
func (v Value) Key() Value { return Value{v.bits, v.kind &^ 1} }

// Hash mixes v into the hash h. Equal values mix alike.
func (v Value) Hash(h uint64) uint64 {
	h = (h ^ v.bits ^ uint64(v.kind>>1)<<60) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}

// CompareNumbers orders two numbers exactly, also beyond the 53 bits of a float.
func CompareNumbers(a, b Value) int {
	if a.kind != kindFloat && b.kind != kindFloat {
		return cmp.Compare(int64(a.bits), int64(b.bits))
	}
	if order := cmp.Compare(a.Float(), b.Float()); order != 0 {
		return order
	}
	// An integer near the top of int64 rounds to the float 2^63, which is really the larger.
	return cmp.Compare(a.kind>>1, b.kind>>1)
}

// AppendNumber appends the shortest text that reads back as the number v.
func AppendNumber(text []byte, v Value) []byte {
	if v.IsInt() {
		return strconv.AppendInt(text, v.Int(), 10)
	}
	f := v.Float()
	format := byte('f')
	if size := math.Abs(f); size >= 1e21 || size < 1e-4 && size != 0 {
		format = 'e'
	}
	digits := strconv.FormatFloat(f, format, -1, 64)
	if f != math.Trunc(f) || strings.Contains(digits, ".") {
		return append(text, digits...)
	}
	mantissa, _, _ := strings.Cut(digits, "e")
	return append(text, mantissa+".0"+digits[len(mantissa):]...)
}

// AppendKey appends bytes that are the same for equal values and differ for others.
func (v Value) AppendKey(key []byte) []byte {
	return binary.LittleEndian.AppendUint64(append(key, byte(v.kind>>1)), v.bits)
}

// CompareQuickly is a total order in which numbers come first, by size. Unlike Symbols.Compare it
// orders symbols by their ids and not their text, so it needs no symbol table.
func CompareQuickly(a, b Value) int {
	switch {
	case a.IsNumber() && b.IsNumber():
		return CompareNumbers(a, b)
	case a.kind != b.kind:
		return cmp.Compare(b.kind, a.kind)
	}
	return cmp.Compare(a.bits, b.bits)
}
