package dblink

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// A pushed rule is matched by the database, which is asked again only when a class that the rule
// reads has changed. Its instantiations and its refraction are kept here, by their tags.
type pushed struct {
	*rulebase.Rule
	form      *ir.Rule          // as the database matches it
	stale     bool              // the database must be asked again
	strategy  conflict.Strategy // under which it was last asked
	unfired   []*match          // best first
	fired     map[string]bool   // by key
	network   *rete.Network     // of it alone, made when the database is first in doubt
	committed map[string]bool   // fired, when the transaction began
}

// A match is an instantiation of a pushed rule.
type match struct {
	*store.Match
	key    string        // the same while no row enters or leaves
	row    []*wm.Element // with tags only
	rows   [][]wm.Tag    // all of its rows, if it was matched in memory; never empty then
	tested bool          // it is known to pass the rule's tests
}

// pushedRules are those of one engine. It is their rulebase.Kind.
type pushedRules struct {
	link    *Link
	watch   func() int
	undoes  bool // the program uses back
	all     []*pushed
	byID    map[int]*pushed
	byClass map[wm.Value][]*pushed // by the classes that they read
}

// KindOf returns the kind of a rule that the database matches, and otherwise nil.
func (l *Link) KindOf(rule int) rulebase.Kind {
	if l.pushed.byID[rule] == nil {
		return nil
	}
	return &l.pushed
}

// offer hands a rule to the database, if the database matches it.
func (ps *pushedRules) offer(id int, definition *ir.Rule) error {
	session, c := ps.link.session, ps.link.cycle
	form := session.Pushed(definition)
	if form == nil {
		for c := range definition.Patterns() {
			if slices.ContainsFunc(c.Classes(), session.Remote) {
				return errors.New("the database matches a class that this rule reads, so it must be loaded with the program")
			}
		}
		return nil
	}
	if ps.undoes {
		return errors.New("back cannot undo firings that the database has matched")
	}
	if ps.all == nil {
		c.Listen(cycle.Listener{BeforeMatch: func() error { return transaction.Failure(session.Evict(c.Context)) }})
	}
	p := &pushed{form: form, fired: map[string]bool{}}
	ps.all, ps.byID[id] = append(ps.all, p), p
	p.Rule = c.Rules.Rule(id) // only now, as this asks KindOf
	for c := range form.Patterns() {
		if readers := ps.byClass[c.Class]; !slices.Contains(readers, p) {
			ps.byClass[c.Class] = append(readers, p)
		}
	}
	ps.expire(p)
	return nil
}

func (ps *pushedRules) expire(rules ...*pushed) {
	for _, p := range rules {
		p.stale = true
		ps.link.space.Matcher.Wake(p.ID)
	}
}

func (ps *pushedRules) expireReaders(class wm.Value) { ps.expire(ps.byClass[class]...) }
func (ps *pushedRules) expireAll()                   { ps.expire(ps.all...) }

func (ps *pushedRules) commit() {
	for _, p := range ps.all {
		p.committed = maps.Clone(p.fired)
	}
}

func (ps *pushedRules) rollback() {
	ps.expireAll()
	for _, p := range ps.all {
		p.fired = map[string]bool{}
		maps.Copy(p.fired, p.committed)
	}
}

// isDelicate reports whether a change to a class can make a fired instantiation new again: by
// blocking it for a moment, or by changing one of its sets.
func (p *pushed) isDelicate(class wm.Value) bool {
	for c := range p.form.Patterns() {
		if c.Class == class && (c.Index < 0 || p.HasSets) {
			return len(p.fired) > 0
		}
	}
	return false
}

// lookBeforeChange lets the rules for which a class is delicate see the state that is about to
// pass, or they would miss an instantiation that leaves and comes back between two questions. A
// modify has a state in its middle too, in which old is gone.
func (ps *pushedRules) lookBeforeChange(class wm.Value, old *wm.Element) error {
	for _, p := range ps.byClass[class] {
		if p.stale && p.isDelicate(class) {
			if err := ps.refresh(p, 0); err != nil {
				return err
			}
		}
		if old != nil && p.isDelicate(class) {
			if err := ps.refresh(p, old.Tag); err != nil {
				return err
			}
		}
	}
	return nil
}

func (ps *pushedRules) strategy() conflict.Strategy { return ps.link.cycle.Rules.Agenda.Strategy() }

func (ps *pushedRules) question(p *pushed) store.Question {
	return store.Question{Rule: p.form, MEA: ps.strategy() == conflict.MEA}
}

// refresh asks for a rule's instantiations as if the element with the hidden tag were not there.
// A deductive rule has no refraction, so its first is enough.
func (ps *pushedRules) refresh(p *pushed, hidden wm.Tag) error {
	q := ps.question(p)
	q.Hidden, q.FirstOnly = hidden, p.Deductive
	return ps.ask(p, q)
}

// ask replaces a rule's instantiations, and forgets the firings of those that have gone or changed.
func (ps *pushedRules) ask(p *pushed, q store.Question) error {
	p.stale, p.strategy = false, ps.strategy() // asking writes what is pending, which may make it stale again
	found, err := ps.find(p, q)
	if p.stale = p.stale || err != nil || q.Hidden != 0; err != nil {
		return err
	}
	fired := map[string]bool{}
	p.unfired = nil
	for _, m := range found {
		if m.key = fmt.Sprint(m.Tags, m.Signature); p.fired[m.key] {
			fired[m.key] = true
			continue
		}
		m.row = make([]*wm.Element, len(m.Tags))
		for i, tag := range m.Tags {
			if tag != 0 {
				m.row[i] = &wm.Element{Tag: tag}
			}
		}
		p.unfired = append(p.unfired, m)
	}
	comparer := conflict.Comparer{Leads: q.MEA}
	slices.SortFunc(p.unfired, func(a, b *match) int { return comparer.Compare(a.row, b.row) })
	p.fired = fired
	return nil
}

func (ps *pushedRules) Best(rule *rulebase.Rule) ([]*wm.Element, error) {
	p := ps.byID[rule.ID]
	if p.stale || p.strategy != ps.strategy() {
		if err := ps.refresh(p, 0); err != nil {
			return nil, err
		}
	}
	for ; len(p.unfired) > 0; p.unfired = p.unfired[1:] {
		if passes, err := ps.passesTests(p, p.unfired[0]); err != nil {
			return nil, err
		} else if passes {
			return p.unfired[0].row, nil
		}
	}
	return nil, nil
}

// Enabled is always true: the query of a deductive rule leaves out what would change nothing.
func (*pushedRules) Enabled(*rulebase.Rule) (bool, error) { return true, nil }

func (ps *pushedRules) All(rule *rulebase.Rule) (rows [][]*wm.Element, _ error) {
	matches, err := ps.matches(ps.byID[rule.ID])
	for _, m := range matches {
		rows = append(rows, m.row)
	}
	return rows, err
}

// matches returns every instantiation that can fire.
func (ps *pushedRules) matches(p *pushed) (all []*match, err error) {
	if p.Deductive {
		defer ps.expire(p)
		if err := ps.ask(p, ps.question(p)); err != nil {
			return nil, err
		}
	}
	for _, m := range p.unfired {
		if passes, err := ps.passesTests(p, m); err != nil {
			return nil, err
		} else if passes {
			all = append(all, m)
		}
	}
	return all, nil
}

// passesTests evaluates a rule's tests here. The database has only left out the instantiations
// that it could tell would fail them.
func (ps *pushedRules) passesTests(p *pushed, m *match) (bool, error) {
	if m.tested || p.Tests == nil {
		return true, nil
	}
	sets, err := ps.open(p, m, false)
	for i := 0; i < len(p.Tests) && err == nil; i++ {
		if m.tested, err = ps.link.cycle.Machine.Test(p.Rule.Rule, p.Tests[i], sets.first, sets); !m.tested {
			break
		}
	}
	return m.tested, err
}
