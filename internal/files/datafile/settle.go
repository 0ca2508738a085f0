package datafile

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/spelling"
	"github.com/c5/c5/wm"
)

// settle chooses the readings of a group's columns. Each step passes over those that have one.
func (g *group) settle(l Load) {
	if g.Boolean {
		for _, s := range g.open() {
			s.readBooleans()
		}
	}
	if g.Date || g.Ordered || g.Sorted || g.joinsDates() {
		g.readDates(l)
	}
	switch {
	case g.Number || g.Ordered || g.Sorted && !g.sortsAsText() || g.joinsAmounts():
		g.readNumbers(l)
	case !g.Date && g.joinsCodes() && !g.holdsFixedNumbers(l):
		g.readText(l)
	}
	for _, s := range g.open() {
		s.codes = s.codes && !g.Number
	}
}

// open returns the columns whose reading is still for the rules to choose.
func (g *group) open() []*series {
	return slices.DeleteFunc(slices.Clone(g.series), func(s *series) bool { return s.typed != nil || s.sheet.dumped || s.settled })
}

// setReading settles a column, and has its file read again.
func (s *series) setReading(r reading) { s.reading, s.settled, s.sheet.file.stale = r, true, true }

// settle chooses the readings that no rule has chosen: those of declared types, and the plain ones.
func (t *sheet) settle(l Load) {
	inFile := t.certainStyles()
	for i := range t.series {
		switch s := &t.series[i]; {
		case s.settled:
		case s.typed != nil:
			s.readDeclared()
		default:
			if t.grouping {
				s.style = s.styleOf(s.marks, inFile)
			}
			t.file.stale = t.file.stale || s.style == decimalComma || s.exponents && s.codes
			if !l.Usage.HasRules() || s.group != nil || l.Usage.Names(l.Symbols.Text(t.class.Name), s.attribute) {
				s.reportStray()
			}
		}
		t.series[i].odd = nil
	}
}

// readDeclared lets a declared type take the spellings that a use as its kind would.
func (s *series) readDeclared() {
	switch name := s.typed.Type.String(); {
	case s.typed.Type.IsNumeric():
		readNumbers(s.siblings(), true)
	case len(s.odd) == 0:
	case name == "date" || name == "timestamp":
		readDates(s.siblings(), true)
	case name == "boolean":
		s.setReading(s.orMissing(func(c *cell) (wm.Value, bool) {
			if truth, ok := spelling.Boolean(trim(c.text)); ok {
				return s.readTyped(c, strconv.FormatBool(truth)), true
			}
			return wm.Nil, false
		}))
	}
	if !s.settled && len(s.odd) > 0 {
		s.setReading(s.orMissing(nil))
	}
}

// siblings returns the unsettled columns of this one's attribute, in all files.
func (s *series) siblings() []*series {
	if s.group == nil {
		return []*series{s}
	}
	return slices.DeleteFunc(slices.Clone(s.group.series), func(other *series) bool {
		return other.settled || other.sheet.class.Name != s.sheet.class.Name || !strings.EqualFold(other.attribute, s.attribute) ||
			other.sheet.dumped != s.sheet.dumped
	})
}

// eachAttribute visits the open columns, those of one attribute at a time.
func (g *group) eachAttribute(visit func([]*series)) {
	done := map[*series]bool{}
	for _, s := range g.open() {
		if !done[s] {
			siblings := s.siblings()
			for _, sibling := range siblings {
				done[sibling] = true
			}
			visit(siblings)
		}
	}
}

func (s *series) isMissing(c *cell) bool {
	return !c.isGuarded() && spelling.IsMissing(trim(c.text)) && (s.typed != nil || !s.group.names(c.text))
}

func (c *cell) isGuarded() bool { return len(c.content()) < len(c.text) }

// orMissing extends a reading, which may be nil, to the words for a missing value, with a warning.
func (s *series) orMissing(r reading) reading {
	if i := slices.IndexFunc(s.odd, func(c cell) bool { return s.isMissing(&c) && trim(c.text) != "" }); i >= 0 {
		s.warnf(&s.odd[i], "%s in column %s is read as nil, a missing value", trim(s.odd[i].text), s.heading)
	}
	return func(c *cell) (wm.Value, bool) {
		if missing := s.isMissing(c); missing || r == nil {
			return wm.Nil, missing
		}
		return r(c)
	}
}

// readBooleans reads TRUE and False as the words that the rules test for. It takes yes and no, or 1
// and 0, only if they are at least half of the column and no rule tests for one of them as it is
// spelled. Where it does not, package observe warns of the tests that they miss.
func (s *series) readBooleans() {
	words, answers := map[bool]string{true: "true", false: "false"}, !s.counts && !s.group.Number
	for _, t := range s.group.Constants {
		if t.Is("true") || t.Is("false") {
			words[t.Is("true")] = t.Text
		} else if _, isAnswer := spelling.Answer(t.Text); isAnswer || t.Kind == syntax.Number {
			answers = false
		}
	}
	spelled, answered := false, s.numbers > 0
	var strays []*cell
	for i := range s.odd {
		_, isBoolean := spelling.Boolean(trim(s.odd[i].text))
		_, isAnswer := spelling.Answer(trim(s.odd[i].text))
		spelled, answered = spelled || isBoolean, answered || isAnswer
		if c := &s.odd[i]; !isBoolean && !isAnswer && !s.isMissing(c) && !s.group.names(c.text) {
			strays = append(strays, c)
		}
	}
	answers = answers && answered && 2*len(strays) <= s.numbers+len(s.odd)
	if !spelled && !answers {
		return
	}
	if answers && len(strays) > 0 {
		s.warnf(strays[0], "%s in column %s is read as text, which is neither true nor false", diag.Shorten(strays[0].text), s.heading)
	}
	quoted := slices.DeleteFunc(slices.Clone(s.group.Constants), func(t syntax.Term) bool { return t.Is("true") || t.Is("false") })
	s.setReading(func(c *cell) (wm.Value, bool) {
		truth, ok := spelling.Boolean(trim(c.text))
		if !ok && answers {
			truth, ok = spelling.Answer(trim(c.text))
		}
		if !ok || slices.ContainsFunc(quoted, func(t syntax.Term) bool { return t.Text == c.text }) {
			return wm.Nil, false
		}
		return s.sheet.symbols.Word(words[truth]), true
	})
}

// spellsNumber reports whether a program would take a text for a number.
func spellsNumber(text string) bool {
	_, isNumber, _ := syntax.ParseNumber(text)
	return isNumber
}

// hasNumerals reports whether the column has text that is spelled like a number, such as 02134.
func (s *series) hasNumerals() bool {
	return s.exponents && s.codes || slices.ContainsFunc(s.odd, func(c cell) bool { return spellsNumber(c.content()) })
}

// joinsCodes reports whether numerals meet both as numbers and as text, and so could never be equal.
func (g *group) joinsCodes() bool {
	numbers, numerals := false, g.Text
	for _, t := range g.Constants {
		numbers, numerals = numbers || t.Kind == syntax.Number, numerals || t.Kind != syntax.Number && spellsNumber(t.Text)
	}
	met := numbers || numerals || g.Sorted || len(g.series) > 1 || len(g.members) > 1
	for _, s := range g.open() {
		numbers, numerals = numbers || s.numbers > 0, numerals || s.hasNumerals()
	}
	return met && numbers && numerals
}

// holdsFixedNumbers reports whether the group may have numbers that cannot become text.
func (g *group) holdsFixedNumbers(l Load) bool {
	return slices.ContainsFunc(g.series, (*series).meansItsNumbers) ||
		slices.ContainsFunc(g.members, func(m member) bool {
			if l.IsText != nil && l.IsText(m.class, &m.attribute) {
				return false
			}
			m.attribute.Type = impliedText()
			class := l.Schema.Class(m.class)
			return class.TypedAt(m.attribute.Field) == nil && l.IsFixed(class, &m.attribute)
		})
}

// meansItsNumbers reports whether the column has numbers and its writer told them from text, as a
// dump does with 42 and '42.
func (s *series) meansItsNumbers() bool {
	return s.numbers > 0 && (s.sheet.dumped || slices.ContainsFunc(s.odd, func(c cell) bool { return c.isGuarded() }))
}

// sortsAsText reports whether all that might be a number is digits of one length. Those are in the
// same order as text, and so need not lose their zeros.
func (g *group) sortsAsText() bool {
	var widths uint64
	for _, s := range g.open() {
		widths |= s.widths
		for _, c := range s.odd {
			if isDigits(c.text) {
				widths |= 1 << min(len(c.text), 63)
			} else if _, ok := spelling.ParseAmount(c.text); ok && !isTelephone(c.text) {
				return false
			}
		}
	}
	return bits.OnesCount64(widths) <= 1
}

func isTelephone(text string) bool {
	return len(text) > len("+123456789") && text[0] == '+' && !strings.ContainsAny(text, ".,")
}

// joinsAmounts reports whether an amount such as $5 or "19.50" is to equal a plain number.
func (g *group) joinsAmounts() bool {
	plain, amounts := map[string]bool{}, false
	for _, t := range g.Constants {
		if t.Kind == syntax.Number {
			plain[t.Text] = true
		}
	}
	open := g.open()
	if g.Text || len(plain) == 0 && (len(open) < 2 || !slices.ContainsFunc(open, func(s *series) bool { return s.numbers > 0 && len(s.odd) == 0 })) {
		return false
	}
	for _, s := range open {
		for i := range s.odd {
			c := &s.odd[i]
			a, ok := spelling.ParseAmount(trim(c.text))
			if !ok && !s.isMissing(c) || s.words || plain[c.text] || isTelephone(c.text) {
				return false
			}
			amounts = amounts || ok && !isDigits(c.text) && (a.Unit == "" || a.Currency)
		}
	}
	return amounts
}

func impliedText() wm.Type {
	return &impliedType{name: "text", read: func(s *wm.Symbols, spelling string) (wm.Value, bool) {
		if !spellsNumber(spelling) {
			return wm.Nil, false
		}
		return s.Data(spelling), true
	}}
}

func (g *group) readText(l Load) {
	g.reportPadding()
	g.imply(l, impliedText())
	for _, s := range g.open() {
		if s.settled = true; s.numbers > 0 {
			s.setReading(func(c *cell) (wm.Value, bool) { return l.Symbols.Data(c.content()), c.kind != booleanCell })
		}
	}
}

// reportPadding warns where a code such as 03 may be meant to equal a 3: the rules have that
// constant, or another column has shorter numbers and no zeros in front.
func (g *group) reportPadding() {
	open, constants := g.open(), map[string]bool{}
	for _, t := range g.Constants {
		constants[t.Text] = true
	}
	var unpadded uint64
	for _, s := range open {
		if !s.hasNumerals() {
			unpadded |= s.widths
		}
	}
	for _, s := range open {
		for i := range s.odd {
			c := &s.odd[i]
			short := strings.TrimLeft(c.text, "0")
			if short != c.text && isDigits(c.text) && !constants[c.text] && (constants[short] || unpadded>>len(short)&1 != 0) {
				s.warnf(c, "%s in column %s is read as text, so it does not equal %s; if it should, declare %s", c.text, s.heading, short, s.typesForm("integer"))
				break
			}
		}
	}
}

// refuse reports that a column can be read in several ways, each given as a meaning and a type.
func (s *series) refuse(c *cell, cause string, choices ...[2]string) {
	var message strings.Builder
	for _, choice := range append(choices, [2]string{"as text", "text"}) {
		message.WriteString("\n  " + s.typesForm(choice[1]) + " reads it " + choice[0])
	}
	s.settled = true
	s.errorf(c, "%s; declare how to read column %s:%s", cause, diag.Shorten(s.heading), message.String())
}
