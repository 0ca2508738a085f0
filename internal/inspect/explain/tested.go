package explain

import (
	"fmt"
	"strings"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A Tester evaluates a :test on an instantiation.
type Tester func(test *ir.Test, first []*wm.Element, view snode.View) (bool, error)

// mostRows is how many rows are gathered to evaluate a :test.
const mostRows = 1_000_000

// tested explains why a rule whose conditions match cannot fire: a :test fails, it has already
// fired, or it is deductive and would change nothing.
func (x *Explainer) tested(rule *ir.Rule, kind Kind, tester Tester) (lines []string, err error) {
	most := 1
	if rule.Tests != nil {
		most = mostRows
	}
	partials := x.partials(rule, len(rule.Conditions), most)
	if err := x.Context.Err(); err != nil {
		return nil, err
	} else if len(partials) == mostRows {
		return []string{fmt.Sprintf("%s matches over %d rows; each instantiation fails a :test or has fired.", rule.Name.Text, mostRows)}, nil
	}
	for _, g := range groups(rule, partials) {
		view := snode.ViewOf(x.Evaluator.AggregateEnv(), rule.Positives, g.rows, false)
		failed, err := firstFailure(rule, g.row, view, tester)
		switch {
		case err != nil:
			return nil, err
		case failed == nil && kind == Maintained:
			return append([]string{rule.Name.Text + " matches, and what it makes is in memory."}, x.soFar(rule, g.partial)...), nil
		case failed == nil && kind == Deductive:
			return append([]string{rule.Name.Text + " matches, but firing would change no relation."}, x.soFar(rule, g.partial)...), nil
		case failed == nil && len(rule.Positives) == 0:
			return []string{rule.Name.Text + " matches, but has already fired; it fires again after an element has blocked it and gone."}, nil
		case failed == nil:
			return append([]string{rule.Name.Text + " matches, but has already fired on every match; it fires again when an element is new or modified."}, x.soFar(rule, g.partial)...), nil
		case lines == nil:
			lines = append([]string{rule.Name.Text + " fails its :test " + oneLine(failed.Source)}, x.soFar(rule, g.partial)...)
			lines = append(lines, x.aggregates(rule, failed, view)...)
			if failed.Aggregates == nil {
				if sides := x.sides(&ir.Reading{Pos: failed.Pos, Rule: rule, Variables: failed.Variables}, failed.Expr, g.values); sides != "" {
					lines = append(lines, "  "+sides)
				}
			}
		}
	}
	return lines, nil
}

func firstFailure(rule *ir.Rule, first []*wm.Element, view snode.View, tester Tester) (*ir.Test, error) {
	for _, test := range rule.Tests {
		if holds, err := tester(test, first, view); !holds {
			return test, err
		}
	}
	return nil, nil
}

// A group is the rows of one instantiation.
type group struct {
	partial
	rows [][]*wm.Element
}

// groups gathers complete matches into instantiations, in the order of their first rows.
func groups(rule *ir.Rule, partials []partial) (all []*group) {
	byKey := map[string]*group{}
	for _, p := range partials {
		var key []byte
		for i, c := range rule.Positives {
			if !c.Set {
				key = wm.Int(int64(wm.TagOf(p.row[i]))).AppendKey(key)
			}
		}
		for _, v := range rule.Scalars {
			key = p.values[v.Slot].AppendKey(key)
		}
		g := byKey[string(key)]
		if g == nil {
			g = &group{partial: p}
			byKey[string(key)], all = g, append(all, g)
		}
		g.rows = append(g.rows, p.row)
	}
	return all
}

// aggregates shows the values of the aggregates that a failed :test reads.
func (x *Explainer) aggregates(rule *ir.Rule, test *ir.Test, view snode.View) (lines []string) {
	names := [...]string{ir.CountElements: "count", ir.CountValues: "number of values", ir.Sum: "sum", ir.Avg: "average", ir.Min: "minimum", ir.Max: "maximum"}
	for _, a := range test.Aggregates {
		switch value, err := view.Aggregate(a); {
		case err != nil: // it is in an aggregate that the test never reached
		case a.Formula != nil:
			lines = append(lines, fmt.Sprintf("  %s is %s", oneLine(a.Source), x.Printer.Value(value)))
		default:
			what := names[a.Function]
			if a.Function != ir.CountElements {
				what += " of " + x.field(a.Condition.Class, a.Field)
			}
			lines = append(lines, fmt.Sprintf("  the %s in %s is %s", what, Condition(rule, a.Condition), x.Printer.Value(value)))
		}
	}
	return lines
}

// Loss puts into words why one rule fires before another.
func Loss(reason conflict.Reason, winner, loser *ir.Rule, strategy conflict.Strategy) string {
	switch reason {
	case conflict.ByStratum:
		return "deductive rules come first, the lower strata before the higher"
	case conflict.ByPriority:
		return fmt.Sprintf("%v is higher than %v", winner.Priority, loser.Priority)
	case conflict.ByPrecedes:
		return "a rule that is declared to precede it can fire"
	case conflict.ByRecency:
		return fmt.Sprintf("under %s, the elements of %s are newer", strings.ToUpper(strategy.String()), winner.Name.Text)
	case conflict.BySpecificity:
		return fmt.Sprintf("%s makes %d tests, and %s only %d", winner.Name.Text, winner.Specificity, loser.Name.Text, loser.Specificity)
	}
	return winner.Name.Text + " is earlier in the order of the rules"
}
