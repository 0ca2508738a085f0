package transaction

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// historyDepth is how many steps back can undo.
const historyDepth = 32

// ErrNoHistory says that Back has nothing left to undo.
var ErrNoHistory = fmt.Errorf("there are no more firings to undo; the last %d are remembered, but none from before a commit, sql or a rule with events", historyDepth)

// A history remembers the latest steps. A nil history remembers none.
type history struct {
	steps  []pastStep
	inStep bool // changes belong to the last of the steps, not to a command
}

type pastStep struct {
	rule       string
	changes    []wm.Change
	underived  []*wm.Element // the derived tuples that have gone since it began
	remote     bool          // it has also changed a row that only the database keeps
	refraction rete.Journal  // from its start until the next step's
	restore    func()
}

// begin opens a step. The matcher's journal must just have been taken.
func (h *history) begin(r *rulebase.Rule, bookmark func() func()) {
	if h == nil {
		return
	}
	if len(h.steps) == historyDepth {
		h.steps = slices.Delete(h.steps, 0, 1)
	}
	h.steps, h.inStep = append(h.steps, pastStep{rule: r.Name.Text, restore: bookmark()}), true
}

func (h *history) end() {
	if h != nil {
		h.inStep = false
	}
}

func (h *history) note(c wm.Change) {
	if h != nil && h.inStep {
		last := &h.steps[len(h.steps)-1]
		last.changes = append(last.changes, c)
	}
}

func (h *history) noteDerived(c wm.Change) {
	if h != nil && len(h.steps) > 0 && c.Old != nil {
		last := &h.steps[len(h.steps)-1]
		last.underived = append(last.underived, c.Old)
	}
}

func (h *history) noteRemote() {
	if h != nil && h.inStep {
		h.steps[len(h.steps)-1].remote = true
	}
}

func (h *history) extend(journal *rete.Journal) {
	if h != nil && len(h.steps) > 0 {
		h.steps[len(h.steps)-1].refraction.Append(journal)
	}
}

func (h *history) mark(symbols *wm.Symbols) {
	if h == nil {
		return
	}
	for _, step := range h.steps {
		for _, tuple := range step.underived {
			symbols.Mark(tuple.Fields)
		}
		for _, c := range step.changes {
			if c.Old != nil {
				symbols.Mark(c.Old.Fields)
			}
		}
	}
}

// ForgetHistory is for when something has happened that Back could not undo.
func (l *Log) ForgetHistory() {
	if l.history != nil {
		*l.history = history{}
	}
}

// Back undoes the latest step, and first tells announce the name of its rule. What commands have
// changed since the step stays.
func (l *Log) Back(announce func(rule string)) error {
	h := l.history
	if len(h.steps) == 0 {
		return ErrNoHistory
	}
	l.checkpoint()
	last := h.steps[len(h.steps)-1]
	if backing := l.space.Backing(); last.remote || backing != nil && backing.MatchesRules() {
		return fmt.Errorf("cannot undo rule %s: back needs the rows in memory, and matching in SQL leaves them in the database", last.rule)
	}
	if gone := l.lostSince(last.changes); gone != nil {
		return fmt.Errorf("cannot undo rule %s: element %d, which it made, has been changed since", last.rule, gone.Tag)
	}
	if twin, err := l.madeAgain(last.changes); err != nil {
		return err
	} else if twin != nil {
		return fmt.Errorf("cannot undo rule %s: a tuple that it removed has been made again, as element %d", last.rule, twin.Tag)
	}
	h.steps = h.steps[:len(h.steps)-1]
	announce(last.rule)
	for _, c := range slices.Backward(last.changes) {
		l.space.TakeBack(c, workspace.Undone)
	}
	err := l.space.RewindDerived(last.underived)
	last.restore()
	return cmp.Or(l.space.Matcher.Revert(&last.refraction), err)
}

// lostSince returns an element that the changes left in memory and that is no longer there.
func (l *Log) lostSince(changes []wm.Change) *wm.Element {
	removed := map[*wm.Element]bool{}
	for _, c := range slices.Backward(changes) {
		if c.New != nil && !removed[c.New] && !l.space.Memory.Holds(c.New) {
			return c.New
		}
		removed[c.Old] = true
	}
	return nil
}

// madeAgain returns a tuple that a command has made since the changes removed its like, which
// could not come back without being a duplicate.
func (l *Log) madeAgain(changes []wm.Change) (*wm.Element, error) {
	own := map[*wm.Element]bool{}
	for _, c := range changes {
		own[c.New] = true
	}
	for _, c := range changes {
		if c.Old == nil || own[c.Old] {
			continue
		}
		if twin, err := l.space.Tuple(c.Old.Fields); err != nil || twin != nil && !own[twin] && twin.Tag > c.Old.Tag {
			return twin, err
		}
	}
	return nil, nil
}
