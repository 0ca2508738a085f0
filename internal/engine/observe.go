package engine

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/inspect/explain"
	"github.com/c5/c5/internal/inspect/record"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// Recording, profiling and the hook on firings each cost one test of a field while they are off.

// A recorder knows who is to blame for the next change.
type recorder struct {
	record.Record
	actor  int    // the firing in progress, counted from 1; otherwise 0
	origin string // of the top-level form in progress
}

// The origins that are no file.
const (
	fromDatabase = "the database"
	fromHost     = "the host program"
)

func (r *recorder) note(c wm.Change) {
	if r.actor > 0 {
		r.Note(c, record.Moment{After: r.actor, ByRule: true, Happened: true}, "")
	} else {
		r.Note(c, record.Moment{After: len(r.Firings), Happened: true}, cmp.Or(r.origin, fromHost))
	}
}

func (e *Engine) startRecording() {
	e.recorder = &recorder{}
	defer e.from("the time before recording began")()
	e.retain()
	for _, element := range e.memory.OldestFirst(nil) {
		e.recorder.note(wm.Change{New: element})
	}
}

// from names the origin of the changes until the result is called.
func (e *Engine) from(origin string) (restore func()) {
	r := e.recorder
	if r == nil {
		return func() {}
	}
	r.origin, origin = origin, r.origin
	return func() { r.origin = origin }
}

// noteRow records a row that was read, which no rule has made even if it caused the reading.
func (e *Engine) noteRow(row *wm.Element) {
	if r := e.recorder; r != nil {
		r.Note(wm.Change{New: row}, record.Moment{After: len(r.Firings), Happened: true}, fromDatabase)
	}
}

// Record returns the story of the run, or nil if none is kept.
func (e *Engine) Record() *record.Record {
	if e.recorder == nil {
		return nil
	}
	return &e.recorder.Record
}

func (e *Engine) observed() bool { return e.recorder != nil || e.options.OnFiring != nil }

func (e *Engine) bind(frame *rhs.Frame, r *rule, in *rete.Instantiation) {
	if frame.Bind(r.Rule, in.Row, &in.Sets); r.HasSets && e.observed() {
		frame.KeepRows(&in.Sets)
	}
}

// How many members of a set, and how many rivals, a record names for a firing.
const (
	mostMembers = 20
	mostRivals  = 3
)

func (e *Engine) observe(r *rule, frame *rhs.Frame) (err error) {
	if rec := e.recorder; rec != nil && len(rec.Firings) == record.MostFirings {
		rec.Dropped++
	} else if rec != nil {
		f := record.Firing{Number: e.firings, Rule: r.Rule}
		for _, c := range r.Positives[:r.shown] {
			members := frame.Members(c)
			kept := members[max(len(members)-mostMembers, 0):]
			f.Matched, f.More = append(f.Matched, wm.TagsOf(kept)...), f.More+len(members)-len(kept)
		}
		f.Rivals, f.MoreRivals = e.rivals(r)
		rec.Firings = append(rec.Firings, f)
		rec.actor = len(rec.Firings)
	}
	if e.options.OnFiring == nil {
		return nil
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = diag.InRule(r.Name.Pos, r.Name.Text, fmt.Errorf("panic in OnFiring: %v", cause))
		}
	}()
	var matched []*wm.Element
	for _, c := range r.Positives[:r.shown] {
		matched = append(matched, frame.Members(c)...)
	}
	e.options.OnFiring(e.firings, r.Name.Text, matched)
	return nil
}

// bestOf returns the row with which a rule is on the agenda.
func (r *rule) bestOf() []*wm.Element {
	switch {
	case r.pushed == nil:
		return r.best.Row
	case len(r.pushed.unfired) > 0:
		return r.pushed.unfired[0].row
	}
	return nil
}

// rivals leaves out deductive rules, which stand on the agenda before it is known that they can fire.
func (e *Engine) rivals(winner *rule) (best []record.Rival, more int) {
	var others []*rule
	for _, entry := range e.agenda.Entries() {
		if r := e.rules[entry.ID]; r != winner && !r.deductive && winner.Listed() {
			at := sort.Search(len(others), func(i int) bool { return e.agenda.Before(entry, &others[i].Entry) })
			others, more = slices.Insert(others, at, r)[:min(len(others)+1, mostRivals)], more+1
		}
	}
	for _, r := range others {
		_, reason := e.agenda.Decide(&winner.Entry, &r.Entry)
		best = append(best, record.Rival{Rule: r.Rule, Tags: wm.TagsOf(r.bestOf()), Reason: reason.String()})
	}
	return best, more - len(best)
}

// charge adds the time since start to a rule's cost.
func (e *Engine) charge(id int, start time.Time) {
	if e.catalog.Member(id).Rule != nil {
		e.rule(id).spent += time.Since(start)
	}
}

// Profile returns the rules that have cost anything, the dearest first.
func (e *Engine) Profile() (costs []record.Cost) {
	for _, r := range e.rules {
		if r == nil || r.silent || !e.options.Profile {
			continue
		}
		cost, most := record.Cost{Rule: r.Rule, Firings: r.firings, Time: r.spent}, int64(0)
		for c, made := range e.matcher.Joins(r.ID) {
			if cost.PartialMatches += made; made > most {
				most, cost.Costliest = made, fmt.Sprintf("%s made %d", explain.Condition(r.Rule, c), made)
			}
		}
		costs = append(costs, cost)
	}
	slices.SortStableFunc(costs, func(a, b record.Cost) int { return cmp.Compare(b.Time, a.Time) })
	return costs
}
