package rete

import (
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A setState connects a bundle node or a group node to its stage of the S-node; see package snode.
// It is a sink, and for a group node the field next of each entry is a ref into Matcher.rows.
//
// Whenever a bundle or a group changes, its token dies and the next update makes a new one. That
// alone ranks it anew and lets it fire again.
type setState struct {
	sink    int32
	bundles *snode.Bundles
	groups  *snode.Groups
}

func (m *Matcher) newSetState(in *memory) {
	n, s := in.node, &setState{}
	s.sink, in.sets = m.addSink(s), s
	env := &snode.Env{Symbols: m.symbols, Evaluate: m.host.Evaluate}
	if n.kind == bundleNode {
		s.bundles = n.sets.NewBundles(env, n.condition)
		return
	}
	bundles := make([]*snode.Bundles, len(n.bundles))
	for position, source := range n.bundles {
		if source != nil {
			bundles[position] = m.memory(source).sets.bundles
		}
	}
	s.groups = n.sets.NewGroups(env, bundles, m.leads(&n.layout))
}

func (s *setState) drop(m *Matcher, _ ref, e *entry) {
	if s.bundles != nil {
		s.remove(m, m.token(e.token).element)
		return
	}
	row := m.rows.take(e.next)
	m.expire(&row.Group.Token)
	s.groups.Remove(row)
}

// remove takes an element out of the bundles, and reports whether it was there.
func (s *setState) remove(m *Matcher, e *wm.Element) bool {
	b, found := s.bundles.Remove(e)
	if b != nil {
		m.expire(&b.Token)
	}
	return found
}

// mark protects from the next sweep the values that the expressions of aggregates have given.
func (s *setState) mark() {
	if s.bundles != nil {
		s.bundles.Mark()
	} else {
		s.groups.Mark()
	}
}

// expire kills the token of a bundle or group that has changed, if it has one.
func (m *Matcher) expire(token *int32) {
	if r := ref(*token); r != 0 {
		*token = 0
		m.kill(r)
	}
}

func (m *Matcher) updateBundles(in *memory) {
	s := in.sets
	for r := m.unseen(in.left, in.leftSeen); r != 0; {
		t := m.token(r)
		s.bundles.Add(t.element)
		m.enter(s.sink, r, t)
		r = t.newer
	}
	in.leftSeen = in.left.youngest
	s.bundles.Flush(func(b *snode.Bundle) {
		m.expire(&b.Token)
		r, t := m.newToken(b.Newest(), 0, 0)
		m.list(in, r, t)
		b.Token = int32(r)
	})
}

func (m *Matcher) updateGroups(in *memory) {
	s, l := in.sets, &in.node.layout
	for r := m.unseen(in.left, in.leftSeen); r != 0; {
		t := m.token(r)
		row := s.groups.Add(m.rowOf(0, r, l))
		row.Token = int32(r)
		m.expire(&row.Group.Token)
		_, e := m.enter(s.sink, r, t)
		e.next, r = m.rows.put(row), t.newer
	}
	in.leftSeen = in.left.youngest
	s.groups.Flush(func(g *snode.Group) {
		r, t := m.newToken(nil, 0, 0)
		// The token reads its elements from the group's first row, but is not linked as its child:
		// setState.drop kills it when any row of the group goes.
		t.parent = ref(g.First().Token)
		m.list(in, r, t)
		g.Token = int32(r)
	})
}

// reorderGroups finds each group's first row anew after a change of strategy. The groups keep their
// tokens, so those that have fired do not fire again.
func (m *Matcher) reorderGroups(in *memory) {
	in.sets.groups.Reorder(m.leads(&in.node.layout), func(g *snode.Group) {
		if g.Token != 0 {
			m.token(ref(g.Token)).parent = ref(g.First().Token)
		}
	})
}
