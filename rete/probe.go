package rete

import "github.com/c5/c5/wm"

// A memory this small is scanned, which is cheaper than keeping its index.
const (
	smallForHashing  = 3
	smallForOrdering = 16
)

// rightMatches returns the right tokens of a join or negation that agree with a left token, or
// with one set just the first that it finds. The result holds until the next probe.
func (m *Matcher) rightMatches(in *memory, left ref, one bool) []ref {
	n := in.node
	m.found = m.found[:0]
	if in.right.size == 0 {
		return nil
	}
	if n.conjunction {
		return m.withHash(m.index(n.rightIndex), identityHash(left))
	}
	values, t := m.values[:0], m.token(left)
	for i := range n.tests {
		values = append(values, m.value(t, n.tests[i].left))
	}
	m.values = values
	switch {
	case n.keys > 0 && in.right.size > smallForHashing:
		m.hashRight(n, one)
	case n.keys == 0 && n.rightIndex != nil && in.right.size > smallForOrdering:
		m.rangeRight(n, one)
	default:
		for r := in.right.newest; r != 0 && (!one || len(m.found) == 0); {
			candidate := m.token(r)
			m.considerRight(n, r, candidate)
			r = candidate.older
		}
	}
	return m.found
}

func (m *Matcher) hashRight(n *node, one bool) {
	var h uint64
	for _, v := range m.values[:n.keys] {
		h = v.Hash(h)
	}
	hash := uint32(h >> 32)
	for r := *m.index(n.rightIndex).bucket(hash); r != 0 && (!one || len(m.found) == 0); {
		e := m.entries.at(r)
		if e.hash == hash {
			m.considerRight(n, e.token, m.token(e.token))
		}
		r = e.next
	}
}

// rangeRight walks away from the first test's bound until it passes a bound on the other side.
// A negation thus takes the nearest blocker, and tokens do not all wait on the same one.
func (m *Matcher) rangeRight(n *node, one bool) {
	first := n.tests[0]
	if !m.values[0].IsNumber() {
		return
	}
	m.index(n.rightIndex).outward(first.predicate, m.values[0], func(r rung) bool {
		for i, t := range n.tests {
			if t.field == first.field && t.predicate.Orders() && rises(t.predicate) != rises(first.predicate) &&
				!t.predicate.Holds(r.value, m.values[i]) {
				return false
			}
		}
		m.considerRight(n, r.token, m.token(r.token))
		return !one || len(m.found) == 0
	})
}

func rises(p wm.Predicate) bool { return p >= wm.Greater }

func (m *Matcher) considerRight(n *node, r ref, t *token) {
	m.work++
	values := m.values[:len(n.tests)]
	for i := range n.tests {
		test := &n.tests[i]
		if field := t.element.Field(test.field); test.predicate == wm.Equal {
			if !field.Equal(values[i]) {
				return
			}
		} else if !test.predicate.Holds(field, values[i]) {
			return
		}
	}
	m.found = append(m.found, r)
}

// leftMatches returns the tokens of among that agree with a right token and are no younger than
// seen. among is a join's left memory or a negation's own.
func (m *Matcher) leftMatches(n *node, among *memory, right ref, seen uint64) []ref {
	m.found = m.found[:0]
	if n.conjunction {
		return m.withHash(m.index(n.leftIndex), identityHash(m.ancestor(right, n.rightIndex.up)))
	}
	element := m.token(right).element
	switch {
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
	case n.keys == 0 && n.leftIndex != nil && among.size > smallForOrdering:
		if pivot := element.Field(n.tests[0].field); pivot.IsNumber() {
			m.index(n.leftIndex).outward(n.tests[0].predicate.Converse(), pivot, func(r rung) bool {
				m.considerLeft(n, r.token, element, seen)
				return true
			})
		}
	default:
		for r := among.oldest; r != 0; r = m.token(r).newer {
			m.considerLeft(n, r, element, seen)
		}
	}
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
		if test := &n.tests[i]; !test.predicate.Holds(right.Field(test.field), m.value(t, test.left)) {
			return
		}
	}
	m.found = append(m.found, r)
}

// withHash finds a token by identity. One is enough: a token has one passing child in a
// negation, and needs one blocker.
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
