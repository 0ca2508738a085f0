// C5run runs OPS5 and C5 rule programs. See c5run --help, and docs/command.md in its module.
//
// It is a client of package c5 like any other: what is here is flags, files, the terminal and
// the exit status.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
)

// The exit statuses.
const (
	statusDone        = 0
	statusRunError    = 1
	statusNotLoaded   = 2
	statusLimit       = 3
	statusRolledBack  = 4
	statusInterrupted = 130
)

// A failure is an error that knows its exit status. Any other error is taken as bad usage.
type failure struct {
	status int
	err    error // nil if it has been reported
}

func (f *failure) Error() string { return fmt.Sprint(f.err) }

func main() { os.Exit(execute()) }

func execute() int {
	console := newConsole()
	root := newRootCommand(console)
	command, err := root.ExecuteContextC(context.Background())
	if err == nil {
		return statusDone
	}
	if f, ok := errors.AsType[*failure](err); ok {
		console.report(f.err)
		return f.status
	}
	console.report(fmt.Errorf("%w\nSee '%s --help'", err, command.CommandPath()))
	return statusNotLoaded
}

const rootHelp = `c5run runs OPS5 programs, and C5 programs, which add sets, rule order,
events, deduction and SQL tables.

It loads the files in order, applies each -e form, and then runs the rules,
unless a form has already done so. A file named - is standard input. Files that
end in .csv, .tsv, .json or .jsonl are data for the class that their stem names,
or that CLASS=FILE does.

Exit status: 0 done, 1 run-time error, 2 bad usage or a program that does not
load, 3 a limit was reached, 4 rolled back, 130 interrupted.`

const rootExamples = `  c5run example monkey                  run a built-in example
  c5run rules.ops data.ops              load two files and run
  c5run rules.ops -e '(make start)' --watch 1
                                        show each firing on stderr
  c5run rules.ops -e '(run 5)' -e '(cs)' -e '(wm)'
                                        fire five times, then look around
  c5run rules.ops --max-firings 1000 --dump final.jsonl`

func newRootCommand(console *console) *cobra.Command {
	job := &job{console: console}
	root := &cobra.Command{
		Use: "c5run [flags] FILE...", Long: rootHelp, Example: rootExamples, Version: version(),
		Args: cobra.ArbitraryArgs, SilenceErrors: true, SilenceUsage: true,
		RunE: func(command *cobra.Command, files []string) error {
			if len(files)+len(job.forms) == 0 {
				return errors.New("no file to run; try 'c5run example' for something to start from")
			}
			return job.run(command.Context(), files)
		},
	}
	root.SetVersionTemplate("c5run {{.Version}}\n")
	job.loadFlags(root)
	job.runFlags(root)
	root.AddCommand(newExampleCommand(job), newOrderCommand(job), newSQLCommand(job), newServeCommand(job))
	root.AddCommand(newReplCommand(job))
	root.AddCommand(newCheckCommand(job), newGraphCommand(job))
	return root
}

func newOrderCommand(job *job) *cobra.Command {
	command := &cobra.Command{
		Use: "order [flags] FILE...", Short: "Print the rules in their total order, without running", Args: cobra.MinimumNArgs(1),
		RunE: job.withProgram(func(program *c5.Program) error {
			return job.console.print(program.Rules()...)
		}),
	}
	job.loadFlags(command)
	return command
}

// release is set by the linker for a release archive.
var release string

func version() string {
	if info, ok := debug.ReadBuildInfo(); release == "" && ok {
		return info.Main.Version
	}
	return release
}

// outputFailure gives the status of a run-time error to err, unless it is nil.
func outputFailure(err error) error {
	if err == nil {
		return nil
	}
	return &failure{statusRunError, err}
}
