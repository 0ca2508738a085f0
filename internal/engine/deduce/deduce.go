// Package deduce runs deductive rules and answers queries.
//
// Deductive rules share the network and the agenda with the others, where their strata put them
// first. They have no refraction: an instantiation is enabled exactly while it would change a
// relation. So the one that reaches the top of the agenda is tried, with an update standing in for
// working memory. If it would change nothing it is dismissed, until one of its tuples comes or goes.
// Otherwise the update is applied.
//
// A rule that only makes tuples starts outside the network, as a stream of package derive, which
// stores no useless instantiation. It is handed over to the network when that cannot go on.
package deduce

import (
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/deduce/derive"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs"
)

// A Deducer is the kind of the deductive rules of one engine.
type Deducer struct {
	cycle.Ordinary
	space *workspace.Workspace
	base  *rulebase.Base

	plan       *catalog.Deduction
	rules      []*rule // by number; nil for all others
	controls   map[int]*control
	queryPlans map[string]*queryPlan

	frame   rhs.Frame // of the instantiation that was tried last
	update  update
	states  states
	walk    walk
	waiters []waiters // by the number of a relation
	streams streams
}

// A rule is the state of a deductive rule.
type rule struct {
	*rulebase.Rule
	control *control // of its ruleset, or nil
	dismissals

	unmatched bool        // the network lacks it, and it has no stream yet
	stream    *ruleStream // nil unless it is matched without the network
}

// New returns the deducer of a cycle, given the plan of the program's own rules.
func New(c *cycle.Cycle, plan *catalog.Deduction) *Deducer {
	d := &Deducer{Ordinary: cycle.Ordinary{Cycle: c}, space: c.Space, base: c.Rules, plan: plan}
	d.update, d.streams.limits = d.newUpdate(), derive.DefaultLimits()
	d.base.Listen(rulebase.Listener{Retired: d.retire, Revised: d.replan})
	return d
}

// Adopt takes charge of a deductive rule, and gives it its stratum.
func (d *Deducer) Adopt(adopted *rulebase.Rule) {
	if d.rules == nil {
		d.listen()
	}
	d.rules = append(d.rules, make([]*rule, max(adopted.ID+1-len(d.rules), 0))...)
	d.rules[adopted.ID] = &rule{Rule: adopted, unmatched: d.space.Matcher.Omits(adopted.ID)}
	d.place(d.rules[adopted.ID])
}

// listen waits for the first deductive rule, so that a program without one pays nothing.
func (d *Deducer) listen() {
	d.space.OnTuple(func(r *workspace.Relation, hash uint64, entered bool) {
		d.states.note(hash, entered)
		d.reconsider(r, hash, entered)
	})
	d.Cycle.Listen(cycle.Listener{
		BeforeRun: func() error {
			d.states.forget()
			return d.resumeWalk()
		},
		AfterStep: func(r *rulebase.Rule) {
			d.walk.disturbed = false
			d.base.Postpone(r.Deductive && d.rules[r.ID].stream != nil)
			// The state leaves out remote relations. Deduction only adds to those, so no state from before
			// an addition comes back.
			if !r.Deductive || d.space.Remote(r.Actions[0].Traits().Class) {
				d.states.forget()
			}
		},
	})
}

func (d *Deducer) rule(id int) *rule { return d.rules[d.base.Rule(id).ID] }

// replan follows a change to the rules: it drops the plans of queries, and stratifies anew.
func (d *Deducer) replan() error {
	d.forgetQueryPlans()
	d.walk.disturbed = true
	members := d.base.Catalog
	if !members.HasDeductive() {
		return nil
	}
	var problems diag.List
	plan := members.PlanDeduction(d.space.Symbols, d.space.Schema, &problems)
	if len(problems.Errors) > 0 {
		return problems.Errors[0]
	}
	d.plan, d.controls = plan, nil
	d.base.Reorder()
	for id, r := range d.rules {
		if r != nil && !members.Member(id).Gone && !members.Member(id).Hidden {
			d.place(r)
			if r.stream != nil && !d.mayStream(r) {
				d.handOver(r)
			} else if r.stream == nil {
				d.recallAll(r) // a new control expression may allow what the old one did not
			}
		}
	}
	return nil
}

// place gives a rule its stratum and its control expression.
func (d *Deducer) place(r *rule) {
	if r.Stratum = 0; d.plan != nil {
		r.Stratum = d.plan.Strata[r.ID]
	}
	r.control = d.controlOf(d.base.Catalog.Deductive(r.ID))
}
