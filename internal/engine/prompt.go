package engine

import (
	"context"

	"github.com/c5/c5/internal/engine/loader"
	"github.com/c5/c5/internal/engine/observe"
)

// This file serves a person who gives commands one at a time.

// Step takes up to count steps, and traces the firings and their changes.
func (e *Engine) Step(ctx context.Context, count int64) error {
	return e.call(ctx, func() error {
		defer e.tracer.SetLevel(e.tracer.Level())
		e.tracer.SetLevel(max(e.tracer.Level(), observe.ShowChanges))
		return e.cycle.Run(count)
	})
}

// Commit ends the transaction without firing any rule but the guards.
func (e *Engine) Commit(ctx context.Context) error { return e.call(ctx, e.log.Commit) }

// DropOverrides lets later forms change the strategy and the level of tracing that Options set.
func (e *Engine) DropOverrides() { e.options.Strategy, e.options.Watch = nil, nil }

// EndLine ends an unfinished line of output.
func (e *Engine) EndLine() error {
	e.console.Stdout.EndLine()
	return e.console.Stdout.Flush()
}

// MemberNames returns the names of the rules and rulesets.
func (e *Engine) MemberNames() []string { return e.rules.Names() }

// NewReloader returns a reloader for an engine whose program was compiled from the given files.
func (e *Engine) NewReloader(paths []string) *loader.Reloader {
	return loader.NewReloader(&e.loader, e.Perform, paths)
}
