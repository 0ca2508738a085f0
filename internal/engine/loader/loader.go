// Package loader compiles text for an engine that already exists: more sources, the rule that a
// build action spells, and files that have been edited.
//
// A load is checked whole before anything changes. What comes of it is steps, which the engine
// then performs.
package loader

import (
	"fmt"

	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs/ports"
)

// A Loader compiles against what one engine has become.
type Loader struct {
	Program *compile.Program
	Space   *workspace.Workspace
	Rules   *rulebase.Base
	Files   ports.FileSystem // for load forms
	Warn    func(*diag.Error)
	Strict  bool // a warning refuses a load
	// Needs are those of all the text so far. Provide is told of them after each load.
	Needs   compile.Needs
	Provide func(compile.Needs)

	declared []string // the externals of all the text so far, once there has been a load
}

// Load takes over the declarations of some sources and returns their steps. If they have a
// mistake, the error is a *diag.List and nothing has changed.
func (l *Loader) Load(sources []compile.Source) ([]ir.Step, error) {
	resolver := l.resolver()
	compile.AddSources(resolver, sources)
	steps, needs := l.check(resolver, resolver.Resolve())
	return steps, l.admit(resolver, needs)
}

// Build adds the rule that a build action has spelled.
func (l *Loader) Build(text string) error {
	resolver := l.resolver()
	resolver.AddFile(&diag.File{Name: "(build)", Text: text})
	steps, problems := resolver.Resolve(), resolver.Problems
	if len(problems.Errors) > 0 {
		return fmt.Errorf("cannot build %s: %w", diag.Shorten(text), problems.Errors[0].Err)
	}
	if resolver.Schema != l.Space.Schema { // a file's class has gained an attribute
		l.Space.SetSchema(resolver.Schema)
	}
	l.accept(problems.Warnings, l.Needs.With(steps))
	rule := steps[0].(*ir.Define).Rule
	replaced, err := l.Rules.Define(rule)
	if err != nil {
		return fmt.Errorf("cannot build %s: %w", diag.Shorten(text), err.Err)
	}
	if replaced != nil {
		l.Warn(compile.ReplacedWarning(rule, replaced))
	}
	return nil
}

func (l *Loader) resolver() *resolve.Resolver {
	if l.Space.Schema == l.Program.Schema {
		l.Space.SetSchema(l.Program.Schema.Clone(l.Space.Symbols))
	}
	config := l.Program.Config
	config.Files, config.Database = l.Files, nil
	resolver := config.Resolver(l.Space.Symbols, l.Space.Schema, &diag.List{})
	resolver.Tables, resolver.MayRetype = l.Program.Tables, l.mayRetype
	if resolver.Declared = l.declared; l.declared == nil {
		resolver.Declared = l.Program.Declared
	}
	return resolver
}

// check adds the mistakes of resolved steps to the resolver's, and returns the steps to perform
// and the needs with theirs.
func (l *Loader) check(resolver *resolve.Resolver, steps []ir.Step) ([]ir.Step, compile.Needs) {
	needs := l.Needs.With(steps)
	final := compile.TryDefinitions(l.Rules.Catalog, steps, needs, resolver.Problems)
	plan := compile.PlanMaintenance(final, resolver, steps)
	if compile.CheckNames(final, steps, needs, resolver.Problems); final != l.Rules.Catalog {
		final.PlanDeduction(l.Space.Symbols, resolver.Schema, resolver.Problems)
	}
	return compile.WithoutDerived(plan, resolver, steps), needs
}

// admit takes over the declarations of a load, unless it has a mistake.
func (l *Loader) admit(resolver *resolve.Resolver, needs compile.Needs) error {
	problems := resolver.Problems
	if l.Strict {
		problems.Harden()
	}
	if problems.Sort(resolver.Files()); len(problems.Errors) > 0 {
		return problems
	}
	l.Space.SetSchema(resolver.Schema)
	l.declared = resolver.Declared
	l.accept(problems.Warnings, needs)
	return nil
}

func (l *Loader) accept(warnings []*diag.Error, needs compile.Needs) {
	for _, warning := range warnings {
		l.Warn(warning)
	}
	l.Needs = needs
	l.Provide(needs)
}
