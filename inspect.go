package c5

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/inspect/graph"
	"github.com/c5/c5/internal/inspect/lint"
	"github.com/c5/c5/internal/inspect/report"
	"github.com/c5/c5/wm"
)

// This file has the ways to look at a program and at a run.

// A Finding is a likely mistake in a program that compiles.
type Finding struct {
	Diagnostic Diagnostic
	Code       string // its kind, such as "unmade-class"; docs/check.md lists them
	Rule       string
	Minor      bool // correct programs often show the same
}

// Check looks for mistakes without running the program, and returns them by file and place.
// It does not repeat [Program.Warnings]. Codes keep their meaning, but later versions may find more.
func (p *Program) Check() []Finding {
	var findings []Finding
	core := p.core
	for _, f := range lint.Check(lint.Program{Symbols: core.Symbols, Schema: core.Schema, Catalog: core.Final, Tables: core.Tables, Script: core.Script}) {
		placed := diagnostic(&diag.Error{Pos: f.Pos, Warning: true, Err: errors.New(f.Message)})
		findings = append(findings, Finding{Diagnostic: placed, Code: f.Code, Rule: f.Rule, Minor: f.Minor})
	}
	return findings
}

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

// Why returns the tree of firings and elements behind an element, which need no longer exist. It
// needs [Options.Record]. The text is for people, and its wording may change.
func (e *Engine) Why(tag Tag) (string, error) { return asText(e.core.Why(wm.Tag(tag))) }

// WhyNot says what keeps a rule from firing now. The text is for people, and its wording may change.
func (e *Engine) WhyNot(ctx context.Context, rule string) (string, error) {
	return asText(e.core.WhyNot(ctx, rule))
}

func asText(lines []string, err error) (string, error) {
	if err != nil {
		return "", publicError(err)
	}
	return strings.Join(lines, "\n") + "\n", nil
}

// A Firing is what [Options.OnFiring] is told.
type Firing struct {
	Number  int64 // from 1, in the life of the engine
	Rule    string
	Matched []Element // in the order of the conditions, a set oldest first
}

func (e *Engine) hook(onFiring func(Firing)) func(int64, string, []*wm.Element) {
	return func(number int64, rule string, matched []*wm.Element) {
		f := Firing{Number: number, Rule: rule}
		for _, element := range matched {
			f.Matched = append(f.Matched, e.element(element))
		}
		onFiring(f)
	}
}

// A RuleProfile is what one rule has cost.
type RuleProfile struct {
	Rule    string
	Firings int64
	// PartialMatches counts those of its joins. A join that rules share counts for each of them.
	PartialMatches int64
	// Time went into matching and firing it. That of a shared join goes to the first rule to need it.
	Time time.Duration
	// CostliestJoin names, for people, the condition that made most partial matches, if any did.
	CostliestJoin string
}

// Profile returns the cost of each rule that has had any, the longest time first. It needs
// [Options.Profile].
func (e *Engine) Profile() []RuleProfile {
	var profile []RuleProfile
	for _, c := range e.core.Profile() {
		profile = append(profile, RuleProfile{c.Rule.Name.Text, c.Firings, c.PartialMatches, c.Time, c.Costliest})
	}
	return profile
}

// WriteReport writes the run so far as one HTML page that needs nothing else: the firings, working
// memory after each, and why each element exists. It needs [Options.Record], and shows the profile
// too with [Options.Profile].
func (e *Engine) WriteReport(w io.Writer) error {
	recorded := e.core.Record()
	if recorded == nil {
		return errors.New("a report needs an engine with Options.Record")
	}
	run := report.Run{Record: recorded, Profile: e.core.Profile(), Printer: e.core.Printer(), Rules: e.core.Catalog()}
	if len(recorded.Firings) > 0 {
		run.Title = recorded.Firings[0].Rule.Name.Pos.File.Name
	}
	return report.Write(w, run)
}
