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

// runControl runs an expression, which must leave its ruleset stable.
func (d *Deducer) runControl(c *control) error {
	if _, err := d.evaluate(c, c.Expr); err != nil || d.Cycle.Halted() {
		return err
	}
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

// evaluate reports whether anything fired.
func (d *Deducer) evaluate(c *control, x *ir.ControlExpr) (fired bool, err error) {
	switch x.Verb {
	case "seq", "or":
		return d.evaluateParts(c, x)
	case "repeat", "saturate":
		var seen visits
		for round := int64(0); x.Verb == "saturate" || round < x.Times; round++ {
			if more, err := d.evaluateParts(c, x); err != nil || !more {
				return fired, err
			}
			if fired = true; x.Verb == "saturate" && d.states.mayRepeat {
				if err := d.checkProgress(&seen, c.Pos); err != nil {
					return fired, err
				}
			}
		}
		return fired, nil
	}
	id, exists := c.rules[x]
	if !exists || !d.base.MayRun(id) || d.Cycle.Halted() {
		return false, nil
	}
	defer d.Cycle.EndStep()
	r := d.rule(id)
	if x.Verb == "all" || r.FireAll {
		return d.fireAll(r, x.Where)
	}
	in, err := d.firstEnabled(r, x.Where)
	if in == nil {
		return false, err
	}
	return true, d.fireOne(r, in)
}

func (d *Deducer) evaluateParts(c *control, x *ir.ControlExpr) (fired bool, err error) {
	for _, part := range x.Parts {
		more, err := d.evaluate(c, part)
		if fired = fired || more; err != nil || fired && x.Verb == "or" {
			return fired, err
		}
	}
	return fired, nil
}

// firstEnabled returns a rule's best instantiation that is enabled and passes the patterns, or
// nil. It leaves the tuples of that instantiation in the update.
func (d *Deducer) firstEnabled(r *rule, where []ir.Where) (*rete.Instantiation, error) {
	defer d.space.Matcher.Wake(r.ID) // the agenda's instantiation is about to be overwritten
	for {
		in, err := d.space.Matcher.Best(r.ID)
		if in != nil && d.allows(r, in) && !d.passes(where, in) { // it must not be dismissed, as another use of the rule may want it
			var all []*rete.Instantiation
			all, err = d.space.Matcher.All(r.ID)
			if i := slices.IndexFunc(all, func(in *rete.Instantiation) bool { return d.passes(where, in) }); i >= 0 {
				in = all[i]
			} else {
				in = nil
			}
		}
		if in == nil {
			return nil, err
		}
		if enabled, err := d.enabled(r, in); err != nil {
			return nil, err
		} else if enabled {
			return in, nil
		}
	}
}
