package datalog

import (
	"errors"
	"math"
	"slices"

	"github.com/c5/c5/wm"
)

// A run performs plans. Its methods return false to abandon the steps under way: because of
// run.err, or because one answer is enough.
type run struct {
	store  *Store
	values *dictionary
	limits Limits
	err    error

	work      int64 // rows tried
	nextPoll  int64
	allowance int64 // the work at which an update gives way to deriving from nothing
	made      int64 // new tuples
	linked    int64 // new links of the component at hand, each of which will be a new tuple

	clause    *clause
	registers []id
	given     []uint32 // the rows that the plan starts from
	givenView view
	// failure is the error of an expression in the steps so far. They go on as if it had passed.
	failure error
	doubt   error // the failure with which the innermost negation has been blocked

	suspects  *table
	negation  *scope
	sought    *sought
	tuple     []id
	arguments []wm.Value
	batch     batch
	rehearsal rehearsal
}

// anyID is in the register of a formula that has failed. It matches every value.
const anyID = variantID

const pollInterval = 1 << 12

var errTooCostly = errors.New("deriving from nothing would be cheaper")

// prepare returns the first step of a clause's plan for a goal, ready to be performed.
func (r *run) prepare(c *clause, g goal) *step {
	p := c.planFor(g)
	for _, x := range p.indexes {
		x.catchUp()
	}
	for _, x := range p.inverses {
		x.catchUp(&r.store.config)
	}
	r.clause, r.registers, r.failure = c, c.registers, nil
	return p.first
}

func (r *run) poll() bool {
	if r.nextPoll = r.work + pollInterval; r.err == nil && r.limits.Stop != nil {
		r.err = r.limits.Stop()
	}
	if r.err == nil && r.work > r.allowance {
		r.err = errTooCostly
	}
	return r.err == nil
}

func (r *run) allow(work int64) { r.allowance = r.work + min(work, math.MaxInt64-r.work) }

// perform does a step and those after it. The rank is the highest among the rows so far that are
// of the clause's own component.
func (r *run) perform(s *step, rank uint32) bool {
	switch s.kind {
	case derive:
		return r.derive(rank)
	case matchGiven:
		s.view = r.givenView
		return r.tryEach(s, r.given, rank)
	case matchAll, matchIndexed, matchWhole:
		return r.match(s, rank)
	case matchInverse:
		x := s.check.inverse
		rows := x.rows[x.hash(r.store.config.Symbols, r.values.value(r.registers[s.check.left]))]
		return r.tryEach(s, rows, rank) && r.tryEach(s, x.failing, rank)
	case compare:
		passes, err := r.passes(s.check)
		return !passes && err == nil || r.proceed(s, rank, err)
	case assign:
		v, err := r.store.config.Machine.Evaluate(s.check.formula, r.read(s.check))
		if err != nil {
			r.registers[s.check.left] = anyID
		} else if v == wm.Missing {
			return true
		} else {
			r.registers[s.check.left] = r.values.id(v)
		}
		return r.proceed(s, rank, err)
	case deny:
		return r.deny(s, rank)
	case block:
		if r.failure != nil {
			r.doubt = r.failure
		}
		return r.failure != nil
	case suspect:
		r.tuple = r.tuple[:0]
		for _, outer := range r.negation.outer {
			r.tuple = append(r.tuple, r.values.key(r.registers[outer]))
		}
		r.suspects.intern(r.tuple, r.values.hash(r.tuple))
		return true
	}
	return r.explain(rank)
}

// proceed performs the steps after one whose expression may have failed.
func (r *run) proceed(s *step, rank uint32, failure error) bool {
	if failure == nil || r.failure != nil {
		return r.perform(s.next, rank)
	}
	r.failure = failure
	more := r.perform(s.next, rank)
	r.failure = nil
	return more
}

func (r *run) match(s *step, rank uint32) bool {
	t := s.table
	for i, k := range s.keyed {
		s.key[i] = r.registers[k.register]
	}
	// What has blocked a negation once is likely to again, as the largest value does for all others.
	if n := s.witness - 1; n < t.rows && !r.tryKey(s, n, rank) {
		return false
	}
	switch {
	case s.kind == matchAll || r.failure != nil && slices.Contains(s.key, anyID):
		for n := range t.rows {
			if !r.tryKey(s, n, rank) {
				return s.stopAt(n)
			}
		}
	case s.kind == matchWhole:
		return t.equals(s.key, func(n uint32, row []uint32) bool { return r.try(s, n, row, rank) })
	case s.copies != nil && r.failure == nil:
		return r.deriveAlong(s, *s.index.head(s.key), rank)
	default:
		older := s.index.older
		var link *uint32 // to the row at hand, unless that is the head, which stands for the key
		for next := *s.index.head(s.key); next != 0; next = older[next-1] {
			n := next - 1
			row := t.row(n)
			if row[state]&dead != 0 && link != nil {
				*link = older[n]
				continue
			}
			if link = &older[n]; !r.try(s, n, row, rank) {
				return s.stopAt(n)
			}
		}
	}
	return true
}

func (s *step) stopAt(n uint32) bool {
	if s.witnesses {
		s.witness = n + 1
	}
	return false
}

func (r *run) tryEach(s *step, rows []uint32, rank uint32) bool {
	for _, n := range rows {
		if !r.try(s, n, s.table.row(n), rank) {
			return false
		}
	}
	return true
}

// tryKey is try for a row that may not have the step's key.
func (r *run) tryKey(s *step, n, rank uint32) bool {
	row := s.table.row(n)
	return !r.agrees(s.keyed, row) || r.try(s, n, row, rank)
}

func (r *run) agrees(terms []term, row []uint32) bool {
	for _, t := range terms {
		if x := r.registers[t.register]; x != anyID && r.values.key(x) != r.values.key(row[header+t.column]) {
			return false
		}
	}
	return true
}

// try goes on with a row that has the step's key, if it matches otherwise.
func (r *run) try(s *step, n uint32, row []uint32, rank uint32) bool {
	if r.work++; r.work >= r.nextPoll && !r.poll() {
		return false
	}
	if row[state]&s.view.mask != s.view.want {
		return true
	}
	registers := r.registers
	for _, t := range s.binds {
		registers[t.register] = row[header+t.column]
	}
	if s.tested != nil && !r.agrees(s.tested, row) {
		return true
	}
	for _, t := range s.respells {
		registers[t.register] = row[header+t.column]
	}
	if s.matched = n; s.inside {
		rank = max(rank, row[state]>>rankShift)
	}
	if s.next.kind == derive {
		return r.derive(rank)
	}
	return r.perform(s.next, rank)
}

func (r *run) read(k *check) []wm.Value {
	r.arguments = r.arguments[:0]
	for _, v := range k.variables {
		r.arguments = append(r.arguments, r.values.value(r.registers[v.Slot]))
	}
	return r.arguments
}

func (r *run) passes(k *check) (_ bool, err error) {
	config := &r.store.config
	var right wm.Value
	switch {
	case k.filter != nil:
		return config.Machine.Filter(k.filter, r.read(k))
	case k.choices != nil:
		return slices.Contains(k.choices, r.values.key(r.registers[k.left])), nil
	case k.formula != nil:
		if right, err = config.Machine.Evaluate(k.formula, r.read(k)); err != nil {
			return false, err
		}
	default:
		right = r.values.value(r.registers[k.right])
	}
	return k.predicate.Holds(config.Symbols, r.values.value(r.registers[k.left]), right), nil
}

func (r *run) deny(s *step, rank uint32) bool {
	if d := s.denied; s.demand == holds && d.kind == matchWhole && d.tested == nil && d.next.kind == block {
		return r.hasWhole(d) || r.perform(s.next, rank) // the commonest negation is one lookup
	}
	blocked, doubt := r.blocked(s.denied)
	if blocked {
		return r.err == nil
	}
	if s.demand != holds {
		otherBlocked, otherDoubt := r.blocked(s.other)
		if same := doubt == nil && !otherBlocked && otherDoubt == nil; r.err != nil || same != (s.demand == unchanged) {
			return r.err == nil
		}
	}
	return r.proceed(s, rank, doubt)
}

// hasWhole reports whether a step that knows every column has a row.
func (r *run) hasWhole(s *step) bool {
	for i, k := range s.keyed {
		s.key[i] = r.registers[k.register]
	}
	r.work++
	return !s.table.equals(s.key, func(_ uint32, row []uint32) bool { return row[state]&s.view.mask != s.view.want })
}

// blocked reports whether something blocks a negation. If not, the error is that of an expression
// which had to decide whether something does.
func (r *run) blocked(denied *step) (bool, error) {
	failure, outerDoubt := r.failure, r.doubt
	r.failure, r.doubt = nil, nil
	blocked := !r.perform(denied, 0)
	doubt := r.doubt
	r.failure, r.doubt = failure, outerDoubt
	return blocked, doubt
}
