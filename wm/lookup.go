package wm

import (
	"iter"
	"slices"
)

// A Lookup is a map[Value]T that only grows. It serves the small tables that every change to working
// memory consults, where it is several times quicker than a map. The zero Lookup is empty.
type Lookup[T any] struct {
	places []place[T] // probed linearly; a power of two of them, at most half of which are taken
	size   int
}

type place[T any] struct {
	key   Value
	item  T
	taken bool
}

// find returns the place of a key, or the free one where it belongs. There must be places.
func (l *Lookup[T]) find(key Value) *place[T] {
	for i := (key.bits ^ key.bits>>32 ^ key.tag) * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		if p := &l.places[i&uint64(len(l.places)-1)]; p.key == key || !p.taken {
			return p
		}
	}
}

// Len returns the number of keys.
func (l *Lookup[T]) Len() int { return l.size }

// Get returns the item of a key, or the zero T.
func (l *Lookup[T]) Get(key Value) (item T) {
	if l.size > 0 {
		item = l.find(key).item
	}
	return item
}

// Has reports whether a key has been set.
func (l *Lookup[T]) Has(key Value) bool { return l.size > 0 && l.find(key).taken }

// Set gives a key an item.
func (l *Lookup[T]) Set(key Value, item T) {
	if 2*l.size >= len(l.places) {
		old := *l
		l.places = make([]place[T], max(2*len(old.places), 2))
		for key, item := range old.All() {
			*l.find(key) = place[T]{key, item, true}
		}
	}
	p := l.find(key)
	if !p.taken {
		l.size++
	}
	*p = place[T]{key, item, true}
}

// All visits the keys and their items in no useful order.
func (l *Lookup[T]) All() iter.Seq2[Value, T] {
	return func(yield func(Value, T) bool) {
		for _, p := range l.places {
			if p.taken && !yield(p.key, p.item) {
				return
			}
		}
	}
}

// Clone returns a copy that can grow without affecting l.
func (l *Lookup[T]) Clone() Lookup[T] { return Lookup[T]{slices.Clone(l.places), l.size} }
