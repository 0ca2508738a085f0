package engine

import (
	"fmt"
	"slices"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// historyDepth is how many steps back can undo.
const historyDepth = 32

// A history remembers the latest steps, for back.
type history struct {
	steps  []pastStep
	firing bool // changes belong to the last step, not to a command
}

type pastStep struct {
	rule       *rule
	changes    []wm.Change
	refraction rete.Journal // from its start until the next step's
}

// begin opens a step. The matcher's journal must just have been taken.
func (h *history) begin(r *rule) {
	if len(h.steps) == historyDepth {
		h.steps = slices.Delete(h.steps, 0, 1)
	}
	h.steps, h.firing = append(h.steps, pastStep{rule: r}), true
}

func (h *history) forget() { *h = history{} }

func (h *history) extend(journal *rete.Journal) {
	if n := len(h.steps); n > 0 {
		h.steps[n-1].refraction.Append(journal)
	}
}

func (h *history) end() { h.firing = false }

func (h *history) note(c wm.Change) {
	if h.firing {
		last := &h.steps[len(h.steps)-1]
		last.changes = append(last.changes, c)
	}
}

func (h *history) mark(symbols *wm.Symbols) {
	for _, step := range h.steps {
		for _, c := range step.changes {
			if c.Old != nil {
				symbols.Mark(c.Old.Fields)
			}
		}
	}
}

// back undoes the latest steps. What commands have changed since stays.
func (e *Engine) back(pos diag.Pos, count int64) error {
	h := e.history
	for ; count > 0; count-- {
		if len(h.steps) == 0 {
			e.warn(diag.Errorf(pos, "there are no more firings to undo; the last %d are remembered, but none from before a commit, sql or a rule with events", historyDepth))
			return nil
		}
		e.checkpoint()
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
func (e *Engine) lostSince(changes []wm.Change) *wm.Element {
	removed := map[*wm.Element]bool{}
	for _, c := range slices.Backward(changes) {
		if c.New != nil && !removed[c.New] && !e.memory.Holds(c.New) {
			return c.New
		}
		removed[c.Old] = true
	}
	return nil
}

// undo takes changes back. To the transaction, that is one more change.
func (e *Engine) undo(changes []wm.Change) {
	for _, c := range slices.Backward(changes) {
		e.takeBack(c)
		inverse := wm.Change{Old: c.New, New: c.Old}
		if e.record(inverse); e.session != nil {
			e.session.Changed(inverse)
		}
	}
}
