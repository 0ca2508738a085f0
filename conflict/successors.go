package conflict

import (
	"iter"
	"slices"

	"github.com/emirpasic/gods/sets/linkedhashset"
)

// successors is the set of members that one member was declared to precede. It keeps the order of
// declaration, which shows in drawings and in the message about a cycle. The zero value is empty
// and allocates nothing, since most rules are in no pair.
type successors struct{ ids *linkedhashset.Set }

func (s successors) empty() bool { return s.ids == nil }

func (s successors) has(id int) bool { return s.ids != nil && s.ids.Contains(id) }

func (s *successors) add(id int) {
	if s.ids == nil {
		s.ids = linkedhashset.New()
	}
	s.ids.Add(id)
}

// remove takes out an id that the set has.
func (s *successors) remove(id int) {
	if s.ids.Remove(id); s.ids.Empty() {
		s.ids = nil
	}
}

func (s successors) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		if s.ids == nil {
			return
		}
		for it := s.ids.Iterator(); it.Next(); {
			if !yield(it.Value().(int)) {
				return
			}
		}
	}
}

func (s successors) list() []int { return slices.Collect(s.all()) }

func (s successors) clone() successors {
	if s.ids == nil {
		return s
	}
	return successors{linkedhashset.New(s.ids.Values()...)}
}
