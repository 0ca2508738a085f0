package datalog

import (
	"errors"
	"slices"

	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

const batchSize = 256

// A batch holds derivations that are yet to be counted. Looking up many tuples together lets
// their cache misses overlap. No plan can tell, since counts take effect in the next round.
type batch struct {
	head   *table
	losing bool
	size   int
	tuples []id // end to end
	ranks  [batchSize]uint32
	hashes [batchSize]uint32
	slots  [batchSize]uint32
	loaded uint32 // keeps the compiler from dropping the loads that warm the cache
}

var errTooManyDerivations = errors.New("a maintained tuple has more than 4 billion derivations")

// begin readies the batch for the derivations of one relation.
func (b *batch) begin(head *table, side uint32) {
	b.head, b.losing, b.size = head, side == was, 0
	room := batchSize * len(head.fields)
	b.tuples = slices.Grow(b.tuples[:0], room)[:room]
}

// next returns the room for one more tuple.
func (b *batch) next(rank uint32) []id {
	width := len(b.head.fields)
	b.ranks[b.size] = rank
	b.size++
	return b.tuples[(b.size-1)*width : b.size*width]
}

// derive counts the tuples of the instantiation that is in the registers.
func (r *run) derive(rank uint32) bool {
	b := &r.batch
	switch {
	case r.failure != nil && b.losing: // it cannot have been counted
		return true
	case r.failure != nil:
		r.err = r.failure
		return false
	case r.clause.direct != nil:
		r.fill(b.next(rank))
		return b.size < batchSize || r.flush()
	}
	return r.rehearse(func(tuple []id) bool {
		copy(b.next(rank), tuple)
		return b.size < batchSize || r.flush()
	})
}

// fill gives the tuple of a direct clause.
func (r *run) fill(tuple []id) {
	direct, registers := r.clause.direct, r.registers
	for i, from := range direct {
		tuple[i] = registers[from]
	}
	for i := len(direct); i < len(tuple); i++ {
		tuple[i] = nilID
	}
}

// flush counts the derivations in the batch, and queues the rows that enter or leave.
func (r *run) flush() bool {
	b, t := &r.batch, r.batch.head
	width, size, mask := len(t.fields), b.size, uint32(len(t.slots)-1)
	b.size = 0
	for i := range size {
		b.hashes[i] = r.values.hash(b.tuples[i*width : (i+1)*width])
	}
	if t.rows > pageRows {
		for i, hash := range b.hashes[:size] {
			b.slots[i] = t.slots[hash&mask]
		}
		for i, slot := range b.slots[:size] {
			if slot != 0 && (slot^b.hashes[i])&^mask == 0 {
				b.loaded += t.row(slot&mask - 1)[firm]
			}
		}
	}
	for i := range size {
		n, row := t.intern(b.tuples[i*width:(i+1)*width], b.hashes[i])
		if b.losing {
			if row[total]--; b.ranks[i] < row[state]>>rankShift {
				if row[firm]--; row[firm] == 0 {
					r.store.queue(t, n, row)
				}
			}
			continue
		}
		if row[total] == 0 {
			r.store.enter(t, n, row)
			if row[state]&(is|told) == 0 {
				r.made++
			}
		}
		if b.ranks[i] < row[state]>>rankShift {
			row[firm]++
		}
		if row[total]++; row[total] == 0 {
			r.err = errTooManyDerivations
		}
	}
	if r.err == nil && r.limits.Tuples >= 0 && r.made > r.limits.Tuples {
		r.err = ErrTooManyTuples
	}
	return r.err == nil
}

// A rehearsal is the host of a rule's actions, and collects what they make for one relation.
type rehearsal struct {
	rhs.Host // no other method is called for a plain rule
	store    *Store
	head     *table
	frame    rhs.Frame
	row      []*wm.Element // made up, with only the fields that the actions read
	tuples   []id
	count    int
}

func (h *rehearsal) Schema() *wm.Schema { return h.store.config.Schema }

func (h *rehearsal) Make(fields []wm.Value) (_ *wm.Element, err error) {
	if fields[0] != h.head.class {
		return nil, nil
	}
	if h.store.converts(fields[0]) {
		if fields, err = h.store.config.Conform(fields); err != nil {
			return nil, err
		}
	}
	h.tuples = h.head.encode(h.tuples, fields)
	h.count++
	return nil, nil
}

// rehearse performs the actions of the clause's rule, and visits the tuples for its head.
func (r *run) rehearse(visit func(tuple []id) bool) bool {
	h, rule, machine := &r.rehearsal, r.clause.rule, r.store.config.Machine
	h.store, h.head, h.tuples, h.count = r.store, r.clause.head, h.tuples[:0], 0
	for len(h.row) < len(rule.Positives) {
		h.row = append(h.row, &wm.Element{})
	}
	for _, v := range rule.Inputs {
		e := h.row[v.Condition.Index]
		for len(e.Fields) <= v.Field {
			e.Fields = append(e.Fields, wm.Nil)
		}
		e.Fields[v.Field] = r.values.value(r.registers[v.Slot])
	}
	h.frame.Bind(rule, h.row[:len(rule.Positives)], nil)
	if r.err = machine.Rehearse(&h.frame, h); r.err != nil {
		return false
	}
	for i, width := 0, len(h.head.fields); i < h.count; i++ {
		if !visit(h.tuples[i*width : (i+1)*width]) {
			return false
		}
	}
	return true
}
