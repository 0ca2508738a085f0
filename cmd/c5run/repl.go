package main

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/cmd/c5run/internal/repl"
	"github.com/c5/c5/internal/files/datafile"
)

func newReplCommand(job *job) *cobra.Command {
	command := &cobra.Command{
		Use: "repl [flags] [FILE...]", Short: "Load files, then type forms: step, ask why, edit and reload",
		RunE: func(command *cobra.Command, files []string) error {
			if slices.Contains(inputPaths(files...), standardInput) {
				return errors.New("repl reads forms from standard input already; leave out the -")
			}
			return (&workbench{job: job, files: files}).run(command.Context())
		},
	}
	job.loadFlags(command)
	job.engineFlags(command)
	job.memoryFlag(command)
	return command
}

// A workbench makes the engines of a REPL, and closes each when the next takes its place.
type workbench struct {
	job   *job
	files []string
	close func() error
}

func (w *workbench) run(ctx context.Context) error {
	config := repl.Config{Open: w.open, Report: w.report, Terminal: w.job.console.interactive}
	for _, argument := range w.files {
		class, _ := splitClass(argument)
		for _, path := range inputPaths(argument) {
			if class == "" || datafile.Is(path) { // or a reload would take it for rules
				config.Files = append(config.Files, path)
			}
		}
	}
	w.close = func() error { return nil }
	err := repl.Run(ctx, config)
	switch closing := w.close(); {
	case errors.Is(err, repl.ErrFailed):
		return &failure{statusRunError, closing}
	case errors.Is(err, repl.ErrRolledBack):
		return &failure{statusRolledBack, closing}
	case err != nil:
		return err
	default:
		return outputFailure(closing)
	}
}

func (w *workbench) report(err error) {
	if f, ok := errors.AsType[*failure](err); ok {
		err = f.err
	}
	w.job.console.report(err)
}

func (w *workbench) open(ctx context.Context, empty bool, stdin io.Reader, stdout io.Writer) (*c5.Engine, error) {
	j, files := *w.job, w.files
	if empty {
		files, j.forms, j.externals = nil, nil, nil
	}
	program, err := j.load(ctx, files, nil)
	if err != nil {
		if j.db != nil {
			_ = j.db.Close() // nothing was written
		}
		return nil, &failure{statusNotLoaded, err}
	}
	for _, warning := range program.Warnings() {
		j.console.diagnose(warning)
	}
	j.console.report(w.close())
	options := j.engineOptions()
	options.Stdin, options.Stdout, options.History, options.Record, options.Transactions = stdin, stdout, true, true, true
	engine := program.NewEngine(options)
	w.close = func() error {
		err := engine.Close()
		if j.db != nil {
			err = errors.Join(err, j.db.Close())
		}
		return err
	}
	return engine, nil
}
