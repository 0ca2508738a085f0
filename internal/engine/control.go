package engine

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

func (e *Engine) newControl(ruleset int) *control {
	c := &control{Control: e.catalog.Member(ruleset).Control, ruleset: ruleset, rules: map[*ir.ControlExpr]int{}, uses: map[int][]*ir.ControlExpr{}}
	for leaf := range c.Expr.Leaves() {
		if id, err := e.catalog.FindRule(leaf.Rule); err == nil && e.catalog.Within(id, ruleset) {
			c.rules[leaf], c.uses[id] = id, append(c.uses[id], leaf)
		}
	}
	return c
}

func passes(patterns []ir.Where, in *rete.Instantiation) bool {
	return !slices.ContainsFunc(patterns, func(w ir.Where) bool {
		return w.Element >= len(in.Row) || in.Row[w.Element] == nil || !w.Pattern.Admits(in.Row[w.Element])
	})
}

// allows reports whether an instantiation counts towards the stable state. One that every use of
// its rule shuts out by :where does not, or no expression with a pattern could end well.
func (c *control) allows(rule int, in *rete.Instantiation) bool {
	return c.uses[rule] == nil || slices.ContainsFunc(c.uses[rule], func(use *ir.ControlExpr) bool { return passes(use.Where, in) })
}

// runControl runs an expression, which must leave its ruleset stable.
func (e *Engine) runControl(c *control) error {
	if _, err := e.evaluate(c, c.Expr); err != nil || e.halted {
		return err
	}
	for id, definition := range e.catalog.Rules() {
		if !e.catalog.Within(id, c.ruleset) || !e.mayRun(id) {
			continue
		}
		if in, err := e.firstEnabled(e.rule(id), nil); err != nil {
			return err
		} else if in != nil {
			return diag.Errorf(c.Pos, "the control expression of %s has ended before a stable state: rule %s can still fire", c.Ruleset.Text, definition.Name.Text)
		}
	}
	return e.checkProgress(&e.states.seen, c.Pos) // two rulesets may undo each other
}

// evaluate reports whether anything fired.
func (e *Engine) evaluate(c *control, x *ir.ControlExpr) (fired bool, err error) {
	switch x.Verb {
	case "seq", "or":
		return e.evaluateParts(c, x)
	case "repeat", "saturate":
		var seen map[[2]uint64]int64
		for round := int64(0); x.Verb == "saturate" || round < x.Times; round++ {
			if more, err := e.evaluateParts(c, x); err != nil || !more {
				return fired, err
			}
			if fired = true; x.Verb == "saturate" && e.states.shrunk {
				if err := e.checkProgress(&seen, c.Pos); err != nil {
					return fired, err
				}
			}
		}
		return fired, nil
	}
	id, exists := c.rules[x]
	if !exists || !e.mayRun(id) || e.halted {
		return false, nil
	}
	defer e.endStep()
	r := e.rule(id)
	if x.Verb == "all" || r.FireAll {
		return e.deduceAll(r, x.Where)
	}
	in, err := e.firstEnabled(r, x.Where)
	if in == nil {
		return false, err
	}
	return true, e.deduceOne(r, in)
}

func (e *Engine) evaluateParts(c *control, x *ir.ControlExpr) (fired bool, err error) {
	for _, part := range x.Parts {
		more, err := e.evaluate(c, part)
		if fired = fired || more; err != nil || fired && x.Verb == "or" {
			return fired, err
		}
	}
	return fired, nil
}

// firstEnabled returns a rule's best instantiation that is enabled and passes the patterns, or
// nil. Its tuples are the update.
func (e *Engine) firstEnabled(r *rule, where []ir.Where) (*rete.Instantiation, error) {
	defer e.matcher.Wake(r.ID) // the agenda's instantiation is about to be overwritten
	for {
		in, err := e.matcher.Best(r.ID)
		if in != nil && r.control.allows(r.ID, in) && !passes(where, in) { // another use may want it, so it must stay
			var all []*rete.Instantiation
			all, err = e.matcher.All(r.ID)
			if i := slices.IndexFunc(all, func(in *rete.Instantiation) bool { return passes(where, in) }); i >= 0 {
				in = all[i]
			} else {
				in = nil
			}
		}
		if in == nil {
			return nil, err
		}
		if enabled, err := e.enabled(r, in); err != nil {
			return nil, err
		} else if enabled {
			return in, nil
		}
	}
}
