package nested

import "strings"

// An Attribute is what a name means for the records of one class.
type Attribute struct {
	// Found reports whether any record has it.
	Found bool
	// IsIndex reports that it is the Index of its [Owner], not a node.
	IsIndex bool
	// Hides reports that it is a path under the records' own key parent, and that the records
	// around them have that path too.
	Hides bool

	up    int // how many parents out its owner is
	path  string
	whole bool // it is the owner's node itself
}

// Bind decides what a name means for some records of one class. Their own keys come first: only if
// none has such a key do index, value and parent.PATH mean the place of an item, the item itself
// and an attribute of the record around it.
func Bind[N any](tree Tree[N], records []Record[N], name string) Attribute {
	return bind(tree, records, Attribute{path: name})
}

func bind[N any](tree Tree[N], records []Record[N], a Attribute) Attribute {
	isItem := false
	for i, last := 0, (*Record[N])(nil); i < len(records) && !a.Found; i++ {
		if owner := Owner(a, &records[i]); owner != last {
			_, a.Found = Follow(tree, owner.Node, a.path)
			last, isItem = owner, owner.Parent != nil
		}
	}
	switch head, rest, dotted := strings.Cut(a.path, "."); {
	case !isItem:
	case dotted && strings.EqualFold(head, Parent):
		outer := bind(tree, records, Attribute{up: a.up + 1, path: rest})
		if !a.Found {
			return outer
		}
		a.Hides = outer.Found
	case a.Found:
	case strings.EqualFold(a.path, Index):
		a.Found, a.IsIndex = true, true
	case strings.EqualFold(a.path, Value):
		a.Found, a.whole = true, true
	}
	return a
}

// Path returns the attribute's name without the parents that lead to its [Owner].
func (a Attribute) Path() string { return a.path }

// Owner returns the record in which an attribute is looked for: the given one, or one around it.
func Owner[N any](a Attribute, record *Record[N]) *Record[N] {
	for range a.up {
		record = record.Parent
	}
	return record
}

// Get returns the node that a record has under an attribute that is not an index.
func Get[N any](tree Tree[N], a Attribute, record *Record[N]) (N, bool) {
	if record = Owner(a, record); a.whole {
		return record.Node, true
	}
	return record.at(tree, a.path)
}
