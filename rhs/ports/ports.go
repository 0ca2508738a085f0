// Package ports is the input and output of a rule program: the standard streams, the files that
// it opens by name, and the layout of what it writes.
//
// It reaches only what it was handed. Without a FileSystem no file opens, without a reader input
// is at its end, and without a writer output is dropped.
//
// The package is a part of the engine, not of its API, and may change in any release. Programs
// embed the engine through package c5.
package ports

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
)

// A FileSystem opens the files that a program names.
type FileSystem interface {
	Open(name string) (io.ReadCloser, error)
	Create(name string, appending bool) (io.WriteCloser, error)
}

// A Table holds the ports of one engine. Files are known by folded names.
type Table struct {
	Stdout, Trace Output
	stdin         Input
	files         FileSystem
	terminal      bool

	outputs map[string]*Output
	inputs  map[string]*Input
	write   *Output // the files that (default ...) has chosen; nil for the standard streams
	trace   *Output
	accept  *Input
}

// Init connects a table. If terminal is set, someone reads stdout and types into stdin there.
func (t *Table) Init(stdin io.Reader, stdout, trace io.Writer, files FileSystem, terminal bool) {
	t.stdin.source, t.files, t.terminal = stdin, files, terminal
	t.Stdout = Output{sink: stdout, eager: terminal}
	t.Trace = Output{sink: trace, eager: true}
}

// Open opens a file under a name, in mode in, out or append.
func (t *Table) Open(name, path, mode string) error {
	switch mode = strings.ToLower(mode); {
	case name == "nil":
		return errors.New("nil stands for the terminal and cannot name a file")
	case t.outputs[name] != nil || t.inputs[name] != nil:
		return fmt.Errorf("a file named %s is already open", name)
	case mode != "in" && mode != "out" && mode != "append":
		return fmt.Errorf("a file is opened for in, out or append, not %s", mode)
	case t.files == nil:
		return fmt.Errorf("cannot open %s: this program has no access to files", path)
	case t.inputs == nil:
		t.inputs, t.outputs = map[string]*Input{}, map[string]*Output{}
	}
	if mode == "in" {
		file, err := t.files.Open(path)
		if err == nil {
			t.inputs[name] = &Input{source: file, closer: file}
		}
		return err
	}
	file, err := t.files.Create(path, mode == "append")
	if err == nil {
		t.outputs[name] = &Output{sink: file, closer: file}
	}
	return err
}

// CloseFile closes a file, if one of that name is open. If it was a default, the standard stream
// takes its place.
func (t *Table) CloseFile(name string) error {
	if in := t.inputs[name]; in != nil {
		if delete(t.inputs, name); t.accept == in {
			t.accept = nil
		}
		return in.closer.Close()
	}
	out := t.outputs[name]
	if out == nil {
		return nil
	}
	if delete(t.outputs, name); t.write == out {
		t.write = nil
	}
	if t.trace == out {
		t.trace = nil
	}
	out.EndLine()
	return errors.Join(out.Flush(), out.closer.Close())
}

// SetDefault makes a file, or for nil the standard stream, the one for write, accept or trace.
func (t *Table) SetDefault(name, use string) error {
	in, out := t.inputs[name], t.outputs[name]
	switch use = strings.ToLower(use); {
	case use != "write" && use != "accept" && use != "trace":
		return fmt.Errorf("a default is for write, accept or trace, not %s", use)
	case name != "nil" && use == "accept" && in == nil:
		return fmt.Errorf("no file named %s is open for input", name)
	case name != "nil" && use != "accept" && out == nil:
		return fmt.Errorf("no file named %s is open for output", name)
	case use == "write":
		t.write = out
	case use == "trace":
		t.trace = out
	default:
		t.accept = in
	}
	return nil
}

// HasFiles reports whether any file is open.
func (t *Table) HasFiles() bool { return len(t.outputs)+len(t.inputs) > 0 }

// Output returns the file of that name that is open for output, or nil.
func (t *Table) Output(name string) *Output { return t.outputs[name] }

// Input returns the file of that name that is open for input, or nil.
func (t *Table) Input(name string) *Input { return t.inputs[name] }

// DefaultOutput returns where write goes.
func (t *Table) DefaultOutput() *Output {
	if t.write != nil {
		return t.write
	}
	return &t.Stdout
}

// TraceLine writes a line of the trace, after all that the program has written before it.
func (t *Table) TraceLine(line string) {
	out := t.trace
	if out == nil {
		out = &t.Trace
		_ = t.Stdout.Flush() // the error stays, for the next write to find
	}
	out.Line(line)
}

// Read reads an atom or a list, or else a line, from a file or, if that is nil, from the default.
// It returns io.EOF at the end of the input.
func (t *Table) Read(ctx context.Context, in *Input, line bool) ([]syntax.Term, error) {
	if in == nil {
		in = t.accept
	}
	if in == nil {
		if in = &t.stdin; t.terminal && in.rest == "" {
			t.Stdout.prompt()
		}
		if err := t.Stdout.Flush(); err != nil {
			return nil, err
		}
	}
	if line {
		return in.line(ctx)
	}
	return in.atom(ctx)
}

// Flush writes out what is buffered.
func (t *Table) Flush() error {
	err := cmp.Or(t.Stdout.Flush(), t.Trace.Flush())
	for _, out := range t.outputs {
		err = cmp.Or(err, out.Flush())
	}
	return err
}

// Close ends an unfinished line and closes every file.
func (t *Table) Close() error {
	t.Stdout.EndLine()
	err := t.Stdout.Flush()
	if t.HasFiles() {
		for _, name := range slices.Concat(slices.Sorted(maps.Keys(t.inputs)), slices.Sorted(maps.Keys(t.outputs))) {
			err = errors.Join(err, t.CloseFile(name))
		}
	}
	return err
}
