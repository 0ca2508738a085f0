package engine

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A pushed rule is matched by the database, which is asked again only when a class that the rule
// reads has changed. Its conflict set and its refraction are kept here, by value.
type pushed struct {
	*rule
	form      *ir.Rule
	stale     bool
	unfired   []*match        // best first
	fired     map[string]bool // by key
	committed map[string]bool // fired, when the transaction began
}

type match struct {
	*store.Match
	key    string
	row    []*wm.Element // with tags only
	tested bool
}

// remoteRules finds the pushed rules.
type remoteRules struct {
	all     []*pushed
	byClass map[wm.Value][]*pushed
}

func (e *Engine) findPushedRules() error {
	for id, definition := range e.catalog.Rules() {
		if err := e.push(id, definition); err != nil {
			return err
		}
	}
	return nil
}

// push hands a rule to the database, if it reads a remote class.
func (e *Engine) push(id int, definition *ir.Rule) error {
	form := e.session.Pushed(definition)
	if form == nil {
		for c := range definition.Patterns() {
			if slices.ContainsFunc(c.Classes(), e.session.Remote) {
				return errors.New("the database matches a class that this rule reads, so it must be loaded with the program")
			}
		}
		return nil
	}
	if e.history != nil && e.program.needs.history {
		return errors.New("back cannot undo firings that the database has matched")
	}
	if e.remote == nil {
		e.remote = &remoteRules{byClass: map[wm.Value][]*pushed{}}
	}
	p := &pushed{rule: e.rule(id), form: form, stale: true, fired: map[string]bool{}}
	p.pushed, e.remote.all = p, append(e.remote.all, p)
	for c := range form.Patterns() {
		if readers := e.remote.byClass[c.Class]; !slices.Contains(readers, p) {
			e.remote.byClass[c.Class] = append(readers, p)
		}
	}
	e.matcher.Wake(id)
	return nil
}

func (e *Engine) isRemote(class wm.Value) bool { return e.session != nil && e.session.Remote(class) }

// touch notes that a class has changed.
func (e *Engine) touch(class wm.Value) {
	for _, p := range e.remote.byClass[class] {
		e.expire(p)
	}
}

func (e *Engine) expire(p *pushed) {
	p.stale = true
	e.matcher.Wake(p.ID)
}

func (e *Engine) expireAll() {
	if e.remote != nil {
		for _, p := range e.remote.all {
			e.expire(p)
		}
	}
}

// isDelicate reports whether a change to a class can renew a fired instantiation.
func (p *pushed) isDelicate(class wm.Value) bool {
	for c := range p.form.Patterns() {
		if c.Class == class && (c.Index < 0 || p.HasSets) {
			return len(p.fired) > 0
		}
	}
	return false
}

// settle is the matcher's method of that name for pushed rules: before a class changes, those with
// fired instantiations look at the state that is about to pass. A modify has a state in its
// middle too, in which old is gone.
func (e *Engine) settle(class wm.Value, old *wm.Element) error {
	for _, p := range e.remote.byClass[class] {
		if p.stale && p.isDelicate(class) {
			if err := e.ask(p, 0); err != nil {
				return err
			}
		}
		if old != nil && p.isDelicate(class) {
			if err := e.ask(p, old.Tag); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *Engine) question(p *pushed) store.Question {
	return store.Question{Rule: p.form, MEA: e.agenda.Strategy() == conflict.MEA}
}

// ask replaces a rule's instantiations, and forgets the firings of those that have gone or changed.
func (e *Engine) ask(p *pushed, hidden wm.Tag) error {
	q := e.question(p)
	q.Hidden, q.FirstOnly = hidden, p.deductive
	return e.askFor(p, q)
}

func (e *Engine) askFor(p *pushed, q store.Question) error {
	p.stale = false // asking writes what is pending, which may make it stale again
	found, err := e.session.Match(e.ctx, q)
	if p.stale = p.stale || err != nil || q.Hidden != 0; err != nil {
		return stored(err)
	}
	fired := map[string]bool{}
	p.unfired = nil
	for _, m := range found {
		key := fmt.Sprint(m.Tags, m.Signature)
		if p.fired[key] {
			fired[key] = true
			continue
		}
		row := make([]*wm.Element, len(m.Tags))
		for i, tag := range m.Tags {
			if tag != 0 {
				row[i] = &wm.Element{Tag: tag}
			}
		}
		p.unfired = append(p.unfired, &match{Match: m, key: key, row: row})
	}
	comparer := conflict.Comparer{Leads: q.MEA}
	slices.SortFunc(p.unfired, func(a, b *match) int { return comparer.Compare(a.row, b.row) })
	p.fired = fired
	return nil
}

// bestPushed returns the row of a rule's best instantiation, or nil.
func (e *Engine) bestPushed(p *pushed) ([]*wm.Element, error) {
	if p.stale {
		if err := e.ask(p, 0); err != nil {
			return nil, err
		}
	}
	for ; len(p.unfired) > 0; p.unfired = p.unfired[1:] {
		if passes, err := e.passesTests(p, p.unfired[0]); err != nil {
			return nil, err
		} else if passes {
			return p.unfired[0].row, nil
		}
	}
	return nil, nil
}

// allPushed returns every instantiation that can fire.
func (e *Engine) allPushed(p *pushed) (all []*match, err error) {
	if p.deductive {
		defer e.expire(p)
		if err := e.askFor(p, e.question(p)); err != nil {
			return nil, err
		}
	}
	for _, m := range p.unfired {
		if passes, err := e.passesTests(p, m); err != nil {
			return nil, err
		} else if passes {
			all = append(all, m)
		}
	}
	return all, nil
}

// passesTests decides here. The database has only left out what it could tell would fail.
func (e *Engine) passesTests(p *pushed, m *match) (bool, error) {
	if m.tested || p.Tests == nil {
		return true, nil
	}
	sets, err := e.open(p, m, false)
	for i := 0; i < len(p.Tests) && err == nil; i++ {
		if m.tested, err = e.machine.Test(p.Rule, p.Tests[i], sets.first, sets); !m.tested {
			break
		}
	}
	return m.tested, err
}

// keepRefraction ends a transaction, or with undo puts refraction back to its start.
func (r *remoteRules) keepRefraction(undo bool) {
	for _, p := range r.all {
		if undo {
			p.fired = map[string]bool{}
			maps.Copy(p.fired, p.committed)
		} else {
			p.committed = maps.Clone(p.fired)
		}
	}
}
