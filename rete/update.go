package rete

import "math"

// memory returns the state of a node, making it and that of its inputs on first use.
func (m *Matcher) memory(n *node) *memory {
	if in := m.memories[n.id]; in != nil {
		return in
	}
	return m.newMemory(n)
}

func (m *Matcher) newMemory(n *node) *memory {
	in := &memory{id: n.id, node: n}
	m.memories[n.id] = in
	if n.left != nil {
		in.left = m.memory(n.left)
	}
	if n.right != nil {
		in.right = m.memory(n.right)
	}
	switch n.kind {
	case unitNode:
		r, t := m.newToken(nil, 0, 0)
		m.list(in, r, t)
	case negateNode:
		in.waiting = m.memory(m.net.nodes[n.id+1])
	case bundleNode, groupNode:
		m.newSetState(in)
	}
	return in
}

// update brings a memory up to date with working memory, and reports false if it was stopped.
// Each token that a node reads is dealt with whole, so a stopped update can go on later.
func (m *Matcher) update(in *memory) bool {
	if in.left == nil || in.current == m.epoch {
		return true
	}
	if !m.update(in.left) {
		return false
	}
	done := true
	switch kind := in.node.kind; {
	case kind == bundleNode:
		m.updateBundles(in)
	case kind == groupNode:
		m.updateGroups(in)
	case in.left.size == 0 && kind != unionNode: // the right side can wait
	case !m.demand(in) || !m.update(in.right):
		return false
	case kind == joinNode:
		done = m.join(in)
	case kind == negateNode:
		done = m.block(in) && m.admit(in)
	default:
		in.leftSeen, in.rightSeen = m.copyTokens(in, in.left, in.leftSeen), m.copyTokens(in, in.right, in.rightSeen)
	}
	if done {
		in.current = m.epoch
	}
	return done
}

// join pairs the new right tokens with the old left ones, then the new left tokens with all.
func (m *Matcher) join(in *memory) bool {
	if in.right.youngest > in.rightSeen && m.token(in.left.oldest).age <= in.leftSeen {
		for r := m.unseen(in.right, in.rightSeen); r != 0; {
			right := m.token(r)
			for _, left := range m.leftMatches(in.node, in.left, r, in.leftSeen) {
				pair, t := m.newToken(right.element, left, r)
				m.list(in, pair, t)
			}
			if in.rightSeen, r = right.age, right.newer; m.stopped() {
				return false
			}
		}
	}
	in.rightSeen = in.right.youngest
	if in.right.size == 0 { // the left tokens stay new, which spares indexing them for a first right one
		return true
	}
	for r := m.unseen(in.left, in.leftSeen); r != 0; {
		left := m.token(r)
		for _, right := range m.rightMatches(in, r, false) {
			pair, t := m.newToken(m.token(right).element, r, right)
			m.list(in, pair, t)
		}
		if in.leftSeen, r = left.age, left.newer; m.stopped() {
			return false
		}
	}
	in.leftSeen = in.left.youngest
	return true
}

// A negation has one token for each left token. It is listed while it passes. While it is
// blocked it is instead the right child of one blocker, and when that dies it waits to look for
// another. No blockers are counted, so an element costs only the tokens that it really stops.

// block lets the new right tokens stop the tokens that pass.
func (m *Matcher) block(in *memory) bool {
	if in.size > 0 {
		for r := m.unseen(in.right, in.rightSeen); r != 0 && in.size > 0; {
			for _, victim := range m.leftMatches(in.node, in, r, math.MaxUint64) {
				t := m.token(victim)
				m.retract(t)
				t.home = -in.waiting.id
				m.adopt(r, victim, t, rightSide)
			}
			right := m.token(r)
			if in.rightSeen, r = right.age, right.newer; m.stopped() {
				return false
			}
		}
	}
	in.rightSeen = in.right.youngest
	return true
}

// admit decides on the tokens that wait and on the new left tokens.
func (m *Matcher) admit(in *memory) bool {
	for in.waiting.size > 0 {
		r := in.waiting.oldest
		t := m.token(r)
		m.unlist(t)
		if m.passOrBlock(in, r, t); m.stopped() {
			return false
		}
	}
	for r := m.unseen(in.left, in.leftSeen); r != 0; {
		child, t := m.newToken(nil, r, 0)
		m.passOrBlock(in, child, t)
		left := m.token(r)
		if in.leftSeen, r = left.age, left.newer; m.stopped() {
			return false
		}
	}
	in.leftSeen = in.left.youngest
	return true
}

func (m *Matcher) passOrBlock(in *memory, r ref, t *token) {
	if blockers := m.rightMatches(in, t.parent, true); len(blockers) > 0 {
		t.home = -in.waiting.id
		m.adopt(blockers[0], r, t, rightSide)
	} else {
		m.list(in, r, t)
	}
}

// copyTokens gives a union a twin of each new token of one input, and returns how far it has read.
func (m *Matcher) copyTokens(in, from *memory, seen uint64) uint64 {
	for r := m.unseen(from, seen); r != 0; {
		original := m.token(r)
		twin, t := m.newToken(original.element, r, 0)
		t.parent = original.parent
		m.list(in, twin, t)
		r = original.newer
	}
	return from.youngest
}
