package rete

// A Follower tells its user when each instantiation of one rule begins and when it ends, at a cost
// in proportion to those that do. The rule must have been added whole, and must never fire.
//
// It is a sink. Each instantiation that has begun has an entry, whose field next is the user's note.
type Follower struct {
	m     *Matcher
	rule  int
	sink  int32
	ended func(note int32)
}

// Follow returns a follower of a rule. Ended may be called by any method of the matcher, and must call none.
func (m *Matcher) Follow(rule int, ended func(note int32)) *Follower {
	f := &Follower{m: m, rule: rule, ended: ended}
	f.sink = m.addSink(f)
	return f
}

func (f *Follower) drop(_ *Matcher, _ ref, e *entry) { f.ended(int32(e.next)) }

// Update ends the instantiations that no longer hold, and shows begin each new one. That returns the
// note by which its end will be told. After an error, the instantiation is still new.
func (f *Follower) Update(begin func(*Instantiation) (note int32, err error)) error {
	m := f.m
	for {
		in, err := m.Best(f.rule)
		if in == nil {
			return err
		}
		note, err := begin(in)
		if err != nil {
			return err
		}
		token := m.entries.at(in.rows[0]).token
		m.rules[f.rule].factors[0].discard(in.rows[0])
		_, e := m.enter(f.sink, token, m.token(token))
		if e.next = ref(note); m.stopped() {
			return m.err
		}
	}
}

// Restart ends every instantiation, so that those which hold begin again at the next Update.
func (f *Follower) Restart() {
	f.each(func(r ref, e *entry) {
		f.drop(f.m, r, e)
		f.m.leave(r)
	})
	f.m.Forget(f.rule)
}

// Last returns the last instantiation whose note is wanted, or nil. It follows an Update.
func (f *Follower) Last(wanted func(note int32) bool) *Instantiation {
	var token ref
	f.each(func(_ ref, e *entry) {
		if wanted(int32(e.next)) {
			token = e.token
		}
	})
	if token == 0 {
		return nil
	}
	r, found := f.m.rules[f.rule], &Instantiation{}
	found.reset(r.plan)
	r.factors[0].copyRow(found, token)
	return found
}

// each visits the follower's entries.
func (f *Follower) each(visit func(ref, *entry)) {
	m := f.m
	factors := m.rule(f.rule).factors
	if factors == nil {
		return
	}
	for token := factors[0].last.oldest; token != 0; token = m.token(token).newer {
		r := m.token(token).entries
		for r != 0 && m.entries.at(r).sink != f.sink {
			r = m.entries.at(r).also
		}
		if r != 0 {
			visit(r, m.entries.at(r))
		}
	}
}
