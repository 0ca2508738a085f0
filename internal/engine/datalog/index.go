package datalog

import "slices"

// An index chains the rows that are equal in some columns, newest first. It takes in new rows
// only when it is about to be read, and a reader unlinks the dead ones that it meets.
type index struct {
	table   *table
	columns []int
	heads   []uint32 // open-addressed; a row's number plus one
	older   []uint32 // by row, likewise
	keys    int
	key     []id // scratch
}

func (t *table) index(columns []int) *index {
	for _, x := range t.indexes {
		if slices.Equal(x.columns, columns) {
			return x
		}
	}
	x := &index{table: t, columns: columns, key: make([]id, len(columns))}
	x.clear()
	t.indexes = append(t.indexes, x)
	return x
}

func (x *index) clear() { x.heads, x.older, x.keys = make([]uint32, 8), nil, 0 }

// head returns the slot of a key's chain, or the empty one where that belongs.
func (x *index) head(key []id) *uint32 {
	values, mask := x.table.values, uint32(len(x.heads)-1)
probing:
	for at := values.hash(key) & mask; ; at = (at + 1) & mask {
		if n := x.heads[at]; n != 0 {
			row := x.table.row(n - 1)
			for i, column := range x.columns {
				if values.key(row[header+column]) != values.key(key[i]) {
					continue probing
				}
			}
		}
		return &x.heads[at]
	}
}

func (x *index) headOf(n uint32) *uint32 {
	row := x.table.row(n)
	for i, column := range x.columns {
		x.key[i] = row[header+column]
	}
	return x.head(x.key)
}

func (x *index) catchUp() {
	x.older = slices.Grow(x.older, int(x.table.rows)-len(x.older))
	for n := uint32(len(x.older)); n < x.table.rows; n++ {
		head := x.headOf(n)
		if *head == 0 {
			x.keys++
		}
		if x.older, *head = append(x.older, *head), n+1; 2*x.keys > len(x.heads) {
			old := x.heads
			x.heads = make([]uint32, 2*len(old))
			for _, first := range old {
				if first != 0 {
					*x.headOf(first - 1) = first
				}
			}
		}
	}
}

// fanOut estimates how many rows share a key.
func (x *index) fanOut() float64 {
	x.catchUp()
	return float64(x.table.rows) / float64(max(x.keys, 1))
}
