package convert

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	dec "github.com/shopspring/decimal"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/wm"
)

var errTooLarge = errors.New("it does not fit in 64 bits")

type numeric struct{}

func (numeric) IsNumeric() bool { return true }

// numeral returns a spelling without its padding, if it is that of a number in a program.
func numeral(spelling string) (string, error) {
	spelling = strings.TrimSpace(spelling)
	if _, isNumber, _ := syntax.ParseNumber(spelling); !isNumber {
		return "", wm.ErrNotDecimal
	}
	return spelling, nil
}

// An integer takes whole numbers only: dropping a fraction is for round to do.
type integer struct {
	numeric
	orFraction bool // any other number passes, as a decimal
}

func (integer) String() string     { return "integer" }
func (integer) Unrounded() wm.Type { return integer{orFraction: true} }

func (t integer) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	switch {
	case !v.IsNumber():
		return byText(s, t, v)
	case v.IsWhole():
		return wm.Int(v.Int()), nil
	case t.orFraction:
		return v, nil
	case v.Float() <= -1<<63 || v.Float() >= 1<<63:
		return wm.Nil, errTooLarge
	}
	return wm.Nil, errors.New("it is not a whole number")
}

func (t integer) Read(s *wm.Symbols, spelling string) (wm.Value, error) {
	if v, _, fits := syntax.ParseNumber(spelling); fits && v.IsInt() {
		return v, nil
	}
	v, err := decimal{places: anyPlaces}.Read(s, spelling)
	if err != nil {
		return wm.Nil, err
	}
	return t.Convert(s, v)
}

type float struct{ numeric }

func (float) String() string       { return "float" }
func (t float) Unrounded() wm.Type { return t }

func (t float) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	if !v.IsNumber() {
		return byText(s, t, v)
	}
	return wm.Float(v.Float()), nil
}

func (float) Read(_ *wm.Symbols, spelling string) (wm.Value, error) {
	spelling, err := numeral(spelling)
	if err != nil {
		return wm.Nil, err
	}
	f, err := strconv.ParseFloat(spelling, 64)
	if err != nil {
		return wm.Nil, errTooLarge
	}
	return wm.Float(f), nil
}

type decimal struct{ places int }

// anyPlaces lets each value keep the scale that it comes with.
const anyPlaces = -1

// Decimal returns the type of decimals that are rounded, half away from zero, to so many places.
func Decimal(places int64) (wm.Type, error) {
	if places < 0 || places > wm.MaxDigits {
		return nil, fmt.Errorf("a decimal type has from 0 to %d places", wm.MaxDigits)
	}
	return decimal{int(places)}, nil
}

func (decimal) IsNumeric() bool    { return true }
func (decimal) Unrounded() wm.Type { return decimal{anyPlaces} }

func (t decimal) String() string {
	if t.places == anyPlaces {
		return "decimal"
	}
	return fmt.Sprintf("(decimal %d)", t.places)
}

func (t decimal) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	switch {
	case !v.IsNumber():
		return byText(s, t, v)
	case v.IsDecimal() && (t.places == anyPlaces || t.places == v.Scale()):
		return v, nil
	}
	return t.round(s, s.ToDecimal(v))
}

func (t decimal) Read(s *wm.Symbols, spelling string) (wm.Value, error) {
	spelling, err := numeral(spelling)
	if err != nil {
		return wm.Nil, err
	}
	if len(spelling) > 2*wm.MaxScale {
		return wm.Nil, wm.ErrTooManyDigits
	}
	d, err := dec.NewFromString(spelling)
	if err != nil { // it is a numeral, so its exponent is to blame
		return wm.Nil, wm.ErrTooManyDigits
	}
	return t.round(s, d)
}

func (t decimal) round(s *wm.Symbols, d dec.Decimal) (wm.Value, error) {
	if t.places != anyPlaces {
		d = d.Round(int32(t.places))
	}
	return s.Decimal(d)
}
