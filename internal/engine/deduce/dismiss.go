package deduce

import (
	"slices"

	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rete"
)

// An instantiation is dismissed when its tuples are as it wants them, and must be recalled when
// one of them changes. Most relations only grow, so at first nothing records which instantiation
// waits for which tuple. The first such change recalls all those of the rule, and from then on
// the rule keeps that record.
type dismissals struct {
	// waiting is keyed by the hash of a tuple that must come, or its complement if it must go.
	waiting   map[uint64][]rete.Dismissed
	waits     int // entries in waiting
	mostWaits int // at which to look whether most have ended
}

// waiters are the rules that have dismissed an instantiation because a tuple of a relation was
// there, and those that have because one was not.
type waiters struct{ forRemoval, forAddition []*rule }

// dismiss puts an instantiation aside whose tuples are, or are about to be, as it wants them.
func (d *Deducer) dismiss(r *rule, in *rete.Instantiation, tuples []tuple) {
	if s := r.stream; s != nil {
		if in == &s.best { // not one of those that fireAll drops together
			s.Drop()
			s.present.add(s.pack(in.Row)) // if making it fails, the stream is closed
			s.Wake()
		}
		return
	}
	dismissed := d.space.Matcher.Dismiss(in)
	for i := range tuples {
		t := &tuples[i]
		rules, key := d.waitersFor(t.relation, t.hash, !t.add)
		if !slices.Contains(*rules, r) {
			*rules = append(*rules, r)
		}
		if r.waiting != nil {
			r.waiting[key] = append(r.waiting[key], dismissed)
			r.waits++
		}
	}
}

// waitersFor returns the rules that wait for a tuple to enter or to leave, and its key in their records.
func (d *Deducer) waitersFor(relation *workspace.Relation, hash uint64, entering bool) (rules *[]*rule, key uint64) {
	for len(d.waiters) <= relation.Number {
		d.waiters = append(d.waiters, waiters{})
	}
	if entering {
		return &d.waiters[relation.Number].forAddition, hash
	}
	return &d.waiters[relation.Number].forRemoval, ^hash
}

// reconsider recalls the instantiations that have waited for a tuple to enter or to leave.
func (d *Deducer) reconsider(relation *workspace.Relation, hash uint64, entered bool) {
	rules, key := d.waitersFor(relation, hash, entered)
	for _, r := range *rules {
		if r.waiting == nil {
			d.recallAll(r)
		}
		for _, dismissed := range r.waiting[key] {
			d.space.Matcher.Recall(dismissed)
		}
		r.waits -= len(r.waiting[key])
		delete(r.waiting, key)
	}
}

func (d *Deducer) recallAll(r *rule) {
	if r.stream != nil {
		d.handOver(r)
	}
	d.space.Matcher.Forget(r.ID)
	r.dismissals = dismissals{waiting: map[uint64][]rete.Dismissed{}}
}

// prune starts a rule's record anew when it is so much longer than the rule has rows that most of
// it must be of instantiations that have ended.
func (d *Deducer) prune(r *rule) {
	if r.waits > r.mostWaits+1024 {
		if r.mostWaits = 2 * r.waits; r.waits > 16*d.space.Matcher.Rows(r.ID) && !r.HasSets {
			d.recallAll(r)
		}
	}
}
