package datafile

import (
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/usage"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/jsontree"
	"github.com/c5/c5/internal/nested"
)

// Limits on the search for a suggestion: how many records and paths, and how deep.
const (
	sampled      = 1000
	searchedDeep = 64
)

// A miss is a path or a nested class that the rules name and the records of one file lack.
type miss struct {
	usage.Mention
	file    *jsonFile
	class   string // of the records
	records []record

	path      string     // of a class
	table     *jsonTable // of an attribute
	attribute nested.Attribute
}

// reportMisses warns, once, of each name that no file has.
func (s *shaper) reportMisses() {
	for _, m := range s.missed {
		f, key := m.file, s.key(m.Name, "")
		if m.table != nil {
			key = s.key(m.class, m.Name)
			f.addColumn(m.table, m.Name, f.Offset(m.records[0].Node))
		}
		if s.found[key] || f.failed {
			continue
		}
		if s.found[key] = true; m.table == nil {
			f.problems.Warnf(m.Pos, "no record of %s has %s, so %s has no elements%s", f.file.Name, m.path, m.Name, m.classHint())
		} else {
			f.problems.Warnf(m.Pos, "no record of %s in %s has ^%s, so it is nil%s", m.class, f.file.Name, m.Name, m.attributeHint())
		}
	}
}

func (m *miss) classHint() string {
	paths := m.file.paths(m.records, nested.Attribute{}, true)
	return suggestPath(m.class+".", m.path, paths)
}

func (m *miss) attributeHint() string {
	f, path := m.file, m.attribute.Path()
	outward := m.Name[:len(m.Name)-len(path)]
	for end := range len(path) {
		for i := 0; path[end] == '.' && outward == "" && i < min(len(m.records), sampled); i++ {
			if node, ok := nested.Follow(f, m.records[i].Node, path[:end]); ok && f.Shape(node) == nested.Array {
				return "; " + path[:end] + " is an array, whose items are the class " + m.class + "." + path[:end]
			}
		}
	}
	return suggestPath("^"+outward, path, f.paths(m.records, m.attribute, false))
}

// suggestPath suggests a path that is spelled nearly the same, or else one with the same last key.
func suggestPath(prefix, path string, candidates []string) string {
	if hint := diag.Suggest(prefix, path, candidates); hint != "" {
		return hint
	}
	last := strings.ToLower("." + path[strings.LastIndexByte(path, '.')+1:])
	for _, candidate := range candidates {
		if strings.HasSuffix(strings.ToLower("."+candidate), last) && !strings.EqualFold(candidate, path) {
			return "; did you mean " + prefix + candidate + "?"
		}
	}
	return ""
}

// paths returns some of the paths that the owners of an attribute have, shortest first.
func (f *jsonFile) paths(records []record, a nested.Attribute, throughArrays bool) (paths []string) {
	seen := map[string]bool{}
	var walk func(node jsontree.Node, prefix string, depth int)
	walk = func(node jsontree.Node, prefix string, depth int) {
		if depth > searchedDeep {
			return
		}
		if throughArrays && f.Kind(node) == jsontree.Array {
			for item := range f.Items(node) {
				walk(item, prefix, depth+1)
			}
		}
		for key, value := range f.members(node) {
			if len(paths) == sampled {
				return
			}
			path := prefix + f.Text(key)
			if !seen[path] {
				seen[path], paths = true, append(paths, path)
			}
			walk(value, path+".", depth+1)
		}
	}
	var last *record
	for i := range min(len(records), sampled) {
		if owner := nested.Owner(a, &records[i]); owner != last {
			last = owner
			walk(owner.Node, "", 0)
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return len(a) - len(b) })
	return paths
}
