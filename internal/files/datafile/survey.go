package datafile

import (
	"slices"
	"strings"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/spelling"
	"github.com/c5/c5/wm"
)

// A survey is what the first pass learns of a column.
type survey struct {
	numbers, dates int  // cells that are plain numbers, and ISO dates
	texts          int  // other cells, less the codes before the first stray one
	stray          cell // the first text, other than a code such as 00123 or one marked by an apostrophe
	marks          evidence
	exponents      bool // some number is spelled like the code 12E3
	codes          bool // some text is no word for a missing value, so such a number is a code too

	// The rest is kept only if a rule or a type depends on the column.
	odd     []cell // the cells that another reading might change
	words   bool   // it has text besides those
	nonzero cell   // the first plain number other than 0
	widths  uint64 // a bit for the length of each plain number
	counts  bool   // some plain number is neither 0 nor 1
}

// first reads a cell in the plain way and surveys it. When it becomes likely that the file must be
// read again, it marks the file stale, and no more symbols are made.
func (s *series) first(c *cell) wm.Value {
	if c.kind == bareCell && s.typed == nil && (s.group == nil || s.counts && !s.group.Date) {
		if n, ok := smallInteger(c.text); ok { // the commonest cell, of which little is to be noted
			if s.numbers++; s.group != nil {
				s.widths |= 1 << len(c.text)
			}
			return wm.Int(n)
		}
	}
	if c.isEmpty() {
		return wm.Nil
	}
	if s.typed != nil {
		return s.firstTyped(c)
	}
	if c.isDelimited() || c.kind == numberCell {
		if v, ok := s.firstNumber(c); ok {
			return v
		}
	}
	if c.kind == decimalCell {
		s.numbers++
		return s.value(c)
	}
	if c.kind == booleanCell {
		return s.sheet.file.boolean(s.sheet.symbols, c.text)
	}
	f, v, isDate := s.sheet.file, wm.Nil, false
	if f.stale {
		_, _, isDate = wm.ParseDate(c.text)
	} else {
		v = s.sheet.symbols.Data(c.content())
		isDate = v.IsDate() && !v.IsFarDate()
	}
	if c.isDelimited() && !s.sheet.dumped {
		s.noteText(c)
	}
	switch g := s.group; {
	case g == nil:
	case isDate:
		s.dates++
	case c.kind != nestedCell && (g.Boolean || g.Number || g.Date || mayBeDressed(c.text, g.Ordered || g.Sorted)):
		s.keepOdd(c)
		f.stale = f.stale || g.Number || g.Date
	default:
		s.words = true
	}
	return v
}

func (s *series) keepOdd(c *cell) {
	if len(s.odd) == cap(s.odd) { // double it: append grows a large slice by a quarter, and so copies more
		s.odd = slices.Grow(s.odd, len(s.odd))
	}
	s.odd = append(s.odd, *c)
}

// mayBeDressed rules out, cheaply, the names and identifiers that most joins are on.
func mayBeDressed(text string, ordered bool) bool {
	if text == "" || text[0]|0x20-'a' > 'z'-'a' {
		return true
	}
	return (ordered || strings.Contains(text, " ")) && strings.ContainsAny(text, "0123456789") || ordered && spelling.IsMissing(text)
}

func (s *series) firstNumber(c *cell) (v wm.Value, ok bool) {
	text := c.text
	if c.kind == quotedCell {
		text = trim(text)
	}
	if v, ok = plainNumber(text); !ok && c.kind == numberCell {
		v, ok = jsonNumber(text)
	}
	if !ok {
		return v, false
	}
	if s.numbers++; !v.IsInt() && c.isDelimited() {
		s.exponents = s.exponents || v.IsWhole() && isExponentCode(text)
		if s.marks.only[decimalPoint] == nil && strings.Contains(text, ".") {
			s.marks.add(c, decimalPoint.fits(text), decimalComma.fits(text))
		}
	}
	if s.group != nil || s.typed != nil {
		s.widths |= 1 << min(len(text), 63)
		if !s.counts && v.Float() != 0 {
			s.nonzero, s.counts = *c, v.Float() != 1
		}
		if s.group != nil && s.group.Date && s.typed == nil {
			s.keepOdd(c)
		}
	}
	return v, true
}

// isExponentCode reports whether a number has only digits around an E.
func isExponentCode(text string) bool {
	at := countDigits(text)
	return at > 0 && at+1 < len(text) && text[at]|0x20 == 'e' && isDigits(text[at+1:])
}

func (s *series) noteText(c *cell) {
	if s.sheet.grouping && !s.marks.text && c.text[0] <= '9' && c.text[0] != '\'' && s.marks.noteText(c) {
		s.sheet.file.stale = true
		return
	}
	if !s.codes {
		s.codes = !spelling.IsMissing(c.text) && c.text[0] != '\'' && !strings.ContainsAny(c.text, "+.")
	}
	if s.texts > 0 {
		s.texts++
	} else if c.text[0] != '\'' && !isDigits(strings.TrimPrefix(c.text, "+")) {
		s.stray, s.texts = *c, 1
	}
}

func (s *series) firstTyped(c *cell) wm.Value {
	plain := true
	if s.typed.Type.IsNumeric() && c.kind != numberCell {
		_, plain = s.firstNumber(c)
	}
	if plain {
		if v, err := s.typed.Type.Read(s.sheet.symbols, c.content()); err == nil {
			return v
		}
	}
	s.keepOdd(c)
	s.sheet.file.stale = true
	return wm.Nil
}

// boolean returns the symbol that a boolean of JSON will most likely be, without making it a word.
func (f *File) boolean(symbols *wm.Symbols, text string) wm.Value {
	v := &f.booleans[len(text)-len("true")]
	if v.IsNil() {
		if *v, _ = symbols.FindWord(text); v.IsNil() {
			*v = symbols.Exact(text)
		}
	}
	return *v
}

// reportStray warns if text in a plainly read column was probably meant as a number. A program that
// is loaded later, or a person who reads a dump, could pass over that.
func (s *series) reportStray() {
	if s.texts == 0 || s.exponents && s.codes {
		return
	}
	a, ok := spelling.ParseAmount(s.stray.text)
	if dressed := ok && (a.Currency || a.Unit == "%" || a.Unit == "" && a.Digits != s.stray.text); dressed || s.numbers+s.marks.grouped >= s.texts {
		s.warnStray(&s.stray, "number")
	}
}

func (s *series) warnStray(c *cell, wanted string) {
	if g := s.group; g != nil && g.Number && g.Date { // a column of settings, say; only the run can tell which cells a rule means
		return
	}
	s.warnf(c, "%s in column %s is read as text, not as a %s; sums and comparisons will skip it", diag.Shorten(c.text), s.heading, wanted)
}
