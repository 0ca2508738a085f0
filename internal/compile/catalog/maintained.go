package catalog

import (
	"fmt"
	"iter"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Maintained returns the outermost maintained ruleset that a member is or is in, or None.
func (c *Catalog) Maintained(id int) (ruleset int) {
	for ruleset = None; c.maintained && id != conflict.Top; id = c.Order.Parent(id) {
		if set := c.members[id].Ruleset; set != nil && set.Maintained {
			ruleset = id
		}
	}
	return ruleset
}

// HasMaintained reports whether any ruleset is maintained.
func (c *Catalog) HasMaintained() bool { return c.maintained }

// checkNesting refuses a new ruleset whose rules would be of two kinds, or maintained but inactive.
func (c *Catalog) checkNesting(ruleset *ir.Ruleset, parent int) *diag.Error {
	maintained := ruleset.Maintained || c.Maintained(parent) != None
	switch name := ruleset.Name; {
	case maintained && (ruleset.Deductive || c.Deductive(parent) != None):
		return diag.Errorf(name.Pos, "ruleset %s would be both :maintained and :deductive; declare the two kinds side by side", name.Text)
	case maintained && c.Inactive(parent) != nil:
		return diag.Errorf(name.Pos, "maintained ruleset %s cannot be in %s, which is deactivated", name.Text, c.Inactive(parent).Name.Text)
	}
	return nil
}

// checkDeactivation refuses to deactivate a member that is in a maintained ruleset, is one or holds one.
func (c *Catalog) checkDeactivation(name ir.Name, id int) *diag.Error {
	if c.Maintained(id) != None {
		return diag.Errorf(name.Pos, "%s is maintained, so it cannot be deactivated; give its rules a condition that switches them off", name.Text)
	}
	for inner := id + 1; c.maintained && inner < len(c.members); inner++ {
		if set := c.members[inner].Ruleset; set != nil && set.Maintained && c.Within(inner, id) {
			return diag.Errorf(name.Pos, "%s cannot be deactivated, as the maintained ruleset %s is in it", name.Text, set.Name.Text)
		}
	}
	return nil
}

// A Maintenance is the plan of a catalog's maintained rules.
type Maintenance struct {
	Net     *pcn.Net
	Strata  map[int]int           // by rule
	Derived map[wm.Value]*ir.Rule // for each derived relation, the first rule that makes it
}

// Refusal returns the error for an attempt to change a class, or nil unless that is derived.
func (m *Maintenance) Refusal(symbols *wm.Symbols, class wm.Value) error {
	if m == nil || m.Derived[class] == nil {
		return nil
	}
	return fmt.Errorf("%s is derived by maintained rule %s, so nothing else may change it; change what it is derived from",
		symbols.Text(class), m.Derived[class].Name.Text)
}

// PlanMaintenance checks and stratifies the maintained rules, and makes sure that no other rule
// changes what they derive. It returns nil if there are none.
func (c *Catalog) PlanMaintenance(symbols *wm.Symbols, schema *wm.Schema, problems *diag.List) *Maintenance {
	if !c.maintained {
		return nil
	}
	m := &Maintenance{Net: pcn.New(c.rulesWhere(c.isMaintained)), Derived: map[wm.Value]*ir.Rule{}}
	for _, t := range m.Net.Transitions {
		checkMaintained(t.Rule, symbols, schema, problems)
		for _, arc := range t.Outputs {
			if class := arc.Place.Class; arc.Action.Traits().Change == ir.Makes && schema.IsRelation(class) && m.Derived[class] == nil {
				m.Derived[class] = t.Rule
			}
		}
	}
	for _, rule := range c.rulesWhere(func(id int) bool { return !c.isMaintained(id) }) {
		m.CheckChanges(rule, symbols, problems)
		c.checkDeactivations(rule, problems)
	}
	if m.Net.Transitions == nil {
		return nil
	}
	var err *diag.Error
	if m.Strata, err = m.Net.Strata(symbols, func(*pcn.Transition) []*pcn.Transition { return nil }); err != nil {
		problems.Errorf(err.Pos, "%w; a maintained rule needs all of such a class before it starts, so break the cycle", err.Err)
	}
	return m
}

func (c *Catalog) isMaintained(id int) bool { return c.Maintained(id) != None }

func (c *Catalog) rulesWhere(wanted func(id int) bool) iter.Seq2[int, *ir.Rule] {
	return func(yield func(int, *ir.Rule) bool) {
		for id, rule := range c.Rules() {
			if wanted(id) && !yield(id, rule) {
				return
			}
		}
	}
}

// CheckChanges refuses the actions of a rule or a top-level form that name a derived relation. A
// class that is known only at run time is refused then.
func (m *Maintenance) CheckChanges(rule *ir.Rule, symbols *wm.Symbols, problems *diag.List) {
	for action := range ir.Walk(rule.Actions) {
		if action.Traits().Change == ir.NoChange {
			continue
		}
		for _, class := range rule.ClassesChanged(action) {
			if err := m.Refusal(symbols, class); err != nil && rule.Name.Text != "" {
				problems.Errorf(action.Position(), "rule %s: %w", rule.Name.Text, err)
			} else if err != nil {
				problems.Errorf(action.Position(), "%w", err)
			}
		}
	}
}

func (c *Catalog) checkDeactivations(rule *ir.Rule, problems *diag.List) {
	for action := range ir.Walk(rule.Actions) {
		arrange, ok := action.(*ir.Arrange)
		if !ok || arrange.Verb != "deactivate" {
			continue
		}
		for _, name := range arrange.Names {
			if id, exists := c.byName[name.Key]; exists {
				if err := c.checkDeactivation(name, id); err != nil {
					problems.Add(err)
				}
			}
		}
	}
}

func isImpure(item ir.Expr) bool {
	apply, ok := item.(*ir.Apply)
	return ok && apply.Builtin.Impure
}

// checkMaintained makes sure that all a rule does is to give tuples, which depend on its match alone.
func checkMaintained(rule *ir.Rule, symbols *wm.Symbols, schema *wm.Schema, problems *diag.List) {
	name, before, makes := rule.Name.Text, len(problems.Errors), false
	if i := slices.IndexFunc(rule.Positives, func(c *ir.Condition) bool { return c.Event != ir.NoEvent }); i >= 0 {
		problems.Errorf(rule.Positives[i].Pos, "maintained rule %s says what is true now, so it cannot match an event; use an ordinary rule", name)
	}
	if rule.Unrepeatable {
		problems.Errorf(rule.Name.Pos, "maintained rule %s must give the same tuples whenever it is tried, so it cannot use genatom or accept, or read the clock with today or now", name)
	}
	for action := range ir.Walk(rule.Actions) {
		switch action := action.(type) {
		case *ir.If, *ir.Foreach:
		case *ir.Bind:
			if !rule.Unrepeatable && slices.ContainsFunc(action.Items, isImpure) {
				problems.Errorf(action.Pos, "maintained rule %s must give the same tuples whenever it is tried, and a bind without a value is a genatom", name)
			}
		case *ir.Make:
			if makes = true; action.Class.IsNil() {
				problems.Errorf(action.Pos, "maintained rule %s may only make relations that it names", name)
			} else if !schema.IsRelation(action.Class) {
				problems.Errorf(action.Pos, "maintained rule %s may only make relations; declare %s with (relation %[2]s ...)", name, symbols.Text(action.Class))
			}
		default:
			problems.Errorf(action.Position(), "maintained rule %s may only use make, bind, if and foreach; let an ordinary rule match what it derives", name)
		}
	}
	if !makes && len(problems.Errors) == before {
		problems.Errorf(rule.Name.Pos, "maintained rule %s makes no relation, so it derives nothing", name)
	}
}
