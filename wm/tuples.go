package wm

import (
	"math/bits"
	"slices"
)

// A TupleSet finds the elements of a relation by their values. It is a hash table with linear
// probing, since a map would need a key built for each lookup. It names elements by their places
// in a Memory, which keeps it small and free of pointers. The zero TupleSet is empty.
type TupleSet struct {
	slots []tupleSlot // a power of two, at most half full
	size  int
	// waiting has the elements that were added since the last search. Placing many together sizes
	// the table once and overlaps the cache misses, and a set that is never searched needs no table.
	waiting []tupleSlot
	earlier [][]tupleSlot // full pages of waiting elements, so that a long list is never copied
}

// waitingPage is the length at which the waiting elements are set aside as a page.
const waitingPage = 1 << 10

type tupleSlot struct {
	hash  uint32
	place uint32 // the index in Memory.live plus one; 0 in an empty slot
}

func slotOf(hash uint64, e *Element) tupleSlot { return tupleSlot{uint32(hash), e.slot&^borrowed + 1} }

// HashTuple hashes fields so that equal tuples agree, whatever nils they end in.
func HashTuple(fields []Value) uint64 {
	var h uint64
	for _, v := range TrimNils(fields) {
		h = v.Hash(h + 0x632be59bd9b4e019)
	}
	return h
}

// TrimNils returns fields without the nils at their end, but never without the class.
func TrimNils(fields []Value) []Value {
	for len(fields) > 1 && fields[len(fields)-1].IsNil() {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// SameTuple reports whether two lists of fields are equal, apart from nils at their ends.
func SameTuple(a, b []Value) bool { return slices.EqualFunc(TrimNils(a), TrimNils(b), Value.Equal) }

// Find returns an element of m with these fields, whose hash is given, or nil.
func (s *TupleSet) Find(m *Memory, hash uint64, fields []Value) *Element {
	s.catchUp()
	mask := uint32(len(s.slots) - 1)
	for i := uint32(hash); s.size > 0 && s.slots[i&mask].place != 0; i++ {
		if slot := s.slots[i&mask]; slot.hash == uint32(hash) && SameTuple(m.live[slot.place-1].Fields, fields) {
			return m.live[slot.place-1]
		}
	}
	return nil
}

// FindAll is Find for every element with these fields.
func (s *TupleSet) FindAll(m *Memory, hash uint64, fields []Value) (found []*Element) {
	s.catchUp()
	mask := uint32(len(s.slots) - 1)
	for i := uint32(hash); s.size > 0 && s.slots[i&mask].place != 0; i++ {
		if slot := s.slots[i&mask]; slot.hash == uint32(hash) && SameTuple(m.live[slot.place-1].Fields, fields) {
			found = append(found, m.live[slot.place-1])
		}
	}
	return found
}

// Add adds a live element, even if another has its values, as two rows of a table may.
func (s *TupleSet) Add(hash uint64, e *Element) {
	if len(s.waiting) == waitingPage {
		s.earlier, s.waiting = append(s.earlier, s.waiting), make([]tupleSlot, 0, waitingPage)
	}
	s.waiting = append(s.waiting, slotOf(hash, e))
}

func (s *TupleSet) catchUp() {
	if len(s.waiting) > 0 {
		s.placeWaiting()
	}
}

func (s *TupleSet) placeWaiting() {
	if s.size += len(s.earlier)*waitingPage + len(s.waiting); 2*s.size > len(s.slots) {
		old := s.slots
		s.slots = make([]tupleSlot, max(1<<bits.Len(uint(2*s.size-1)), 16))
		for _, slot := range old {
			if slot.place != 0 {
				s.put(slot)
			}
		}
	}
	for _, page := range s.earlier {
		for _, slot := range page {
			s.put(slot)
		}
	}
	for _, slot := range s.waiting {
		s.put(slot)
	}
	s.earlier, s.waiting = nil, s.waiting[:0]
}

func (s *TupleSet) put(slot tupleSlot) {
	mask, i := uint32(len(s.slots)-1), slot.hash
	for s.slots[i&mask].place != 0 {
		i++
	}
	s.slots[i&mask] = slot
}

// Remove removes an element that was added, and closes the gap behind it. It must be called as
// soon as the element leaves its memory, which will give its place to another.
func (s *TupleSet) Remove(hash uint64, e *Element) {
	s.catchUp()
	mask, gap := uint32(len(s.slots)-1), uint32(hash)
	for s.slots[gap&mask] != slotOf(hash, e) {
		gap++
	}
	for i := gap + 1; s.slots[i&mask].place != 0; i++ {
		if slot := s.slots[i&mask]; (i-slot.hash)&mask >= i-gap { // its probe sequence passes through the gap
			s.slots[gap&mask], gap = slot, i
		}
	}
	s.slots[gap&mask] = tupleSlot{}
	s.size--
}

// SetField puts a value into a field, making room for it.
func SetField(fields []Value, field int, v Value) []Value {
	for len(fields) <= field {
		fields = append(fields, Nil)
	}
	fields[field] = v
	return fields
}
