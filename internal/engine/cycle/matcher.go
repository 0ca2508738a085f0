package cycle

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// MatcherHost returns what the matcher needs of the cycle. The cycle may still be empty.
func (c *Cycle) MatcherHost() rete.Host { return matcherHost{c} }

type matcherHost struct{ *Cycle }

func (h matcherHost) Test(rule int, test *ir.Test, row []*wm.Element, sets *snode.Sets) (bool, error) {
	return h.Machine.Test(h.Rules.Catalog.Member(rule).Rule, test, row, sets)
}

func (h matcherHost) Poll(rule int) error {
	if err := h.Context.Err(); err != nil {
		return &Stop{Cause: err, Matching: h.Rules.Catalog.Member(rule).Name.Text}
	}
	return nil
}

func (h matcherHost) Demand(c *ir.Condition, fields []int, keys [][]wm.Value) error {
	return h.Space.Backing().Demand(c, fields, keys)
}

func (h matcherHost) Evaluate(f *ir.Formula, values []wm.Value) (wm.Value, error) {
	return h.Machine.Evaluate(f, values)
}

func (h matcherHost) Filter(f *ir.Filter, values []wm.Value) (bool, error) {
	return h.Machine.Filter(f, values)
}
