package deduce

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/wm"
)

// A queryPlan says which rules answer the queries on a class that fix certain fields.
type queryPlan struct {
	scope   map[int]bool
	seed    wm.Value   // the class of the tuple that asks for the constants, or nil
	demands []wm.Value // the classes of all such tuples
}

// Query runs the rules that can reach a pattern's class, as far as its constants need them, and
// returns the elements that pass, in ascending order of their fields.
func (d *Deducer) Query(pattern *ir.Condition) ([]*wm.Element, error) {
	constants := pattern.Equalities()
	bound := slices.Sorted(maps.Keys(constants))
	defer d.space.Pin(slices.Collect(maps.Values(constants)))()
	plan, err := d.planQuery(pattern.Class, bound)
	if err != nil {
		return nil, err
	}
	if !plan.seed.IsNil() {
		seed := []wm.Value{plan.seed}
		for _, field := range bound {
			seed = append(seed, constants[field])
		}
		if _, err := d.space.Make(seed); err != nil {
			return nil, err
		}
	}
	d.base.SetScope(plan.scope)
	err = d.Cycle.Run(cycle.Unlimited)
	d.base.SetScope(nil)
	if err := cmp.Or(err, d.removeDemands(plan)); err != nil {
		return nil, err
	}
	if d.Cycle.Halted() {
		d.Cycle.Warn(diag.Errorf(pattern.Pos, "a rule has halted this query, so its answer may be incomplete"))
	}
	if err := d.space.UpdateDerived(); err != nil {
		return nil, err
	}
	found, err := d.space.Select(pattern)
	d.sortByFields(pattern.Class, found)
	return found, err
}

func (d *Deducer) removeDemands(plan *queryPlan) error {
	if plan.demands == nil {
		return nil
	}
	for _, demand := range d.space.Memory.OldestFirst(func(e *wm.Element) bool { return slices.Contains(plan.demands, e.Class()) }) {
		if err := d.space.Remove(demand); err != nil {
			return err
		}
	}
	return nil
}

// sortByFields sorts by the attributes in the order of their declaration, then by any other fields.
func (d *Deducer) sortByFields(class wm.Value, elements []*wm.Element) {
	var attributes []wm.Attribute
	if declared := d.space.Schema.Class(class); declared != nil {
		attributes = declared.Attributes
	}
	compare := d.space.Symbols.Compare
	slices.SortStableFunc(elements, func(a, b *wm.Element) int {
		for _, attribute := range attributes {
			if order := compare(a.Field(attribute.Field), b.Field(attribute.Field)); order != 0 {
				return order
			}
		}
		return slices.CompareFunc(a.Fields, b.Fields, compare)
	})
}

func (d *Deducer) planQuery(class wm.Value, bound []int) (*queryPlan, error) {
	if err := d.base.ApplyRevisions(); err != nil {
		return nil, err
	}
	key := fmt.Sprint(class, bound)
	if plan := d.queryPlans[key]; plan != nil {
		return plan, nil
	}
	plan := &queryPlan{scope: map[int]bool{}}
	net := pcn.New(d.activeRules)
	slice := net.Slice(class)
	if !slices.ContainsFunc(slice, d.mustRunWhole) {
		rewriting := net.Rewrite(d.space.Symbols, class, bound)
		slice, plan.seed, plan.demands = rewriting.Whole, rewriting.Seed, rewriting.Demands
		d.addRewriting(rewriting, plan)
	}
	for _, t := range slice {
		plan.scope[t.ID] = true
	}
	if d.queryPlans == nil {
		d.queryPlans = map[string]*queryPlan{}
	}
	d.queryPlans[key] = plan
	return plan, nil
}

func (d *Deducer) activeRules(yield func(int, *ir.Rule) bool) {
	for id, rule := range d.base.Catalog.Rules() {
		if d.base.Catalog.Inactive(id) == nil && !yield(id, rule) {
			return
		}
	}
}

// mustRunWhole reports whether leaving out some of a rule's firings could change those that remain.
func (d *Deducer) mustRunWhole(t *pcn.Transition) bool {
	if backing := d.space.Backing(); backing != nil && backing.MatchesRules() {
		return true // the database could not match the hidden copies
	}
	if d.space.Schema.HasTypes() && d.converts(t.Rule) {
		return true // what is asked of its result says too little about the values that it starts from
	}
	ruleset := d.base.Catalog.Deductive(t.ID)
	return ruleset == catalog.None || d.base.Catalog.Member(ruleset).Control != nil ||
		slices.ContainsFunc(t.Outputs, func(arc *pcn.Arc) bool { return arc.Kind == pcn.Removes })
}

// converts reports whether a rule gives an attribute with a declared type a variable that it has
// taken from an attribute without that type.
func (d *Deducer) converts(rule *ir.Rule) bool {
	schema := d.space.Schema
	for action := range ir.Walk(rule.Actions) {
		traits := action.Traits()
		for field, item := range ir.StaticFields(traits.Operands, 0) {
			to := schema.Class(traits.Class).TypedAt(field)
			if v, ok := item.(*ir.Variable); ok && to != nil && v.Condition != nil && !convert.Same(to, schema.Class(v.Condition.Class).TypedAt(v.Field)) {
				return true
			}
		}
	}
	return false
}

// addRewriting adds the hidden copies of rules that fire only where a demand tuple asks them to.
func (d *Deducer) addRewriting(rewriting *pcn.Rewriting, plan *queryPlan) {
	for _, demand := range rewriting.Demands {
		d.space.AddRelation(demand)
	}
	for _, rewritten := range rewriting.Rules {
		r := d.base.AddHidden(rewritten.Rule, rewritten.From.ID)
		r.Stratum, r.Silent, r.Shown = d.plan.Strata[rewritten.From.ID], rewritten.IsDemand, len(rewritten.From.Rule.Positives)
		plan.scope[r.ID] = true
	}
}

func (d *Deducer) forgetQueryPlans() {
	for _, plan := range d.queryPlans {
		for id := range plan.scope {
			if d.base.Catalog.Member(id).Hidden {
				d.base.Retire(id)
			}
		}
	}
	d.queryPlans = nil
}
