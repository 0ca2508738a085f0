package seek

import (
	"slices"

	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// A search is the state of looking for the best rows of one seed, by branch and bound.
type search struct {
	origin *Member        // the seed
	chosen []*Member      // by input; valid for those in known
	known  set            // the inputs that have a member chosen
	levels [][]candidates // by the number of choices made, and input

	found    heap.Heap[*Row] // the best so far, worst first; at most origin.batch
	passed   int             // the branches that earlier searches had given
	reached  int             // the branches that were no dead end, for all that is known
	drowsy   []drowsy
	stopped  bool
	searches int // so far

	// Scratch space.
	tags      []wm.Tag
	scratch   rank
	tests     []table.Test
	skipped   []table.Test
	arguments []wm.Value
}

func newSearch(plan *Plan) search {
	s := search{chosen: make([]*Member, len(plan.inputs)), levels: make([][]candidates, plan.width+1),
		tags: make([]wm.Tag, plan.width), scratch: make(rank, 1+2*plan.width)}
	for depth := range s.levels {
		s.levels[depth] = make([]candidates, plan.width)
	}
	return s
}

// Before implements heap.Order.
func (*search) Before(a, b *Row) bool { return slices.Compare(a.rank, b.rank) < 0 }

// Moved implements heap.Order.
func (*search) Moved(*Row, int) {}

func (s *Seeker) begin(origin *Member) {
	s.origin, s.known, s.found, s.drowsy, s.passed, s.stopped = origin, 0, s.found[:0], s.drowsy[:0], 0, false
	s.searches++
}

// searchSeed leaves the next rows of a seed in s.found, and reports false if it was stopped.
func (s *Seeker) searchSeed(origin *Member) bool {
	s.begin(origin)
	for input := range s.levels[0] {
		s.levels[0][input].setUnopened(origin.ceiling)
	}
	if origin.input < s.plan.width {
		s.levels[0][origin.input].setFew(origin)
		s.explore(0)
	} else if s.chosen[origin.input], s.known = origin, only(origin.input); s.narrow(0, origin.input) {
		s.explore(1)
	}
	return !s.stopped
}

// finishSearch makes the changes that had to wait while tables were being read.
func (s *Seeker) finishSearch() {
	for _, row := range s.found {
		s.give(row)
	}
	clear(s.found)
	s.putToSleep()
}

// open returns the positive inputs that have no member chosen.
func (s *Seeker) open() set { return (only(s.plan.width) - 1) &^ s.known }

// explore finds the rows that complete the chosen members.
//
// If some input has few candidates it tries those. Otherwise it cannot know which input leads most
// quickly to the best row, so it takes the newest candidate of each in turn. A candidate that has been
// tried is in no further row, so the search ends when any input runs out, or when the newest candidates
// of all inputs together would not make a better row.
func (s *Seeker) explore(depth int) {
	lists := s.levels[depth]
	input, fixed := s.shortest(lists)
	for turn := s.open(); !s.stopped; turn = turn.withoutFirst() {
		if turn == 0 {
			turn = s.open()
		}
		if !fixed {
			input = turn.first()
		}
		list := &lists[input]
		m := s.first(list, input)
		if m == nil {
			return
		}
		if !s.mayImprove(lists) {
			s.reached++
			return
		}
		s.known |= only(input)
		s.try(depth, m)
		s.known &^= only(input)
		list.drop()
	}
}

// shortest chooses among the open inputs that have few candidates: one that leaves no choice, or else
// the one with the newest, as that finds good rows first.
func (s *Seeker) shortest(lists []candidates) (input int, ok bool) {
	for open := s.open(); open != 0; open = open.withoutFirst() {
		switch list := &lists[open.first()]; {
		case list.state != few:
		case len(list.few) == 1:
			return open.first(), true
		case !ok || list.ceiling > lists[input].ceiling:
			input, ok = open.first(), true
		}
	}
	return input, ok
}

// mayImprove reports whether the remaining candidates could make a row that would be kept.
func (s *Seeker) mayImprove(lists []candidates) bool {
	if len(s.found) < s.origin.batch {
		return true
	}
	for input := range s.tags {
		if s.tags[input] = lists[input].ceiling; s.known.has(input) {
			s.tags[input] = s.chosen[input].entry.Tag
		}
	}
	return slices.Compare(s.rankOf(s.tags), s.found[0].rank) > 0
}

// leastRank returns the rank below which no row with the chosen members can be.
func (s *Seeker) leastRank() rank {
	for input := range s.tags {
		if s.tags[input] = 0; s.known.has(input) {
			s.tags[input] = s.chosen[input].entry.Tag
		}
	}
	return s.rankOf(s.tags)
}

// wasGiven reports whether every row with the chosen members is among those that the seed has given.
func (s *Seeker) wasGiven() bool {
	return s.origin.after != nil && slices.Compare(s.leastRank(), s.origin.after) >= 0
}

// try finds the rows that have one more member, whose input is in s.known already.
func (s *Seeker) try(depth int, m *Member) {
	if s.chosen[m.input] = m; s.err != nil || s.host.Stopped() {
		s.stopped = true
		return
	}
	reached := s.reached
	switch {
	case s.wasGiven():
		s.passed++
		s.reached++
	case !s.passes(s.plan.inputs[m.input].shared, s.known):
	case s.isBlocked(m, &s.levels[depth][m.input]):
		return
	case s.open() == 0:
		s.reached++
		s.keep()
	case s.narrow(depth, m.input):
		s.explore(depth + 1)
	}
	if s.reached == reached {
		s.missed(m, nil)
	}
}

// keep adds the chosen members to the rows that were found, in place of the worst if there are enough.
func (s *Seeker) keep() {
	members := s.chosen[:s.plan.width]
	for row := s.given[hashOf(members)]; row != nil; row = row.twin {
		if slices.Equal(row.Members, members) {
			s.passed++
			return
		}
	}
	if r := s.leastRank(); len(s.found) < s.origin.batch {
		s.found.Push(&s.search, &Row{Members: slices.Clone(members), rank: slices.Clone(r)})
	} else if worst := s.found[0]; slices.Compare(r, worst.rank) > 0 {
		copy(worst.Members, members)
		copy(worst.rank, r)
		s.found.Fix(&s.search, 0)
	}
}
