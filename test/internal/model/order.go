package model

import (
	"cmp"
	"slices"
)

// A member is a rule or a ruleset.
type member struct {
	name, parent string
	priority     float64
	inactive     bool
}

// An order works from the definitions in the priorities paper, and stores no closure.
type order struct {
	members []*member // oldest first
	pairs   [][2]string
}

func (o *order) find(name string) *member {
	return o.members[slices.IndexFunc(o.members, func(m *member) bool { return m.name == name })]
}

func (o *order) active(name string) bool {
	return name == "" || !o.find(name).inactive && o.active(o.find(name).parent)
}

func (o *order) arrange(verb string, names []node) {
	for i, name := range names {
		switch pair := [2]string{names[max(i-1, 0)].atom, name.atom}; {
		case verb == "activate" || verb == "deactivate":
			o.find(name.atom).inactive = verb == "deactivate"
		case i == 0:
		case verb == "precedes":
			o.pairs = append(o.pairs, pair)
		default:
			o.pairs = slices.DeleteFunc(o.pairs, func(p [2]string) bool { return p == pair })
		}
	}
}

func (o *order) reaches(from, to string) bool {
	return from == to || slices.ContainsFunc(o.pairs, func(p [2]string) bool { return p[0] == from && o.reaches(p[1], to) })
}

// precedes reports whether a pair holds between two rules or between rulesets around them.
func (o *order) precedes(first, second string) bool {
	for a := first; a != ""; a = o.find(a).parent {
		for b := second; b != ""; b = o.find(b).parent {
			if a != b && o.reaches(a, b) {
				return true
			}
		}
	}
	return false
}

func byPriority(a, b *member) int { return cmp.Compare(b.priority, a.priority) }

func (o *order) total() (names []string) {
	all := o.under("")
	slices.SortStableFunc(all, byPriority)
	for _, m := range all {
		names = append(names, m.name)
	}
	return names
}

// under returns the members of a ruleset in order, each ruleset followed by its own.
func (o *order) under(parent string) (all []*member) {
	byDefault := slices.DeleteFunc(slices.Clone(o.members), func(m *member) bool { return m.parent != parent })
	slices.SortStableFunc(byDefault, byPriority)
	distinguished := func(r, s *member) int {
		return slices.IndexFunc(byDefault, func(t *member) bool { return o.reaches(r.name, t.name) && !o.reaches(s.name, t.name) })
	}
	siblings := slices.Clone(byDefault)
	slices.SortFunc(siblings, func(r, s *member) int {
		switch {
		case o.reaches(r.name, s.name):
			return -1
		case o.reaches(s.name, r.name):
			return 1
		}
		return distinguished(r, s) - distinguished(s, r)
	})
	for _, m := range siblings {
		all = append(append(all, m), o.under(m.name)...)
	}
	return all
}
