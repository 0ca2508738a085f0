package wm

import (
	"cmp"
	"slices"
)

// A Change replaces one version of an element by another. Old is nil for an insertion and New
// for a deletion.
type Change struct{ Old, New *Element }

// Element returns the new version, or for a deletion the old.
func (c Change) Element() *Element { return cmp.Or(c.New, c.Old) }

// Differs reports whether an update changes one of the given fields, or any field if none is given.
func (c Change) Differs(fields []int) bool {
	differs := func(field int) bool { return !c.Old.Field(field).Equal(c.New.Field(field)) }
	if len(fields) > 0 {
		return slices.ContainsFunc(fields, differs)
	}
	for field := range max(len(c.Old.Fields), len(c.New.Fields)) {
		if differs(field) {
			return true
		}
	}
	return false
}

// A Net is the net effect of a series of changes: one change for each element, from the version
// that it had before them to the one that it has now. Its size is bounded by that of memory, not
// by the number of changes. The zero Net is empty.
type Net struct{ byID map[Tag]Change }

// Add composes a change with those before it, and returns its element's net change.
func (n *Net) Add(c Change) Change {
	id := c.Element().ID
	if earlier, ok := n.byID[id]; ok {
		c.Old = earlier.Old
	}
	switch {
	case c.Old == c.New:
		delete(n.byID, id)
	case n.byID == nil:
		n.byID = map[Tag]Change{id: c}
	default:
		n.byID[id] = c
	}
	return c
}

// Latest returns the present version of an element that has changed, or nil.
func (n *Net) Latest(id Tag) *Element { return n.byID[id].New }

// Len returns the number of elements that have changed.
func (n *Net) Len() int { return len(n.byID) }

// Changes returns the changes, those of the oldest elements first.
func (n *Net) Changes() []Change {
	type keyed struct {
		id Tag
		Change
	}
	sorted := make([]keyed, 0, len(n.byID))
	for id, c := range n.byID {
		sorted = append(sorted, keyed{id, c})
	}
	slices.SortFunc(sorted, func(a, b keyed) int { return cmp.Compare(a.id, b.id) })
	changes := make([]Change, len(sorted))
	for i := range sorted {
		changes[i] = sorted[i].Change
	}
	return changes
}

// Mark protects the symbols of the old versions from the next Symbols.Sweep.
func (n *Net) Mark(symbols *Symbols) {
	for _, c := range n.byID {
		if c.Old != nil {
			symbols.Mark(c.Old.Fields)
		}
	}
}
