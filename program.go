package c5

import (
	"errors"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/files/datafile"
	"github.com/c5/c5/internal/files/textfile"
)

// A Source is something to compile. If its name ends in .csv, .tsv, .json or .jsonl it holds data,
// for the class that its stem names; otherwise it holds program text.
type Source struct {
	source compile.Source
	isFile bool
}

// Text returns a source that holds text. The name is for messages, and load forms are relative
// to it.
func Text(name, text string) Source { return Source{source: compile.Source{Name: name, Text: text}} }

// File returns a source that is read from a file when it is compiled. A directory stands for the
// data files in it, in the order of their names.
func File(path string) Source { return Source{source: compile.Source{Name: path}, isFile: true} }

// As returns a source of data whose elements have the given class, whatever its name is. Its
// content tells its format.
func (s Source) As(class string) Source {
	s.source.Class = class
	return s
}

// Command returns a source that holds forms from a command line. It differs from [Text] in that a
// run among them takes the place of the one with which [Engine.Execute] ends.
func Command(text string) Source {
	return Source{source: compile.Source{Name: "-e", Text: text, Command: true}}
}

func readSources(sources []Source) ([]compile.Source, error) {
	var read []compile.Source
	var problems diag.List
	for _, s := range sources {
		if !s.isFile {
			read = append(read, s.source)
			continue
		}
		paths, err := datafile.Expand(s.source.Name)
		if err != nil {
			problems.Add(&diag.Error{Err: err})
		}
		for _, path := range paths {
			source := s.source
			source.Name = path
			if source.Text, err = readFile(path); err != nil {
				problems.Add(&diag.Error{Err: err})
			}
			if manifest := datafile.ManifestPath(path); manifest != "" {
				source.Manifest, _ = readFile(manifest) // only the directory of a dump has one
			}
			read = append(read, source)
		}
	}
	if len(problems.Errors) > 0 {
		return nil, publicError(&problems)
	}
	return read, nil
}

func readFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	text, err := textfile.ReadAll(file)
	return text, errors.Join(err, file.Close())
}

// A Compiler holds the settings for compiling. Its zero value is ready to use.
type Compiler struct {
	// CaseSensitive makes names and unquoted symbols differ by letter case.
	CaseSensitive bool
	// Strict makes an error of each warning. [Options.Strict] does the same for an engine.
	Strict bool
	// Externals are the functions that rules may call, by name.
	Externals map[string]External
	// Files is where load forms find their files. If it is nil they are refused.
	Files FileSystem
	// Database, if not nil, supplies the attributes of classes that the program does not declare.
	Database Database
}

// A Database holds classes as tables. Package dbbridge makes them.
type Database interface{ store.Handle }

// Compile compiles sources, in order, with the zero [Compiler].
func Compile(sources ...Source) (*Program, error) { return Compiler{}.Compile(sources...) }

// Compile compiles sources, in order, into one program. The error is a [*CompileError].
func (c Compiler) Compile(sources ...Source) (*Program, error) {
	read, err := readSources(sources)
	if err != nil {
		return nil, err
	}
	config := compile.Config{CaseSensitive: c.CaseSensitive, Strict: c.Strict, Files: c.Files, Database: store.Of(c.Database),
		FunctionNames: slices.Sorted(maps.Keys(c.Externals))}
	for _, name := range config.FunctionNames {
		config.Functions = append(config.Functions, c.Externals[name].internal)
	}
	var problems diag.List
	core := compile.Compile(config, read, &problems)
	if core == nil {
		return nil, publicError(&problems)
	}
	return &Program{core: core, warnings: diagnostics(problems.Warnings)}, nil
}

// A Program is a compiled set of rules, with the forms that each of its engines performs first.
// It never changes, and is safe for concurrent use.
type Program struct {
	core     *compile.Program
	warnings []Diagnostic
}

// Warnings returns what the compiler found doubtful.
func (p *Program) Warnings() []Diagnostic { return slices.Clone(p.warnings) }

// Rules returns the names of the program's rules, in their total order.
func (p *Program) Rules() []string {
	var names []string
	for _, id := range p.core.Final.InOrder() {
		names = append(names, p.core.Final.Member(id).Name.Text)
	}
	return names
}

// Reader returns a source that holds all that r gives. As for [Text], the name says whether it is
// data, unless [Source.As] does.
func Reader(name string, r io.Reader) (Source, error) {
	text, err := io.ReadAll(r)
	return Text(name, string(text)), err
}
