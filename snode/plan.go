package snode

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Plan is the static part of the S-node for one factor of a rule. Its rows have one position
// for each positive condition of that factor.
type Plan struct {
	conditions []*ir.Condition
	sets       []*setPlan    // by position; nil for a regular condition
	scalars    []scalarField // where the :scalar variables are bound
	joint      []*jointPlan
	computes   bool // some aggregate has a formula
}

type scalarField struct{ position, field int }

// A setPlan says how the elements of one set condition are bundled and tallied.
type setPlan struct {
	keyFields []int       // the fields on which the members of a bundle agree
	single    bool        // all rows of a group agree on the key fields, so it has one bundle at most
	tallied   bool        // the rule has an aggregate over this condition
	columns   columnPlans // of its fields, and of the formulas that read its element alone
	computes  bool        // there is such a formula
	mixed     columnPlans // of the formulas that also read regular conditions
}

// NewPlan plans the S-node over the given positive conditions of a rule, in their order there.
func NewPlan(rule *ir.Rule, conditions []*ir.Condition) *Plan {
	p := &Plan{conditions: conditions, sets: make([]*setPlan, len(conditions))}
	for position, c := range conditions {
		if c.Set {
			p.sets[position] = planSet(rule, c)
		}
	}
	for _, v := range rule.Scalars {
		if position := slices.Index(conditions, v.Condition); position >= 0 {
			p.scalars = append(p.scalars, scalarField{position, v.Field})
		}
	}
	for _, a := range rule.Aggregates {
		if a.Formula != nil && slices.Contains(conditions, a.Condition) {
			if p.computes = true; len(a.Over) > 1 {
				p.planJoint(a)
			}
		}
	}
	return p
}

func (p *Plan) planJoint(a *ir.Aggregate) {
	if p.jointIndex(a) < 0 {
		joint := &jointPlan{over: a.Over}
		for _, c := range a.Over {
			joint.positions = append(joint.positions, slices.Index(p.conditions, c))
		}
		p.joint = append(p.joint, joint)
	}
	joint := p.joint[p.jointIndex(a)]
	joint.columns = joint.columns.with(a)
}

func (p *Plan) jointIndex(a *ir.Aggregate) int {
	return slices.IndexFunc(p.joint, func(j *jointPlan) bool { return slices.Equal(j.over, a.Over) })
}

func planSet(rule *ir.Rule, c *ir.Condition) *setPlan {
	set := &setPlan{single: true}
	for _, use := range c.Uses {
		v := use.Variable
		_, boundHere := c.FieldOf(v)
		// A field is a key field if it is compared with something outside the element.
		switch equal := use.Predicate == wm.Equal; {
		case equal && !v.Set: // a scalar, which has one value in a group
		case equal && usedBeyond(rule, c, v), !boundHere:
			set.single = false
		default:
			continue
		}
		set.keyFields = append(set.keyFields, use.Field)
	}
	for _, test := range c.Computed {
		set.keyFields = append(set.keyFields, test.Field)
		set.single = set.single && test.Predicate == wm.Equal && !slices.ContainsFunc(test.Value.Variables, boundBySet)
	}
	if computedWith(rule, c) { // a function can tell even equal values apart, such as 1 and 1.0
		set.keyFields, set.single = []int{wm.IdentityField}, false
	}
	for _, a := range rule.Aggregates {
		switch {
		case len(a.Over) > 1 && slices.Contains(a.Over, c):
			set.keyFields, set.single = []int{wm.IdentityField}, false
		case a.Condition != c:
		case a.Formula == nil || a.Formula.Alone(c):
			set.tallied, set.columns, set.computes = true, set.columns.with(a), set.computes || a.Formula != nil
		default:
			set.tallied, set.mixed, set.single = true, set.mixed.with(a), false
		}
	}
	return set
}

func boundBySet(v *ir.Variable) bool { return v.Condition.Set }

// computedWith reports whether a join evaluates a formula or a filter on the elements of c.
func computedWith(rule *ir.Rule, c *ir.Condition) bool {
	for _, other := range rule.Conditions {
		if other != c && slices.ContainsFunc(other.Reads(), func(v *ir.Variable) bool { return v.Condition == c }) {
			return true
		}
	}
	return slices.ContainsFunc(c.Filters, func(f *ir.Filter) bool { return !f.Alone(c) })
}

// usedBeyond reports whether a condition other than c uses v.
func usedBeyond(rule *ir.Rule, c *ir.Condition, v *ir.Variable) bool {
	for other := range rule.Patterns() {
		if other != c && slices.ContainsFunc(other.Uses, func(use ir.Use) bool { return use.Variable == v }) {
			return true
		}
	}
	return false
}

// NewBundles returns the first stage for one of the plan's set conditions.
func (p *Plan) NewBundles(env *Env, c *ir.Condition) *Bundles {
	return &Bundles{env: env, plan: p.sets[slices.Index(p.conditions, c)], buckets: make([]*Bundle, 2)}
}

// NewGroups returns the second stage, given the first stage of each set condition by position. If
// leads is set, rows are ranked first by their first element, as under MEA.
func (p *Plan) NewGroups(env *Env, bundles []*Bundles, leads bool) *Groups {
	s := &Groups{env: env, plan: p, bundles: bundles, byKey: map[string]*Group{}}
	s.comparer.Leads = leads
	return s
}
