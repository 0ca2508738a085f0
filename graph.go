package c5

import (
	"fmt"
	"io"

	"github.com/c5/c5/internal/inspect/graph"
)

// A GraphKind says what [Program.WriteGraph] draws.
type GraphKind string

// The kinds of graph.
const (
	GraphRules GraphKind = "rules" // rules, and the classes that they read and write
	GraphRete  GraphKind = "rete"  // the nodes that match conditions
	GraphOrder GraphKind = "order" // the total order of the rules, and the pairs declared in it
)

// A GraphFormat is a language for graphs.
type GraphFormat string

// The formats.
const (
	GraphDOT     GraphFormat = "dot"
	GraphMermaid GraphFormat = "mermaid"
)

// WriteGraph writes a picture of the program's rules.
func (p *Program) WriteGraph(w io.Writer, kind GraphKind, format GraphFormat) error {
	var g *graph.Graph
	switch kind {
	case GraphRules:
		g = graph.Rules(p.core.Final, p.core.Symbols)
	case GraphRete:
		g = graph.Rete(p.core.Final, p.core.Symbols, p.core.Schema)
	case GraphOrder:
		g = graph.Order(p.core.Final)
	default:
		return fmt.Errorf("unknown kind of graph %q", kind)
	}
	switch format {
	case GraphDOT:
		return g.WriteDOT(w)
	case GraphMermaid:
		return g.WriteMermaid(w)
	}
	return fmt.Errorf("unknown graph format %q", format)
}
