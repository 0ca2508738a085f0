package rete

// Deductive rules have no refraction. Instead the engine dismisses an instantiation whose firing
// would change nothing, and recalls it when that may no longer be so. These rules are added to the
// network whole, so an instantiation is one row of one queue.

// A Dismissed names an instantiation for Recall. The instantiation may since have ended.
type Dismissed struct {
	rule  int32
	token ref
	age   uint64 // tells the token from a later one that reuses its ref
}

// Dismiss hides an instantiation from Best and All. Its rule must have been added whole.
func (m *Matcher) Dismiss(in *Instantiation) Dismissed {
	r, token := m.rules[in.rule], m.entries.at(in.rows[0]).token
	r.factors[0].discard(in.rows[0])
	m.wake(r)
	return Dismissed{int32(in.rule), token, m.token(token).age}
}

// Recall puts an instantiation back, unless it has ended or is back already.
func (m *Matcher) Recall(d Dismissed) {
	r, t := m.rules[d.rule], m.token(d.token)
	q := &r.factors[0]
	if t.age != d.age || t.home != q.last.id || t.age > q.seen || m.isIn(q.sink, t) {
		return
	}
	q.add(d.token, t)
	m.wake(r)
}

// Rows returns how many rows a rule that was added whole had at its last update, including those
// that were dismissed.
func (m *Matcher) Rows(rule int) int {
	if r := m.rule(rule); r.factors != nil {
		return int(r.factors[0].last.size)
	}
	return 0
}
