// Package graph draws programs.
//
// Each kind of picture is built as a Graph, which knows no format, and each format writes any
// Graph. Nodes are known by number, so a name from a program only ever appears as a quoted label.
package graph

// A Graph is a directed graph whose nodes may lie in nested frames.
type Graph struct {
	top      frame
	nodes    int
	edges    []edge
	downward bool // otherwise from left to right
}

type frame struct {
	label  string
	nodes  []node
	frames []*frame
}

type node struct {
	id    int
	shape shape
	lines []string
}

type shape uint8

const (
	ruleShape shape = iota
	classShape
	joinShape
)

type edge struct {
	from, to int
	stroke   stroke
	label    string
}

type stroke uint8

const (
	solid stroke = iota
	dashed
	bold
)

// add puts a node into a frame and returns its number, which is never 0.
func (g *Graph) add(in *frame, shape shape, lines ...string) int {
	g.nodes++
	in.nodes = append(in.nodes, node{g.nodes, shape, lines})
	return g.nodes
}

func (g *Graph) connect(from, to int, stroke stroke, label string) {
	g.edges = append(g.edges, edge{from, to, stroke, label})
}
