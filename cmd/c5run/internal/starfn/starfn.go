// Package starfn makes external functions of the functions in a Starlark file.
//
// Symbols cross as strings, nil as None, and numbers as themselves. True and False come back as
// the symbols true and false, and go in as such to a file that sets BOOLEANS. A file sees the
// modules math, json and time and nothing else outside itself, not even the clock; its globals are
// frozen once it has loaded, so its functions are pure.
package starfn

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	startime "go.starlark.net/lib/time"
	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/textfile"
)

// Load runs a file and returns its functions, leaving out those whose names start with an
// underscore. What they print goes to log. Warnings go to warn, whose error fails the call.
func Load(ctx context.Context, name, text string, log io.Writer, warn func(error) error) (map[string]c5.External, error) {
	m := &module{file: textfile.Decode(name, text, &diag.List{}), threads: threads{log: log}, warn: warn}
	tree, err := m.parse()
	if err != nil {
		return nil, err
	}
	globals, err := m.threads.run(ctx, tree, predeclared())
	if err != nil {
		return nil, err
	}
	m.booleans = globals["BOOLEANS"] == starlark.True
	externals := map[string]c5.External{}
	for name, value := range globals {
		if function, ok := value.(starlark.Callable); ok && !strings.HasPrefix(name, "_") {
			externals[name] = m.external(name, function)
		}
	}
	return externals, nil
}

// A module is a loaded file.
type module struct {
	file     *diag.File
	threads  threads
	booleans bool
	warn     func(error) error
	warning  sync.Once
	refusal  error // what warn made of the warning
	twin     twin
}

func (m *module) parse() (*syntax.File, error) {
	options := &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}
	return options.Parse(m.file.Name, m.file.Text, 0)
}

func (m *module) external(name string, plain starlark.Callable) c5.External {
	return func(ctx context.Context, arguments []c5.Value) (_ c5.Result, err error) {
		function, tuple := starlark.Value(plain), make(starlark.Tuple, len(arguments))
		for i, argument := range arguments {
			if tuple[i], err = m.argument(name, argument); err != nil {
				return nil, err
			}
		}
		if slices.ContainsFunc(tuple, isDecimal) {
			if function, err = m.forDecimals(ctx, name); err != nil {
				return nil, err
			}
		}
		t := m.threads.get(ctx)
		value, err := starlark.Call(t.Thread, function, tuple, nil)
		if err != nil {
			return nil, explain(ctx, err)
		}
		m.threads.put(t)
		return new(flattening).appendResult(make(c5.List, 0, 4), value, 0)
	}
}

// argument converts an argument of the named function.
func (m *module) argument(function string, v c5.Value) (starlark.Value, error) {
	text, _ := v.Symbol()
	switch isFalse := strings.EqualFold(text, "false"); {
	case m.booleans && (isFalse || strings.EqualFold(text, "true")):
		return starlark.Bool(!isFalse), nil
	case isFalse:
		m.warning.Do(func() {
			m.refusal = m.warn(fmt.Errorf("%s: %s is given %s as a string, which counts as true; set BOOLEANS = True in the file to get True and False",
				m.file.Name, function, text))
		})
		return toStarlark(v), m.refusal
	}
	return toStarlark(v), nil
}

// threads reuses Starlark threads, which saves their frames being made for each call.
type threads struct {
	log  io.Writer
	idle sync.Pool
}

type thread struct {
	*starlark.Thread
	ctx context.Context
}

// stepsBetweenPolls is how long a loop runs before it looks at the context.
const stepsBetweenPolls = 1 << 14

func (p *threads) get(ctx context.Context) *thread {
	t, _ := p.idle.Get().(*thread)
	if t == nil {
		t = &thread{Thread: &starlark.Thread{Print: func(_ *starlark.Thread, text string) { fmt.Fprintln(p.log, text) }}}
		t.SetLocal(threadKey, t)
		startime.SetNow(t.Thread, noClock)
		t.SetMaxExecutionSteps(stepsBetweenPolls)
		t.OnMaxSteps = func(*starlark.Thread) {
			if t.SetMaxExecutionSteps(t.ExecutionSteps() + stepsBetweenPolls); t.ctx.Err() != nil {
				t.Cancel("stopped")
			}
		}
	}
	t.ctx = ctx
	return t
}

func (p *threads) put(t *thread) { p.idle.Put(t) }

// run runs a file and returns its globals, frozen.
func (p *threads) run(ctx context.Context, tree *syntax.File, names starlark.StringDict) (starlark.StringDict, error) {
	program, err := starlark.FileProgram(tree, names.Has)
	if err != nil {
		return nil, explain(ctx, err)
	}
	t := p.get(ctx)
	globals, err := program.Init(t.Thread, names)
	if err != nil {
		return nil, explain(ctx, err)
	}
	p.put(t)
	globals.Freeze()
	return globals, nil
}

// explain puts the place of a failure before its message.
func explain(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if failure, ok := errors.AsType[*starlark.EvalError](err); ok {
		for i := range failure.CallStack {
			if frame := failure.CallStack.At(i); frame.Pos.Line > 0 {
				return fmt.Errorf("%s: %s", frame.Pos, failure.Msg)
			}
		}
	}
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		all := make([]error, len(list))
		for i := range list {
			all[i] = list[i]
		}
		return errors.Join(all...)
	}
	return err
}
