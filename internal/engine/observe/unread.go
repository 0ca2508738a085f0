package observe

import (
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/spelling"
	"github.com/c5/c5/wm"
)

// Dumps, tables and Go values are taken as written, so they can hold text that a data file would
// have read as a boolean, a date or an amount.

func (f *watchedField) indexTruths(symbols *wm.Symbols) {
	truths := map[bool][]expect.Site{false: slices.Clone(f.Truths)}
	for _, word := range f.Words {
		text := strings.ToLower(symbols.Text(word.Value))
		if word.Through == nil && (text == "true" || text == "false") {
			truths[text == "true"] = append(truths[text == "true"], f.Tests[word.Value]...)
		}
	}
	if len(truths[true])+len(truths[false]) > 0 {
		f.truths = truths
	}
}

// checkTruth warns of a value such as no or 0 where a rule tests for the boolean that it stands for.
func (m *Misfits) checkTruth(f *watchedField, v wm.Value, isData bool) {
	text := m.space.Symbols.Text(v)
	truth, ok := spelling.Answer(text)
	if !ok {
		truth, ok = spelling.Boolean(text)
	}
	why, word := cause{class: f.Class, field: f.Index, kind: missedTruth}, strconv.FormatBool(truth)
	// Letter case has its own warning. Rules that test for the value and fill the field may be translating it.
	if !ok || strings.EqualFold(text, word) || m.told[why] || f.Filled && f.Tests[v] != nil {
		return
	}
	for _, site := range f.truths[truth] {
		takesBoth := slices.ContainsFunc(f.Tests[v], func(other expect.Site) bool { return other.Rule == site.Rule })
		if !takesBoth && (isData || m.isFromData(f, v)) {
			m.tell(why, f, v, site, "is not read as "+word+", so it does not count as "+word)
			return
		}
	}
}

// checkSort warns of text that foreach would put in another order than the dates or amounts that it spells.
func (m *Misfits) checkSort(f *watchedField, v wm.Value, isData bool) {
	why := cause{class: f.Class, field: f.Index, kind: sortedText}
	if m.told[why] {
		return
	}
	likeness := f.likeness(m.space.Symbols.Text(v))
	isTyped := func(source *expect.Field) bool {
		return m.space.Schema.Class(source.Class).TypedAt(source.Index) != nil
	}
	if likeness == "" || f.Named[v] || slices.ContainsFunc(f.sources(), isTyped) {
		f.sortable.add(m.space.Symbols, v)
	} else if isData || m.isFromData(f, v) {
		m.tell(why, f, v, f.Sorts[0], "looks like "+likeness+" but is text, which foreach sorts character by character")
	}
}

// likeness names what a text seems to be, if it does not sort as that would. Digits of one length
// do, and a plus sign is more often that of a telephone number.
func (f *watchedField) likeness(text string) string {
	const digits = "0123456789"
	if !strings.ContainsAny(text, digits) {
		return ""
	}
	if strings.Trim(text, digits) == "" {
		before := f.width
		if f.width = len(text); before == 0 || before == f.width {
			return ""
		}
		return "a number"
	}
	if slices.ContainsFunc(spelling.DateForms(text), func(form spelling.DateForm) bool { return !form.Partial }) {
		return "a date"
	}
	a, ok := spelling.ParseAmount(text)
	if ok && (a.Fits('.') || a.Fits(',')) && (a.Currency || a.Unit == "%" || a.Unit == "" && text[0] != '+' || strings.HasSuffix(text, " "+a.Unit)) {
		return "an amount"
	}
	return ""
}
