// Package compile turns sources into a Program: all that can be worked out before a run.
//
// Its subpackages are the passes and their results. Package resolve turns syntax trees into the
// steps and rules of package ir, package catalog keeps the rules by name and in order, and package
// pcn finds what they read and change. This package drives them, and builds the network.
//
// A Program never changes, so any number of engines may share it.
package compile

import (
	"context"
	"errors"
	"sync"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/files/datafile"
	"github.com/c5/c5/internal/files/textfile"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// A Source is the undecoded text of a file.
type Source struct {
	Manifest   string // of the dump in the file's directory, if there is one
	Name, Text string
	Class      string          // of a data file, if not its stem
	GoType     *resolve.GoType // if not nil, all that the source holds
	Command    bool            // it was given on a command line
}

// A Function is an external function.
type Function func(ctx context.Context, symbols *wm.Symbols, arguments []wm.Value) ([]rhs.Output, error)

// Config says how to compile.
type Config struct {
	CaseSensitive bool
	Strict        bool // a warning is an error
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

	Declared    []string // the folded names in external forms
	Config      Config
	Needs       Needs
	Deduction   *catalog.Deduction   // of Final
	Maintenance *catalog.Maintenance // likewise
	// Expectations are those of Final. They are worked out when the first engine gets data.
	Expectations func() expect.Plan
	RunsLast     bool // the script runs the rules itself, so no closing run is due
}

// Compile makes a program of sources, unless it adds an error to problems.
func Compile(config Config, sources []Source, problems *diag.List) *Program {
	symbols := wm.NewSymbols(config.CaseSensitive)
	resolver := config.Resolver(symbols, wm.NewSchema(symbols), problems)
	commands := AddSources(resolver, sources)
	steps := resolver.Resolve()
	p := &Program{Symbols: symbols, Schema: resolver.Schema, Catalog: catalog.New(), Network: rete.NewNetwork(),
		Tables: resolver.Tables, Config: config, Needs: Needs{}.With(steps), RunsLast: runsLast(steps, commands)}
	p.Declared = resolver.Declared
	p.Script = hoist(p.Catalog, steps, problems)
	p.Final = TryDefinitions(p.Catalog, p.Script, p.Needs, problems)
	CheckNames(p.Final, steps, p.Needs, problems)
	p.Maintenance = PlanMaintenance(p.Final, resolver, steps)
	p.Script = WithoutDerived(p.Maintenance, resolver, p.Script)
	p.Deduction = p.Final.PlanDeduction(symbols, p.Schema, problems)
	if config.Strict {
		problems.Harden()
	}
	if problems.Sort(resolver.Files()); len(problems.Errors) > 0 {
		return nil
	}
	for id, rule := range p.Catalog.Rules() {
		switch deductive := p.Catalog.Deductive(id) != catalog.None; {
		case p.Catalog.Maintained(id) != catalog.None:
			p.Network.Skip(id, rule)
		case deductive && config.Database == nil && rule.OnlyDerives():
			p.Network.Omit(id, rule)
		default:
			p.Network.Add(id, rule, deductive)
		}
	}
	p.Network.Seal()
	p.Expectations = sync.OnceValue(func() expect.Plan { return expect.Of(p.Final.Rules(), nil) })
	return p
}

// Resolver returns a resolver that adds to the given symbols and schema.
func (c *Config) Resolver(symbols *wm.Symbols, schema *wm.Schema, problems *diag.List) *resolve.Resolver {
	r := &resolve.Resolver{Symbols: symbols, Schema: schema, Functions: c.FunctionNames, Problems: problems}
	if c.Database != nil {
		r.Columns = func(table string) ([]string, error) { return c.Database.Columns(context.Background(), table) }
		r.TextColumns = func(table string) ([]string, error) { return c.Database.TextColumns(context.Background(), table) }
	}
	if c.Files != nil {
		r.Open = func(path string) ([]*diag.File, error) { return c.read(path, problems) }
	}
	return r
}

// read returns the text of a file, or of the data files in a directory.
func (c *Config) read(path string, problems *diag.List) (files []*diag.File, err error) {
	file, err := c.Files.Open(path)
	if err != nil {
		return nil, err
	}
	paths, err := datafile.List(path, file)
	if err == nil && paths == nil {
		var text string
		text, err = textfile.ReadAll(file)
		files = append(files, textfile.Decode(path, text, problems))
	}
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	for _, path := range paths {
		more, err := c.read(path, problems)
		if err != nil {
			return nil, err
		}
		files = append(files, more...)
	}
	return files, nil
}

// AddSources parses sources, and returns the names of those that are commands.
func AddSources(r *resolve.Resolver, sources []Source) (commands map[string]bool) {
	commands = map[string]bool{}
	for i, source := range sources {
		if source.GoType != nil {
			r.GoTypes = append(r.GoTypes, *source.GoType)
			continue
		}
		file := textfile.Decode(source.Name, source.Text, r.Problems)
		sources[i].Text, commands[file.Name] = "", source.Command
		switch {
		case source.Manifest != "":
			r.AddDumped(file, source.Class, source.Manifest)
		case source.Class != "":
			r.AddData(file, source.Class)
		default:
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
	return ok && len(do.Rule.Actions) > 0 && do.Rule.Actions[0].Traits().Change == ir.NoChange
}
