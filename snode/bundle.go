// Package snode turns the rows of a set-oriented rule into its instantiations. It is a part of the
// engine and not its API: it may change in any release, so programs should use package c5.
//
// It is the S-node of Gordin and Pasik ("Set-Oriented Constructs: From Rete Rule Bases to Database
// Systems"), in two stages, so that rows which no action visits are never built.
//
// Before the joins, the elements of a set condition are gathered into Bundles: those that agree on
// every field that the rule joins or partitions on. No join can tell the members of a bundle apart,
// so only its newest goes through the network, and each row that comes out stands for the whole
// product of its bundles. After the joins, Groups (the paper's γ-memory) gathers such rows into
// instantiations. A tally keeps the aggregates as elements come and go.
//
// The expression of an aggregate is evaluated as early as what it reads allows: once for an element
// if it reads nothing else; once for an element in each group if it also reads regular conditions;
// and once for a combination in each group if it ranges over several set conditions. Only the last
// costs a row for each element.
//
// The fields named Token belong to package rete, which notes there the token that stands for a
// bundle, a row or a group. This package never reads them.
package snode

import (
	"iter"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Bundles gathers the elements of one set condition.
type Bundles struct {
	env     *Env
	plan    *setPlan
	waiting memberList // the elements that the next Flush will put into bundles
	buckets []*Bundle  // a hash table, chained through Bundle.next; the length is a power of two
	size    int        // the number of bundles
	changed []*Bundle
	warmed  int // never read; the compiler would drop the loads of warm without it
}

// A Bundle holds elements that the joins cannot tell apart. What every new member touches comes first.
type Bundle struct {
	hash     uint32
	changed  int32    // its place in Bundles.changed, counted from 1, or 0
	key      wm.Value // that of the first key field
	next     *Bundle
	expected int32 // how many waiting elements belong here
	Token    int32
	own      *tally      // its own aggregates, if no group can have another bundle here
	holder   *groupTally // otherwise, the tally of one group that holds this bundle
	members  memberList

	otherKeys    []wm.Value
	otherHolders map[*groupTally]bool
}

// Newest returns the element that stands for the bundle.
func (b *Bundle) Newest() *wm.Element { return b.members.newest() }

func (s *Bundles) hashOf(e *wm.Element) uint32 {
	var h uint64
	for _, field := range s.plan.keyFields {
		h = e.Field(field).Hash(h)
	}
	return uint32(h >> 32)
}

func (s *Bundles) bucket(hash uint32) **Bundle { return &s.buckets[hash&uint32(len(s.buckets)-1)] }

// find returns the bundle to which e belongs, if there is one.
func (s *Bundles) find(e *wm.Element) *Bundle {
	hash := s.hashOf(e)
	b := *s.bucket(hash)
	for b != nil && (b.hash != hash || !b.agrees(e, s.plan.keyFields)) {
		b = b.next
	}
	return b
}

func (b *Bundle) agrees(e *wm.Element, keyFields []int) bool {
	for i := 1; i < len(keyFields); i++ {
		if !e.Field(keyFields[i]).Equal(b.otherKeys[i-1]) {
			return false
		}
	}
	return len(keyFields) == 0 || e.Field(keyFields[0]).Equal(b.key)
}

// open makes the bundle to which e belongs.
func (s *Bundles) open(e *wm.Element) *Bundle {
	b := &Bundle{hash: s.hashOf(e)}
	for i, field := range s.plan.keyFields {
		if i == 0 {
			b.key = e.Field(field)
		} else {
			b.otherKeys = append(b.otherKeys, e.Field(field))
		}
	}
	if s.plan.single && s.plan.tallied {
		b.own = newTally(s.plan)
	}
	if s.size++; 2*s.size > len(s.buckets) {
		old := *s
		s.buckets = make([]*Bundle, 4*len(s.buckets))
		for other := range old.all() {
			s.link(other)
		}
	}
	s.link(b)
	return b
}

func (s *Bundles) link(b *Bundle) {
	head := s.bucket(b.hash)
	b.next, *head = *head, b
}

func (s *Bundles) close(b *Bundle) {
	place := s.bucket(b.hash)
	for *place != b {
		place = &(*place).next
	}
	*place, b.next = b.next, nil
	s.size--
}

// all visits the bundles, which may be linked elsewhere meanwhile.
func (s *Bundles) all() iter.Seq[*Bundle] {
	return func(yield func(*Bundle) bool) {
		for _, b := range s.buckets {
			for b != nil {
				next := b.next
				if !yield(b) {
					return
				}
				b = next
			}
		}
	}
}

// Add notes an element for the next Flush. If it is removed before that, it has cost almost nothing.
func (s *Bundles) Add(e *wm.Element) { s.waiting.add(member{element: e}) }

// Remove takes out an element and reports whether it was there. It returns the bundle that has
// changed, which is nil if the element was still waiting.
func (s *Bundles) Remove(e *wm.Element) (b *Bundle, found bool) {
	if _, found = s.waiting.remove(e); found {
		return nil, true
	}
	if b = s.find(e); b == nil {
		return nil, false
	}
	m, found := b.members.remove(e)
	if !found {
		return nil, false
	}
	s.touch(b)
	if s.count(b, m, -1); b.members.size == 0 {
		s.close(b)
	}
	return b, true
}

// admit puts the waiting elements into their bundles. It first counts them for each, so that the
// bundles need not grow step by step.
func (s *Bundles) admit() {
	var room [16]int32
	places := slices.Grow(room[:0], s.waiting.size)
	for r := range s.waiting.runs() {
		if s.size > cachedBundles {
			s.warm(r.elements)
		}
		for _, e := range r.elements {
			b := s.find(e)
			if b == nil {
				b = s.open(e)
			}
			s.touch(b)
			b.expected++
			places = append(places, b.changed-1)
		}
	}
	for _, b := range s.changed {
		b.members.reserve(int(b.expected))
		b.expected = 0
	}
	for r := range s.waiting.runs() {
		if s.size > cachedBundles {
			for _, place := range places[:len(r.elements)] {
				s.warmed += s.changed[place].members.size
			}
		}
		for i, e := range r.elements {
			b, m := s.changed[places[i]], member{element: e}
			if s.plan.computes {
				m.terms = s.termsOf(e)
			}
			b.members.add(m)
			s.count(b, m, +1)
		}
		places = places[len(r.elements):]
	}
	s.waiting.empty()
}

// More bundles than this are unlikely to be in the processor's cache.
const cachedBundles = 1 << 12

// warm reads the bundles of a run of elements, in loops whose cache misses can overlap.
func (s *Bundles) warm(elements []*wm.Element) {
	var first [longestRun]*Bundle
	for i, e := range elements {
		first[i] = *s.bucket(s.hashOf(e))
	}
	for _, b := range first[:len(elements)] {
		if b != nil {
			s.warmed += int(b.expected)
		}
	}
}

// admitAsOne is admit where the waiting elements are the whole of the only bundle.
func (s *Bundles) admitAsOne() {
	b := s.open(s.waiting.newest())
	b.members, s.waiting = s.waiting, memberList{}
	if s.touch(b); b.own != nil {
		for r := range b.members.runs() {
			b.own.countFields(s.env, r.elements, +1)
		}
	}
}

func (s *Bundles) termsOf(e *wm.Element) []term {
	terms := make([]term, len(s.plan.columns))
	for i, c := range s.plan.columns {
		if c.formula != nil {
			terms[i] = s.env.termOf(c.formula, []*wm.Element{e}, func(v *ir.Variable) wm.Value { return e.Field(v.Field) })
		}
	}
	return terms
}

// count updates the tallies for an element that joins (+1) or leaves (-1) a bundle.
func (s *Bundles) count(b *Bundle, m member, change int) {
	if b.own != nil {
		b.own.count(s.env.Symbols, m, change)
		return
	}
	if b.holder != nil {
		b.holder.count(m, change)
	}
	if len(b.otherHolders) > 0 {
		for t := range b.otherHolders {
			t.count(m, change)
		}
	}
}

func (b *Bundle) addHolder(t *groupTally) {
	switch {
	case b.holder == nil:
		b.holder = t
	case b.otherHolders == nil:
		b.otherHolders = map[*groupTally]bool{t: true}
	default:
		b.otherHolders[t] = true
	}
}

func (b *Bundle) removeHolder(t *groupTally) {
	if b.holder == t {
		b.holder = nil
	} else {
		delete(b.otherHolders, t)
	}
}

// touch notes a bundle for Flush.
func (s *Bundles) touch(b *Bundle) {
	if b.changed == 0 {
		s.changed = append(s.changed, b)
		b.changed = int32(len(s.changed))
	}
}

// Flush takes in the elements that were added, and visits the bundles that have changed since the
// last call and still have members.
func (s *Bundles) Flush(visit func(*Bundle)) {
	switch {
	case s.waiting.size == 0:
	case s.size == 0 && len(s.plan.keyFields) == 0 && !s.plan.computes:
		s.admitAsOne()
	default:
		s.admit()
	}
	for _, b := range s.changed {
		if b.changed = 0; b.members.size > 0 {
			visit(b)
		}
	}
	clear(s.changed)
	s.changed = s.changed[:0]
}
