package rete

import (
	"slices"

	"github.com/c5/c5/wm"
)

// The α-memory of a virtual condition starts out empty, as Ariel's is never stored. Before a node
// joins new left tokens it asks for the elements that could match them, all in one batch.
//
// An element that comes late changes nothing that was matched before: had it matched an earlier
// token, that token would have asked for it.

// demand reports false if the asking failed.
func (m *Matcher) demand(in *memory) bool {
	n := in.node
	if n.virtual == nil || in.left.youngest <= in.demanded {
		return true
	}
	var fields []int
	for _, test := range n.tests[:n.keys] {
		fields = append(fields, test.field)
	}
	var keys [][]wm.Value
	for r := m.unseen(in.left, in.demanded); r != 0; r = m.token(r).newer {
		key := make([]wm.Value, n.keys)
		for i := range key {
			key[i] = m.value(m.token(r), n.tests[i].left)
		}
		keys = append(keys, key)
	}
	youngest := in.left.youngest
	if m.err = m.host.Demand(n.virtual, fields, keys); m.err == nil {
		in.demanded = youngest
	}
	return m.err == nil
}

func (m *Matcher) demandWhole(q *queue) bool {
	if q.plan.whole != nil && !q.demanded {
		m.err = m.host.Demand(q.plan.whole, nil, [][]wm.Value{nil})
		q.demanded = m.err == nil
	}
	return m.err == nil
}

// AddFetched is Add for an element that has been there all along.
func (m *Matcher) AddFetched(e *wm.Element) {
	interrupted := slices.Clone(m.routed) // this may be in the middle of an Add
	m.routed = m.routed[:0]
	m.route(m.net.root, e)
	for _, id := range m.routed {
		m.store(id, e)
	}
	m.routed = append(m.routed[:0], interrupted...)
	m.epoch++
}
