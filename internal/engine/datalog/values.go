package datalog

import "github.com/c5/c5/wm"

// An id stands for a value with its spelling. A small natural number is its own id. Of the ids of
// equal values one is their key, and the others are variants.
type id = uint32

const (
	listedID  id = 1 << 30 // the rest of the id is a place in the dictionary
	variantID id = 1 << 31
	placeMask    = listedID - 1
	nilID        = listedID
)

// A dictionary gives values their ids.
type dictionary struct {
	values    []wm.Value // by place
	keys      []id       // by place
	ids       map[wm.Value]id
	free      []uint32
	pinned    []id // the constants of the rules
	variants  bool // there has been one
	nextSweep int  // the number of ids at which the unused ones are looked for
}

const fewestToSweep = 1 << 12

func newDictionary() dictionary {
	d := dictionary{ids: map[wm.Value]id{}, nextSweep: fewestToSweep}
	d.pin(wm.Nil)
	return d
}

func (d *dictionary) id(v wm.Value) id {
	if v.IsInt() && uint64(v.Int()) < uint64(listedID) {
		return id(v.Int())
	}
	if known, ok := d.ids[v]; ok {
		return known
	}
	key, isVariant := id(0), v.Key() != v
	if isVariant {
		key, d.variants = d.id(v.Key()), true
	}
	place := uint32(len(d.values))
	if last := len(d.free) - 1; last >= 0 {
		place, d.free = d.free[last], d.free[:last]
	} else {
		d.values, d.keys = append(d.values, v), append(d.keys, 0)
	}
	made := place | listedID
	if isVariant {
		made |= variantID
	} else {
		key = made
	}
	d.values[place], d.keys[place], d.ids[v] = v, key, made
	return made
}

func (d *dictionary) pin(v wm.Value) id {
	d.pinned = append(d.pinned, d.id(v))
	return d.id(v)
}

func (d *dictionary) value(x id) wm.Value {
	if x < listedID {
		return wm.Int(int64(x))
	}
	return d.values[x&placeMask]
}

// key returns what is the same for the ids of equal values.
func (d *dictionary) key(x id) id {
	if x < variantID {
		return x
	}
	return d.keys[x&placeMask]
}

// hash is the same for equal tuples.
func (d *dictionary) hash(tuple []id) uint32 {
	var h uint64
	for _, x := range tuple {
		h = (h ^ h>>32 ^ uint64(d.key(x))) * 0x9e3779b97f4a7c15
	}
	return uint32((h ^ h>>32) * 0xd6e8feb86659fd93 >> 32)
}

func (d *dictionary) equal(a, b []id) bool {
	for i, x := range a {
		if d.key(x) != d.key(b[i]) {
			return false
		}
	}
	return true
}

// plainer reports whether a is to be shown rather than b, which is equal to it.
func (d *dictionary) plainer(a, b []id) bool {
	ornament := func(v wm.Value) int {
		switch {
		case v.IsDecimal():
			return 1 + v.Scale()
		case v.IsFloat():
			return 2 + wm.MaxScale
		}
		return 0
	}
	for i, x := range a {
		if x != b[i] {
			return ornament(d.value(x)) < ornament(d.value(b[i]))
		}
	}
	return false
}

func (d *dictionary) mark(symbols *wm.Symbols) { symbols.Mark(d.values) }

// sweep frees the ids that no table holds. The next sweep waits for new ids in proportion to the
// cost of this one.
func (d *dictionary) sweep(tables []*table) {
	used, cells := make([]bool, len(d.values)), 0
	use := func(tuple []id) {
		for _, x := range tuple {
			if x >= listedID {
				used[x&placeMask] = true
			}
			if key := d.key(x); key >= listedID {
				used[key&placeMask] = true
			}
		}
		cells += len(tuple)
	}
	use(d.pinned)
	for _, t := range tables {
		for n := range t.rows {
			use(t.row(n)[header:])
		}
	}
	for v, x := range d.ids {
		if place := x & placeMask; !used[place] {
			delete(d.ids, v)
			d.values[place], d.free = wm.Nil, append(d.free, place)
		}
	}
	d.nextSweep = 2*len(d.ids) + cells/4 + fewestToSweep
}
