package engine

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/datafile"
)

// A Loader loads text into an engine and remembers the files. Of one that it meets again it takes
// only the definitions, in place of those that the file had before.
type Loader struct {
	engine *Engine
	paths  []string               // absolute, in the order of their first load
	pairs  map[string][][]ir.Name // by path, for each of those: the pairs that the file declares
}

// A Revision says what loading files again has done to the rules.
type Revision struct {
	Files                   []string
	Added, Changed, Removed []string
}

// NewLoader returns a loader for an engine whose program was compiled from the given files.
func (e *Engine) NewLoader(paths []string) *Loader {
	l := &Loader{engine: e, pairs: map[string][][]ir.Name{}}
	resolver := l.engine.resolver(&diag.List{})
	resolver.SkipData = func(*diag.File) bool { return true }
	addFiles(resolver, paths)
	l.remember(resolver.Files(), resolver.Precedences())
	return l
}

// HasFiles reports whether any file has been loaded.
func (l *Loader) HasFiles() bool { return len(l.paths) > 0 }

// Load is Engine.Load for text that is not a file itself.
func (l *Loader) Load(ctx context.Context, text *diag.File) (Revision, error) {
	resolver := l.resolver()
	resolver.AddFile(text)
	return l.load(ctx, resolver, resolver.Files()[1:])
}

// Reload loads every file of rules again.
func (l *Loader) Reload(ctx context.Context) (Revision, error) {
	resolver := l.resolver()
	addFiles(resolver, slices.DeleteFunc(slices.Clone(l.paths), datafile.Is))
	return l.load(ctx, resolver, resolver.Files())
}

func (l *Loader) resolver() *resolve.Resolver {
	resolver := l.engine.resolver(&diag.List{})
	resolver.SkipData = func(file *diag.File) bool { return slices.Contains(l.paths, absolute(file.Name)) }
	return resolver
}

// addFiles adds each file that an earlier one has not loaded.
func addFiles(resolver *resolve.Resolver, paths []string) {
	for _, path := range paths {
		if slices.ContainsFunc(resolver.Files(), func(f *diag.File) bool { return absolute(f.Name) == absolute(path) }) {
			continue
		}
		if file, err := resolver.Open(relative(path)); err != nil {
			resolver.Problems.Add(&diag.Error{Err: err})
		} else {
			resolver.AddFile(file)
		}
	}
}

func (l *Loader) load(ctx context.Context, resolver *resolve.Resolver, files []*diag.File) (revision Revision, err error) {
	e, again := l.engine, map[string]bool{}
	for _, file := range files {
		if path := absolute(file.Name); slices.Contains(l.paths, path) && !again[path] {
			again[path], revision.Files = true, append(revision.Files, file.Name)
		}
	}
	isAgain := func(file *diag.File) bool { return len(again) > 0 && file != nil && again[absolute(file.Name)] }
	resolver.KeepDefinitions(isAgain)
	chains, admitted := resolver.Precedences(), false
	err = e.call(ctx, func() error {
		steps := slices.Concat(l.unprecede(again), e.revise(resolver.Resolve(), isAgain, &revision))
		warnings := len(resolver.Problems.Warnings)
		needs := e.check(resolver, steps)
		resolver.Problems.Warnings = append(resolver.Problems.Warnings[:warnings], e.unexpected(resolver.Problems.Warnings[warnings:], steps, isAgain)...)
		if err := e.admit(resolver, needs); err != nil {
			return err
		}
		admitted = true
		l.remember(files, chains)
		return e.perform(steps)
	})
	if !admitted {
		return Revision{}, err
	}
	return revision, err
}

func (l *Loader) remember(files []*diag.File, chains [][]ir.Name) {
	for _, file := range files {
		path := absolute(file.Name)
		if _, known := l.pairs[path]; !known {
			l.paths = append(l.paths, path)
		}
		l.pairs[path] = nil
	}
	for _, chain := range chains {
		for i := 1; i < len(chain); i++ {
			if file := chain[i].Pos.File; slices.Contains(files, file) {
				l.pairs[absolute(file.Name)] = append(l.pairs[absolute(file.Name)], chain[i-1:i+1])
			}
		}
	}
}

// unprecede withdraws the pairs of files, which declare again those that they still have.
func (l *Loader) unprecede(paths map[string]bool) (steps []ir.Step) {
	for path := range paths {
		for _, pair := range l.pairs[path] {
			if l.engine.catalog.Has(pair[0]) && l.engine.catalog.Has(pair[1]) {
				steps = append(steps, &ir.Arrange{Verb: "unprecedes", Names: pair})
			}
		}
	}
	return steps
}

// revise excises the rules that have left their files. It leaves out the definitions that have
// not changed, so that what has fired does not fire again.
func (e *Engine) revise(steps []ir.Step, isAgain func(*diag.File) bool, revision *Revision) []ir.Step {
	defined := map[string]bool{}
	steps = slices.DeleteFunc(steps, func(step ir.Step) bool {
		define, ok := step.(*ir.Define)
		if !ok {
			return false
		}
		name := define.Rule.Name
		twice := defined[name.Key]
		if defined[name.Key] = true; twice || !isAgain(name.Pos.File) {
			return false
		}
		switch old := e.ruleNamed(name); {
		case old == nil:
			revision.Added = append(revision.Added, name.Text)
		case old.Source != define.Rule.Source:
			revision.Changed = append(revision.Changed, name.Text)
		default:
			return true
		}
		return false
	})
	var excisions []ir.Step
	for _, rule := range e.catalog.Rules() {
		if !defined[rule.Name.Key] && isAgain(rule.Name.Pos.File) {
			excisions = append(excisions, &ir.Arrange{Verb: "excise", Names: []ir.Name{rule.Name}})
			revision.Removed = append(revision.Removed, rule.Name.Text)
		}
	}
	return append(excisions, steps...)
}

// unexpected drops the warning that a reloaded file replaces a rule, which is what it is for.
func (e *Engine) unexpected(warnings []*diag.Error, steps []ir.Step, isAgain func(*diag.File) bool) []*diag.Error {
	first := map[string]bool{}
	for _, step := range steps {
		if define, ok := step.(*ir.Define); ok && isAgain(define.Rule.Name.Pos.File) && !first[define.Rule.Name.Key] {
			first[define.Rule.Name.Key] = true
			warnings = slices.DeleteFunc(warnings, func(w *diag.Error) bool { return w.Pos == define.Rule.Name.Pos })
		}
	}
	return warnings
}

func (e *Engine) ruleNamed(name ir.Name) *ir.Rule {
	if !e.catalog.Has(name) {
		return nil
	}
	id, _ := e.catalog.Find(name)
	return e.catalog.Member(id).Rule
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// relative shortens a path under the working directory, for messages.
func relative(path string) string {
	if short, err := filepath.Rel(absolute("."), path); err == nil && filepath.IsLocal(short) {
		return short
	}
	return path
}
