// Package spelling recognises values as people write them: amounts such as ($1,250.50), dates such
// as 31 Mar 2026, booleans, and the words for a missing value.
//
// It looks at one text at a time, and says all that the text could mean. Choosing among the meanings
// takes the whole column, and is the job of package datafile.
package spelling

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Amount is a number with its sign and its currency or unit taken off.
type Amount struct {
	Negative bool
	Digits   string // with their separators and exponent
	Unit     string // empty if it has none
	Currency bool   // the unit is money
}

// ParseAmount reads a number with any one sign and any one currency or unit, on either side.
func ParseAmount(text string) (a Amount, ok bool) {
	text = narrow(text)
	start := 0
	for start < len(text) && !isDigit(text[start]) {
		start++
	}
	if start == len(text) {
		return a, false
	}
	if start > 0 && text[start-1] == '.' && (start == 1 || !isLetter(text[start-2])) { // not the point of Fr.5
		start--
	}
	end := digitsEnd(text, start)
	a.Digits = text[start:end]
	before, after := text[:start], text[end:]
	if a.Unit, a.Currency = loneCurrencySign(before, after); a.Currency || before == "" && after == "" { // the usual cases
		return a, true
	}
	before, after, a.Negative = takeSign(strings.TrimSpace(before), strings.TrimSpace(after))
	if before == "" && end < len(text) && isLetter(text[end]) && len(after) == 1 && after[0] < 'a' && !IsMultiplier(after) {
		return a, false // 12B is a seat or a flat
	}
	switch {
	case before == "":
		a.Unit, a.Currency = after, isCurrency(after)
		return a, after == "" || a.Currency || isUnit(after)
	case !isCurrency(before):
		return a, false
	case after == "" || currencyOf(after) == currencyOf(before):
		a.Unit, a.Currency = before, true
	default:
		a.Unit = before + " " + after
	}
	return a, a.Currency || isUnit(after)
}

// loneCurrencySign recognises an amount that has nothing around its digits but one common sign.
func loneCurrencySign(before, after string) (sign string, ok bool) {
	if sign = cmp.Or(before, strings.TrimPrefix(after, " ")); before != "" && after != "" || sign != "$" && sign != "€" && sign != "£" {
		return "", false
	}
	return sign, true
}

// narrow turns other scripts' digits, and typographic signs and spaces, into those of ASCII.
func narrow(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return strings.Map(narrowRune, text)
		}
	}
	return text
}

func narrowRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	case r == '−', r >= '‐' && r <= '—':
		return '-'
	case r == '’':
		return '\''
	case r == '٫':
		return '.'
	case r == '٬', unicode.Is(unicode.Zs, r):
		return ' '
	case unicode.Is(unicode.Cf, r): // marks of direction
		return -1
	case unicode.IsDigit(r): // Unicode keeps digits in runs of ten, from zero
		zero := r
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		return '0' + (r-zero)%10
	}
	return r
}

func isDigit(b byte) bool  { return b-'0' <= 9 }
func isLetter(b byte) bool { return b|0x20-'a' <= 'z'-'a' }

func isSeparator(b byte) bool { return b == '.' || b == ',' || b == ' ' || b == '\'' || b == '_' }

// digitsEnd returns where the digits, separators and exponent that begin at an offset end.
func digitsEnd(text string, end int) int {
	for end < len(text) && (isDigit(text[end]) || isSeparator(text[end]) && end+1 < len(text) && isDigit(text[end+1])) {
		end++
	}
	return end + exponentLength(text[end:])
}

func exponentLength(text string) int {
	if len(text) < 2 || text[0]|0x20 != 'e' {
		return 0
	}
	n := 1
	if text[n] == '+' || text[n] == '-' {
		n++
	}
	if digits := countDigits(text[n:]); digits > 0 {
		return n + digits
	}
	return 0
}

func countDigits(text string) (n int) {
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

// takeSign takes one sign off what stands around the digits. Accountants write (5) or 5- for -5.
func takeSign(before, after string) (_, _ string, negative bool) {
	for _, whole := range [...]string{",-", ".-", ",--", ".--", "."} { // 5,- is a price without cents
		if rest, ok := strings.CutPrefix(after, whole); ok && (rest == "" || rest[0] == ' ') {
			after = strings.TrimSpace(rest)
		}
	}
	if b, opens := cutEither(before, "("); opens {
		a, closes := cutEither(after, ")")
		if closes {
			return b, a, true
		}
	}
	if b, ok := cutEither(before, "-"); ok {
		return b, after, true
	}
	if b, ok := cutEither(before, "+"); ok {
		return b, after, false
	}
	if a, ok := cutEither(after, "-"); ok && (isCurrency(a) || strings.HasSuffix(after, "-")) { // but not 5-year
		return before, a, true
	}
	return before, after, false
}

func cutEither(text, mark string) (string, bool) {
	rest, ok := strings.CutPrefix(text, mark)
	if !ok {
		rest, ok = strings.CutSuffix(text, mark)
	}
	return strings.TrimSpace(rest), ok
}

const currencyCodes = " AED ARS AUD BDT BGN BRL BTC CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES KRW MAD MXN MYR" +
	" NGN NOK NZD PEN PHP PKR PLN RMB RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR kr kr. Kr Kr. Fr Fr. Rs Rs. Rp RM zł Kč Ft lei TL руб. 円 元 "

// isCurrency knows signs such as € and R$, and the common codes and abbreviations. Any three capitals
// would not do: INV 2041 is no money.
func isCurrency(text string) bool {
	sign := strings.Trim(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	if r, size := utf8.DecodeRuneInString(sign); size == len(sign) && len(text)-size <= 3 && unicode.Is(unicode.Sc, r) {
		return !IsMultiplier(strings.TrimSuffix(text, sign))
	}
	return text != "" && strings.Contains(currencyCodes, " "+text+" ")
}

func currencyOf(unit string) string {
	switch unit {
	case "$", "US$":
		return "USD"
	case "€":
		return "EUR"
	case "£":
		return "GBP"
	case "₹", "Rs", "Rs.":
		return "INR"
	}
	return unit
}

func isUnit(text string) bool {
	const longest = 16
	first, _ := utf8.DecodeRuneInString(text)
	return len(text) <= longest && !strings.ContainsRune(". ", first) && !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.Is(unicode.Sc, r) && !strings.ContainsRune(`%‰°²³/.℃℉ `, r)
	})
}

// IsMultiplier reports whether a unit may scale its number, as in 12k and $3 million, or give it a
// sign, as in 5 CR. Dropping it would give another number.
func IsMultiplier(unit string) bool {
	first, rest, _ := strings.Cut(unit, " ")
	if rest != "" {
		return IsMultiplier(first) || IsMultiplier(rest) || rest == "m" || rest == "B"
	}
	return unit == "M" || unit == "MM" || unit == "k€" || unit == "M€" || slices.Contains([]string{"k", "mn", "bn", "mio", "mio.", "mrd", "mrd.",
		"thousand", "million", "billion", "lakh", "crore", "cr", "dr", "‰", "万"}, strings.ToLower(unit))
}

// SameUnit reports whether two units are spellings of one, as are $ and USD, or day and Days.
func SameUnit(a, b string) bool {
	singular := func(unit string) string {
		if unit = strings.TrimSuffix(currencyOf(unit), "."); len(unit) > 2 {
			return strings.TrimSuffix(unit, "s")
		}
		return unit
	}
	if a == b {
		return true
	}
	a, b = singular(a), singular(b)
	return a == b || strings.EqualFold(a, b) && (len(a) > 3 || strings.EqualFold(a, "kg") || strings.EqualFold(a, "km")) // but mW is not MW
}

// UsesPoint reports whether the amount is in a currency whose users write a decimal point.
func (a Amount) UsesPoint() bool {
	return slices.Contains([]string{"USD", "GBP", "INR", "¥", "JPY", "CNY", "円", "A$", "AUD"}, currencyOf(a.Unit))
}

// Fits reports whether the digits are a number if mark, a point or a comma, is the decimal mark.
func (a Amount) Fits(mark byte) bool {
	whole, fraction := a.Digits, ""
	for at := range len(whole) {
		if whole[at]|0x20 == 'e' {
			whole = whole[:at]
			break
		}
	}
	if at := strings.IndexByte(whole, mark); at >= 0 {
		whole, fraction = whole[:at], whole[at+1:]
	}
	first := countDigits(whole)
	if first == len(whole) || countDigits(fraction) < len(fraction) {
		return countDigits(fraction) == len(fraction)
	}
	if first == 0 || first > 3 || whole[0] == '0' {
		return false
	}
	for separator, rest := whole[first], whole[first:]; rest != ""; {
		group := countDigits(rest[1:])
		lakh := group == 2 && separator == ',' && first <= 2 && len(rest) > 3 // as in 12,34,567
		if rest[0] != separator || group != 3 && !lakh {
			return false
		}
		rest = rest[1+group:]
	}
	return true
}

// Numeral spells an amount that fits a decimal mark as a program would.
func (a Amount) Numeral(mark byte) string {
	var room [40]byte
	numeral, digits := room[:0], a.Digits
	if a.Negative {
		numeral = append(numeral, '-')
	}
	for len(digits) > 1 && digits[0] == '0' && isDigit(digits[1]) {
		digits = digits[1:]
	}
	for i := range len(digits) {
		if digits[i] == mark {
			numeral = append(numeral, '.')
		} else if !isSeparator(digits[i]) {
			numeral = append(numeral, digits[i])
		}
	}
	return string(numeral)
}
