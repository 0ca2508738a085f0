package transaction

import (
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/wm"
)

// EventRules returns the kind of the rules that have an event condition.
func (l *Log) EventRules() rulebase.Kind { return eventRules{cycle.Ordinary{Cycle: l.cycle}, l} }

type eventRules struct {
	cycle.Ordinary
	log *Log
}

// Fire takes all of a rule's instantiations and empties its windows before any of them fires, so
// that the rule sees its own changes next time.
func (k eventRules) Fire(rule *rulebase.Rule) error {
	frames, err := k.Cycle.TakeAll(rule)
	if err != nil {
		return err
	}
	k.log.open.windows.clearRule(rule.ID)
	k.log.ForgetHistory() // back could not fill the windows again
	return k.Cycle.FireEach(rule, frames)
}

// ForgetEvents empties every window.
func (l *Log) ForgetEvents() { l.open.windows.clearAll() }

// Events returns what an event condition can see now, oldest first.
func (l *Log) Events(c *ir.Condition) (shown []*wm.Element) {
	for _, w := range l.open.windows.byClass[c.Class] {
		if w.condition == c {
			shown = slices.Collect(maps.Values(w.shown))
		}
	}
	wm.SortOldestFirst(shown)
	return shown
}
