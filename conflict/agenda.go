package conflict

import (
	"math"

	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/wm"
)

// An Entry is a rule's place on the agenda.
type Entry struct {
	ID          int // the rule's number in the Order
	Stratum     int // lower goes first; Ordinary for a rule that is not deductive
	Priority    float64
	Specificity int

	rank         Rank
	position     int // in the heap, counted from 1; 0 while the rule has no instantiation
	predecessors int // how many listed rules of the same stratum and priority precede this one
}

// Ordinary is the stratum that comes after all those of deductive rules.
const Ordinary = math.MaxInt

// Listed reports whether the rule has an instantiation on the agenda.
func (e *Entry) Listed() bool { return e.position > 0 }

// An Agenda is a heap of the rules that can fire.
type Agenda struct {
	strategy Strategy
	order    *Order
	entries  heap.Heap[*Entry]
	paired   map[*Entry]bool // the listed rules that some precedes pair concerns
}

// Reset empties the agenda and gives it a strategy and an order. It returns the rules that were
// listed, which must be offered again.
func (a *Agenda) Reset(strategy Strategy, order *Order) (listed []*Entry) {
	listed = a.entries
	for _, e := range listed {
		e.position, e.predecessors = 0, 0
	}
	*a = Agenda{strategy: strategy, order: order}
	return listed
}

// Strategy returns the strategy in force.
func (a *Agenda) Strategy() Strategy { return a.strategy }

// First returns the rule that fires next, or nil.
func (a *Agenda) First() *Entry {
	if len(a.entries) == 0 {
		return nil
	}
	return a.entries[0]
}

// Entries returns the listed rules, in no useful order.
func (a *Agenda) Entries() []*Entry { return a.entries }

// Offer lists a rule with the row of its best instantiation, replacing any earlier offer.
func (a *Agenda) Offer(e *Entry, row []*wm.Element) {
	e.rank.Set(row, a.strategy == MEA)
	if e.Listed() {
		if len(a.entries) > 1 {
			a.entries.Fix(a, e.position-1)
		}
		return
	}
	a.entries.Push(a, e)
	if a.strategy != Precedence && a.order.Paired(e.ID) {
		if a.paired == nil {
			a.paired = map[*Entry]bool{}
		}
		a.countPredecessors(e, +1)
		a.paired[e] = true
	}
}

// Withdraw takes a rule off the agenda, if it is on it.
func (a *Agenda) Withdraw(e *Entry) {
	if !e.Listed() {
		return
	}
	if len(a.paired) > 0 && a.paired[e] {
		delete(a.paired, e)
		a.countPredecessors(e, -1)
	}
	a.entries.Remove(a, e.position-1)
	e.position = 0
}

// countPredecessors updates the counts of predecessors when e is listed (+1) or withdrawn (-1). A
// rule with a listed predecessor must wait, so it moves in the heap when its count leaves or
// reaches 0.
func (a *Agenda) countPredecessors(e *Entry, change int) {
	for other := range a.paired {
		var later *Entry
		switch {
		case other.Priority != e.Priority || other.Stratum != e.Stratum:
			continue
		case a.order.Precedes(e.ID, other.ID):
			later = other
		case a.order.Precedes(other.ID, e.ID):
			later = e
		default:
			continue
		}
		before := later.predecessors
		if later.predecessors += change; before == 0 || later.predecessors == 0 {
			a.entries.Fix(a, later.position-1)
		}
	}
}

// A Reason is the criterion by which one rule fires before another.
type Reason uint8

// The criteria, in the order in which they are applied.
const (
	ByStratum Reason = iota
	ByPriority
	ByPrecedes
	ByRecency
	BySpecificity
	ByOrder
)

func (r Reason) String() string {
	return [...]string{"stratum", "priority", "precedence", "recency", "specificity", "rule order"}[r]
}

// Decide reports whether x fires before y, and why.
func (a *Agenda) Decide(x, y *Entry) (bool, Reason) {
	if x.Stratum != y.Stratum {
		return x.Stratum < y.Stratum, ByStratum
	}
	if x.Priority != y.Priority {
		return x.Priority > y.Priority, ByPriority
	}
	if a.strategy != Precedence {
		if free := x.predecessors == 0; free != (y.predecessors == 0) {
			return free, ByPrecedes
		}
		if order := x.rank.compareRecency(&y.rank); order != 0 {
			return order < 0, ByRecency
		}
		if x.Specificity != y.Specificity {
			return x.Specificity > y.Specificity, BySpecificity
		}
	}
	return a.order.before(x.ID, y.ID), ByOrder
}

// Rival returns an entry for another instantiation of a listed rule. It is not put on the agenda,
// and serves only for Compare and Decide.
func (a *Agenda) Rival(e *Entry, row []*wm.Element) Entry {
	rival := Entry{ID: e.ID, Stratum: e.Stratum, Priority: e.Priority, Specificity: e.Specificity, predecessors: e.predecessors}
	rival.rank.Set(row, a.strategy == MEA)
	return rival
}

// Compare orders any two instantiations, and is negative if x fires first.
func (a *Agenda) Compare(x, y *Entry) int {
	switch {
	case x.ID == y.ID:
		return x.rank.Compare(&y.rank)
	case a.Before(x, y):
		return -1
	}
	return 1
}

// Before implements heap.Order.
func (a *Agenda) Before(x, y *Entry) bool {
	before, _ := a.Decide(x, y)
	return before
}

// Moved implements heap.Order.
func (*Agenda) Moved(e *Entry, position int) { e.position = position + 1 }
