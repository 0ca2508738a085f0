package datalog

import (
	"math"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Derivation is an instantiation of a plain rule.
type Derivation struct {
	Rule     *ir.Rule
	Premises []Premise // one for each positive condition
}

// A Premise describes the elements that can stand for a condition in a derivation.
type Premise struct {
	Fields []wm.Value // the class, and the known fields; of a derived tuple, all
	Known  []int      // the fields that matter
}

// Matches reports whether an element is such a one.
func (p Premise) Matches(e *wm.Element) bool {
	own := wm.Element{Fields: p.Fields}
	return e.Class() == own.Class() && !slices.ContainsFunc(p.Known, func(f int) bool { return !e.Field(f).Equal(own.Field(f)) })
}

// sought is the row that Explain wants a derivation of.
type sought struct {
	row   []uint32
	first *step
	found *Derivation
}

// Explain returns a derivation of a tuple that holds now, or nil if there is none but what Support
// has said. Explaining its premises in turn never leads round a cycle. The store must be up to date.
func (s *Store) Explain(fields []wm.Value, stop func() error) (*Derivation, error) {
	t, r, want := s.derived.Get(fields[0]), &s.run, &sought{}
	if t == nil {
		return nil, nil
	}
	tuple := t.encode(nil, fields)
	if t.links != nil && t.links.earliest(tuple) != nil { // a link is explained by the rule that makes it one
		t = t.links
	}
	want.row = t.earliest(tuple)
	r.limits, r.err, r.sought = Limits{Stop: stop}, nil, want
	r.allow(math.MaxInt64)
	for _, c := range t.component.clauses {
		if c.head != t || want.row == nil {
			continue
		}
		want.first = r.prepare(c, goal{byHead, 0, is})
		for _, copied := range c.copied {
			r.registers[copied.register] = want.row[header+copied.column]
		}
		if !r.perform(want.first, 0) {
			break
		}
	}
	r.sought = nil
	return want.found, r.err
}

// explain ends the search if the instantiation in the registers is a firm derivation of the row.
func (r *run) explain(rank uint32) bool {
	want, c := r.sought, r.clause
	if r.failure != nil || rank >= want.row[state]>>rankShift {
		return true
	}
	differs := func(tuple []id) bool { return !slices.Equal(tuple, want.row[header:]) }
	if c.direct != nil {
		tuple := make([]id, len(c.head.fields))
		if r.fill(tuple); differs(tuple) {
			return true
		}
	} else if r.rehearse(differs) || r.err != nil {
		return r.err == nil
	}
	want.found = &Derivation{Rule: c.rule, Premises: make([]Premise, len(c.atoms))}
	for s := want.first; s != nil; s = s.next {
		if s.atom != nil {
			want.found.Premises[slices.Index(c.atoms, s.atom)] = Premise{s.table.decode(nil, s.table.row(s.matched)), s.table.fields}
		}
	}
	return false
}

// earliest returns the spelling of a tuple that was derived first, since the others may rest on it.
func (t *table) earliest(tuple []id) (first []uint32) {
	t.equals(tuple, func(_ uint32, row []uint32) bool {
		if row[state]&held != 0 && (first == nil || row[state] < first[state]) {
			first = row
		}
		return true
	})
	return first
}
