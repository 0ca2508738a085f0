package datafile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/c5/c5/internal/datepattern"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/spelling"
	"github.com/c5/c5/wm"
)

// A calendar is the spellings that the dates of one column may be in.
type calendar struct {
	series    *series
	partial   bool // partial forms count
	compiled  map[string]*datepattern.Pattern
	spellings []*dateSpelling // in the order of their first cells
	dates     []*cell         // the first cell with each text that is a date
	strays    []*cell         // the same for other texts
	invalid   *cell           // the first that has the shape of a date but is not in the calendar
}

// A dateSpelling is one way to write the day, with the texts that it reads.
type dateSpelling struct {
	day      string
	rare     bool
	patterns []string // they differ in the time of day and the like
	iso      map[string]string
}

// mostStrays is how many different texts show that a column without a date so far has none.
const mostStrays = 100

func calendarOf(s *series, partial bool) *calendar {
	k := &calendar{series: s, partial: partial, compiled: map[string]*datepattern.Pattern{}}
	seen := map[string]bool{}
	for i := 0; i < len(s.odd) && (len(k.strays) < mostStrays || len(k.dates) > 0); i++ {
		if c := &s.odd[i]; !seen[c.text] && !s.isMissing(c) {
			seen[c.text] = true
			k.note(c)
		}
	}
	return k
}

func (k *calendar) note(c *cell) {
	shaped, read := false, false
	for _, form := range spelling.DateForms(c.text) {
		pattern := k.compile(form.Pattern)
		if pattern == nil || form.Partial && !k.partial {
			continue
		}
		shaped = shaped || !form.Partial
		iso, err := pattern.ISO(c.text)
		if err != nil {
			continue
		}
		at := slices.IndexFunc(k.spellings, func(d *dateSpelling) bool { return d.day == form.Day })
		if at < 0 {
			at, k.spellings = len(k.spellings), append(k.spellings, &dateSpelling{day: form.Day, rare: form.Rare, iso: map[string]string{}})
		}
		d := k.spellings[at]
		if d.iso[c.text], read = iso, true; !slices.Contains(d.patterns, form.Pattern) {
			d.patterns = append(d.patterns, form.Pattern)
		}
	}
	if read {
		k.dates = append(k.dates, c)
	} else if k.strays = append(k.strays, c); shaped && k.invalid == nil {
		k.invalid = c
	}
}

// compile returns nil for a pattern that would leave something to be guessed.
func (k *calendar) compile(source string) *datepattern.Pattern {
	pattern, known := k.compiled[source]
	if !known {
		pattern, _ = datepattern.Compile(source)
		k.compiled[source] = pattern
	}
	return pattern
}

// fitting returns the spellings that read every date, the rare ones only if there is no other.
func (k *calendar) fitting() (fitting []*dateSpelling, passedOver *dateSpelling) {
	for _, d := range k.spellings {
		if len(d.iso) == len(k.dates) && d.rare {
			passedOver = d
		} else if len(d.iso) == len(k.dates) && (fitting == nil || !maps.Equal(d.iso, fitting[0].iso)) {
			fitting = append(fitting, d)
		}
	}
	if fitting == nil && passedOver != nil {
		return []*dateSpelling{passedOver}, nil
	}
	return fitting, passedOver
}

// joinsDates reports whether columns are joined that spell their dates differently.
func (g *group) joinsDates() bool {
	var shared []string // the days that all columns so far may be in
	for _, s := range g.series {
		var days []string
		if s.dates > 0 {
			days = []string{"ISO"}
		} else if i := slices.IndexFunc(s.odd, func(c cell) bool { return !s.isMissing(&c) }); i >= 0 {
			for _, form := range spelling.DateForms(s.odd[i].text) {
				if !form.Partial {
					days = append(days, form.Day)
				}
			}
		}
		if shared == nil {
			shared = days
		} else if days != nil && !slices.ContainsFunc(days, func(day string) bool { return slices.Contains(shared, day) }) {
			return true
		}
	}
	return false
}

func (g *group) readDates(l Load) {
	g.eachAttribute(func(columns []*series) {
		patterns := readDates(columns, g.Date)
		if patterns == nil {
			return
		}
		t := &impliedType{name: "date", read: func(s *wm.Symbols, spelling string) (wm.Value, bool) {
			for _, pattern := range patterns {
				if iso, err := pattern.ISO(spelling); err == nil {
					return s.Exact(iso), true
				}
			}
			return wm.Nil, false
		}}
		g.imply(l, t)
	})
}

// readDates reads the columns of one attribute as dates, and returns the patterns of the first that
// needs any. Unless dates are certain to be wanted, most texts of a column must be dates.
func readDates(columns []*series, certain bool) (patterns []*datepattern.Pattern) {
	var calendars []*calendar
	settledDays := map[string]bool{} // the spellings that some file is known to have
	for _, s := range columns {
		k := calendarOf(s, certain)
		if dates := len(k.dates) + s.dates; dates == 0 && (k.invalid == nil || !certain) || !certain && dates <= len(k.strays)+s.numbers {
			continue
		}
		if fitting, _ := k.fitting(); len(fitting) == 1 {
			settledDays[fitting[0].day] = true
		}
		calendars = append(calendars, k)
	}
	for _, k := range calendars {
		if d := k.choose(settledDays); d != nil {
			k.apply(d)
			for _, source := range d.patterns {
				patterns = append(patterns, k.compile(source))
			}
		}
	}
	return patterns
}

// choose returns the one spelling of the column, or nil after an error.
func (k *calendar) choose(settledDays map[string]bool) *dateSpelling {
	s := k.series
	fitting, passedOver := k.fitting()
	if known := slices.DeleteFunc(slices.Clone(fitting), func(d *dateSpelling) bool { return !settledDays[d.day] }); len(known) == 1 {
		fitting = known
	}
	switch {
	case k.invalid != nil:
		s.refuse(k.invalid, diag.Shorten(k.invalid.text)+" is not in the calendar")
	case len(k.dates) == 0:
		return &dateSpelling{}
	case len(fitting) == 0:
		k.refuseMixture()
	case len(fitting) > 1:
		c := k.dates[slices.IndexFunc(k.dates, func(c *cell) bool { return fitting[0].iso[c.text] != fitting[1].iso[c.text] })]
		var choices [][2]string
		for _, d := range fitting {
			choices = append(choices, [2]string{"as " + d.iso[c.text], dateType(d)})
		}
		s.refuse(c, "nothing says which part of "+c.text+" is the month", choices...)
	default:
		if c := k.dates[0]; passedOver != nil && !maps.Equal(passedOver.iso, fitting[0].iso) {
			s.warnf(c, "%s in column %s is read as %s; if its year comes first, declare %s", c.text, s.heading, fitting[0].iso[c.text], s.typesForm(dateType(passedOver)))
		}
		return fitting[0]
	}
	return nil
}

func dateType(spellings ...*dateSpelling) string {
	var t strings.Builder
	for _, d := range spellings {
		for _, pattern := range d.patterns {
			t.WriteString(` "` + pattern + `"`)
		}
	}
	return "(date" + t.String() + ")"
}

// refuseMixture reports dates in several spellings, with a type for each of the first two that it could prefer.
func (k *calendar) refuseMixture() {
	first := k.spellings[0]
	other := k.dates[slices.IndexFunc(k.dates, func(c *cell) bool { return first.iso[c.text] == "" })]
	var choices [][2]string
	for _, prefix := range [][2]string{{"%d", "the day"}, {"%m", "the month"}} {
		// Each spelling is listed if it reads a date that those before it do not.
		preferred := slices.Clone(k.spellings)
		rank := func(d *dateSpelling) int {
			return slices.Index([]bool{strings.HasPrefix(d.day, prefix[0]), !d.rare, true}, true)
		}
		slices.SortStableFunc(preferred, func(a, b *dateSpelling) int { return rank(a) - rank(b) })
		read := map[string]string{}
		preferred = slices.DeleteFunc(preferred, func(d *dateSpelling) bool {
			before := len(read)
			maps.Copy(read, d.iso)
			return len(read) == before
		})
		if choices != nil && len(choices[0][1]) == len(dateType(preferred...)) && !k.hasAmbiguousDate() {
			choices[0][0] = "in any of these spellings"
			break
		}
		choices = append(choices, [2]string{"with " + prefix[1] + " first where that fits", dateType(preferred...)})
	}
	k.series.refuse(other, fmt.Sprintf("the dates %s and %s are spelled in different ways", k.dates[0].text, other.text), choices...)
}

func (k *calendar) hasAmbiguousDate() bool {
	readings := 0
	for _, d := range k.spellings {
		readings += len(d.iso)
	}
	return readings > len(k.dates)
}

// doubtfulYears are those of two digits that may as well be in the last century.
const firstDoubtfulYear, lastDoubtfulYear = "2040", "2069"

func (k *calendar) apply(d *dateSpelling) {
	s := k.series
	if len(s.odd) == 0 {
		return
	}
	if i := slices.IndexFunc(k.strays, func(c *cell) bool { return !s.group.names(c.text) }); i >= 0 && s.typed == nil {
		s.warnStray(k.strays[i], "date")
	}
	doubtful := func(c *cell) bool { return d.iso[c.text] >= firstDoubtfulYear && d.iso[c.text] < lastDoubtfulYear }
	if i := slices.IndexFunc(k.dates, doubtful); i >= 0 && strings.Contains(d.day, "%y") {
		s.warnf(k.dates[i], "%s in column %s is read as %s; a year before 1969 needs four digits", k.dates[i].text, s.heading, d.iso[k.dates[i].text])
	}
	s.setReading(s.orMissing(func(c *cell) (wm.Value, bool) {
		iso, ok := d.iso[c.text]
		switch {
		case !ok:
			return wm.Nil, false
		case s.typed != nil:
			return s.readTyped(c, iso), true
		}
		return s.sheet.symbols.Exact(iso), true
	}))
}
