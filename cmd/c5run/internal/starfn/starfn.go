// Package starfn makes external functions of the functions in a Starlark file.
//
// Symbols cross as strings, nil as None, and numbers as themselves. True and False come back as
// the symbols true and false. A file sees the modules math and json and nothing else outside
// itself; its globals are frozen once it has loaded, so its functions are pure.
package starfn

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/textfile"
)

// Load runs a file and returns its functions, leaving out those whose names start with an
// underscore. What they print goes to log.
func Load(ctx context.Context, name, text string, log io.Writer) (map[string]c5.External, error) {
	file := textfile.Decode(name, text, &diag.List{})
	threads := &threads{log: log}
	options := &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}
	thread := threads.get(ctx)
	globals, err := starlark.ExecFileOptions(options, thread.Thread, name, file.Text, predeclared())
	if err != nil {
		return nil, explain(ctx, err)
	}
	threads.put(thread)
	externals := map[string]c5.External{}
	for name, value := range globals {
		if function, ok := value.(starlark.Callable); ok && !strings.HasPrefix(name, "_") {
			externals[name] = threads.external(function)
		}
	}
	return externals, nil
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

func (p *threads) external(function starlark.Callable) c5.External {
	return func(ctx context.Context, arguments []c5.Value) (c5.Result, error) {
		tuple := make(starlark.Tuple, len(arguments))
		for i, argument := range arguments {
			tuple[i] = toStarlark(argument)
		}
		t := p.get(ctx)
		value, err := starlark.Call(t.Thread, function, tuple, nil)
		if err != nil {
			return nil, explain(ctx, err)
		}
		p.put(t)
		return new(flattening).appendResult(make(c5.List, 0, 4), value, 0)
	}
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

func toStarlark(v c5.Value) starlark.Value {
	if n, ok := v.Int(); ok {
		return starlark.MakeInt64(n)
	}
	if f, ok := v.Float(); ok {
		return starlark.Float(f)
	}
	if text, ok := v.Symbol(); ok {
		return starlark.String(text)
	}
	return starlark.None
}

const (
	deepestResult = 8       // stops a list that contains itself
	largestResult = 1 << 20 // stops lists that contain the same list many times over
)

// A flattening turns a result into fields.
type flattening struct{ visited int }

func (f *flattening) appendResult(list c5.List, value starlark.Value, depth int) (_ c5.List, err error) {
	if depth > deepestResult {
		return nil, fmt.Errorf("the result nests deeper than %d lists", deepestResult)
	}
	if f.visited++; f.visited > largestResult {
		return nil, fmt.Errorf("the result has more than %d items", largestResult)
	}
	switch value := value.(type) {
	case *starlark.Dict:
		for key, item := range value.Entries() {
			if list, err = f.appendField(list, key, item, depth); err != nil {
				return nil, err
			}
		}
		return list, nil
	case *starlark.List, starlark.Tuple:
		items := value.(starlark.Indexable)
		for i := range items.Len() {
			if list, err = f.appendResult(list, items.Index(i), depth+1); err != nil {
				return nil, err
			}
		}
		return list, nil
	}
	v, err := fromStarlark(value)
	return append(list, v), err
}

// appendField appends one item of a dict, with the key as the attribute of its first value. If the
// item is a list, its other values fill the fields that follow.
func (f *flattening) appendField(list c5.List, key, item starlark.Value, depth int) (c5.List, error) {
	attribute, ok := starlark.AsString(key)
	if !ok {
		return nil, fmt.Errorf("the keys of a result are attributes, so %s must be a string", key)
	}
	first := len(list)
	list, err := f.appendResult(list, item, depth+1)
	if err != nil || len(list) == first {
		return list, err
	}
	value, ok := list[first].(c5.Value)
	if !ok {
		return nil, fmt.Errorf("the value of %s is a dict, which a field cannot hold", key)
	}
	list[first] = c5.Field{Attribute: attribute, Value: value}
	return list, nil
}

func fromStarlark(value starlark.Value) (c5.Value, error) {
	switch value := value.(type) {
	case starlark.NoneType:
		return c5.Value{}, nil
	case starlark.Bool:
		return c5.Symbol(strings.ToLower(value.String())), nil
	case starlark.String:
		return c5.Symbol(string(value)), nil
	case starlark.Float:
		return c5.Float(float64(value)), nil
	case starlark.Int:
		if n, ok := value.Int64(); ok {
			return c5.Int(n), nil
		}
		return c5.Value{}, fmt.Errorf("the result %s does not fit in 64 bits", diag.Shorten(value.String()))
	}
	return c5.Value{}, fmt.Errorf("a field cannot hold a %s", value.Type())
}
