package starfn

import (
	"context"
	"errors"
	"time"

	"go.starlark.net/lib/json"
	"go.starlark.net/lib/math"
	startime "go.starlark.net/lib/time"
	"go.starlark.net/starlark"
)

// threadKey is the name under which a starlark.Thread keeps the thread that wraps it.
const threadKey = "c5"

// predeclared returns the names that a Starlark file can use. Starlark cannot cancel a built-in in
// mid-call, and max(range(1 << 50)) would run for days without ever filling memory. So the
// built-ins of that kind are replaced by versions that watch the context.
func predeclared() starlark.StringDict {
	names := starlark.StringDict{"math": math.Module, "json": json.Module, "time": startime.Module,
		"exact": starlark.NewBuiltin("exact", exact)}
	for _, name := range []string{"all", "any", "max", "min"} {
		names[name] = stoppable(starlark.Universe[name].(*starlark.Builtin))
	}
	return names
}

// noClock stands behind time.now. A test may call a function at any time and any number of times,
// so its answer must follow from its arguments.
func noClock() (time.Time, error) {
	return time.Time{}, errors.New("a function cannot read the clock; give it (now) as an argument, and read that with time.parse_time")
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

// A polled is a sequence that ends early when its context does.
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
