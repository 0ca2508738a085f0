package snode

import (
	"math"

	"github.com/tidwall/btree"

	"github.com/c5/c5/wm"
)

// Both types here have a counter for each value. Most small groups have one value, so a field named
// only holds its counter until a second value calls for the map or the tree.

// A variety counts the distinct values in a changing collection. Equal numbers are one value.
type variety struct {
	only   counter
	counts map[wm.Value]int32
}

// A ranking finds the least and the greatest in a changing collection of numbers and dates.
type ranking struct {
	only counter
	tree *btree.BTreeG[counter] // numbers before dates; equal numbers by preference
}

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
	if r.tree == nil {
		if r.only.members == 0 || r.only.value == v {
			c.members += r.only.members
			r.only = c
			return
		}
		r.tree = btree.NewBTreeGOptions(func(a, b counter) bool {
			order := symbols.CompareQuickly(a.value, b.value)
			return order < 0 || order == 0 && a.preference < b.preference
		}, btree.Options{NoLocks: true})
		r.tree.Set(r.only)
	}
	old, _ := r.tree.Get(c)
	if c.members += old.members; c.members == 0 {
		r.tree.Delete(c)
	} else {
		r.tree.Set(c)
	}
}

// extreme returns the least or the greatest number, or date if there is no number, or else nil.
func (r *ranking) extreme(greatest bool) wm.Value {
	if r.tree == nil && r.only.members > 0 {
		return r.only.value
	} else if r.tree == nil {
		return wm.Nil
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
