package observe

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/internal/inspect/explain"
	"github.com/c5/c5/internal/inspect/record"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// A Recorder keeps the story of a run, for why and for reports.
type Recorder struct {
	record.Record
	cycle  *cycle.Cycle
	origin string // of the changes that no firing makes
}

// How many members of a set, and how many rivals, a record names for a firing.
const (
	mostMembers = 20
	mostRivals  = 3
)

// StartRecording returns a recorder that knows the elements which exist, and all that follows.
func StartRecording(c *cycle.Cycle) *Recorder {
	r := &Recorder{cycle: c, origin: "the host program"}
	defer r.From("the time before recording began")()
	for _, element := range c.Space.Memory.OldestFirst(nil) {
		r.changed(wm.Change{New: element}, workspace.Requested)
	}
	c.Rules.ListAll() // for the rivals
	c.Space.Retain(r.Mark)
	c.Space.Listen(r.changed)
	c.Listen(cycle.Listener{Firing: r.firing, ReadsSets: true})
	return r
}

// From names the origin of the changes that no firing makes, until the result is called.
func (r *Recorder) From(origin string) (restore func()) {
	r.origin, origin = cmp.Or(origin, r.origin), r.origin
	return func() { r.origin = origin }
}

func (r *Recorder) changed(c wm.Change, cause workspace.Cause) {
	read := cause == workspace.Loaded || cause == workspace.Fetched // no rule has made such a row, even if it needed it
	at, origin := record.Moment{After: len(r.Firings), Happened: true}, r.origin
	if i, found := r.findFiring(r.cycle.Actor); found && !read {
		at.After, at.ByRule, origin = i+1, true, ""
	} else if read || cause == workspace.Mirrored {
		origin = "the database"
	} else if cause == workspace.Derived {
		origin = record.Derived
	}
	r.Note(c, at, origin)
}

func (r *Recorder) findFiring(number int64) (index int, found bool) {
	if last := len(r.Firings) - 1; last >= 0 && r.Firings[last].Number == number {
		return last, true
	}
	return sort.Find(len(r.Firings), func(i int) int { return cmp.Compare(number, r.Firings[i].Number) })
}

func (r *Recorder) firing(rule *rulebase.Rule, frame *rhs.Frame) error {
	if len(r.Firings) == record.MostFirings {
		r.Dropped++
		return nil
	}
	f := record.Firing{Number: r.cycle.Firings(), Rule: rule.Rule}
	for _, c := range rule.Positives[:rule.Shown] {
		members := frame.Members(c)
		kept := members[max(len(members)-mostMembers, 0):]
		f.Matched, f.More = append(f.Matched, wm.TagsOf(kept)...), f.More+len(members)-len(kept)
	}
	f.Rivals, f.MoreRivals = rivals(r.cycle.Rules, rule)
	r.Firings = append(r.Firings, f)
	return nil
}

// rivals returns the best of the rules that could have fired instead, and how many more there are.
// It leaves out deductive rules, which stand on the agenda before it is known that they can fire.
func rivals(rules *rulebase.Base, winner *rulebase.Rule) (best []record.Rival, more int) {
	var others []*rulebase.Rule
	for _, entry := range rules.Agenda.Entries() {
		if r := rules.Rule(entry.ID); r != winner && !r.Deductive && winner.Listed() {
			at := sort.Search(len(others), func(i int) bool { return rules.Agenda.Before(entry, &others[i].Entry) })
			others, more = slices.Insert(others, at, r)[:min(len(others)+1, mostRivals)], more+1
		}
	}
	for _, r := range others {
		_, reason := rules.Agenda.Decide(&winner.Entry, &r.Entry)
		best = append(best, record.Rival{Rule: r.Rule, Tags: wm.TagsOf(r.Row), Reason: reason.String()})
	}
	return best, more - len(best)
}

// Why returns the lines that trace an element back to the input.
func (r *Recorder) Why(tag wm.Tag, derive explain.Deriver) ([]string, error) {
	switch space := r.cycle.Space; {
	case r.Find(tag) != nil:
		return explain.Why(&r.Record, space.Printer(), tag, derive)
	case r.Dropped > 0 && tag <= space.Memory.Clock():
		return nil, fmt.Errorf("the record ends after %d firings, before element %d", len(r.Firings), tag)
	case r.cycle.Firings() == 0:
		return nil, fmt.Errorf("%w; no rule has fired yet, so put (run) first", workspace.NoSuchTag(tag))
	}
	return nil, workspace.NoSuchTag(tag)
}
