package rulebase

import (
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
)

// A set rule of low priority often sums up what other rules make. Matching it after each of their
// firings would rebuild its instantiation every time, so it waits while it cannot come first.

// waiting is the set rules that have changed, and are off the agenda without having been matched.
type waiting struct {
	rules    []*Rule
	priority float64 // the highest of theirs
	never    bool
}

// ListAll keeps outranked rules on the agenda, for those who read all of it at every step.
func (b *Base) ListAll() { b.waiting.never = true }

// outranked reports whether the first rule on the agenda is an ordinary one of a higher priority.
func (b *Base) outranked(priority float64) bool {
	first := b.Agenda.First()
	return first != nil && first.Stratum == conflict.Ordinary && first.Priority > priority && !b.waiting.never
}

// wait takes a rule off the agenda until endWaiting, unless it might come first or its matching might show.
func (b *Base) wait(r *Rule) bool {
	computes := func(a *ir.Aggregate) bool { return a.Formula != nil }
	if !b.outranked(r.Entry.Priority) || !r.canWait() || slices.ContainsFunc(r.Aggregates, computes) {
		return false
	}
	b.Agenda.Withdraw(&r.Entry)
	w := &b.waiting
	if len(w.rules) == 0 || r.Entry.Priority > w.priority {
		w.priority = r.Entry.Priority
	}
	if !r.waiting {
		r.waiting, w.rules = true, append(w.rules, r)
	}
	return true
}

// endWaiting has the waiting rules matched with those that have changed.
func (b *Base) endWaiting() {
	for _, r := range b.waiting.rules {
		r.waiting = false
		b.space.Matcher.Wake(r.ID)
	}
	b.waiting.rules = b.waiting.rules[:0]
}
