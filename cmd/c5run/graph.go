package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
)

func newGraphCommand(job *job) *cobra.Command {
	kind, format := c5.GraphRules, c5.GraphDOT
	command := &cobra.Command{
		Use: "graph [flags] FILE...", Short: "Draw the rules and classes, the Rete network or the order of the rules", Args: cobra.MinimumNArgs(1),
		Example: "  c5run graph rules.ops | dot -Tsvg > rules.svg",
		RunE:    job.withProgram(func(program *c5.Program) error { return program.WriteGraph(job.console.stdout, kind, format) }),
	}
	command.Flags().Func("kind", "`rules|rete|order`: what to draw (default rules)",
		chooseAmong(&kind, "expected rules, rete or order", c5.GraphRules, c5.GraphRete, c5.GraphOrder))
	command.Flags().Func("format", "`dot|mermaid` (default dot)", chooseAmong(&format, "expected dot or mermaid", c5.GraphDOT, c5.GraphMermaid))
	job.loadFlags(command)
	return command
}

// chooseAmong makes the setter of a flag that takes one of some words.
func chooseAmong[Word ~string](chosen *Word, refusal string, words ...Word) func(string) error {
	return func(text string) error {
		if *chosen = Word(text); !slices.Contains(words, *chosen) {
			return errors.New(refusal)
		}
		return nil
	}
}
