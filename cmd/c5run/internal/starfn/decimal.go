package starfn

import (
	"errors"
	"fmt"
	"math"

	dec "github.com/shopspring/decimal"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/wm"
)

// A decimal is an exact number in Starlark. It computes as it does in a rule.
type decimal struct{ number dec.Decimal }

func parseDecimal(digits string) decimal {
	number, _ := dec.NewFromString(digits) // they are those of a number
	return decimal{number}
}

func isDecimal(v starlark.Value) bool {
	_, ok := v.(decimal)
	return ok
}

// infiniteExponent makes the stand-in for an infinity: beyond every float and decimal, and so good
// for comparing, but refused by arithmetic.
const infiniteExponent = 2 * wm.MaxScale

// asDecimal converts any number but NaN. A float counts as its shortest spelling.
func asDecimal(v starlark.Value) (decimal, bool) {
	switch v := v.(type) {
	case decimal:
		return v, true
	case starlark.Int:
		return decimal{dec.NewFromBigInt(v.BigInt(), 0)}, true
	case starlark.Float:
		if f := float64(v); math.IsInf(f, 0) {
			return decimal{dec.New(int64(math.Copysign(1, f)), infiniteExponent)}, true
		} else if !math.IsNaN(f) {
			return decimal{dec.NewFromFloat(f)}, true
		}
	}
	return decimal{}, false
}

func (d decimal) String() string               { return wm.SpellDecimal(d.number) }
func (decimal) Type() string                   { return "decimal" }
func (decimal) Freeze()                        {}
func (d decimal) Truth() starlark.Bool         { return starlark.Bool(!d.number.IsZero()) }
func (d decimal) MarshalJSON() ([]byte, error) { return []byte(d.String()), nil }

// Hash refuses, because a dict would never find the decimal 1.0 under the key 1.
func (decimal) Hash() (uint32, error) {
	return 0, errors.New("a decimal cannot be a key; convert it with str, int or float")
}

func (d decimal) Cmp(other starlark.Value, _ int) (int, error) {
	return d.number.Cmp(other.(decimal).number), nil
}

func (d decimal) float() starlark.Float {
	return starlark.Float(d.number.InexactFloat64())
}

// A rounder rounds to a whole number.
type rounder func(dec.Decimal) dec.Decimal

func truncate(d dec.Decimal) dec.Decimal { return d.Truncate(0) }
func nearest(d dec.Decimal) dec.Decimal  { return d.Round(0) }

func (d decimal) whole(round rounder) starlark.Int {
	return starlark.MakeBigInt(round(d.number).BigInt())
}

func (d decimal) Unary(op syntax.Token) (starlark.Value, error) {
	switch op {
	case syntax.PLUS:
		return d, nil
	case syntax.MINUS:
		return decimal{d.number.Neg()}, nil
	}
	return nil, nil
}

func (d decimal) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	operand, ok := asDecimal(other)
	if !ok {
		return nil, nil
	}
	x, y := d, operand
	if side == starlark.Right {
		x, y = y, x
	}
	switch op {
	case syntax.PLUS:
		return x.apply(wm.Add, y)
	case syntax.MINUS:
		return x.apply(wm.Subtract, y)
	case syntax.STAR:
		return x.apply(wm.Multiply, y)
	case syntax.SLASH:
		return x.apply(wm.Quotient, y)
	case syntax.PERCENT:
		return x.apply(wm.Modulus, y)
	case syntax.SLASHSLASH:
		return x.floorDivide(y)
	}
	return nil, nil
}

func (d decimal) apply(op wm.Operator, other decimal) (decimal, error) {
	symbols := wm.NewSymbols(true)
	x, errX := symbols.Decimal(d.number)
	y, errY := symbols.Decimal(other.number)
	if err := errors.Join(errX, errY); err != nil {
		return decimal{}, err
	}
	result, err := op.Apply(symbols, x, y)
	if err != nil {
		return decimal{}, err
	}
	return parseDecimal(symbols.Text(result)), nil
}

func (d decimal) floorDivide(divisor decimal) (decimal, error) {
	rest, err := d.apply(wm.Modulus, divisor)
	if err != nil {
		return decimal{}, err
	}
	multiple, err := d.apply(wm.Subtract, rest)
	if err != nil {
		return decimal{}, err
	}
	quotient, _ := multiple.number.QuoRem(divisor.number, 0)
	if quotient.NumDigits() > wm.MaxDigits {
		return decimal{}, wm.ErrTooManyDigits
	}
	return decimal{quotient}, nil
}

func (decimal) AttrNames() []string { return []string{"round"} }

func (d decimal) Attr(name string) (starlark.Value, error) {
	if name != "round" {
		return nil, nil
	}
	return starlark.NewBuiltin(name, d.round), nil
}

// round is the method d.round(places), which rounds half away from zero.
func (d decimal) round(_ *starlark.Thread, b *starlark.Builtin, arguments starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	var places int64
	if err := starlark.UnpackArgs(b.Name(), arguments, named, "places?", &places); err != nil {
		return nil, err
	}
	to, err := convert.Decimal(places)
	if err != nil {
		return nil, fmt.Errorf("round: places must be from 0 to %d", wm.MaxDigits)
	}
	symbols := wm.NewSymbols(true)
	rounded, err := to.Read(symbols, d.String())
	if err != nil {
		return nil, fmt.Errorf("round: %w", err)
	}
	return parseDecimal(symbols.Text(rounded)), nil
}
