package compile

import (
	"slices"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
)

// PlanMaintenance plans the maintained rules of a catalog, and refuses the forms and the data of a
// load that would change a derived relation. It returns nil if there are no such rules.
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
		if do, ok := step.(*ir.Do); ok {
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
