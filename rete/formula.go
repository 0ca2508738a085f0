package rete

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Conditions that compute. A formula node stands in a chain before the join that needs its values,
// and gives each token a made-up element that holds them. To the join they are then fields like
// any other, so they are hashed and ordered as variables are. A filter that reads one element alone
// is a formula node after the α-node; one that reads both sides of a join is a part of that join.

// A formulaPlan is a formula, with the place of each of its variables.
type formulaPlan struct {
	*ir.Formula
	from []locator
}

// A filterPlan is the same for a filter.
type filterPlan struct {
	*ir.Filter
	from []locator
}

// tested is the up of a locator that reads the element which is being tested, not the left token.
const tested = -1

// computeFor adds the node that evaluates the computed tests of c, and returns those as join tests.
func (ch *chain) computeFor(c *ir.Condition) (tests []joinTest) {
	if c.Computed == nil {
		return nil
	}
	n := &node{}
	for i, test := range c.Computed {
		n.formulas = append(n.formulas, formulaPlan{test.Value, ch.locate(c, test.Value.Variables)})
		tests = append(tests, joinTest{test.Field, test.Predicate, locator{0, int32(i)}})
	}
	ch.addFormulaNode(n)
	return tests
}

func (ch *chain) addFormulaNode(n *node) {
	n.kind, n.left = formulaNode, ch.last
	ch.last, _ = ch.net.share(nil, n)
	ch.depth++
}

// filters returns the filters of c that read its own element alone, or else the others.
func (ch *chain) filters(c *ir.Condition, alone bool) (plans []filterPlan) {
	for _, filter := range c.Filters {
		if alone == (c.Parts == nil && filter.Alone(c)) {
			plans = append(plans, filterPlan{filter, ch.locate(c, filter.Variables)})
		}
	}
	return plans
}

// locate finds variables from the last token of the chain, or in the candidate element of c.
func (ch *chain) locate(c *ir.Condition, variables []*ir.Variable) []locator {
	from := make([]locator, len(variables))
	for i, v := range variables {
		if from[i] = (locator{tested, int32(v.Field)}); v.Condition != c {
			from[i].up = ch.depth - ch.placed[v.Condition]
		}
	}
	return from
}

// compute makes a token for each new left token that passes the filters of a formula node.
func (m *Matcher) compute(in *memory) bool {
	for r := m.unseen(in.left, in.leftSeen); r != 0; {
		left := m.token(r)
		element, passes := left.element, m.passesFilters(in.node, left, left.element)
		if in.node.formulas != nil {
			element = m.evaluate(in.node.formulas, left)
		}
		if m.failed() {
			return false
		}
		if passes {
			child, t := m.newToken(element, r, 0)
			m.list(in, child, t)
		}
		if in.leftSeen, r = left.age, left.newer; m.stopped() {
			return false
		}
	}
	in.leftSeen = in.left.youngest
	return true
}

// evaluate returns an element whose fields are the values of some formulas.
func (m *Matcher) evaluate(formulas []formulaPlan, left *token) *wm.Element {
	holder := new(struct { // one allocation for both, in the usual case
		wm.Element
		room [2]wm.Value
	})
	holder.Fields = holder.room[:0]
	for _, f := range formulas {
		value, err := m.host.Evaluate(f.Formula, m.read(f.from, left, nil))
		if err != nil {
			m.fail(err)
			return nil
		}
		holder.Fields = append(holder.Fields, value)
	}
	return &holder.Element
}

func (m *Matcher) passesFilters(n *node, left *token, element *wm.Element) bool {
	for _, f := range n.filters {
		if m.failing {
			return false
		}
		if passes, err := m.host.Filter(f.Filter, m.read(f.from, left, element)); !passes {
			m.fail(err)
			return false
		}
	}
	return true
}

func (m *Matcher) read(from []locator, left *token, element *wm.Element) []wm.Value {
	m.arguments = m.arguments[:0]
	for _, at := range from {
		if at.up == tested {
			m.arguments = append(m.arguments, element.Field(int(at.field)))
		} else {
			m.arguments = append(m.arguments, m.value(left, at))
		}
	}
	return m.arguments
}

func (m *Matcher) fail(err error) {
	if err != nil {
		m.err, m.failing = err, true
	}
}

// failed reports whether an evaluation has failed since it was last asked. The node must then
// leave the token unread, so that the next update meets the same error.
func (m *Matcher) failed() bool {
	failing := m.failing
	m.failing = false
	return failing
}

// Mark protects from the next sweep the symbols that were computed here, and that no element of
// working memory may hold.
func (m *Matcher) Mark() {
	for _, in := range m.memories {
		if in != nil && in.sets != nil {
			in.sets.mark()
		}
		if in != nil && in.seeking != nil {
			in.seeking.Mark()
		}
		if in == nil || in.node.formulas == nil {
			continue
		}
		for r := in.oldest; r != 0; r = m.token(r).newer {
			m.symbols.Mark(m.token(r).element.Fields)
		}
	}
}
