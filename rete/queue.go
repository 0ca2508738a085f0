package rete

import (
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A queue holds the rows of one factor of one rule, best first.
//
// It is a sink, and uses two fields of each row's entry: previous is the row's position in rows, or
// ^position if it is in parked, and next is the ref of its firingList, firedAlone or 0.
type queue struct {
	m        *Matcher
	rule     *ruleState
	plan     *factorPlan
	number   int     // of the factor in its rule
	last     *memory // whose tokens become the rows
	seen     uint64  // the age up to which it has read last
	demanded bool    // the elements of plan.fetchAll have been asked for
	sink     int32   // -1 until the first row

	seeking   *seekState // of the plan's seek node, if it has one
	pace      pacing
	inherited bool // it has rows, direct or from another plan, whose tokens it has yet to come to in last

	rows   rowHeap
	parked []row // out of the heap, having fired with every combination of the other factors' rows

	// vacant means that the best row has been removed, and rows[0] is only a placeholder. A firing
	// often removes the best row and makes the next best, which can then take its place without two
	// trips through the heap.
	vacant bool
}

type row struct {
	key   conflict.Key
	entry ref
	token ref
}

func (q *queue) size() int { return len(q.rows) + len(q.parked) }

func (q *queue) push(r row) {
	if q.vacant {
		q.vacant = false
		q.rows.ReplaceFirst(q, r)
	} else {
		q.rows.Push(q, r)
	}
}

// closeGap removes the placeholder of a vacant queue. Call it before reading the rows.
func (q *queue) closeGap() {
	if q.vacant {
		q.vacant = false
		q.rows.Remove(q, 0)
	}
}

// Before reports whether row a fires first.
func (q *queue) Before(a, b row) bool {
	if a.key != b.key {
		return a.key.Before(b.key)
	}
	m, l := q.m, &q.plan.layout
	m.comparer.Leads = m.leads(l)
	return m.comparer.Compare(m.rowOf(0, a.token, l), m.rowOf(1, b.token, l)) < 0
}

// Moved notes a row's position in its entry.
func (q *queue) Moved(r row, position int) { q.m.entries.at(r.entry).previous = ref(position) }

func (q *queue) keyOf(token ref) (key conflict.Key) {
	m, l := q.m, &q.plan.layout
	if m.leads(l) {
		return conflict.KeyOf(m.rowOf(0, token, l), true)
	}
	for _, position := range l.positions {
		t := m.token(token)
		if position >= 0 {
			key = key.With(t.element)
		}
		token = t.parent
	}
	return key
}

// catchUp takes in the new rows that pass the factor's tests, and reports false if it was stopped.
func (q *queue) catchUp() bool {
	m := q.m
	if q.seen == 0 && len(q.plan.tests) == 0 { // every token will be a row
		q.rows = slices.Grow(q.rows, int(q.last.size))
	}
	for r := m.unseen(q.last, q.seen); r != 0; {
		t := m.token(r)
		switch {
		case q.inherited && m.isIn(q.sink, t):
		case len(q.plan.tests) == 0 || q.passes(r):
			q.add(r, t)
		case m.err != nil:
			return false
		}
		if q.seen, r = t.age, t.newer; m.stopped() {
			return false
		}
	}
	q.seen, q.inherited = q.last.youngest, false
	return true
}

func (q *queue) passes(token ref) bool {
	m, trial := q.m, &q.rule.best
	trial.reset(q.rule.plan)
	q.copyRow(trial, token)
	for _, test := range q.plan.tests {
		var holds bool
		if holds, m.err = m.host.Test(q.rule.plan.id, test, trial.Row, &trial.Sets); !holds {
			return false
		}
	}
	return true
}

// add makes a token a row. The parked rows of the other factors have not fired with it, so they
// return to their heaps.
func (q *queue) add(r ref, t *token) {
	if q.sink < 0 {
		q.sink = q.m.addSink(q)
	}
	entry, _ := q.m.enter(q.sink, r, t)
	q.push(row{q.keyOf(r), entry, r})
	q.rule.frontier = nil
	if q.rule.parked {
		for i := range q.rule.factors {
			if other := &q.rule.factors[i]; other != q {
				other.unparkAll()
			}
		}
	}
}

// copyRow puts a row of this factor into an instantiation.
func (q *queue) copyRow(in *Instantiation, token ref) {
	m, plan := q.m, q.plan
	if q.last.node.kind == groupNode {
		in.Sets = append(in.Sets, q.last.sets.groups.Find(m.rowOf(0, token, &plan.layout)))
	}
	for _, position := range plan.layout.positions {
		t := m.token(token)
		if position >= 0 {
			in.Row[plan.slots[position]] = t.element
		}
		token = t.parent
	}
}

func (q *queue) drop(_ *Matcher, r ref, e *entry) {
	q.take(e)
	q.forget(r, e)
}

// forget ends the firings of a row.
func (q *queue) forget(r ref, e *entry) {
	if rule := q.rule; rule.justFired && rule.latest[q.number] == r {
		rule.justFired = false
	}
	if e.next != 0 {
		q.m.endFirings(r, e)
	}
}

// take removes a row from the heap or from the parked rows.
func (q *queue) take(e *entry) (taken row) {
	q.rule.frontier = nil
	if position := int(e.previous); position >= 0 {
		if taken = q.rows[position]; position == 0 {
			q.rows[0].key, q.vacant = conflict.Foremost(), true
		} else {
			q.rows.Remove(q, position)
		}
		return taken
	}
	position, last := int(^e.previous), len(q.parked)-1
	taken, q.parked[position] = q.parked[position], q.parked[last]
	q.Moved(q.parked[position], ^position)
	q.parked = q.parked[:last]
	return taken
}

// manyParked is the number of parked rows from which room is made for all the others at once.
const manyParked = 1 << 12

func (q *queue) parkFirst() {
	first := q.take(q.m.entries.at(q.rows[0].entry))
	q.closeGap()
	q.Moved(first, ^len(q.parked))
	if len(q.parked) == cap(q.parked) && len(q.parked) >= manyParked { // the other rows are likely to follow
		q.parked = slices.Grow(q.parked, len(q.rows)+1)
	}
	q.parked, q.rule.parked = appendRow(q.parked, first), true
}

func (q *queue) unparkAll() {
	for _, r := range q.parked {
		q.push(r)
	}
	q.parked = q.parked[:0]
}

// reorder ranks the rows anew after a change of strategy.
func (q *queue) reorder() {
	q.closeGap()
	q.rows, q.parked = append(q.rows, q.parked...), nil
	for i := range q.rows {
		q.rows[i].key = q.keyOf(q.rows[i].token)
	}
	q.rows.Init(q)
	q.rule.frontier = nil
}

// empty drops every row, so that the next catchUp reads them all again.
func (q *queue) empty() {
	q.unparkAll()
	for q.closeGap(); len(q.rows) > 0; q.closeGap() {
		q.discard(q.rows[len(q.rows)-1].entry)
	}
	q.seen = 0
}

// discard removes a row whose token lives on.
func (q *queue) discard(r ref) {
	q.drop(q.m, r, q.m.entries.at(r))
	q.m.leave(r)
}

// An Instantiation is one way in which a rule matches. It is valid until working memory changes.
type Instantiation struct {
	rule int
	Row  []*wm.Element // for each positive condition; with sets, the first row
	Sets snode.Sets
	rows []ref // an entry for each factor

	direct directRow // if it is set, rows means nothing
}

func (in *Instantiation) reset(plan *rulePlan) {
	if in.Row == nil {
		in.rule, in.Row = plan.id, make([]*wm.Element, len(plan.rule.Positives))
	}
	in.Sets, in.rows, in.direct.age = in.Sets[:0], in.rows[:0], 0
}
