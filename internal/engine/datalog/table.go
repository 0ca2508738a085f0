package datalog

import (
	"slices"

	"github.com/c5/c5/wm"
)

// A row is these words, followed by an id for each column of its table.
const (
	state = iota // the flags below, and above them the rank: the round in which it was derived
	total        // its derivations; in a base table, its elements
	firm         // those derivations whose premises in its own component all have lower ranks
	header
)

const (
	was    uint32 = 1 << iota // later components saw it at the last commit
	is                        // they see it now
	held                      // its own component sees it
	fresh                     // it enters or leaves that component in this round
	told                      // it has been delivered as present
	listed                    // it is in the table's list of changed rows
	dead                      // it waits for compaction, and is never used again

	rankShift = iota
	flagMask  = 1<<rankShift - 1
	maxRank   = 1<<(32-rankShift) - 1
)

const (
	pageRows = 1 << 12
	// A set of up to sparseSlots fits the cache, so it is kept half empty to end a vain search soon.
	sparseSlots = 1 << 18
)

// A table holds the distinct rows of a class. Rows are only appended, until it is compacted.
type table struct {
	class  wm.Value
	fields []int // by column
	values *dictionary

	pages  [][]uint32
	stride uint32 // the words in a row
	rows   uint32
	dead   uint32
	// slots is an open-addressed set, in which equal rows have the same home. A slot has the number
	// of a row plus one and, in the bits that no such number needs, a part of its hash.
	slots    []uint32
	indexes  []*index
	inverses []*inverse

	changed []uint32 // the rows whose flags may have changed since the last commit
	readers []*component

	// Of a derived relation:
	component           *component
	supports            *table   // what Support has said; a clause copies it
	round, next         []uint32 // the rows that enter or leave in this round, and in the next
	undelivered         []uint32 // the rows that may differ from what has been delivered
	removals, additions int      // how many do
	links, closure      *table   // of a transitive relation and of its links, each other (transitive.go)
}

func newTable(class wm.Value, values *dictionary) *table {
	return &table{class: class, values: values, stride: header, slots: make([]uint32, 8)}
}

func (t *table) row(n uint32) []uint32 {
	at := n % pageRows * t.stride
	return t.pages[n/pageRows][at : at+t.stride : at+t.stride]
}

func (t *table) size() int { return int(t.rows - t.dead) }

// column returns the column that holds a field. If there is none it adds one, full of nil.
func (t *table) column(field int) int {
	if column := slices.Index(t.fields, field); column >= 0 {
		return column
	}
	old := *t
	t.fields, t.stride, t.pages, t.rows = append(t.fields, field), t.stride+1, nil, 0
	for n := range old.rows {
		row := t.appendRow()
		row[copy(row, old.row(n))] = nilID
	}
	t.rehash()
	if t.component != nil {
		t.component.forgetPlans()
	}
	for _, c := range t.readers {
		c.forgetPlans()
	}
	return len(t.fields) - 1
}

// appendRow returns a new row of zeros. A small table grows its first page by steps.
func (t *table) appendRow() []uint32 {
	page := int(t.rows / pageRows)
	if page == len(t.pages) {
		t.pages = append(t.pages, make([]uint32, min(page*pageRows, pageRows)*int(t.stride)))
	}
	if page == 0 {
		t.pages[0] = append(t.pages[0], make([]uint32, t.stride)...)
	}
	t.rows++
	return t.row(t.rows - 1)
}

// intern returns the row that is spelled as a tuple, which it adds if there is none.
func (t *table) intern(tuple []id, hash uint32) (uint32, []uint32) {
	mask := uint32(len(t.slots) - 1)
	at := hash & mask
	for ; t.slots[at] != 0; at = (at + 1) & mask {
		if slot := t.slots[at]; (slot^hash)&^mask == 0 {
			n := slot&mask - 1
			if row := t.row(n); slices.Equal(row[header:], tuple) {
				if row[state]&dead == 0 {
					return n, row
				}
				break
			}
		}
	}
	row := t.appendRow()
	copy(row[header:], tuple)
	if t.slots[at] = hash&^mask | t.rows; t.rows > mask-mask/4-1 || t.rows > mask/2 && mask < sparseSlots {
		t.rehash()
	}
	return t.rows - 1, row
}

// equals visits the rows that equal a tuple, however they are spelled.
func (t *table) equals(tuple []id, visit func(n uint32, row []uint32) bool) bool {
	slots, hash := t.slots, t.values.hash(tuple)
	mask := uint32(len(slots) - 1)
	for at := hash & mask; slots[at] != 0; at = (at + 1) & mask {
		if slot := slots[at]; (slot^hash)&^mask == 0 {
			n := slot&mask - 1
			if row := t.row(n); t.values.equal(tuple, row[header:]) && !visit(n, row) {
				return false
			}
		}
	}
	return true
}

func (t *table) rehash() {
	size := uint32(8)
	for size/2 <= t.rows {
		size *= 2
	}
	slots, mask := make([]uint32, size), size-1
	var hashes [batchSize]uint32 // hashing apart from storing lets the cache misses overlap
	for first := uint32(0); first < t.rows; first += batchSize {
		batch := hashes[:min(batchSize, t.rows-first)]
		for i := range batch {
			batch[i] = t.values.hash(t.row(first + uint32(i))[header:])
		}
		for i, hash := range batch {
			if n := first + uint32(i); t.dead == 0 || t.row(n)[state]&dead == 0 {
				at := hash & mask
				for slots[at] != 0 {
					at = (at + 1) & mask
				}
				slots[at] = hash&^mask | (n + 1)
			}
		}
	}
	t.slots = slots
}

// bury marks a row as dead if nothing needs it.
func (t *table) bury(row []uint32) {
	if row[state]&flagMask == 0 {
		row[state] = dead
		t.dead++
	}
}

// compact drops the dead rows and numbers the others anew, so no list may refer to any.
func (t *table) compact() {
	if t.dead == 0 {
		return
	}
	old := *t
	t.pages, t.rows, t.dead = nil, 0, 0
	for n := range old.rows {
		if row := old.row(n); row[state]&dead == 0 {
			copy(t.appendRow(), row)
		}
	}
	t.rehash()
	for _, x := range t.inverses {
		x.clear()
	}
	for _, x := range t.indexes {
		x.clear()
	}
}

// emptied returns an empty list, which keeps the room of a short one.
func emptied(list []uint32) []uint32 {
	if cap(list) > pageRows {
		return nil
	}
	return list[:0]
}

// push is append, but doubles a long list too, which copies far less.
func push(list []uint32, n uint32) []uint32 {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list)+1)
	}
	return append(list, n)
}
