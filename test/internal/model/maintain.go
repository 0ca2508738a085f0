package model

import (
	"cmp"
	"slices"
)

// maintain makes the derived relations hold what the maintained rules derive from nothing.
func (m *machine) maintain() {
	if m.maintained == nil {
		return
	}
	truth := m.derive()
	lacking := func(these, from []*element) []*element {
		these = slices.DeleteFunc(slices.Clone(these), func(e *element) bool {
			return !m.isDerived(e) || slices.ContainsFunc(from, func(other *element) bool { return e.class == other.class && !changed(e, other, nil) })
		})
		slices.SortFunc(these, m.compareTuples)
		return these
	}
	for _, e := range lacking(m.memory, truth) {
		m.remove(e)
	}
	for _, e := range lacking(truth, m.memory) {
		m.add(e.class, e.fields, 0)
		m.Derived++
	}
}

func (m *machine) isDerived(e *element) bool {
	return slices.ContainsFunc(m.maintained, func(r *rule) bool { return slices.Contains(made(r.actions), e.class) })
}

// made returns the classes that some actions may make.
func made(actions []node) (classes []string) {
	for _, n := range actions {
		if classes = append(classes, made(n.items)...); n.head() == "make" {
			classes = append(classes, n.items[1].atom)
		}
	}
	return classes
}

// compareTuples goes by relation in order of declaration, and then as query prints.
func (m *machine) compareTuples(a, b *element) int {
	sign := slices.Index(m.relations, a.class) - slices.Index(m.relations, b.class)
	for _, attribute := range m.attributes[a.class] {
		sign = cmp.Or(sign, ascending(branch{key: a.get(attribute.atom)}, branch{key: b.get(attribute.atom)}))
	}
	return sign
}

// derive returns memory as it should be, worked out on a machine of its own.
func (m *machine) derive() []*element {
	scratch := &machine{relations: m.relations, types: m.types, clock: m.clock, budget: m.budget}
	scratch.memory = slices.DeleteFunc(slices.Clone(m.memory), m.isDerived)
	for _, stratum := range stratify(m.maintained) {
		for size := -1; size != len(scratch.memory); {
			size = len(scratch.memory)
			for _, r := range stratum {
				scratch.apply(r)
			}
		}
	}
	if scratch.tried > m.budget {
		m.tried = scratch.tried
	}
	return scratch.memory
}

// apply performs the actions of every instantiation of a rule.
func (m *machine) apply(r *rule) {
	for _, in := range m.instantiations(r) {
		if s := (&scope{rule: r, rows: in.rows, bound: in.scalars()}); !slices.ContainsFunc(r.tests, func(test node) bool { return !s.passes(test) }) {
			m.perform(r.actions, s)
		}
	}
}

// stratify groups rules so that each comes no earlier than the makers of what it reads, and later
// than those of what it negates or takes as a set.
func stratify(rules []*rule) [][]*rule {
	complete := map[string]int{} // the stratum after which a class gains nothing
	var earliest func(conditions []*condition, wait int) int
	earliest = func(conditions []*condition, wait int) (stratum int) {
		for _, c := range conditions {
			own := wait
			if c.negated || c.set {
				own = 1
			}
			stratum = max(stratum, complete[c.class]+own, earliest(c.parts, own))
		}
		return stratum
	}
	for range rules { // no chain of rules is longer
		for _, r := range rules {
			for _, class := range made(r.actions) {
				complete[class] = max(complete[class], earliest(r.conditions, 0))
			}
		}
	}
	strata := make([][]*rule, len(rules)+1)
	for _, r := range rules {
		stratum := earliest(r.conditions, 0)
		strata[stratum] = append(strata[stratum], r)
	}
	return strata
}
