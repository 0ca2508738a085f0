package derive

import (
	"errors"

	"github.com/c5/c5/wm"
)

// ErrWasteful says that a stream tries too many elements for the rows that it finds, as it does in a
// join on an ordering. The network, which sorts and keeps partial matches, will do better.
var ErrWasteful = errors.New("the joins try too many elements in vain")

const (
	pollInterval = 1 << 14 // elements tried between two polls
	triesAllowed = 64      // for each element that a stream reads and each row that it finds
)

// join extends s.row by some steps in every way that uses nothing newer than the seed, and collects
// the rows. It reports whether to go on; if not, s.err says why.
func (s *Stream) join(steps []step, seed wm.Tag) bool {
	for len(steps) > 0 && steps[0].negated {
		if s.blocks(&steps[0]) {
			s.found++
			return s.tried < s.nextPoll || s.poll()
		}
		steps = steps[1:]
	}
	if len(steps) == 0 {
		s.collect()
		return true
	}
	st, limit := &steps[0], seed
	if st.older {
		limit--
	}
	x := st.index
	for at := s.first(st, limit); at != 0; at = x.next[at-1] {
		e := x.table.elements[at-1]
		if e.Tag > limit {
			break
		}
		if s.tried++; s.tried >= s.nextPoll && !s.poll() {
			return false
		}
		if s.row[st.slot] = e; s.passes(st) && !s.join(steps[1:], seed) {
			return false
		}
	}
	return true
}

// first returns the start of the chain that has a step's key, complete up to a tag.
func (s *Stream) first(st *step, limit wm.Tag) int32 {
	if st.index.upTo < limit {
		st.index.readUpTo(limit)
	}
	var hash uint64
	for _, at := range st.key {
		hash = mix(hash, s.row[at.slot].Field(at.field))
	}
	return st.index.find(uint32(hash)).first
}

func (s *Stream) passes(st *step) bool {
	for i := range st.tests {
		t := &st.tests[i]
		left, right := s.row[t.left.slot].Field(t.left.field), s.row[t.right.slot].Field(t.right.field)
		if t.predicate == wm.Equal && left == right {
			continue
		}
		if !t.predicate.Holds(s.tables.Symbols, left, right) {
			return false
		}
	}
	return true
}

// blocks reports whether an element of any age matches a negated step.
func (s *Stream) blocks(st *step) bool {
	x := st.index
	for at := s.first(st, s.tables.Memory.Clock()); at != 0; at = x.next[at-1] {
		s.tried++
		if s.row[st.slot] = x.table.elements[at-1]; s.passes(st) {
			return true
		}
	}
	return false
}

// poll reports whether to go on; if not, s.err says why.
func (s *Stream) poll() bool {
	s.nextPoll = s.tried + pollInterval
	earned := s.found + pollInterval/triesAllowed
	for _, t := range s.read {
		earned += int64(len(t.elements))
	}
	if s.err = s.Host.Poll(); s.err == nil && s.tried > triesAllowed*earned {
		s.err = ErrWasteful
	}
	return s.err == nil
}
