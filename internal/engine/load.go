package engine

import (
	"context"
	"fmt"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
)

// Load compiles more sources and performs their forms. If they have a mistake, the error is a
// *diag.List and nothing has changed.
func (e *Engine) Load(ctx context.Context, sources []Source) error {
	return e.call(ctx, func() error {
		var problems diag.List
		resolver := e.resolver(&problems)
		addSources(resolver, sources)
		steps := resolver.Resolve()
		needs := e.check(resolver, steps)
		if err := e.admit(resolver, needs); err != nil {
			return err
		}
		return e.perform(steps)
	})
}

// check adds the mistakes of resolved steps to the resolver's, and returns what the steps need.
func (e *Engine) check(resolver *resolve.Resolver, steps []ir.Step) features {
	needs := e.needs
	needs.note(steps)
	final := rehearse(e.catalog, steps, needs, resolver.Problems)
	if checkActions(final, steps, needs, resolver.Problems); final != e.catalog {
		final.PlanDeduction(e.symbols, resolver.Schema, resolver.Problems)
	}
	return needs
}

// admit takes over the declarations of a load, unless it has a mistake.
func (e *Engine) admit(resolver *resolve.Resolver, needs features) error {
	problems := resolver.Problems
	if problems.Sort(resolver.Files()); len(problems.Errors) > 0 {
		return problems
	}
	for _, warning := range problems.Warnings {
		e.warn(warning)
	}
	e.schema = resolver.Schema
	e.provide(needs)
	return nil
}

func (e *Engine) resolver(problems *diag.List) *resolve.Resolver {
	if e.schema == e.program.Schema {
		e.schema = e.schema.Clone(e.symbols)
	}
	config := e.program.config
	config.Files, config.Database = e.options.Files, nil
	resolver := config.resolver(e.symbols, e.schema, problems)
	resolver.Tables = e.program.Tables
	return resolver
}

// build adds the rule that a build action has spelled.
func (e *Engine) build(text string) error {
	var problems diag.List
	resolver := e.resolver(&problems)
	resolver.AddFile(&diag.File{Name: "(build)", Text: text})
	steps := resolver.Resolve()
	if len(problems.Errors) > 0 {
		return fmt.Errorf("cannot build %s: %w", diag.Shorten(text), problems.Errors[0].Err)
	}
	needs := e.needs
	needs.note(steps)
	e.provide(needs)
	rule := steps[0].(*ir.Define).Rule
	replaced, err := e.define(rule)
	if err != nil {
		return fmt.Errorf("cannot build %s: %w", diag.Shorten(text), err.Err)
	}
	if replaced != catalog.None {
		e.warn(replacedWarning(rule, e.catalog.Member(replaced)))
	}
	return nil
}

// ownCatalog gives the engine a catalog that it may change.
func (e *Engine) ownCatalog() *catalog.Catalog {
	if e.catalog == e.program.Catalog {
		e.catalog = e.catalog.Clone()
		e.reorder()
	}
	return e.catalog
}

func (e *Engine) define(definition *ir.Rule) (replaced int, err *diag.Error) {
	id, replaced, err := e.ownCatalog().Define(definition)
	if err != nil {
		return catalog.None, err
	}
	e.rulesChanged()
	e.compileRule(id, definition)
	if e.session != nil {
		if err := e.push(id, definition); err != nil {
			e.catalog.Excise(id)
			return catalog.None, &diag.Error{Pos: definition.Name.Pos, Err: err}
		}
	}
	if replaced != catalog.None {
		e.rule(id).breakpoint = e.rule(replaced).breakpoint
		e.retire(replaced)
	}
	return replaced, nil
}

// rulesChanged drops what was worked out from the set of rules.
func (e *Engine) rulesChanged() {
	e.stale = e.stale || e.catalog.HasDeductive()
	e.forgetQueryPlans()
}

func (e *Engine) compileRule(id int, definition *ir.Rule) {
	if e.network == e.program.Network {
		e.network = e.network.Clone()
	}
	e.network.Add(id, definition, e.catalog.Deductive(id) != catalog.None)
	e.matcher.Extend(e.network, e.memory.All())
	e.matcher.Wake(id)
	e.rules = append(e.rules, make([]*rule, id+1-len(e.rules))...)
	if definition.HasEvents {
		e.openWindows(id, definition)
	}
}

func (e *Engine) retire(id int) {
	e.reorder() // empties the agenda; the other rules come back
	e.matcher.Retire(id)
	if e.transaction != nil {
		e.closeWindows(id)
	}
}

func (e *Engine) arrange(action *ir.Arrange) error {
	ids, err := e.ownCatalog().Arrange(action)
	if err != nil {
		return err
	}
	e.rulesChanged()
	for _, id := range ids {
		switch {
		case action.Verb == "precedes" || action.Verb == "unprecedes":
			e.reorder()
		case action.Verb == "excise":
			e.retire(id)
		case e.catalog.Member(id).Rule != nil:
			e.matcher.Wake(id)
		default:
			for inner := range e.catalog.Rules() {
				if e.catalog.Within(inner, id) {
					e.matcher.Wake(inner)
				}
			}
		}
	}
	return nil
}
