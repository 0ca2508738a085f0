package lint

import (
	"fmt"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A rivalry records that a change by the rule being checked can end the match of another rule.
type rivalry struct {
	other *rule
	class wm.Value
	tied  bool // only the order of the text decides between the two
}

// checkOrder reports, once for each rule, the rules that it competes with in no declared order.
func (c *checker) checkOrder() {
	byText, reported := c.usesPrecedence(), map[[2]*rule]bool{}
	for _, r := range c.rules {
		rivals := slices.DeleteFunc(c.rivalsOf(r, byText), func(v rivalry) bool { return reported[[2]*rule{v.other, r}] })
		if len(rivals) == 0 {
			continue
		}
		v := rivals[max(0, slices.IndexFunc(rivals, func(v rivalry) bool { return v.tied }))]
		reported[[2]*rule{r, v.other}] = true
		decider := "the strategy"
		if v.tied {
			decider = "their order in the text"
		}
		c.report(r, r.Name.Pos, "unordered-rules", !v.tied, fmt.Sprintf(
			"rule %s changes %s under rule %s%s, and only %s says which goes first; declare it with precedes or a priority",
			r.Name.Text, c.text(v.class), v.other.Name.Text, others(len(rivals)-1), decider))
	}
}

func (c *checker) usesPrecedence() (uses bool) {
	for _, step := range c.Script {
		if command, ok := step.(*ir.Command); ok && command.Verb == "strategy" && command.Word != "" {
			uses = command.Word == conflict.Precedence.String()
		}
	}
	return uses
}

func (c *checker) rivalsOf(r *rule, byText bool) (rivals []rivalry) {
	seen := map[*rule]bool{r: true}
	for _, ch := range r.changes {
		known := ch.value
		if ch.target != nil {
			known = func(field int) (wm.Value, bool) { return equality(ch.target, field) }
		}
		for p := range c.readers.near(ch.class, known) {
			if other := p.rule; !r.deductive && !other.deductive && !seen[other] && c.upsets(ch, p) {
				if seen[other] = true; c.coincide(r, other) && !c.ordered(r.id, other.id) {
					rivals = append(rivals, rivalry{other, ch.class, c.isTie(r, other, byText)})
				}
			}
		}
	}
	return rivals
}

// upsets reports whether a change ends the match of a pattern, or sets a field that the pattern's
// own rule sets too.
func (c *checker) upsets(ch *change, p reader) bool {
	if ch.target == nil {
		return p.Index < 0 && ch.mayPass(c.Symbols, p.Condition)
	}
	if p.Index < 0 || !overlap(c.Symbols, ch.target, p.Condition) {
		return false
	}
	return !ch.mayPass(c.Symbols, p.Condition) || slices.ContainsFunc(p.rule.changes, func(rival *change) bool {
		for field := range ch.fields {
			if rival.target == p.Condition && rival.fields[field] != nil {
				return true
			}
		}
		return false
	})
}

// coincide reports whether two rules could match at once. First conditions of one class are taken
// to match the same element, as they mostly name a goal or a phase.
func (c *checker) coincide(a, b *rule) bool {
	if len(a.Positives) == 0 || len(b.Positives) == 0 {
		return true
	}
	return a.Positives[0].Class != b.Positives[0].Class || overlap(c.Symbols, a.Positives[0], b.Positives[0])
}

// isTie reports whether the strategy leaves the choice to the order of the text, and nothing
// suggests that the rules exclude each other.
func (c *checker) isTie(a, b *rule, byText bool) bool {
	if a.isGuarded() && b.isGuarded() {
		return false
	}
	if byText || a.HasEvents && b.HasEvents {
		return true
	}
	return !a.isGuarded() && !b.isGuarded() && a.Specificity == b.Specificity && slices.EqualFunc(a.Positives, b.Positives, func(p, q *ir.Condition) bool { return overlap(c.Symbols, p, q) })
}

// isGuarded reports whether a rule has a test that may be there to keep it apart from another.
func (r *rule) isGuarded() bool {
	return len(r.Tests) > 0 || slices.ContainsFunc(r.Conditions, func(p *ir.Condition) bool {
		return p.Negated || p.Computes() || slices.ContainsFunc(p.Uses, func(use ir.Use) bool { return use.Predicate != wm.Equal }) ||
			slices.ContainsFunc(p.Constants, func(t ir.ConstantTest) bool { return t.Predicate == wm.NotEqual })
	})
}

// ordered reports whether priorities or precedes put one rule before the other.
func (c *checker) ordered(a, b int) bool {
	order := c.Catalog.Order
	return c.Catalog.Member(a).Rule.Priority != c.Catalog.Member(b).Rule.Priority || order.Precedes(a, b) || order.Precedes(b, a)
}
