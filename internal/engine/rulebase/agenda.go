package rulebase

import "github.com/c5/c5/conflict"

// Match brings the agenda up to date: it asks each rule whose matches may have changed for its
// best instantiation.
func (b *Base) Match() error {
	b.postponing = false
	b.endWaiting()
	return b.match(false)
}

// Postpone says whether MatchNext may leave out ordinary rules. None of them can fire before deduction
// ends, and it costs them less to catch up once than after each tuple.
func (b *Base) Postpone(may bool) { b.postponing = may }

// MatchNext is Match as far as Choose needs it.
func (b *Base) MatchNext() error {
	if err := b.match(true); err != nil || len(b.waiting.rules) == 0 || b.outranked(b.waiting.priority) {
		return err
	}
	b.endWaiting()
	return b.match(false)
}

func (b *Base) match(mayWait bool) error {
	if len(b.postponed) > 0 && !b.postponing {
		for _, r := range b.postponed {
			r.postponed = false
			b.space.Matcher.Wake(r.ID)
		}
		b.postponed = b.postponed[:0]
	}
	if err := b.ApplyRevisions(); err != nil {
		return err
	}
	for matcher := b.space.Matcher; ; {
		id, ok := matcher.Changed()
		if !ok {
			return nil
		}
		if err := b.offer(id, mayWait); err != nil {
			matcher.Wake(id) // so that the next Match tries it again
			return err
		}
	}
}

func (b *Base) offer(id int, mayWait bool) (err error) {
	r := b.rules.at(id)
	if !b.MayRun(id) || b.Catalog.Member(id).Gone {
		if r != nil {
			b.Agenda.Withdraw(&r.Entry)
		}
		return nil
	}
	if r == nil {
		r = b.newRule(id)
	}
	if b.postponing && (r.postponed || r.canWait()) {
		if b.Agenda.Withdraw(&r.Entry); !r.postponed {
			r.postponed, b.postponed = true, append(b.postponed, r)
		}
		return nil
	}
	if r.MayWait && mayWait && b.wait(r) {
		return nil
	}
	if r.Row, err = r.Kind.Best(r); r.Row != nil {
		b.Agenda.Offer(&r.Entry, r.Row)
	} else if err == nil {
		b.Agenda.Withdraw(&r.Entry)
	}
	return err
}

// Choose returns the rule that fires next, or nil. It follows a MatchNext.
func (b *Base) Choose() (*Rule, error) {
	for {
		if b.lead != nil {
			if r, err := b.lead(); r != nil || err != nil {
				return r, err
			}
		}
		if first := b.Agenda.First(); len(b.postponed) > 0 && (first == nil || first.Stratum == conflict.Ordinary) {
			if err := b.Match(); err != nil {
				return nil, err
			}
		}
		if b.Agenda.First() == nil {
			return nil, nil
		}
		r := b.rules.at(b.Agenda.First().ID)
		if enabled, err := r.Kind.Enabled(r); err != nil {
			return nil, err
		} else if enabled {
			return r, nil
		}
		if err := b.MatchNext(); err != nil {
			return nil, err
		}
	}
}

// SetLead names a function that Choose asks before the agenda. It returns a rule that is ready to
// fire, or nil and leaves the agenda up to date.
func (b *Base) SetLead(lead func() (*Rule, error)) { b.lead = lead }

// MayRun reports whether a rule is active, and inside the scope if there is one.
func (b *Base) MayRun(id int) bool {
	if b.scope != nil && !b.scope[id] {
		b.outOfScope = append(b.outOfScope, id)
		return false
	}
	return b.Catalog.Inactive(id) == nil && (b.scope != nil || !b.Catalog.Member(id).Hidden)
}

// SetScope lets only some rules run, or with nil all those that are not hidden.
func (b *Base) SetScope(scope map[int]bool) {
	b.scope = scope
	b.Reorder()
	for id := range scope {
		b.space.Matcher.Wake(id)
	}
	for _, id := range b.outOfScope {
		b.space.Matcher.Wake(id)
	}
	b.outOfScope = nil
}

// SetStrategy empties the agenda, which the next Match fills again under the strategy.
func (b *Base) SetStrategy(strategy conflict.Strategy) {
	b.space.Matcher.SetMEA(strategy == conflict.MEA)
	for _, entry := range b.Agenda.Reset(strategy, b.Catalog.Order) {
		b.space.Matcher.Wake(entry.ID)
	}
}

// Reorder makes the agenda follow a change to the order or the strata of the rules.
func (b *Base) Reorder() { b.SetStrategy(b.Agenda.Strategy()) }
