// Package engine runs programs. Package c5 is its public face.
//
// An Engine only puts the parts together, frames each call from outside, and performs top-level
// forms. The work is done in its subpackages, none of which knows the Engine:
//
//	workspace    working memory, and the one way to change it
//	rulebase     the rules and the agenda
//	cycle        match, choose, fire
//	deduce       deductive rules and queries
//	maintain     maintained rules and their derived relations
//	transaction  events, commit, rollback and back
//	dblink       the database, behind the interfaces of package store
//	observe      the trace, the record, the profile and explanations
//	loader       text that is compiled after the start
//
// The first three are always at work. The others join them as a kind of rule (rulebase.Kind) or as
// listeners (to changes, to steps, to rules), and only when the program or an option needs them.
package engine

import (
	"cmp"
	"errors"
	"io"
	"time"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/dblink"
	"github.com/c5/c5/internal/engine/deduce"
	"github.com/c5/c5/internal/engine/loader"
	"github.com/c5/c5/internal/engine/maintain"
	"github.com/c5/c5/internal/engine/observe"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// Options configure an engine. Package c5 describes most of them.
type Options struct {
	Stdin         io.Reader
	Stdout, Trace io.Writer
	Terminal      bool
	Files         ports.FileSystem
	Warn          func(*diag.Error)
	Strict        bool
	Now           func() time.Time

	Strategy     *conflict.Strategy // if not nil, these two override the program's
	Watch        *int
	MaxFirings   int64 // in one call; 0 for no limit
	MaxMemory    int64
	History      bool
	Transactions bool
	Database     store.Database

	Record, Profile bool
	OnFiring        func(number int64, rule string, matched []*wm.Element)

	// Mistake, if not nil, says what was wrong with the caller's options. Every call fails with it.
	Mistake error
}

// An Engine is a working memory with the rules that act on it.
type Engine struct {
	program *compile.Program
	options Options
	console console

	space      *workspace.Workspace
	rules      *rulebase.Base
	cycle      *cycle.Cycle
	deducer    *deduce.Deducer
	maintainer *maintain.Maintainer // nil without a maintained ruleset
	log        *transaction.Log
	link       *dblink.Link // nil without a database
	loader     loader.Loader

	tracer   *observe.Tracer
	recorder *observe.Recorder // nil while they are off
	profiler *observe.Profiler
	misfits  *observe.Misfits

	expectations func() expect.Plan // of the rules, for misfits

	started    bool        // the script has been performed
	exited     bool        // the latest forms ended at an exit
	unreported error       // met by a reader that returns no error, and left for the next call
	rolledBack *diag.Error // the latest rollback action of this call
}

// New returns an engine that has not yet performed the program's script.
func New(p *compile.Program, options Options) *Engine {
	e := &Engine{program: p, options: options, console: console{onMessage: options.Warn, strict: options.Strict}}
	e.console.Init(options.Stdin, options.Stdout, options.Trace, options.Files, options.Terminal)
	c := &cycle.Cycle{MaxFirings: options.MaxFirings, Warn: e.console.warn, Notify: e.console.notify}
	e.space = workspace.New(p, c.MatcherHost())
	e.rules = rulebase.New(p, e.space, e.kindOf)
	e.cycle, c.Space, c.Rules = c, e.space, e.rules
	e.log, e.tracer = transaction.New(c), observe.NewTracer(c)
	env := ir.Env{Symbols: e.space.Symbols, Now: e.log.Clock(options.Now)}
	if options.Database != nil {
		e.link = dblink.New(c, e.log, e.tracer.Level)
		env.HasGenatom = e.link.HasGenatom
		e.watchData()
	}
	e.loader = loader.Loader{Program: p, Space: e.space, Rules: e.rules, Files: options.Files, Warn: c.Warn, Needs: p.Needs, Provide: e.provide,
		Strict: options.Strict}
	host := &actionHost{Workspace: e.space, cycle: c, loader: &e.loader, link: e.link, maintainer: &e.maintainer, functions: p.Config.Functions}
	c.Machine = rhs.New(env, host, &e.space.Memory, &e.console.Table)
	e.deducer = deduce.New(c, p.Deduction)
	e.log.Bookmark = e.deducer.Bookmark

	e.setStrategy(conflict.LEX)
	e.setWatch(0)
	e.provide(p.Needs)
	if options.Strict {
		c.Listen(cycle.Listener{AfterMatch: e.objection})
		e.log.Veto = e.objection
	}
	if options.Profile {
		e.profiler = observe.NewProfiler(c)
	}
	if options.OnFiring != nil {
		observe.OnFiring(c, options.OnFiring)
	}
	return e
}

// provide turns on what the options and the text so far need.
func (e *Engine) provide(needs compile.Needs) {
	if needs.Maintenance && e.maintainer == nil {
		e.maintainer = maintain.New(e.cycle)
	}
	if needs.History || e.options.History {
		e.log.KeepHistory()
	}
	if (needs.Record || e.options.Record) && e.recorder == nil {
		e.recorder = observe.StartRecording(e.cycle)
		e.deducer.UseNetwork() // the record shows the rivals on the agenda, where a stream may put a mere bound
	}
	if needs.Transactions || e.options.Transactions || e.link != nil {
		e.log.KeepTransactions()
	}
}

// kindOf says how a rule is matched and fired.
func (e *Engine) kindOf(r *rulebase.Rule) (kind rulebase.Kind) {
	if r.Deductive {
		e.deducer.Adopt(r)
	}
	switch {
	case e.link != nil && e.link.KindOf(r.ID) != nil:
		kind = e.link.KindOf(r.ID)
	case r.Deductive:
		kind = e.deducer
	case r.HasEvents:
		kind = e.log.EventRules()
	default:
		kind, r.MayWait = cycle.Ordinary{Cycle: e.cycle}, r.HasSets && e.link == nil
	}
	if e.profiler != nil {
		return e.profiler.Timed(kind)
	}
	return kind
}

func (e *Engine) setStrategy(strategy conflict.Strategy) {
	e.rules.SetStrategy(*cmp.Or(e.options.Strategy, &strategy))
}

func (e *Engine) setWatch(level int) { e.tracer.SetLevel(*cmp.Or(e.options.Watch, &level)) }

// Close ends an unfinished line of output, closes the program's files, and lets go of the
// database, which forgets what was not committed.
func (e *Engine) Close() error {
	err := e.console.Close()
	if e.link != nil {
		err = errors.Join(err, e.link.Close())
	}
	return err
}
