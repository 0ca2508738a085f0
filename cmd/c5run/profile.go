package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/c5/c5"
)

const profileRows = 20

// printProfile prints a table of the costliest rules, which come first.
func printProfile(w io.Writer, rules []c5.RuleProfile) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "rule\t%9s\t%15s\t%9s\tcostliest join\n", "firings", "partial matches", "time ms")
	for _, r := range rules[:min(len(rules), profileRows)] {
		fmt.Fprintf(table, "%s\t%9d\t%15d\t%9.2f\t%s\n", r.Rule, r.Firings, r.PartialMatches, r.Time.Seconds()*1000, r.CostliestJoin)
	}
	_ = table.Flush() // a Builder cannot fail
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(w, strings.TrimRight(line, " \n"))
	}
	if rest := len(rules) - profileRows; rest > 0 {
		fmt.Fprintf(w, "and %d more\n", rest)
	}
}
