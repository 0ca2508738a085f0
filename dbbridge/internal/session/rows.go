package session

import (
	"iter"

	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/wm"
)

// A Row is what the database had at the last read or write: a version of an element, and where it
// is. The zero Row means that the database has none.
type Row struct {
	Element *wm.Element
	At      mapping.Address
}

// Rows holds the rows of a table by the identity of their elements. Those that were loaded have
// consecutive identities and need no map. The index by address is built at its first use, which most
// runs never reach.
type Rows struct {
	first     wm.Tag
	loaded    []Row
	later     map[wm.Tag]Row
	byAddress map[mapping.Address]wm.Tag
}

// IsEmpty reports whether there is certainly no row.
func (r *Rows) IsEmpty() bool { return len(r.loaded)+len(r.later) == 0 }

// Get returns the row of an element.
func (r *Rows) Get(id wm.Tag) Row {
	if i := id - r.first; i >= 0 && int(i) < len(r.loaded) {
		return r.loaded[i]
	}
	return r.later[id]
}

// Add records a row that has just been read into memory. A rollback keeps it, as it keeps the element.
func (r *Rows) Add(e *wm.Element, at mapping.Address) { r.set(e.ID, Row{e, at}) }

func (r *Rows) set(id wm.Tag, to Row) {
	if r.byAddress != nil {
		if old := r.Get(id); old.Element != nil && r.byAddress[old.At] == id {
			delete(r.byAddress, old.At)
		}
		if to.Element != nil {
			r.byAddress[to.At] = id
		}
	}
	if r.loaded == nil && len(r.later) == 0 {
		r.first = id
	}
	switch i := int(id - r.first); {
	case i >= 0 && i < len(r.loaded):
		r.loaded[i] = to
	case to.Element == nil:
		delete(r.later, id)
	case i == len(r.loaded) && len(r.later) == 0:
		r.loaded = append(r.loaded, to)
	case r.later == nil:
		r.later = map[wm.Tag]Row{id: to}
	default:
		r.later[id] = to
	}
}

// All yields the rows, in no particular order.
func (r *Rows) All() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for _, loaded := range r.loaded {
			if loaded.Element != nil && !yield(loaded) {
				return
			}
		}
		for _, later := range r.later {
			if !yield(later) {
				return
			}
		}
	}
}

// At returns the element at an address, or nil.
func (r *Rows) At(at mapping.Address) *wm.Element {
	if r.byAddress == nil {
		r.byAddress = make(map[mapping.Address]wm.Tag, len(r.loaded))
		for each := range r.All() {
			r.byAddress[each.At] = each.Element.ID
		}
	}
	if id, ok := r.byAddress[at]; ok {
		return r.Get(id).Element
	}
	return nil
}

// Len returns the number of rows.
func (r *Rows) Len() int {
	r.At("") // builds the index
	return len(r.byAddress)
}
