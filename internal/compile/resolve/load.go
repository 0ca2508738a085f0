package resolve

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/datafile"
	"github.com/c5/c5/wm"
)

// Limits on load forms. maxLoads stops a chain of files that each load the next one twice, whose
// cost doubles with each file.
const (
	maxLoadDepth = 64
	maxLoads     = 10_000
)

// AddFile parses a file, and those that it loads, for Resolve.
func (r *Resolver) AddFile(file *diag.File) { r.addFile(file, nil) }

type dataFile struct {
	*datafile.File
	name string
	text *diag.File
}

// AddData adds a data file, whose class is given or else is its stem.
func (r *Resolver) AddData(file *diag.File, class string) {
	manifest := ""
	if path := datafile.ManifestPath(file.Name); path != "" && r.Open != nil {
		if beside, err := r.Open(path); err == nil && len(beside) == 1 {
			manifest = beside[0].Text
		}
	}
	r.AddDumped(file, class, manifest)
}

// AddDumped is AddData for a file whose directory has the given manifest, which may be empty.
func (r *Resolver) AddDumped(file *diag.File, class, manifest string) {
	if r.files = append(r.files, file); r.SkipData != nil && r.SkipData(file) {
		return
	}
	data := datafile.OpenDumped(file, class, manifest, r.Problems)
	if data == nil {
		data = datafile.Open(file, class, r.Problems)
	}
	if r.addFeed(file, class, data); data != nil {
		r.data, r.forms = append(r.data, dataFile{data, file.Name, file}), append(r.forms, nil)
	}
}

// shapeData lets nested data take the shape that the rules name.
func (r *Resolver) shapeData() {
	var files []*datafile.File
	for _, data := range r.data {
		files = append(files, data.File)
	}
	if files != nil {
		datafile.Shape(files, r.Symbols, r.Schema, r.Usage())
	}
}

// readData settles how the data is read, which may give types to attributes.
func (r *Resolver) readData() {
	files := make([]*datafile.File, len(r.data))
	for i, data := range r.data {
		files[i] = data.File
	}
	datafile.Load{Symbols: r.Symbols, Schema: r.Schema, Usage: r.Usage(), IsText: r.isTextColumn, IsFixed: func(class *wm.Class, a *wm.Attribute) bool {
		return r.isTable(class.Name) || r.MayRetype != nil && r.MayRetype(class, a) != nil
	}}.Read(files)
}

// dataFacts adds the elements of the next data file.
func (r *Resolver) dataFacts() {
	dumped := r.data[0].DumpedClasses()
	r.HasDump = r.HasDump || len(dumped) > 0
	for _, block := range r.data[0].Facts() {
		r.steps = append(r.steps, block)
		last := wm.Nil
		for fields := range block.All() {
			if fields[0] != last {
				if last = fields[0]; !dumped[last] {
					r.noteTuple(last, diag.Pos{File: r.data[0].text})
				}
			}
		}
	}
	r.data[0], r.data = dataFile{}, r.data[1:]
}

// IsDump reports whether a file, which may be nil, is a dump of make forms.
func IsDump(file *diag.File) bool {
	return file != nil && strings.HasPrefix(file.Text, syntax.DumpFormat1) || syntax.InFormat2(file)
}

func (r *Resolver) addFile(file *diag.File, loading []string) {
	if datafile.Is(file.Name) {
		r.AddData(file, "")
		return
	}
	r.files, r.HasDump = append(r.files, file), r.HasDump || IsDump(file)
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
	if !r.fits(form, takes(1, 1, `(load "file")`)) || r.Problems.Full() {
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
		files, err := r.Open(path)
		if err != nil {
			r.errorf(argument, "cannot load: %w", err)
		}
		for _, file := range files {
			r.addFile(file, loading)
		}
	}
}
