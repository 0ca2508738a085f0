package c5

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/files/dump"
)

// A Strategy is a way to choose the instantiation that fires next.
type Strategy int

// The strategies. The zero Strategy leaves the choice to the program, whose default is LEX.
const (
	LEX Strategy = iota + 1
	MEA
	Precedence
)

// Options configure an engine. With the zero Options it reaches nothing outside itself but the clock.
type Options struct {
	// Stdin is what accept reads. If it is nil, the input is at its end.
	Stdin io.Reader
	// Stdout takes what write and the commands print, and Trace what watch does. They may be nil.
	Stdout, Trace io.Writer
	// Terminal says that a person reads Stdout and types Stdin there. Each line is then written
	// as it ends, and the echo of an answer counts as the end of its prompt's line.
	Terminal bool
	// Files is where openfile, and load in [Engine.Load], find files. If it is nil they fail.
	Files FileSystem
	// Warn, if not nil, receives the warnings that arise while running, and the message of each
	// rollback.
	Warn func(Diagnostic)
	// Strict makes a [*RunError] of each such warning. It ends the call before the next firing or
	// commit, and with a database undoes the transaction. Without one, what caused it stays.
	Strict bool
	// Now is the clock of the functions today and now, which keep its zone. It is read at most once
	// in a transaction. If it is nil, they use the system's local time, to the second.
	Now func() time.Time

	// Strategy, if not zero, overrides the program's. If it is no strategy, the engine fails to start.
	Strategy Strategy
	// Watch, if not nil, overrides the program's level of tracing, from 0 to 3.
	Watch *int
	// MaxFirings, if not zero, limits the firings in one call of a method.
	MaxFirings int64
	// MaxMemory, if not zero, stops a call when the live heap nears so many bytes. Go can only
	// measure that of the whole process, so leave room for the host and its other engines.
	MaxMemory int64
	// History keeps the latest firings for a back form that is loaded later. A program that has
	// one from the start needs no option.
	History bool
	// Transactions lets [Engine.Rollback] work. It is implied by a database, and by a program that
	// has events or a rollback.
	Transactions bool
	// Database, if not nil, holds each class that has a table there. Its rows are loaded first,
	// and each commit writes to it. It serves one engine, until that is closed.
	Database Database

	// Record keeps the first 250,000 firings and their elements, to explain them. A program that
	// has a why form needs no option.
	Record bool
	// Profile times each rule, for [Engine.Profile].
	Profile bool
	// OnFiring, if not nil, is called before the actions of each firing. It may read the engine but
	// not change it. Of a set that the database matches, it sees only what has been fetched.
	OnFiring func(Firing)
}

// An Engine is a working memory and the rules that act on it. Only one goroutine at a time may
// use it, except for [Engine.Progress], and an external function must not change it.
//
// The first method that changes or runs an engine begins by performing the top-level forms of
// its program, as [Engine.Start] does.
type Engine struct {
	carrier
	core *engine.Engine
}

type carrier = engine.Carrier

// NewEngine returns an engine with an empty working memory. It pays only for the parts of the
// program that its elements reach.
func (p *Program) NewEngine(options Options) *Engine {
	core := engine.Options{Stdin: options.Stdin, Stdout: options.Stdout, Trace: options.Trace, Terminal: options.Terminal,
		Files: options.Files, MaxFirings: options.MaxFirings, MaxMemory: options.MaxMemory, History: options.History,
		Transactions: options.Transactions, Database: store.Of(options.Database), Record: options.Record, Profile: options.Profile,
		Now: options.Now, Strict: options.Strict}
	if options.Strategy >= LEX && options.Strategy <= Precedence {
		core.Strategy = new(conflict.Strategy(options.Strategy - LEX))
	} else if options.Strategy != 0 {
		core.Mistake = fmt.Errorf("Options.Strategy is %d, which is none of LEX, MEA and Precedence", options.Strategy)
	}
	if options.Watch != nil {
		core.Watch = new(*options.Watch)
	}
	if warn := options.Warn; warn != nil {
		core.Warn = func(warning *diag.Error) { warn(diagnostic(warning)) }
	}
	e := &Engine{}
	if options.OnFiring != nil {
		core.OnFiring = e.hook(options.OnFiring)
	}
	e.core = engine.New(p.core, core)
	e.carrier = engine.Carry(&engine.Inside{Engine: e.core, PublicError: publicError})
	return e
}

// Start performs the program's top-level forms, if that has not been done.
func (e *Engine) Start(ctx context.Context) error { return publicError(e.core.Start(ctx)) }

// Run fires rules until none can or one halts, and then commits the transaction: all that has
// changed since the last commit. It fails with a [*RunError], a [*StopError] or a [*RollbackError].
// With a database, a failure of a rule or of the database also undoes the transaction.
func (e *Engine) Run(ctx context.Context) error { return publicError(e.core.Run(ctx)) }

// Rollback undoes the transaction.
func (e *Engine) Rollback(ctx context.Context) error { return publicError(e.core.Rollback(ctx)) }

// Execute does what c5run does: it performs the program's forms and then runs, unless they have
// ended with an exit or with a run of their own.
func (e *Engine) Execute(ctx context.Context) error { return publicError(e.core.Execute(ctx)) }

// Load compiles more text and performs its forms: it may add rules, which see the elements that
// exist, and give any command. After a [*CompileError] nothing has changed. Other engines of the
// program are not affected.
func (e *Engine) Load(ctx context.Context, sources ...Source) error {
	read, err := readSources(sources)
	if err != nil {
		return err
	}
	return publicError(e.core.Load(ctx, read))
}

// Halted reports whether the latest call ended a run because a rule halted.
func (e *Engine) Halted() bool { return e.core.Halted() }

// Exited reports whether the forms that were performed last ended at an exit.
func (e *Engine) Exited() bool { return e.core.Exited() }

// Close ends an unfinished line of output and closes the files that the program left open, and
// releases the database. What was not committed is not written.
func (e *Engine) Close() error { return e.core.Close() }

// Stats are figures over the life of an engine.
type Stats struct {
	Firings  int64
	Elements int64         // now in working memory
	Running  time.Duration // spent matching, firing and committing
	// PartialMatches counts those that the matcher has built, and Tests its comparisons. They
	// measure work without a clock, and may differ between releases.
	PartialMatches, Tests int64
}

// Stats returns the figures so far.
func (e *Engine) Stats() Stats {
	stats := Stats{Running: e.core.Running()}
	stats.Firings, stats.Elements = e.core.Progress()
	stats.Tests, stats.PartialMatches = e.core.Work()
	return stats
}

// Progress returns the number of firings and of elements. It is safe to call during a run.
func (e *Engine) Progress() (firings, elements int64) { return e.core.Progress() }

// WriteOps writes working memory, oldest first, as declarations and make forms that load again.
func (e *Engine) WriteOps(w io.Writer) error {
	elements, err := e.core.Everything(context.Background())
	if err != nil {
		return publicError(err)
	}
	return dump.Ops(w, e.core.Printer(), elements)
}

// WriteJSONLines writes working memory, oldest first, as one JSON object on each line.
func (e *Engine) WriteJSONLines(w io.Writer) error {
	elements, err := e.core.Everything(context.Background())
	if err != nil {
		return publicError(err)
	}
	return dump.JSONLines(w, e.core.Printer(), elements)
}

// WriteCSV writes working memory into a directory, as a CSV file for each class.
func (e *Engine) WriteCSV(directory string) error {
	elements, err := e.core.Everything(context.Background())
	if err != nil {
		return publicError(err)
	}
	return dump.CSV(directory, e.core.Printer(), elements)
}
