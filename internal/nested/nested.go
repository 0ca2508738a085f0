// Package nested says what a dotted name means in nested data, be it JSON or a Go value.
//
// An attribute such as address.country is a path into objects; see [Follow]. A class such as
// orders.items has an element for each item of an array under the records of orders; see [Under]
// and [Items]. Besides its own keys, an item has the attributes index, value and parent.PATH; see
// [Bind].
//
// A key may itself hold dots. Where a name could mean two things, the choice is made once for all
// the records that are given, so that no attribute mixes two meanings.
package nested

import (
	"iter"
	"strings"
)

// A Shape is what a node holds.
type Shape uint8

// The shapes.
const (
	Null Shape = iota
	Plain
	Object
	Array
)

// A Tree gives access to nested data whose nodes are of type N.
type Tree[N any] interface {
	Shape(node N) Shape
	// Member returns what an Object has under a key. The tree decides whether letter case counts.
	Member(object N, key string) (N, bool)
	// Items visits the items of an Array.
	Items(array N) iter.Seq[N]
}

// The attributes that an item has besides its own keys.
const (
	Index  = "index"
	Value  = "value"
	Parent = "parent"
)

// Under returns the path that a class names below another: items, for orders.items under orders.
func Under(root, class string) (path string, ok bool) {
	path, ok = strings.CutPrefix(class, root+".")
	return path, ok && path != ""
}

// Follow returns the node at a path of keys. It does not pass through arrays. A key with dots comes
// before the path that is spelled the same.
func Follow[N any](tree Tree[N], node N, path string) (found N, ok bool) {
	if tree.Shape(node) != Object {
		return found, false
	}
	for end := len(path); end >= 0; end = strings.LastIndexByte(path[:end], '.') {
		member, has := tree.Member(node, path[:end])
		if has && end < len(path) {
			member, has = Follow(tree, member, path[end+1:])
		}
		if has {
			return member, true
		}
	}
	return found, false
}

// A Record is a node that becomes an element.
type Record[N any] struct {
	Node   N
	Parent *Record[N] // nil unless it is an item of a nested array
	Index  int        // its place in that array, from 1
}

// Items returns the records of the class at a path below some records, in order, and whether any of
// them has the path at all. A lone value counts as an array of one, and null as an empty one. The
// parent of an item is the nearest record around it: an item of an array on the way, or else one of
// those given.
func Items[N any](tree Tree[N], records []Record[N], path string) (items []Record[N], found bool) {
	for end := range len(path) {
		if path[end] != '.' || !holdsArray(tree, records, path[:end]) {
			continue
		}
		between, _ := expand(tree, records, path[:end])
		if items, found = Items(tree, between, path[end+1:]); found || len(between) == 0 {
			return items, true
		}
	}
	return expand(tree, records, path)
}

func holdsArray[N any](tree Tree[N], records []Record[N], path string) bool {
	for i := range records {
		if node, ok := records[i].at(tree, path); ok && tree.Shape(node) == Array {
			return true
		}
	}
	return false
}

func expand[N any](tree Tree[N], records []Record[N], path string) (items []Record[N], found bool) {
	for i := range records {
		node, ok := records[i].at(tree, path)
		switch found = found || ok; {
		case !ok || tree.Shape(node) == Null:
		case tree.Shape(node) != Array:
			items = append(items, Record[N]{node, &records[i], 1})
		default:
			before := len(items)
			for item := range tree.Items(node) {
				items = append(items, Record[N]{item, &records[i], len(items) - before + 1})
			}
		}
	}
	return items, found
}

// at is Follow, except that an item which is no object is its own value.
func (r *Record[N]) at(tree Tree[N], path string) (N, bool) {
	if r.Parent != nil && tree.Shape(r.Node) != Object && strings.EqualFold(path, Value) {
		return r.Node, true
	}
	return Follow(tree, r.Node, path)
}
