package rete

import "github.com/c5/c5/wm"

// A token is a partial match: its element, and those of its parent and further ancestors.
//
// An α-token has no parent, and uses that field for the next α-token of the same element, in a list
// that starts at Element.Hook. A blocked token is in no memory, and its home is minus the id of the
// waiting memory that it will enter when its blocker dies.
type token struct {
	element *wm.Element // nil for a negation, a group and an empty optional set
	age     uint64      // a serial number given on entering a memory, so higher is newer
	parent  ref         // the left parent
	home    int32       // the id of the memory that lists it

	older, newer ref        // in its memory
	siblings     [2]sibling // among the children of its left and of its right parent
	children     link       // the first of them
	entries      ref        // the first of them
}

// A link names one of a token's two places in lists of children: 2*ref, plus 1 for the right.
type link int32

const (
	leftSide  = 0
	rightSide = 1
)

// A sibling is a token's place in a doubly linked list of children. For the first child, previous
// is minus the parent's ref. For a token that is in no list, it is 0.
type sibling struct{ previous, next link }

// An entry ties a token to a sink. Each kind of sink has its own use for the last three fields.
type entry struct {
	token ref
	sink  int32
	also  ref // the token's next entry

	previous, next ref
	hash           uint32
}

// A sink is something other than a memory that holds tokens: an index, a queue or a stage of an
// S-node. Its drop is called when one of those tokens leaves its memory.
type sink interface {
	drop(m *Matcher, r ref, e *entry)
}

// A memory is the state of a node: its tokens, oldest first, and how far it has read its inputs.
type memory struct {
	id             int32
	size           int32
	oldest, newest ref
	youngest       uint64     // the age of the last token that was ever listed
	made           int64      // how many tokens were ever listed, for profiles
	listeners      []listener // α-memories only
	woken          bool       // it has had an element, so the node's sleepers have been woken
	latest         wm.Tag     // α-memories only: the tag of the last element that was listed
	disordered     bool       // its tokens may not be in the order of their tags

	node                *node
	left, right         *memory
	leftSeen, rightSeen uint64  // the ages up to which it has read them
	current             uint64  // the epoch in which it last caught up
	demanded            uint64  // the age up to which virtual elements were fetched for left tokens
	waiting             *memory // of a negation: the tokens whose blocker has died
	sets                *setState
	seeking             *seekState

	sortedLeft, sortedRight *sortedSide // nil until the node needs them
	waste                   int64       // see noteWaste
}

func (m *Matcher) token(r ref) *token { return m.tokens.at(r) }

// newToken makes a token that is not yet listed, with the given parents, which may be 0.
func (m *Matcher) newToken(element *wm.Element, left, right ref) (ref, *token) {
	r, t := m.tokens.alloc()
	*t = token{element: element, parent: left}
	if left != 0 {
		m.attach(left, r, t, leftSide)
	}
	if right != 0 {
		m.attach(right, r, t, rightSide)
	}
	return r, t
}

// attach makes t, whose ref is child, the first child of its left or right parent.
func (m *Matcher) attach(parent, child ref, t *token, side link) {
	p, l := m.token(parent), link(child)<<1|side
	t.siblings[side] = sibling{previous: -link(parent), next: p.children}
	if p.children != 0 {
		m.sibling(p.children).previous = l
	}
	p.children = l
}

func (m *Matcher) sibling(l link) *sibling { return &m.token(ref(l >> 1)).siblings[l&1] }

// detach takes a token out of one list of children.
func (m *Matcher) detach(s *sibling) {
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
		m.detach(s)
	}
	if s := &t.siblings[rightSide]; s.previous != 0 {
		m.detach(s)
	}
	t.element, t.age = nil, 0
	m.tokens.release(r)
}

// retract takes a token out of its memory and its sinks, and kills its children, except that those
// which it only blocked go to their waiting memory. Children go first, so that a sink can still
// read the whole row of each token that it loses.
func (m *Matcher) retract(t *token) {
	for t.children != 0 {
		r := ref(t.children >> 1)
		if child := m.token(r); child.home < 0 && t.children&1 == rightSide {
			m.detach(&child.siblings[rightSide])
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

// enter ties a token to a sink, and returns the new entry.
func (m *Matcher) enter(sink int32, r ref, t *token) (ref, *entry) {
	er, e := m.entries.alloc()
	*e = entry{token: r, sink: sink, also: t.entries}
	t.entries = er
	return er, e
}

// leave deletes an entry of a living token, without telling its sink.
func (m *Matcher) leave(r ref) {
	m.untie(r)
	m.entries.release(r)
}

// moveEntry gives an entry to another token.
func (m *Matcher) moveEntry(r, to ref) {
	m.untie(r)
	e, t := m.entries.at(r), m.token(to)
	e.token, e.also, t.entries = to, t.entries, r
}

// isIn reports whether a token has an entry in a sink.
func (m *Matcher) isIn(sink int32, t *token) bool {
	r := t.entries
	for r != 0 && m.entries.at(r).sink != sink {
		r = m.entries.at(r).also
	}
	return r != 0
}

func (m *Matcher) untie(r ref) {
	e := m.entries.at(r)
	place := &m.token(e.token).entries
	for *place != r {
		place = &m.entries.at(*place).also
	}
	*place = e.also
}

func (m *Matcher) value(t *token, at locator) wm.Value {
	for range at.up {
		t = m.token(t.parent)
	}
	return t.element.Field(int(at.field))
}

// readLeft sets m.values to what some tests read of a left token. It climbs to each ancestor once.
func (m *Matcher) readLeft(tests []joinTest, t *token) {
	if cap(m.values) < len(tests) {
		m.values = make([]wm.Value, len(tests))
	}
	m.values = m.values[:len(tests)]
	var nearby [16]*wm.Element
	values, line := m.values, append(nearby[:0], t.element)
	for i := range values {
		at := tests[i].left
		for int(at.up) >= len(line) {
			t = m.token(t.parent)
			line = append(line, t.element)
		}
		values[i] = line[at.up].Field(int(at.field))
	}
}

// agrees reports whether a right element passes some tests against the values of readLeft.
func (m *Matcher) agrees(tests []joinTest, right *wm.Element) bool {
	values := m.values[:len(tests)]
	for i := 0; i < len(tests); {
		test := &tests[i]
		field := right.Field(test.field)
		switch test.predicate {
		case wm.Equal:
			if !field.Equal(values[i]) {
				return false
			}
			i++
		case wm.NotEqual: // often one of several on a field
			for at := test.field; i < len(tests) && tests[i].field == at && tests[i].predicate == wm.NotEqual; i++ {
				if !field.Differs(values[i]) {
					return false
				}
			}
		default:
			if !test.predicate.Holds(m.symbols, field, values[i]) {
				return false
			}
			i++
		}
	}
	return true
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
