package starfn

import (
	"context"

	"go.starlark.net/lib/json"
	"go.starlark.net/lib/math"
	"go.starlark.net/starlark"
)

// threadKey names the thread-local that leads from a Starlark thread to ours.
const threadKey = "c5"

// predeclared returns what a file sees. Starlark cancels only between its own steps, so it also
// replaces the built-ins that can go through a vast range without running out of memory.
func predeclared() starlark.StringDict {
	names := starlark.StringDict{"math": math.Module, "json": json.Module}
	for _, name := range []string{"all", "any", "max", "min"} {
		names[name] = stoppable(starlark.Universe[name].(*starlark.Builtin))
	}
	return names
}

func stoppable(builtin *starlark.Builtin) *starlark.Builtin {
	return starlark.NewBuiltin(builtin.Name(), func(t *starlark.Thread, _ *starlark.Builtin, arguments starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		if len(arguments) != 1 || starlark.Len(arguments[0]) < stepsBetweenPolls {
			return builtin.CallInternal(t, arguments, named)
		}
		ctx := t.Local(threadKey).(*thread).ctx
		if items, ok := arguments[0].(starlark.Iterable); ok {
			arguments = starlark.Tuple{polled{items, ctx}}
		}
		result, err := builtin.CallInternal(t, arguments, named)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return result, err
	})
}

// A polled sequence ends with its context.
type polled struct {
	starlark.Iterable
	ctx context.Context
}

func (p polled) Iterate() starlark.Iterator { return pollingIterator{p.Iterable.Iterate(), p.ctx} }

type pollingIterator struct {
	starlark.Iterator
	ctx context.Context
}

func (p pollingIterator) Next(item *starlark.Value) bool {
	return p.ctx.Err() == nil && p.Iterator.Next(item)
}
