package snode

import (
	"iter"
	"slices"

	"github.com/tidwall/btree"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// An Env is what aggregates need of an engine.
type Env struct {
	Symbols *wm.Symbols
	// Evaluate is given the values of the variables that a formula reads.
	Evaluate func(f *ir.Formula, values []wm.Value) (wm.Value, error)

	arguments []wm.Value // a buffer for those values
	fields    []wm.Value // and one for tally.countFields
}

// A columnPlan says what to keep of one field or formula, for all the aggregates that read it.
type columnPlan struct {
	field                   int
	formula                 *ir.Formula
	summed, ranked, counted bool
}

func (p *columnPlan) serves(a *ir.Aggregate) bool {
	return p.field == a.Field && p.formula == a.Formula
}

// columnPlans are the columns of one tally.
type columnPlans []*columnPlan

// with returns the plans, extended to keep what an aggregate needs.
func (plans columnPlans) with(a *ir.Aggregate) columnPlans {
	if a.Function == ir.CountElements {
		return plans
	}
	i := plans.index(a)
	if i < 0 {
		i, plans = len(plans), append(plans, &columnPlan{field: a.Field, formula: a.Formula})
	}
	switch a.Function {
	case ir.Sum, ir.Avg:
		plans[i].summed = true
	case ir.Min, ir.Max:
		plans[i].ranked = true
	default:
		plans[i].counted = true
	}
	return plans
}

func (plans columnPlans) index(a *ir.Aggregate) int {
	return slices.IndexFunc(plans, func(p *columnPlan) bool { return p.serves(a) })
}

func (plans columnPlans) newColumns() []column {
	columns := make([]column, len(plans))
	for i, plan := range plans {
		columns[i].plan = plan
	}
	return columns
}

// A term is the value of a formula for one combination of elements. It is kept, so that what leaves
// a column is what entered it, whatever an external would answer by then.
type term struct {
	value   wm.Value // wm.Missing if the combination is skipped, or while it fails
	failure *failure // nil if the first evaluation succeeded
}

// A failure has what it takes to evaluate a term again.
type failure struct {
	tags      []wm.Tag // of the combination
	arguments []wm.Value
	mended    bool
}

// termOf evaluates a formula for a combination, reading its variables through valueOf. An error is
// put off until an aggregate is read, since the combination may be gone by then.
func (env *Env) termOf(f *ir.Formula, combination []*wm.Element, valueOf func(*ir.Variable) wm.Value) term {
	env.arguments = env.arguments[:0]
	for _, v := range f.Variables {
		env.arguments = append(env.arguments, valueOf(v))
	}
	value, err := env.Evaluate(f, env.arguments)
	if err != nil {
		return term{wm.Missing, &failure{tags: wm.TagsOf(combination), arguments: slices.Clone(env.arguments)}}
	}
	return term{value: value}
}

// A column keeps the aggregates of a changing collection of values.
type column struct {
	plan    *columnPlan
	numbers int
	sum     sum
	ranking ranking
	variety variety
	failed  *btree.BTreeG[*term] // the terms that are not counted, oldest combination first
}

// count adds a value if change is +1, and takes it away if it is -1.
func (c *column) count(symbols *wm.Symbols, v wm.Value, change int) {
	if c.plan.summed && v.IsNumber() {
		c.numbers += change
		c.sum.count(symbols, v, change)
	}
	if c.plan.ranked && v.IsOrdered() {
		c.ranking.count(symbols, v, int32(change))
	}
	if c.plan.counted && v != wm.Missing {
		c.variety.count(v, int32(change))
	}
}

// countTerm is count for a term.
func (c *column) countTerm(symbols *wm.Symbols, t *term, change int) {
	if t.failure != nil {
		if c.failed == nil {
			c.failed = btree.NewBTreeGOptions(olderFailure, btree.Options{NoLocks: true})
		}
		if change > 0 {
			c.failed.Set(t)
			return
		}
		if _, uncounted := c.failed.Delete(t); uncounted {
			return
		}
	}
	c.count(symbols, t.value, change)
}

func olderFailure(a, b *term) bool { return slices.Compare(a.failure.tags, b.failure.tags) < 0 }

// retry evaluates the failed terms again, and returns the first error. Most fail as before, but
// one that was only interrupted must not spoil the aggregate for good.
func (c *column) retry(env *Env) error {
	for c.failed != nil && c.failed.Len() > 0 {
		t, _ := c.failed.Min()
		if !t.failure.mended { // another column may have the same term
			value, err := env.Evaluate(c.plan.formula, t.failure.arguments)
			if err != nil {
				return err
			}
			t.value, t.failure.mended = value, true
		}
		c.failed.Delete(t)
		c.count(env.Symbols, t.value, +1)
	}
	return nil
}

// value returns an aggregate of the column, whose present values members lists.
func (c *column) value(env *Env, function ir.Function, members iter.Seq[wm.Value]) (wm.Value, error) {
	switch err := c.retry(env); {
	case err != nil:
		return wm.Nil, err
	case function == ir.CountValues:
		return wm.Int(int64(c.variety.size())), nil
	case function == ir.Sum:
		return c.sum.total(env.Symbols, members)
	case function != ir.Avg:
		return c.ranking.extreme(env.Symbols, members, function == ir.Max), nil
	case c.numbers == 0:
		return wm.Nil, nil
	}
	return c.sum.average(env.Symbols, members, c.numbers)
}
