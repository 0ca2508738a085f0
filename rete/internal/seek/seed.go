package seek

import (
	"cmp"
	"math"
	"slices"

	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/wm"
)

// A seed stands for the rows of a member whose other members are all older or, if it is a dead blocker,
// for those that it blocked.
type seed struct {
	place int // in the heap, counted from 1; 0 if it has nothing more to give
	// Its remaining rows have no higher lead, and then no newer tag, than these.
	lead, newest wm.Tag
	ceiling      wm.Tag // no member that is older has a newer tag
	after        rank   // of the last row that it gave; nil until then
	batch        int    // how many rows its next search should give
	// foremost says that its own tag is what counts most in the ranks of its rows. Then no change to
	// other members can move it in the heap.
	foremost bool
}

// seeding is the seeds, and what is needed to bound the ranks of new ones.
type seeding struct {
	seeds      heap.Heap[*Member]
	clock      uint64 // the latest age
	newest     wm.Tag // of all members so far
	newestLead wm.Tag // the same for the first input
	deaths     int    // how many of the seeds are dead blockers

	// The work since the seeds were last made anew; see reseed.
	needed, avoidable int64
}

// A rank orders rows as package conflict does, the better being the greater: the tag of the first
// condition under MEA or else 0, the tags from newest to oldest, and the tags by input.
type rank []wm.Tag

func (s *Seeker) leads() bool { return s.MEA && s.plan.hasLead }

// rankOf returns the rank of some tags, which is valid until the next call. A rank grows with each of
// them, so bounds on the tags give a bound on the rank.
func (s *Seeker) rankOf(tags []wm.Tag) rank {
	r, width := s.scratch, len(tags)
	if r[0] = 0; s.leads() {
		r[0] = tags[0]
	}
	for i, tag := range tags {
		r[1+width+i] = tag
		for i++; i > 1 && r[i-1] < tag; i-- {
			r[i] = r[i-1]
		}
		r[i] = tag
	}
	return r
}

// Before implements heap.Order.
func (*seeding) Before(a, b *Member) bool {
	switch {
	case a.lead != b.lead:
		return a.lead > b.lead
	case a.newest != b.newest:
		return a.newest > b.newest
	case a.after == nil || b.after == nil:
		return b.after != nil
	}
	return slices.Compare(a.after, b.after) > 0
}

// Moved implements heap.Order.
func (*seeding) Moved(m *Member, position int) { m.place = position + 1 }

// Admit makes seeds of the members that have been added.
func (s *Seeker) Admit() {
	var occupied set
	for input, count := range s.counts {
		if count > 0 {
			occupied |= only(input)
		}
	}
	s.sow(s.arrived, occupied)
	for _, m := range s.arrived {
		s.counts[m.input]++
		s.enter(m)
	}
	clear(s.arrived)
	if s.arrived = s.arrived[:0]; s.deaths > s.size() {
		s.reseed()
	}
}

// sow gives ages to members, in the order in which their tags count, so that as many as possible are
// foremost. Occupied are the inputs that have older members.
func (s *Seeker) sow(members []*Member, occupied set) {
	weight := func(m *Member) int {
		if s.leads() && m.input == 0 {
			return 1
		}
		return 0
	}
	slices.SortFunc(members, func(a, b *Member) int {
		return cmp.Or(weight(a)-weight(b), cmp.Compare(a.entry.Tag, b.entry.Tag), a.input-b.input)
	})
	for _, m := range members {
		tag := m.entry.Tag
		s.clock++
		m.age, s.newest = s.clock, max(s.newest, tag)
		if m.input == 0 {
			s.newestLead = max(s.newestLead, tag)
		}
		if occupied |= only(m.input); occupied != only(s.plan.width)-1 {
			continue
		}
		m.seed = s.newSeed()
		if m.foremost = !s.leads() && tag == s.newest; weight(m) > 0 {
			m.lead, m.foremost = tag, true
		}
		s.seeds.Push(&s.seeding, m)
	}
}

func (s *Seeker) newSeed() seed {
	fresh := seed{newest: s.newest, ceiling: s.newest, batch: 1}
	if s.leads() {
		fresh.lead = s.newestLead
	}
	return fresh
}

// sowDeath makes a seed of a blocker that has died. Until it has given all its rows it still blocks
// them for the older seeds, so that no two seeds keep finding the same ones.
func (s *Seeker) sowDeath(m *Member) {
	s.clock++
	s.deaths++
	m.age, m.entry.Tag, m.seed = s.clock, wm.Tag(s.clock), s.newSeed()
	s.dead[m.input-s.plan.width].Add(&m.entry)
	s.seeds.Push(&s.seeding, m)
}

// uproot ends the seed of a member, if it has one.
func (s *Seeker) uproot(m *Member) {
	if m.place == 0 {
		return
	}
	s.seeds.Remove(&s.seeding, m.place-1)
	if m.seed = (seed{}); m.input >= s.plan.width {
		s.dead[m.input-s.plan.width].Remove(&m.entry)
		s.deaths--
	}
}

// size is about the work of making all seeds anew.
func (s *Seeker) size() int {
	size := len(s.given) + 4*s.Few
	for input := range s.plan.width {
		size += s.members[input].Len()
	}
	return size
}

// reseed forgets all seeds, and makes them anew as if every member had just arrived. Then all are
// foremost. Seeds that are not can be costly: if their best rows share a member that is then removed,
// each must be searched again.
func (s *Seeker) reseed() {
	for len(s.seeds) > 0 {
		s.uproot(s.seeds[len(s.seeds)-1])
	}
	var members []*Member
	for input := range s.plan.width {
		for _, e := range s.members[input].Entries() {
			members = append(members, e.Item)
		}
	}
	newest, newestLead := s.newest, s.newestLead // they cover the sleepers too
	s.newest, s.newestLead, s.needed, s.avoidable = 0, 0, 0, 0
	s.sow(members, 0)
	s.newest, s.newestLead = newest, newestLead
	*s.Work += int64(len(members))
}

// SetMEA changes the order of the rows that are still to be given.
func (s *Seeker) SetMEA(mea bool) {
	s.MEA = mea
	s.reseed()
}

// Done reports whether every row has been given.
func (s *Seeker) Done() bool { return len(s.seeds) == 0 }

// Ahead reports whether a row is better than all that are still to be given.
func (s *Seeker) Ahead(row []*wm.Element) bool {
	if s.Done() {
		return true
	}
	for input, e := range row {
		s.tags[input] = e.Tag
	}
	r, next := s.rankOf(s.tags), s.seeds[0]
	if next.after != nil {
		return slices.Compare(r, next.after) >= 0
	}
	return r[0] > next.lead || r[0] == next.lead && r[1] > next.newest
}

// Advance searches the first seed, which gives some of its best rows or, if all is set, every one. It
// reports false if it was stopped or has failed.
func (s *Seeker) Advance(all bool) bool {
	first, work := s.seeds[0], *s.Work
	if all {
		first.batch = math.MaxInt
	}
	if !s.searchSeed(first) {
		return false
	}
	if first.foremost || first.after == nil {
		s.needed += *s.Work - work
	} else {
		s.avoidable += *s.Work - work
	}
	if len(s.found) < first.batch {
		s.uproot(first)
	} else {
		// Each search passes over what the earlier ones gave, if that is still there. Giving a multiple
		// of that keeps the total in proportion to the rows.
		first.after, first.batch = s.found[0].rank, 1+3*s.passed
		first.lead, first.newest = first.after[0], first.after[1]
		s.seeds.Fix(&s.seeding, first.place-1)
	}
	s.finishSearch()
	if s.avoidable > s.needed+int64(s.size()) {
		s.reseed()
	}
	return s.err == nil && !s.stopped
}

// Restore gives the row that has these tags, out of turn, unless there is none or it has been given.
// It reports false if it was stopped or has failed.
func (s *Seeker) Restore(tags []wm.Tag) bool {
	s.begin(&Member{age: math.MaxInt64, seed: seed{batch: 1}})
	for input, tag := range tags {
		list := &s.levels[0][input]
		list.cursor.Open(&s.members[input], nil, tag, nil)
		e := list.cursor.Next()
		if e == nil || e.Tag != tag {
			return true
		}
		list.setFew(e.Item)
	}
	if s.explore(0); s.stopped {
		return false
	}
	s.finishSearch()
	return s.err == nil && !s.stopped
}
