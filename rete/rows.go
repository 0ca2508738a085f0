package rete

import "slices"

// A rowHeap is the binary heap of a queue: the best row is at 0, and the children of row i are 2i+1
// and 2i+2. It repeats package heap for one type, because every firing passes through it, and there
// each comparison and each move is a call through an interface.
type rowHeap []row

// appendRow doubles a full slice: append grows a large one by a quarter, and so copies more.
func appendRow(rows []row, r row) []row {
	if len(rows) == cap(rows) {
		rows = slices.Grow(rows, len(rows))
	}
	return append(rows, r)
}

// Push adds a row.
func (h *rowHeap) Push(q *queue, r row) {
	*h = appendRow(*h, r)
	h.up(q, len(*h)-1, 0, r)
}

// Remove takes out the row at a position.
func (h *rowHeap) Remove(q *queue, position int) {
	last := len(*h) - 1
	r := (*h)[last]
	if *h = (*h)[:last]; position < last {
		h.place(q, position, 0, r)
	}
}

// ReplaceFirst puts a row in the place of the best. It is quickest if that row is the best too.
func (h *rowHeap) ReplaceFirst(q *queue, r row) {
	rows, position := *h, 0
	for child := 1; child < len(rows); child = 2*position + 1 {
		if child = rows.better(q, child); !q.precedes(&rows[child], &r) {
			break
		}
		rows.set(q, position, rows[child])
		position = child
	}
	rows.set(q, position, r)
}

// Init makes a heap of rows in any order, in linear time.
func (h *rowHeap) Init(q *queue) {
	for i := len(*h) - 1; i >= 0; i-- {
		h.place(q, i, i, (*h)[i])
	}
}

// place fills a hole with a row that probably belongs near the bottom. So it first moves the hole
// all the way down, which takes one comparison at each level and not two.
func (h *rowHeap) place(q *queue, hole, highest int, r row) {
	rows := *h
	for child := 2*hole + 1; child < len(rows); child = 2*hole + 1 {
		child = rows.better(q, child)
		rows.set(q, hole, rows[child])
		hole = child
	}
	h.up(q, hole, highest, r)
}

// up puts a row into a hole or above it, but no higher than highest.
func (h *rowHeap) up(q *queue, hole, highest int, r row) {
	rows := *h
	for hole > highest {
		parent := (hole - 1) >> 1
		above := rows[parent]
		if above.key.Before(r.key) || above.key == r.key && !q.Before(r, above) {
			break
		}
		rows.set(q, hole, above)
		hole = parent
	}
	rows.set(q, hole, r)
}

// better returns the position of a first child or of its sibling, whichever has the better row.
func (h rowHeap) better(q *queue, child int) int {
	if child+1 < len(h) && q.precedes(&h[child+1], &h[child]) {
		return child + 1
	}
	return child
}

func (h rowHeap) set(q *queue, position int, r row) {
	h[position] = r
	q.Moved(r, position)
}

func (q *queue) precedes(a, b *row) bool {
	if a.key != b.key {
		return a.key.Before(b.key)
	}
	return q.Before(*a, *b)
}
