package compile

import (
	"slices"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/wm"
)

// PlanMaintenance plans the maintained rules of a catalog, and refuses the forms and the data of a
// load that would change a derived relation, except a dump's: see [WithoutDerived]. It returns nil if
// there are no such rules.
func PlanMaintenance(c *catalog.Catalog, r *resolve.Resolver, steps []ir.Step) *catalog.Maintenance {
	plan := c.PlanMaintenance(r.Symbols, r.Schema, r.Problems)
	if plan == nil {
		return nil
	}
	for _, table := range r.Tables {
		if place := plan.Net.Place(table.Class); table.Virtual && place != nil {
			arc := slices.Concat(place.Readers, place.Writers)[0]
			r.Problems.Errorf(arc.Pos, "maintained rule %s needs all the rows of %s in memory, so that table cannot be :virtual",
				arc.Transition.Rule.Name.Text, r.Symbols.Text(table.Class))
		}
	}
	for _, step := range steps {
		if do, ok := step.(*ir.Do); ok && !restoresDerived(plan, do) {
			plan.CheckChanges(do.Rule, r.Symbols, r.Problems)
		}
	}
	for class, pos := range r.FirstTuples {
		if err := plan.Refusal(r.Symbols, class); err != nil {
			r.Problems.Errorf(pos, "%w", err)
		}
	}
	return plan
}

// WithoutDerived takes from steps the tuples that a dump has of derived relations, since the rules
// derive those anew. The plan, which may be nil, has refused such tuples from any other source.
func WithoutDerived(plan *catalog.Maintenance, r *resolve.Resolver, steps []ir.Step) []ir.Step {
	if plan == nil || !r.HasDump {
		return steps
	}
	var kept []ir.Step
	for _, step := range steps {
		keep := true
		switch step := step.(type) {
		case *ir.Do:
			keep = !restoresDerived(plan, step)
		case *ir.Facts:
			dropDerived(plan, step)
			keep = len(step.Ends) > 0
		}
		if keep {
			kept = append(kept, step)
		}
	}
	return kept
}

// restoresDerived reports whether a form is a dump's make of a derived tuple.
func restoresDerived(plan *catalog.Maintenance, do *ir.Do) bool {
	if len(do.Rule.Actions) != 1 || !resolve.IsDump(do.Pos.File) {
		return false
	}
	action, ok := do.Rule.Actions[0].(*ir.Make)
	return ok && plan.Derived[action.Class] != nil
}

func dropDerived(plan *catalog.Maintenance, facts *ir.Facts) {
	var values []wm.Value
	var ends []int32
	for fields := range facts.All() {
		if plan.Derived[fields[0]] == nil {
			values = append(values, fields...)
			ends = append(ends, int32(len(values)))
		}
	}
	facts.Values, facts.Ends = values, ends
}
