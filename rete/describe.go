package rete

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Part is a node or a rule in a description of a network.
type Part struct {
	Kind     PartKind
	Lines    []string // its label
	Inputs   []int    // the earlier parts that feed it, by index
	Blockers []int    // likewise, the negated input of a negation
}

// A PartKind is a layer of the network.
type PartKind uint8

// The layers.
const (
	AlphaPart PartKind = iota
	BetaPart
	RulePart
)

// Describe returns the nodes, with their tests in the program's words, and then the rules.
func (n *Network) Describe(symbols *wm.Symbols, schema *wm.Schema) (parts []Part) {
	d := describer{symbols, schema, map[*node]int{}}
	for _, node := range n.nodes[1:] {
		if node.kind != waitingNode {
			d.index[node], parts = len(parts), append(parts, d.node(node))
		}
	}
	for _, plan := range n.rules {
		if plan == nil {
			continue
		}
		part := Part{Kind: RulePart, Lines: []string{plan.rule.Name.Text}}
		for _, test := range plan.rule.Tests {
			part.Lines = append(part.Lines, oneLine(test.Source))
		}
		for _, a := range plan.rule.Aggregates {
			shown := func(line string) bool { return strings.Contains(line, oneLine(a.Source)) }
			if a.Formula != nil && !slices.ContainsFunc(part.Lines, shown) { // it may be all that connects a factor
				part.Lines = append(part.Lines, oneLine(a.Source))
			}
		}
		for _, factor := range plan.factors {
			part.Inputs = append(part.Inputs, d.index[factor.last])
		}
		parts = append(parts, part)
	}
	return parts
}

func oneLine(source string) string { return strings.Join(strings.Fields(source), " ") }

type describer struct {
	symbols *wm.Symbols
	schema  *wm.Schema
	index   map[*node]int
}

func (d describer) node(n *node) Part {
	if n.kind == alphaNode {
		return Part{Kind: AlphaPart, Lines: d.alpha(n)}
	}
	names := [...]string{unitNode: "start", joinNode: "join", negateNode: "unless", unionNode: "either", bundleNode: "bundle", groupNode: "group",
		formulaNode: "compute"}
	part := Part{Kind: BetaPart, Lines: []string{names[n.kind]}}
	for _, t := range n.tests {
		other := classAbove(n.left, t.left.up)
		operand := d.class(other) + " " + d.field(other, int(t.left.field))
		if t.left.up == 0 && n.left.formulas != nil {
			operand = oneLine(n.left.formulas[t.left.field].Source)
		}
		part.Lines = append(part.Lines, fmt.Sprintf("%s %s %s", d.field(classAbove(n.right, 0), t.field), t.predicate, operand))
	}
	for _, formula := range n.formulas {
		part.Lines = append(part.Lines, oneLine(formula.Source))
	}
	for _, filter := range n.filters {
		part.Lines = append(part.Lines, d.filter(filter.Filter))
	}
	if n.left != nil {
		part.Inputs = []int{d.index[n.left]}
	}
	if n.kind == negateNode {
		part.Blockers = []int{d.index[n.right]}
	} else if n.right != nil {
		part.Inputs = append(part.Inputs, d.index[n.right])
	}
	return part
}

// filter describes a :test, or a field's comparison with calls, which reads the field through a last
// variable that has no name.
func (d describer) filter(f *ir.Filter) string {
	if len(f.Variables) == 0 || f.Variables[len(f.Variables)-1].Name != "" {
		return oneLine(f.Source)
	}
	v, comparisons := f.Variables[len(f.Variables)-1], f.Expr.(*ir.Junction).Operands
	field := d.field(v.Condition.Class, v.Field)
	if len(comparisons) > 1 {
		return fmt.Sprintf("%s << %s ... >>", field, oneLine(f.Source))
	}
	return fmt.Sprintf("%s %s %s", field, comparisons[0].(*ir.Comparison).Predicate, oneLine(f.Source))
}

func (d describer) alpha(n *node) []string {
	class := classAbove(n, 0)
	lines := []string{d.class(class)}
	if n.condition != nil {
		lines[0] += [...]string{ir.Inserted: " :inserted", ir.Deleted: " :deleted", ir.Updated: " :updated", ir.Previous: " :previous"}[n.condition.Event]
	}
	for _, t := range n.constants {
		if t.Field != 0 || class.IsNil() {
			lines = append(lines, d.field(class, t.Field)+" "+d.restriction(t))
		}
	}
	for _, t := range n.pairs {
		lines = append(lines, fmt.Sprintf("%s %s %s", d.field(class, t.field), t.predicate, d.field(class, t.other)))
	}
	return lines
}

func (d describer) restriction(t ir.ConstantTest) string {
	if t.Choices == nil {
		return t.Predicate.String() + " " + d.symbols.Text(t.Value)
	}
	words := []string{"<<"}
	for _, choice := range t.Choices {
		words = append(words, d.symbols.Text(choice))
	}
	return strings.Join(words, " ") + " >>"
}

func (d describer) class(class wm.Value) string {
	if class.IsNil() {
		return "(any class)"
	}
	return d.symbols.Text(class)
}

func (d describer) field(class wm.Value, field int) string {
	if field == wm.IdentityField {
		return "identity"
	}
	if a, ok := d.schema.Class(class).AttributeAt(field); ok {
		return "^" + a.Name
	}
	return "^" + strconv.Itoa(field+1)
}

// classAbove returns the class of the element that lies some steps up from the tokens of n, or nil.
func classAbove(n *node, up int32) wm.Value {
	switch {
	case n == nil:
		return wm.Nil
	case n.kind == unionNode || n.kind == bundleNode || n.kind == formulaNode && up == 0: // their tokens stand in for those of left, at the same depth
		return classAbove(n.left, up)
	case up > 0:
		return classAbove(n.left, up-1)
	case n.kind != alphaNode:
		return classAbove(n.right, 0)
	}
	for _, t := range n.constants {
		if t.Field == 0 && t.Choices == nil && t.Predicate == wm.Equal {
			return t.Value
		}
	}
	return wm.Nil
}
