package datafile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/usage"
	"github.com/c5/c5/internal/nested"
	"github.com/c5/c5/wm"
)

// A shaper gives JSON files the tables and columns that a program names.
type shaper struct {
	rules  *usage.Usage
	schema *wm.Schema
	fold   func(string) string

	classes  []usage.Mention
	supplied map[string]bool    // the folded classes that are some file's own
	found    map[usage.Key]bool // the names that some file has; a class has no Attribute
	missed   []miss
}

// Shape finds in the JSON files of one load what the program names: paths, nested classes, and data
// inside a wrapper. It must run before Declare. The schema has the program's own declarations.
func Shape(files []*File, symbols *wm.Symbols, schema *wm.Schema, rules *usage.Usage) {
	s := shaper{rules: rules, schema: schema, fold: symbols.Fold, classes: rules.Classes(), supplied: map[string]bool{}, found: map[usage.Key]bool{}}
	s.classes = s.withNames(s.classes, schema.ClassNames())
	owns := make([]*jsonTable, len(files))
	for i, file := range files {
		if f, ok := file.format.(*jsonFile); ok {
			f.folds = symbols.Fold("A") != "A"
			s.unwrap(f)
			owns[i] = f.divide()
		}
		for _, t := range file.format.tables() {
			s.supplied[s.fold(t.class)] = true
			for _, c := range t.columns {
				s.found[s.key(t.class, c.attribute)] = true
			}
		}
	}
	for i, own := range owns {
		if own != nil {
			s.shape(files[i].format.(*jsonFile), own)
		}
	}
	s.reportMisses()
}

func (s *shaper) key(class, attribute string) usage.Key {
	return usage.Key{Class: s.fold(class), Attribute: s.fold(attribute)}
}

// withNames adds the names that no mention has, without a place. A declaration counts as naming,
// because rules that an earlier load compiled are known in no other way.
func (s *shaper) withNames(mentions []usage.Mention, names []string) []usage.Mention {
	known := map[string]bool{}
	for _, m := range mentions {
		known[s.fold(m.Name)] = true
	}
	for _, name := range names {
		if !known[s.fold(name)] {
			known[s.fold(name)], mentions = true, append(mentions, usage.Mention{Name: name})
		}
	}
	return mentions
}

func (s *shaper) declared(class string) []string {
	if name, ok := s.schema.FindClass(class); ok {
		return s.schema.Class(name).AttributeNames()
	}
	return nil
}

// pathOf returns the path of a class that is nested under another, unless a file has it as its own
// or is nearer to it.
func (s *shaper) pathOf(root, class string) (path string, ok bool) {
	class = s.fold(class)
	path, ok = nested.Under(s.fold(root), class)
	for end := len(class); ok && end > len(class)-len(path); end = strings.LastIndexByte(class[:end], '.') {
		ok = !s.supplied[class[:end]]
	}
	return path, ok
}

// shape adds the nested classes after the file's own, so that its elements keep their time tags
// whatever the rules name.
func (s *shaper) shape(f *jsonFile, own *jsonTable) {
	records := f.records
	if len(f.classes) > 1 { // lines of a dump are among them
		records = nil
		for _, run := range f.runs {
			if run.table == own {
				records = append(records, run.records...)
			}
		}
	}
	s.derive(f, own, records)
	for _, class := range s.classes {
		path, ok := s.pathOf(f.class, class.Name)
		if !ok {
			continue
		}
		items, found := nested.Items(f, records, path)
		switch {
		case found:
			s.found[s.key(class.Name, "")] = true
		case class.Pos.File == nil || s.rules.Makes(class.Name):
			continue // the program's own class
		case len(records) > 0:
			s.missed = append(s.missed, miss{Mention: class, file: f, class: f.class, records: records, path: path})
		}
		t := f.newTable(class.Name, false)
		f.addRun(t, items)
		s.derive(f, t, items)
	}
}

// derive adds the columns that are not simply keys.
func (s *shaper) derive(f *jsonFile, t *jsonTable, records []record) {
	names, isItem := s.declared(t.class), t.class != f.class
	for _, m := range s.rules.Attributes(usage.AnyClass) {
		names = append(names, m.Name)
	}
	for _, name := range s.withNames(s.rules.Attributes(t.class), names) {
		if len(records) == 0 && name.Pos.File != nil { // nothing contradicts the rules
			f.addColumn(t, name.Name, 0)
			continue
		}
		isPath := strings.Contains(name.Name, ".")
		isOfItem := isItem && (strings.EqualFold(name.Name, nested.Index) || strings.EqualFold(name.Name, nested.Value))
		if !isPath && !isOfItem {
			continue
		}
		attribute := nested.Bind(f, records, name.Name)
		if !attribute.Found {
			if name.Pos.File != nil {
				s.missed = append(s.missed, miss{Mention: name, file: f, class: t.class, records: records, table: t, attribute: attribute})
			}
			continue
		}
		s.found[s.key(t.class, name.Name)] = true
		if attribute.Hides && name.Pos.File != nil {
			f.problems.Warnf(name.Pos, "the items of %s have a key parent of their own; ^%s is read from that, not from the record around them", t.class, name.Name)
		}
		n, isKey := t.byKey[f.fold(name.Name)]
		if !isKey {
			n = f.addColumn(t, name.Name, f.Offset(records[0].Node))
		}
		if t.derived = append(t.derived, derivedColumn{attribute, n, isKey}); len(t.columns) > ir.MaxAttributes {
			f.fail(records[0].Node, "there are more keys and paths than the limit of %d", ir.MaxAttributes)
			return
		}
	}
}

func (f *jsonFile) derivedCell(d derivedColumn, r *record) cell {
	owner := nested.Owner(d.Attribute, r)
	if d.IsIndex {
		return cell{text: strconv.Itoa(owner.Index), offset: f.Offset(owner.Node), column: d.column, kind: numberCell}
	}
	if node, ok := nested.Get(f, d.Attribute, r); ok {
		return jsonCell(f.Tree, node, d.column)
	}
	return cell{offset: f.Offset(owner.Node), column: d.column, kind: nullCell}
}

func hasColumn(cells []cell, column int32) bool {
	return slices.ContainsFunc(cells, func(c cell) bool { return c.column == column })
}
