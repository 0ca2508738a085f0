package seek

import (
	"math/bits"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// MostInputs is how many conditions a Plan can have.
const MostInputs = 64

// A set has a bit for each of some inputs.
type set uint64

func only(input int) set         { return 1 << input }
func (s set) has(input int) bool { return s&only(input) != 0 }
func (s set) covers(t set) bool  { return s&t == t }
func (s set) first() int         { return bits.TrailingZeros64(uint64(s)) }
func (s set) withoutFirst() set  { return s & (s - 1) }
func (s set) isOne() bool        { return s != 0 && s.withoutFirst() == 0 }

// A Plan is the tests between some conditions. It has no order of joins: each test is there in every
// direction in which it can be used, and the search chooses.
type Plan struct {
	inputs    []input // the positive conditions, and then the negated ones
	width     int     // how many are positive
	negations []negation
	hasLead   bool // the first input is the rule's first condition
}

type input struct {
	condition *ir.Condition
	columns   []column
	ordered   []int    // columns that must hold a number or a date, or else the element matches nothing
	negated   []int    // columns that negations read
	links     [][]link // of a positive input, by the other input: what that one demands of it
	own       []check  // they read this input alone
	shared    []check  // they read others too
}

// A column is a value that the tests read: a field, or a formula on the element's own fields.
type column struct {
	field   int
	formula *formula
}

type formula struct {
	*ir.Formula
	from  []field
	needs set
}

type field struct{ input, index int }

// An operand is a column of one input, or a formula on several.
type operand struct {
	needs   set
	column  int
	formula *formula
}

// A link holds if "the column, the predicate, the operand" does.
type link struct {
	column    int
	predicate wm.Predicate
	operand   operand
}

// A check is a test that no index serves: a filter, or a link of one input whose
// operand is known only after that input has been chosen.
type check struct {
	needs  set
	filter *ir.Filter
	from   []field
	link   *link
	input  int
}

// A negation is the tests between a negated input and the positive ones.
type negation struct {
	input   int
	tests   []comparison
	filters []check
	needs   set // what the filters read of the positive inputs
}

// A comparison is a link whose operand may be had from several inputs, if they share a variable.
type comparison struct {
	column    int
	predicate wm.Predicate
	operands  []operand
}

// operandIn returns an operand that some inputs suffice for, or nil.
func (t *comparison) operandIn(known set) *operand {
	for i := range t.operands {
		if known.covers(t.operands[i].needs) {
			return &t.operands[i]
		}
	}
	return nil
}

// isDecidedBy reports whether the elements of some inputs are enough to tell if a blocker agrees.
func (n *negation) isDecidedBy(known set) bool {
	for i := range n.tests {
		if n.tests[i].operandIn(known) == nil {
			return false
		}
	}
	return known.covers(n.needs)
}

// NewPlan plans the regular positive conditions of a factor, its negated patterns and its tests. Its
// inputs are the positives and then the negated, and must be given only elements that pass the
// constant tests and those between two fields of one element.
func NewPlan(rule *ir.Rule, positives, negated []*ir.Condition, tests []*ir.Test) *Plan {
	p := &Plan{width: len(positives), hasLead: positives[0].Index == 0}
	for _, c := range slices.Concat(positives, negated) {
		p.inputs = append(p.inputs, input{condition: c, links: make([][]link, len(positives)+len(negated))})
	}
	var filters []*ir.Filter
	for i, c := range positives {
		p.addComparisons(i, p.comparisonsOf(i))
		filters = append(filters, c.Filters...)
	}
	for _, t := range tests {
		filters = append(filters, &ir.Filter{Reading: ir.Reading{Pos: t.Pos, Source: t.Source, Rule: rule, Variables: t.Variables}, Expr: t.Expr})
	}
	for _, filter := range filters {
		comparisons, checks := p.split(filter, only(p.width)-1)
		for i := range p.width {
			p.addComparisons(i, comparisons[i])
		}
		for _, c := range checks {
			c.needs = max(c.needs, only(0))
			p.addCheck(c)
		}
	}
	for i := range negated {
		p.planNegation(p.width + i)
	}
	return p
}

// addComparisons makes links of the comparisons of a positive input.
func (p *Plan) addComparisons(i int, comparisons []comparison) {
	for _, t := range comparisons {
		for _, other := range t.operands {
			l := link{t.column, t.predicate, other}
			for needs := other.needs; needs != 0; needs = needs.withoutFirst() {
				p.addLink(i, needs.first(), l)
			}
			if other.formula != nil {
				p.addCheck(check{needs: other.needs | only(i), link: &l, input: i})
			} else {
				p.addConverse(i, l)
			}
		}
	}
}

func (p *Plan) planNegation(i int) {
	n := negation{input: i, tests: p.comparisonsOf(i)}
	for _, filter := range p.inputs[i].condition.Filters {
		comparisons, checks := p.split(filter, only(i))
		n.tests = append(n.tests, comparisons[i]...)
		for _, c := range checks {
			if only(i).covers(c.needs) {
				c.needs = only(i)
				p.addCheck(c)
			} else {
				n.filters, n.needs = append(n.filters, c), n.needs|c.needs&^only(i)
			}
		}
	}
	for _, t := range n.tests {
		for _, other := range t.operands {
			if other.formula == nil {
				p.addConverse(i, link{t.column, t.predicate, other})
				in := &p.inputs[other.needs.first()]
				in.negated = append(in.negated, other.column)
			}
		}
	}
	p.negations = append(p.negations, n)
}

// comparisonsOf returns those of an input's fields with the positive inputs other than itself.
func (p *Plan) comparisonsOf(i int) (comparisons []comparison) {
	c := p.inputs[i].condition
	for _, use := range c.Uses {
		// If a field must equal the variable, the α-node has compared the other uses with that field.
		if index, binds := c.FieldOf(use.Variable); binds && (use.Field != index || use.Predicate != wm.Equal) {
			continue
		}
		if operands := p.binders(use.Variable, i); operands != nil {
			comparisons = append(comparisons, p.newComparison(i, column{field: use.Field}, use.Predicate, operands))
		}
	}
	for _, test := range c.Computed {
		value := p.operandOf(p.newFormula(test.Value))
		comparisons = append(comparisons, p.newComparison(i, column{field: test.Field}, test.Predicate, []operand{value}))
	}
	return comparisons
}

// compare returns the comparison of a formula on one input with a formula on others.
func (p *Plan) compare(own *formula, predicate wm.Predicate, other *formula) comparison {
	return p.newComparison(own.needs.first(), own.asColumn(), predicate, []operand{p.operandOf(other)})
}

func (p *Plan) newComparison(i int, c column, predicate wm.Predicate, operands []operand) comparison {
	t := comparison{p.column(i, c), predicate, operands}
	if predicate.Orders() {
		p.inputs[i].ordered = append(p.inputs[i].ordered, t.column)
	}
	return t
}

func (p *Plan) newFormula(f *ir.Formula) *formula {
	from, needs := p.locate(f.Variables)
	return &formula{f, from, needs}
}

func (f *formula) asColumn() column {
	if _, plain := f.Expr.(*ir.Variable); plain {
		return column{field: f.from[0].index}
	}
	return column{formula: f}
}

func (p *Plan) operandOf(f *formula) operand {
	if f.needs.isOne() {
		return operand{needs: f.needs, column: p.column(f.needs.first(), f.asColumn())}
	}
	return operand{needs: f.needs, formula: f}
}

// binders returns the columns of the positive inputs, but for one, that must equal a variable.
func (p *Plan) binders(v *ir.Variable, except int) (operands []operand) {
	for i := range p.width {
		if index, binds := p.inputs[i].condition.FieldOf(v); binds && i != except {
			operands = append(operands, operand{needs: only(i), column: p.column(i, column{field: index})})
		}
	}
	return operands
}

// column returns the number of a column of an input, adding it if it is new.
func (p *Plan) column(i int, c column) int {
	in := &p.inputs[i]
	if !slices.Contains(in.columns, c) {
		in.columns = append(in.columns, c)
	}
	return slices.Index(in.columns, c)
}

// locate returns the fields that first bind some variables. A formula must read those, as an equal
// number elsewhere may be of another kind.
func (p *Plan) locate(variables []*ir.Variable) (from []field, needs set) {
	for _, v := range variables {
		i := slices.IndexFunc(p.inputs, func(in input) bool { return in.condition == v.Condition })
		from, needs = append(from, field{i, v.Field}), needs|only(i)
	}
	return from, needs
}

func (p *Plan) addLink(i, other int, l link) {
	if links := &p.inputs[i].links[other]; !slices.Contains(*links, l) {
		*links = append(*links, l)
	}
}

// addConverse adds a link of input i as its operand's input sees it.
func (p *Plan) addConverse(i int, l link) {
	other := l.operand.needs.first()
	p.addLink(other, i, link{l.operand.column, l.predicate.Converse(), operand{needs: only(i), column: l.column}})
	if l.predicate.Orders() && i < p.width {
		p.inputs[other].ordered = append(p.inputs[other].ordered, l.operand.column)
	}
}

func (p *Plan) addCheck(c check) {
	for needs := c.needs; needs != 0; needs = needs.withoutFirst() {
		if in := &p.inputs[needs.first()]; c.needs.isOne() {
			in.own = append(in.own, c)
		} else {
			in.shared = append(in.shared, c)
		}
	}
}
