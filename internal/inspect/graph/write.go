package graph

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// WriteDOT writes the graph for Graphviz.
func (g *Graph) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "digraph {\n  rankdir=%s\n  fontname=Helvetica\n", g.direction())
	fmt.Fprint(out, "  node [fontname=Helvetica, fontsize=11, style=filled]\n  edge [fontname=Helvetica, fontsize=9]\n")
	g.top.writeDOT(out, "  ", new(0))
	for _, e := range g.edges {
		style := [...]string{`color="#444444"`, `style=dashed, color="#888888"`, `style=bold, color="#b5532a"`}[e.stroke]
		if e.label != "" {
			style += ", label=" + dotLabel(e.label)
		}
		fmt.Fprintf(out, "  n%d -> n%d [%s]\n", e.from, e.to, style)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func (f *frame) writeDOT(out io.Writer, indent string, frames *int) {
	for _, n := range f.nodes {
		style := [...]string{`box, fillcolor="#dbe9f6"`, `ellipse, fillcolor="#fdf1cf"`, `box, style="filled,rounded", fillcolor="#eeeeee"`}[n.shape]
		fmt.Fprintf(out, "%sn%d [shape=%s, label=%s]\n", indent, n.id, style, dotLabel(n.lines...))
	}
	for _, inner := range f.frames {
		*frames++
		fmt.Fprintf(out, "%ssubgraph cluster%d {\n%[1]s  labeljust=l; label=%[3]s\n", indent, *frames, dotLabel(inner.label))
		inner.writeDOT(out, indent+"  ", frames)
		fmt.Fprintln(out, indent+"}")
	}
}

// WriteMermaid writes the graph as a Mermaid flowchart.
func (g *Graph) WriteMermaid(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "flowchart", g.direction())
	g.top.writeMermaid(out, "  ", new(0))
	for _, e := range g.edges {
		arrow := [...]string{"-->", "-.->", "==>"}[e.stroke]
		if e.label != "" {
			arrow += "|" + mermaidLabel(e.label) + "|"
		}
		fmt.Fprintf(out, "  n%d %s n%d\n", e.from, arrow, e.to)
	}
	return out.Flush()
}

func (f *frame) writeMermaid(out io.Writer, indent string, frames *int) {
	for _, n := range f.nodes {
		ends := [...][2]string{{"[", "]"}, {"([", "])"}, {"(", ")"}}[n.shape]
		fmt.Fprintf(out, "%sn%d%s%s%s\n", indent, n.id, ends[0], mermaidLabel(n.lines...), ends[1])
	}
	for _, inner := range f.frames {
		*frames++
		fmt.Fprintf(out, "%ssubgraph f%d [%s]\n", indent, *frames, mermaidLabel(inner.label))
		inner.writeMermaid(out, indent+"  ", frames)
		fmt.Fprintln(out, indent+"end")
	}
}

func (g *Graph) direction() string {
	if g.downward {
		return "TB"
	}
	return "LR"
}

func dotLabel(lines ...string) string {
	return quote(lines, `\n`, func(r rune) string {
		switch r {
		case '"', '\\':
			return `\` + string(r)
		case '&': // Graphviz reads entities even in plain labels
			return "&amp;"
		}
		return string(r)
	})
}

// mermaidLabel spells punctuation as entities, since Mermaid reads HTML, Markdown and directives in labels.
func mermaidLabel(lines ...string) string {
	return quote(lines, "<br>", func(r rune) string {
		if r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" -^=,", r) {
			return string(r)
		}
		return fmt.Sprintf("#%d;", r)
	})
}

// longestLine keeps a label within what Graphviz accepts and a reader can take in.
const longestLine = 200

func quote(lines []string, lineBreak string, escape func(rune) string) string {
	var text strings.Builder
	for i, line := range lines {
		if i > 0 {
			text.WriteString(lineBreak)
		}
		letters := []rune(line)
		if len(letters) > longestLine {
			letters = append(letters[:longestLine], '…')
		}
		for _, r := range letters {
			if !unicode.IsPrint(r) {
				r = ' '
			}
			text.WriteString(escape(r))
		}
	}
	if text.Len() == 0 { // Mermaid refuses an empty label
		return `" "`
	}
	return `"` + text.String() + `"`
}
