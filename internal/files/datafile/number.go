package datafile

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// plainNumber reads a number with a decimal point and no separators. It refuses one that has a
// leading zero or plus sign, or more digits than a float keeps, as these would be lost.
func plainNumber(text string) (wm.Value, bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || digits[0] > '9' || digits[0] < '.' || digits[len(digits)-1] == '.' ||
		len(digits) > 1 && digits[0] == '0' && digits[1] != '.' {
		return wm.Nil, false
	}
	if number, ok := shortNumber(digits, len(digits) < len(text)); ok {
		return number, true
	}
	number, isNumber, fits := syntax.ParseNumber(text)
	return number, isNumber && fits && (number.IsInt() || len(digits) <= 15 || significant(digits) <= 17)
}

// smallInteger is plainNumber for up to 15 digits and nothing else.
func smallInteger(text string) (n int64, ok bool) {
	if len(text) > 15 || len(text) > 1 && text[0] == '0' {
		return 0, false
	}
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int64(digit)
	}
	return n, text != ""
}

// shortNumber reads up to 15 digits with at most one point. So few are exact as a float, as is the
// power of ten, and thus their quotient is the nearest float.
func shortNumber(digits string, negative bool) (_ wm.Value, ok bool) {
	if len(digits) > 15 {
		return wm.Nil, false
	}
	n, point := int64(0), -1
	for i := range len(digits) {
		if digit := digits[i] - '0'; digit <= 9 {
			n = n*10 + int64(digit)
		} else if digits[i] == '.' && point < 0 {
			point = i
		} else {
			return wm.Nil, false
		}
	}
	if negative {
		n = -n
	}
	if point < 0 {
		return wm.Int(n), true
	}
	return wm.Float(float64(n) / math.Pow10(len(digits)-point-1)), true
}

func countDigits(text string) (n int) {
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

func isDigits(text string) bool { return text != "" && countDigits(text) == len(text) }

func significant(digits string) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(digits), "e")
	return len(strings.Trim(strings.Replace(mantissa, ".", "", 1), "0"))
}

// A numberStyle is how one column writes its numbers.
type numberStyle uint8

const (
	plain        numberStyle = iota // 1234.5
	decimalPoint                    // also 1,234.5
	decimalComma                    // 1234,5 or 1.234,5
)

// marks returns the decimal mark of a style, and its own separator of thousands.
func (s numberStyle) marks() (point, separator byte) {
	if s == decimalComma {
		return ',', '.'
	}
	return '.', ','
}

// fits reports whether a text is a number of this style. In both, spaces and apostrophes may group
// digits too.
func (s numberStyle) fits(text string) bool {
	point, separator := s.marks()
	text = strings.TrimPrefix(text, "-")
	first := countDigits(text)
	if first == 0 {
		return false
	}
	rest := text[first:]
	for own := rest != "" && rest[0] == separator; rest != "" && first <= 3 && text[0] != '0'; {
		r, size := utf8.DecodeRuneInString(rest)
		if own && r != rune(separator) || !own && !strings.ContainsRune(" '’\u00a0\u202f", r) || countDigits(rest[size:]) != 3 {
			break
		}
		rest = rest[size+3:]
	}
	if len(rest) > 1 && rest[0] == point && countDigits(rest[1:]) > 0 {
		rest = rest[1+countDigits(rest[1:]):]
	}
	if len(rest) > 2 && (rest[1] == '+' || rest[1] == '-') {
		return rest[0]|0x20 == 'e' && isDigits(rest[2:])
	}
	return rest == "" || rest[0]|0x20 == 'e' && isDigits(rest[1:])
}

// plainly respells a number of this style with a decimal point and no separators. It leaves any
// other text as it is.
func (s numberStyle) plainly(text string) string {
	if s == plain || !s.fits(trim(text)) {
		return text
	}
	point, _ := s.marks()
	return strings.Map(func(r rune) rune {
		switch {
		case r == rune(point):
			return '.'
		case r >= '0' && r <= '9', r == '-', r == '+', r == 'e', r == 'E':
			return r
		}
		return -1
	}, text)
}

// evidence is what a column's cells say about its style.
type evidence struct {
	only    [3]*cell // by style, a cell that fits that one alone
	both    *cell    // one that is a different number in each, such as 1,234
	spread  bool     // some cell is not a plain number, as with 1 000 or 1,5
	grouped int      // how many cells are numbers only in a style
	text    bool     // some cell has digits but is a number in no style
}

// add notes a cell with a point or a comma, given the styles that it fits.
func (e *evidence) add(c *cell, point, comma bool) {
	first := &e.both
	switch {
	case !point && !comma:
		return
	case !comma:
		first = &e.only[decimalPoint]
	case !point:
		first = &e.only[decimalComma]
	}
	if *first == nil {
		*first = new(*c)
	}
}

// noteText notes a cell that is no plain number, and reports whether a style would make it one.
func (e *evidence) noteText(c *cell) (grouped bool) {
	text := trim(c.text)
	e.spread = e.spread || text != ""
	point, comma := decimalPoint.fits(text), decimalComma.fits(text)
	if !point && !comma {
		e.text = strings.ContainsAny(text, "0123456789") // a note such as n/a says nothing either way
		return false
	}
	if point != comma || strings.ContainsAny(text, ".,") {
		e.add(c, point, comma)
	}
	if grouped = !spellsNumber(text); grouped {
		e.grouped++
	}
	return grouped
}

// certainStyles returns the styles that some column of the table is certain to have.
func (t *sheet) certainStyles() (certain [3]bool) {
	for i := range t.series {
		for style, c := range t.series[i].marks.only {
			certain[style] = certain[style] || c != nil && !t.series[i].marks.text
		}
	}
	return certain
}

// styleOf decides the style of one column. If its own cells leave that open, it follows inFile: the
// styles that are certain in some column of the file.
func (s *series) styleOf(e evidence, inFile [3]bool) numberStyle {
	point, comma := e.only[decimalPoint], e.only[decimalComma]
	switch {
	case e.text:
	case point != nil && comma != nil:
		s.refuse(&cell{offset: max(point.offset, comma.offset)}, fmt.Sprintf("column %s has both %s and %s; write its numbers one way", s.heading, diag.Shorten(point.text), diag.Shorten(comma.text)),
			[2]string{"with both as decimal marks", s.decimalType(convert.Either)})
	case comma != nil, point == nil && e.both != nil && inFile[decimalComma] && !inFile[decimalPoint]:
		return decimalComma
	case e.spread && (point != nil || inFile[decimalPoint] && !inFile[decimalComma]):
		return decimalPoint
	case point != nil || e.both == nil:
	case strings.Contains(e.both.text, ","):
		s.refuseMark(e.both)
	case s.sheet.delimiter == ';' && !inFile[decimalPoint]:
		s.warnf(e.both, "reading the point in %s as a decimal point; if it marks thousands, declare %s", e.both.text, s.typesForm(s.decimalType(convert.Comma)))
	}
	return plain
}

func (s *series) refuseMark(c *cell) {
	a, _, _ := parseAmount(c)
	mark := "point"
	if strings.Contains(a.Digits, ",") {
		mark = "comma"
	}
	s.refuse(c, fmt.Sprintf("the %s in %s may mark decimals or thousands", mark, c.text),
		[2]string{"as " + a.Numeral('.'), s.decimalType(convert.Point)}, [2]string{"as " + a.Numeral(','), s.decimalType(convert.Comma)})
}

// needsGuard reports whether a spreadsheet would run text as a formula, or this package would
// take it for a number or for nil.
func needsGuard(text string) bool {
	text = strings.TrimLeft(text, "'") // so that guarding can be undone
	bare := trim(text)
	if bare == "" || strings.IndexByte("=+-@", bare[0]) >= 0 || text[0] == '\t' || text[0] == '\r' {
		return true
	}
	if bare[0] > '9' {
		return false
	}
	_, isPlain := plainNumber(bare)
	return isPlain || strings.ContainsAny(bare, ".,' ’\u00a0\u202f") && (decimalPoint.fits(bare) || decimalComma.fits(bare))
}

// Guard puts an apostrophe, the spreadsheets' mark of text, before text that needs it.
func Guard(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

func unguard(text string) string {
	if text != "" && text[0] == '\'' && needsGuard(text[1:]) {
		return text[1:]
	}
	return text
}
