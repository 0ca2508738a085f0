package engine

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/memlimit"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// Options configure an engine.
type Options struct {
	Stdin         io.Reader
	Stdout, Trace io.Writer
	Terminal      bool
	Files         ports.FileSystem
	Warn          func(*diag.Error)

	Strategy     *conflict.Strategy // if not nil, these two override the program's
	Watch        *int
	MaxFirings   int64 // in one call; 0 for no limit
	MaxMemory    int64
	History      bool
	Transactions bool
	Database     store.Database

	Record, Profile bool
	OnFiring        func(number int64, rule string, matched []*wm.Element)
}

// An Engine is a working memory with the rules that act on it.
type Engine struct {
	symbols *wm.Symbols
	memory  wm.Memory

	program *Program
	options Options
	schema  *wm.Schema
	catalog *catalog.Catalog
	network *rete.Network
	needs   features

	matcher    *rete.Matcher
	agenda     conflict.Agenda
	rules      []*rule // by number; nil until the rule first matches
	machine    rhs.Machine
	frame      rhs.Frame
	unfinished *unfinishedStep
	ports      ports.Table

	relations  map[wm.Value]*relation
	deduction  *catalog.Deduction
	stale      bool // deduction is not that of the present rules
	controls   map[int]*control
	update     update
	states     states
	queryPlans map[string]*queryPlan
	scope      map[int]bool // the rules that may run during a query
	outOfScope []int        // those that changed meanwhile

	ctx       context.Context // of the call in progress
	scripts   [][]ir.Step     // what is left of the loads in progress
	started   bool
	halted    bool
	exited    bool
	wasHalted bool // the latest run, in whichever call
	watch     int
	traced    map[string]bool // the conflict set that level 3 showed last

	firings     int64
	limit       int64 // the number of firings at which this call must stop
	running     time.Duration
	progress    struct{ firings, elements atomic.Int64 }
	removed     []*wm.Element // by this step, to be recycled after it
	retains     bool          // removed elements are kept somewhere, so none is recycled
	history     *history
	recorder    *recorder
	transaction *transaction
	session     store.Session
	remote      *remoteRules
	serving     *serving
	rolledBack  *diag.Error // the latest rollback action of this call
	caseChecks  map[wm.Value][]*caseCheck
	nextSweep   int
}

// A rule is an engine's state for one rule.
type rule struct {
	conflict.Entry
	*ir.Rule
	best       *rete.Instantiation
	firings    int64
	lastFiring int64
	spent      time.Duration
	breakpoint bool
	shown      int // how many of its elements the trace shows

	pushed           *pushed
	deductive        bool
	silent           bool // it only derives a query's demands
	control          *control
	waiting          map[uint64][]rete.Dismissed // by the hash of a tuple that must come, or its complement if it must go
	waits, mostWaits int
}

// NewEngine returns an engine that has not yet performed the program's script.
func (p *Program) NewEngine(options Options) *Engine {
	e := &Engine{symbols: p.Symbols.Extend(), program: p, options: options, schema: p.Schema, catalog: p.Catalog,
		network: p.Network, rules: make([]*rule, p.Catalog.Len()), nextSweep: fewestToSweep}
	e.matcher = rete.NewMatcher(p.Network, (*host)(e))
	e.machine = rhs.Machine{Host: (*host)(e), Symbols: e.symbols, Memory: &e.memory, Ports: &e.ports}
	e.ports.Init(options.Stdin, options.Stdout, options.Trace, options.Files, options.Terminal)
	e.update.host, e.deduction, e.stale = (*host)(e), p.deduction, p.Final != p.Catalog
	e.setStrategy(conflict.LEX)
	e.setWatch(0)
	needs := p.needs
	needs.record = needs.record || options.Record
	needs.history = needs.history || options.History
	needs.transactions = needs.transactions || options.Transactions || options.Database != nil
	e.provide(needs)
	return e
}

// provide turns on what newly loaded text needs.
func (e *Engine) provide(needs features) {
	e.needs = needs
	e.indexRelations()
	if needs.history && e.history == nil {
		e.history = &history{}
		e.retain()
	}
	if needs.record && e.recorder == nil {
		e.startRecording()
	}
	if needs.transactions && e.transaction == nil {
		e.beginTransactions()
	}
}

func (e *Engine) retain() {
	e.retains, e.removed = true, nil
	e.memory.StopPooling()
}

// ErrBusy is the answer to an external function or a hook that calls its own engine.
var ErrBusy = errors.New("the engine is in the middle of another call")

// call frames every entry into the engine, the first of which performs the script.
func (e *Engine) call(ctx context.Context, work func() error) (err error) {
	if e.ctx != nil {
		return ErrBusy
	}
	ctx, stop := memlimit.Watch(ctx, e.options.MaxMemory)
	defer stop()
	e.ctx, e.limit, e.halted, e.rolledBack = ctx, e.firings+e.options.MaxFirings, false, nil
	defer func() { e.ctx = nil }()
	if !e.started {
		if err = e.attach(); err == nil {
			e.started = true
			err = e.perform(e.program.Script)
		}
	}
	if err == nil {
		err = e.recover(work())
	}
	e.endStep()
	if err = e.explainStop(cmp.Or(err, e.ports.Flush())); err == nil && e.rolledBack != nil {
		return e.rolledBack
	}
	return err
}

// Start performs the program's script, unless an earlier call has.
func (e *Engine) Start(ctx context.Context) error { return e.call(ctx, func() error { return nil }) }

// Run fires rules until none can or one halts, and commits.
func (e *Engine) Run(ctx context.Context) error { return e.call(ctx, e.runAndCommit) }

// Execute performs the script and then runs, unless the script has seen to that, and commits.
func (e *Engine) Execute(ctx context.Context) error {
	return e.call(ctx, func() error {
		if e.exited || e.program.runsLast {
			return e.commit()
		}
		return e.runAndCommit()
	})
}

// Close ends an unfinished line of output, closes the program's files, and lets go of the
// database, which forgets what was not committed.
func (e *Engine) Close() error {
	err := e.ports.Close()
	if e.session != nil {
		err = errors.Join(err, e.session.Close())
	}
	return err
}

// Exited reports whether an exit form has been performed.
func (e *Engine) Exited() bool { return e.exited }

// Halted reports whether a rule has halted the latest run.
func (e *Engine) Halted() bool { return e.halted }

// Progress returns the firings so far and the number of elements. Any goroutine may call it.
func (e *Engine) Progress() (firings, elements int64) {
	return e.progress.firings.Load(), e.progress.elements.Load()
}

// Running returns the time that has gone into matching and firing.
func (e *Engine) Running() time.Duration { return e.running }

// Work returns the number of tests and of tokens that the matcher has made.
func (e *Engine) Work() (tests, tokens int64) { return e.matcher.Work() }

// Symbols returns the engine's symbols.
func (e *Engine) Symbols() *wm.Symbols { return e.symbols }

// Memory returns working memory, to be read.
func (e *Engine) Memory() *wm.Memory { return &e.memory }

// Schema returns the classes as they are now.
func (e *Engine) Schema() *wm.Schema { return e.schema }

// Printer returns a printer for this engine's values.
func (e *Engine) Printer() syntax.Printer {
	return syntax.Printer{Symbols: e.symbols, Schema: e.schema}
}

func (e *Engine) warn(warning *diag.Error) {
	warning.Warning = true
	e.report(warning)
}

func (e *Engine) report(message *diag.Error) {
	if e.options.Warn != nil {
		_ = e.ports.Stdout.Flush() // the error stays, for the next write to find
		e.options.Warn(message)
	}
}

func (e *Engine) rule(id int) *rule {
	r := e.rules[id]
	if r == nil {
		definition := e.catalog.Member(id).Rule
		r = &rule{Rule: definition, Entry: conflict.Entry{ID: id, Stratum: conflict.Ordinary, Priority: definition.Priority, Specificity: definition.Specificity}}
		r.shown, r.deductive = len(definition.Positives), e.catalog.Deductive(id) != catalog.None
		if r.deductive {
			e.place(r)
		}
		e.rules[id] = r
	}
	return r
}
