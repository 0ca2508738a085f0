package conflict

import (
	"cmp"
	"errors"
	"slices"
)

// An Order is the total order of Agrawal, Cochrane and Lindsay ("On Maintaining Priorities in a
// Production Rule System") over a tree of rules and rulesets, which are its members.
//
// By default members stand by priority and then oldest first. A pair, declared by precedes, puts
// one member before a sibling, and the order departs from the default no more than the pairs force.
//
// Each member keeps its reach: itself and all that it precedes, directly or not. Of two siblings,
// the first is the one whose reach holds the oldest member that the other's lacks. Members are
// numbered by age, so that is the lowest bit in which the two bitsets differ.
type Order struct {
	members []member
	pairs   int
}

// Top is the parent of the members that are in no ruleset.
const Top = -1

type member struct {
	parent   int
	depth    int
	priority float64
	after    successors
	before   []int  // declared predecessors
	reach    bitset // all successors and the member itself
}

// Why a pair is refused.
var (
	errNotSiblings     = errors.New("they are not in the same ruleset")
	ErrAgainstPriority = errors.New("that goes against their priorities")
	ErrCycle           = errors.New("that would close a cycle")
)

// Clone returns a copy that can change without affecting o.
func (o *Order) Clone() *Order {
	clone := &Order{members: slices.Clone(o.members), pairs: o.pairs}
	for i := range clone.members {
		m := &clone.members[i]
		m.after, m.before, m.reach.words = m.after.clone(), slices.Clone(m.before), slices.Clone(m.reach.words)
	}
	return clone
}

// Add adds the youngest member and returns its number. A ruleset has priority 0.
func (o *Order) Add(parent int, priority float64) int {
	id := len(o.members)
	m := member{parent: parent, priority: priority, reach: singleton(id)}
	if parent != Top {
		m.depth = o.members[parent].depth + 1
	}
	o.members = append(o.members, m)
	return id
}

// Parent returns the ruleset of a member, or Top.
func (o *Order) Parent(id int) int { return o.members[id].parent }

// Pairs returns the members that were declared to come directly before and after id.
func (o *Order) Pairs(id int) (before, after []int) {
	return slices.Clone(o.members[id].before), o.members[id].after.list()
}

// Precede declares that first precedes second, or says why it cannot.
func (o *Order) Precede(first, second int) error {
	a, b := &o.members[first], &o.members[second]
	switch {
	case a.parent != b.parent:
		return errNotSiblings
	case a.priority < b.priority:
		return ErrAgainstPriority
	case b.reach.has(first):
		return ErrCycle
	case o.Declared(first, second):
		return nil
	}
	a.after.add(second)
	b.before = append(b.before, first)
	o.pairs++
	// Extend the reach of first and of all before it. A member that already reaches second needs
	// nothing, and nor do its predecessors.
	for work := []int{first}; len(work) > 0; {
		m := &o.members[work[len(work)-1]]
		if work = work[:len(work)-1]; !m.reach.has(second) {
			m.reach.include(&b.reach)
			work = append(work, m.before...)
		}
	}
	return nil
}

// Declared reports whether this very pair was declared.
func (o *Order) Declared(first, second int) bool {
	m := &o.members[first]
	return m.reach.has(second) && m.after.has(second) // the first test is only a quick way to say no
}

// Unprecede drops a declared pair. Other pairs may still imply it.
func (o *Order) Unprecede(first, second int) {
	if !o.Declared(first, second) {
		return
	}
	a, b := &o.members[first], &o.members[second]
	a.after.remove(second)
	b.before = slices.DeleteFunc(b.before, func(id int) bool { return id == first })
	o.pairs--
	// Rebuild the reach of first and of all before it, successors first. A member reaches more than
	// any of its successors, so sorting by the old size of the reach gives that order.
	sizes := map[int]int{}
	var affected []int
	for work := []int{first}; len(work) > 0; {
		id := work[len(work)-1]
		if work = work[:len(work)-1]; sizes[id] == 0 {
			sizes[id], affected = o.members[id].reach.count(), append(affected, id)
			work = append(work, o.members[id].before...)
		}
	}
	slices.SortFunc(affected, func(x, y int) int { return cmp.Compare(sizes[x], sizes[y]) })
	for _, id := range affected {
		m := &o.members[id]
		m.reach = singleton(id)
		for next := range m.after.all() {
			m.reach.include(&o.members[next].reach)
		}
	}
}

// Isolate drops every pair that names id.
func (o *Order) Isolate(id int) {
	before, after := o.Pairs(id)
	for _, other := range before {
		o.Unprecede(other, id)
	}
	for _, other := range after {
		o.Unprecede(id, other)
	}
}

// Chain returns the members along a path of declared pairs from first to last. There must be one.
func (o *Order) Chain(first, last int) []int {
	chain := []int{first}
	for first != last {
		after := o.members[first].after.list()
		first = after[slices.IndexFunc(after, func(id int) bool { return o.members[id].reach.has(last) })]
		chain = append(chain, first)
	}
	return chain
}

// Paired reports whether a pair names this member or a ruleset around it.
func (o *Order) Paired(id int) bool {
	for ; o.pairs > 0 && id != Top; id = o.members[id].parent {
		if m := &o.members[id]; len(m.before) > 0 || !m.after.empty() {
			return true
		}
	}
	return false
}

// siblings climbs from two rules to the children of their nearest common ruleset.
func (o *Order) siblings(x, y int) (int, int) {
	for o.members[x].parent != o.members[y].parent {
		if o.members[x].depth >= o.members[y].depth {
			x = o.members[x].parent
		} else {
			y = o.members[y].parent
		}
	}
	return x, y
}

// Precedes reports whether the pairs put rule x before rule y.
func (o *Order) Precedes(x, y int) bool {
	x, y = o.siblings(x, y)
	return x != y && o.members[x].reach.has(y)
}

// before reports whether rule x comes before rule y in the total order.
func (o *Order) before(x, y int) bool {
	if px, py := o.members[x].priority, o.members[y].priority; px != py {
		return px > py
	}
	x, y = o.siblings(x, y)
	a, b := &o.members[x], &o.members[y]
	switch {
	case a.priority != b.priority:
		return a.priority > b.priority
	case a.after.empty() && b.after.empty():
		return x < y
	}
	// Skip successors of a lower priority: in the default order they come after x and y themselves,
	// so they cannot be the first difference.
	for id := range a.reach.differences(&b.reach) {
		if o.members[id].priority == a.priority {
			return a.reach.has(id)
		}
	}
	return false
}

// Compare is negative if rule x comes before rule y in the total order, and 0 if they are one.
func (o *Order) Compare(x, y int) int {
	switch {
	case x == y:
		return 0
	case o.before(x, y):
		return -1
	}
	return 1
}
