package datafile

import (
	"regexp"
	"strings"
	"sync"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A doubt counts the numbers and texts of one column, to warn if text in it was probably meant as a
// number. Rules would pass over that in silence: a sum leaves text out and a comparison is false.
type doubt struct {
	numbers, texts int
	first          cell // the first text, other than a code such as 00123 or one marked by an apostrophe
}

func (d *doubt) note(c *cell, v wm.Value) {
	switch {
	case v.IsNumber():
		d.numbers++
	case v.IsNil():
	case d.first.text != "":
		d.texts++
	case c.text[0] != '\'' && strings.Trim(c.text, "+0123456789") != "":
		d.first, d.texts = *c, 1
	}
}

// dressedNumber matches a number that is formatted for people, such as $5, 12% or (300).
var dressedNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-−(]?\p{Sc}\s?[-\d., ]+\)?$|^[-−]?[\d., ]+\s?[\p{Sc}%-]$|^\([\d., ]+\)$|^−[\d.,]+$|^[－-]?[０-９][０-９．]*$`)
})

func (f *File) reportDoubts(s *sheet) {
	for i, d := range s.doubts {
		if d.texts > 0 && (d.numbers >= d.texts || dressedNumber().MatchString(d.first.text)) {
			f.problems.Warnf(f.at(d.first.offset), "%s in column %s is read as text, not as a number; sums and comparisons will skip it",
				diag.Shorten(d.first.text), s.columns[i].heading)
		}
	}
}
