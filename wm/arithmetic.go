package wm

import (
	"errors"
	"math"
)

// An Operator is one of the five operations of compute.
type Operator uint8

// The operators of compute.
const (
	Add Operator = iota
	Subtract
	Multiply
	Divide
	Modulus
)

var operatorNames = [...]string{"+", "-", "*", "//", `\\`}

func (op Operator) String() string { return operatorNames[op] }

// The ways in which arithmetic fails.
var (
	ErrNotNumber      = errors.New("arithmetic on a symbol")
	ErrOverflow       = errors.New("overflow")
	errDivisionByZero = errors.New("division by zero")
)

// Apply computes "a op b": an integer if both are integers, otherwise a float.
func (op Operator) Apply(a, b Value) (Value, error) {
	switch {
	case !a.IsNumber() || !b.IsNumber():
		return Nil, ErrNotNumber
	case op >= Divide && b.Equal(Int(0)):
		return Nil, errDivisionByZero
	case a.IsInt() && b.IsInt():
		if n, fits := op.onInts(a.Int(), b.Int()); fits {
			return Int(n), nil
		}
	default:
		if f := op.onFloats(a.Float(), b.Float()); Finite(f) {
			return Float(f), nil
		}
	}
	return Nil, ErrOverflow
}

func (op Operator) onInts(a, b int64) (n int64, fits bool) {
	switch op {
	case Add:
		n = a + b
		return n, (n > a) == (b > 0)
	case Subtract:
		n = a - b
		return n, (n < a) == (b > 0)
	case Multiply:
		n = a * b
		return n, a == 0 || n/a == b && (a != -1 || b != math.MinInt64)
	case Divide:
		return a / b, a != math.MinInt64 || b != -1
	default:
		if n = a % b; n != 0 && (n < 0) != (b < 0) {
			n += b
		}
		return n, true
	}
}

func (op Operator) onFloats(a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Subtract:
		return a - b
	case Multiply:
		return a * b
	case Divide:
		return a / b
	default:
		rest := math.Mod(a, b)
		if rest != 0 && (rest < 0) != (b < 0) {
			rest += b
		}
		return rest
	}
}
