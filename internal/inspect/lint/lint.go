// Package lint finds likely mistakes in a program without running it.
//
// It compares what rules test with what rules and facts write. The checks for loops and for
// undeclared order are those that Widom and Finkelstein ("Set-Oriented Production Rules in
// Relational Database Systems") ask for. Most such properties are undecidable, so each check
// has two levels: a finding is minor if working programs often show the same.
package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Program is what the checks read.
type Program struct {
	Symbols *wm.Symbols
	Schema  *wm.Schema
	Catalog *catalog.Catalog
	Tables  []*ir.Table
	Script  []ir.Step
}

// A Finding is a likely mistake at a place in a rule.
type Finding struct {
	Pos     diag.Pos
	Code    string
	Rule    string
	Message string
	Minor   bool
}

type checker struct {
	Program
	rules    []*rule
	supply   *supply
	readers  readers
	findings []Finding
	foreign  map[string]int // how often each message about an attribute has come up
}

// A rule is a rule with what the checks have worked out about it.
type rule struct {
	*ir.Rule
	id        int
	deductive bool // or maintained: it runs out of new tuples, and strata order it
	stops     bool // see mayStop
	changes   []*change
}

// Check returns the findings by file and place.
func Check(p Program) []Finding {
	c := &checker{Program: p, foreign: map[string]int{}}
	for id, r := range p.Catalog.Rules() {
		c.rules = append(c.rules, &rule{Rule: r, id: id, stops: mayStop(r), changes: changesOf(r),
			deductive: p.Catalog.Deductive(id) != catalog.None || p.Catalog.Maintained(id) != catalog.None})
	}
	c.supply, c.readers = c.survey(), indexReaders(c.rules)
	c.checkClasses()
	c.checkConstants()
	for _, r := range c.rules {
		c.checkAttributes(r)
		c.checkVariables(r)
		c.checkContradictions(r)
		c.checkExpressions(r)
	}
	for _, step := range p.Script {
		if do, ok := step.(*ir.Do); ok {
			c.checkExpressions(&rule{Rule: do.Rule})
		}
	}
	c.checkUpdatesOfDerived()
	c.checkLoops()
	c.checkOrder()
	c.excuseHabit("single-use-variable", 1)
	c.excuseHabit("misspelt-variable", mostSlips)
	c.excuseHabit("unordered-rules", mostSlips)
	slices.SortStableFunc(c.findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Pos.File.Name, b.Pos.File.Name), a.Pos.Offset-b.Pos.Offset)
	})
	return c.findings
}

func (c *checker) report(r *rule, pos diag.Pos, code string, minor bool, message string) {
	c.findings = append(c.findings, Finding{Pos: pos, Code: code, Rule: r.Name.Text, Message: message, Minor: minor})
}

// mostSlips is how often a program can do something harmless before that counts as its style.
const mostSlips = 3

// excuseHabit makes the findings of a code minor if there are more than most, since they then show
// the author's style rather than slips.
func (c *checker) excuseHabit(code string, most int) {
	var slips []*Finding
	for i := range c.findings {
		if f := &c.findings[i]; f.Code == code && !f.Minor {
			slips = append(slips, f)
		}
	}
	for _, f := range slips {
		f.Minor = len(slips) > most
	}
}

func (c *checker) text(v wm.Value) string { return diag.Shorten(c.Symbols.Text(v)) }

// fieldName returns a field as a program would name it.
func (c *checker) fieldName(class wm.Value, field int) string {
	if a, ok := c.Schema.Class(class).AttributeAt(field); ok {
		return "^" + a.Name
	}
	return "^" + strconv.Itoa(field+1)
}

// others returns the end of a list that names only some of its members.
func others(count int) string {
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf(" (and %s)", diag.Count(count, "other rule"))
}
