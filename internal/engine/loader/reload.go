package loader

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/emirpasic/gods/maps/linkedhashmap"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/datafile"
)

// A Reloader loads text into an engine and remembers the files. Of one that it meets again it takes
// only the definitions, in place of those that the file had before.
type Reloader struct {
	loader  *Loader
	perform Perform
	// files has, by absolute path and in the order of their first load, the pairs of rules that each
	// file puts in order, as a [][]ir.Name.
	files *linkedhashmap.Map
}

// Perform enters an engine, calls load there, and performs the steps that it returns.
type Perform func(ctx context.Context, load func() ([]ir.Step, error)) error

// A Revision says what loading files again has done to the rules.
type Revision struct {
	Files                   []string
	Added, Changed, Removed []string
}

// NewReloader returns a reloader for an engine whose program was compiled from the given files.
func NewReloader(loader *Loader, perform Perform, paths []string) *Reloader {
	r := &Reloader{loader: loader, perform: perform, files: linkedhashmap.New()}
	resolver := loader.resolver()
	resolver.SkipData = func(*diag.File) bool { return true }
	addFiles(resolver, paths)
	r.remember(resolver.Files(), resolver.Precedences())
	return r
}

// HasFiles reports whether any file has been loaded.
func (r *Reloader) HasFiles() bool { return !r.files.Empty() }

// Load loads text that is not a file itself, such as a form at the prompt.
func (r *Reloader) Load(ctx context.Context, text *diag.File) (Revision, error) {
	resolver := r.resolver()
	resolver.AddFile(text)
	return r.load(ctx, resolver, resolver.Files()[1:])
}

// Reload loads every file of rules again.
func (r *Reloader) Reload(ctx context.Context) (Revision, error) {
	resolver := r.resolver()
	var paths []string
	for _, path := range r.files.Keys() {
		paths = append(paths, path.(string))
	}
	addFiles(resolver, slices.DeleteFunc(paths, datafile.Is))
	return r.load(ctx, resolver, resolver.Files())
}

func (r *Reloader) resolver() *resolve.Resolver {
	resolver := r.loader.resolver()
	resolver.SkipData = r.knows
	return resolver
}

// addFiles adds each file that an earlier one has not loaded.
func addFiles(resolver *resolve.Resolver, paths []string) {
	for _, path := range paths {
		if slices.ContainsFunc(resolver.Files(), func(f *diag.File) bool { return absolute(f.Name) == absolute(path) }) {
			continue
		}
		files, err := resolver.Open(relative(path))
		if err != nil {
			resolver.Problems.Add(&diag.Error{Err: err})
		}
		for _, file := range files {
			resolver.AddFile(file)
		}
	}
}

func (r *Reloader) load(ctx context.Context, resolver *resolve.Resolver, files []*diag.File) (revision Revision, err error) {
	again := map[string]bool{}
	for _, file := range files {
		if path := absolute(file.Name); r.knows(file) && !again[path] {
			again[path], revision.Files = true, append(revision.Files, file.Name)
		}
	}
	isAgain := func(file *diag.File) bool { return len(again) > 0 && file != nil && again[absolute(file.Name)] }
	resolver.KeepDefinitions(isAgain)
	chains, admitted := resolver.Precedences(), false
	err = r.perform(ctx, func() ([]ir.Step, error) {
		steps := slices.Concat(r.unprecede(again), r.revise(resolver.Resolve(), isAgain, &revision))
		warnings := len(resolver.Problems.Warnings)
		steps, needs := r.loader.check(resolver, steps)
		resolver.Problems.Warnings = append(resolver.Problems.Warnings[:warnings], unexpected(resolver.Problems.Warnings[warnings:], steps, isAgain)...)
		if err := r.loader.admit(resolver, needs); err != nil {
			return nil, err
		}
		admitted = true
		r.remember(files, chains)
		return steps, nil
	})
	if !admitted {
		return Revision{}, err
	}
	return revision, err
}

func (r *Reloader) remember(files []*diag.File, chains [][]ir.Name) {
	for _, file := range files {
		var pairs [][]ir.Name
		for _, chain := range chains {
			for i := 1; i < len(chain); i++ {
				if in := chain[i].Pos.File; in != nil && absolute(in.Name) == absolute(file.Name) && slices.Contains(files, in) {
					pairs = append(pairs, chain[i-1:i+1])
				}
			}
		}
		r.files.Put(absolute(file.Name), pairs)
	}
}

func (r *Reloader) knows(file *diag.File) bool {
	_, known := r.files.Get(absolute(file.Name))
	return known
}

// unprecede withdraws the pairs that some files declared. Loading them declares those that remain.
func (r *Reloader) unprecede(paths map[string]bool) (steps []ir.Step) {
	for path := range paths {
		pairs, _ := r.files.Get(path)
		for _, pair := range pairs.([][]ir.Name) {
			if r.loader.Rules.Catalog.Has(pair[0]) && r.loader.Rules.Catalog.Has(pair[1]) {
				steps = append(steps, &ir.Arrange{Verb: "unprecedes", Names: pair})
			}
		}
	}
	return steps
}

// revise excises the rules that have left their files. It leaves out the definitions that have
// not changed, so that what has fired does not fire again.
func (r *Reloader) revise(steps []ir.Step, isAgain func(*diag.File) bool, revision *Revision) []ir.Step {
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
		switch old := r.ruleNamed(name); {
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
	for _, rule := range r.loader.Rules.Catalog.Rules() {
		if !defined[rule.Name.Key] && isAgain(rule.Name.Pos.File) {
			excisions = append(excisions, &ir.Arrange{Verb: "excise", Names: []ir.Name{rule.Name}})
			revision.Removed = append(revision.Removed, rule.Name.Text)
		}
	}
	return append(excisions, steps...)
}

// unexpected drops the warning that a reloaded file replaces a rule, which is what it is for.
func unexpected(warnings []*diag.Error, steps []ir.Step, isAgain func(*diag.File) bool) []*diag.Error {
	first := map[string]bool{}
	for _, step := range steps {
		if define, ok := step.(*ir.Define); ok && isAgain(define.Rule.Name.Pos.File) && !first[define.Rule.Name.Key] {
			first[define.Rule.Name.Key] = true
			warnings = slices.DeleteFunc(warnings, func(w *diag.Error) bool { return w.Pos == define.Rule.Name.Pos })
		}
	}
	return warnings
}

func (r *Reloader) ruleNamed(name ir.Name) *ir.Rule {
	if !r.loader.Rules.Catalog.Has(name) {
		return nil
	}
	id, _ := r.loader.Rules.Catalog.Find(name)
	return r.loader.Rules.Catalog.Member(id).Rule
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
