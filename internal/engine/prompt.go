package engine

import "context"

// What follows serves a person who gives commands one at a time.

// Step fires up to count times, and traces the firings and their changes.
func (e *Engine) Step(ctx context.Context, count int64) error {
	return e.call(ctx, func() error {
		defer func(level int) { e.watch = level }(e.watch)
		e.watch = max(e.watch, 2)
		return e.run(count)
	})
}

// Commit ends the transaction without firing.
func (e *Engine) Commit(ctx context.Context) error { return e.call(ctx, e.commit) }

// DropOverrides lets later forms change the strategy and the level of tracing that Options set.
func (e *Engine) DropOverrides() { e.options.Strategy, e.options.Watch = nil, nil }

// EndLine ends an unfinished line of output.
func (e *Engine) EndLine() error {
	e.ports.Stdout.EndLine()
	return e.ports.Stdout.Flush()
}

// MemberNames returns the names of the rules and rulesets.
func (e *Engine) MemberNames() (names []string) {
	for id := range e.catalog.Len() {
		if member := e.catalog.Member(id); !member.Gone && !member.Hidden {
			names = append(names, member.Name.Text)
		}
	}
	return names
}
