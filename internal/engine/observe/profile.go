package observe

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/inspect/explain"
	"github.com/c5/c5/internal/inspect/record"
	"github.com/c5/c5/wm"
)

// A Profiler times the matching and firing of each rule.
type Profiler struct {
	cycle *cycle.Cycle
	spent map[*rulebase.Rule]time.Duration
}

// NewProfiler returns a profiler that has timed nothing.
func NewProfiler(c *cycle.Cycle) *Profiler {
	return &Profiler{cycle: c, spent: map[*rulebase.Rule]time.Duration{}}
}

// Timed returns a kind of rule that does what another does, on the clock.
func (p *Profiler) Timed(kind rulebase.Kind) rulebase.Kind { return timed{kind, p} }

type timed struct {
	rulebase.Kind
	profiler *Profiler
}

func (t timed) Best(r *rulebase.Rule) ([]*wm.Element, error) {
	defer t.charge(r, time.Now())
	return t.Kind.Best(r)
}

func (t timed) Fire(r *rulebase.Rule) error {
	defer t.charge(r, time.Now())
	return t.Kind.Fire(r)
}

func (t timed) charge(r *rulebase.Rule, start time.Time) { t.profiler.spent[r] += time.Since(start) }

// Costs returns those of the rules that have had any, the longest time first.
func (p *Profiler) Costs() (costs []record.Cost) {
	for r := range p.cycle.Rules.Known() {
		if r.Silent {
			continue
		}
		cost, most := record.Cost{Rule: r.Rule, Firings: r.Firings, Time: p.spent[r]}, int64(0)
		for c, made := range p.cycle.Space.Matcher.Joins(r.ID) {
			if cost.PartialMatches += made; made > most {
				most, cost.Costliest = made, fmt.Sprintf("%s made %d", explain.Condition(r.Rule, c), made)
			}
		}
		costs = append(costs, cost)
	}
	slices.SortStableFunc(costs, func(a, b record.Cost) int { return cmp.Compare(b.Time, a.Time) })
	return costs
}
