package engine

import (
	"cmp"
	"maps"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// The commands that only look.

func (e *Engine) printElements(c *ir.Command) error {
	elements, err := e.selected(c)
	for _, element := range elements {
		e.print(e.Printer().Element(element))
	}
	return err
}

func (e *Engine) eachRule(c *ir.Command) error {
	if len(c.Names) == 0 {
		for id, definition := range e.catalog.Rules() {
			if c.Verb == "pm" {
				e.print(definition.Source)
			} else if e.rule(id).breakpoint {
				e.print(definition.Name.Text)
			}
		}
	}
	for _, name := range c.Names {
		id, err := e.catalog.FindRule(name)
		if err != nil {
			return err
		}
		switch r := e.rule(id); c.Verb {
		case "pm":
			e.print(r.Source)
		case "pbreak":
			r.breakpoint = !r.breakpoint
		case "why-not":
			if err := e.printLines(e.whyNot(r)); err != nil {
				return err
			}
		default:
			if err := e.explainer().Matches(r.Rule, e.print); err != nil {
				return err
			}
		}
	}
	return nil
}

// conflictSet describes every instantiation that has not fired, the next to fire first.
func (e *Engine) conflictSet() ([]string, error) {
	if err := e.updateAgenda(); err != nil {
		return nil, err
	}
	type listed struct {
		conflict.Entry
		text string
	}
	var all []*listed
	for _, entry := range e.agenda.Entries() {
		rows, err := e.allRows(e.rules[entry.ID])
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			all = append(all, &listed{e.agenda.Rival(entry, row), describe(e.rules[entry.ID].Name.Text, row)})
		}
	}
	slices.SortStableFunc(all, func(a, b *listed) int { return e.agenda.Compare(&a.Entry, &b.Entry) })
	lines := make([]string, len(all))
	for i, l := range all {
		lines[i] = l.text
	}
	return lines, nil
}

// allRows returns the rows of a rule's instantiations that could fire.
func (e *Engine) allRows(r *rule) (rows [][]*wm.Element, err error) {
	if r.pushed != nil {
		matches, err := e.allPushed(r.pushed)
		for _, m := range matches {
			rows = append(rows, m.row)
		}
		return rows, err
	}
	all, err := e.matcher.All(r.ID)
	for _, in := range all {
		if can, err := e.wouldFire(r, in); err != nil {
			return nil, err
		} else if can {
			rows = append(rows, in.Row)
		}
	}
	return rows, err
}

// traceConflictSet shows how the conflict set differs from that of the cycle before.
func (e *Engine) traceConflictSet() error {
	lines, err := e.conflictSet()
	now := map[string]bool{}
	for _, line := range lines {
		now[line] = true
	}
	for _, line := range slices.SortedFunc(maps.Keys(e.traced), cmp.Compare) {
		if !now[line] {
			e.ports.TraceLine("<=cs: " + line)
		}
	}
	for _, line := range lines {
		if !e.traced[line] {
			e.ports.TraceLine("=>cs: " + line)
		}
	}
	e.traced = now
	return err
}
