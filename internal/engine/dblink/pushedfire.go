package dblink

import (
	"fmt"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// An opened is an instantiation of a pushed rule, with as much fetched as it needs.
type opened struct {
	first      []*wm.Element
	aggregates []wm.Value
	view       snode.View
}

func (o *opened) Snapshot() snode.View { return o.view }

func (o *opened) Aggregate(a *ir.Aggregate) (wm.Value, error) {
	if o.aggregates == nil {
		return o.view.Aggregate(a)
	}
	return o.aggregates[a.Index], nil
}

// open fetches the first row of an instantiation, and the others if they are wanted or its
// aggregates need them.
func (ps *pushedRules) open(p *pushed, m *match, withRows bool) (*opened, error) {
	first, err := ps.elementsOf(p, [][]wm.Tag{m.Tags})
	if err != nil {
		return nil, err
	}
	o := &opened{first: first[0], aggregates: m.Aggregates}
	if !p.HasSets || !withRows && m.Aggregates != nil {
		return o, nil
	}
	tags := m.rows
	if tags == nil {
		if tags, err = ps.link.session.Rows(ps.link.cycle.Context, p.form, o.first); err != nil {
			return nil, transaction.Failure(err)
		}
	}
	rows, err := ps.elementsOf(p, tags)
	o.view = snode.ViewOf(ps.link.cycle.Machine.AggregateEnv(), p.Positives, rows, ps.strategy() == conflict.MEA)
	return o, err
}

func (ps *pushedRules) elementsOf(p *pushed, tags [][]wm.Tag) ([][]*wm.Element, error) {
	rows := make([][]*wm.Element, len(tags))
	for i, c := range p.Positives {
		column := make([]wm.Tag, len(tags))
		for j := range tags {
			column[j] = tags[j][i]
		}
		if err := ps.link.session.FetchTags(ps.link.cycle.Context, c.Class, column); err != nil {
			return nil, transaction.Failure(err)
		}
		for j, tag := range column {
			if rows[j] = append(rows[j], ps.link.space.Memory.Find(tag)); tag != 0 && rows[j][i] == nil {
				return nil, transaction.Failure(fmt.Errorf("%w: a row that rule %s matched has gone", store.ErrConflict, p.Name.Text))
			}
		}
	}
	return rows, nil
}

func (ps *pushedRules) Fire(rule *rulebase.Rule) error {
	p := ps.byID[rule.ID]
	ps.link.space.Matcher.Wake(p.ID)
	if p.Deductive && ps.watch() == 0 && !ps.link.cycle.ReadsSets() && p.unfired[0].rows == nil {
		if derived, err := ps.derive(p); derived || err != nil {
			return err
		}
	}
	step, err := p.unfired[:1], error(nil)
	if p.FireAll {
		if step, err = ps.matches(p); err != nil {
			return err
		}
	}
	p.unfired = p.unfired[len(step):]
	if p.FireAll {
		p.unfired = nil
	}
	frames := make([]rhs.Frame, len(step))
	for i, m := range step {
		if err := ps.bind(p, m, &frames[i]); err != nil {
			ps.expire(p)
			return err
		}
		if !p.Deductive && frames[i].Bulks == nil { // a bulk action changes its own rows, which ends the instantiation anyway
			p.fired[m.key] = true
		}
	}
	return ps.link.cycle.FireEach(rule, frames)
}

// derive has the database fire all of a deductive rule in one statement, if it can.
func (ps *pushedRules) derive(p *pushed) (derived bool, err error) {
	c := ps.link.cycle
	firings, err := ps.link.session.Derive(c.Context, ps.question(p), c.FiringsLeft())
	if c.CountUnseen(p.Rule, firings); firings > 0 {
		ps.expireReaders(p.Actions[0].Traits().Class)
	}
	return firings > 0, transaction.Failure(err)
}

func (ps *pushedRules) bind(p *pushed, m *match, frame *rhs.Frame) error {
	observed := ps.link.cycle.ReadsSets()
	o, err := ps.open(p, m, observed)
	if err != nil {
		return err
	}
	bulks, err := ps.prepareBulks(p, m, o.first)
	if err == nil && bulks == nil && p.ReadsRows && o.view == nil {
		o, err = ps.open(p, m, true)
	}
	if err == nil {
		frame.Bind(p.Rule.Rule, o.first, o)
		if frame.Bulks = bulks; observed && p.HasSets {
			frame.KeepRows(o)
		}
	}
	return err
}

// prepareBulks returns a way to do each set action in the database, or nil if any needs its rows.
func (ps *pushedRules) prepareBulks(p *pushed, m *match, first []*wm.Element) (map[ir.Action]func() error, error) {
	actions := p.SetActions()
	if actions == nil || m.rows != nil || p.FireAll || ps.watch() >= 2 || ps.link.cycle.ReadsSets() ||
		slices.ContainsFunc(actions, func(a ir.Action) bool { return !ps.allowsBulk(p, a, first) }) {
		return nil, nil
	}
	bulks := map[ir.Action]func() error{}
	for _, action := range actions {
		bulk, err := ps.link.session.PrepareBulk(ps.link.cycle.Context, p.form, first, action)
		if bulk == nil {
			return nil, transaction.Failure(err)
		}
		class := p.Positives[ir.ElementOf(action)].Class
		bulks[action] = func() error {
			defer ps.expireReaders(class)
			if err := ps.lookBeforeChange(class, nil); err != nil {
				return err
			}
			return transaction.Failure(bulk(ps.link.cycle.Context))
		}
	}
	return bulks, nil
}

// allowsBulk reports whether nothing can tell an action on all rows at once from one on each in turn.
func (ps *pushedRules) allowsBulk(p *pushed, action ir.Action, first []*wm.Element) bool {
	slot := ir.ElementOf(action)
	class := p.Positives[slot].Class
	if first[slot] == nil {
		return false
	}
	for other := range ir.Walk(p.Actions) { // another action on the class may hold one of its rows, or add to them
		t := other.Traits()
		if at := ir.ElementOf(other); t.Change == ir.Makes && (t.Class == class || t.Class.IsNil()) && slices.Index(p.Actions, other) < slices.Index(p.Actions, action) ||
			at >= 0 && !slices.Contains(p.SetActions(), other) && (at >= len(p.Positives) || p.Positives[at].Class == class) {
			return false
		}
	}
	return !slices.ContainsFunc(ps.byClass[class], func(reader *pushed) bool { return reader.isDelicate(class) && !reader.seesOnlyTheEnd(class) })
}

// seesOnlyTheEnd reports whether comparing the states before and after a set action on a class
// shows all that happened to the rule's instantiations in between.
func (p *pushed) seesOnlyTheEnd(class wm.Value) bool {
	uses := 0
	for c := range p.form.Patterns() {
		if c.Class != class {
			continue
		}
		if uses++; uses > 1 || c.Optional || c.Index < 0 && (p.HasSets || !slices.Contains(p.form.Conditions, c)) {
			return false
		}
	}
	return true
}
