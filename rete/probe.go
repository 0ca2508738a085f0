package rete

import "github.com/c5/c5/wm"

// A memory this small is scanned, which is cheaper than keeping its index.
const smallForHashing = 3

// rightMatches returns the right tokens of a join or negation that agree with a left token. If one
// is true it stops at the first. The result is m.found, which the next search overwrites.
func (m *Matcher) rightMatches(in *memory, left ref, one bool) []ref {
	n := in.node
	m.found = m.found[:0]
	if in.right.size == 0 {
		return nil
	}
	if n.conjunction {
		return m.withHash(m.index(n.rightIndex), identityHash(left))
	}
	t := m.token(left)
	m.readLeft(n.tests, t)
	work := m.work
	switch {
	case m.sorts(in, in.right):
		m.sortedRightMatches(in, t, one)
		return m.found
	case n.keys > 0 && in.right.size > smallForHashing:
		m.hashRight(n, t, one)
	default:
		for r := in.right.newest; r != 0 && (!one || len(m.found) == 0); {
			candidate := m.token(r)
			m.considerRight(n, t, r, candidate)
			r = candidate.older
		}
	}
	m.noteWaste(in, work)
	return m.found
}

// hashRight is rightMatches through a hashed index. The left token's values are in m.values.
func (m *Matcher) hashRight(n *node, left *token, one bool) {
	var h uint64
	for _, v := range m.values[:n.keys] {
		h = v.Hash(h)
	}
	hash := uint32(h >> 32)
	for r := *m.index(n.rightIndex).bucket(hash); r != 0 && (!one || len(m.found) == 0); {
		e := m.entries.at(r)
		if e.hash == hash {
			m.considerRight(n, left, e.token, m.token(e.token))
		}
		r = e.next
	}
}

// A memory with more tokens than this is unlikely to be in the processor's cache.
const cachedTokens = 1 << 12

// warmRight reads what hashRight will find first for some left tokens, from r on, and returns their
// number. A probe is a chain of five cache misses; taken a step at a time for many tokens, they overlap.
func (m *Matcher) warmRight(n *node, r ref) (count int) {
	if n.keys == 0 || m.token(r).newer == 0 || m.indexes[n.rightIndex.id] == nil {
		return 1
	}
	var refs [32]ref
	var hashes [len(refs)]uint32
	var elements [len(refs)]*wm.Element
	for ; r != 0 && count < len(refs); count++ {
		t, h := m.token(r), uint64(0)
		for i := range n.keys {
			h = m.value(t, n.tests[i].left).Hash(h)
		}
		hashes[count], r = uint32(h>>32), t.newer
	}
	x, found := m.indexes[n.rightIndex.id], 0
	for _, hash := range hashes[:count] {
		if refs[found] = *x.bucket(hash); refs[found] != 0 {
			found++
		}
	}
	for i, entry := range refs[:found] {
		refs[i] = m.entries.at(entry).token
	}
	for i, token := range refs[:found] {
		elements[i] = m.token(token).element
	}
	for _, e := range elements[:found] {
		m.warmed = e.Field(n.tests[0].field)
	}
	return count
}

func (m *Matcher) considerRight(n *node, left *token, r ref, t *token) {
	m.work++
	if m.agrees(n.tests, t.element) && (n.filters == nil || m.passesFilters(n, left, t.element)) {
		m.found = append(m.found, r)
	}
}

// leftMatches returns the tokens of among that agree with a right token and whose age is at most
// seen. For a join, among is its left memory; for a negation, its own memory of passing tokens.
func (m *Matcher) leftMatches(in, among *memory, right ref, seen uint64) []ref {
	n, work := in.node, m.work
	m.found = m.found[:0]
	if n.conjunction {
		return m.withHash(m.index(n.leftIndex), identityHash(m.ancestor(right, n.rightIndex.up)))
	}
	element := m.token(right).element
	switch {
	case m.sorts(in, among):
		m.sortedLeftMatches(in, among, element, seen)
		return m.found
	case n.keys > 0 && among.size > smallForHashing:
		var h uint64
		for i := range n.keys {
			h = element.Field(n.tests[i].field).Hash(h)
		}
		hash := uint32(h >> 32)
		for r := *m.index(n.leftIndex).bucket(hash); r != 0; {
			e := m.entries.at(r)
			if e.hash == hash {
				m.considerLeft(n, e.token, element, seen)
			}
			r = e.next
		}
	default:
		for r := among.oldest; r != 0; r = m.token(r).newer {
			m.considerLeft(n, r, element, seen)
		}
	}
	m.noteWaste(in, work)
	return m.found
}

func (m *Matcher) considerLeft(n *node, r ref, right *wm.Element, seen uint64) {
	m.work++
	t := m.token(r)
	if t.age > seen {
		return
	}
	if n.kind == negateNode {
		t = m.token(t.parent)
	}
	for i := range n.tests {
		if test := &n.tests[i]; !test.predicate.Holds(m.symbols, right.Field(test.field), m.value(t, test.left)) {
			return
		}
	}
	if n.filters == nil || m.passesFilters(n, t, right) {
		m.found = append(m.found, r)
	}
}

// withHash returns the first token that an index files under an identityHash. One is enough: a left
// token has one child in a negation, and one blocker suffices to block it.
func (m *Matcher) withHash(x *index, hash uint32) []ref {
	for r := *x.bucket(hash); r != 0; {
		e := m.entries.at(r)
		if m.work++; e.hash == hash {
			m.found = append(m.found, e.token)
			break
		}
		r = e.next
	}
	return m.found
}
