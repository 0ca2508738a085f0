package loader

import (
	"fmt"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// mayRetype says why an attribute cannot get a new type now, if it cannot. What was read without
// the type has lost its spelling, so converting it afterwards would make 2134 of the code 02134.
// That goes for the values of elements and for the constants of rules.
func (l *Loader) mayRetype(class *wm.Class, a *wm.Attribute) error {
	for _, e := range l.Space.Memory.OldestFirst(func(e *wm.Element) bool { return e.Class() == class.Name }) {
		values := []wm.Value{e.Field(a.Field)}
		if a.Vector && a.Field < len(e.Fields) {
			values = e.Fields[a.Field:]
		}
		for _, v := range values {
			if converted, err := a.Type.Convert(l.Space.Symbols, v); err != nil || converted != v {
				return fmt.Errorf("element %d already holds %s there", e.Tag, l.Space.Printer().Value(v))
			}
		}
	}
	for _, rule := range l.Rules.Catalog.Rules() {
		if mentions(rule, class.Name) {
			return fmt.Errorf("rule %s was read without it", rule.Name.Text)
		}
	}
	return nil
}

func mentions(rule *ir.Rule, class wm.Value) bool {
	for c := range rule.Patterns() {
		if classes := c.Classes(); slices.Contains(classes, class) || slices.Contains(classes, wm.Nil) {
			return true
		}
	}
	for action := range ir.Walk(rule.Actions) {
		if action.Traits().Class == class {
			return true
		}
	}
	return false
}
