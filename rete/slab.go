package rete

// A ref names an item of a slab. The zero ref names none.
//
// Tokens link to each other by refs, not pointers: that halves their size, and leaves the
// garbage collector almost nothing to trace.
type ref int32

// A slab allocates items in pages, which never move, and reuses those that are released.
type slab[T any] struct {
	pages []*[pageSize]T
	spare [][pageSize]T // allocated, and not yet among the pages
	free  []ref
	top   ref // the highest ref so far
}

const (
	pageBits = 7
	pageSize = 1 << pageBits
	// A large slab allocates up to this many pages at once. That is quicker, and the allocator
	// would round a single page of tokens up by a seventh.
	largestBatch = 64
)

func (s *slab[T]) at(r ref) *T { return &s.pages[uint32(r)>>pageBits][r&(pageSize-1)] }

// alloc returns an item that is not zeroed: the caller must set all of it.
func (s *slab[T]) alloc() (ref, *T) {
	var r ref
	if n := len(s.free); n > 0 {
		r, s.free = s.free[n-1], s.free[:n-1]
	} else {
		s.top++
		if r = s.top; int(r>>pageBits) == len(s.pages) {
			s.addPage()
		}
	}
	return r, s.at(r)
}

func (s *slab[T]) addPage() {
	if len(s.spare) == 0 {
		s.spare = make([][pageSize]T, min(1+len(s.pages)/8, largestBatch))
	}
	s.pages, s.spare = append(s.pages, &s.spare[0]), s.spare[1:]
}

func (s *slab[T]) release(r ref) { s.free = append(s.free, r) }

// put stores a value in a new item.
func (s *slab[T]) put(value T) ref {
	r, item := s.alloc()
	*item = value
	return r
}

// take releases an item and returns its value.
func (s *slab[T]) take(r ref) (value T) {
	item := s.at(r)
	value, *item = *item, value
	s.release(r)
	return value
}
