package transaction

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// A window is the net effect that one event condition can see: all that has changed since its
// rule last began to fire, or else since the transaction began. The matcher sees the effects as
// shadows: copies of elements, which only that condition matches.
type window struct {
	condition *ir.Condition
	net       wm.Net
	shown     map[wm.Tag]*wm.Element // the shadows, by the identity of their elements
}

// windows are those of all the rules.
type windows struct {
	matcher *rete.Matcher
	symbols *wm.Symbols
	byClass map[wm.Value][]*window // under nil, those of conditions that name no class
	byRule  map[int][]*window
	used    []*window // those that may hold something
}

// add gives each event condition of a rule a window, with what has changed so far.
func (ws *windows) add(id int, rule *ir.Rule, soFar *wm.Net) {
	for _, c := range rule.Positives {
		if c.Event == ir.NoEvent {
			continue
		}
		if ws.byRule == nil {
			ws.byClass, ws.byRule = map[wm.Value][]*window{}, map[int][]*window{}
		}
		w := &window{condition: c}
		ws.byClass[c.Class], ws.byRule[id] = append(ws.byClass[c.Class], w), append(ws.byRule[id], w)
		for _, change := range soFar.Changes() {
			ws.show(w, change)
		}
	}
}

func (ws *windows) drop(rule int) {
	ws.clearRule(rule)
	for _, w := range ws.byRule[rule] {
		class := w.condition.Class
		ws.byClass[class] = slices.DeleteFunc(ws.byClass[class], func(other *window) bool { return other == w })
	}
	delete(ws.byRule, rule)
}

// note shows a change to the windows that it concerns.
func (ws *windows) note(change wm.Change) {
	for _, w := range ws.byClass[wm.Nil] {
		ws.show(w, change)
	}
	if class := change.Element().Class(); !class.IsNil() {
		for _, w := range ws.byClass[class] {
			ws.show(w, change)
		}
	}
}

func (ws *windows) show(w *window, change wm.Change) {
	if w.shown == nil {
		w.shown, ws.used = map[wm.Tag]*wm.Element{}, append(ws.used, w)
	}
	id := change.Element().ID
	before, now := w.shown[id], visible(w.condition, w.net.Add(change))
	if before != nil && now != nil && before.Tag == now.Tag {
		return
	}
	if before != nil {
		ws.matcher.Remove(before)
		delete(w.shown, id)
	}
	if now != nil && w.condition.Admits(ws.symbols, now) {
		w.shown[id] = now.Shadow()
		ws.matcher.AddEvent(w.condition, w.shown[id])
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

func (ws *windows) clear(w *window) {
	for _, shadow := range w.shown {
		ws.matcher.Remove(shadow)
	}
	if w.net = (wm.Net{}); w.shown != nil {
		w.shown = map[wm.Tag]*wm.Element{}
	}
}

func (ws *windows) clearRule(rule int) {
	for _, w := range ws.byRule[rule] {
		ws.clear(w)
	}
}

func (ws *windows) clearAll() {
	for _, w := range ws.used {
		ws.clear(w)
		w.shown = nil
	}
	ws.used = nil
}
