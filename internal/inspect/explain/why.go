package explain

import (
	"fmt"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/inspect/record"
	"github.com/c5/c5/wm"
)

// A tree is cut off at this depth and this length, with a note of the (why) command that goes on.
const (
	deepest   = 30
	mostLines = 500
)

type tree struct {
	*record.Record
	printer syntax.Printer
	derive  Deriver
	err     error
	lines   []string
	told    map[wm.Tag]bool // the elements whose causes are already shown
}

// A Deriver returns what supports a derived tuple now, as a firing without a number, or nil.
type Deriver func(*wm.Element) (*record.Firing, error)

// Why returns the tree of firings and elements behind an element that the record has.
// Derive may be nil.
func Why(r *record.Record, printer syntax.Printer, tag wm.Tag, derive Deriver) ([]string, error) {
	t := &tree{Record: r, printer: printer, derive: derive, told: map[wm.Tag]bool{}}
	e := r.Find(tag)
	if t.element(e, 0); e.Removed.ByRule {
		f := t.Firings[e.Removed.After-1]
		t.add(0, "It has since been changed or removed by %s, firing %d.", f.Rule.Name.Text, f.Number)
	} else if e.Removed.Happened && e.Origin == record.Derived {
		t.add(0, "It has since lost its support, or been undone.")
	} else if e.Removed.Happened {
		t.add(0, "It has since been changed or removed, though not by a rule.")
	}
	return t.lines, t.err
}

func (t *tree) add(indent int, format string, arguments ...any) {
	t.lines = append(t.lines, strings.Repeat("  ", indent)+fmt.Sprintf(format, arguments...))
}

func (t *tree) element(e *record.Element, indent int) {
	var derivation *record.Firing
	if t.derive != nil && t.err == nil {
		derivation, t.err = t.derive(e.Element)
	}
	switch text := t.printer.Element(e.Element); {
	case !e.Made.ByRule && derivation == nil:
		t.add(indent, "%s, from %s", text, e.Origin)
	case t.told[e.Tag]:
		t.add(indent, "%s, as above", text)
	case indent >= 2*deepest || len(t.lines) >= mostLines:
		t.add(indent, "%s, for which see (why %d)", text, e.Tag)
	default:
		t.told[e.Tag] = true
		t.add(indent, "%s", text)
		if derivation != nil {
			t.add(indent+1, "derived by %s, because of", derivation.Rule.Name.Text)
			t.causes(derivation, indent+1)
		} else {
			t.firing(&t.Firings[e.Made.After-1], e.Previous, indent+1)
		}
	}
}

func (t *tree) firing(f *record.Firing, previous wm.Tag, indent int) {
	verb := "made"
	if previous != 0 {
		verb = fmt.Sprint("modified from ", previous)
	}
	t.add(indent, "%s by %s, firing %d, because of", verb, f.Rule.Name.Text, f.Number)
	t.causes(f, indent)
}

func (t *tree) causes(f *record.Firing, indent int) {
	for _, tag := range f.Matched {
		if cause := t.Find(tag); cause != nil {
			t.element(cause, indent+1)
		}
	}
	if f.More > 0 {
		t.add(indent+1, "%d older members of its sets", f.More)
	}
	for _, c := range f.Rule.Conditions {
		if c.Negated {
			t.add(indent+1, "no %s", strings.TrimLeft(oneLine(c.Source), "- "))
		}
	}
}
