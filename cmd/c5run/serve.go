package main

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

// firingsPerChange is serve's default for --max-firings, so that rules which loop on one change do
// not hold up all later changes.
const firingsPerChange = 1_000_000

func newServeCommand(job *job) *cobra.Command {
	var uninstall, verbose bool
	command := &cobra.Command{
		Use: "serve [flags] FILE... --db DATABASE", Short: "Run the rules on every change that other clients commit",
		RunE: func(command *cobra.Command, files []string) error {
			ctx, stop := job.limit(command.Context())
			defer stop()
			switch {
			case job.location == "":
				return errors.New("serve needs --db")
			case uninstall:
				return outputFailure(job.uninstall(ctx))
			case len(files) == 0:
				return errors.New("no file of rules to serve")
			}
			level := map[bool]slog.Level{true: slog.LevelDebug}[verbose]
			return job.serve(ctx, files, slog.New(slog.NewJSONHandler(os.Stderr, &slog.HandlerOptions{Level: level})))
		},
	}
	job.loadFlags(command)
	job.engineFlags(command)
	job.memoryFlag(command)
	command.Flags().BoolVar(&verbose, "verbose", false, "also log each transaction")
	command.Flags().BoolVar(&uninstall, "uninstall", false, "remove the triggers and tables that serve has installed, and stop")
	return command
}

func (j *job) serve(ctx context.Context, files []string, log *slog.Logger) error {
	program, err := j.compile(ctx, files)
	if err != nil {
		return err
	}
	options := j.engineOptions()
	options.Stdin, options.MaxFirings = nil, cmp.Or(options.MaxFirings, firingsPerChange)
	options.Warn = func(d c5.Diagnostic) { log.Warn(d.Message, "at", d.Position.String()) }
	err = cmp.Or(j.db.Serve(ctx, program, options, log), j.db.Close())
	if errors.Is(err, c5.ErrMemoryLimit) {
		return &failure{statusLimit, err}
	}
	return outputFailure(err)
}

func (j *job) uninstall(ctx context.Context) error {
	if err := j.needsExistingDatabase(); err != nil {
		return err
	}
	db, err := dbbridge.Open(ctx, j.location, j.dbOptions)
	if err != nil {
		return err
	}
	return errors.Join(db.Uninstall(ctx), db.Close())
}
