// Package snode turns the rows of a set-oriented rule into its instantiations. It is a part of the
// engine and not its API: it may change in any release, so programs should use package c5.
//
// It is the S-node of Gordin and Pasik ("Set-Oriented Constructs: From Rete Rule Bases to Database
// Systems"), in two stages, so that rows which no action visits are never built.
//
// Before the joins, the elements of a set condition are gathered into Bundles: those that agree on
// every field that the rule joins or partitions on. No join can tell the members of a bundle apart,
// so only its newest goes through the network, and each row that comes out stands for the whole
// product of its bundles. After the joins, Groups (the paper's γ-memory) gathers such rows into
// instantiations. A tally keeps the aggregates as elements come and go.
//
// The expression of an aggregate is evaluated as early as what it reads allows: once for an element
// if it reads nothing else; once for an element in each group if it also reads regular conditions;
// and once for a combination in each group if it ranges over several set conditions. Only the last
// costs a row for each element.
//
// The fields named Token belong to package rete, which notes there the token that stands for a
// bundle, a row or a group. This package never reads them.
package snode

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/heap"
	"github.com/c5/c5/wm"
)

// Bundles gathers the elements of one set condition.
type Bundles struct {
	env     *Env
	plan    *setPlan
	byKey   map[string]*Bundle
	changed []*Bundle
	key     []byte
}

// A Bundle holds elements that the joins cannot tell apart.
type Bundle struct {
	Token   int32
	changed bool
	key     string
	members heap.Heap[*Member]
	own     *tally               // its own aggregates, if no group can have another bundle here
	shared  map[*groupTally]bool // otherwise, the tallies of the groups that hold this bundle
}

// A Member is an element in its bundle.
type Member struct {
	Bundle   *Bundle
	element  *wm.Element
	terms    *[]term // by column, if any has a formula; a pointer, to keep other members small
	position int
}

func (m *Member) term(column int) *term { return &(*m.terms)[column] }

type newestFirst struct{}

func (newestFirst) Before(a, b *Member) bool { return a.element.Tag > b.element.Tag }
func (newestFirst) Moved(m *Member, i int)   { m.position = i }

// Newest returns the element that stands for the bundle.
func (b *Bundle) Newest() *wm.Element { return b.members[0].element }

// find returns the bundle to which e belongs, if there is one, and leaves its key in s.key.
func (s *Bundles) find(e *wm.Element) *Bundle {
	s.key = s.key[:0]
	for _, field := range s.plan.keyFields {
		s.key = e.Field(field).AppendKey(s.key)
	}
	return s.byKey[string(s.key)]
}

// Add puts an element into its bundle.
func (s *Bundles) Add(e *wm.Element) *Member {
	b := s.find(e)
	if b == nil {
		b = &Bundle{key: string(s.key)}
		if s.plan.single && s.plan.tallied {
			b.own = newTally(s.plan)
		}
		s.byKey[b.key] = b
	}
	m := &Member{Bundle: b, element: e}
	if s.plan.computes {
		m.terms = s.termsOf(e)
	}
	b.members.Push(newestFirst{}, m)
	s.count(m, +1)
	return m
}

func (s *Bundles) termsOf(e *wm.Element) *[]term {
	terms := make([]term, len(s.plan.columns))
	for i, c := range s.plan.columns {
		if c.formula != nil {
			terms[i] = s.env.termOf(c.formula, []*wm.Element{e}, func(v *ir.Variable) wm.Value { return e.Field(v.Field) })
		}
	}
	return &terms
}

// Remove takes an element out of its bundle.
func (s *Bundles) Remove(m *Member) {
	b := m.Bundle
	b.members.Remove(newestFirst{}, m.position)
	s.count(m, -1)
	if len(b.members) == 0 {
		delete(s.byKey, b.key)
	}
}

// count updates the tallies for an element that joins (+1) or leaves (-1) a bundle, and notes the
// bundle for Flush.
func (s *Bundles) count(m *Member, change int) {
	b := m.Bundle
	if b.own != nil {
		b.own.count(s.env.Symbols, m, change)
	}
	if len(b.shared) > 0 {
		for t := range b.shared {
			t.count(m, change)
		}
	}
	if !b.changed {
		b.changed, s.changed = true, append(s.changed, b)
	}
}

// Flush visits the bundles that have changed since the last call and still have members.
func (s *Bundles) Flush(visit func(*Bundle)) {
	for _, b := range s.changed {
		if b.changed = false; len(b.members) > 0 {
			visit(b)
		}
	}
	clear(s.changed)
	s.changed = s.changed[:0]
}
