// Package wm is working memory: values, symbols, classes, elements and their time tags. It is a
// part of the engine and not its API: it may change in any release, so programs should use package
// c5.
//
// An element is an immutable vector of values whose first field is its class. Values hold no
// pointers and symbols are small integers, so the matcher compares and hashes numbers, never text.
// Modifying an element makes a new version with a new tag and the same identity.
package wm

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// A Value is a symbol or a number: an integer, a finite float or a decimal. Some symbols are dates.
// The zero Value is the symbol nil. Compare values with Equal: under == the integer 1 differs from
// the float 1.0.
//
// Equal numbers have the same bits whatever their kind, and differ only in the part of the tag that
// says how they are spelled. So equality and hashing need no arithmetic:
//
//	family    bits                        top of tag  holds
//	symbol    id                                      any symbol that is no date
//	date      id, nanoseconds << 32       seconds     a symbol that spells an instant
//	whole     an int64                                every number that an int64 holds exactly
//	fraction  a float64                               other floats, and the decimals that are their shortest spellings
//	wide      the nearest float64         id          other decimals; the symbol with that id has their digits
type Value struct{ bits, tag uint64 }

// The lowest byte of a tag is a family and, for a number, a kind. A decimal's scale is above it.
const (
	symbolFamily   = 0 << 2
	dateFamily     = 1 << 2
	wholeFamily    = 2 << 2
	fractionFamily = 3 << 2
	wideFamily     = 4 << 2
	familyMask     = 7 << 2

	intKind     = 0 // or, among fractions, a float
	floatKind   = 1
	farKind     = 1 // among dates
	decimalKind = 2
	kindMask    = 3

	scaleShift   = 8
	spellingMask = 0xffff<<scaleShift | kindMask
	secondsShift = 24
	wideIDShift  = 32
)

func (v Value) family() uint64 { return v.tag & familyMask }

// Nil is the value of a field that was never set.
var Nil Value

// Missing stands for a call in a condition that was given nil. No field holds it, and no predicate
// holds with it.
var Missing = Value{bits: 1 << 63}

// Int returns the integer n.
func Int(n int64) Value { return Value{uint64(n), wholeFamily | intKind} }

// Float returns the float f, which must be finite.
func Float(f float64) Value {
	if f >= -1<<63 && f < 1<<63 && f == math.Trunc(f) {
		return Value{uint64(int64(f)), wholeFamily | floatKind}
	}
	return Value{math.Float64bits(f), fractionFamily}
}

// Finite reports whether f can be a Value.
func Finite(f float64) bool { return !math.IsNaN(f) && !math.IsInf(f, 0) }

// IsNil reports whether v is the symbol nil.
func (v Value) IsNil() bool { return v == Value{} }

// IsNumber reports whether v is an integer, a float or a decimal.
func (v Value) IsNumber() bool { return uint8(v.tag) >= wholeFamily }

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return v.tag == wholeFamily|intKind }

// IsFloat reports whether v is a float.
func (v Value) IsFloat() bool { return v.tag == wholeFamily|floatKind || v.tag == fractionFamily }

// IsWhole reports whether v is a number of any kind that equals an int64.
func (v Value) IsWhole() bool { return v.family() == wholeFamily }

// IsOrdered reports whether v is a number or a date, with which < and the like can hold.
func (v Value) IsOrdered() bool { return uint8(v.tag) >= dateFamily }

// Int returns the integer that a whole number equals.
func (v Value) Int() int64 { return int64(v.bits) }

// Float returns the number v as the nearest float.
func (v Value) Float() float64 {
	if v.IsWhole() {
		return float64(int64(v.bits))
	}
	return math.Float64frombits(v.bits)
}

// Equal reports whether v and w are the same symbol or the same number.
func (v Value) Equal(w Value) bool { return v.bits == w.bits && (v.tag^w.tag)&^spellingMask == 0 }

// Differs reports whether "v <> w" holds, which it never does with Missing.
func (v Value) Differs(w Value) bool { return !v.Equal(w) && w != Missing }

// Key returns what is the same for all the values that equal v, for use in maps. It compares and
// orders like v, but is not fit to be shown or computed with: a number has lost its kind and scale.
func (v Value) Key() Value { return Value{v.bits, v.tag &^ spellingMask} }

// Code returns a number that stands for v and the values equal to it, if v is a plain symbol or a whole
// number from 0 to below 2^62. For all other values it returns math.MaxUint64.
func (v Value) Code() uint64 {
	switch {
	case v.bits >= 1<<62:
	case v.IsWhole():
		return v.bits<<1 | 1
	case v.tag == symbolFamily:
		return v.bits << 1
	}
	return math.MaxUint64
}

// Hash mixes v into the hash h. Equal values mix alike.
func (v Value) Hash(h uint64) uint64 {
	h = (h ^ v.bits ^ bits.RotateLeft64(v.tag&^spellingMask, 58)) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}

// AppendKey appends bytes that are the same for equal values and differ for others.
func (v Value) AppendKey(key []byte) []byte {
	key = binary.LittleEndian.AppendUint64(append(key, byte(v.family())), v.bits)
	if v.family() == wideFamily {
		key = binary.LittleEndian.AppendUint32(key, v.id())
	}
	return key
}

// id returns the symbol that a value needs: itself, or the digits of a wide decimal.
func (v Value) id() uint32 {
	if v.family() == wideFamily {
		return uint32(v.tag >> wideIDShift)
	}
	return uint32(v.bits)
}

// AppendNumber appends the text of a number: for a float the shortest that reads back, and for a
// decimal as many places as its scale. Only a decimal needs the table; otherwise s may be nil.
func (s *Symbols) AppendNumber(text []byte, v Value) []byte {
	switch {
	case v.IsInt():
		return strconv.AppendInt(text, v.Int(), 10)
	case v.IsDecimal():
		if coefficient, ok := v.Coefficient(); ok {
			return appendShortDecimal(text, coefficient, v.Scale())
		}
		return append(text, SpellDecimal(s.ToDecimal(v))...)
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
