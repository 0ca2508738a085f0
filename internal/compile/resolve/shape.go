package resolve

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/usage"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/datafile"
	"github.com/c5/c5/wm"
)

// The shapes of the classes that hold data: each file's class gets a place for every attribute that
// the rules use on it. See also places.go.

// A feed is a data file as far as the shapes of classes go.
type feed struct {
	file    *diag.File
	class   string         // as given, or from the file's name
	data    *datafile.File // nil if it could not be opened
	classes []wm.Value     // those that it has declared
}

func (r *Resolver) addFeed(file *diag.File, class string, data *datafile.File) {
	stem := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
	r.feeds = append(r.feeds, &feed{file: file, class: cmp.Or(class, datafile.ClassOfStem(stem)), data: data})
}

// declareData declares the classes of the files and numbers the fields. The schema was earlier
// before this load.
func (r *Resolver) declareData(earlier *wm.Schema) {
	for _, f := range r.feeds {
		if had := len(r.Schema.Pending()); f.data != nil {
			f.data.Declare(r.Symbols, r.Schema)
			f.classes = slices.Clone(r.Schema.Pending()[had:])
		}
	}
	// What is compiled without knowing the class reads an attribute at the field that it has in the
	// schema, so such attributes come first, and the columns make way. Any other leaves them in place.
	for _, f := range r.feeds {
		for _, class := range f.classes {
			r.Schema.Extend(class, wm.FromFile, nil)
		}
	}
	r.markTables(earlier)
	for _, name := range slices.Clone(r.Schema.Pending()) {
		if class := r.Schema.Class(name); class.Origin == wm.FromFile {
			r.Schema.Extend(name, wm.FromFile, r.sharedAttributes(class))
		}
	}
	r.Schema.Number()
	r.declareUnseen()
	r.gainAttributes()
	for _, f := range r.feeds {
		for _, class := range f.classes {
			r.checkShape(diag.Pos{File: f.file}, earlier, class)
		}
	}
	r.warnOfUnreadFiles()
	r.feeds = nil
}

// markTables finds the classes, new in this load, that the database holds.
func (r *Resolver) markTables(earlier *wm.Schema) {
	if r.Columns == nil {
		return
	}
	for _, class := range r.Schema.Classes() {
		if earlier.Class(class.Name) == nil && r.isTable(class.Name) {
			r.Schema.Extend(class.Name, wm.FromTable, nil)
		}
	}
}

func (r *Resolver) sharedAttributes(class *wm.Class) (names []string) {
	for _, a := range r.Schema.Borrowed(class.Name) {
		names = append(names, a.Name)
	}
	for _, m := range r.lacking(class) {
		if r.Usage().Names(usage.AnyClass, m.Name) || r.Usage().IsAlternative(r.Symbols.Text(class.Name)) {
			names = append(names, m.Name)
		}
	}
	return names
}

// lacking returns the attributes that the load may use on a class which only other classes have.
// A name that no class has is left to be reported, as it is probably misspelt.
func (r *Resolver) lacking(class *wm.Class) []usage.Mention {
	used := slices.Concat(r.Usage().Attributes(r.Symbols.Text(class.Name)), r.Usage().Attributes(usage.AnyClass))
	return slices.DeleteFunc(used, func(m usage.Mention) bool {
		a, _ := r.Schema.Attribute(class.Name, m.Name)
		return a.Name == "" || !r.Schema.IsForeign(class.Name, a)
	})
}

// gainAttributes gives each file's class those that it lacks.
func (r *Resolver) gainAttributes() {
	if !r.Schema.HasData() {
		return
	}
	var before *wm.Schema
	for _, class := range r.Schema.Classes() {
		if class.Origin != wm.FromFile {
			continue
		}
		for _, m := range r.lacking(class) {
			if before == nil {
				before, r.Schema = r.Schema, r.Schema.Clone(r.Symbols)
			}
			old := r.Schema.Class(class.Name)
			r.Schema.Extend(class.Name, wm.FromFile, []string{m.Name})
			r.Schema.Number()
			r.checkVectors(m.Pos, old, r.Schema.Class(class.Name))
		}
	}
}

// declareUnseen gives all that the rules use to the classes of which a file shows nothing: it has
// no records, or it has a mistake, for which the rules are not to blame.
func (r *Resolver) declareUnseen() {
	for _, f := range r.feeds {
		if f.data != nil && f.data.HasRecords() {
			continue
		}
		for _, m := range r.Usage().Classes() {
			class, known := r.Schema.FindClass(m.Name)
			name, own := r.Symbols.Fold(m.Name), r.Symbols.Fold(f.class)
			declared := r.Schema.Class(class)
			mayHold := f.data == nil && (!known || declared == nil) // a dump has many classes
			if name != own && !strings.HasPrefix(name, own+".") && !mayHold || known && declared != nil && declared.Origin == wm.FromTable {
				continue
			}
			if !known {
				class = r.constant(syntax.Term{Kind: classKind(m.Name), Text: m.Name})
			}
			var names []string
			for _, a := range r.Usage().Attributes(m.Name) {
				names = append(names, a.Name)
			}
			r.Schema.Extend(class, wm.FromFile, names)
			f.classes = appendOnce(f.classes, class)
		}
	}
	r.Schema.Number()
}

func classKind(name string) syntax.Kind {
	if syntax.KindOf(name) == syntax.Word {
		return syntax.Word
	}
	return syntax.Quoted
}

// checkShape refuses a class in which a file's values would land in the place of others.
func (r *Resolver) checkShape(at diag.Pos, earlier *wm.Schema, name wm.Value) {
	class := r.Schema.Class(name)
	r.checkVectors(at, earlier.Class(name), class)
	for _, was := range earlier.Borrowed(name) {
		if a, _ := class.Attribute(was.Name); a.Field != was.Field {
			r.Problems.Errorf(at, "it is too late to load data for class %s: ^%s was used on it before it had that attribute, and shares a field with another; "+
				"put the file with the program's files and start again", r.Symbols.Text(name), was.Name)
		}
	}
}

// checkVectors checks a class that has gained attributes. It was old before, or is new if that is nil.
func (r *Resolver) checkVectors(at diag.Pos, old, class *wm.Class) {
	name, vectors := r.Symbols.Text(class.Name), class.Vectors()
	switch {
	case len(vectors) > 1 && (old == nil || len(old.Vectors()) < 2):
		r.Problems.Errorf(at, "class %s has two vector attributes, %s and %s", name, vectors[0].Name, vectors[1].Name)
	case len(vectors) == 1 && r.MayRetype != nil: // rules and elements already have its field
		if was, had := old.Attribute(vectors[0].Name); had && was.Field != vectors[0].Field {
			r.Problems.Errorf(at, "it is too late for class %s to gain ^%s, as its vector ^%s would run over it; put this with the program's files and start again",
				name, class.Attributes[len(class.Attributes)-1].Name, was.Name)
		}
	}
}

// warnOfUnreadFiles finds each file that was probably meant for another class than its name gives.
func (r *Resolver) warnOfUnreadFiles() {
	if len(r.feeds) == 0 || r.MayRetype != nil || r.Usage().Awaits(usage.AnyClass) { // a later load does not see all the rules
		return
	}
	starved := slices.DeleteFunc(r.Usage().Awaited(), func(m usage.Mention) bool {
		class, known := r.Schema.FindClass(m.Name)
		return r.Usage().Makes(m.Name) || known && r.Schema.Class(class).HoldsData()
	})
	explained := map[*feed]bool{}
	starved = slices.DeleteFunc(starved, func(m usage.Mention) bool {
		f := r.warnOfFlatClass(m)
		explained[f] = true
		return f != nil
	})
	for _, f := range r.feeds {
		isRead := func(class wm.Value) bool { return r.Usage().Awaits(r.Symbols.Text(class)) }
		if len(starved) == 0 || explained[f] || f.data == nil || len(f.classes) == 0 || slices.ContainsFunc(f.classes, isRead) {
			continue
		}
		class := r.Schema.Class(f.classes[0])
		meant := slices.MaxFunc(starved, func(a, b usage.Mention) int { return r.likeness(a.Name, class) - r.likeness(b.Name, class) })
		r.Problems.Warnf(diag.Pos{File: f.file}, "no rule reads class %s, while the rules wait for %s, which has no data; if this file holds that, give it as %[2]s=%s",
			r.Symbols.Text(class.Name), meant.Name, f.file.Name)
	}
}

// warnOfFlatClass explains a nested class whose array some file has only as text, and returns that file.
func (r *Resolver) warnOfFlatClass(awaited usage.Mention) *feed {
	for _, f := range r.feeds {
		for _, class := range f.classes {
			path, under := strings.CutPrefix(r.Symbols.Fold(awaited.Name), r.Symbols.Fold(r.Symbols.Text(class))+".")
			key, _, _ := strings.Cut(path, ".")
			if a, has := r.Schema.Class(class).Attribute(key); under && has {
				r.Problems.Warnf(awaited.Pos, "%s has no data, as %s holds ^%s only as text; a dump has just the nested classes that the rules of its run named, "+
					"so load the original JSON, or dump it again with these rules", awaited.Name, f.file.Name, a.Name)
				return f
			}
		}
	}
	return nil
}

// likeness scores how well a file's class would do for one that the rules wait for.
func (r *Resolver) likeness(awaited string, class *wm.Class) (score int) {
	name := strings.ToLower(r.Symbols.Text(class.Name))
	if _, near := diag.Nearest(name, []string{awaited}); near || strings.Contains(name, strings.ToLower(awaited)) {
		score += len(class.Attributes) + 1
	}
	for _, a := range class.Attributes {
		if r.Usage().Names(awaited, a.Name) {
			score++
		}
	}
	return score
}
