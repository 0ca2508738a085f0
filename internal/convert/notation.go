package convert

import (
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/wm"
)

// A Notation is the words after decimal, as in (decimal comma). They settle how the cells of a data
// file are read where the cells alone leave that open.
type Notation []string

// The words of a notation.
const (
	Point    = "point"    // 1,250 is over a thousand
	Comma    = "comma"    // 1,250 is one and a quarter
	Either   = "either"   // 1,250 and 1.250 are both one and a quarter
	Percent  = "percent"  // 12% is 12
	Fraction = "fraction" // 12% is 0.12
	Unitless = "unitless" // units and currencies are dropped, whatever they are
)

// Has reports whether a word is in the notation.
func (n Notation) Has(word string) bool { return slices.Contains(n, word) }

type notated struct {
	wm.Type
	words string
}

func (t notated) String() string {
	return "(" + strings.Trim(t.Type.String(), "()") + " " + t.words + ")"
}

// Notated returns a decimal type with a notation.
func Notated(t wm.Type, n Notation) (wm.Type, error) {
	words := []string{Point, Comma, Either, Percent, Fraction, Unitless}
	for _, word := range n {
		if !slices.Contains(words, word) {
			return nil, fmt.Errorf("expected a number of places or one of %s, found %s", strings.Join(words, ", "), word)
		}
	}
	switch {
	case len(n) == 0:
		return t, nil
	case n.Has(Point) && n.Has(Comma), n.Has(Either) && (n.Has(Point) || n.Has(Comma)), n.Has(Percent) && n.Has(Fraction):
		return nil, fmt.Errorf("the words %s contradict each other", strings.Join(n, " "))
	}
	return notated{t, strings.Join(n, " ")}, nil
}

// NotationOf returns the notation of a type, which may be nil.
func NotationOf(t wm.Type) Notation {
	n, _ := t.(notated)
	return strings.Fields(n.words)
}
