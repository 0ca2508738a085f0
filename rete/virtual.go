package rete

import (
	"slices"

	"github.com/c5/c5/wm"
)

// The elements of a virtual condition stay in a database until they are needed, as with the virtual
// α-memories of Hanson's Ariel. Before a node joins new left tokens, it asks the host for the
// elements that could match them, all in one batch.
//
// An element that is fetched late changes nothing that was matched before: had it matched an
// earlier token, it would have been fetched for that token.

// demand fetches the virtual elements for a node's new left tokens, and reports false on an error.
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
		if !slices.Contains(key, wm.Missing) {
			keys = append(keys, key)
		}
	}
	youngest := in.left.youngest
	if m.err = m.host.Demand(n.virtual, fields, keys); m.err == nil {
		in.demanded = youngest
	}
	return m.err == nil
}

// demandAll fetches, once, every element of a virtual condition that its factor joins first.
func (m *Matcher) demandAll(q *queue) bool {
	if q.plan.fetchAll != nil && !q.demanded {
		m.err = m.host.Demand(q.plan.fetchAll, nil, [][]wm.Value{nil})
		q.demanded = m.err == nil
	}
	return m.err == nil
}

// AddFetched is Add for an element that Host.Demand asked for. The element counts as having been in
// working memory all along, so there is no change for which to settle.
func (m *Matcher) AddFetched(e *wm.Element) {
	interrupted := slices.Clone(m.routed) // an Add may be under way, which has led here through settle
	m.routed = m.routed[:0]
	m.route(m.net.root, e)
	for _, id := range m.routed {
		m.store(id, e)
	}
	m.routed = append(m.routed[:0], interrupted...)
	m.epoch++
}
