package observe

import (
	"fmt"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/inspect/explain"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// An Inquiry answers questions about how rules match working memory as it is now.
type Inquiry struct {
	Cycle *cycle.Cycle
	// Events returns what an event condition can see.
	Events func(*ir.Condition) []*wm.Element
}

// Matches shows what each condition of a rule matches, and each join.
func (q Inquiry) Matches(r *rulebase.Rule, print func(string)) error {
	if err := q.fetch(r); err != nil {
		return err
	}
	return q.explainer().Matches(r.Rule, print)
}

// fetch brings into memory the rows that a rule reads of tables that are not loaded.
func (q Inquiry) fetch(r *rulebase.Rule) error {
	for c := range r.Patterns() {
		if err := q.Cycle.Space.Fetch(&ir.Condition{Class: c.Class}); err != nil {
			return err
		}
	}
	return nil
}

// WhyNot returns the lines that say what keeps a rule from firing.
func (q Inquiry) WhyNot(r *rulebase.Rule) ([]string, error) {
	lines, err := q.obstacle(r)
	if r.Firings > 0 && err == nil {
		lines = append(lines, fmt.Sprintf("It has fired %s, last as firing %d.", diag.Count(int(r.Firings), "time"), r.LastFiring))
	}
	return lines, err
}

func (q Inquiry) obstacle(r *rulebase.Rule) ([]string, error) {
	rules := q.Cycle.Rules
	if off := rules.Catalog.Inactive(r.ID); off != nil && off.Rule != nil {
		return []string{r.Name.Text + " is deactivated."}, nil
	} else if off != nil {
		return []string{fmt.Sprintf("%s is in the ruleset %s, which is deactivated.", r.Name.Text, off.Name.Text)}, nil
	}
	if rules.Catalog.Maintained(r.ID) != catalog.None {
		lines, err := q.explainer().WhyNot(r.Rule, explain.Maintained, q.tester(r))
		return append([]string{r.Name.Text + " is maintained, so it never fires."}, lines...), err
	}
	if err := rules.Match(); err != nil {
		return nil, err
	}
	next, err := rules.Choose()
	if err != nil {
		return nil, err
	}
	ready := r.Listed()
	if ready && r.Deductive && r != next { // it is listed before it is known to be enabled
		rows, err := r.Kind.All(r)
		if ready = rows != nil; err != nil {
			return nil, err
		}
	}
	if ready {
		return q.contest(r, next), nil
	}
	if err := q.fetch(r); err != nil {
		return nil, err
	}
	kind := explain.Ordinary
	if r.Deductive {
		kind = explain.Deductive
	}
	return q.explainer().WhyNot(r.Rule, kind, q.tester(r))
}

func (q Inquiry) tester(r *rulebase.Rule) explain.Tester {
	return func(test *ir.Test, first []*wm.Element, view snode.View) (bool, error) {
		return q.Cycle.Machine.Test(r.Rule, test, first, viewedSets{view})
	}
}

// viewedSets are sets that are known by their rows.
type viewedSets struct{ snode.View }

func (s viewedSets) Snapshot() snode.View { return s.View }

// contest describes a rule that can fire, given the one that will.
func (q Inquiry) contest(r, next *rulebase.Rule) []string {
	own, agenda := r.Describe(r.Row), &q.Cycle.Rules.Agenda
	if r == next && q.Cycle.WasHalted() {
		return []string{own + " is next to fire, but a rule has halted the run."}
	} else if r == next {
		return []string{own + " is next to fire, when the rules are run."}
	}
	if members := q.Cycle.Rules.Catalog; next.Deductive && members.Member(members.Deductive(next.ID)).Control != nil {
		return []string{fmt.Sprintf("%s can fire, but a control expression has %s go first.", own, next.Describe(next.Row))}
	}
	_, reason := agenda.Decide(&next.Entry, &r.Entry)
	return []string{fmt.Sprintf("%s can fire, but loses to %s on %s:", own, next.Describe(next.Row), reason),
		"  " + explain.Loss(reason, next.Rule, r.Rule, agenda.Strategy())}
}

func (q Inquiry) explainer() *explain.Explainer {
	space := q.Cycle.Space
	return &explain.Explainer{Context: q.Cycle.Context, Printer: space.Printer(), Evaluator: &q.Cycle.Machine,
		Elements: space.Memory.OldestFirst(nil), Events: q.Events}
}
