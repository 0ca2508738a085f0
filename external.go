package c5

import (
	"context"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// An External is a function that rules can call. It gets the context of the run. An error or a
// panic in it ends that run with a [*RunError].
//
// A symbol in its result stands for the program's symbol of that name, letter case aside, unless
// the result is [Exact]. A function that a :test calls must give the same result for the same
// arguments, as it may be asked at any time and any number of times. The engines of one program may
// call it at once.
type External func(ctx context.Context, arguments []Value) (Result, error)

// A Result is what an [External] returns: a [Value], which goes into the next field; a [Field] or
// [Fields], whose values go to their attributes; a [List] of these; or nil for nothing.
type Result interface {
	appendTo(outputs []rhs.Output, symbols *wm.Symbols, exact bool) ([]rhs.Output, error)
}

// A Field is a Result for one attribute. In a [List], values that follow it go to the fields
// after that, which is how to fill a vector attribute.
type Field struct {
	Attribute string
	Value     Value
}

// A List is a Result that fills consecutive fields.
type List []Result

// Exact returns a Result whose symbols keep their letter case: RED stays RED in a program that has
// the symbol red.
func Exact(result Result) Result { return exactResult{List{result}} }

type exactResult struct{ list List }

func (e exactResult) appendTo(outputs []rhs.Output, symbols *wm.Symbols, _ bool) ([]rhs.Output, error) {
	return e.list.appendTo(outputs, symbols, true)
}

func (f External) internal(ctx context.Context, symbols *wm.Symbols, arguments []wm.Value) ([]rhs.Output, error) {
	result, err := f(ctx, publicValues(symbols, arguments))
	if result == nil || err != nil {
		return nil, err
	}
	return result.appendTo(nil, symbols, false)
}

func (v Value) appendTo(outputs []rhs.Output, symbols *wm.Symbols, exact bool) ([]rhs.Output, error) {
	if v.kind == symbolValue && !exact {
		return append(outputs, rhs.Output{Value: symbols.Loose(v.text)}), nil
	}
	value, err := v.internal(symbols)
	return append(outputs, rhs.Output{Value: value}), err
}

func (f Field) appendTo(outputs []rhs.Output, symbols *wm.Symbols, exact bool) ([]rhs.Output, error) {
	outputs, err := f.Value.appendTo(outputs, symbols, exact)
	outputs[len(outputs)-1].Attribute = f.Attribute
	return outputs, err
}

func (f Fields) appendTo(outputs []rhs.Output, symbols *wm.Symbols, exact bool) ([]rhs.Output, error) {
	var list List
	for _, attribute := range slices.Sorted(maps.Keys(f)) {
		list = append(list, Field{attribute, f[attribute]})
	}
	return list.appendTo(outputs, symbols, exact)
}

func (l List) appendTo(outputs []rhs.Output, symbols *wm.Symbols, exact bool) (_ []rhs.Output, err error) {
	outputs = slices.Grow(outputs, len(l))
	for _, result := range l {
		if result != nil {
			if outputs, err = result.appendTo(outputs, symbols, exact); err != nil {
				return nil, err
			}
		}
	}
	return outputs, nil
}

// A FileSystem opens the files that a program names in load and openfile.
type FileSystem interface {
	Open(name string) (io.ReadCloser, error)
	// Create opens a file for writing: empty, or if appending at its end.
	Create(name string, appending bool) (io.WriteCloser, error)
}

// AllFiles returns a file system that reaches every file that the process can.
func AllFiles() FileSystem { return files(os.OpenFile) }

// FilesIn returns a file system that reaches only the files under root.
func FilesIn(root *os.Root) FileSystem { return files(root.OpenFile) }

type files func(name string, flag int, permissions os.FileMode) (*os.File, error)

func (open files) Open(name string) (io.ReadCloser, error) {
	file, err := open(name, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (open files) Create(name string, appending bool) (io.WriteCloser, error) {
	flag := os.O_TRUNC
	if appending {
		flag = os.O_APPEND
	}
	file, err := open(name, os.O_WRONLY|os.O_CREATE|flag, 0o666)
	if err != nil {
		return nil, err
	}
	return file, nil
}
