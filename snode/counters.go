package snode

import (
	"cmp"
	"iter"
	"math"

	"github.com/tidwall/btree"

	"github.com/c5/c5/wm"
)

// A variety counts the distinct values in a changing collection. Equal numbers are one value.
// Most small groups have one value, so only holds its counter until a second calls for the map.
type variety struct {
	only   counter
	counts map[wm.Value]int32
}

// A ranking finds the least and the greatest in a changing collection of numbers and dates. Until
// one of those two has left, it needs no others.
type ranking struct {
	least, greatest counter
	lost            bool                   // one has left, and the members must be read again
	tree            *btree.BTreeG[counter] // all values: numbers before dates, equal numbers by preference
}

// So few members are read again whenever an extreme is lost.
const fewToRank = 4

type counter struct {
	value   wm.Value
	members int32
	// preference says which of several equal numbers a ranking gives: the lowest.
	preference int32
}

func (s *variety) count(v wm.Value, change int32) {
	key := v.Key()
	if s.counts == nil {
		if s.only.members == 0 || s.only.value == key {
			s.only = counter{value: key, members: s.only.members + change}
			return
		}
		s.counts = map[wm.Value]int32{s.only.value: s.only.members}
	}
	if s.counts[key] += change; change < 0 && s.counts[key] == 0 {
		delete(s.counts, key)
	}
}

func (s *variety) size() int {
	if s.counts == nil {
		return int(min(s.only.members, 1))
	}
	return len(s.counts)
}

// preferenceOf puts an integer before a float, and that before the decimals by rising scale.
func preferenceOf(v wm.Value) int32 {
	switch {
	case v.IsDecimal():
		return 2 + int32(v.Scale())
	case v.IsFloat():
		return 1
	}
	return 0
}

func (r *ranking) count(symbols *wm.Symbols, v wm.Value, change int32) {
	c := counter{value: v, members: change, preference: preferenceOf(v)}
	switch {
	case r.tree != nil:
		r.countInTree(c)
	case r.lost:
	case r.least.members == 0:
		r.least, r.greatest = c, c
	default:
		r.least.rival(c, symbols.CompareQuickly(v, r.least.value))
		if v.IsNumber() == r.greatest.value.IsNumber() {
			r.greatest.rival(c, symbols.CompareQuickly(r.greatest.value, v))
		} else if v.IsNumber() {
			r.greatest = c
		}
		r.lost = r.least.members == 0 || r.greatest.members == 0
	}
}

// rival counts a value against an extreme. The order is negative if the value lies beyond it.
func (extreme *counter) rival(c counter, order int) {
	switch order = cmp.Or(order, int(c.preference-extreme.preference)); {
	case order < 0:
		*extreme = c
	case order == 0:
		extreme.members += c.members
	}
}

// reread finds the extremes again after one was lost. Many members get a tree, so that this is done
// only once.
func (r *ranking) reread(symbols *wm.Symbols, members iter.Seq[wm.Value]) {
	*r = ranking{}
	size := 0
	for range members {
		size++
	}
	if size > fewToRank {
		r.tree = btree.NewBTreeGOptions(func(a, b counter) bool {
			order := symbols.CompareQuickly(a.value, b.value)
			return order < 0 || order == 0 && a.preference < b.preference
		}, btree.Options{NoLocks: true})
	}
	for v := range members {
		if v.IsOrdered() {
			r.count(symbols, v, +1)
		}
	}
}

func (r *ranking) countInTree(c counter) {
	old, _ := r.tree.Get(c)
	if c.members += old.members; c.members == 0 {
		r.tree.Delete(c)
	} else {
		r.tree.Set(c)
	}
}

// extreme returns the least or the greatest number, or date if there is no number, or else nil.
func (r *ranking) extreme(symbols *wm.Symbols, members iter.Seq[wm.Value], greatest bool) wm.Value {
	if r.lost {
		r.reread(symbols, members)
	}
	if r.tree == nil && greatest {
		return r.greatest.value
	} else if r.tree == nil {
		return r.least.value
	}
	found, _ := r.tree.Min()
	take := func(c counter) bool {
		found = c
		return false
	}
	switch {
	case greatest && found.value.IsNumber():
		r.tree.Descend(counter{value: wm.Float(math.MaxFloat64), preference: math.MaxInt32}, take)
		r.tree.Ascend(counter{value: found.value}, take) // the preferred one of its equals
	case greatest:
		found, _ = r.tree.Max()
	}
	return found.value
}
