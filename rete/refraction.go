package rete

import (
	"encoding/binary"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/wm"
)

// A firing records that an instantiation has fired. It ends when one of its rows dies.
type firing struct {
	rule *ruleState
	rows []ref    // nil once it has ended
	tags []wm.Tag // only while a journal is kept
}

// A history lists the firings of a row. Those that have ended are cleared out now and then.
type history struct {
	firings []*firing
	live    int
}

// Fire records that an instantiation, which Best or All has just returned, fires.
func (m *Matcher) Fire(in *Instantiation) {
	r := m.rules[in.Rule]
	m.wake(r)
	if r.justFired || m.journal != nil {
		f := &firing{}
		m.record(r, in.rows, f)
		m.journal.began(f, in.Row)
		return
	}
	r.latest, r.justFired = append(r.latest[:0], in.rows...), true
}

func (m *Matcher) record(r *ruleState, rows []ref, f *firing) {
	f.rule, f.rows = r, slices.Clone(rows)
	r.fired++
	if r.byRows != nil {
		r.byRows[string(rowsKey(nil, rows))] = f
	}
	for _, row := range rows {
		e := m.entries.at(row)
		if e.next == 0 {
			e.next = m.histories.put(history{})
		}
		h := m.histories.at(e.next)
		if len(h.firings) > 2*h.live {
			h.firings = slices.DeleteFunc(h.firings, func(old *firing) bool { return !slices.Contains(old.rows, row) || old == f })
		}
		h.firings = append(h.firings, f)
		h.live++
	}
}

func rowsKey(key []byte, rows []ref) []byte {
	for _, row := range rows {
		key = binary.LittleEndian.AppendUint32(key, uint32(row))
	}
	return key
}

// endHistory ends the firings of a row that is dying.
func (m *Matcher) endHistory(row ref, e *entry) {
	for _, f := range m.histories.at(e.next).firings {
		if slices.Contains(f.rows, row) {
			m.end(f)
			m.journal.ended(f)
		}
	}
	m.histories.take(e.next)
}

func (m *Matcher) end(f *firing) {
	r := f.rule
	r.fired--
	if r.byRows != nil {
		delete(r.byRows, string(rowsKey(nil, f.rows)))
	}
	for _, row := range f.rows {
		m.histories.at(m.entries.at(row).next).live--
	}
	f.rows = nil
}

func (m *Matcher) timesFired(row ref) int {
	if h := m.entries.at(row).next; h != 0 {
		return m.histories.at(h).live
	}
	return 0
}

func (m *Matcher) hasFired(r *ruleState, rows []ref) bool {
	for _, row := range rows {
		if m.timesFired(row) == 0 {
			return false
		}
	}
	if r.byRows == nil {
		r.byRows = map[string]*firing{}
		for _, row := range slices.Concat(r.factors[0].rows, r.factors[0].parked) {
			if m.timesFired(row.entry) > 0 {
				for _, f := range m.histories.at(m.entries.at(row.entry).next).firings {
					if f.rows != nil {
						r.byRows[string(rowsKey(nil, f.rows))] = f
					}
				}
			}
		}
	}
	var key [32]byte
	return r.byRows[string(rowsKey(key[:0], rows))] != nil
}

// bestUnfired is Best for a rule that has fired instantiations.
//
// First the rows that have nothing left to fire with are parked. That settles the usual case, in
// which all factors but one have a single row. Otherwise the product is searched best first.
func (m *Matcher) bestUnfired(r *ruleState) *Instantiation {
	for i := range r.factors {
		q, partners := &r.factors[i], 1
		for j := range r.factors {
			if j != i {
				partners = min(partners*r.factors[j].size(), r.fired+1)
			}
		}
		for len(q.rows) > 0 && m.timesFired(q.rows[0].entry) == partners {
			q.parkFirst()
		}
		if len(q.rows) == 0 {
			return nil
		}
	}
	if r.frontier == nil {
		if best := r.compose(&r.best, nil); !m.hasFired(r, best.rows) {
			return best
		}
		r.frontier = &frontier{}
		m.propose(r, make([]int32, len(r.factors)), 0)
	}
	for len(r.frontier.candidates) > 0 {
		c := r.frontier.candidates[0]
		if best := r.compose(&r.best, c.positions); !m.hasFired(r, best.rows) {
			return best
		}
		r.frontier.candidates.Remove(r.frontier, 0)
		m.proposeSuccessors(r, c)
	}
	return nil
}

// A frontier is the edge of the search through a rule's product. Any change to a heap ends it.
type frontier struct{ candidates heap.Heap[*candidate] }

type candidate struct {
	positions []int32 // in each factor's heap
	moved     int     // only this factor and later ones may move on, so none is proposed twice
	rank      conflict.Rank
}

func (*frontier) Before(a, b *candidate) bool { return a.rank.Compare(&b.rank) < 0 }
func (*frontier) Moved(*candidate, int)       {}

func (m *Matcher) propose(r *ruleState, positions []int32, moved int) {
	c := &candidate{positions: positions, moved: moved}
	c.rank.Set(r.compose(&r.best, positions).Row, m.mea)
	r.frontier.candidates.Push(r.frontier, c)
}

func (m *Matcher) proposeSuccessors(r *ruleState, c *candidate) {
	for i := c.moved; i < len(c.positions); i++ {
		first := 2*c.positions[i] + 1
		for child := first; child <= first+1 && int(child) < len(r.factors[i].rows); child++ {
			positions := slices.Clone(c.positions)
			positions[i] = child
			m.propose(r, positions, i)
		}
	}
}
