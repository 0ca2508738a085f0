package wm

import (
	"errors"
	"math"

	"github.com/shopspring/decimal"
)

// An Operator is an operation of compute or calc.
type Operator uint8

// The operators.
const (
	Add Operator = iota
	Subtract
	Multiply
	Divide
	Modulus
	Quotient // the / of calc, which never truncates
)

var operatorNames = [...]string{"+", "-", "*", "//", `\\`, "/"}

func (op Operator) String() string { return operatorNames[op] }

// The ways in which arithmetic fails.
var (
	ErrNotNumber      = errors.New("arithmetic on a symbol")
	ErrOverflow       = errors.New("overflow")
	errDivisionByZero = errors.New("division by zero")
)

// Apply computes "a op b": a decimal if either is one, an integer if both are, and otherwise a
// float. The Quotient of two integers is an integer only if nothing remains.
func (op Operator) Apply(s *Symbols, a, b Value) (Value, error) {
	switch {
	case !a.IsNumber() || !b.IsNumber():
		return Nil, ErrNotNumber
	case op >= Divide && b.Equal(Int(0)):
		return Nil, errDivisionByZero
	case a.IsInt() && b.IsInt() && (op != Quotient || a.Int()%b.Int() == 0):
		if n, fits := op.onInts(a.Int(), b.Int()); fits {
			return Int(n), nil
		}
	case a.IsDecimal() || b.IsDecimal():
		return op.onDecimals(s, a, b)
	default:
		if f := op.onFloats(a.Float(), b.Float()); Finite(f) {
			return Float(f), nil
		}
	}
	return Nil, ErrOverflow
}

// OnIntegers is a quick Apply for the sum, difference or product of two integers. It gives up on
// anything else, and on an overflow.
func (op Operator) OnIntegers(a, b Value) (_ Value, ok bool) {
	if op >= Divide || !a.IsInt() || !b.IsInt() {
		return Nil, false
	}
	n, fits := op.onInts(a.Int(), b.Int())
	return Int(n), fits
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
	case Divide, Quotient:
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
	case Divide, Quotient:
		return a / b
	default:
		rest := math.Mod(a, b)
		if rest != 0 && (rest < 0) != (b < 0) {
			rest += b
		}
		return rest
	}
}

// quotientDigits is the precision of a division of decimals.
const quotientDigits = 34

// divideDecimals returns x / y, rounded half away from zero to at most 34 digits, without
// trailing zeros. y must not be zero.
func divideDecimals(x, y decimal.Decimal) decimal.Decimal {
	wholeDigits := int32(x.NumDigits()-y.NumDigits()) + x.Exponent() - y.Exponent()
	if x.Abs().Cmp(y.Abs().Shift(wholeDigits)) >= 0 {
		wholeDigits++
	}
	return x.DivRound(y, quotientDigits-wholeDigits).Normalize()
}

func (op Operator) onDecimals(s *Symbols, a, b Value) (Value, error) {
	if v, ok := op.onShortDecimals(a, b); ok {
		return v, nil
	}
	x, y := s.ToDecimal(a), s.ToDecimal(b)
	switch op {
	case Add:
		return s.Decimal(x.Add(y))
	case Subtract:
		return s.Decimal(x.Sub(y))
	case Multiply:
		return s.Decimal(x.Mul(y))
	case Divide, Quotient:
		return s.Decimal(divideDecimals(x, y))
	}
	rest := x.Mod(y)
	if rest.Sign() == -y.Sign() {
		rest = rest.Add(y)
	}
	return s.Decimal(rest)
}

// onShortDecimals does the arithmetic of everyday amounts on int64s.
func (op Operator) onShortDecimals(a, b Value) (_ Value, ok bool) {
	x, okA := a.Coefficient()
	y, okB := b.Coefficient()
	scale := a.Scale() + b.Scale()
	if !okA || !okB || op == Divide || op == Quotient {
		return Nil, false
	}
	if op != Multiply {
		scale = max(a.Scale(), b.Scale())
		x, okA = Multiply.onInts(x, int64(math.Pow10(scale-a.Scale())))
		y, okB = Multiply.onInts(y, int64(math.Pow10(scale-b.Scale())))
	}
	if !okA || !okB {
		return Nil, false
	}
	if n, fits := op.onInts(x, y); fits {
		return shortDecimal(n, scale)
	}
	return Nil, false
}
