package c5

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Value is a symbol, a 64-bit integer, a 64-bit float or a decimal. A date is a symbol. The zero
// Value is nil, the value of a field that is not set.
//
// Values belong to no engine and may be compared with ==, which asks for the same kind and the same
// spelling. So the integer 1, the float 1.0 and the decimals 1.0 and 1.00 all differ under ==,
// although they are equal to a rule.
type Value struct {
	kind valueKind
	bits uint64
	text string
}

type valueKind uint8

const (
	nilValue valueKind = iota
	symbolValue
	intValue
	floatValue
	decimalValue // has its digits in text, and the nearest float in bits
)

// Symbol returns the symbol with exactly this text. Symbol("nil") is nil.
func Symbol(text string) Value {
	if text == "nil" {
		return Value{}
	}
	return Value{kind: symbolValue, text: text}
}

// Int returns an integer.
func Int(n int64) Value { return Value{kind: intValue, bits: uint64(n)} }

// Float returns a float. An engine refuses an infinity or a NaN.
func Float(f float64) Value { return Value{kind: floatValue, bits: math.Float64bits(f)} }

// Decimal returns the exact number that a text such as "19.90" spells, with as many places as the
// text has. A decimal has at most 38 digits.
func Decimal(text string) (Value, error) {
	symbols := wm.NewSymbols(true)
	v, err := convert.Named("decimal").Read(symbols, text)
	if err != nil {
		return Value{}, fmt.Errorf("cannot make a decimal of %q: %w", diag.Shorten(text), err)
	}
	return publicValue(symbols, v), nil
}

// Time returns the date that spells t as RFC 3339 does, in t's own zone. An attribute of the type
// date keeps only its day.
// [Engine.Make] and the like put it into an attribute without a type in UTC, so that one instant is
// one value whatever its zone.
func Time(t time.Time) Value {
	v := Symbol(t.Format(time.RFC3339Nano))
	if _, offset := t.Zone(); offset != 0 && t.Year() >= 0 && t.Year() <= 9999 {
		v.bits = zoned
	}
	return v
}

// zoned, in the bits of a symbol, marks a time.Time outside UTC.
const zoned = 1

// IsNil reports whether v is nil.
func (v Value) IsNil() bool { return v.kind == nilValue }

// Symbol returns the text of v, and whether v is a symbol other than nil.
func (v Value) Symbol() (text string, ok bool) {
	if v.kind != symbolValue {
		return "", false
	}
	return v.text, true
}

// Decimal returns the digits of v, such as "19.90", and whether v is a decimal.
func (v Value) Decimal() (text string, ok bool) {
	if v.kind != decimalValue {
		return "", false
	}
	return v.text, true
}

// Time returns the instant of v, and whether v is a date. A day means its midnight, and no zone
// means UTC.
func (v Value) Time() (t time.Time, ok bool) {
	if t, _, ok := wm.ParseDate(v.text); ok {
		return t, true
	}
	return time.Time{}, false
}

// Int returns v, and whether it is an integer.
// A decimal without places, such as the 5 of a numeric column, counts as one.
func (v Value) Int() (n int64, ok bool) {
	if v.kind == decimalValue {
		if n, err := strconv.ParseInt(v.text, 10, 64); err == nil {
			return n, true
		}
	}
	if v.kind != intValue {
		return 0, false
	}
	return int64(v.bits), true
}

// Float returns v as the nearest float, and whether it is a number of any kind.
func (v Value) Float() (f float64, ok bool) {
	if n, ok := v.Int(); ok {
		return float64(n), true
	}
	return math.Float64frombits(v.bits), v.kind == floatValue || v.kind == decimalValue
}

// String returns v as write prints it.
func (v Value) String() string {
	switch v.kind {
	case nilValue:
		return "nil"
	case symbolValue, decimalValue:
		return v.text
	}
	number, err := v.internal(nil)
	if err != nil {
		return fmt.Sprint(math.Float64frombits(v.bits))
	}
	return string((*wm.Symbols)(nil).AppendNumber(nil, number))
}

func (v Value) internal(symbols *wm.Symbols) (wm.Value, error) {
	switch v.kind {
	case nilValue:
		return wm.Nil, nil
	case symbolValue:
		return symbols.Exact(v.text), nil
	case intValue:
		return wm.Int(int64(v.bits)), nil
	case decimalValue:
		return symbols.ParseDecimal(v.text)
	}
	f := math.Float64frombits(v.bits)
	if !wm.Finite(f) {
		return wm.Nil, fmt.Errorf("%v is not a finite number", f)
	}
	return wm.Float(f), nil
}

func publicValue(symbols *wm.Symbols, v wm.Value) Value {
	switch {
	case v.IsInt():
		return Int(v.Int())
	case v.IsDecimal():
		return Value{kind: decimalValue, bits: math.Float64bits(v.Float()), text: symbols.Text(v)}
	case v.IsNumber():
		return Float(v.Float())
	}
	return Symbol(symbols.Text(v))
}

func publicValues(symbols *wm.Symbols, values []wm.Value) []Value {
	public := make([]Value, len(values))
	for i, v := range values {
		public[i] = publicValue(symbols, v)
	}
	return public
}

// Fields are values by attribute. A key may also be a field number, such as "2".
//
// [Engine.Make], [Engine.Modify] and [Engine.Query] also take a place in a vector, counted from 1,
// such as "items[2]". With "items[1]", Modify replaces the whole vector.
type Fields map[string]Value
