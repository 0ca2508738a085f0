// Package conflict decides what fires next. It is a part of the engine and not its API: it may
// change in any release, so programs should use package c5.
//
// A Rank orders the instantiations of one rule. The Agenda holds only the best instantiation of
// each rule and orders those by the strategy. An Order is the total order of the rules themselves,
// which breaks ties and is a strategy in its own right.
package conflict

import (
	"cmp"
	"math"
	"slices"

	"github.com/c5/c5/wm"
)

// A Strategy is a way to choose among instantiations.
type Strategy uint8

// The strategies.
const (
	LEX Strategy = iota
	MEA
	Precedence
)

var strategyNames = []string{"lex", "mea", "precedence"}

func (s Strategy) String() string { return strategyNames[s] }

// ParseStrategy returns the strategy of that name.
func ParseStrategy(name string) (Strategy, bool) {
	i := slices.Index(strategyNames, name)
	return Strategy(max(i, 0)), i >= 0
}

// A Rank holds what the strategies compare of a row of elements: their time tags.
//
// Ranks are monotonic: replacing part of a row by a better part makes a better row, whatever the
// rest is. Package rete relies on this to build a rule's best instantiation from the best match of
// each independent set of conditions.
type Rank struct {
	lead   wm.Tag   // under MEA, the tag of the first condition
	sorted []wm.Tag // newest first
	tags   []wm.Tag // in the order of the conditions, 0 for an empty optional one
}

// Set ranks a row. If leads is set, its first element outweighs the others, as under MEA.
func (r *Rank) Set(row []*wm.Element, leads bool) {
	if len(r.tags) != len(row) {
		r.resize(len(row))
	}
	tags, sorted, n := r.tags[:len(row)], r.sorted[:len(row)], 0
	for position, e := range row {
		if e == nil {
			tags[position] = 0
			continue
		}
		tag, i := e.Tag, n
		for ; i > 0 && sorted[i-1] < tag; i-- {
			sorted[i] = sorted[i-1]
		}
		tags[position], sorted[i] = tag, tag
		n++
	}
	r.lead, r.sorted = 0, r.sorted[:n]
	if leads && len(row) > 0 {
		r.lead = tags[0]
	}
}

func (r *Rank) resize(width int) {
	if cap(r.tags) < width {
		room := make([]wm.Tag, 2*width)
		r.tags, r.sorted = room[:width:width], room[width:]
	}
	r.tags = r.tags[:width]
}

// compareRecency is negative if r is the more recent.
func (r *Rank) compareRecency(other *Rank) int {
	if r.lead != other.lead {
		return cmp.Compare(other.lead, r.lead)
	}
	return slices.Compare(other.sorted, r.sorted)
}

// Compare orders two rows of one rule, and is negative if r fires first.
func (r *Rank) Compare(other *Rank) int {
	if order := r.compareRecency(other); order != 0 {
		return order
	}
	return slices.Compare(other.tags, r.tags)
}

// A Key is the two tags that count most in a Rank. It is small enough to sit in a heap and decides
// most comparisons; rows with equal keys need a Comparer.
type Key struct{ first, second wm.Tag }

// Foremost returns a key that is before that of any row.
func Foremost() Key { return Key{first: math.MaxInt64} }

// KeyOf returns the key of a row; leads is as for Rank.Set.
func KeyOf(row []*wm.Element, leads bool) Key {
	var k Key
	for _, e := range row {
		k = k.With(e)
	}
	switch {
	case !leads || len(row) == 0:
		return k
	case row[0] == nil:
		return Key{0, k.first}
	}
	return Key{row[0].Tag, k.first}
}

// With returns the key of a row that has one more element, which may be nil. No element may lead.
func (k Key) With(e *wm.Element) Key {
	if e == nil {
		return k
	}
	return Key{max(k.first, e.Tag), max(k.second, min(k.first, e.Tag))}
}

// Before reports whether k's row fires first. It says nothing if the keys are equal.
func (k Key) Before(other Key) bool {
	return k.first > other.first || k.first == other.first && k.second > other.second
}

// A Comparer compares rows that have no Rank, without allocating.
type Comparer struct {
	Leads bool // as for Rank.Set
	a, b  Rank
}

// Compare is negative if row a fires first.
func (c *Comparer) Compare(a, b []*wm.Element) int {
	c.a.Set(a, c.Leads)
	c.b.Set(b, c.Leads)
	return c.a.Compare(&c.b)
}
