package dbbridge

import (
	"encoding/binary"
	"iter"
	"math"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/wm"
)

// A row is what the database has, as of the last read or write: a version of an element, and
// where. The zero row is none.
type row struct {
	element *wm.Element
	at      address
}

// rows holds the rows of a table by the identity of their elements. Those that were loaded have
// consecutive identities and need no map, and most runs never look one up by its address.
type rows struct {
	first     wm.Tag
	loaded    []row
	later     map[wm.Tag]row
	byAddress map[address]wm.Tag
}

func (r *rows) isEmpty() bool { return len(r.loaded)+len(r.later) == 0 }

func (r *rows) get(id wm.Tag) row {
	if i := id - r.first; i >= 0 && int(i) < len(r.loaded) {
		return r.loaded[i]
	}
	return r.later[id]
}

func (r *rows) set(id wm.Tag, to row) {
	if r.byAddress != nil {
		if old := r.get(id); old.element != nil && r.byAddress[old.at] == id {
			delete(r.byAddress, old.at)
		}
		if to.element != nil {
			r.byAddress[to.at] = id
		}
	}
	if r.loaded == nil && len(r.later) == 0 {
		r.first = id
	}
	switch i := int(id - r.first); {
	case i >= 0 && i < len(r.loaded):
		r.loaded[i] = to
	case to.element == nil:
		delete(r.later, id)
	case i == len(r.loaded) && len(r.later) == 0:
		r.loaded = append(r.loaded, to)
	case r.later == nil:
		r.later = map[wm.Tag]row{id: to}
	default:
		r.later[id] = to
	}
}

func (r *rows) all() iter.Seq[row] {
	return func(yield func(row) bool) {
		for _, loaded := range r.loaded {
			if loaded.element != nil && !yield(loaded) {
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

// at returns the element at an address, or nil.
func (r *rows) at(at address) *wm.Element {
	if r.byAddress == nil {
		r.byAddress = make(map[address]wm.Tag, len(r.loaded))
		for each := range r.all() {
			r.byAddress[each.at] = each.element.ID
		}
	}
	if id, ok := r.byAddress[at]; ok {
		return r.get(id).element
	}
	return nil
}

// An address is the key of a row, encoded so that it can be compared and kept.
type address string

func addressOf(key []driver.Cell) address {
	var buffer [64]byte
	text := buffer[:0]
	for _, c := range key {
		switch text = append(text, byte(c.Kind)); c.Kind {
		case driver.Int:
			text = binary.AppendVarint(text, c.Int)
		case driver.Float:
			text = binary.AppendUvarint(text, math.Float64bits(c.Float))
		default:
			text = append(binary.AppendUvarint(text, uint64(len(c.Text))), c.Text...)
		}
	}
	return address(text)
}

func (a address) key() (key []driver.Cell) {
	for text := []byte(a); len(text) > 0; {
		c := driver.Cell{Kind: driver.CellKind(text[0])}
		n, size := binary.Uvarint(text[1:])
		switch c.Kind {
		case driver.Int:
			c.Int, _ = binary.Varint(text[1:])
		case driver.Float:
			c.Float = math.Float64frombits(n)
		default:
			c.Text = string(text[1+size:][:n])
			size += int(n)
		}
		key, text = append(key, c), text[1+size:]
	}
	return key
}
