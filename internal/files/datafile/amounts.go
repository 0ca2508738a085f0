package datafile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/spelling"
	"github.com/c5/c5/wm"
)

func (g *group) readNumbers(l Load) {
	open := g.open()
	g.eachAttribute(func(columns []*series) { readNumbers(columns, g.Number) })
	// A constant such as "01" or $5 must go on matching the cells that are spelled like it.
	constants := map[string]wm.Value{}
	for _, s := range open {
		for _, t := range g.Constants {
			if s.reading != nil && t.Kind != syntax.Number {
				if v, _ := s.reading(&cell{text: t.Text, kind: stringCell}); v.IsNumber() {
					constants[t.Text] = l.Symbols.Keep(v)
				}
			}
		}
	}
	if len(constants) > 0 {
		g.imply(l, &impliedType{name: "decimal", numeric: true, read: func(_ *wm.Symbols, spelling string) (wm.Value, bool) {
			v, ok := constants[spelling]
			return v, ok
		}})
	}
}

// parseAmount reads a cell that is a number under some decimal mark, and says under which.
func parseAmount(c *cell) (a spelling.Amount, point, comma bool) {
	a, ok := spelling.ParseAmount(trim(c.text))
	if !ok || c.isGuarded() {
		return a, false, false
	}
	return a, a.Fits('.'), a.Fits(',')
}

// A ledger is what the amounts of one attribute have in common.
type ledger struct {
	notation       convert.Notation
	amounts, texts int
	bare           bool        // some number other than 0 has no unit
	units          []unitPlace // the first of each unit, up to two
	scaled         *unitPlace  // the first with a multiplier
	marks          []evidence  // for each column
}

type unitPlace struct {
	spelling.Amount
	series *series
	cell   *cell
}

func ledgerOf(columns []*series) *ledger {
	t := &ledger{}
	if typed := columns[0].typed; typed != nil {
		t.notation = convert.NotationOf(typed.Type)
	}
	for _, s := range columns {
		marks := s.marks
		marks.text, marks.spread = false, true
		t.amounts, t.bare = t.amounts+s.numbers, t.bare || s.nonzero.text != ""
		for i := range s.odd {
			c := &s.odd[i]
			a, point, comma := parseAmount(c)
			if !point && !comma {
				if !s.isMissing(c) {
					t.texts++
				}
				continue
			}
			if c.kind != numberCell && (point != comma || strings.ContainsAny(a.Digits, ".,")) {
				marks.add(c, point, comma)
			}
			t.note(a, s, c)
		}
		t.marks = append(t.marks, marks)
	}
	return t
}

func (t *ledger) note(a spelling.Amount, s *series, c *cell) {
	switch t.amounts++; {
	case a.Unit == "":
		t.bare = t.bare || strings.Trim(a.Digits, "0.,") != ""
	case len(t.units) > 0 && a.Unit == t.units[0].Unit:
	case t.scaled == nil && spelling.IsMultiplier(a.Unit):
		t.scaled = &unitPlace{a, s, c}
	case len(t.units) == 0, len(t.units) == 1 && !spelling.SameUnit(t.units[0].Unit, a.Unit):
		t.units = append(t.units, unitPlace{a, s, c})
	}
}

// decimalType spells the declared type, or else decimal, with one more word of notation.
func (s *series) decimalType(word string) string {
	if s.typed != nil && strings.Contains(s.typed.Type.String(), "decimal") {
		return "(" + strings.Trim(s.typed.Type.String(), "()") + " " + word + ")"
	}
	return "(decimal " + word + ")"
}

// checkUnits reports whether units may be dropped, or with ok false that it has reported an error.
// A few cells such as "3 maybe" among bare numbers are remarks, and stay text.
func (t *ledger) checkUnits() (drop, ok bool) {
	switch {
	case t.notation.Has(convert.Unitless):
		return true, true
	case t.scaled != nil:
		s, c := t.scaled.series, t.scaled.cell
		s.refuse(c, fmt.Sprintf("%s may stand for another number than %s", diag.Shorten(c.text), t.scaled.Digits),
			[2]string{"as its digits alone", s.decimalType(convert.Unitless)})
		return false, false
	case len(t.units) == 0:
		return true, true
	}
	first, last := t.units[0], t.units[len(t.units)-1]
	switch s := last.series; {
	case t.bare && !slices.ContainsFunc(t.units, func(u unitPlace) bool { return u.Currency || u.Unit == "%" }):
		return false, true
	case len(t.units) > 1:
		s.refuse(last.cell, fmt.Sprintf("%s and %s are in different units, so they cannot be added or compared", diag.Shorten(first.cell.text), diag.Shorten(last.cell.text)),
			[2]string{"as numbers, whatever their units", s.decimalType(convert.Unitless)})
	case last.Unit == "%" && !t.notation.Has(convert.Percent) && !t.notation.Has(convert.Fraction):
		s.refuse(last.cell, fmt.Sprintf("%s may be %s or a hundredth of that", diag.Shorten(last.cell.text), last.Digits),
			[2]string{"so that 12% is 12", s.decimalType(convert.Percent)}, [2]string{"so that 12% is 0.12", s.decimalType(convert.Fraction)})
	default:
		return true, true
	}
	return false, false
}

// readNumbers reads the columns of one attribute as numbers. Unless that is certain to be wanted,
// most of their cells must be numbers.
func readNumbers(columns []*series, certain bool) {
	t := ledgerOf(columns)
	if !certain && (t.amounts <= t.texts || slices.ContainsFunc(columns, func(s *series) bool { return s.words && s.numbers == 0 })) || t.amounts == 0 {
		return
	}
	dropUnits, ok := t.checkUnits()
	if dropUnits && len(t.units) == 1 && t.units[0].Unit != "%" && !t.notation.Has(convert.Unitless) {
		t.units[0].series.unit = &t.units[0]
	}
	for i, s := range columns {
		switch {
		case !ok:
			s.settled = true
		case len(s.odd) > 0 || s.typed != nil || s.marks.both != nil:
			if mark := t.markOf(s, t.marks[i]); !s.settled {
				s.readAmounts(mark, dropUnits, t.notation.Has(convert.Fraction))
			}
		}
	}
}

// eitherMark stands for a decimal mark that each cell chooses for itself.
const eitherMark = 0

// ownMark returns the decimal mark of one amount: its last, if that can be one.
func ownMark(a spelling.Amount) byte {
	if a.Fits(',') && (!a.Fits('.') || strings.Contains(a.Digits, ",")) {
		return ','
	}
	return '.'
}

// markOf returns the decimal mark of a column. If its cells leave that open, it asks the other files
// of the attribute, the other columns of the file, and at last the currency.
func (t *ledger) markOf(s *series, e evidence) byte {
	switch {
	case t.notation.Has(convert.Point):
		return '.'
	case t.notation.Has(convert.Comma):
		return ','
	case t.notation.Has(convert.Either):
		return eitherMark
	}
	certain := s.sheet.certainStyles()
	for _, other := range t.marks {
		certain[decimalPoint] = certain[decimalPoint] || other.only[decimalPoint] != nil
		certain[decimalComma] = certain[decimalComma] || other.only[decimalComma] != nil
	}
	if e.both != nil && e.only == [3]*cell{} && certain[decimalPoint] == certain[decimalComma] {
		if a, _, _ := parseAmount(e.both); a.UsesPoint() && !certain[decimalComma] && (s.sheet.delimiter != ';' || strings.Contains(a.Digits, ".")) {
			return '.'
		} else if a.Currency {
			s.refuseMark(e.both)
			return '.'
		}
	}
	if s.styleOf(e, certain) == decimalComma {
		return ','
	}
	return '.'
}

func (s *series) readAmounts(mark byte, dropUnits, fraction bool) {
	numeral := func(c *cell) (string, bool) {
		if c.kind == numberCell {
			return c.text, true
		}
		a, ok := spelling.ParseAmount(trim(c.text))
		mark := mark
		if mark == eitherMark {
			mark = ownMark(a)
		}
		if !ok || c.isGuarded() || !a.Fits(mark) || a.Unit != "" && !dropUnits {
			return "", false
		}
		if fraction && a.Unit == "%" {
			return a.Numeral(mark) + "e-2", true
		}
		return a.Numeral(mark), true
	}
	read := func(c *cell) (wm.Value, bool) {
		text, ok := numeral(c)
		switch {
		case !ok:
			return wm.Nil, false
		case s.typed != nil:
			return s.readTyped(c, text), true
		}
		if v, ok := plainNumber(text); ok {
			return v, true
		}
		v, err := s.sheet.symbols.ParseDecimal(text) // too long for a float
		return v, err == nil
	}
	if s.settled = true; len(s.odd) == 0 && mark == '.' {
		return
	}
	if s.typed == nil {
		for i := range s.odd {
			c := &s.odd[i]
			if _, ok := read(c); !ok && !s.isMissing(c) && !c.isGuarded() && !s.group.names(c.text) {
				s.warnStray(c, "number")
				break
			}
		}
	}
	s.setReading(s.orMissing(read))
}
