package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/cmd/c5run/internal/starfn"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/memlimit"
)

var errInterrupted = errors.New("interrupted")

// run loads files, after any given sources, and runs them.
func (j *job) run(ctx context.Context, files []string, sources ...c5.Source) error {
	if err := j.checkReport(files); err != nil {
		return err
	}
	start := time.Now()
	ctx, stop := j.limit(ctx)
	defer stop()
	progress := j.console.showProgress()
	defer progress.stop()
	program, err := j.compile(ctx, files, sources...)
	if err != nil {
		return err
	}
	j.sealDatabase()
	engine := program.NewEngine(j.engineOptions())
	progress.follow(engine)
	err = engine.Execute(ctx)
	progress.stop()
	return j.finish(engine, err, files, time.Since(start))
}

// sealDatabase tells the database, if there is one, that only the program will write to it.
func (j *job) sealDatabase() {
	if j.db != nil {
		store.Seal(j.db)
	}
}

// finish reports a run that ended with err, writes what the flags ask for, and closes the engine
// and the database.
func (j *job) finish(engine *c5.Engine, err error, files []string, elapsed time.Duration) error {
	reporting := j.writeReport(engine) // before a rollback, to show where the run stopped
	if err != nil && j.db != nil {
		if _, stopped := errors.AsType[*c5.StopError](err); stopped {
			err = fmt.Errorf("%w; the transaction was rolled back", err)
		}
		_ = engine.Rollback(context.Background()) // so that a dump agrees with the database, which closing rolls back anyway
	}
	status := statusOf(err)
	dumping := j.writeDump(engine, files, status) // first, as it may need rows that were never loaded
	var profile []c5.RuleProfile
	if j.profile {
		profile = engine.Profile()
	}
	closing := engine.Close()
	if j.db != nil {
		closing = cmp.Or(closing, j.db.Close())
	}
	if j.console.report(cmp.Or(err, closing)); j.stats {
		j.printStats(engine.Stats(), elapsed)
	}
	if j.profile {
		printProfile(j.console.stderr, profile)
	}
	j.console.report(reporting)
	switch {
	case dumping != nil || reporting != nil || err == nil && closing != nil:
		return &failure{statusRunError, dumping}
	case err != nil:
		return &failure{status: status}
	}
	return nil
}

func statusOf(err error) int {
	_, stopped := errors.AsType[*c5.StopError](err)
	_, rolledBack := errors.AsType[*c5.RollbackError](err)
	switch {
	case rolledBack:
		return statusRolledBack
	case err == nil:
		return statusDone
	case errors.Is(err, errInterrupted):
		return statusInterrupted
	case stopped:
		return statusLimit
	}
	return statusRunError
}

func (j *job) printStats(stats c5.Stats, elapsed time.Duration) {
	fmt.Fprintf(j.console.stderr, "firings: %d\nelements: %d\nload_ms: %.1f\nrun_ms: %.1f\n", stats.Firings, stats.Elements,
		(elapsed-stats.Running).Seconds()*1000, stats.Running.Seconds()*1000)
}

func (j *job) engineOptions() c5.Options {
	options, console := j.options, j.console
	options.Stdin, options.Stdout, options.Trace = console.stdin, console.stdout, console.stderr
	options.Terminal, options.Files = console.interactive, c5.AllFiles()
	options.Warn, options.Profile = console.diagnose, options.Profile || j.profile
	options.MaxMemory, options.Strict = j.memoryLimit(), j.strict
	if j.db != nil {
		options.Database = j.db
	}
	return options
}

// warn shows a warning that does not come from the engine or, with --strict, returns it.
func (j *job) warn(doubt error) error {
	if j.strict {
		return doubt
	}
	j.console.diagnose(c5.Diagnostic{Message: doubt.Error(), Warning: true})
	return nil
}

// withProgram makes the action of a command that only looks at a program.
func (j *job) withProgram(use func(*c5.Program) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, files []string) error {
		if err := j.needsExistingDatabase(); err != nil {
			return err
		}
		j.inspecting = true
		program, err := j.compile(command.Context(), files)
		if err != nil {
			return err
		}
		return outputFailure(use(program))
	}
}

// compile is load, stopped by ctx or the memory limit. It prints the warnings, and gives an error
// its exit status.
func (j *job) compile(ctx context.Context, files []string, sources ...c5.Source) (*c5.Program, error) {
	defer prepareHeap(files, j.memoryLimit(), j.inspecting)()
	ctx, stop := memlimit.Watch(ctx, j.memoryLimit())
	defer stop()
	program, err := unlessStopped(ctx, func() (*c5.Program, error) { return j.load(ctx, files, sources) })
	switch {
	case ctx.Err() != nil:
		stopped := &c5.StopError{Err: context.Cause(ctx)}
		return nil, &failure{statusOf(stopped), fmt.Errorf("stopped while loading: %w", stopped.Err)}
	case err != nil:
		return nil, &failure{statusNotLoaded, err}
	}
	for _, warning := range program.Warnings() {
		j.console.diagnose(warning)
	}
	return program, nil
}

// load opens the database and the externals, and compiles the sources, the files and the -e forms.
func (j *job) load(ctx context.Context, files []string, sources []c5.Source) (*c5.Program, error) {
	compiler := c5.Compiler{CaseSensitive: j.caseSensitive, Strict: j.strict, Files: c5.AllFiles(), Externals: map[string]c5.External{}}
	if j.location == "" && j.dbOptions != (dbbridge.Options{}) {
		return nil, errors.New("--create and --match sql need --db")
	}
	if j.location != "" {
		db, err := dbbridge.Open(ctx, j.location, j.dbOptions)
		if err != nil {
			return nil, err
		}
		j.db, compiler.Database = db, db
	}
	for _, path := range j.externals {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		externals, err := starfn.Load(ctx, path, string(text), j.console.stderr, j.warn)
		if err != nil {
			return nil, err
		}
		maps.Copy(compiler.Externals, externals)
	}
	named, err := j.sources(files)
	if err != nil {
		return nil, err
	}
	sources = append(sources, named...)
	for _, form := range j.forms {
		sources = append(sources, c5.Command(form))
	}
	return compiler.Compile(sources...)
}
