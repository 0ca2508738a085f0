package derive

import (
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/wm"
)

// A batch is the rows of one seed that were wanted when it was joined. Its candidates and their
// elements run from the given offsets to those of the next batch.
type batch struct {
	seed                 *wm.Element
	candidates, elements int
	blockers             int  // how many elements the negations had then
	thinned              bool // it lacks rows whose tuple a better one makes
	shed                 bool // it has given up its rows to save memory, and must be joined again
}

// A candidate is a row that may fire.
type candidate struct {
	key conflict.Key
	row int // the offset of its elements
}

// Limits says when a stream spends time to save memory. Only tests need others than the default.
type Limits struct {
	Thin int // a batch with more rows keeps only the best for each tuple
	Shed int // the batches may hold so many rows, and one more for every other element of working memory
}

// DefaultLimits returns the limits for real use.
func DefaultLimits() Limits { return Limits{Thin: 1 << 12, Shed: 1 << 15} }

// thinning knows which candidate of the batch being joined makes each tuple.
type thinning struct {
	from   int // the number of candidates at which it begins
	makers map[uint64]maker
	values []wm.Value
}

type maker struct{ candidate, start, end int } // the last two of its tuple, in values

func (s *Stream) rowAt(offset int) []*wm.Element { return s.elements[offset : offset+len(s.best)] }

// expand joins a seed, and pushes its batch unless that is empty. After an error nothing has changed.
func (s *Stream) expand(seed *wm.Element, mayThin bool) error {
	b := batch{seed: seed, candidates: len(s.candidates), elements: len(s.elements), blockers: s.blockers()}
	if s.thinning.from = -1; mayThin {
		s.thinning.from = b.candidates + s.limits.Thin
	}
	before := s.tried
	s.err = nil
	for i := range s.inputs {
		in := &s.inputs[i]
		if !in.table.pattern.Admits(s.tables.Symbols, seed) {
			continue
		}
		s.tried++
		if s.row[i] = seed; s.passes(&in.steps[0]) && !s.join(in.steps[1:], seed.Tag) || s.tried >= s.nextPoll && !s.poll() {
			break
		}
	}
	s.tables.Tests += s.tried - before
	b.thinned, s.thinning = s.thinning.makers != nil, thinning{}
	if s.err != nil || len(s.candidates) == b.candidates {
		s.truncate(b)
		return s.err
	}
	slices.SortFunc(s.candidates[b.candidates:], s.worstFirst)
	s.batches = append(s.batches, b)
	return nil
}

func (s *Stream) worstFirst(a, b candidate) int {
	switch {
	case a.key == b.key:
		return s.comparer.Compare(s.rowAt(b.row), s.rowAt(a.row))
	case a.key.Before(b.key):
		return 1
	}
	return -1
}

// collect makes a candidate of s.row, if it is wanted.
func (s *Stream) collect() {
	s.found++
	row := s.row[:len(s.best)]
	wanted, tuple := s.Host.Wants(row)
	if !wanted {
		return
	}
	if t := &s.thinning; tuple != nil && t.from >= 0 && len(s.candidates) >= t.from {
		hash := wm.HashTuple(tuple)
		if m, ok := t.makers[hash]; ok && wm.SameTuple(t.values[m.start:m.end], tuple) {
			if rival := &s.candidates[m.candidate]; s.comparer.Compare(row, s.rowAt(rival.row)) < 0 {
				rival.key = conflict.KeyOf(row, false)
				copy(s.rowAt(rival.row), row)
			}
			return
		}
		if t.makers == nil {
			t.makers = map[uint64]maker{}
		}
		t.makers[hash] = maker{len(s.candidates), len(t.values), len(t.values) + len(tuple)}
		t.values = append(t.values, tuple...)
	}
	s.candidates = append(s.candidates, candidate{conflict.KeyOf(row, false), len(s.elements)})
	s.elements = append(s.elements, row...)
}

// truncate drops the rows of a batch and of all above it.
func (s *Stream) truncate(b batch) {
	s.candidates, s.elements = s.candidates[:b.candidates], s.elements[:b.elements]
}

// pop drops the top batch.
func (s *Stream) pop() {
	last := len(s.batches) - 1
	s.truncate(s.batches[last])
	s.batches = s.batches[:last]
}

// shed drops the rows of all batches if there are too many. In a deep recursion each batch waits for
// much the same tuples, so together they would grow with the derivations.
func (s *Stream) shed() {
	if len(s.candidates) <= s.limits.Shed+s.tables.Memory.Len()/2 || len(s.batches) < 2 {
		return
	}
	// A batch that fills much of the room alone would be joined again and again, so the room grows instead.
	largest, end, first := 0, len(s.candidates), len(s.batches)
	for ; first > 0 && !s.batches[first-1].shed; first-- {
		start := s.batches[first-1].candidates
		largest, end = max(largest, end-start), start
	}
	if s.limits.Shed < 2*largest && s.limits.Shed > 0 {
		s.limits.Shed = 2 * largest
		return
	}
	s.shedFrom(first)
}

// shedFrom drops the rows of all batches, given that those below first have none.
func (s *Stream) shedFrom(first int) {
	for i := first; i < len(s.batches); i++ {
		s.batches[i] = batch{seed: s.batches[i].seed, shed: true}
	}
	s.truncate(batch{})
}
