// Package engine runs programs: it loads them, performs their commands, and turns the
// recognise-act cycle. Package c5 is its public face.
//
// A Program is everything that can be worked out before a run, and never changes. An Engine
// starts by sharing its program's symbols, schema, catalog and network, and copies one of them
// only when a rule or a command changes it, so making an engine costs next to nothing.
package engine

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/files/textfile"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// A Source is the undecoded text of a file.
type Source struct {
	Name, Text string
	Class      string // of a data file, if not its stem
	Command    bool   // given on a command line
}

// A Function is an external function.
type Function func(ctx context.Context, symbols *wm.Symbols, arguments []wm.Value) ([]rhs.Output, error)

// Config says how to compile.
type Config struct {
	CaseSensitive bool
	FunctionNames []string
	Functions     []Function
	Files         ports.FileSystem // for load forms
	Database      store.Database
}

// A Program is a compiled set of sources.
type Program struct {
	Symbols *wm.Symbols
	Schema  *wm.Schema
	Catalog *catalog.Catalog // as it is when the first command runs
	Network *rete.Network
	Final   *catalog.Catalog // as it will be after the last
	Tables  []*ir.Table
	Script  []ir.Step // what each engine does first

	config    Config
	needs     features
	deduction *catalog.Deduction // of Final
	runsLast  bool               // the script runs the rules itself, so Execute must not
}

// features are the costs that only some programs pay.
type features struct {
	history      bool // back is used
	record       bool // why is
	builds       bool
	transactions bool
}

func (f *features) note(steps []ir.Step) {
	for _, step := range steps {
		switch step := step.(type) {
		case *ir.Command:
			f.history = f.history || step.Verb == "back"
			f.record = f.record || step.Verb == "why"
		case *ir.Define:
			f.noteRule(step.Rule)
		case *ir.Do:
			f.noteRule(step.Rule)
		}
	}
}

func (f *features) noteRule(rule *ir.Rule) {
	f.transactions = f.transactions || rule.HasEvents
	for action := range ir.Walk(rule.Actions) {
		switch action := action.(type) {
		case *ir.Build: // a transaction must be kept from its start
			f.builds = true
			f.transactions = f.transactions || slices.ContainsFunc(action.Items, spellsTransactions)
		case *ir.Rollback:
			f.transactions = true
		}
	}
}

func spellsTransactions(item ir.Expr) bool {
	word, ok := item.(*ir.Text)
	return ok && slices.Contains([]string{"rollback", ":inserted", ":deleted", ":updated"}, strings.ToLower(word.Text))
}

// Compile makes a program of sources, unless it adds an error to problems.
func Compile(config Config, sources []Source, problems *diag.List) *Program {
	symbols := wm.NewSymbols(config.CaseSensitive)
	resolver := config.resolver(symbols, wm.NewSchema(symbols), problems)
	commands := addSources(resolver, sources)
	steps := resolver.Resolve()
	p := &Program{Symbols: symbols, Schema: resolver.Schema, Catalog: catalog.New(), Network: rete.NewNetwork(),
		Tables: resolver.Tables, config: config, runsLast: runsLast(steps, commands)}
	p.needs.note(steps)
	p.Script = hoist(p.Catalog, steps, problems)
	p.Final = rehearse(p.Catalog, p.Script, p.needs, problems)
	checkActions(p.Final, steps, p.needs, problems)
	p.deduction = p.Final.PlanDeduction(symbols, p.Schema, problems)
	if problems.Sort(resolver.Files()); len(problems.Errors) > 0 {
		return nil
	}
	for id, rule := range p.Catalog.Rules() {
		p.Network.Add(id, rule, p.Catalog.Deductive(id) != catalog.None)
	}
	p.Network.Seal()
	return p
}

func (c *Config) resolver(symbols *wm.Symbols, schema *wm.Schema, problems *diag.List) *resolve.Resolver {
	r := &resolve.Resolver{Symbols: symbols, Schema: schema, Functions: c.FunctionNames, Problems: problems}
	if c.Database != nil {
		r.Columns = func(table string) ([]string, error) { return c.Database.Columns(context.Background(), table) }
	}
	if c.Files == nil {
		return r
	}
	r.Open = func(path string) (*diag.File, error) {
		file, err := c.Files.Open(path)
		if err != nil {
			return nil, err
		}
		text, err := textfile.ReadAll(file)
		return textfile.Decode(path, text, problems), errors.Join(err, file.Close())
	}
	return r
}

// addSources parses sources, and returns the names of those that are commands.
func addSources(r *resolve.Resolver, sources []Source) (commands map[string]bool) {
	commands = map[string]bool{}
	for i, source := range sources {
		file := textfile.Decode(source.Name, source.Text, r.Problems)
		sources[i].Text, commands[file.Name] = "", source.Command
		if source.Class != "" {
			r.AddData(file, source.Class)
		} else {
			r.AddFile(file)
		}
	}
	return commands
}

// runsLast reports whether the steps leave nothing for a closing run to do: a command line asked
// for a run of its own, or nothing changes after a file's last run.
func runsLast(steps []ir.Step, commands map[string]bool) (ran bool) {
	for _, step := range steps {
		command, ok := step.(*ir.Command)
		switch {
		case ok && (command.Verb == "run" || command.Verb == "query" || command.Verb == "commit"):
			if ran = true; commands[command.Pos.File.Name] && command.Verb != "commit" {
				return true
			}
		case !ok || command.Verb == "remove":
			ran = ran && onlyDoesIO(step)
		}
	}
	return ran
}

func onlyDoesIO(step ir.Step) bool {
	do, ok := step.(*ir.Do)
	if !ok || len(do.Rule.Actions) == 0 {
		return false
	}
	switch do.Rule.Actions[0].(type) {
	case *ir.Make, *ir.Unmake, *ir.Modify, *ir.SQL:
		return false
	}
	return true
}
