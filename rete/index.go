package rete

// An index finds the tokens of a memory by a key. It takes in new tokens only when it is used, so
// it costs nothing while no join probes it.
type index struct {
	plan   *indexPlan
	memory *memory
	seen   uint64 // the age up to which it has read the memory
	sink   int32

	buckets []ref // of entries; the length is a power of two
}

// index returns an index that holds every token of its memory.
func (m *Matcher) index(plan *indexPlan) *index {
	x := m.indexes[plan.id]
	if x == nil {
		x = &index{plan: plan, memory: m.memories[plan.memory.id]}
		x.sink, m.indexes[plan.id] = m.addSink(x), x
	}
	if x.seen < x.memory.youngest {
		x.catchUp(m)
	}
	return x
}

func (x *index) catchUp(m *Matcher) {
	if need := int(x.memory.size); need >= len(x.buckets) {
		x.grow(m, need)
	}
	for r := m.unseen(x.memory, x.seen); r != 0; {
		t := m.token(r)
		er, e := m.enter(x.sink, r, t)
		e.hash = x.hashOf(m, r, t)
		x.link(m, er, e)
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
	if e.previous != 0 {
		m.entries.at(e.previous).next = e.next
	} else {
		*x.bucket(e.hash) = e.next
	}
	if e.next != 0 {
		m.entries.at(e.next).previous = e.previous
	}
}
