package resolve

import (
	"path/filepath"
	"slices"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/grammar"
	"github.com/c5/c5/internal/syntax"
)

// Limits on load forms. The second stops files that each load the next one twice.
const (
	maxLoadDepth = 64
	maxLoads     = 10_000
)

// AddFile parses a file, and those that it loads, for Resolve.
func (r *Resolver) AddFile(file *diag.File) { r.addFile(file, nil) }

func (r *Resolver) addFile(file *diag.File, loading []string) {
	r.files = append(r.files, file)
	loading = append(loading, filepath.Clean(file.Name))
	for _, form := range grammar.Parse(file, r.Problems) {
		if command, ok := form.(*syntax.Command); ok && command.Head() == "load" {
			r.load(command.Term, loading)
		} else {
			r.forms = append(r.forms, form)
		}
	}
}

func (r *Resolver) load(form syntax.Term, loading []string) {
	if !r.arity(form, 1, 1, `(load "file")`) || r.Problems.Full() {
		return
	}
	argument := form.Items[1]
	path := filepath.Clean(argument.Text)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(form.Pos.File.Name), path)
	}
	switch {
	case !argument.IsConstant():
		r.errorf(argument, "expected the name of a file, found %s", argument)
	case r.Open == nil:
		r.errorf(form, "cannot load %s: this program has no access to files", path)
	case slices.Contains(loading, path):
		r.errorf(form, "%s loads itself", path)
	case len(loading) > maxLoadDepth:
		r.errorf(form, "loads nest deeper than the limit of %d", maxLoadDepth)
	case len(r.files) > maxLoads:
		r.errorf(form, "more files are loaded than the limit of %d", maxLoads)
	default:
		if file, err := r.Open(path); err != nil {
			r.errorf(argument, "cannot load: %w", err)
		} else {
			r.addFile(file, loading)
		}
	}
}
