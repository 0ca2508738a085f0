// Package record keeps the story of a run: each firing, and each version of each element with the
// moments at which it came and went. Working memory at any firing, and the reason for any element,
// can be read from that, so nothing is stored twice.
package record

import (
	"time"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// MostFirings bounds the memory that a record takes.
const MostFirings = 250_000

// A Record holds the firings and elements of one run. The zero Record is empty.
type Record struct {
	Firings  []Firing
	Elements []Element // every version, in the order of making
	Dropped  int64     // firings beyond MostFirings; their changes are not recorded either

	byTag map[wm.Tag]int
}

// A Firing is a rule with what it matched, and the rules that could have fired instead.
type Firing struct {
	Number     int64
	Rule       *ir.Rule
	Matched    []wm.Tag
	More       int // members of large sets that Matched leaves out
	Rivals     []Rival
	MoreRivals int // how many Rivals leaves out
}

// A Rival is the best instantiation of another rule.
type Rival struct {
	Rule   *ir.Rule
	Tags   []wm.Tag
	Reason string // the criterion by which it lost, such as recency
}

// An Element is one version of an element.
type Element struct {
	*wm.Element
	Previous      wm.Tag // the version that it replaced, or 0
	Made, Removed Moment
	Origin        string // where it came from, if no rule made it
}

// Derived is the Origin of a tuple that maintained rules have made.
const Derived = "maintained rules"

// A Moment is a point in a run.
type Moment struct {
	After    int  // how many firings had begun
	ByRule   bool // the change was made by the last of those firings
	Happened bool // false in the Removed of a version that is still live
}

// A Cost is what one rule has taken.
type Cost struct {
	Rule                    *ir.Rule
	Firings, PartialMatches int64
	Time                    time.Duration
	Costliest               string // the join that made most partial matches, if it has any
}

// Find returns the version that has a tag, or nil. It is valid until the next change.
func (r *Record) Find(tag wm.Tag) *Element {
	if i, ok := r.byTag[tag]; ok {
		return &r.Elements[i]
	}
	return nil
}

// Note records a change. A version that comes back, as after a rollback, counts as never removed.
func (r *Record) Note(c wm.Change, at Moment, origin string) {
	if r.Dropped > 0 {
		return
	}
	if old := r.Find(wm.TagOf(c.Old)); old != nil {
		old.Removed = at
	}
	if known := r.Find(wm.TagOf(c.New)); known != nil {
		known.Removed = Moment{}
	} else if c.New != nil {
		if r.byTag == nil {
			r.byTag = map[wm.Tag]int{}
		}
		r.byTag[c.New.Tag] = len(r.Elements)
		r.Elements = append(r.Elements, Element{Element: c.New, Previous: wm.TagOf(c.Old), Made: at, Origin: origin})
	}
}

// Mark protects the symbols of all versions from the next Symbols.Sweep.
func (r *Record) Mark(symbols *wm.Symbols) {
	for i := range r.Elements {
		symbols.Mark(r.Elements[i].Fields)
	}
}
