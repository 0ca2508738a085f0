package pcn

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Components returns the strongly connected components of a graph, each after all that it can
// reach. It is Tarjan's algorithm.
func Components[Node comparable](nodes []Node, successors func(Node) []Node) (components [][]Node) {
	const finished = math.MaxInt
	numbers := map[Node]int{}
	var stack []Node
	var visit func(Node) int
	visit = func(node Node) (lowest int) {
		if number, seen := numbers[node]; seen {
			return number
		}
		number := len(stack)
		numbers[node], stack, lowest = number, append(stack, node), number
		for _, next := range successors(node) {
			lowest = min(lowest, visit(next))
		}
		if lowest < number {
			return lowest
		}
		components = append(components, slices.Clone(stack[number:]))
		for _, member := range stack[number:] {
			numbers[member] = finished
		}
		stack = stack[:number]
		return finished
	}
	for _, node := range nodes {
		visit(node)
	}
	return components
}

// A vertex is a transition or a place.
type vertex struct {
	transition *Transition
	place      *Place
}

// Strata gives each rule a level, so that it runs after those that it depends on, unless they
// also depend on it. A class that is negated or gathered must be complete by then.
//
// peers returns the rules that one is tied to by a control expression, itself included, or nil.
// They share a level, and what they do among themselves is for that expression to order.
func (n *Net) Strata(symbols *wm.Symbols, peers func(*Transition) []*Transition) (map[int]int, *diag.Error) {
	sources := func(v vertex) []vertex { return n.sources(v, peers) }
	var all []vertex
	for _, t := range n.Transitions {
		all = append(all, vertex{transition: t})
	}
	levels, strata := map[vertex]int{}, map[int]int{}
	for _, component := range Components(all, sources) {
		level := 0
		for _, v := range component {
			for _, source := range sources(v) {
				level = max(level, levels[source])
			}
		}
		for _, v := range component {
			if levels[v] = level + 1; v.transition != nil {
				strata[v.transition.ID] = level
			}
		}
		if err := n.checkComponent(component, symbols, peers); err != nil {
			return nil, err
		}
	}
	return strata, nil
}

func (n *Net) sources(v vertex, peers func(*Transition) []*Transition) (sources []vertex) {
	if v.place != nil {
		for arc := range n.Feeders(v.place.Class) {
			sources = append(sources, vertex{transition: arc.Transition})
		}
		return sources
	}
	for _, arc := range v.transition.Inputs {
		sources = append(sources, vertex{place: arc.Place})
	}
	if tied := peers(v.transition); tied != nil { // an edge to the next peer is enough to put them all in one component
		sources = append(sources, vertex{transition: tied[(slices.Index(tied, v.transition)+1)%len(tied)]})
	}
	return sources
}

func (n *Net) checkComponent(component []vertex, symbols *wm.Symbols, peers func(*Transition) []*Transition) *diag.Error {
	for _, v := range component {
		if v.transition == nil || peers(v.transition) != nil {
			continue
		}
		for _, arc := range v.transition.Inputs {
			if arc.Kind != Reads && slices.Contains(component, vertex{place: arc.Place}) {
				through := map[Kind]string{Negates: "negation", Gathers: "a set"}[arc.Kind]
				return diag.Errorf(arc.Pos, "recursion through %s: %s", through, n.describeCycle(arc, symbols, peers))
			}
		}
	}
	return nil
}

// describeCycle follows the shortest way from the class of an input back to its own rule.
func (n *Net) describeCycle(input *Arc, symbols *wm.Symbols, peers func(*Transition) []*Transition) string {
	start, goal := vertex{place: input.Place}, vertex{transition: input.Transition}
	cameFrom := map[vertex]vertex{start: goal}
	for work := []vertex{start}; len(work) > 0; work = work[1:] {
		for _, next := range n.sources(work[0], peers) {
			if _, seen := cameFrom[next]; !seen {
				cameFrom[next], work = work[0], append(work, next)
			}
		}
	}
	steps := []string{goal.transition.Rule.Name.Text}
	for v := cameFrom[goal]; v != goal; v = cameFrom[v] {
		if v.place != nil {
			steps = append(steps, "("+symbols.Text(v.place.Class)+")")
		} else {
			steps = append(steps, v.transition.Rule.Name.Text)
		}
	}
	return fmt.Sprintf("%s, which %s %s", strings.Join(steps, " -> "), steps[0], input.Kind)
}
