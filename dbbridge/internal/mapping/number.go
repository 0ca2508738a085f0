package mapping

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/wm"
)

var (
	errNotWhole    = errors.New("it holds whole numbers")
	errLosesDigits = errors.New("it would lose digits; round the value first")
)

// numeral returns the value for the digits in a column of numbers. In an exact column that is a
// decimal with the places that a float would print, so that 1.10 is 1.1 and 5.00 is 5.0.
func (k Codec) numeral(c *driver.Column, text string) (wm.Value, bool) {
	if c.Exact {
		if number, err := k.Symbols.ParseDecimal(withoutPadding(text)); err == nil {
			return number, true
		}
	}
	if number, ok := exactNumber(text); ok {
		return number, true
	}
	number, err := k.Symbols.ParseDecimal(text)
	return number, err == nil
}

// withoutPadding drops the zeros that end a fraction, but keeps one place.
func withoutPadding(digits string) string {
	point := strings.IndexByte(digits, '.')
	if point < 0 || strings.ContainsAny(digits, "eE") {
		return digits
	}
	return digits[:min(max(len(strings.TrimRight(digits, "0")), point+2), len(digits))]
}

// exactNumber reads a decimal, if an integer or a float holds it so that it prints with the same digits.
func exactNumber(text string) (wm.Value, bool) {
	number, isNumber, fits := syntax.ParseNumber(text)
	const alwaysExact = 15
	if !isNumber || !fits || number.IsInt() || len(text) <= alwaysExact {
		return number, isNumber && fits
	}
	return number, strings.TrimRight(floatDigits(number.Float()), "0") == strings.TrimRight(text, "0")
}

// moneyDigits turns an amount into a numeral. Whatever the locale, PostgreSQL writes all its places.
func moneyDigits(text string, places int) string {
	digits := strings.Repeat("0", places+1) + strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, text)
	whole, fraction := strings.TrimLeft(digits[:len(digits)-places], "0"), digits[len(digits)-places:]
	if whole == "" {
		whole = "0"
	}
	if strings.ContainsAny(text, "-(\u2212") {
		whole = "-" + whole
	}
	return strings.TrimSuffix(whole+"."+fraction, ".")
}

// dollars matches an amount as the default locale spells it, which a program may give to a money column.
var dollars = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^-?\$[\d,]+(\.\d+)?$`) })

// digits writes a number without an exponent.
func (k Codec) digits(number wm.Value) string {
	if number.IsFloat() {
		return floatDigits(number.Float())
	}
	return k.Symbols.Text(number)
}

// floatDigits writes a float without an exponent, and always with a point.
func floatDigits(f float64) string {
	text := strconv.FormatFloat(f, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// numberAsStored returns what a column gives back for a number.
func (k Codec) numberAsStored(c *driver.Column, v wm.Value) (wm.Value, error) {
	switch postgres := k.Dialect == driver.PostgreSQL; {
	case c.Type == driver.String:
		return k.Symbols.Data(k.Symbols.Text(v)), nil
	case c.Type == driver.Real && c.Cast == "real" && v.IsDecimal():
		nearest, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, 32), 64)
		return wm.Float(nearest), nil // 38 digits cannot overflow
	case c.Type == driver.Real:
		return wm.Float(v.Float()), nil
	case c.Type == driver.Boolean && (v.Equal(wm.Int(0)) || v.Equal(wm.Int(1))):
		return k.truth(v.Float() == 1), nil
	case c.Type == driver.Integer && v.IsWhole():
		return wm.Int(v.Int()), nil
	case postgres && c.Type == driver.Integer:
		return v, errNotWhole
	case postgres && (c.Type == driver.Decimal || c.Type == driver.Dynamic && v.IsDecimal()):
		return k.parse(c, k.numericDigits(c, v)), nil
	case postgres: // the server reads the digits
		return v, nil
	case v.IsWide() && math.Abs(v.Float()) >= mostRounded:
		return v, errLosesDigits
	case v.IsWide():
		v = wm.Float(v.Float())
	}
	if c.Type == driver.Decimal && v.IsWhole() { // SQLite stores it as an integer
		v = wm.Int(v.Int())
	}
	return k.plainValue(c, k.plainCell(c, v)), nil
}

// mostRounded is the size up to which SQLite's floats keep three places. Below it a long decimal, such
// as a third, is stored as the nearest float; above it that would change an amount.
const mostRounded = 1e12

// numericDigits returns the text that one of PostgreSQL's exact columns gives back for a number.
func (k Codec) numericDigits(c *driver.Column, v wm.Value) string {
	text := k.digits(v)
	if c.Scale >= 0 {
		exact, _ := new(big.Rat).SetString(text)
		text = exact.FloatString(c.Scale) // both round halves away from zero
	}
	return text
}
