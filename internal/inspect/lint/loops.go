package lint

import (
	"maps"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/wm"
)

// checkLoops finds cycles in two graphs: of the rules that a firing may trigger, and of those that
// it must. A cycle in the second from which no rule leads out is hardly ever meant.
func (c *checker) checkLoops() {
	may, must := map[*rule][]*rule{}, map[*rule][]*rule{}
	exits := map[*rule][]*rule{}
	for _, r := range c.rules {
		for _, ch := range r.changes {
			for next := range c.readers.near(ch.class, ch.value) {
				if !c.triggers(r, ch, next) {
					continue
				}
				if may[r] = append(may[r], next.rule); c.mustTrigger(r, ch, next) {
					must[r] = append(must[r], next.rule)
				}
				if next.rule.stops || c.disturbs(next.rule, next.Condition) {
					exits[r] = append(exits[r], next.rule)
				}
			}
		}
	}
	reported := map[*rule]bool{}
	for _, cycle := range cycles(c.rules, must) {
		for _, r := range cycle {
			reported[r] = true
		}
		c.reportLoop(cycle, hasExit(cycle, exits))
	}
	for _, cycle := range cycles(c.rules, may) {
		if slices.ContainsFunc(cycle, func(r *rule) bool { return !reported[r] }) {
			c.reportLoop(cycle, true)
		}
	}
}

// triggers reports whether a change could give a rule a new instantiation. A make in a deductive rule
// or of a relation does not count unless it computes a value, since it runs out of new tuples.
func (c *checker) triggers(r *rule, ch *change, next reader) bool {
	if next.Index < 0 || !ch.mayPass(c.Symbols, next.Condition) || (r.deductive || c.Schema.IsRelation(ch.class)) && ch.makes && !ch.computes() {
		return false
	}
	switch next.Event {
	case ir.NoEvent:
		return true
	case ir.Inserted:
		return ch.makes
	case ir.Updated:
		return !ch.makes && (len(next.Watched) == 0 || slices.ContainsFunc(next.Watched, func(field int) bool { return !ch.keeps(field) }))
	}
	return false
}

// computes reports whether a change stores anything but constants and variables.
func (ch *change) computes() bool { return ch.stores(isComputed) }

// keepsChanging is computes without the plain functions, many of which give back their own result
// unchanged, as upper and round do.
func (ch *change) keepsChanging() bool {
	return ch.stores(func(item ir.Expr) bool {
		_, plain := item.(*ir.Apply)
		return isComputed(item) && !plain
	})
}

func (ch *change) stores(such func(ir.Expr) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(ch.fields)), such)
}

func isComputed(item ir.Expr) bool {
	switch item.(type) {
	case *ir.Constant, *ir.Variable:
		return false
	}
	return true
}

// computedFields returns the fields of p that a call or a :test in the rule's conditions depends on.
func computedFields(r *rule, p *ir.Condition) (fields []int) {
	for _, test := range p.Computed {
		fields = append(fields, test.Field)
	}
	for _, c := range r.Conditions {
		for _, v := range c.Reads() {
			if v.Condition == p {
				fields = append(fields, v.Field)
			}
		}
	}
	return fields
}

// mustTrigger reports whether the next rule is sure to match after a change.
func (c *checker) mustTrigger(r *rule, ch *change, next reader) bool {
	if r.stops || !ch.always || len(next.rule.Tests) > 0 || !ch.mustPass(c.Symbols, next.Condition) ||
		(r.deductive || next.Event == ir.Updated || ch.makes && c.Schema.IsRelation(ch.class)) && !ch.keepsChanging() {
		return false
	}
	if next.rule != r {
		return len(next.rule.Conditions) == 1 && !next.Computes() &&
			!slices.ContainsFunc(next.Uses, func(use ir.Use) bool { return isTested(next.rule, use) })
	}
	for _, use := range next.Uses {
		same := ch.target == next.Condition && ch.keeps(use.Field) ||
			use.Predicate == wm.Equal && ch.fields[use.Field] == ir.Expr(use.Variable) && !r.Rebinds(use.Variable)
		if !same && isTested(r, use) {
			return false
		}
	}
	if slices.ContainsFunc(computedFields(r, next.Condition), func(field int) bool { return ch.target != next.Condition || !ch.keeps(field) }) {
		return false
	}
	for p := range r.Patterns() {
		if p != next.Condition && c.disturbs(r, p) {
			return false
		}
	}
	return true
}

// isTested reports whether the variable of a use occurs elsewhere in the conditions.
func isTested(r *rule, use ir.Use) bool {
	for p := range r.Patterns() {
		if slices.ContainsFunc(p.Uses, func(u ir.Use) bool { return u.Variable == use.Variable && u != use }) {
			return true
		}
	}
	return false
}

// disturbs reports whether a rule's own actions could end the match of one of its patterns.
func (c *checker) disturbs(r *rule, p *ir.Condition) bool {
	return slices.ContainsFunc(r.changes, func(ch *change) bool {
		return ch.target == p || p.Index < 0 && (ch.class == wm.Nil || ch.mayPass(c.Symbols, p))
	})
}

// cycles returns the components that hold a cycle, each with its oldest rule first.
func cycles(rules []*rule, next map[*rule][]*rule) (found [][]*rule) {
	for _, component := range pcn.Components(rules, func(r *rule) []*rule { return next[r] }) {
		if len(component) > 1 || slices.Contains(next[component[0]], component[0]) {
			slices.SortFunc(component, func(a, b *rule) int { return a.id - b.id })
			found = append(found, component)
		}
	}
	return found
}

// hasExit reports whether another rule could take over from a cycle. It can if it may end the run, or
// if its priority or specificity would make it win over the rule that triggers it.
func hasExit(cycle []*rule, exits map[*rule][]*rule) bool {
	inside := map[*rule]bool{}
	for _, r := range cycle {
		inside[r] = true
	}
	return slices.ContainsFunc(cycle, func(r *rule) bool {
		return slices.ContainsFunc(exits[r], func(exit *rule) bool {
			return !inside[exit] && (exit.stops || exit.Priority > r.Priority || exit.Specificity > r.Specificity)
		})
	})
}

func (c *checker) reportLoop(cycle []*rule, minor bool) {
	const mostNamed = 5
	var names []string
	for _, r := range cycle[:min(len(cycle), mostNamed)] {
		names = append(names, r.Name.Text)
	}
	message := "rules " + strings.Join(names, ", ") + others(len(cycle)-mostNamed) + " may trigger each other for ever"
	if len(cycle) == 1 {
		message = "rule " + names[0] + " may trigger itself for ever"
	}
	if !minor {
		message += ": what is written always matches again"
	}
	c.report(cycle[0], cycle[0].Name.Pos, "loop", minor, message)
}
