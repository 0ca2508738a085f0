package datalog

import (
	"math"
	"slices"

	"github.com/c5/c5/wm"
)

// A planner orders the steps of a plan: at each point it takes the checks and negations that have
// become possible, and then the atom with the fewest rows to try.
type planner struct {
	*clause
	goal        goal
	plan        *plan
	known       []bool // by register: it has a value
	spelled     []bool // and the spelling that expressions must see
	first, last *step
}

// planFor returns the plan for a goal, made anew if the tables have grown or shrunk much.
func (c *clause) planFor(g goal) *plan {
	made := c.plans[g]
	for i := 0; made != nil && i < len(c.patterns); i++ {
		if then, now := made.sizes[i], c.patterns[i].table.size(); now > 3*then+4 || then > 3*now+4 {
			made = nil
		}
	}
	if made != nil {
		return made
	}
	made = &plan{}
	for _, a := range c.patterns {
		made.sizes = append(made.sizes, a.table.size())
	}
	p := planner{c, g, made, make([]bool, len(c.registers)), make([]bool, len(c.registers)), nil, nil}
	for _, r := range c.constants {
		p.known[r] = true
	}
	if g.kind == suspects {
		p.findSuspects(c.patterns[g.input])
	} else {
		p.findInstantiations()
	}
	made.first, c.plans[g] = p.first, made
	return made
}

func (p *planner) add(s *step) {
	if p.last == nil {
		p.first = s
	} else {
		p.last.next = s
	}
	p.last = s
}

func (p *planner) findInstantiations() {
	rest, last := p.remaining(), derive
	switch g := p.goal; {
	case g.kind == everything:
	case g.kind == byHead:
		last = explain
		for _, t := range p.copied {
			p.known[t.register] = true
		}
	case g.input < len(p.atoms):
		p.match(p.atoms[g.input], matchGiven, nil, view{})
		rest.atoms = slices.Delete(rest.atoms, g.input, g.input+1)
	default:
		for _, r := range p.negations[g.input-len(p.atoms)].outer {
			p.known[r] = true
		}
	}
	p.order(rest, p.viewOf, func() bool { return false })
	if s := p.last; last == derive && p.direct != nil && s != nil && s.kind == matchIndexed && s.tested == nil {
		s.copies, s.tuple = make([]int, len(p.head.fields)), make([]id, len(p.head.fields))
		for _, t := range slices.Concat(s.binds, s.respells) {
			for column, from := range p.direct {
				if from == t.register {
					s.copies[column] = header + t.column
				}
			}
		}
	}
	p.add(&step{kind: last})
}

// findSuspects joins a changed row with the atoms around it, in either state, until the variables
// of the outermost negation are known. It may find too much, so it can leave out all that is costly.
func (p *planner) findSuspects(changed *atom) {
	var rest remaining
	var outermost *scope
	for in := changed.scope; in != nil; in = in.parent {
		rest.atoms, rest.checks = append(rest.atoms, in.atoms...), append(rest.checks, in.checks...)
		if in.parent != nil {
			outermost = in
		}
	}
	rest.atoms = slices.DeleteFunc(rest.atoms, func(a *atom) bool { return a == changed })
	p.match(changed, matchGiven, nil, view{})
	p.order(rest, func(*atom) view { return view{dead, 0} }, func() bool { return all(p.known, outermost.outer) })
	p.add(&step{kind: suspect})
}

func all(flags []bool, registers []register) bool {
	return !slices.ContainsFunc(registers, func(r register) bool { return !flags[r] })
}

// remaining is what has no step yet.
type remaining struct {
	atoms     []*atom
	checks    []*check
	negations []*scope
}

func (s *scope) remaining() remaining {
	return remaining{slices.Clone(s.atoms), slices.Clone(s.checks), slices.Clone(s.negations)}
}

// settled reports whether an input from outside the component must be the same in both states.
func (p *planner) settled(input int) bool {
	return p.goal.kind == byInput && input < p.goal.input || p.goal.kind == byRound && p.goal.side == was
}

func (p *planner) viewOf(a *atom) view {
	switch input := slices.Index(p.atoms, a); {
	case a.table.component != p.head.component && p.settled(input):
		return having(was | is)
	case a.table.component != p.head.component:
		return having(p.goal.side)
	case p.goal.kind == byRound && input < p.goal.input:
		return view{held | fresh, held}
	}
	return having(held)
}

func (p *planner) order(rest remaining, viewOf func(*atom) view, enough func() bool) {
	for {
		rest.checks = slices.DeleteFunc(rest.checks, p.tryCheck)
		rest.negations = slices.DeleteFunc(rest.negations, p.tryNegation)
		if len(rest.atoms) == 0 || enough() {
			return
		}
		best, least := 0, math.Inf(1)
		for i := 0; i < len(rest.atoms) && len(rest.atoms) > 1; i++ {
			if cost := p.cost(rest.atoms[i], rest.checks); cost < least {
				best, least = i, cost
			}
		}
		a := rest.atoms[best]
		rest.atoms = slices.Delete(rest.atoms, best, best+1)
		if k := p.inverseFor(a, rest.checks); k != nil && !p.isSelective(a, rest.checks) {
			p.match(a, matchInverse, k, viewOf(a))
			continue
		}
		rest.checks = slices.DeleteFunc(rest.checks, func(k *check) bool {
			if !p.computesKey(k, a) {
				return false
			}
			p.add(&step{kind: assign, check: k})
			p.known[k.left] = true
			return true
		})
		p.match(a, matchIndexed, nil, viewOf(a))
	}
}

func (p *planner) canEvaluate(k *check) bool {
	for _, v := range k.variables {
		if !p.spelled[v.Slot] {
			return false
		}
	}
	return p.goal.kind != suspects
}

func (p *planner) tryCheck(k *check) bool {
	var ready bool
	switch {
	case k.filter != nil:
		ready = p.canEvaluate(k)
	case k.formula != nil:
		ready = p.canEvaluate(k) && p.known[k.left]
	default:
		ready = p.known[k.left] && (k.choices != nil || p.known[k.right])
	}
	if ready {
		p.add(&step{kind: compare, check: k})
	}
	return ready
}

func (p *planner) tryNegation(n *scope) bool {
	if !all(p.known, n.outer) || n.computes && !all(p.spelled, n.outer) {
		return false
	}
	s := &step{kind: deny, denied: p.negation(n, p.goal.side)}
	if place := slices.Index(p.negations, n); place >= 0 {
		switch input := len(p.atoms) + place; {
		case p.goal.kind == byInput && input == p.goal.input:
			s.demand = flipped
		case p.settled(input):
			s.demand = unchanged
		}
	}
	if s.demand != holds {
		s.other = p.negation(n, p.goal.side^(was|is))
	}
	p.add(s)
	return true
}

// negation returns the steps that look for what blocks a negation in one state.
func (p *planner) negation(n *scope, side uint32) *step {
	inner := planner{p.clause, goal{everything, 0, side}, p.plan, slices.Clone(p.known), slices.Clone(p.spelled), nil, nil}
	inner.order(n.remaining(), func(*atom) view { return having(side) }, func() bool { return false })
	inner.add(&step{kind: block})
	for s := inner.first; s != nil; s = s.next {
		s.witnesses = (s.kind == matchAll || s.kind == matchIndexed) && s.next.kind != block
	}
	return inner.first
}

// computesKey reports whether a check can now give the value of one of an atom's columns.
func (p *planner) computesKey(k *check, a *atom) bool {
	return k.formula != nil && k.predicate == wm.Equal && p.canEvaluate(k) &&
		slices.ContainsFunc(a.terms, func(t term) bool { return t.register == k.left })
}

// inverseFor returns a check whose formula of an atom's variables must equal what is known.
func (p *planner) inverseFor(a *atom, checks []*check) *check {
	for _, k := range checks {
		if k.inverse != nil && k.inverse.atom == a && p.known[k.left] {
			return k
		}
	}
	return nil
}

// keyColumns returns, in order, the columns of an atom whose values are known or can be computed.
func (p *planner) keyColumns(a *atom, checks []*check) (columns []int) {
	for _, t := range a.terms {
		if p.known[t.register] || slices.ContainsFunc(checks, func(k *check) bool { return k.left == t.register && p.computesKey(k, a) }) {
			columns = append(columns, t.column)
		}
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

// fewRows is the number of rows that an inverse is taken to give.
const fewRows = 2

func (p *planner) isSelective(a *atom, checks []*check) bool { return p.fanOut(a, checks) <= fewRows }

func (p *planner) cost(a *atom, checks []*check) float64 {
	if p.inverseFor(a, checks) != nil {
		return min(p.fanOut(a, checks), fewRows)
	}
	return p.fanOut(a, checks)
}

// fanOut estimates the number of rows that an atom has to try.
func (p *planner) fanOut(a *atom, checks []*check) float64 {
	switch columns := p.keyColumns(a, checks); len(columns) {
	case len(a.table.fields):
		return 0.5
	case 0:
		return float64(a.table.size())
	default:
		return a.table.index(columns).fanOut()
	}
}

// match adds the step for an atom. If it is to be indexed, the known columns decide how.
func (p *planner) match(a *atom, kind stepKind, inverted *check, v view) {
	s := &step{kind: kind, atom: a, table: a.table, view: v, check: inverted, inside: a.table.component == p.head.component}
	var columns []int
	switch kind {
	case matchIndexed:
		switch columns = p.keyColumns(a, nil); len(columns) {
		case len(a.table.fields):
			s.kind = matchWhole
		case 0:
			s.kind = matchAll
		default:
			s.index = a.table.index(columns)
			p.plan.indexes = append(p.plan.indexes, s.index)
		}
	case matchInverse:
		p.plan.inverses = append(p.plan.inverses, inverted.inverse)
	}
	for _, column := range columns {
		first := slices.IndexFunc(a.terms, func(t term) bool { return t.column == column && p.known[t.register] })
		s.keyed, s.key = append(s.keyed, a.terms[first]), append(s.key, 0)
	}
	for _, t := range a.terms {
		switch {
		case !p.known[t.register]:
			s.binds, p.known[t.register] = append(s.binds, t), true
		case !slices.Contains(s.keyed, t):
			s.tested = append(s.tested, t)
		}
	}
	for _, t := range a.terms {
		if t.spells {
			if p.spelled[t.register] = true; !slices.Contains(s.binds, t) {
				s.respells = append(s.respells, t)
			}
		}
	}
	p.add(s)
}
