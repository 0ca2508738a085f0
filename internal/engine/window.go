package engine

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A window is the net effect that one event condition can see: all that has changed since its
// rule last began to fire, or else since the transaction began. The matcher sees the effects as
// shadows, which only that condition matches.
type window struct {
	rule      int
	condition *ir.Condition
	net       wm.Net
	shown     map[wm.Tag]*wm.Element // by identity
}

// windows finds the windows that a change concerns.
type windows struct {
	byClass map[wm.Value][]*window // under nil, those of conditions that name no class
	byRule  map[int][]*window
	open    []*window // those that may hold something
}

// openWindows gives a rule its windows, with what the transaction has changed so far.
func (e *Engine) openWindows(id int, rule *ir.Rule) {
	all := &e.transaction.windows
	if all.byRule == nil {
		all.byClass, all.byRule = map[wm.Value][]*window{}, map[int][]*window{}
	}
	for _, c := range rule.Positives {
		if c.Event == ir.NoEvent {
			continue
		}
		w := &window{rule: id, condition: c}
		all.byClass[c.Class], all.byRule[id] = append(all.byClass[c.Class], w), append(all.byRule[id], w)
		for _, change := range e.transaction.net.Changes() {
			e.show(w, change)
		}
	}
}

func (e *Engine) closeWindows(id int) {
	all := &e.transaction.windows
	for _, w := range all.byRule[id] {
		e.clear(w)
		all.byClass[w.condition.Class] = slices.DeleteFunc(all.byClass[w.condition.Class], func(other *window) bool { return other == w })
	}
	delete(all.byRule, id)
}

func (e *Engine) showEverywhere(change wm.Change) {
	byClass := e.transaction.windows.byClass
	for _, w := range byClass[wm.Nil] {
		e.show(w, change)
	}
	if class := change.Element().Class(); !class.IsNil() {
		for _, w := range byClass[class] {
			e.show(w, change)
		}
	}
}

func (e *Engine) show(w *window, change wm.Change) {
	if w.shown == nil {
		w.shown, e.transaction.windows.open = map[wm.Tag]*wm.Element{}, append(e.transaction.windows.open, w)
	}
	id := change.Element().ID
	before, now := w.shown[id], visible(w.condition, w.net.Add(change))
	if before != nil && now != nil && before.Tag == now.Tag {
		return
	}
	if before != nil {
		e.matcher.Remove(before)
		delete(w.shown, id)
	}
	if now != nil && w.condition.Admits(now) {
		w.shown[id] = now.Shadow()
		e.matcher.AddEvent(w.condition, w.shown[id])
	}
}

// visible returns the version that an event condition sees of a net change, or nil.
func visible(c *ir.Condition, net wm.Change) *wm.Element {
	switch {
	case c.Event == ir.Inserted && net.Old == nil:
		return net.New
	case c.Event == ir.Deleted && net.New == nil:
		return net.Old
	case net.Old == nil || net.New == nil || !net.Differs(c.Watched):
		return nil
	case c.Event == ir.Updated:
		return net.New
	case c.Event == ir.Previous:
		return net.Old
	}
	return nil
}

func (e *Engine) clear(w *window) {
	for _, shadow := range w.shown {
		e.matcher.Remove(shadow)
	}
	if w.net = (wm.Net{}); w.shown != nil {
		w.shown = map[wm.Tag]*wm.Element{}
	}
}

func (e *Engine) clearAllWindows() {
	for _, w := range e.transaction.windows.open {
		e.clear(w)
		w.shown = nil
	}
	e.transaction.windows.open = nil
}
