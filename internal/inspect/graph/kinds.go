package graph

import (
	"fmt"
	"slices"

	"github.com/emirpasic/gods/sets/linkedhashset"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// Rules draws the rules and the classes that they read and write.
func Rules(rules *catalog.Catalog, symbols *wm.Symbols) *Graph {
	g, net := &Graph{}, pcn.New(rules.Rules())
	places := map[*pcn.Place]int{}
	for _, place := range net.Places {
		name := symbols.Text(place.Class)
		if place.Class.IsNil() {
			name = "(any class)"
		}
		places[place] = g.add(&g.top, classShape, name)
	}
	for _, t := range net.Transitions {
		rule := g.add(&g.top, ruleShape, ruleLines(rules, t.ID, t.Rule.Name.Text)...)
		edges := linkedhashset.New() // two conditions or actions on one class may give the same edge
		for _, arc := range slices.Concat(t.Inputs, t.Outputs) {
			e := arcEdge(arc, places[arc.Place], rule)
			if arc.Kind == pcn.Adds && rules.Maintained(t.ID) != catalog.None {
				e.label = "derive"
			}
			edges.Add(e)
		}
		for _, e := range edges.Values() {
			g.edges = append(g.edges, e.(edge))
		}
	}
	return g
}

// ruleLines returns the label of a rule.
func ruleLines(rules *catalog.Catalog, id int, title string) []string {
	if rules.Maintained(id) != catalog.None {
		return []string{title, "maintained"}
	}
	return []string{title}
}

func arcEdge(arc *pcn.Arc, class, rule int) edge {
	if arc.Action != nil && arc.Action.Traits().Change == ir.Modifies {
		return edge{rule, class, bold, "modify"}
	}
	return [...]edge{pcn.Reads: {class, rule, solid, ""}, pcn.Negates: {class, rule, dashed, "not"}, pcn.Gathers: {class, rule, solid, "set"},
		pcn.Adds: {rule, class, bold, "make"}, pcn.Removes: {rule, class, bold, "remove"}}[arc.Kind]
}

// Rete draws the network that matches the rules.
func Rete(rules *catalog.Catalog, symbols *wm.Symbols, schema *wm.Schema) *Graph {
	// The program's own network lacks the rules that are defined after its first command.
	network := rete.NewNetwork()
	for id, rule := range rules.Rules() {
		if rules.Maintained(id) == catalog.None {
			network.Add(id, rule, rules.Deductive(id) != catalog.None)
		}
	}
	g := &Graph{}
	shapes := [...]shape{rete.AlphaPart: classShape, rete.BetaPart: joinShape, rete.RulePart: ruleShape}
	for _, part := range network.Describe(symbols, schema) {
		id := g.add(&g.top, shapes[part.Kind], part.Lines...)
		for _, input := range part.Inputs {
			g.connect(input+1, id, solid, "")
		}
		for _, input := range part.Blockers {
			g.connect(input+1, id, dashed, "not")
		}
	}
	return g
}

// Order draws the rules in their total order, framed by their rulesets.
func Order(rules *catalog.Catalog) *Graph {
	g := &Graph{downward: true}
	frames := map[int]*frame{conflict.Top: &g.top}
	first, last := map[int]int{}, map[int]int{} // by rule or ruleset, the nodes of its first and last rule
	for i, id := range rules.InOrder() {
		rule := rules.Member(id).Rule
		lines := ruleLines(rules, id, fmt.Sprintf("%d. %s", i+1, rule.Name.Text))
		if rule.Priority != 0 {
			lines = append(lines, fmt.Sprint("priority ", rule.Priority))
		}
		node := g.add(frameOf(rules, rules.Order.Parent(id), frames), ruleShape, lines...)
		for member := id; member != conflict.Top; member = rules.Order.Parent(member) {
			if last[member] = node; first[member] == 0 {
				first[member] = node
			}
		}
	}
	declared := map[[2]int]bool{}
	for id := range rules.Len() {
		_, after := rules.Order.Pairs(id)
		for _, next := range after {
			if from, to := last[id], first[next]; from != 0 && to != 0 {
				declared[[2]int{from, to}] = true
				g.connect(from, to, bold, "precedes")
			}
		}
	}
	for node := 1; node < g.nodes; node++ {
		if !declared[[2]int{node, node + 1}] {
			g.connect(node, node+1, dashed, "")
		}
	}
	return g
}

func frameOf(rules *catalog.Catalog, ruleset int, frames map[int]*frame) *frame {
	if frames[ruleset] == nil {
		outer := frameOf(rules, rules.Order.Parent(ruleset), frames)
		frames[ruleset] = &frame{label: rules.Member(ruleset).Name.Text}
		outer.frames = append(outer.frames, frames[ruleset])
	}
	return frames[ruleset]
}
