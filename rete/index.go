package rete

import (
	"github.com/tidwall/btree"

	"github.com/c5/c5/wm"
)

// An index finds the tokens of a memory by a key. It takes in new tokens only when it is used, so
// it costs nothing while no join probes it.
type index struct {
	plan   *indexPlan
	memory *memory
	seen   uint64 // the age up to which it has read the memory
	sink   int32

	buckets []ref // of entries; the length is a power of two

	tree *btree.BTreeG[rung] // of an ordered index, in place of buckets
}

// A rung is an item of an ordered index: a token with its key. A token whose key is neither a number
// nor a date is left out, since it passes no ordering test.
type rung struct {
	value wm.Value
	token ref
}

// index returns an index that holds every token of its memory.
func (m *Matcher) index(plan *indexPlan) *index {
	x := m.indexes[plan.id]
	if x == nil {
		x = &index{plan: plan, memory: m.memories[plan.memory.id]}
		x.sink, m.indexes[plan.id] = m.addSink(x), x
		if plan.ordered {
			x.tree = btree.NewBTreeGOptions(func(a, b rung) bool {
				order := m.symbols.CompareOrdered(a.value, b.value)
				return order < 0 || order == 0 && a.token < b.token
			}, btree.Options{NoLocks: true})
		}
	}
	if x.seen < x.memory.youngest {
		x.catchUp(m)
	}
	return x
}

func (x *index) catchUp(m *Matcher) {
	if need := int(x.memory.size); x.tree == nil && need >= len(x.buckets) {
		x.grow(m, need)
	}
	for r := m.unseen(x.memory, x.seen); r != 0; {
		t := m.token(r)
		if x.tree == nil {
			er, e := m.enter(x.sink, r, t)
			e.hash = x.hashOf(m, r, t)
			x.link(m, er, e)
		} else if value := m.value(t, x.plan.keys[0]); value.IsOrdered() {
			m.enter(x.sink, r, t)
			x.tree.Set(rung{value, r})
		}
		r = t.newer
	}
	x.seen = x.memory.youngest
}

func (x *index) hashOf(m *Matcher, r ref, t *token) uint32 {
	if x.plan.keys == nil {
		return identityHash(m.ancestor(r, x.plan.up))
	}
	var h uint64
	for _, key := range x.plan.keys {
		h = m.value(t, key).Hash(h)
	}
	return uint32(h >> 32)
}

// identityHash is one to one, so equal hashes mean the same token.
func identityHash(r ref) uint32 { return uint32(r) }

func (x *index) bucket(hash uint32) *ref { return &x.buckets[hash&uint32(len(x.buckets)-1)] }

func (x *index) link(m *Matcher, r ref, e *entry) {
	head := x.bucket(e.hash)
	if e.previous, e.next = 0, *head; e.next != 0 {
		m.entries.at(e.next).previous = r
	}
	*head = r
}

func (x *index) grow(m *Matcher, need int) {
	old, size := x.buckets, 16
	for size <= need {
		size *= 2
	}
	x.buckets = make([]ref, size)
	for _, r := range old {
		for r != 0 {
			e := m.entries.at(r)
			next := e.next
			x.link(m, r, e)
			r = next
		}
	}
}

func (x *index) drop(m *Matcher, _ ref, e *entry) {
	if x.tree != nil {
		x.tree.Delete(rung{m.value(m.token(e.token), x.plan.keys[0]), e.token})
		return
	}
	if e.previous != 0 {
		m.entries.at(e.previous).next = e.next
	} else {
		*x.bucket(e.hash) = e.next
	}
	if e.next != 0 {
		m.entries.at(e.next).previous = e.previous
	}
}

// outward visits the rungs whose value may satisfy "value predicate pivot", nearest first.
func (x *index) outward(predicate wm.Predicate, pivot wm.Value, visitor func(rung) bool) {
	visit := func(r rung) bool { return wm.Comparable(r.value, pivot) && visitor(r) }
	const first, last = 0, 1<<31 - 1
	switch predicate {
	case wm.Greater:
		x.tree.Ascend(rung{pivot, last}, visit)
	case wm.GreaterOrEqual:
		x.tree.Ascend(rung{pivot, first}, visit)
	case wm.Less:
		x.tree.Descend(rung{pivot, first}, visit)
	default:
		x.tree.Descend(rung{pivot, last}, visit)
	}
}
