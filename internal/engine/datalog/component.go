package datalog

import (
	"errors"
	"math"
	"slices"
)

// A component is a set of relations that depend on each other, with the clauses that derive them.
//
// A row has a rank, and a derivation is firm if its premises in the component all have lower ones.
// Firm derivations cannot go round a cycle, so a row that keeps one stays. One that loses its last
// leaves, which may take others with it. Those that still have some derivation afterwards come
// back with a new rank. This is delete-and-rederive, in which the counts stop the deletion early
// and spare the search for other derivations. Without recursion it is just counting.
type component struct {
	tables    []*table
	inputs    []*table // that its clauses read, apart from its own
	clauses   []*clause
	stratum   int
	recursive bool

	stale   bool   // an input has changed
	unsound bool   // its counts are not those of the last commit, so it must start from nothing
	clock   uint32 // the rank of the rows that are derived now
	cost    int64  // the work of the last derivation from nothing
}

var errTooDeep = errors.New("a maintained rule recurses too deeply: the limit is 16 million rounds")

func (c *component) forgetPlans() {
	for _, clause := range c.clauses {
		clear(clause.plans)
	}
}

// update brings a component up to date.
func (r *run) update(c *component) error {
	// A change can cost more than starting again, say if it is large and no index helps.
	afresh, made := c.unsound || c.clock > maxRank/2, r.made
	r.linked = 0
	if c.unsound = true; !afresh {
		r.allow(4*(c.cost+c.size()) + 1<<16)
		if afresh = !r.applyChanges(c) && errors.Is(r.err, errTooCostly); afresh {
			r.err, r.made, r.linked = nil, made, 0
		}
	}
	if afresh {
		start := r.work
		r.allow(math.MaxInt64)
		r.deriveFromNothing(c)
		c.cost = r.work - start
	}
	if r.err == nil {
		for _, t := range c.tables {
			if t.closure == nil {
				r.store.publish(t)
			}
		}
		r.store.updated = append(r.store.updated, c)
	}
	return r.err
}

func (c *component) size() (rows int64) {
	for _, t := range c.tables {
		rows += int64(t.size() + t.supports.size())
	}
	for _, t := range c.inputs {
		rows += int64(t.size())
	}
	return rows
}

func (r *run) deriveFromNothing(c *component) {
	c.clock = 1
	for _, t := range c.tables {
		t.round, t.next = nil, nil
		for n := range t.rows {
			if row := t.row(n); row[state]&dead == 0 {
				row[state], row[total], row[firm] = row[state]&flagMask&^(held|fresh), 0, 0
				r.store.list(t, n, row)
			}
		}
		r.batch.begin(t, is)
		for n := range t.supports.rows {
			if !r.copySupport(t, n, having(is)) {
				return
			}
		}
		if !r.flush() {
			return
		}
	}
	for _, clause := range c.clauses {
		if !clause.readsOwn() && !r.count(clause, goal{everything, 0, is}) {
			return
		}
	}
	r.rounds(c, is)
}

func (c *clause) readsOwn() bool {
	return slices.ContainsFunc(c.atoms, func(a *atom) bool { return a.table.component == c.head.component })
}

func (r *run) applyChanges(c *component) bool {
	if !r.followInputs(c, was) || !r.rounds(c, was) {
		return false
	}
	if c.recursive {
		c.clock++
		for _, t := range c.tables {
			for _, n := range t.changed {
				if row := t.row(n); row[state]&held == 0 && row[total] > 0 {
					r.store.enter(t, n, row)
					row[firm] = row[total]
				}
			}
		}
	}
	return r.followInputs(c, is) && r.rounds(c, is)
}

// followInputs counts the derivations that are lost or gained directly by changes from outside.
func (r *run) followInputs(c *component, side uint32) bool {
	onlyThere := view{was | is, side}
	for _, t := range c.tables {
		r.batch.begin(t, side)
		for _, n := range t.supports.changed {
			if !r.copySupport(t, n, onlyThere) {
				return false
			}
		}
		if !r.flush() {
			return false
		}
	}
	for _, clause := range c.clauses {
		for i, a := range clause.atoms {
			if a.table.component != c && a.table.anyChanged(onlyThere) {
				if r.given, r.givenView = a.table.changed, onlyThere; !r.count(clause, goal{byInput, i, side}) {
					return false
				}
			}
		}
		for i := range clause.negations {
			if !r.followNegation(clause, i, side) {
				return false
			}
		}
	}
	return true
}

func (t *table) anyChanged(v view) bool {
	return slices.ContainsFunc(t.changed, func(n uint32) bool { return t.row(n)[state]&v.mask == v.want })
}

func (r *run) copySupport(t *table, n uint32, v view) bool {
	if row := t.supports.row(n); row[state]&v.mask == v.want {
		copy(r.batch.next(0), row[header:])
	}
	return r.batch.size < batchSize || r.flush()
}

// followNegation counts the derivations for which a negation holds on one side only. It first
// collects the distinct values of its variables that the changed rows bear on.
func (r *run) followNegation(c *clause, place int, side uint32) bool {
	negation := c.negations[place]
	r.negation, r.suspects = negation, nil
	for i, a := range c.patterns {
		depth, in := 1, a.scope
		for ; in != nil && in != negation; in = in.parent {
			depth++
		}
		// A row that is only on the other side blocks there; under two negations it is the reverse.
		flipping := view{was | is, side}
		if depth%2 == 1 {
			flipping.want ^= was | is
		}
		if negation.computes && side == is { // any change can make an expression fail
			flipping = view{}
		}
		if in == nil || !a.table.anyChanged(flipping) {
			continue
		}
		if r.suspects == nil {
			r.suspects = newTable(c.head.class, r.values)
			r.suspects.stride += uint32(len(negation.outer))
		}
		if r.given, r.givenView = a.table.changed, flipping; !r.perform(r.prepare(c, goal{suspects, i, is}), 0) {
			return false
		}
	}
	found := r.suspects
	if r.suspects = nil; found == nil {
		return true
	}
	first := r.prepare(c, goal{byInput, len(c.atoms) + place, side})
	r.batch.begin(c.head, side)
	for n := range found.rows {
		for i, x := range found.row(n)[header:] {
			r.registers[negation.outer[i]] = x
		}
		if !r.perform(first, 0) {
			return false
		}
	}
	return r.flush()
}

// count counts the derivations that a plan finds.
func (r *run) count(c *clause, g goal) bool {
	if slices.ContainsFunc(c.atoms, func(a *atom) bool { return a.table.size() == 0 }) {
		return true
	}
	r.batch.begin(c.head, g.side)
	return r.perform(r.prepare(c, g), 0) && r.flush()
}

// rounds lets the queued rows leave (on the old side) or enter (on the new), and follows what that
// does to others until no more are queued.
func (r *run) rounds(c *component, side uint32) bool {
	for slices.ContainsFunc(c.tables, func(t *table) bool { return len(t.next) > 0 }) {
		for _, t := range c.tables {
			t.round, t.next = t.next, t.round[:0]
			for _, n := range t.round {
				t.row(n)[state] |= held | fresh
			}
		}
		if c.recursive && !r.followRound(c, side) {
			return false
		}
		ending := fresh
		if side == was {
			ending |= held
		}
		for _, t := range c.tables {
			for _, n := range t.round {
				t.row(n)[state] &^= ending
			}
		}
	}
	for _, t := range c.tables {
		t.round, t.next = emptied(t.round), emptied(t.next)
	}
	return true
}

func (r *run) followRound(c *component, side uint32) bool {
	if side == is {
		if c.clock++; c.clock >= maxRank {
			r.err = errTooDeep
			return false
		}
	}
	for _, clause := range c.clauses {
		for i, a := range clause.atoms {
			if a.table.component == c && len(a.table.round) > 0 {
				if r.given, r.givenView = a.table.round, (view{}); !r.count(clause, goal{byRound, i, side}) {
					return false
				}
			}
		}
	}
	return true
}
