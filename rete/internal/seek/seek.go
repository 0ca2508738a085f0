// Package seek finds the rows of a factor best first, and no more of them than are asked for.
//
// A Seeker keeps the elements of each condition, its members, in a table, and stores no partial
// matches. Every row became possible through one last event: the arrival of its youngest member, or
// the death of an element that blocked it. That event is the row's seed. A seed's rows can only get
// fewer, so they can be given in order by remembering nothing but the last one. The seeds wait in a
// heap, by the best rank that they may still have to give, and only the first is ever searched. Under
// LEX that is the newest member, so n jobs and n workers cost one search for each firing.
//
// The search (search.go) chooses one member at a time, from whichever condition has few candidates,
// and gives up a branch that cannot beat what it has. A member that keeps leading nowhere is put to
// sleep until the cause goes away (sleep.go).
//
// The idea of seeds comes from LEAPS (Miranker, Brant, Lofaso and Gadbois, "On the Performance of Lazy
// Matching in Production Systems"), which only approximates the order of OPS5. Here it is exact.
package seek

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// A Host evaluates expressions for a Seeker, and holds the rows that it has given.
type Host interface {
	Evaluate(f *ir.Formula, values []wm.Value) (wm.Value, error)
	Filter(f *ir.Filter, values []wm.Value) (bool, error)
	// Stopped counts a unit of work, and reports whether the search must be given up.
	Stopped() bool
	// Give hands over a new row. The host must Drop it before it removes any of its members.
	Give(*Row)
	// Retract asks the host to Drop a row that has been blocked.
	Retract(*Row)
}

// Options are the settings of a Seeker.
type Options struct {
	Symbols *wm.Symbols
	Work    *int64 // counts what the searches look at
	Few     int    // so many candidates are copied out of a table and not taken one by one
	MEA     bool
}

// A Seeker is the state of a Plan in one working memory.
type Seeker struct {
	Options
	plan *Plan
	host Host

	members []table.Table[*Member] // by input; without those that sleep
	dead    []table.Table[*Member] // by negation: the blockers that have died and are still seeds, tagged with their ages
	counts  []int                  // by positive input, of the members that have been admitted, asleep or not
	arrived []*Member              // since the last Admit
	beds    [][]map[uint64]*bed    // by the input that is waited for, that of the sleepers, and a hash

	given     map[uint64]*Row     // by the hash of their tags
	blockable []table.Table[*Row] // by negation: the given rows, with the values that it reads

	seeding
	search

	err error // from an evaluation
}

// A Member is an element in one input. A dead blocker stays a member for as long as it is a seed.
type Member struct {
	Token int32 // for the host

	entry   table.Entry[*Member]
	element *wm.Element // nil once it has been removed
	input   int
	age     uint64 // when it arrived or, for a dead blocker, when it died
	seed

	hasBlocked       bool // some row is missing on its account
	sleepers         *bed // those that it blocks
	bed              *bed // its own, if it sleeps
	bedPlace         int
	misses, patience int // the dead ends to which it has led since it woke, and how many to allow
	asleepSince      int // by the count of searches
}

// Element returns the element of a member that has not been removed.
func (m *Member) Element() *wm.Element { return m.element }

// A Row is a match of all the inputs.
type Row struct {
	Token   int32     // for the host
	Members []*Member // by positive input

	rank    rank
	twin    *Row                // the next with the same hash
	entries []table.Entry[*Row] // by negation
}

// New returns a seeker without members.
func New(plan *Plan, host Host, options Options) *Seeker {
	s := &Seeker{Options: options, plan: plan, host: host, counts: make([]int, plan.width), given: map[uint64]*Row{}, search: newSearch(plan)}
	for range plan.inputs {
		s.members = append(s.members, table.Table[*Member]{Symbols: s.Symbols, Work: s.Work, Few: s.Few / 2})
		s.beds = append(s.beds, make([]map[uint64]*bed, plan.width))
	}
	for range plan.negations {
		s.dead = append(s.dead, table.Table[*Member]{Symbols: s.Symbols, Work: s.Work, Few: s.Few / 2})
		s.blockable = append(s.blockable, table.Table[*Row]{Symbols: s.Symbols, Work: s.Work, Few: s.Few / 2})
	}
	return s
}

// Failed reports whether an expression has given an error. The seeker is then of no further use. It
// evaluates on other combinations than the conditions do in their order, so the error may not be real.
func (s *Seeker) Failed() bool { return s.err != nil }

// Add takes an element into an input. It returns nil if the element can be a part of no match. Admit
// must follow before anything else.
func (s *Seeker) Add(input int, e *wm.Element) *Member {
	in := &s.plan.inputs[input]
	m := &Member{element: e, input: input}
	m.entry = table.Entry[*Member]{Item: m, Tag: e.Tag, Values: make([]wm.Value, len(in.columns))}
	s.chosen[input] = m
	for i, c := range in.columns {
		if c.formula != nil {
			m.entry.Values[i] = s.evaluate(c.formula)
		} else {
			m.entry.Values[i] = e.Field(c.field)
		}
	}
	for _, column := range in.ordered {
		if !m.entry.Values[column].IsOrdered() {
			return nil
		}
	}
	if !s.passes(in.own, only(input)) {
		return nil
	}
	if input < s.plan.width {
		s.arrived = append(s.arrived, m)
		return m
	}
	s.members[input].Add(&m.entry)
	s.block(m)
	return m
}

// Remove takes an element out of an input.
func (s *Seeker) Remove(m *Member) {
	if m.element = nil; m.input < s.plan.width {
		s.counts[m.input]--
	}
	if m.bed != nil {
		m.leaveBed()
	} else {
		s.members[m.input].Remove(&m.entry)
	}
	s.uproot(m)
	if m.hasBlocked {
		s.wake(m.sleepers)
		s.sowDeath(m)
	}
}

func hashOf(members []*Member) (hash uint64) {
	for _, m := range members {
		hash = wm.Int(int64(m.entry.Tag)).Hash(hash)
	}
	return hash
}

// give records a new row and hands it to the host.
func (s *Seeker) give(row *Row) {
	hash := hashOf(row.Members)
	row.rank, row.twin, s.given[hash] = nil, s.given[hash], row
	row.entries = make([]table.Entry[*Row], len(s.plan.negations))
	copy(s.chosen, row.Members)
	for number := range row.entries {
		tests := s.plan.negations[number].tests
		values := make([]wm.Value, len(tests))
		for i := range tests {
			values[i] = s.value(&tests[i].operands[0])
		}
		row.entries[number] = table.Entry[*Row]{Item: row, Tag: 1, Values: values}
		s.blockable[number].Add(&row.entries[number])
	}
	s.host.Give(row)
}

// Drop forgets a row that was given.
func (s *Seeker) Drop(row *Row) {
	for number := range row.entries {
		s.blockable[number].Remove(&row.entries[number])
	}
	hash := hashOf(row.Members)
	switch first := s.given[hash]; {
	case first != row:
		for first.twin != row {
			first = first.twin
		}
		first.twin = row.twin
	case row.twin != nil:
		s.given[hash] = row.twin
	default:
		delete(s.given, hash)
	}
}

// Mark protects from the next sweep the symbols that working memory may not hold: computed values, and
// the values of dead blockers.
func (s *Seeker) Mark() {
	mark := func(b *bed) {
		for _, m := range b.all() {
			s.Symbols.Mark(m.entry.Values)
		}
	}
	for input := range s.members {
		for _, e := range s.members[input].Entries() {
			s.Symbols.Mark(e.Values)
			mark(e.Item.sleepers)
		}
		for _, beds := range s.beds[input] {
			for _, b := range beds {
				mark(b)
			}
		}
	}
	for number := range s.blockable {
		for _, e := range s.dead[number].Entries() {
			s.Symbols.Mark(e.Values)
		}
		for _, e := range s.blockable[number].Entries() {
			s.Symbols.Mark(e.Values)
		}
	}
}
