// Package heap keeps a slice as a binary heap whose items know their positions, so that any of them
// can leave in logarithmic time. Unlike container/heap it does not convert items to interfaces,
// which would allocate.
package heap

// An Order ranks the items of a heap and is told where they are.
type Order[T any] interface {
	Before(a, b T) bool
	Moved(item T, position int)
}

// A Heap has its first item at index 0. The children of item i are 2i+1 and 2i+2.
type Heap[T any] []T

// Push adds an item.
func (h *Heap[T]) Push(order Order[T], item T) {
	*h = append(*h, item)
	h.up(order, len(*h)-1, item)
}

// Remove takes out the item at a position.
func (h *Heap[T]) Remove(order Order[T], position int) {
	items, last := *h, len(*h)-1
	item := items[last]
	clear(items[last:])
	if *h = items[:last]; position < last {
		items[position] = item
		h.Fix(order, position)
	}
}

// Fix restores the heap after the item at a position has changed.
func (h *Heap[T]) Fix(order Order[T], position int) {
	items := *h
	if item := items[position]; position > 0 && order.Before(item, items[(position-1)/2]) {
		h.up(order, position, item)
	} else {
		h.down(order, position, item)
	}
}

// Init makes a heap of items in any order, in linear time.
func (h *Heap[T]) Init(order Order[T]) {
	for i := len(*h) - 1; i >= 0; i-- {
		h.down(order, i, (*h)[i])
	}
}

func (h *Heap[T]) up(order Order[T], i int, item T) {
	items := *h
	for i > 0 {
		parent := (i - 1) / 2
		if !order.Before(item, items[parent]) {
			break
		}
		items[i] = items[parent]
		order.Moved(items[i], i)
		i = parent
	}
	items[i] = item
	order.Moved(item, i)
}

func (h *Heap[T]) down(order Order[T], i int, item T) {
	items := *h
	for child := 2*i + 1; child < len(items); child = 2*i + 1 {
		if child+1 < len(items) && order.Before(items[child+1], items[child]) {
			child++
		}
		if !order.Before(items[child], item) {
			break
		}
		items[i] = items[child]
		order.Moved(items[i], i)
		i = child
	}
	items[i] = item
	order.Moved(item, i)
}
