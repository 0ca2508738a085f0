package datafile

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/c5/c5/grammar/syntax"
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
	number, isNumber, fits := syntax.ParseNumber(text)
	return number, isNumber && fits && (number.IsInt() || len(digits) <= 15 || significant(digits) <= 17)
}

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

// stylePatterns match the numbers of each style. In both, spaces and apostrophes may group digits.
var stylePatterns = sync.OnceValue(func() map[numberStyle]*regexp.Regexp {
	return map[numberStyle]*regexp.Regexp{
		decimalPoint: regexp.MustCompile(`^-?(\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,2}([ '’\x{a0}\x{202f}]\d{3})+)(\.\d+)?([eE][-+]?\d+)?$`),
		decimalComma: regexp.MustCompile(`^-?(\d+|[1-9]\d{0,2}(\.\d{3})+|[1-9]\d{0,2}([ '’\x{a0}\x{202f}]\d{3})+)(,\d+)?([eE][-+]?\d+)?$`),
	}
})

func (s numberStyle) fits(text string) bool { return stylePatterns()[s].MatchString(text) }

// plainly respells a number of this style with a decimal point and no separators. It leaves any
// other text as it is.
func (s numberStyle) plainly(text string) string {
	if s == plain || !s.fits(trim(text)) {
		return text
	}
	point := map[numberStyle]rune{decimalPoint: '.', decimalComma: ','}[s]
	return strings.Map(func(r rune) rune {
		switch {
		case r == point:
			return '.'
		case strings.ContainsRune("0123456789-+eE", r):
			return r
		}
		return -1
	}, text)
}

func (s numberStyle) value(symbols *wm.Symbols, text string) wm.Value {
	if text == "" {
		return wm.Nil
	}
	if number, ok := plainNumber(s.plainly(trim(text))); ok {
		return number
	}
	return symbols.Data(unguard(text))
}

// evidence is what a column's cells say about its style.
type evidence struct {
	only   [3]*cell // by style, a cell that fits that one alone
	both   *cell    // one that is a different number in each, such as 1,234
	spread bool     // some cell is not a plain number, as with 1 000 or 1,5
	text   bool     // some cell has digits but is a number in no style
}

func (e *evidence) note(c cell) {
	text := trim(c.text)
	if text == "" || e.text {
		return
	}
	_, isPlain := plainNumber(text)
	if isPlain && !strings.Contains(text, ".") {
		return
	}
	e.spread = e.spread || !isPlain
	switch point, comma := decimalPoint.fits(text), decimalComma.fits(text); {
	case point && comma && strings.ContainsAny(text, ".,"):
		e.both = cmp.Or(e.both, &c)
	case point && comma:
	case point:
		e.only[decimalPoint] = cmp.Or(e.only[decimalPoint], &c)
	case comma:
		e.only[decimalComma] = cmp.Or(e.only[decimalComma], &c)
	case !isPlain:
		e.text = strings.ContainsAny(text, "0123456789") // a note such as n/a says nothing either way
	}
}

// findNumberStyles decides the style of each column from all its cells, and reports false after an
// error. A file with commas as delimiters and no quotes is not searched: no cell can hold a comma.
func (f *File) findNumberStyles(s *sheet) bool {
	if s.dumped {
		return true
	}
	if s.sparse || s.delimiter == ',' && !strings.Contains(f.file.Text, `"`) {
		return true
	}
	columns := make([]evidence, len(s.columns))
	f.format.rows(&diag.List{}, func(_ *table, cells []cell) bool {
		for i, c := range cells {
			if (s.typed[i] == nil || s.typed[i].Type.IsNumeric()) && c.text != "" && c.text[0] <= '9' && c.text[0] != '\'' {
				columns[i].note(c)
			}
		}
		return true
	})
	var inFile [3]bool
	for _, e := range columns {
		inFile[decimalPoint] = inFile[decimalPoint] || !e.text && e.only[decimalPoint] != nil
		inFile[decimalComma] = inFile[decimalComma] || !e.text && e.only[decimalComma] != nil
	}
	errors := len(f.problems.Errors)
	for i, e := range columns {
		s.styles[i] = f.styleOf(e, inFile, s.columns[i].heading, s.delimiter)
	}
	return len(f.problems.Errors) == errors
}

// styleOf decides the style of one column. If its own cells leave that open, it follows inFile: the
// styles that are certain in some column of the file.
func (f *File) styleOf(e evidence, inFile [3]bool, heading string, delimiter byte) numberStyle {
	point, comma := e.only[decimalPoint], e.only[decimalComma]
	switch {
	case e.text:
	case point != nil && comma != nil:
		f.problems.Errorf(f.at(max(point.offset, comma.offset)), "column %s has both %s and %s; write its numbers one way",
			heading, diag.Shorten(point.text), diag.Shorten(comma.text))
	case comma != nil, point == nil && e.both != nil && inFile[decimalComma] && !inFile[decimalPoint]:
		return decimalComma
	case e.spread && (point != nil || inFile[decimalPoint] && !inFile[decimalComma]):
		return decimalPoint
	case point != nil || e.both == nil:
	case strings.Contains(e.both.text, ","):
		f.problems.Errorf(f.at(e.both.offset), "the comma in %s may mark decimals or thousands; export column %s without thousands separators and with a decimal point",
			e.both.text, heading)
	case delimiter == ';' && !inFile[decimalPoint]:
		f.problems.Warnf(f.at(e.both.offset), "reading the point in %s as a decimal point; if it marks thousands, export column %s without them", e.both.text, heading)
	}
	return plain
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
