package catalog

import (
	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Deductive returns the outermost deductive ruleset that a member is or is in, or None.
func (c *Catalog) Deductive(id int) (ruleset int) {
	for ruleset = None; id != conflict.Top; id = c.Order.Parent(id) {
		if set := c.members[id].Ruleset; set != nil && set.Deductive {
			ruleset = id
		}
	}
	return ruleset
}

func (c *Catalog) isDeductive(id int) bool { return c.Deductive(id) != None }

// HasDeductive reports whether any ruleset is deductive.
func (c *Catalog) HasDeductive() bool { return c.deductive }

// SetControl gives a deductive ruleset its control expression, in place of any other.
func (c *Catalog) SetControl(control *ir.Control) *diag.Error {
	ruleset, err := c.Find(control.Ruleset)
	if err != nil {
		return err
	}
	if c.Deductive(ruleset) != ruleset {
		return diag.Errorf(control.Ruleset.Pos, "control needs a :deductive ruleset that is inside no other, and %s is none", control.Ruleset.Text)
	}
	for leaf := range control.Expr.Leaves() {
		id, err := c.FindRule(leaf.Rule)
		if err != nil {
			return err
		}
		if !c.Within(id, ruleset) {
			return diag.Errorf(leaf.Rule.Pos, "rule %s is not in %s", leaf.Rule.Text, control.Ruleset.Text)
		}
		for _, where := range leaf.Where {
			if positives := c.members[id].Rule.Positives; where.Element < 0 || where.Element >= len(positives) || positives[where.Element].Set {
				return diag.Errorf(where.Pattern.Pos, "rule %s has no regular condition %d", leaf.Rule.Text, where.Element+1)
			}
		}
	}
	c.members[ruleset].Control = control
	return nil
}

// AddHidden adds a rule that the engine has derived from the rule beside, in the same ruleset. Find
// and Rules do not see it.
func (c *Catalog) AddHidden(rule *ir.Rule, beside int) int {
	c.members = append(c.members, Member{Name: rule.Name, Rule: rule, Hidden: true})
	return c.Order.Add(c.Order.Parent(beside), rule.Priority)
}

// A Deduction is the plan of a catalog's deductive rules.
type Deduction struct {
	Net    *pcn.Net
	Strata map[int]int // by rule
}

// PlanDeduction checks and stratifies the deductive rules. It returns nil if there are none.
func (c *Catalog) PlanDeduction(symbols *wm.Symbols, schema *wm.Schema, problems *diag.List) *Deduction {
	if !c.deductive {
		return nil
	}
	net := pcn.New(c.rulesWhere(c.isDeductive))
	if net.Transitions == nil {
		return nil
	}
	for _, t := range net.Transitions {
		checkDeductive(t, symbols, schema, problems)
	}
	whole := net
	if c.maintained { // one deductive rule may depend on another by way of a derived relation
		whole = pcn.New(c.rulesWhere(func(id int) bool { return c.isDeductive(id) || c.isMaintained(id) }))
	}
	controlled := map[int][]*pcn.Transition{}
	for _, t := range whole.Transitions {
		if ruleset := c.Deductive(t.ID); ruleset != None && c.members[ruleset].Control != nil {
			controlled[ruleset] = append(controlled[ruleset], t)
		}
	}
	strata, err := whole.Strata(symbols, func(t *pcn.Transition) []*pcn.Transition {
		if c.isMaintained(t.ID) { // it is always up to date, so what it negates or gathers may still grow
			return []*pcn.Transition{t}
		}
		return controlled[c.Deductive(t.ID)]
	})
	if err != nil {
		problems.Errorf(err.Pos, "%w; break the cycle, or order the rules with a control form", err.Err)
	}
	return &Deduction{net, strata}
}

// checkDeductive makes sure that what a rule would change can be known without changing it.
func checkDeductive(t *pcn.Transition, symbols *wm.Symbols, schema *wm.Schema, problems *diag.List) {
	rule := t.Rule
	switch {
	case rule.HasEvents || rule.Cbinds > 0 || rule.Unrepeatable:
		problems.Errorf(rule.Name.Pos, "deductive rule %s must give the same tuples whenever it is tried, so it cannot use events, cbind, genatom or accept, or read the clock with today or now", rule.Name.Text)
	case t.Outputs == nil:
		problems.Errorf(rule.Name.Pos, "deductive rule %s changes no relation, so it could never fire", rule.Name.Text)
	}
	for _, arc := range t.Outputs {
		if class := arc.Place.Class; class.IsNil() {
			problems.Errorf(arc.Pos, "a deductive rule may only change relations that it names")
			return
		} else if !schema.IsRelation(class) {
			problems.Errorf(arc.Pos, "a deductive rule may only change relations; declare %s with (relation %[1]s ...)", symbols.Text(class))
			return
		}
	}
}
