package wm

import (
	"cmp"
	"iter"
	"slices"
)

// A Tag is a time tag. Tags start at 1, so 0 can stand for no element.
type Tag int64

// IdentityField is a pseudo-field that holds an element's identity, so that two versions of one
// element can be joined like any other equal fields.
const IdentityField = -1

// An Element is one version of a fact. Its fields never change.
type Element struct {
	Tag    Tag
	ID     Tag     // the tag of the first version
	Fields []Value // Fields[0] is the class; never empty
	Hook   int32   // the matcher's link to this element's tokens; 0 if it has none
	slot   uint32  // the index in Memory.live, the same for all versions, plus the borrowed bit
}

// borrowed marks an element made by Borrow, whose slice of fields the pool must not reuse.
const borrowed = 1 << 31

// Class returns the first field.
func (e *Element) Class() Value { return e.Fields[0] }

// Field returns field i, counted from 0. Fields past the end are nil.
func (e *Element) Field(i int) Value {
	if uint(i) < uint(len(e.Fields)) {
		return e.Fields[i]
	}
	if i == IdentityField {
		return Int(int64(e.ID))
	}
	return Nil
}

// Shadow returns a copy of e with its own Hook, which the matcher treats as a separate element.
func (e *Element) Shadow() *Element {
	return &Element{Tag: e.Tag, ID: e.ID, Fields: e.Fields, slot: e.slot}
}

// Memory is the set of live elements and the counter that tags them. The zero Memory is empty.
type Memory struct {
	clock  Tag
	live   []*Element // nil in a vacant slot
	vacant []uint32
	byTag  map[Tag]*Element // built by the first call of Find, since most programs never ask
	pool   pool
}

// Len returns the number of elements.
func (m *Memory) Len() int { return len(m.live) - len(m.vacant) }

// Clock returns the value of the tag counter.
func (m *Memory) Clock() Tag { return m.clock }

// Advance skips tags, to set them aside for elements that are still in a database; see Adopt.
func (m *Memory) Advance(tags int64) { m.clock += Tag(tags) }

// Adopt makes an element with a copy of fields and a tag that Advance has set aside.
func (m *Memory) Adopt(tag Tag, fields []Value) *Element {
	e := m.pool.copyOf(fields)
	e.Tag, e.ID = tag, tag
	m.Restore(e)
	return e
}

// Reserve makes room for n more elements, and an eighth more for those that rules will make.
func (m *Memory) Reserve(n int) { m.live = slices.Grow(m.live, n+n/8) }

// Add makes an element with a copy of fields.
func (m *Memory) Add(fields []Value) *Element { return m.insertNew(m.pool.copyOf(fields)) }

// Borrow makes an element that shares fields, which must never change.
func (m *Memory) Borrow(fields []Value) *Element {
	e := m.pool.element()
	e.Fields, e.slot = fields, borrowed
	return m.insertNew(e)
}

// Succeed is Add for the next version of old, which keeps its identity. Old must be the element
// that was removed last, or nil for a plain Add.
func (m *Memory) Succeed(old *Element, fields []Value) *Element {
	e := m.Add(fields) // takes the slot that old has just left
	if old != nil {
		e.ID = old.ID
	}
	return e
}

// Replace is Remove and then Succeed.
func (m *Memory) Replace(old *Element, fields []Value) *Element {
	e := m.pool.copyOf(fields)
	m.clock += 2
	e.Tag, e.ID, e.slot = m.clock, old.ID, old.slot&^borrowed
	m.live[e.slot] = e
	if m.byTag != nil {
		delete(m.byTag, old.Tag)
		m.byTag[e.Tag] = e
	}
	return e
}

// insertNew gives an element the next tag and makes it live.
func (m *Memory) insertNew(e *Element) *Element {
	m.clock++
	e.Tag, e.ID = m.clock, m.clock
	m.Restore(e)
	return e
}

// mostToDouble is the number of elements beyond which their list grows by less than its length.
const mostToDouble = 1 << 18

// Restore puts a removed element back with its old tag.
func (m *Memory) Restore(e *Element) {
	slot := uint32(len(m.live))
	if n := len(m.vacant); n > 0 {
		slot, m.vacant = m.vacant[n-1], m.vacant[:n-1]
		m.live[slot] = e
	} else {
		if len(m.live) == cap(m.live) { // append grows a large slice by only a quarter, and so copies more
			m.live = slices.Grow(m.live, max(min(len(m.live), mostToDouble), len(m.live)/2))
		}
		m.live = append(m.live, e)
	}
	e.slot = e.slot&borrowed | slot
	if m.byTag != nil {
		m.byTag[e.Tag] = e
	}
}

// Remove takes out a live element and advances the counter.
func (m *Memory) Remove(e *Element) {
	m.clock++
	m.Withdraw(e)
}

// Withdraw takes out a live element as if it had never been made. The counter stays.
func (m *Memory) Withdraw(e *Element) {
	slot := e.slot &^ borrowed
	m.live[slot] = nil
	m.vacant = append(m.vacant, slot)
	if m.byTag != nil {
		delete(m.byTag, e.Tag)
	}
}

// Recycle lets a later element reuse a removed one to which nothing refers any more.
func (m *Memory) Recycle(e *Element) { m.pool.put(e) }

// StopPooling allocates each later element on its own. Callers that never Recycle should use it:
// the pool allocates in slabs, and one live element keeps its whole slab from being collected.
func (m *Memory) StopPooling() { m.pool = pool{off: true} }

// Holds reports whether this very version is live.
func (m *Memory) Holds(e *Element) bool { return m.live[e.slot&^borrowed] == e }

// Current returns the live version of e, or nil if it was removed.
func (m *Memory) Current(e *Element) *Element {
	if now := m.live[e.slot&^borrowed]; now != nil && now.ID == e.ID {
		return now
	}
	return nil
}

// Find returns the live element with this tag, or nil.
func (m *Memory) Find(tag Tag) *Element {
	if m.byTag == nil {
		m.byTag = make(map[Tag]*Element, m.Len())
		for e := range m.All() {
			m.byTag[e.Tag] = e
		}
	}
	return m.byTag[tag]
}

// All visits the elements in no particular order.
func (m *Memory) All() iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		for _, e := range m.live {
			if e != nil && !yield(e) {
				return
			}
		}
	}
}

// OldestFirst returns the elements that are wanted, or all if that is nil, in order of their tags.
func (m *Memory) OldestFirst(wanted func(*Element) bool) []*Element {
	var elements []*Element
	for e := range m.All() {
		if wanted == nil || wanted(e) {
			elements = append(elements, e)
		}
	}
	SortOldestFirst(elements)
	return elements
}

// SortOldestFirst sorts elements by their tags.
func SortOldestFirst(elements []*Element) {
	slices.SortFunc(elements, func(a, b *Element) int { return cmp.Compare(a.Tag, b.Tag) })
}

// TagOf returns the tag of an element, or 0 for nil.
func TagOf(e *Element) Tag {
	if e == nil {
		return 0
	}
	return e.Tag
}

// TagsOf returns the tags of a row's elements, skipping those that are nil.
func TagsOf(row []*Element) (tags []Tag) {
	for _, e := range row {
		if e != nil {
			tags = append(tags, e.Tag)
		}
	}
	return tags
}
