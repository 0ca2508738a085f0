package derive

import (
	"slices"

	"github.com/c5/c5/wm"
)

// An index chains the elements of a table whose keys hash alike, oldest first. It reads the table only
// as far as a join has needed, so tuples that are never joined as the older partner are never indexed.
// Elements are named by their positions in the table, counted from 1.
type index struct {
	table  *table
	fields []int
	chains []chain // probed linearly; a power of two of them, at most half of which are in use
	used   int
	next   []int32 // for each element that has been read, the next of its chain or 0
	upTo   wm.Tag  // all elements up to this tag have been read
}

type chain struct {
	hash        uint32
	first, last int32
}

func (t *table) indexOn(fields []int) *index {
	i := slices.IndexFunc(t.indexes, func(x *index) bool { return slices.Equal(x.fields, fields) })
	if i < 0 {
		i, t.indexes = len(t.indexes), append(t.indexes, &index{table: t, fields: fields, chains: make([]chain, 8)})
	}
	return t.indexes[i]
}

// mix adds a value to the hash of a key.
func mix(hash uint64, v wm.Value) uint64 { return v.Hash(hash + 1) }

// find returns the chain that has a hash, or the empty one where it belongs.
func (x *index) find(hash uint32) *chain {
	for i := hash; ; i++ {
		if c := &x.chains[i&uint32(len(x.chains)-1)]; c.hash == hash || c.first == 0 {
			return c
		}
	}
}

// readUpTo indexes the elements whose tags are at most limit.
func (x *index) readUpTo(limit wm.Tag) {
	for _, e := range x.table.elements[len(x.next):] {
		if e.Tag > limit {
			break
		}
		var hash uint64
		for _, field := range x.fields {
			hash = mix(hash, e.Field(field))
		}
		x.next = append(x.next, 0)
		position := int32(len(x.next))
		if c := x.find(uint32(hash)); c.first != 0 {
			x.next[c.last-1], c.last = position, position
		} else if *c, x.used = (chain{uint32(hash), position, position}), x.used+1; 2*x.used > len(x.chains) {
			x.grow()
		}
	}
	x.upTo = limit
}

func (x *index) grow() {
	old := x.chains
	x.chains = make([]chain, 2*len(old))
	for _, c := range old {
		if c.first != 0 {
			*x.find(c.hash) = c
		}
	}
}
