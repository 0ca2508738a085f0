package rete

// Deductive rules have no refraction. They are compiled whole, so an instantiation is one row,
// and the engine puts aside those that would change nothing until it has reason to look again.

// A Dismissed is an instantiation that was put aside. It may since have ended.
type Dismissed struct {
	rule  int32
	token ref
	age   uint64
}

// Dismiss takes an instantiation of a whole rule out of its queue.
func (m *Matcher) Dismiss(in *Instantiation) Dismissed {
	r, token := m.rules[in.Rule], m.entries.at(in.rows[0]).token
	r.factors[0].dismiss(in.rows[0])
	m.wake(r)
	return Dismissed{int32(in.Rule), token, m.token(token).age}
}

// Recall puts an instantiation back, unless it has ended or is back already.
func (m *Matcher) Recall(d Dismissed) {
	r, t := m.rules[d.rule], m.token(d.token)
	q := &r.factors[0]
	if t.age != d.age || t.home != q.last.id || t.age > q.seen {
		return
	}
	for e := t.entries; e != 0; e = m.entries.at(e).also {
		if m.entries.at(e).sink == q.sink {
			return
		}
	}
	q.add(d.token, t)
	m.wake(r)
}

// Rows returns how many rows a whole rule had when it was last asked, the dismissed included.
func (m *Matcher) Rows(rule int) int {
	if r := m.rule(rule); r.factors != nil {
		return int(r.factors[0].last.size)
	}
	return 0
}
