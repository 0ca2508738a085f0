// Package observe follows a run for people: the trace, the record, the profile and the hook on
// firings, and the commands that ask why.
//
// Each observer listens to the workspace or the cycle from when it is turned on, and changes
// nothing. One that is off costs nothing.
package observe

import (
	"fmt"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// OnFiring has a function called before the actions of each firing, with the elements that it
// matched. A panic in it ends the run with an error.
func OnFiring(c *cycle.Cycle, call func(number int64, rule string, matched []*wm.Element)) {
	c.Listen(cycle.Listener{ReadsSets: true, Firing: func(r *rulebase.Rule, frame *rhs.Frame) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = diag.InRule(r.Name.Pos, r.Name.Text, fmt.Errorf("panic in OnFiring: %v", cause))
			}
		}()
		var matched []*wm.Element
		for _, c := range r.Positives[:r.Shown] {
			matched = append(matched, frame.Members(c)...)
		}
		call(c.Firings(), r.Name.Text, matched)
		return nil
	}})
}

// ConflictSet describes every instantiation that has not fired, the next to fire first.
func ConflictSet(rules *rulebase.Base) ([]string, error) {
	if err := rules.Match(); err != nil {
		return nil, err
	}
	type listed struct {
		conflict.Entry
		text string
	}
	var all []*listed
	for _, entry := range rules.Agenda.Entries() {
		r := rules.Rule(entry.ID)
		rows, err := r.Kind.All(r)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			all = append(all, &listed{rules.Agenda.Rival(entry, row), r.Describe(row)})
		}
	}
	slices.SortStableFunc(all, func(a, b *listed) int { return rules.Agenda.Compare(&a.Entry, &b.Entry) })
	lines := make([]string, len(all))
	for i, l := range all {
		lines[i] = l.text
	}
	return lines, nil
}
