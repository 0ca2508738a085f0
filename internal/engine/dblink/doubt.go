package dblink

import (
	"errors"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// SQL computes as the rules do only on some values. While a table holds another, such as text where
// a condition adds, the rule's rows are fetched for each question and given to a matcher of its own.

// find returns the instantiations that a question asks for, and perhaps others.
func (ps *pushedRules) find(p *pushed, q store.Question) ([]*match, error) {
	found, err := ps.link.session.Match(ps.link.cycle.Context, q)
	if errors.Is(err, store.ErrDoubt) {
		return ps.matchInMemory(p, q)
	}
	matches := make([]*match, len(found))
	for i, m := range found {
		matches[i] = &match{Match: m}
	}
	return matches, transaction.Failure(err)
}

func (ps *pushedRules) matchInMemory(p *pushed, q store.Question) (matches []*match, _ error) {
	link := ps.link
	if p.network == nil {
		untested := *p.form // passesTests sees to them
		untested.Tests, p.network = nil, rete.NewNetwork()
		p.network.Add(0, &untested, false)
		p.network.Seal()
	}
	classes := map[wm.Value]bool{}
	for c := range p.form.Patterns() {
		if err := (backing{link}).Fetch(c); err != nil {
			return nil, err
		}
		classes[c.Class] = true
	}
	matcher := rete.NewMatcher(p.network, link.space.Symbols, soleHost{link.cycle.MatcherHost(), p.ID})
	matcher.SetMEA(q.MEA)
	for _, e := range link.space.Memory.OldestFirst(func(e *wm.Element) bool { return classes[e.Class()] && e.Tag != q.Hidden }) {
		matcher.Add(e.Shadow())
	}
	all, err := matcher.All(0)
	for _, in := range all {
		m := &match{Match: &store.Match{Tags: tagsOf(in.Row)}}
		if m.rows = [][]wm.Tag{m.Tags}; p.HasSets {
			m.rows = nil
			for row := range in.Sets.Snapshot().Rows(in.Row) {
				m.rows = append(m.rows, tagsOf(row))
			}
			m.Signature = link.session.Signature(p.form, m.rows)
		}
		matches = append(matches, m)
	}
	return matches, err
}

// tagsOf gives an empty optional set the tag 0.
func tagsOf(row []*wm.Element) []wm.Tag {
	tags := make([]wm.Tag, len(row))
	for i, e := range row {
		if e != nil {
			tags[i] = e.Tag
		}
	}
	return tags
}

// A soleHost serves a matcher that has one rule and already all of its rows.
type soleHost struct {
	rete.Host
	rule int
}

func (h soleHost) Poll(int) error                                { return h.Host.Poll(h.rule) }
func (soleHost) Demand(*ir.Condition, []int, [][]wm.Value) error { return nil }
