package snode

import "github.com/c5/c5/wm"

// A formula may give a symbol, or a decimal whose digits are one, that no element holds. Every value
// in a column is also in a field or in a term, so marking the terms protects them all from a sweep.

// Mark protects the values that were computed for the members.
func (s *Bundles) Mark() {
	if !s.plan.computes {
		return
	}
	for b := range s.all() {
		for m := range b.members.all() {
			s.env.mark(m.terms)
		}
	}
}

// Mark protects the values that were computed for the groups.
func (s *Groups) Mark() {
	if !s.plan.computes {
		return
	}
	for _, g := range s.byKey {
		for _, t := range g.tallies {
			if t == nil {
				continue
			}
			for _, terms := range t.terms {
				s.env.mark(terms)
			}
		}
		for i := range g.joint {
			for _, c := range g.joint[i].combinations {
				s.env.mark(c.terms)
			}
		}
	}
}

func (env *Env) mark(terms []term) {
	for _, t := range terms {
		env.Symbols.Mark([]wm.Value{t.value})
	}
}
