package c5

import (
	"fmt"
	"math"

	"github.com/c5/c5/wm"
)

// A Value is a symbol, a 64-bit integer or a 64-bit float. The zero Value is nil, the value of a
// field that is not set. Values belong to no engine and may be compared with ==, under which an
// integer differs from every float.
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

// IsNil reports whether v is nil.
func (v Value) IsNil() bool { return v.kind == nilValue }

// Symbol returns the text of v, and whether v is a symbol other than nil.
func (v Value) Symbol() (text string, ok bool) { return v.text, v.kind == symbolValue }

// Int returns v, and whether it is an integer.
func (v Value) Int() (n int64, ok bool) {
	if v.kind != intValue {
		return 0, false
	}
	return int64(v.bits), true
}

// Float returns v as a float, and whether it is a number of either kind.
func (v Value) Float() (f float64, ok bool) {
	if n, ok := v.Int(); ok {
		return float64(n), true
	}
	return math.Float64frombits(v.bits), v.kind == floatValue
}

// String returns v as write prints it.
func (v Value) String() string {
	switch v.kind {
	case nilValue:
		return "nil"
	case symbolValue:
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
