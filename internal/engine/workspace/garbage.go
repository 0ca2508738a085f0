package workspace

import (
	"slices"

	"github.com/c5/c5/wm"
)

// garbage is what lets a long run reuse the room of removed elements and of unused symbols.
type garbage struct {
	removed   []*wm.Element // since the last Collect
	retains   bool          // someone keeps removed elements, so none is reused
	holders   []func(*wm.Symbols)
	pinned    [][]wm.Value
	nextSweep int // the weight of the symbols at which the unused ones are looked for
}

// fewestToSweep keeps small runs from ever collecting symbols.
const fewestToSweep = 1 << 14

// Retain keeps removed elements valid from now on, for a listener that remembers them. Before
// each sweep of the symbols, mark must mark those that it still needs.
func (w *Workspace) Retain(mark func(*wm.Symbols)) {
	w.retains, w.removed, w.holders = true, nil, append(w.holders, mark)
	w.Memory.StopPooling()
}

// Hold is Retain for a listener that remembers values, but no removed elements.
func (w *Workspace) Hold(mark func(*wm.Symbols)) { w.holders = append(w.holders, mark) }

// Pin protects the symbols among some values until the result is called. Pins nest.
func (w *Workspace) Pin(values ...[]wm.Value) (unpin func()) {
	before := len(w.pinned)
	w.pinned = append(w.pinned, values...)
	return func() { w.pinned = slices.Delete(w.pinned, before, len(w.pinned)) }
}

// Collect frees what has become unreachable. No frame may be waiting to fire.
func (w *Workspace) Collect() {
	for _, old := range w.removed {
		w.Memory.Recycle(old)
	}
	w.removed = w.removed[:0]
	if w.Symbols.Weight() >= w.nextSweep {
		w.sweepSymbols()
	}
}

// sweepSymbols forgets the symbols that were made at run time and that nothing holds any more.
// The next sweep waits for as many new symbols as this one had lists of values to look at, which
// keeps the cost for each symbol constant.
func (w *Workspace) sweepSymbols() {
	for element := range w.Memory.All() {
		w.Symbols.Mark(element.Fields)
	}
	w.Matcher.Mark()
	for _, values := range w.pinned {
		w.Symbols.Mark(values)
	}
	for _, mark := range w.holders {
		mark(w.Symbols)
	}
	marked := w.Symbols.Sweep()
	w.nextSweep = 2*w.Symbols.Weight() + marked + fewestToSweep
}
