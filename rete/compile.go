package rete

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A rulePlan is a rule's part of the network.
type rulePlan struct {
	id      int
	rule    *ir.Rule
	inputs  []input
	factors []*factorPlan
	omitted bool // it has no nodes; see Network.Omit
	whole   bool
}

// An input is an α-node that a rule reads.
type input struct {
	node     *node
	factor   int
	required bool // while its memory is empty the rule cannot match
	delicate bool // under a negation, or in a factor with sets; see Matcher.settle
}

// A factorPlan is one factor of a rule. Its rows are the tokens of last that pass the tests.
type factorPlan struct {
	last   *node
	layout layout
	slots  []int // for each position in a row, the index in Rule.Positives
	tests  []*ir.Test
	steps  []joinStep
	// conditions are those of a factor that a seek node could match, and otherwise nil. Seeking is that
	// node, in the plan that has it.
	conditions []*ir.Condition
	seeking    *node
	fetchAll   *ir.Condition // a virtual condition that is joined first, so no key narrows its fetch
}

// A joinStep is a condition and the node that joins it to those before it, kept for profiles.
type joinStep struct {
	condition *ir.Condition
	node      *node
}

// Add compiles a rule under a number of the caller's choice. If whole is set, the rule is not split
// into factors, so each instantiation is a single row, as Matcher.Dismiss requires.
func (n *Network) Add(id int, rule *ir.Rule, whole bool) {
	plan := &rulePlan{id: id, rule: rule, whole: whole}
	factors := [][]*ir.Condition{rule.Conditions}
	if !whole && len(rule.Conditions) > 1 {
		factors = factorise(rule)
	}
	for _, conditions := range factors {
		f := n.compileFactor(plan, conditions)
		if plan.factors = append(plan.factors, f); !whole && canSeek(conditions) {
			f.conditions = conditions
		}
	}
	for _, test := range rule.Tests {
		factor := 0
		if read := conditionsOf(test); len(read) > 0 {
			factor = slices.IndexFunc(factors, func(f []*ir.Condition) bool { return slices.Contains(f, read[0]) })
		}
		f := plan.factors[factor]
		if f.tests = append(f.tests, test); test.Aggregates != nil {
			f.conditions = nil
		}
	}
	n.number(plan)
	n.putToSleep(plan)
}

// Skip gives a number to a rule that is matched elsewhere. It has no nodes, and never matches here.
func (n *Network) Skip(id int, rule *ir.Rule) { n.number(&rulePlan{id: id, rule: rule}) }

func (n *Network) number(plan *rulePlan) {
	for len(n.rules) <= plan.id {
		n.rules = append(n.rules, nil)
	}
	n.rules[plan.id] = plan
}

// putToSleep chooses the memory whose first element will wake a rule: of those that the rule cannot
// match without, the one with the fewest sleepers. It also marks the delicate inputs.
func (n *Network) putToSleep(plan *rulePlan) {
	var quietest *alphaUsage
	for _, in := range plan.inputs {
		usage := &n.usage[in.node.id]
		usage.delicate = usage.delicate || in.delicate
		if in.required && (quietest == nil || len(usage.sleepers) <= len(quietest.sleepers)) {
			quietest = usage
		}
	}
	if quietest == nil {
		n.awake = append(n.awake, plan.id)
	} else {
		quietest.sleepers = append(quietest.sleepers, plan.id)
	}
}

// A chain is a factor, or a negated conjunction in one, while it is being compiled.
type chain struct {
	net    *Network
	plan   *rulePlan
	last   *node
	depth  int32                    // the number of tokens from one of last's up to its root, both included
	bound  map[*ir.Variable]locator // here up holds the depth of the token that binds the variable
	placed map[*ir.Condition]int32  // the depth of the token that has its element

	sets    *snode.Plan
	bundles map[*ir.Condition]*node
}

func (n *Network) newChain(plan *rulePlan) *chain {
	return &chain{net: n, plan: plan, bound: map[*ir.Variable]locator{}, placed: map[*ir.Condition]int32{}}
}

func (n *Network) compileFactor(plan *rulePlan, conditions []*ir.Condition) *factorPlan {
	f := &factorPlan{}
	positives := slices.DeleteFunc(slices.Clone(conditions), func(c *ir.Condition) bool { return c.Index < 0 })
	for _, c := range positives {
		f.slots = append(f.slots, c.Index)
	}
	f.layout = layout{width: len(positives), first: len(positives) > 0 && positives[0].Index == 0}
	ch := n.newChain(plan)
	if slices.ContainsFunc(positives, func(c *ir.Condition) bool { return c.Set }) {
		ch.sets, ch.bundles = snode.NewPlan(plan.rule, positives), map[*ir.Condition]*node{}
	}
	for _, c := range joinOrder(conditions) {
		if ch.last == nil && c.Virtual && c.Required() {
			f.fetchAll = c
		}
		ch.extend(c)
		f.steps = append(f.steps, joinStep{c, ch.last})
		for len(f.layout.positions) < int(ch.depth)-1 { // the unit token, or one with computed values
			f.layout.positions = append(f.layout.positions, -1)
		}
		f.layout.positions = append(f.layout.positions, slices.Index(positives, c))
	}
	slices.Reverse(f.layout.positions)
	if f.last = ch.last; ch.sets != nil {
		group := &node{kind: groupNode, left: ch.last, sets: ch.sets, layout: f.layout}
		for _, c := range positives {
			group.bundles = append(group.bundles, ch.bundles[c])
		}
		f.last, _ = n.share(nil, group)
		f.layout.positions = append([]int{-1}, f.layout.positions...)
	}
	return f
}

// extend adds the nodes for one more condition.
func (ch *chain) extend(c *ir.Condition) {
	if ch.last == nil && !c.Required() {
		ch.last, _ = ch.net.share([]byte{byte(unitNode)}, &node{kind: unitNode})
		ch.depth++
	}
	if c.Parts != nil {
		ch.negateConjunction(c)
		return
	}
	right, computed := ch.source(c), ch.computeFor(c)
	join := node{left: ch.last, right: right, tests: ch.joinTests(c, computed), filters: ch.filters(c, false)}
	switch {
	case ch.last == nil:
		ch.last = right
	case c.Negated:
		ch.last = ch.net.beta(negateNode, join, c)
	case c.Optional:
		ch.last, _ = ch.net.share(nil, &node{kind: unionNode,
			left: ch.net.beta(joinNode, join, c), right: ch.net.beta(negateNode, join, c)})
	default:
		ch.last = ch.net.beta(joinNode, join, c)
	}
	ch.place(c)
}

// place notes that the chain has one more token, for c.
func (ch *chain) place(c *ir.Condition) {
	ch.depth++
	ch.placed[c] = ch.depth
	for _, use := range c.Uses {
		if _, known := ch.bound[use.Variable]; !known && use.Predicate == wm.Equal && !c.Negated {
			ch.bound[use.Variable] = locator{ch.depth, int32(use.Field)}
		}
	}
}

// negateConjunction continues the chain with the parts of c in a side branch. A token that comes
// out of that branch blocks the token of the main chain from which it descends.
func (ch *chain) negateConjunction(c *ir.Condition) {
	inner := *ch
	inner.bound = maps.Clone(ch.bound)
	for _, part := range c.Parts {
		inner.extend(part)
	}
	if c.Filters != nil {
		inner.addFormulaNode(&node{filters: inner.filters(c, false)})
	}
	shape := appendInts([]byte{byte(waitingNode)}, int(ch.last.id), int(inner.last.id))
	negation, isNew := ch.net.share(shape, &node{kind: negateNode, left: ch.last, right: inner.last, conjunction: true})
	if isNew {
		ch.net.share(nil, &node{kind: waitingNode})
		negation.leftIndex = ch.net.index(indexPlan{memory: negation, up: 1})
		negation.rightIndex = ch.net.index(indexPlan{memory: inner.last, up: inner.depth - ch.depth})
	}
	ch.last = negation
	ch.depth++
}

// source returns the node that supplies the elements of c.
func (ch *chain) source(c *ir.Condition) *node {
	var feed *node
	filters := ch.filters(c, true)
	if c.Set && filters == nil {
		feed = ch.net.feed(c)
	}
	alpha := feed
	if feed == nil {
		alpha = ch.net.alpha(c)
	}
	ch.plan.inputs = append(ch.plan.inputs, input{node: alpha, factor: len(ch.plan.factors), required: c.Required() && !c.Virtual,
		delicate: c.Index < 0 || ch.sets != nil})
	if filters != nil {
		alpha, _ = ch.net.share(nil, &node{kind: formulaNode, left: alpha, filters: filters})
	}
	if !c.Set {
		return alpha
	}
	ch.bundles[c], _ = ch.net.share(nil, &node{kind: bundleNode, left: alpha, sets: ch.sets, condition: c})
	if feed != nil {
		feed.feeds = ch.bundles[c]
	}
	return ch.bundles[c]
}

// joinTests adds to tests those of c against the variables before it, and sorts them so that equal
// joins get equal shapes. If a field of c must equal a variable, only that test is a join test: the α-node
// checks the other uses of the variable against that field.
func (ch *chain) joinTests(c *ir.Condition, tests []joinTest) []joinTest {
	for _, use := range c.Uses {
		at, known := ch.bound[use.Variable]
		if field, bindsToo := c.FieldOf(use.Variable); known && (!bindsToo || use.Field == field && use.Predicate == wm.Equal) {
			tests = append(tests, joinTest{use.Field, use.Predicate, locator{ch.depth - at.up, at.field}})
		}
	}
	slices.SortFunc(tests, func(a, b joinTest) int {
		return cmp.Or(cmp.Compare(a.predicate, b.predicate), a.field-b.field, int(a.left.up-b.left.up), int(a.left.field-b.left.field))
	})
	return slices.Compact(tests)
}

// beta returns the join or negation of two nodes. A new one is indexed by hashing on its equality tests.
func (n *Network) beta(kind nodeKind, fresh node, c *ir.Condition) *node {
	left, right, tests := fresh.left, fresh.right, fresh.tests
	shape := appendInts([]byte{byte(kind)}, int(left.id), int(right.id))
	for _, t := range tests {
		shape = appendInts(shape, t.field, int(t.predicate), int(t.left.up), int(t.left.field))
	}
	if fresh.kind = kind; fresh.filters != nil {
		shape = nil
	}
	beta, isNew := n.share(shape, &fresh)
	if !isNew {
		return beta
	}
	if c.Virtual {
		beta.virtual = c
	}
	leftPlan, rightPlan, below := indexPlan{memory: left}, indexPlan{memory: right}, int32(0)
	if kind == negateNode { // only the tokens that pass can be blocked, so only they are indexed
		n.share(nil, &node{kind: waitingNode})
		leftPlan.memory, below = beta, 1
	}
	for beta.keys < len(tests) && tests[beta.keys].predicate == wm.Equal {
		beta.keys++
	}
	beta.orders = slices.ContainsFunc(tests, func(t joinTest) bool { return t.predicate.Orders() })
	for _, t := range tests[:beta.keys] {
		leftPlan.keys = append(leftPlan.keys, locator{t.left.up + below, t.left.field})
		rightPlan.keys = append(rightPlan.keys, locator{0, int32(t.field)})
	}
	if beta.keys > 0 {
		beta.leftIndex, beta.rightIndex = n.index(leftPlan), n.index(rightPlan)
	}
	return beta
}

// index returns the network's index with this plan, adding it if there is none.
func (n *Network) index(plan indexPlan) *indexPlan {
	shape := appendInts(nil, int(plan.memory.id), int(plan.up))
	for _, key := range plan.keys {
		shape = appendInts(shape, int(key.up), int(key.field))
	}
	if old := n.indexIDs[string(shape)]; old != nil {
		return old
	}
	plan.id = int32(len(n.indexes))
	n.indexes, n.indexIDs[string(shape)] = append(n.indexes, &plan), &plan
	return &plan
}

func appendInts(shape []byte, numbers ...int) []byte {
	for _, n := range numbers {
		shape = binary.AppendVarint(shape, int64(n))
	}
	return shape
}

// alpha returns the node for the tests that c makes on an element alone.
func (n *Network) alpha(c *ir.Condition) *node {
	if old := n.eventNodes[c]; old != nil {
		return old
	}
	fresh := newAlpha(c)
	if c.Event != ir.NoEvent { // each event condition is shown its own events, so the node is not shared
		fresh.condition = c
		n.eventNodes[c], _ = n.share(nil, fresh)
		return fresh
	}
	alpha, isNew := n.share(fresh.alphaShape(), fresh)
	if isNew {
		n.root.insert(alpha)
	}
	return alpha
}

func newAlpha(c *ir.Condition) *node {
	fresh := &node{kind: alphaNode, constants: slices.Clone(c.Constants)}
	slices.SortStableFunc(fresh.constants, func(a, b ir.ConstantTest) int { return a.Field - b.Field })
	for _, use := range c.Uses {
		if field, ok := c.FieldOf(use.Variable); ok && (field != use.Field || use.Predicate != wm.Equal) {
			fresh.pairs = append(fresh.pairs, pairTest{use.Field, field, use.Predicate})
		}
	}
	return fresh
}

func (n *node) alphaShape() []byte {
	shape := appendInts([]byte{byte(alphaNode)}, len(n.constants))
	for _, t := range n.constants {
		if t.Choices == nil {
			shape = t.Value.AppendKey(appendInts(shape, t.Field, int(t.Predicate)))
			continue
		}
		shape = appendInts(shape, t.Field, -1, len(t.Choices))
		for _, choice := range t.Choices {
			shape = choice.AppendKey(shape)
		}
	}
	for _, t := range n.pairs {
		shape = appendInts(shape, t.field, t.other, int(t.predicate))
	}
	return shape
}
