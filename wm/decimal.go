package wm

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/cockroachdb/apd/v3"
)

// The limits of a decimal.
const (
	MaxDigits = 38   // from its first digit that is not zero to its last place
	MaxScale  = 1000 // places after the point
)

// ErrTooManyDigits says that a decimal would pass these limits.
var ErrTooManyDigits = fmt.Errorf("too many digits for a decimal, which has at most %d", MaxDigits)

// A short decimal has so few digits that it is the shortest spelling of its nearest float, and that
// multiplying this float by a power of ten gives its digits back. Nearly all amounts are short.
const (
	shortLimit = 1e15
	shortScale = 15
)

// IsDecimal reports whether v is a decimal.
func (v Value) IsDecimal() bool { return v.tag&kindMask == decimalKind }

// IsWide reports whether v is a decimal that no integer and no float equals.
func (v Value) IsWide() bool { return v.family() == wideFamily }

// Scale returns the number of places of a decimal, and 0 for any other number.
func (v Value) Scale() int { return int(uint16(v.tag >> scaleShift)) }

// Coefficient returns an integer or a short decimal without its point, such as 110 for 1.10. For
// any other value, use Symbols.ToDecimal.
func (v Value) Coefficient() (_ int64, ok bool) {
	if v.IsInt() {
		return v.Int(), true
	}
	if !v.IsDecimal() || v.family() == wideFamily || v.Scale() > shortScale {
		return 0, false
	}
	// A decimal of 16 or 17 digits may be a fraction too, but then its coefficient is over the limit.
	f := math.Round(v.Float() * math.Pow10(v.Scale()))
	return int64(f), math.Abs(f) < shortLimit
}

func decimalValue(equal Value, scale int) Value {
	return Value{equal.bits, equal.tag&^spellingMask | decimalKind | uint64(scale)<<scaleShift}
}

func shortDecimal(coefficient int64, scale int) (_ Value, ok bool) {
	if coefficient <= -shortLimit || coefficient >= shortLimit || scale > shortScale {
		return Nil, false
	}
	return decimalValue(Float(float64(coefficient)/math.Pow10(scale)), scale), true
}

// Decimal returns the decimal d, with the scale that its exponent gives, or 0 if that is positive.
func (s *Symbols) Decimal(d *apd.Decimal) (Value, error) {
	scale := max(-int(d.Exponent), 0)
	switch {
	case d.Form != apd.Finite:
		return Nil, fmt.Errorf("%s is not a finite number", d.String())
	case scale > MaxScale || !d.IsZero() && d.NumDigits()+max(int64(d.Exponent), 0) > MaxDigits:
		return Nil, ErrTooManyDigits
	case d.IsZero():
		return decimalValue(Int(0), scale), nil
	case d.Exponent <= 0 && d.Coeff.IsInt64():
		if v, ok := shortDecimal(d.Coeff.Int64()*int64(d.Sign()), scale); ok {
			return v, nil
		}
	}
	return decimalValue(s.equalNumber(d), scale), nil
}

// equalNumber finds the family of a decimal that is not short.
func (s *Symbols) equalNumber(d *apd.Decimal) Value {
	var reduced, shortest apd.Decimal
	if reduced.Reduce(d); reduced.Exponent >= 0 {
		if n, err := reduced.Int64(); err == nil {
			return Int(n)
		}
	}
	digits := reduced.Text('f')
	f, _ := strconv.ParseFloat(digits, 64) // 38 digits cannot overflow
	if nearest := Float(f); !nearest.IsWhole() && s.ToDecimal(&shortest, nearest).Cmp(&reduced) == 0 {
		return nearest
	}
	return Value{math.Float64bits(f), wideFamily | uint64(s.Exact(digits).id())<<wideIDShift}
}

// ParseDecimal returns the decimal that a text spells, such as 1.10, -3 or 2.5e3.
func (s *Symbols) ParseDecimal(text string) (Value, error) {
	if len(text) > 2*MaxScale {
		return Nil, ErrTooManyDigits
	}
	var d apd.Decimal
	if _, _, err := d.SetString(text); err != nil || d.Form != apd.Finite {
		return Nil, ErrNotDecimal
	}
	return s.Decimal(&d)
}

// ErrNotDecimal says that a text spells no decimal.
var ErrNotDecimal = errors.New("it is not a number")

// ToDecimal sets d to the number v, and returns d. A float counts as its shortest spelling. The
// exponent of a decimal is minus its scale.
func (s *Symbols) ToDecimal(d *apd.Decimal, v Value) *apd.Decimal {
	if coefficient, ok := v.Coefficient(); ok {
		return d.SetFinite(coefficient, int32(-v.Scale()))
	}
	switch {
	case v.family() == wideFamily:
		_, _, _ = d.SetString(s.at(v).text) // equalNumber wrote it
	case v.IsWhole() && !v.IsFloat():
		d.SetInt64(v.Int())
	default:
		_, _ = d.SetFloat64(v.Float()) // it is finite
	}
	if zeros := int64(d.Exponent) + int64(v.Scale()); v.IsDecimal() && zeros > 0 {
		var power apd.BigInt
		d.Coeff.Mul(&d.Coeff, power.Exp(apd.NewBigInt(10), apd.NewBigInt(zeros), nil))
		d.Exponent -= int32(zeros)
	}
	return d
}
