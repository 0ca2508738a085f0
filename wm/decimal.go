package wm

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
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
func (s *Symbols) Decimal(d decimal.Decimal) (Value, error) {
	exponent, digits := int(d.Exponent()), d.NumDigits()
	scale := max(-exponent, 0)
	switch {
	case scale > MaxScale || !d.IsZero() && digits+max(exponent, 0) > MaxDigits:
		return Nil, ErrTooManyDigits
	case d.IsZero():
		return decimalValue(Int(0), scale), nil
	case exponent <= 0 && digits <= int64Digits:
		if v, ok := shortDecimal(d.CoefficientInt64(), scale); ok {
			return v, nil
		}
	}
	return decimalValue(s.equalNumber(d), scale), nil
}

// int64Digits is how many digits always fit in an int64.
const int64Digits = 18

// equalNumber finds the family of a decimal that is not short.
func (s *Symbols) equalNumber(d decimal.Decimal) Value {
	if d.IsInteger() {
		if n := d.BigInt(); n.IsInt64() {
			return Int(n.Int64())
		}
	}
	digits := SpellDecimal(d.Normalize())
	f, _ := strconv.ParseFloat(digits, 64) // 38 digits cannot overflow
	if nearest := Float(f); !nearest.IsWhole() && s.ToDecimal(nearest).Equal(d) {
		return nearest
	}
	return Value{math.Float64bits(f), wideFamily | uint64(s.Exact(digits).id())<<wideIDShift}
}

// SpellDecimal returns d with all its places and no exponent. Unlike d.String, it does not depend
// on the library's variables, which the program around the engine may set.
func SpellDecimal(d decimal.Decimal) string { return d.StringFixed(max(-d.Exponent(), 0)) }

// appendShortDecimal appends the text of a coefficient with so many places.
func appendShortDecimal(text []byte, coefficient int64, scale int) []byte {
	if coefficient < 0 {
		text, coefficient = append(text, '-'), -coefficient
	}
	unit := int64(math.Pow10(scale))
	if text = strconv.AppendInt(text, coefficient/unit, 10); scale > 0 {
		point := len(text)
		text = strconv.AppendInt(text, unit+coefficient%unit, 10) // the leading 1 keeps the zeros
		text[point] = '.'
	}
	return text
}

// ParseDecimal returns the decimal that a text spells, such as 1.10, -3 or 2.5e3.
func (s *Symbols) ParseDecimal(text string) (Value, error) {
	if len(text) > 2*MaxScale {
		return Nil, ErrTooManyDigits
	}
	if strings.Trim(text, "0123456789+-.eE") != "" {
		return Nil, ErrNotDecimal
	}
	d, err := decimal.NewFromString(text)
	if err != nil {
		return Nil, ErrNotDecimal
	}
	return s.Decimal(d)
}

// ErrNotDecimal says that a text spells no decimal.
var ErrNotDecimal = errors.New("it is not a number")

// ToDecimal returns the number v. A float counts as its shortest spelling. The exponent of a
// decimal is minus its scale.
func (s *Symbols) ToDecimal(v Value) (d decimal.Decimal) {
	if coefficient, ok := v.Coefficient(); ok {
		return decimal.New(coefficient, int32(-v.Scale()))
	}
	switch {
	case v.family() == wideFamily:
		d, _ = decimal.NewFromString(s.at(v).text) // equalNumber wrote it
	case v.IsWhole() && !v.IsFloat():
		d = decimal.NewFromInt(v.Int())
	default:
		d = decimal.NewFromFloat(v.Float()) // it is finite
	}
	if v.IsDecimal() {
		return d.Round(int32(v.Scale())) // this only adds zeros
	}
	return d
}
