package seek

import (
	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// An element that changes at every firing is a new seed each time, whose search starts again at the
// newest candidates. If those lead nowhere, as orders whose lines are all done, it would pass over more
// of them each time. So a member that is in no row for a reason of its own sleeps: it leaves its table
// until its blocker dies, or until a possible partner arrives. Either event is a seed, which then finds
// it. Waking a member costs no more than the search that put it to sleep.

// A bed holds the members that wait for the same event.
type bed struct {
	sleepers []*Member
	among    map[uint64]*bed // where it is kept, unless it is a blocker's
	hash     uint64
}

func (b *bed) all() []*Member {
	if b == nil {
		return nil
	}
	return b.sleepers
}

// A drowsy member may be put to sleep when the search ends.
type drowsy struct {
	member  *Member
	blocker *Member // nil if it has led to a dead end
}

// missed notes that a member has led nowhere. Finding out why is work too, so the member's patience doubles
// each time, until it has had a long sleep. A blocked seed sleeps at once: it is newer than what the
// searches after it may use, so they would never come to it, but would have to pass over it.
func (s *Seeker) missed(m, blocker *Member) {
	if m.misses++; s.members[m.input].Len() > s.Few && (m.misses > 1+m.patience || m == s.origin && blocker != nil) {
		m.misses, m.patience = 0, 2*m.patience+1
		s.drowsy = append(s.drowsy, drowsy{m, blocker})
	}
}

const (
	// After a sleep of so many searches, it has been worth the trouble.
	longSleep = 16
	// sleepCost is the work of leaving a table and entering it again, counted in comparisons.
	sleepCost = 32
)

func (s *Seeker) putToSleep() {
	for _, d := range s.drowsy {
		m := d.member
		switch {
		case m.bed != nil:
			continue
		case s.host.Stopped(): // the rest can wait
			s.stopped = true
			return
		case d.blocker == nil:
			m.bed = s.lacksPartner(m)
		case d.blocker.sleepers == nil:
			d.blocker.sleepers = &bed{}
			fallthrough
		default:
			m.bed = d.blocker.sleepers
		}
		if m.bed != nil {
			m.bedPlace, m.bed.sleepers = len(m.bed.sleepers), append(m.bed.sleepers, m)
			s.members[m.input].Remove(&m.entry)
			s.uproot(m)
			m.asleepSince = s.searches
			*s.Work += sleepCost
		}
	}
	clear(s.drowsy)
}

// lacksPartner looks for an input that has no member which agrees with m. It returns the bed in which
// to wait for one, or nil.
func (s *Seeker) lacksPartner(m *Member) *bed {
	s.chosen[m.input] = m
	for other := range s.plan.width {
		if other == m.input {
			continue
		}
		var hash uint64
		s.tests = s.tests[:0]
		for _, l := range s.plan.inputs[other].links[m.input] {
			if l.operand.formula != nil {
				continue
			}
			if s.tests = append(s.tests, s.test(&l)); l.predicate == wm.Equal {
				hash = s.value(&l.operand).Hash(hash)
			}
		}
		agrees := false
		s.members[other].Each(&table.Query{Tests: s.tests, By: -1}, func(e *table.Entry[*Member]) bool {
			s.chosen[other] = e.Item
			agrees = s.passes(s.plan.inputs[other].shared, only(other)|only(m.input))
			return !agrees
		})
		if agrees {
			continue
		}
		beds := &s.beds[other][m.input]
		if *beds == nil {
			*beds = map[uint64]*bed{}
		}
		if (*beds)[hash] == nil {
			(*beds)[hash] = &bed{among: *beds, hash: hash}
		}
		return (*beds)[hash]
	}
	return nil
}

// enter puts a member of a positive input in its table, and wakes those that it may be a partner for.
func (s *Seeker) enter(m *Member) {
	s.members[m.input].Add(&m.entry)
	for other, beds := range s.beds[m.input] {
		if len(beds) == 0 {
			continue
		}
		var hash uint64
		for _, l := range s.plan.inputs[m.input].links[other] {
			if l.operand.formula == nil && l.predicate == wm.Equal {
				hash = m.entry.Values[l.column].Hash(hash)
			}
		}
		s.wake(beds[hash])
	}
}

// wake empties a bed, which may be nil.
func (s *Seeker) wake(b *bed) {
	for len(b.all()) > 0 {
		m := b.sleepers[len(b.sleepers)-1]
		if m.leaveBed(); s.searches-m.asleepSince > longSleep {
			m.patience = 0
		}
		s.enter(m)
	}
}

func (m *Member) leaveBed() {
	b, last := m.bed, len(m.bed.sleepers)-1
	moved := b.sleepers[last]
	b.sleepers[m.bedPlace], moved.bedPlace = moved, m.bedPlace
	if b.sleepers[last], b.sleepers = nil, b.sleepers[:last]; last == 0 {
		delete(b.among, b.hash)
	}
	m.bed, m.misses = nil, 0
}
