package deduce

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rete"
)

// A control is a ruleset's control expression, with its names looked up.
type control struct {
	*ir.Control
	ruleset int
	rules   map[*ir.ControlExpr]int // leaves out a rule that has been excised
	uses    map[int][]*ir.ControlExpr
}

// controlOf returns the control expression of a ruleset, or nil.
func (d *Deducer) controlOf(ruleset int) *control {
	members := d.base.Catalog
	if members.Member(ruleset).Control == nil || d.controls[ruleset] != nil {
		return d.controls[ruleset]
	}
	c := &control{Control: members.Member(ruleset).Control, ruleset: ruleset, rules: map[*ir.ControlExpr]int{}, uses: map[int][]*ir.ControlExpr{}}
	for leaf := range c.Expr.Leaves() {
		if id, err := members.FindRule(leaf.Rule); err == nil && members.Within(id, ruleset) {
			c.rules[leaf], c.uses[id] = id, append(c.uses[id], leaf)
		}
	}
	if d.controls == nil {
		d.controls = map[int]*control{}
	}
	d.controls[ruleset] = c
	return c
}

// passes reports whether an instantiation passes the patterns of a :where.
func (d *Deducer) passes(patterns []ir.Where, in *rete.Instantiation) bool {
	return !slices.ContainsFunc(patterns, func(w ir.Where) bool {
		return w.Element >= len(in.Row) || in.Row[w.Element] == nil || !w.Pattern.Admits(d.space.Symbols, in.Row[w.Element])
	})
}

// allows reports whether an instantiation counts towards the stable state. One that every use of
// its rule shuts out by :where does not, or an expression with a pattern could never end without an
// error. Without a control expression, every instantiation counts.
func (d *Deducer) allows(r *rule, in *rete.Instantiation) bool {
	c, rule := r.control, r.ID
	return c == nil || c.uses[rule] == nil || slices.ContainsFunc(c.uses[rule], func(use *ir.ControlExpr) bool { return d.passes(use.Where, in) })
}

// checkStable fails unless an expression that has ended has left its ruleset stable.
func (d *Deducer) checkStable(c *control) error {
	for id, definition := range d.base.Catalog.Rules() {
		if !d.base.Catalog.Within(id, c.ruleset) || !d.base.MayRun(id) {
			continue
		}
		if in, err := d.firstEnabled(d.rule(id), nil); err != nil {
			return err
		} else if in != nil {
			return diag.Errorf(c.Pos, "the control expression of %s has ended before a stable state: rule %s can still fire", c.Ruleset.Text, definition.Name.Text)
		}
	}
	return d.checkProgress(&d.states.seen, c.Pos) // two rulesets may undo each other
}

// firstEnabled returns a rule's best instantiation that is enabled and passes the patterns, or
// nil. It leaves the tuples of that instantiation in the update.
func (d *Deducer) firstEnabled(r *rule, where []ir.Where) (*rete.Instantiation, error) {
	defer d.space.Matcher.Wake(r.ID) // the agenda's instantiation is about to be overwritten
	for {
		in, err := d.best(r)
		if in == nil {
			return nil, err
		}
		if d.allows(r, in) && !d.passes(where, in) { // it must not be dismissed, as another use of the rule may want it
			return d.searchEnabled(r, where)
		}
		if enabled, err := d.enabled(r, in); err != nil {
			return nil, err
		} else if enabled {
			return in, nil
		}
	}
}

// searchEnabled is firstEnabled for a rule whose best instantiation fails the patterns.
func (d *Deducer) searchEnabled(r *rule, where []ir.Where) (*rete.Instantiation, error) {
	all, err := d.space.Matcher.All(r.ID)
	for _, in := range all {
		if !d.passes(where, in) {
			continue
		}
		d.update.reset()
		tuples, enabled, err := d.try(r, in)
		if err != nil {
			return nil, err
		} else if enabled {
			return in, nil
		}
		d.dismiss(r, in, tuples)
	}
	return nil, err
}
