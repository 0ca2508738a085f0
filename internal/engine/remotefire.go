package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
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

func (e *Engine) open(p *pushed, m *match, withRows bool) (*opened, error) {
	first, err := e.elementsOf(p, [][]wm.Tag{m.Tags})
	if err != nil {
		return nil, err
	}
	o := &opened{first: first[0], aggregates: m.Aggregates}
	if !p.HasSets || !withRows && m.Aggregates != nil {
		return o, nil
	}
	tags, err := e.session.Rows(e.ctx, p.form, o.first)
	if err != nil {
		return nil, stored(err)
	}
	rows, err := e.elementsOf(p, tags)
	o.view = snode.ViewOf(p.Positives, rows, e.agenda.Strategy() == conflict.MEA)
	return o, err
}

func (e *Engine) elementsOf(p *pushed, tags [][]wm.Tag) ([][]*wm.Element, error) {
	rows := make([][]*wm.Element, len(tags))
	for i, c := range p.Positives {
		column := make([]wm.Tag, len(tags))
		for j := range tags {
			column[j] = tags[j][i]
		}
		if err := e.session.FetchTags(e.ctx, c.Class, column); err != nil {
			return nil, stored(err)
		}
		for j, tag := range column {
			if rows[j] = append(rows[j], e.memory.Find(tag)); tag != 0 && rows[j][i] == nil {
				return nil, stored(fmt.Errorf("%w: a row that rule %s matched has gone", store.ErrConflict, p.Name.Text))
			}
		}
	}
	return rows, nil
}

// actPushed is act for a pushed rule.
func (e *Engine) actPushed(p *pushed) error {
	e.matcher.Wake(p.ID)
	if p.deductive && e.watch == 0 {
		if derived, err := e.derive(p); derived || err != nil {
			return err
		}
	}
	step, err := p.unfired[:1], error(nil)
	if p.FireAll {
		if step, err = e.allPushed(p); err != nil {
			return err
		}
	}
	p.unfired = p.unfired[len(step):]
	if p.FireAll {
		p.unfired = nil
	}
	frames := make([]rhs.Frame, len(step))
	for i, m := range step {
		if err := e.bindPushed(p, m, &frames[i]); err != nil {
			e.expire(p)
			return err
		}
		if !p.deductive && frames[i].Bulks == nil { // a bulk action is sure to change its own rows
			p.fired[m.key] = true
		}
	}
	e.unfinished = &unfinishedStep{p.rule, frames}
	return e.finishStep()
}

func (e *Engine) derive(p *pushed) (derived bool, err error) {
	most := int64(math.MaxInt64)
	if e.options.MaxFirings > 0 {
		most = e.limit - e.firings
	}
	firings, err := e.session.Derive(e.ctx, e.question(p), most)
	e.firings, p.firings = e.firings+firings, p.firings+firings
	if firings > 0 {
		e.touch(p.Actions[0].(*ir.Make).Class)
	}
	return firings > 0, stored(err)
}

func (e *Engine) bindPushed(p *pushed, m *match, frame *rhs.Frame) error {
	o, err := e.open(p, m, false)
	if err != nil {
		return err
	}
	bulks, err := e.prepareBulks(p, o.first)
	if err == nil && bulks == nil && p.ReadsRows && o.view == nil {
		o, err = e.open(p, m, true)
	}
	if err == nil {
		frame.Bind(p.Rule, o.first, o)
		frame.Bulks = bulks
	}
	return err
}

// prepareBulks returns a way to do each set action in the database, or nil if any needs its rows.
func (e *Engine) prepareBulks(p *pushed, first []*wm.Element) (map[ir.Action]func() error, error) {
	actions := p.SetActions()
	if actions == nil || p.FireAll || e.watch >= 2 || slices.ContainsFunc(actions, func(a ir.Action) bool { return !e.allowsBulk(p, a, first) }) {
		return nil, nil
	}
	bulks := map[ir.Action]func() error{}
	for _, action := range actions {
		bulk, err := e.session.PrepareBulk(e.ctx, p.form, first, action)
		if bulk == nil {
			return nil, stored(err)
		}
		class := p.Positives[ir.ElementOf(action)].Class
		bulks[action] = func() error {
			defer e.touch(class)
			if err := e.settle(class, nil); err != nil {
				return err
			}
			return stored(bulk(e.ctx))
		}
	}
	return bulks, nil
}

// allowsBulk reports whether nothing can tell an action on all rows at once from one on each in turn.
func (e *Engine) allowsBulk(p *pushed, action ir.Action, first []*wm.Element) bool {
	slot := ir.ElementOf(action)
	class := p.Positives[slot].Class
	if first[slot] == nil {
		return false
	}
	for other := range ir.Walk(p.Actions) { // what else touches the class may hold or reuse one of its rows
		made, makes := other.(*ir.Make)
		if at := ir.ElementOf(other); makes && (made.Class == class || made.Class.IsNil()) && slices.Index(p.Actions, other) < slices.Index(p.Actions, action) ||
			at >= 0 && !slices.Contains(p.SetActions(), other) && (at >= len(p.Positives) || p.Positives[at].Class == class) {
			return false
		}
	}
	return !slices.ContainsFunc(e.remote.byClass[class], func(reader *pushed) bool { return reader.isDelicate(class) && !reader.seesOnlyTheEnd(class) })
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
