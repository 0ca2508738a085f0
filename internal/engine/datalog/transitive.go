package datalog

import "slices"

// A rule that joins a relation with itself end to end finds each path once for every point on it.
// The same tuples follow from adding one link at a time, where a link is what the relation's other
// rules derive. The links get a table of their own, which only their component sees.

// linearize rewrites a component of one relation of pairs, if its only recursion is such a rule.
// All the rules that make the relation must be plain, since supports would not become links.
func (s *Store) linearize(c *component) {
	t := c.tables[0]
	at := slices.IndexFunc(c.clauses, (*clause).readsOwn)
	if len(c.tables) > 1 || at < 0 || slices.ContainsFunc(c.clauses[at+1:], (*clause).readsOwn) ||
		slices.ContainsFunc(s.config.Rules, func(r Rule) bool { return !Plain(r.Rule) && slices.Contains(s.made(r.Rule), t) }) {
		return
	}
	transitive := c.clauses[at]
	second := transitive.secondHalf()
	if second == nil {
		return
	}

	links := newTable(t.class, &s.values)
	for _, field := range t.fields {
		links.column(field)
	}
	links.component, links.supports = c, newTable(t.class, &s.values)
	links.closure, t.links, second.table = t, links, links
	c.tables, s.tables = append(c.tables, links), append(s.tables, links)
	for _, other := range c.clauses {
		if other != transitive {
			other.head = links
		}
	}

	// Every link is a tuple of the relation.
	b, pair := &body{rule: transitive.rule, registers: make([]id, 2)}, []term{{0, 0, true}, {1, 1, true}}
	b.atoms = []*atom{{table: links, scope: &b.scope, terms: pair}}
	b.patterns = b.atoms
	c.clauses = append(c.clauses, &clause{body: b, head: t, direct: []register{0, 1}, copied: pair, plans: map[goal]*plan{}})
}

// secondHalf returns the atom (x, b) if a clause says exactly that (a, x) and (x, b) give (a, b),
// and its rule does nothing else. Otherwise it returns nil.
func (c *clause) secondHalf() *atom {
	if len(c.head.fields) != 2 || len(c.direct) != 2 || len(c.rule.Actions) != 1 ||
		len(c.atoms) != 2 || len(c.checks) > 0 || len(c.negations) > 0 {
		return nil
	}
	var ends [2][2]register // by atom and column
	for i, a := range c.atoms {
		if a.table != c.head || len(a.terms) != 2 || a.terms[0].column == a.terms[1].column {
			return nil
		}
		for _, t := range a.terms {
			ends[i][t.column] = t.register
		}
	}
	a, b := c.direct[0], c.direct[1]
	for i, second := range ends {
		if x := second[0]; ends[1-i] == [2]register{a, x} && second[1] == b && a != b && x != a && x != b {
			return c.atoms[i]
		}
	}
	return nil
}

// shows reports whether a table has a tuple that is, or has been delivered as, present.
func (t *table) shows(tuple []id) bool {
	return !t.equals(tuple, func(_ uint32, row []uint32) bool { return row[state]&(is|told) == 0 })
}
