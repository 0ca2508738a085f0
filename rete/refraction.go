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
	few  [4]ref   // room for rows, which saves an allocation
}

// firedAlone stands in for the firingList of a row that is a whole instantiation and has fired.
// Such a firing needs no record, unless a journal must refer to it.
const firedAlone ref = -1

// A firingList holds the firings in which a row took part. Those that have ended stay in it until
// they outnumber the live ones.
type firingList struct {
	firings []*firing
	live    int
}

// Fire marks an instantiation as fired, so that it is not returned again (refraction). It must be
// one that Best or All has just returned.
func (m *Matcher) Fire(in *Instantiation) {
	r := m.rules[in.rule]
	m.wake(r)
	r.firings++
	if in.direct.age != 0 {
		if m.journal == nil {
			r.firedDirect = in.direct
			return
		}
		in.rows, in.direct.age = append(in.rows[:0], r.factors[0].addAhead(in.direct.token)), 0
	}
	switch {
	case m.journal != nil:
		f := &firing{}
		m.markFired(r, in.rows, f)
		m.journal.began(f, in.Row)
	case r.justFired:
		m.keepFiring(r, in.rows)
	default:
		r.latest, r.justFired = r.latest[:0], true
		r.latest = append(r.latest, in.rows...)
	}
}

// keepFiring marks as fired an instantiation that no journal knows of.
func (m *Matcher) keepFiring(r *ruleState, rows []ref) {
	if len(rows) > 1 {
		m.markFired(r, rows, &firing{})
		return
	}
	m.entries.at(rows[0]).next = firedAlone
	r.fired++
}

// markFired makes f the firing of the instantiation that has these rows.
func (m *Matcher) markFired(r *ruleState, rows []ref, f *firing) {
	f.rule, f.rows = r, append(f.few[:0], rows...)
	r.fired++
	if r.byRows != nil {
		r.byRows[string(rowsKey(nil, rows))] = f
	}
	for _, row := range rows {
		e := m.entries.at(row)
		if e.next == 0 {
			e.next = m.firingLists.put(firingList{})
		}
		h := m.firingLists.at(e.next)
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

// endFirings ends the firings of a row that is being removed.
func (m *Matcher) endFirings(row ref, e *entry) {
	if e.next == firedAlone {
		m.sinks[e.sink].(*queue).rule.fired--
		return
	}
	for _, f := range m.firingLists.at(e.next).firings {
		if slices.Contains(f.rows, row) {
			m.end(f)
			m.journal.ended(f)
		}
	}
	m.firingLists.take(e.next)
}

func (m *Matcher) end(f *firing) {
	r := f.rule
	r.fired--
	if r.byRows != nil {
		delete(r.byRows, string(rowsKey(nil, f.rows)))
	}
	for _, row := range f.rows {
		m.firingLists.at(m.entries.at(row).next).live--
	}
	f.rows = nil
}

func (m *Matcher) timesFired(row ref) int {
	switch h := m.entries.at(row).next; h {
	case 0:
		return 0
	case firedAlone:
		return 1
	default:
		return m.firingLists.at(h).live
	}
}

// hasFired reports whether the instantiation with these rows has fired. It builds r.byRows only
// when it must: the first time that each of the rows has fired, but perhaps not together.
func (m *Matcher) hasFired(r *ruleState, rows []ref) bool {
	for _, row := range rows {
		if m.timesFired(row) == 0 {
			return false
		}
	}
	if len(rows) == 1 {
		return true
	}
	if r.byRows == nil {
		r.byRows = map[string]*firing{}
		for _, row := range slices.Concat(r.factors[0].rows, r.factors[0].parked) {
			if m.timesFired(row.entry) > 0 {
				for _, f := range m.firingLists.at(m.entries.at(row.entry).next).firings {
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
// It first parks the top rows that have fired with every combination of the other factors' rows.
// That is enough in the usual case, in which all factors but one have a single row. Otherwise it
// searches the product of the heaps, best first.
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

// A frontier holds the combinations of rows that bestUnfired has yet to try. They are positions in
// the heaps, so any change to a heap discards the frontier.
type frontier struct{ candidates heap.Heap[*candidate] }

type candidate struct {
	positions []int32 // in each factor's heap
	moved     int     // successors vary only this factor and later ones, so none is proposed twice
	rank      conflict.Rank
}

func (*frontier) Before(a, b *candidate) bool { return a.rank.Compare(&b.rank) < 0 }
func (*frontier) Moved(*candidate, int)       {}

func (m *Matcher) propose(r *ruleState, positions []int32, moved int) {
	c := &candidate{positions: positions, moved: moved}
	c.rank.Set(r.compose(&r.best, positions).Row, m.mea)
	r.frontier.candidates.Push(r.frontier, c)
}

// proposeSuccessors adds the combinations that replace one row of c by a child in its heap. None of
// them is better than c, so candidates leave the frontier in order.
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
