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
	rows   [batchSize]uint32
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

// deriveAlong is the innermost loop of most plans, in which a row of an index's chain is at once a
// derivation. It does what try and derive would, but fills the batch itself.
func (r *run) deriveAlong(s *step, next, rank uint32) bool {
	b, t, older, tuple := &r.batch, s.table, s.index.older, s.tuple
	if r.work >= r.nextPoll && !r.poll() {
		return false
	}
	r.fill(tuple)
	var link *uint32
	for ; next != 0; next = older[next-1] {
		row := t.row(next - 1)
		if row[state]&dead != 0 && link != nil {
			*link = older[next-1]
			continue
		}
		link = &older[next-1]
		if r.work++; row[state]&s.view.mask != s.view.want {
			continue
		}
		made := b.tuples[b.size*len(tuple):][:len(tuple)]
		for i, x := range tuple {
			if column := s.copies[i]; column != 0 {
				x = row[column]
			}
			made[i] = x
		}
		if b.ranks[b.size] = rank; s.inside {
			b.ranks[b.size] = max(rank, row[state]>>rankShift)
		}
		if b.size++; b.size == batchSize && !r.flush() {
			return false
		}
	}
	return true
}

// guess puts in b.rows the row that each tuple of the batch probably has, plus one, and brings it
// into the cache. No load in a loop depends on another, so the processor overlaps them.
func (r *run) guess(size int) {
	b, t := &r.batch, r.batch.head
	width, slots, mask := len(t.fields), t.slots, uint32(len(t.slots)-1)
	hashes, rows, loaded := b.hashes[:size], b.rows[:size], uint32(0)
	for i := range hashes {
		hashes[i] = r.values.hash(b.tuples[i*width : (i+1)*width])
	}
	for i, hash := range hashes {
		rows[i] = slots[hash&mask]
	}
	for i, hash := range hashes {
		slot := rows[i]
		for at := hash + 1; slot != 0 && (slot^hash)&^mask != 0; at++ {
			slot = slots[at&mask]
		}
		rows[i] = slot & mask
	}
	if t.rows > 16*pageRows {
		pages, stride := t.pages, t.stride
		for _, n := range rows {
			n = max(n, 1) - 1
			page, at := pages[n/pageRows], n%pageRows*stride
			loaded += page[at] + page[at+stride-1]
		}
		b.loaded += loaded
	}
}

// flush counts the derivations in the batch, and queues the rows that enter or leave.
func (r *run) flush() bool {
	b, t := &r.batch, r.batch.head
	width, size := len(t.fields), b.size
	b.size = 0
	r.guess(size)
	for i, n := range b.rows[:size] {
		tuple := b.tuples[i*width : (i+1)*width]
		var row []uint32
		if n != 0 {
			n--
			row = t.row(n)
		}
		if row == nil || row[state]&dead != 0 || !slices.Equal(row[header:], tuple) {
			n, row = t.intern(tuple, b.hashes[i])
		}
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
			switch {
			case t.closure == nil && row[state]&(is|told) == 0:
				r.made++
			case t.closure != nil && !t.closure.shows(tuple):
				r.linked++
			}
		}
		if b.ranks[i] < row[state]>>rankShift {
			row[firm]++
		}
		if row[total]++; row[total] == 0 {
			r.err = errTooManyDerivations
		}
	}
	if r.err == nil && r.limits.Tuples >= 0 && max(r.made, r.linked) > r.limits.Tuples {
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
