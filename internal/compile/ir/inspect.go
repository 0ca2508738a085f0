package ir

import (
	"iter"
	"slices"

	"github.com/c5/c5/wm"
)

// Questions that the analyses ask about conditions and rules.

// Classes returns the classes that a pattern can match; nil stands for any.
func (c *Condition) Classes() []wm.Value {
	for _, test := range c.Constants {
		if test.Field == 0 && test.Choices != nil && c.Class.IsNil() {
			return test.Choices
		}
	}
	return []wm.Value{c.Class}
}

// Equalities returns the fields, the class aside, that must equal a constant.
func (c *Condition) Equalities() map[int]wm.Value {
	equal := map[int]wm.Value{}
	for _, test := range c.Constants {
		if test.Field > 0 && test.Choices == nil && test.Predicate == wm.Equal {
			equal[test.Field] = test.Value
		}
	}
	return equal
}

// ClassesAt returns the classes that the element in a slot can have; nil stands for any.
func (r *Rule) ClassesAt(slot int) []wm.Value {
	if slot < 0 || slot >= len(r.Positives) {
		return []wm.Value{wm.Nil}
	}
	return r.Positives[slot].Classes()
}

// ClassesChanged returns the classes that an action of r, which changes working memory, may act
// on; nil stands for any.
func (r *Rule) ClassesChanged(action Action) []wm.Value {
	if slot := ElementOf(action); slot >= 0 {
		return r.ClassesAt(slot)
	}
	return []wm.Value{action.Traits().Class}
}

// Rebinds reports whether an action gives a variable another value.
func (r *Rule) Rebinds(v *Variable) bool {
	for action := range Walk(r.Actions) {
		if action.Traits().Binds == v {
			return true
		}
	}
	return false
}

// StaticFields returns the item that goes to each field, the first going to start. It returns nil
// if that is known only at run time.
func StaticFields(items []Expr, start int) map[int]Expr {
	fields, next := map[int]Expr{}, start
	for _, item := range items {
		switch x := item.(type) {
		case *Label:
			if _, named := x.Name.(*Text); x.Name != nil && !named {
				return nil
			}
			next = x.Field
		case *Substr, *Accept, *Call, *SetValues:
			return nil
		default:
			fields[next] = item
			next++
		}
	}
	return fields
}

// Leaves visits the rules that a control expression names.
func (x *ControlExpr) Leaves() iter.Seq[*ControlExpr] {
	return func(yield func(*ControlExpr) bool) { x.leaves(yield) }
}

func (x *ControlExpr) leaves(yield func(*ControlExpr) bool) bool {
	for _, part := range x.Parts {
		if !part.leaves(yield) {
			return false
		}
	}
	return x.Rule.Key == "" || yield(x)
}

// SetActions returns a rule's set-modify and set-remove actions if a database could do them
// without fetching the sets: none is inside an if, and no other action visits the members.
// Otherwise it returns nil.
func (r *Rule) SetActions() (actions []Action) {
	for action := range Walk(r.Actions) {
		if slot := ElementOf(action); slot >= 0 && slot < len(r.Positives) && r.Positives[slot].Set {
			if actions = append(actions, action); r.VisitsRows || !slices.Contains(r.Actions, action) {
				return nil
			}
		}
	}
	return actions
}
