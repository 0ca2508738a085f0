package model

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// decimalMark stands before the text of a decimal, which tells $1.5 from the float 1.5.
const decimalMark = "$"

func isDecimal(value string) bool { return strings.HasPrefix(value, decimalMark) }

func isFloat(value string) bool { return !isDecimal(value) && strings.Contains(value, ".") }

func printed(value string) string { return strings.TrimPrefix(value, decimalMark) }

// number returns the float that is nearest to a number.
func number(value string) (float64, bool) {
	if value = printed(value); value == "" || value[0] != '-' && (value[0] < '0' || value[0] > '9') {
		return 0, false
	}
	f, err := strconv.ParseFloat(value, 64)
	return f, err == nil
}

func isNumber(value string) bool {
	_, ok := number(value)
	return ok
}

// exact returns what a number spells.
func exact(value string) *big.Rat {
	r, ok := new(big.Rat).SetString(printed(value))
	if !ok {
		panic("arithmetic on " + strconv.Quote(value))
	}
	return r
}

func compareNumbers(a, b string) int {
	x, _ := number(a)
	y, _ := number(b)
	if x != y || a == b {
		return cmp.Compare(x, y)
	}
	return exact(a).Cmp(exact(b))
}

// canonical is the same for 1, 1.0 and the decimal 1.00.
func canonical(value string) string {
	if isNumber(value) {
		return exact(value).RatString()
	}
	return value
}

// scale counts places. The shortest spelling of the float 2.0 has none.
func scale(value string) int {
	if isFloat(value) {
		value = strings.TrimSuffix(value, ".0")
	}
	_, places, _ := strings.Cut(value, ".")
	return len(places)
}

func float(f float64) string {
	text := strconv.FormatFloat(f+0, 'f', -1, 64)
	if f == math.Trunc(f) {
		text += ".0"
	}
	return text
}

// rounded spells r with so many places, rounding half away from zero.
func rounded(r *big.Rat, places int) string {
	text := r.FloatString(places)
	if exact(text).Sign() == 0 {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func decimal(r *big.Rat, places int) string { return decimalMark + rounded(r, places) }

// quotient gives r to 34 digits, without trailing zeros.
func quotient(r *big.Rat) string {
	whole, fraction, _ := strings.Cut(new(big.Rat).Abs(r).FloatString(200), ".")
	leadingZeros := len(whole+fraction) - len(strings.TrimLeft(whole+fraction, "0"))
	text := decimal(r, 34+leadingZeros-len(whole))
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

func floor(r *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())) }

func arithmetic(a, operator, b string) string {
	decimals := isDecimal(a) || isDecimal(b)
	x, y, places := exact(a), exact(b), max(scale(a), scale(b))
	if !decimals {
		x, y = binary(a), binary(b)
	}
	r := new(big.Rat)
	switch operator {
	case "+":
		r.Add(x, y)
	case "-":
		r.Sub(x, y)
	case "*":
		r, places = r.Mul(x, y), scale(a)+scale(b)
	case `\\`:
		r.Sub(x, r.Mul(y, floor(r.Quo(x, y))))
	default:
		if r.Quo(x, y); decimals {
			return quotient(r)
		}
	}
	switch {
	case decimals:
		return decimal(r, places)
	case isFloat(a) || isFloat(b) || operator == "/" && !r.IsInt():
		return nearestFloat(r)
	}
	return new(big.Int).Quo(r.Num(), r.Denom()).String()
}

// binary returns what a float holds, which for 0.1 is not quite a tenth.
func binary(value string) *big.Rat {
	f, _ := number(value)
	return new(big.Rat).SetFloat64(f)
}

func nearestFloat(r *big.Rat) string {
	f, _ := r.Float64()
	return float(f)
}
