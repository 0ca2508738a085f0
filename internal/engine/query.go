package engine

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A queryPlan says which rules answer the queries on a class that fix certain fields.
type queryPlan struct {
	scope   map[int]bool
	seed    wm.Value // the class of the tuple that asks for the constants, or nil
	demands []wm.Value
}

// Query runs the rules that can reach a class, and returns its elements that match. pattern is
// called once the script has run.
func (e *Engine) Query(ctx context.Context, pattern func() (*ir.Condition, error)) (found []*wm.Element, err error) {
	err = e.call(ctx, func() error {
		condition, err := pattern()
		if err == nil {
			found, err = e.query(condition)
		}
		return err
	})
	return found, err
}

func (e *Engine) printQuery(pattern *ir.Condition) error {
	found, err := e.query(pattern)
	for _, element := range found {
		e.print("(" + e.Printer().Fields(element.Fields) + ")")
	}
	return err
}

func (e *Engine) query(pattern *ir.Condition) ([]*wm.Element, error) {
	constants := pattern.Equalities()
	bound := slices.Sorted(maps.Keys(constants))
	e.scripts = append(e.scripts, []ir.Step{&ir.Facts{Values: slices.Collect(maps.Values(constants))}}) // keeps their symbols
	defer func() { e.scripts = e.scripts[:len(e.scripts)-1] }()
	plan, err := e.planQuery(pattern.Class, bound)
	if err != nil {
		return nil, err
	}
	if !plan.seed.IsNil() {
		seed := []wm.Value{plan.seed}
		for _, field := range bound {
			seed = append(seed, constants[field])
		}
		e.replace(nil, seed)
	}
	e.setScope(plan.scope)
	err = e.run(unlimited)
	e.setScope(nil)
	if plan.demands != nil {
		for _, demand := range e.memory.OldestFirst(func(e *wm.Element) bool { return slices.Contains(plan.demands, e.Class()) }) {
			e.replace(demand, nil)
		}
	}
	if err == nil {
		err = e.fetchAll(pattern)
	}
	if err != nil {
		return nil, err
	}
	found := e.memory.OldestFirst(pattern.Admits)
	e.sortByFields(pattern.Class, found)
	return found, nil
}

// sortByFields sorts by the attributes in the order of their declaration, then by any other fields.
func (e *Engine) sortByFields(class wm.Value, elements []*wm.Element) {
	var attributes []wm.Attribute
	if declared := e.schema.Class(class); declared != nil {
		attributes = declared.Attributes
	}
	slices.SortStableFunc(elements, func(a, b *wm.Element) int {
		for _, attribute := range attributes {
			if order := e.symbols.Compare(a.Field(attribute.Field), b.Field(attribute.Field)); order != 0 {
				return order
			}
		}
		return slices.CompareFunc(a.Fields, b.Fields, e.symbols.Compare)
	})
}

// setScope lets only some rules run, or with nil all those that are not hidden.
func (e *Engine) setScope(scope map[int]bool) {
	e.scope = scope
	e.reorder()
	for id := range scope {
		e.matcher.Wake(id)
	}
	for _, id := range e.outOfScope {
		e.matcher.Wake(id)
	}
	e.outOfScope = nil
}

func (e *Engine) planQuery(class wm.Value, bound []int) (*queryPlan, error) {
	if err := e.replan(); err != nil {
		return nil, err
	}
	key := fmt.Sprint(class, bound)
	if plan := e.queryPlans[key]; plan != nil {
		return plan, nil
	}
	plan := &queryPlan{scope: map[int]bool{}}
	net := pcn.New(func(yield func(int, *ir.Rule) bool) {
		for id, rule := range e.catalog.Rules() {
			if e.catalog.Inactive(id) == nil && !yield(id, rule) {
				return
			}
		}
	})
	slice := net.Slice(class)
	if !slices.ContainsFunc(slice, e.mustRunWhole) {
		rewriting := net.Rewrite(e.symbols, class, bound)
		slice, plan.seed, plan.demands = rewriting.Whole, rewriting.Seed, rewriting.Demands
		e.addRewriting(rewriting, plan)
	}
	for _, t := range slice {
		plan.scope[t.ID] = true
	}
	if e.queryPlans == nil {
		e.queryPlans = map[string]*queryPlan{}
	}
	e.queryPlans[key] = plan
	return plan, nil
}

// mustRunWhole reports whether leaving out some of a rule's firings could change those that remain.
func (e *Engine) mustRunWhole(t *pcn.Transition) bool {
	ruleset := e.catalog.Deductive(t.ID)
	return ruleset == catalog.None || e.remote != nil || e.catalog.Member(ruleset).Control != nil ||
		slices.ContainsFunc(t.Outputs, func(arc *pcn.Arc) bool { return arc.Kind == pcn.Removes })
}

func (e *Engine) addRewriting(rewriting *pcn.Rewriting, plan *queryPlan) {
	for _, demand := range rewriting.Demands {
		if e.relation(demand) == nil {
			e.addRelation(demand)
		}
	}
	for _, rewritten := range rewriting.Rules {
		id := e.ownCatalog().AddHidden(rewritten.Rule, rewritten.From.ID)
		e.compileRule(id, rewritten.Rule)
		r := e.rule(id)
		r.Stratum, r.silent, r.shown = e.deduction.Strata[rewritten.From.ID], rewritten.IsDemand, len(rewritten.From.Rule.Positives)
		plan.scope[id] = true
	}
}

// forgetQueryPlans follows a change to the rules.
func (e *Engine) forgetQueryPlans() {
	for _, plan := range e.queryPlans {
		for id := range plan.scope {
			if e.catalog.Member(id).Hidden {
				e.retire(id)
			}
		}
	}
	e.queryPlans = nil
}

// replan stratifies the deductive rules anew if they have changed.
func (e *Engine) replan() error {
	if !e.stale {
		return nil
	}
	var problems diag.List
	deduction := e.catalog.PlanDeduction(e.symbols, e.schema, &problems)
	if len(problems.Errors) > 0 {
		return problems.Errors[0]
	}
	e.deduction, e.stale, e.controls = deduction, false, nil
	e.reorder()
	for id, r := range e.rules {
		if r != nil && r.deductive && !e.catalog.Member(id).Gone && !e.catalog.Member(id).Hidden {
			e.place(r)
			e.recallAll(r) // a new control expression may allow what the old one did not
		}
	}
	return nil
}

// place gives a deductive rule its stratum and its control expression.
func (e *Engine) place(r *rule) {
	ruleset := e.catalog.Deductive(r.ID)
	if r.Stratum, r.control = 0, nil; e.deduction != nil {
		r.Stratum = e.deduction.Strata[r.ID]
	}
	if e.catalog.Member(ruleset).Control == nil {
		return
	}
	if e.controls == nil {
		e.controls = map[int]*control{}
	}
	if e.controls[ruleset] == nil {
		e.controls[ruleset] = e.newControl(ruleset)
	}
	r.control = e.controls[ruleset]
}
