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

// update brings a memory up to date with working memory, and reports false if it was stopped. It
// stops only between two input tokens, so a later call can go on from there.
func (m *Matcher) update(in *memory) bool {
	if in.left == nil || in.current == m.epoch {
		return true
	}
	if !m.update(in.left) {
		return false
	}
	done := true
	switch kind := in.node.kind; {
	case kind == seekNode:
		done = in.seeking.update()
	case kind == bundleNode:
		m.updateBundles(in)
	case kind == groupNode:
		m.updateGroups(in)
	case kind == formulaNode:
		done = m.compute(in)
	case in.left.size == 0 && kind != unionNode: // nothing can match, so the right input need not be updated
	case !m.demand(in) || !m.update(in.right):
		return false
	case kind == joinNode:
		done = m.join(in)
	case kind == negateNode:
		done = m.block(in) && m.passOrBlockAll(in)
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
			matches := m.leftMatches(in, in.left, r, in.leftSeen)
			if m.failed() {
				return false
			}
			for _, left := range matches {
				pair, t := m.newToken(right.element, left, r)
				m.list(in, pair, t)
			}
			if in.rightSeen, r = right.age, right.newer; m.stopped() {
				return false
			}
		}
	}
	in.rightSeen = in.right.youngest
	if in.right.size == 0 { // leave the left tokens unread: a first right token then needs no index of them
		return true
	}
	for r, warm := m.unseen(in.left, in.leftSeen), 0; r != 0; warm-- {
		left := m.token(r)
		if in.right.size > cachedTokens && warm <= 0 {
			warm = m.warmRight(in.node, r)
		}
		matches := m.rightMatches(in, r, false)
		if m.failed() {
			return false
		}
		for _, right := range matches {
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

// A negation has one token for each left token. While no right token agrees with it, it passes, and
// is listed in the negation's memory. Otherwise it is blocked, and is the right child of one such
// token, its blocker. When the blocker dies, it moves to the waiting memory until the next update
// looks for another. Blockers are not counted, so a new right token costs only as much as the
// passing tokens that it blocks.

// block finds the passing tokens that a new right token agrees with, and blocks them.
func (m *Matcher) block(in *memory) bool {
	if in.size > 0 {
		for r := m.unseen(in.right, in.rightSeen); r != 0 && in.size > 0; {
			victims := m.leftMatches(in, in, r, math.MaxUint64)
			if m.failed() {
				return false
			}
			for _, victim := range victims {
				t := m.token(victim)
				m.retract(t)
				t.home = -in.waiting.id
				m.attach(r, victim, t, rightSide)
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

// passOrBlockAll decides for each waiting token and each new left token whether it passes.
func (m *Matcher) passOrBlockAll(in *memory) bool {
	for in.waiting.size > 0 {
		r := in.waiting.oldest
		t := m.token(r)
		blockers := m.rightMatches(in, t.parent, true)
		if m.failed() {
			return false
		}
		m.unlist(t)
		if m.passOrBlock(in, r, t, blockers); m.stopped() {
			return false
		}
	}
	for r := m.unseen(in.left, in.leftSeen); r != 0; {
		blockers := m.rightMatches(in, r, true)
		if m.failed() {
			return false
		}
		child, t := m.newToken(nil, r, 0)
		m.passOrBlock(in, child, t, blockers)
		left := m.token(r)
		if in.leftSeen, r = left.age, left.newer; m.stopped() {
			return false
		}
	}
	in.leftSeen = in.left.youngest
	return true
}

func (m *Matcher) passOrBlock(in *memory, r ref, t *token, blockers []ref) {
	if len(blockers) > 0 {
		t.home = -in.waiting.id
		m.attach(blockers[0], r, t, rightSide)
	} else {
		m.list(in, r, t)
	}
}

// copyTokens copies the new tokens of one input into a union node's memory, and returns the age up
// to which it has read. A copy has the original's parent, but dies with the original.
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
