package wm

import "hash/maphash"

// A textIndex finds a symbol by its text. It is a hash table with linear probing and no pointers.
// With a map[string]uint32, growing and garbage collection took half of the time to load a data
// file of a million names.
type textIndex struct {
	slots  []textSlot // a power of two, at most half full
	size   int
	warmed uint32 // of no use, but the compiler would drop loads whose result went nowhere
}

type textSlot struct {
	hash  uint32
	place uint32 // the index in Symbols.symbols plus one; 0 in an empty slot
}

var textSeed = maphash.MakeSeed()

func hashText(text string) uint32 { return uint32(maphash.String(textSeed, text)) }

func (x *textIndex) find(symbols []symbol, text string, hash uint32) (place int, ok bool) {
	mask := uint32(len(x.slots) - 1)
	for i := hash; x.size > 0 && x.slots[i&mask].place != 0; i++ {
		if slot := x.slots[i&mask]; slot.hash == hash && symbols[slot.place-1].text == text {
			return int(slot.place - 1), true
		}
	}
	return 0, false
}

// warm brings the slots of some texts into the processor's cache, unless the table is small enough to stay there.
func (x *textIndex) warm(texts []string) {
	const cached = 1 << 16
	var hashes [64]uint32
	for len(x.slots) > cached && len(texts) > 0 {
		n := min(len(texts), len(hashes))
		for i, text := range texts[:n] {
			hashes[i] = hashText(text)
		}
		for _, hash := range hashes[:n] {
			x.warmed += x.slots[hash&uint32(len(x.slots)-1)].place
		}
		texts = texts[n:]
	}
}

func (x *textIndex) add(hash uint32, place int) {
	if x.size++; 2*x.size > len(x.slots) {
		old := x.slots
		x.slots = make([]textSlot, max(2*len(old), 16))
		for _, slot := range old {
			if slot.place != 0 {
				x.put(slot)
			}
		}
	}
	x.put(textSlot{hash, uint32(place + 1)})
}

func (x *textIndex) put(slot textSlot) {
	mask, i := uint32(len(x.slots)-1), slot.hash
	for x.slots[i&mask].place != 0 {
		i++
	}
	x.slots[i&mask] = slot
}

func (x *textIndex) clear() {
	clear(x.slots)
	x.size = 0
}
