// Package explain tells a person how a rule stands against working memory, and where an element
// came from.
//
// It matches the conditions again, naively and in the order in which they are written. The
// network cannot answer: it has reordered and factored them, and has skipped whatever it could.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// An Explainer looks at one state of working memory.
type Explainer struct {
	Context   context.Context
	Printer   syntax.Printer
	Evaluator Evaluator
	Elements  []*wm.Element                     // oldest first
	Events    func(*ir.Condition) []*wm.Element // likewise

	admitted map[*ir.Condition][]*wm.Element // the cache of candidates
}

// A partial is a way to match the first conditions of a rule.
type partial struct {
	row    []*wm.Element // of the positive conditions; nil for an empty optional one
	values []wm.Value    // of the variables, by Variable.Slot
}

func (x *Explainer) visibleTo(c *ir.Condition) []*wm.Element {
	if c.Event != ir.NoEvent {
		return x.Events(c)
	}
	return x.Elements
}

// candidates returns the elements that pass the constant tests of c, newest first.
func (x *Explainer) candidates(c *ir.Condition) []*wm.Element {
	found, known := x.admitted[c]
	if !known {
		for _, e := range slices.Backward(x.visibleTo(c)) {
			if c.Admits(x.Printer.Symbols, e) {
				found = append(found, e)
			}
		}
		if x.admitted == nil {
			x.admitted = map[*ir.Condition][]*wm.Element{}
		}
		x.admitted[c] = found
	}
	return found
}

// failedUses tests e against the variables in c, and returns the tests that fail. It stores in
// values the variables that c binds.
func (x *Explainer) failedUses(c *ir.Condition, e *wm.Element, values []wm.Value) (failed []ir.Use) {
	for _, use := range c.Uses {
		if v := use.Variable; v.Condition == c && v.Field == use.Field && use.Predicate == wm.Equal {
			values[v.Slot] = e.Field(use.Field)
		} else if !use.Predicate.Holds(x.Printer.Symbols, e.Field(use.Field), values[v.Slot]) {
			failed = append(failed, use)
		}
	}
	return failed
}

// passes tests a candidate of c against a partial match, and binds variables as failedUses does.
func (x *Explainer) passes(c *ir.Condition, e *wm.Element, values []wm.Value) bool {
	if x.failedUses(c, e, values) != nil || x.failedCalls(c, e, values) != nil {
		return false
	}
	failed, _ := x.failedFilter(c, e, values, false)
	return failed == nil
}

// search visits the ways in which conditions extend p, until visit returns false, and reports
// whether it got to the end. The partial that visit sees is valid only during the call.
func (x *Explainer) search(conditions []*ir.Condition, p partial, visit func(partial) bool) bool {
	if len(conditions) == 0 {
		return visit(p)
	}
	c, rest := conditions[0], conditions[1:]
	if c.Negated {
		_, blocked := x.blockers(c, p)
		return blocked || x.search(rest, p, visit)
	}
	matched := false
	for _, e := range x.candidates(c) {
		if x.Context.Err() != nil {
			return false
		}
		if x.passes(c, e, p.values) {
			if matched = true; !x.search(rest, partial{append(p.row, e), p.values}, visit) {
				return false
			}
		}
	}
	return matched || !c.Optional || x.search(rest, partial{append(p.row, nil), p.values}, visit)
}

// blockers reports whether a negated condition fails, and returns elements that make it.
func (x *Explainer) blockers(c *ir.Condition, p partial) (found []*wm.Element, blocked bool) {
	if c.Parts != nil {
		x.search(c.Parts, partial{values: p.values}, func(inner partial) bool {
			if failed, _ := x.failedFilter(c, nil, inner.values, false); failed == nil {
				found, blocked = slices.Clone(inner.row), true
			}
			return !blocked
		})
		return found, blocked
	}
	for _, e := range x.candidates(c) {
		if x.passes(c, e, p.values) {
			return []*wm.Element{e}, true
		}
	}
	return nil, false
}

// mostListed is how many matches of one kind Matches shows.
const mostListed = 100

// Matches lists the elements that each condition admits, and the partial matches up to each.
func (x *Explainer) Matches(rule *ir.Rule, print func(string)) error {
	print(rule.Name.Text)
	for i, c := range rule.Conditions {
		if c.Parts == nil {
			var rows []string
			for _, e := range x.candidates(c) {
				if len(rows) <= mostListed && x.passesAlone(rule, c, e) {
					rows = append(rows, tags([]*wm.Element{e}))
				}
			}
			print(fmt.Sprintf("  condition %d, %s: %s", i+1, oneLine(c.Source), list(rows)))
		}
		if i > 0 {
			var rows []string
			x.search(rule.Conditions[:i+1], partial{values: make([]wm.Value, len(rule.Variables))}, func(p partial) bool {
				rows = append(rows, "("+cmp.Or(tags(p.row), "no elements")+")")
				return len(rows) <= mostListed
			})
			print(fmt.Sprintf("  conditions 1 to %d: %s", i+1, list(rows)))
		}
	}
	return x.Context.Err()
}

// passesAlone reports whether e passes the tests of c that need no other condition.
func (x *Explainer) passesAlone(rule *ir.Rule, c *ir.Condition, e *wm.Element) bool {
	values := make([]wm.Value, len(rule.Variables))
	if slices.ContainsFunc(x.failedUses(c, e, values), func(use ir.Use) bool { return use.Variable.Condition == c }) {
		return false
	}
	failed, _ := x.failedFilter(c, e, values, true)
	return failed == nil
}

func list(rows []string) string {
	switch {
	case len(rows) == 0:
		return "none"
	case len(rows) > mostListed:
		return strings.Join(rows[:mostListed], " ") + " and more"
	}
	return strings.Join(rows, " ")
}

func tags(row []*wm.Element) string {
	var words []string
	for _, tag := range wm.TagsOf(row) {
		words = append(words, strconv.FormatInt(int64(tag), 10))
	}
	return strings.Join(words, " ")
}

func oneLine(source string) string { return strings.Join(strings.Fields(source), " ") }
