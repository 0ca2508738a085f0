package datafile

import (
	"slices"
	"strings"

	"github.com/c5/c5/internal/files/jsontree"
	"github.com/c5/c5/internal/nested"
)

// A wrapped is an array inside the one object of a file, which may be the data.
type wrapped struct {
	keys    []jsontree.Node // that lead to it
	array   jsontree.Node
	records []record // the objects in it
	has     []string // of the names that the rules use
}

// unwrap takes an array as the data of a file that is one object, if the array has the names that
// the object has and more. Of several, the one with most names wins, and a tie is an error.
func (s *shaper) unwrap(f *jsonFile) {
	if !f.single {
		s.unwrapPages(f)
		return
	}
	names := s.namesOf(f.class)
	own := f.present(f.records, names)
	if _, _, dumped := f.dumpLine(0); dumped || len(own) == len(names) {
		return
	}
	var best, empty []wrapped
	f.findArrays(0, nil, func(w wrapped) {
		w.has = f.present(w.records, names)
		switch {
		case len(own) > 0 && f.isNamed(w, own):
		case len(w.records) == 0 && len(own) == 0 && f.Text(w.array) == "[]":
			empty = append(empty, w)
		case len(w.has) <= len(own) || slices.ContainsFunc(own, func(name string) bool { return !slices.Contains(w.has, name) }):
		case best == nil || len(w.has) > len(best[0].has):
			best = []wrapped{w}
		case len(w.has) == len(best[0].has):
			best = append(best, w)
		}
	})
	switch {
	case len(best) > 1:
		f.failTie(best[0], best[1])
		f.records = best[0].records
	case len(best) == 1:
		if len(own) > 0 && !f.isUsualPlace(best[0]) {
			f.warnOfOwn(best[0], own[0])
		}
		f.records = nil
		for item := range f.Items(best[0].array) {
			f.addRecord(item)
		}
	case len(empty) > 0:
		if f.records = nil; !slices.ContainsFunc(empty, f.isUsualPlace) {
			f.problems.Warnf(f.at(f.Offset(empty[0].array)), "taking the empty array %s as the data, since the object around it has no ^%s", f.pathTo(empty[0]), names[0])
		}
	}
}

// unwrapPages does the same for several objects that are the pages of one answer. As ordinary records
// hold arrays too, these must be in a usual place.
func (s *shaper) unwrapPages(f *jsonFile) {
	if len(f.records) == 0 {
		return
	}
	var places []wrapped
	f.findArrays(f.records[0].Node, nil, func(w wrapped) {
		if f.isUsualPlace(w) {
			places = append(places, w)
		}
	})
	if _, _, dumped := f.dumpLine(f.records[0].Node); dumped || places == nil {
		return
	}
	names := s.namesOf(f.class)
	own := f.present(f.records, names)
	var best *wrapped
	for _, w := range places {
		w.records, _ = nested.Items(f, f.records, f.pathTo(w))
		for i := range w.records {
			w.records[i] = record{Node: w.records[i].Node}
		}
		switch w.has = f.present(w.records, names); {
		case f.isNamed(w, own), len(w.has) <= len(own), slices.ContainsFunc(own, func(name string) bool { return !slices.Contains(w.has, name) }):
		case best == nil || len(w.has) > len(best.has):
			best = &w
		case len(w.has) == len(best.has):
			f.failTie(*best, w)
		}
	}
	if best == nil {
		return
	}
	if len(own) > 0 {
		f.warnOfOwn(*best, own[0])
	}
	pages := f.records
	f.records = nil
	for _, page := range pages {
		if _, found := nested.Follow(f, page.Node, f.pathTo(*best)); !found {
			f.fail(page.Node, "this object lacks the array %s, which holds the data in the others", f.pathTo(*best))
		}
	}
	for _, item := range best.records {
		f.addRecord(item.Node)
	}
}

func (f *jsonFile) failTie(a, b wrapped) {
	f.fail(b.array, "both %s and %s have the attributes that the rules use on %s; name one as a class, such as %[3]s.%[1]s",
		f.pathTo(a), f.pathTo(b), f.class)
}

func (f *jsonFile) warnOfOwn(w wrapped, name string) {
	f.problems.Warnf(f.at(f.Offset(w.array)), "taking the array %s as the data, although the object around it has ^%s too", f.pathTo(w), name)
}

// namesOf returns what the rules look for in the records of a class: attributes, and the paths of
// nested classes. If they name no attribute, the declared ones count.
func (s *shaper) namesOf(class string) (names []string) {
	for _, m := range s.rules.Attributes(class) {
		names = append(names, m.Name)
	}
	if names == nil {
		names = s.declared(class)
	}
	for _, m := range s.classes {
		if path, ok := nested.Under(s.fold(class), s.fold(m.Name)); ok && !s.rules.Makes(m.Name) {
			names = append(names, path)
		}
	}
	return names
}

// present returns the names that some record has, as a path or as a nested class.
func (f *jsonFile) present(records []record, names []string) (found []string) {
	for _, name := range names {
		has := nested.Bind(f, records, name).Found
		if !has && strings.Contains(name, ".") {
			_, has = nested.Items(f, records, name)
		}
		if has {
			found = append(found, name)
		}
	}
	return found
}

// findArrays visits the arrays that are reached through objects alone.
func (f *jsonFile) findArrays(object jsontree.Node, keys []jsontree.Node, visit func(wrapped)) {
	for key, value := range f.Members(object) {
		switch f.Kind(value) {
		case jsontree.Object:
			f.findArrays(value, append(keys, key), visit)
		case jsontree.Array:
			w := wrapped{keys: append(slices.Clip(keys), key), array: value}
			for item := range f.Items(value) {
				if f.Kind(item) == jsontree.Object {
					w.records = append(w.records, record{Node: item})
				}
			}
			visit(w)
		}
	}
}

func (f *jsonFile) pathTo(w wrapped) string {
	keys := make([]string, len(w.keys))
	for i, key := range w.keys {
		keys[i] = f.Text(key)
	}
	return strings.Join(keys, ".")
}

// isNamed reports whether the rules reach an array from the object around it, which is then a record.
func (f *jsonFile) isNamed(w wrapped, names []string) bool {
	path := f.fold(f.pathTo(w)) + "."
	return slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(f.fold(name)+".", path) })
}

// isUsualPlace reports whether an array is under a key that services use for their answer.
func (f *jsonFile) isUsualPlace(w wrapped) bool {
	usual := []string{strings.ToLower(f.class), "data", "results", "result", "records", "rows", "value", "hits", "content", "entries"}
	key := strings.ToLower(f.Text(w.keys[len(w.keys)-1]))
	return slices.Contains(usual, key) || key == "items" && len(w.records) == 0 // a lone order has items too, but seldom none
}
