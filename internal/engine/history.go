package engine

import (
	"fmt"
	"slices"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/rete"
	"github.com/c5/c5/internal/wm"
)

// historyDepth is how many steps back can undo.
const historyDepth = 32

// A change is an element that entered or left working memory.
type change struct {
	element *wm.Element
	entered bool
}

// A history remembers the latest steps, for back.
type history struct {
	steps  []pastStep
	firing bool // changes belong to the last step, not to a command
}

type pastStep struct {
	rule       *rule
	changes    []change
	refraction rete.Journal // from its start until the next step's
}

// begin opens a step. since is the matcher's journal from the start of the step before.
func (h *history) begin(r *rule, since *rete.Journal) {
	h.extend(since)
	if len(h.steps) == historyDepth {
		h.steps = slices.Delete(h.steps, 0, 1)
	}
	h.steps, h.firing = append(h.steps, pastStep{rule: r}), true
}

func (h *history) extend(journal *rete.Journal) {
	if n := len(h.steps); n > 0 && journal != nil {
		h.steps[n-1].refraction.Append(journal)
	}
}

func (h *history) end() { h.firing = false }

func (h *history) note(c change) {
	if h.firing {
		last := &h.steps[len(h.steps)-1]
		last.changes = append(last.changes, c)
	}
}

func (h *history) mark(symbols *wm.Symbols) {
	for _, step := range h.steps {
		for _, c := range step.changes {
			symbols.Mark(c.element.Fields)
		}
	}
}

// back undoes the latest steps. What commands have changed since stays.
func (e *Engine) back(pos diag.Pos, count int64) error {
	h := e.history
	for ; count > 0; count-- {
		if len(h.steps) == 0 {
			e.warn(diag.Errorf(pos, "there are no more firings to undo; the last %d are remembered", historyDepth))
			return nil
		}
		last := h.steps[len(h.steps)-1]
		if gone := e.lostSince(last.changes); gone != nil {
			return fmt.Errorf("cannot undo rule %s: element %d, which it made, has been changed since", last.rule.Name.Text, gone.Tag)
		}
		if h.steps = h.steps[:len(h.steps)-1]; e.watch >= 1 {
			e.ports.TraceLine("undo: " + last.rule.Name.Text)
		}
		e.undo(last.changes)
		if err := e.matcher.Revert(&last.refraction); err != nil {
			return err
		}
	}
	return nil
}

// lostSince returns an element that the changes left in memory and that is no longer there.
func (e *Engine) lostSince(changes []change) *wm.Element {
	removed := map[*wm.Element]bool{}
	for _, c := range slices.Backward(changes) {
		if !c.entered {
			removed[c.element] = true
		} else if !removed[c.element] && !e.Memory.Holds(c.element) {
			return c.element
		}
	}
	return nil
}

// undo takes changes back. Elements return with their old tags, and the counter stays.
func (e *Engine) undo(changes []change) {
	for _, c := range slices.Backward(changes) {
		if c.entered {
			e.Memory.Withdraw(c.element)
			e.left(c.element)
		} else {
			e.Memory.Restore(c.element)
			e.entered(c.element)
		}
	}
}
