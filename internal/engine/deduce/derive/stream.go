package derive

import (
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Host is what a stream needs to know of its rule.
type Host interface {
	// Wants reports whether firing a row would make a new tuple, or fail. If the row makes just one
	// tuple it returns that too, until the next call.
	Wants(row []*wm.Element) (wanted bool, tuple []wm.Value)
	// Wake is called when the best row may have changed.
	Wake()
	// Poll is called now and then during a join. An error stops it.
	Poll() error
}

// A Stream gives the rows of one rule that are wanted, in the order of LEX.
type Stream struct {
	Host   Host
	tables *Tables
	rule   *ir.Rule
	limits Limits

	inputs    []input  // by positive condition
	negations []*step  // of the first input's plan
	read      []*table // by condition

	batches    []batch     // by the age of their seeds, the newest on top
	candidates []candidate // of each batch in turn, its best last
	elements   []*wm.Element
	thinning   thinning

	row, best              []*wm.Element // the one being joined, and the one that was given
	comparer               conflict.Comparer
	tried, found, nextPoll int64
	err                    error
}

// An input is a positive condition as a source of seeds.
type input struct {
	table   *table
	steps   []step
	seen    int    // elements of the table
	pending []span // those of them that have not been joined
}

type span struct{ start, end int }

// Open returns the stream of a rule for which OnlyDerives holds, or nil if it would need too many tables.
func (ts *Tables) Open(rule *ir.Rule, host Host, limits Limits) *Stream {
	width := len(rule.Positives)
	s := &Stream{Host: host, tables: ts, rule: rule, limits: limits, nextPoll: pollInterval,
		row: make([]*wm.Element, width+1), best: make([]*wm.Element, width)}
	tables := map[*ir.Condition]*table{}
	for _, c := range rule.Conditions {
		if tables[c] = ts.tableFor(c, s); tables[c] == nil {
			s.Close()
			return nil
		}
		s.read = append(s.read, tables[c])
	}
	for _, c := range rule.Positives {
		s.inputs = append(s.inputs, input{table: tables[c], steps: s.plan(c, tables)})
	}
	for i, steps := 0, s.inputs[0].steps; i < len(steps); i++ {
		if steps[i].negated {
			s.negations = append(s.negations, &steps[i])
		}
	}
	for c := range s.classesMade() {
		c.makers = append(c.makers, s)
	}
	return s
}

// nextSeed returns the newest element that has not been joined, or nil.
func (s *Stream) nextSeed() (seed *wm.Element) {
	for i := range s.inputs {
		in := &s.inputs[i]
		if size, last := len(in.table.elements), len(in.pending)-1; in.seen < size {
			if last >= 0 && in.pending[last].end == in.seen {
				in.pending[last].end = size
			} else {
				in.pending = append(in.pending, span{in.seen, size})
			}
			in.seen = size
		}
		if e := in.top(); wm.TagOf(e) > wm.TagOf(seed) {
			seed = e
		}
	}
	return seed
}

func (in *input) top() *wm.Element {
	if len(in.pending) == 0 {
		return nil
	}
	return in.table.elements[in.pending[len(in.pending)-1].end-1]
}

// take joins the seed that nextSeed has returned.
func (s *Stream) take(seed *wm.Element) error {
	s.shed()
	if err := s.expand(seed, true); err != nil {
		return err
	}
	for i := range s.inputs {
		if in := &s.inputs[i]; in.top() == seed {
			last := &in.pending[len(in.pending)-1]
			if last.end--; last.end == last.start {
				in.pending = in.pending[:len(in.pending)-1]
			}
		}
	}
	return nil
}

// Bound returns a row that ranks no lower than the best, or nil if there is none. It joins nothing.
func (s *Stream) Bound() []*wm.Element {
	seed := s.nextSeed()
	if n := len(s.batches); n > 0 && s.batches[n-1].seed.Tag > wm.TagOf(seed) {
		seed = s.batches[n-1].seed
	}
	if seed == nil {
		return nil
	}
	for i := range s.best {
		s.best[i] = seed
	}
	return s.best
}

// Best returns the best row that is wanted, or nil. The next call overwrites it.
func (s *Stream) Best() (_ []*wm.Element, err error) {
	for err == nil {
		seed, n := s.nextSeed(), len(s.batches)
		if n == 0 || s.batches[n-1].seed.Tag < wm.TagOf(seed) {
			if seed == nil {
				break
			}
			err = s.take(seed)
			continue
		}
		b := &s.batches[n-1]
		if b.shed {
			err = s.rejoin(true)
			continue
		}
		row := s.rowAt(s.candidates[len(s.candidates)-1].row)
		switch wanted, _ := s.Host.Wants(row); {
		case wanted && (b.blockers == s.blockers() || !s.isBlocked(row)):
			copy(s.best, row)
			return s.best, nil
		case wanted && b.thinned: // a row that it has displaced may be free
			err = s.rejoin(false)
		default:
			s.Drop()
		}
	}
	return nil, err
}

// rejoin replaces the top batch by a fresh one. After an error, the stream is left as if it had shed.
func (s *Stream) rejoin(mayThin bool) error {
	seed := s.batches[len(s.batches)-1].seed
	s.pop()
	err := s.expand(seed, mayThin)
	if err != nil {
		s.batches = append(s.batches, batch{seed: seed})
		s.shedFrom(0)
	}
	return err
}

// Drop discards the row that Best has just returned.
func (s *Stream) Drop() {
	if s.candidates = s.candidates[:len(s.candidates)-1]; len(s.candidates) == s.batches[len(s.batches)-1].candidates {
		s.pop()
	}
}

func (s *Stream) blockers() (n int) {
	for _, st := range s.negations {
		n += len(st.index.table.elements)
	}
	return n
}

func (s *Stream) isBlocked(row []*wm.Element) bool {
	copy(s.row, row)
	return slices.ContainsFunc(s.negations, s.blocks)
}

// All returns every row that is wanted, best first, and leaves the stream as it was.
func (s *Stream) All() (rows [][]*wm.Element, _ error) {
	s.nextSeed()
	var seeds []*wm.Element
	for _, b := range s.batches {
		seeds = append(seeds, b.seed)
	}
	for _, in := range s.inputs {
		for _, p := range in.pending {
			seeds = append(seeds, in.table.elements[p.start:p.end]...)
		}
	}
	wm.SortOldestFirst(seeds)
	depth := len(s.batches)
	for _, seed := range slices.Backward(slices.Compact(seeds)) {
		if err := s.expand(seed, false); err != nil {
			return nil, err
		}
		for len(s.batches) > depth {
			rows = append(rows, slices.Clone(s.rowAt(s.candidates[len(s.candidates)-1].row)))
			s.Drop()
		}
	}
	return rows, nil
}

// DropAll discards the rows that All has just returned.
func (s *Stream) DropAll() {
	s.batches = s.batches[:0]
	s.truncate(batch{})
	for i := range s.inputs {
		s.inputs[i].pending = s.inputs[i].pending[:0]
	}
}
