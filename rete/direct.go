package rete

import "github.com/c5/c5/wm"

// A rule with one plain condition needs no queue to find its best instantiation: an α-memory is nearly
// always in the order of the tags, so its newest token is the best, unless that has fired. Such a
// direct instantiation has no entry. Most firings remove or modify their element, which then never
// enters the queue. One that survives is queued as fired, and the queue takes over until a newer comes.

// A directRow is an α-token that was returned without being queued.
type directRow struct {
	token ref
	age   uint64 // tells the token from a later one that reuses its ref; 0 for none
}

// noteTag follows the listing of an element in an α-memory.
func (in *memory) noteTag(tag wm.Tag) {
	in.latest, in.disordered = tag, in.size > 1 && (in.disordered || tag <= in.latest)
}

// goesDirect reports whether a rule's instantiations are the tokens of one α-memory. Dismiss needs an entry,
// so a rule that was added whole does not qualify.
func (p *rulePlan) goesDirect() bool {
	if p.whole || len(p.factors) != 1 || len(p.inputs) != 1 {
		return false
	}
	f := p.factors[0]
	return f.last.kind == alphaNode && len(f.tests) == 0 && f.fetchAll == nil && f.conditions == nil && len(p.rule.Positives) == 1
}

// bestDirect returns the best instantiation of a rule that goes direct, or nil if its queue must decide.
func (m *Matcher) bestDirect(r *ruleState) *Instantiation {
	q := &r.factors[0]
	if q.last.size == 0 || q.last.disordered || q.inherited || m.journal != nil {
		return nil
	}
	newest := q.last.newest
	t := m.token(newest)
	if t.age <= q.seen || m.survives(r.firedDirect) {
		return nil
	}
	r.listenTo(0)
	best := &r.best
	best.Row[0], best.direct = t.element, directRow{newest, t.age}
	return best
}

func (m *Matcher) survives(d directRow) bool { return d.age != 0 && m.token(d.token).age == d.age }

// queueFired queues the direct instantiation that fired last, unless it has ended.
func (m *Matcher) queueFired(r *ruleState) {
	if m.survives(r.firedDirect) {
		m.keepFiring(r, []ref{r.factors[0].addAhead(r.firedDirect.token)})
	}
	r.firedDirect = directRow{}
}

// addAhead makes a row of a token that catchUp has yet to come to, and returns its entry.
func (q *queue) addAhead(token ref) ref {
	t := q.m.token(token)
	q.add(token, t)
	q.inherited = true
	return t.entries
}
