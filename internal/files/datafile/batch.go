package datafile

import (
	"iter"
	"runtime"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A large file of delimited text is read in batches of rows, by two goroutines if there are the cores
// for it. One cuts the rows and gets the memory for their values; the other makes the values, in order.
// Only the second touches the symbols and the surveys, so nothing depends on how they are scheduled.

// largeFile is the size from which that is worth its cost.
const largeFile = 1 << 18

const (
	batchCells   = 1 << 12 // a batch fits the processor's cache
	batchesAhead = 4
)

// A batch is some rows with their elements, whose fields are still to be filled.
type batch struct {
	cells    []cell
	rowEnds  []int        // in cells
	elements [][]wm.Value // for each row
}

// passInBatches is pass for the one sheet of a delimited file.
func (f *File) passInBatches(s *sheet, problems *diag.List, value func(*series, *cell) wm.Value) {
	var noted diag.List // by the goroutine that cuts
	var texts []string
	blocks := &blocks{file: f}
	keeping := func() bool { return !f.stale }
	for b := range batches(f.format, &noted, blocks, s.width, keeping) {
		if !f.stale {
			texts = b.appendTexts(texts[:0])
			s.symbols.Expect(texts)
		}
		start := 0
		for row, end := range b.rowEnds {
			fields := f.scratchElement(s.width)
			if len(b.elements) > 0 {
				fields = b.elements[row]
			}
			s.fill(fields, b.cells[start:end], value)
			start = end
		}
		if f.problems.Full() {
			break
		}
	}
	f.facts = blocks.facts
	problems.Merge(&noted)
}

// appendTexts appends the cells that are likely to become symbols.
func (b *batch) appendTexts(texts []string) []string {
	for i := range b.cells {
		if text := b.cells[i].text; text != "" && text[0] > '9' {
			texts = append(texts, text)
		}
	}
	return texts
}

// A request is an empty batch to be filled, and whether its rows need elements.
type request struct {
	*batch
	keep bool
}

// batches visits the rows of a format. A batch gets elements if keeping said so when it was asked
// for. When the visit ends, no goroutine is left that uses problems or blocks.
func batches(from format, problems *diag.List, blocks *blocks, width int, keeping func() bool) iter.Seq[*batch] {
	// cut fills batches. It hands each to exchange, which returns the next request, or none to stop.
	cut := func(r request, exchange func(*batch) request) {
		from.rows(problems, func(_ *table, cells []cell) bool {
			r.cells = append(r.cells, cells...)
			if r.rowEnds = append(r.rowEnds, len(r.cells)); r.keep {
				r.elements = append(r.elements, blocks.newElement(width))
			}
			if len(r.cells) >= batchCells {
				r = exchange(r.batch)
			}
			return r.batch != nil
		})
		if r.batch != nil {
			exchange(r.batch)
		}
	}
	ask := func(b *batch) request {
		*b = batch{b.cells[:0], b.rowEnds[:0], b.elements[:0]}
		return request{b, keeping()}
	}
	return func(yield func(*batch) bool) {
		if runtime.GOMAXPROCS(0) == 1 {
			cut(ask(&batch{}), func(b *batch) request {
				if !yield(b) {
					return request{}
				}
				return ask(b)
			})
			return
		}
		requests, full := make(chan request, batchesAhead), make(chan *batch, batchesAhead)
		for range batchesAhead {
			requests <- ask(&batch{})
		}
		go func() {
			defer close(full)
			cut(<-requests, func(b *batch) request {
				full <- b
				return <-requests
			})
		}()
		defer func() {
			close(requests)
			for range full { //nolint:revive // it only waits for the end
			}
		}()
		for b := range full {
			if !yield(b) {
				return
			}
			requests <- ask(b)
		}
	}
}
