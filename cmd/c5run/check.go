package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/diag"
)

const checkHelp = `Check loads the files and reports likely mistakes, without running anything.
Name the data files too, so that it knows which classes and values they hold.

Exit status: 0 the program loads, 1 with --strict if there is a warning,
2 bad usage or a program that does not load.`

// A checkup is one use of the check command.
type checkup struct {
	*job
	asJSON, all bool
}

// A remark is a finding of Program.Check or a message of the compiler, as --json prints it.
type remark struct {
	File     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	Severity string `json:"severity"`
	Code     string `json:"code"`
	Rule     string `json:"rule,omitempty"`
	Message  string `json:"message"`

	source c5.Diagnostic
}

func newRemark(d c5.Diagnostic, severity, code, rule string) remark {
	return remark{d.Position.File, d.Position.Line, d.Position.Column, severity, code, rule, d.Message, d}
}

func newCheckCommand(job *job) *cobra.Command {
	c := &checkup{job: job}
	command := &cobra.Command{
		Use: "check [flags] FILE...", Short: "Report likely mistakes, without running", Long: checkHelp, Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, files []string) error { return c.check(command.Context(), files) },
	}
	command.Flags().BoolVar(&c.asJSON, "json", false, "print a JSON array, load errors included")
	command.Flags().BoolVar(&c.all, "all", false, "also print notes: doubts that correct programs often raise")
	job.loadFlags(command)
	command.Flags().Lookup("strict").Usage = "exit with status 1 if there is a warning"
	return command
}

func (c *checkup) check(ctx context.Context, files []string) error {
	remarks, err := c.examine(ctx, files)
	if err != nil && !c.asJSON {
		return &failure{statusNotLoaded, err}
	} else if err != nil {
		remarks = loadErrors(err)
	}
	switch printing := c.show(remarks); {
	case err != nil:
		return &failure{statusNotLoaded, printing}
	case printing == nil && c.strict && slices.ContainsFunc(remarks, func(r remark) bool { return r.Severity == "warning" }):
		return &failure{status: statusRunError}
	default:
		return outputFailure(printing)
	}
}

func (c *checkup) examine(ctx context.Context, files []string) ([]remark, error) {
	if err := c.needsExistingDatabase(); err != nil {
		return nil, err
	}
	lenient := *c.job // warnings are findings here, and must not end the load
	lenient.strict = false
	program, err := lenient.load(ctx, files, nil)
	if err != nil {
		return nil, err
	}
	remarks := loadRemarks(program.Warnings(), "warning")
	for _, f := range program.Check() {
		severity := "warning"
		if f.Minor {
			severity = "note"
		}
		remarks = append(remarks, newRemark(f.Diagnostic, severity, f.Code, f.Rule))
	}
	return remarks, nil
}

func loadRemarks(list []c5.Diagnostic, severity string) (remarks []remark) {
	for _, d := range list {
		remarks = append(remarks, newRemark(d, severity, "load-"+severity, ""))
	}
	return remarks
}

func loadErrors(err error) []remark {
	if list, ok := errors.AsType[*c5.CompileError](err); ok {
		return append(loadRemarks(list.Warnings, "warning"), loadRemarks(list.Errors, "error")...)
	}
	return loadRemarks([]c5.Diagnostic{{Message: err.Error()}}, "error")
}

func (c *checkup) show(remarks []remark) error {
	shown := slices.DeleteFunc(append([]remark{}, remarks...), func(r remark) bool { return r.Severity == "note" && !c.all })
	if c.asJSON {
		encoder := json.NewEncoder(c.console.stdout)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(shown)
	}
	var lines []string
	for _, r := range shown {
		r.source.Warning, r.source.Message = false, fmt.Sprintf("%s: %s [%s]", r.Severity, r.Message, r.Code)
		lines = append(lines, r.source.Detail())
	}
	err := c.console.print(lines...)
	if hidden := len(remarks) - len(shown); hidden > 0 {
		fmt.Fprintf(c.console.stderr, "c5run: --all shows %s\n", diag.Count(hidden, "minor note"))
	}
	return err
}
