package rete

import "github.com/c5/c5/wm"

// A token is a partial match: its element, and those of its parent and further ancestors.
type token struct {
	element *wm.Element // nil for a negation, a group and an empty optional set
	age     uint64      // grows along a memory's list; no two tokens ever share one
	parent  ref         // for an α-token, which has none, the next α-token of the same element
	home    int32       // the memory that lists it; for a blocked token, minus the one where it would wait

	older, newer ref        // in its memory
	siblings     [2]sibling // among the children of its left and of its right parent
	children     link
	entries      ref
}

// A link names one of a token's two places in lists of children: 2*ref, plus 1 for the right.
type link int32

const (
	leftSide  = 0
	rightSide = 1
)

// A sibling is a place in a list of children. In the first place, previous is minus the parent's
// ref; in no place it is 0.
type sibling struct{ previous, next link }

// An entry ties a token to a sink: an index, a heap of rows or an S-node. The sink is told when
// the token dies, and owns the last three fields.
type entry struct {
	token ref
	sink  int32
	also  ref // the token's next entry

	previous, next ref
	hash           uint32
}

type sink interface {
	drop(m *Matcher, r ref, e *entry)
}

// A memory is the state of a node: its tokens, oldest first, and how far it has read its inputs.
type memory struct {
	id             int32
	size           int32
	oldest, newest ref
	youngest       uint64 // the age of the last token that was ever listed
	made           int64
	listeners      []listener // α-memories only
	woken          bool       // the node's watchers are no longer asleep on it

	node                *node
	left, right         *memory
	leftSeen, rightSeen uint64
	current             uint64 // the epoch in which it last caught up
	demanded            uint64 // how far the left tokens have asked for virtual elements
	waiting             *memory
	sets                *setState
}

func (m *Matcher) token(r ref) *token { return m.tokens.at(r) }

// newToken makes a token that is not yet listed, with the given parents, which may be 0.
func (m *Matcher) newToken(element *wm.Element, left, right ref) (ref, *token) {
	r, t := m.tokens.alloc()
	*t = token{element: element, parent: left}
	if left != 0 {
		m.adopt(left, r, t, leftSide)
	}
	if right != 0 {
		m.adopt(right, r, t, rightSide)
	}
	return r, t
}

func (m *Matcher) adopt(parent, child ref, t *token, side link) {
	p, l := m.token(parent), link(child)<<1|side
	t.siblings[side] = sibling{previous: -link(parent), next: p.children}
	if p.children != 0 {
		m.sibling(p.children).previous = l
	}
	p.children = l
}

func (m *Matcher) sibling(l link) *sibling { return &m.token(ref(l >> 1)).siblings[l&1] }

func (m *Matcher) disown(s *sibling) {
	if s.previous < 0 {
		m.token(ref(-s.previous)).children = s.next
	} else {
		m.sibling(s.previous).next = s.next
	}
	if s.next != 0 {
		m.sibling(s.next).previous = s.previous
	}
	s.previous = 0
}

// list makes t the newest token of a memory.
func (m *Matcher) list(in *memory, r ref, t *token) {
	m.ages++
	t.age, t.home, t.older, t.newer = m.ages, in.id, in.newest, 0
	if in.newest != 0 {
		m.token(in.newest).newer = r
	} else {
		in.oldest = r
	}
	in.newest, in.youngest = r, m.ages
	in.size++
	in.made++
}

func (m *Matcher) unlist(t *token) {
	in := m.memories[t.home]
	if t.older != 0 {
		m.token(t.older).newer = t.newer
	} else {
		in.oldest = t.newer
	}
	if t.newer != 0 {
		m.token(t.newer).older = t.older
	} else {
		in.newest = t.older
	}
	in.size--
}

// unseen returns the oldest token of a memory that is younger than seen, or 0.
func (m *Matcher) unseen(in *memory, seen uint64) (first ref) {
	if in.youngest <= seen || in.size == 0 {
		return 0
	}
	if m.token(in.oldest).age > seen {
		return in.oldest
	}
	for r := in.newest; ; {
		t := m.token(r)
		if t.age <= seen {
			return first
		}
		first, r = r, t.older
	}
}

// kill deletes a token and all that was built on it.
func (m *Matcher) kill(r ref) {
	t := m.token(r)
	m.retract(t)
	if s := &t.siblings[leftSide]; s.previous != 0 {
		m.disown(s)
	}
	if s := &t.siblings[rightSide]; s.previous != 0 {
		m.disown(s)
	}
	t.element, t.age = nil, 0
	m.tokens.release(r)
}

// retract undoes all that followed from a token's being in its memory. Children go first, so a
// sink can still read the whole row of the token that it loses.
func (m *Matcher) retract(t *token) {
	for t.children != 0 {
		r := ref(t.children >> 1)
		if child := m.token(r); child.home < 0 && t.children&1 == rightSide {
			m.disown(&child.siblings[rightSide])
			m.list(m.memories[-child.home], r, child)
		} else {
			m.kill(r)
		}
	}
	for t.entries != 0 {
		r := t.entries
		e := m.entries.at(r)
		t.entries = e.also
		m.sinks[e.sink].drop(m, r, e)
		m.entries.release(r)
	}
	if t.home > 0 {
		m.unlist(t)
	}
}

func (m *Matcher) addSink(s sink) int32 {
	m.sinks = append(m.sinks, s)
	return int32(len(m.sinks) - 1)
}

func (m *Matcher) enter(sink int32, r ref, t *token) (ref, *entry) {
	er, e := m.entries.alloc()
	*e = entry{token: r, sink: sink, also: t.entries}
	t.entries = er
	return er, e
}

// leave deletes an entry of a living token, without telling its sink.
func (m *Matcher) leave(r ref) {
	e := m.entries.at(r)
	place := &m.token(e.token).entries
	for *place != r {
		place = &m.entries.at(*place).also
	}
	*place = e.also
	m.entries.release(r)
}

func (m *Matcher) value(t *token, at locator) wm.Value {
	for range at.up {
		t = m.token(t.parent)
	}
	return t.element.Field(int(at.field))
}

func (m *Matcher) ancestor(r ref, up int32) ref {
	for range up {
		r = m.token(r).parent
	}
	return r
}

// fill puts the elements of a token into a row.
func (m *Matcher) fill(row []*wm.Element, r ref, l *layout) {
	for _, position := range l.positions {
		t := m.token(r)
		if position >= 0 {
			row[position] = t.element
		}
		r = t.parent
	}
}
