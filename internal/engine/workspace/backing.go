package workspace

import (
	"errors"
	"fmt"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Backing is a database behind working memory. It has a say before each change, and holds the
// rows of tables that were not loaded. It learns of the changes themselves as a Listener.
type Backing interface {
	// Conform checks a change, and returns its fields as the table would hold them. Old is nil for
	// an insertion and fields for a deletion. The result may be reused by the next call.
	Conform(old *wm.Element, fields []wm.Value) ([]wm.Value, error)
	// Prepare is called when a change is certain, just before it is made. It returns the fields.
	Prepare(old *wm.Element, fields []wm.Value) ([]wm.Value, error)
	// Unloaded reports whether memory may lack rows of a class.
	Unloaded(class wm.Value) bool
	// Remote reports whether a class is matched by the database, and so not shown to the matcher.
	Remote(class wm.Value) bool
	// MatchesRules reports whether any rule is matched by the database.
	MatchesRules() bool
	// Fetch, FetchTag and Demand bring rows into memory: those that pass a pattern, the one that
	// has a tag, and those that the matcher asks for.
	Fetch(pattern *ir.Condition) error
	FetchTag(tag wm.Tag) error
	Demand(c *ir.Condition, fields []int, keys [][]wm.Value) error
	// Sample shows a row for each kind of value that an unloaded table has in a field, and Revision
	// grows whenever the table may have gained others.
	Sample(pattern *ir.Condition, field int, visit func(fields []wm.Value)) error
	Revision(class wm.Value) int
}

// SetBacking puts a database behind the workspace.
func (w *Workspace) SetBacking(b Backing) { w.backing = b }

// Backing returns the database behind the workspace, or nil.
func (w *Workspace) Backing() Backing { return w.backing }

// Remote reports whether a class is matched by the database.
func (w *Workspace) Remote(class wm.Value) bool { return w.backing != nil && w.backing.Remote(class) }

// Conform returns a new element's fields as its declared types and its table would hold them. The
// result may be reused by the next call.
func (w *Workspace) Conform(fields []wm.Value) (_ []wm.Value, err error) {
	if w.Schema.HasTypes() {
		fields, err = w.convert(nil, fields)
	}
	if w.backing == nil || err != nil {
		return fields, err
	}
	return w.backing.Conform(nil, fields)
}

// Fetch makes sure that memory has every row which passes a pattern.
func (w *Workspace) Fetch(pattern *ir.Condition) error {
	if w.backing == nil {
		return nil
	}
	return w.backing.Fetch(pattern)
}

// Select returns the elements that pass a pattern, wherever they are, oldest first.
func (w *Workspace) Select(pattern *ir.Condition) ([]*wm.Element, error) {
	if err := w.Fetch(pattern); err != nil {
		return nil, err
	}
	return w.passing(pattern), nil
}

func (w *Workspace) passing(pattern *ir.Condition) []*wm.Element {
	return w.Memory.OldestFirst(func(e *wm.Element) bool { return pattern.Admits(w.Symbols, e) })
}

// Find returns the element that has a tag, wherever it is, or nil.
func (w *Workspace) Find(tag wm.Tag) (*wm.Element, error) {
	if w.backing != nil {
		if err := w.backing.FetchTag(tag); err != nil {
			return nil, err
		}
	}
	return w.Memory.Find(tag), nil
}

// ErrNoElement is the cause of an error about a tag that no element has.
var ErrNoElement = errors.New("there is no element")

// NoSuchTag returns that error.
func NoSuchTag(tag wm.Tag) error { return fmt.Errorf("%w with tag %d", ErrNoElement, tag) }

// Load adds a row that the database held at the start.
func (w *Workspace) Load(fields []wm.Value) *wm.Element {
	row := w.Memory.Add(fields)
	w.entered(row)
	w.tell(wm.Change{New: row}, Loaded)
	return row
}

// AddFetched is Load for a row that is read late, perhaps in the middle of matching. It has the
// given tag, or for 0 the next.
func (w *Workspace) AddFetched(tag wm.Tag, fields []wm.Value) *wm.Element {
	if tag == 0 {
		w.Memory.Advance(1)
		tag = w.Memory.Clock()
	}
	row := w.Memory.Adopt(tag, fields)
	if w.tell(wm.Change{New: row}, Fetched); !w.Remote(row.Class()) {
		w.Matcher.AddFetched(row)
		if r := w.Relation(row.Class()); r != nil { // it was there all along, so no one is told
			r.tuples.Add(wm.HashTuple(row.Fields), row)
		}
	}
	return row
}

// Mirror makes memory follow the database: it inserts if old is nil and deletes if fields is.
func (w *Workspace) Mirror(old *wm.Element, fields []wm.Value) *wm.Element {
	return w.replace(old, fields, Mirrored)
}
