package deduce

import "math/bits"

// A memo remembers some of the packed tuples that a relation is known to have. Asking the relation
// follows three pointers, and most derivations ask for a tuple that was asked for before. Each key has
// one place, from which a later one may push it. The zero memo is empty, and no memo has the key 0.
type memo struct {
	keys  []uint64
	shift uint8
	added int
}

const smallestMemo, largestMemo = 1 << 4, 1 << 18

func (m *memo) place(key uint64) *uint64 { return &m.keys[key*0x9e3779b97f4a7c15>>m.shift] }

func (m *memo) has(key uint64) bool { return key != 0 && m.keys != nil && *m.place(key) == key }

func (m *memo) add(key uint64) {
	if key == 0 {
		return
	}
	if m.added++; 2*m.added > len(m.keys) && len(m.keys) < largestMemo {
		old := m.keys
		m.keys = make([]uint64, max(2*len(old), smallestMemo))
		m.shift = uint8(bits.LeadingZeros64(uint64(len(m.keys) - 1)))
		for _, kept := range old {
			if kept != 0 {
				*m.place(kept) = kept
			}
		}
	}
	*m.place(key) = key
}
