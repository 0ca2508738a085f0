package lint

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A change is a make, a modify or a remove, as far as it is known before a run.
type change struct {
	pos     diag.Pos
	class   wm.Value      // nil if unknown
	target  *ir.Condition // that matched the element; nil for a make, or after cbind
	makes   bool
	removes bool
	fields  map[int]ir.Expr // nil if unknown
	always  bool            // it is in no if and no foreach
}

func changesOf(r *ir.Rule) (changes []*change) {
	for action := range ir.Walk(r.Actions) {
		ch := change{pos: action.Position(), always: slices.Contains(r.Actions, action)}
		classes := r.ClassesChanged(action)
		if slot := ir.ElementOf(action); slot >= 0 && slot < len(r.Positives) {
			ch.target = r.Positives[slot]
		}
		switch traits := action.Traits(); traits.Change {
		case ir.Makes:
			ch.makes, ch.fields = true, ir.StaticFields(traits.Operands, 0)
		case ir.Modifies:
			ch.fields = ir.StaticFields(traits.Operands, 0)
			if class, ok := ch.fields[0].(*ir.Constant); ok && !slices.Contains(classes, class.Value) {
				changes = append(changes, &change{class: class.Value, makes: true})
				ch.removes = true
			}
		case ir.Removes:
			ch.removes = true
		case ir.MakesAnything:
			ch.makes = true
		default:
			continue
		}
		for _, class := range classes {
			ch.class = class
			changes = append(changes, new(ch))
		}
	}
	return changes
}

// keeps reports whether a field of the target stays as it was.
func (ch *change) keeps(field int) bool {
	return ch.target != nil && ch.fields != nil && ch.fields[field] == nil
}

// value returns what a field holds afterwards, if that is known.
func (ch *change) value(field int) (wm.Value, bool) {
	if constant, ok := ch.fields[field].(*ir.Constant); ok {
		return constant.Value, true
	}
	if field == 0 {
		return ch.class, true
	}
	if ch.keeps(field) {
		return equality(ch.target, field)
	}
	return wm.Nil, ch.makes && ch.fields != nil && ch.fields[field] == nil
}

// mayPass reports whether the element that results could pass the constant tests of c.
func (ch *change) mayPass(s *wm.Symbols, c *ir.Condition) bool {
	return !ch.removes && !slices.ContainsFunc(c.Constants, func(t ir.ConstantTest) bool {
		v, known := ch.value(t.Field)
		return known && !t.Holds(s, v)
	})
}

// mustPass reports whether the element that results is sure to pass the constant tests of c.
func (ch *change) mustPass(s *wm.Symbols, c *ir.Condition) bool {
	for _, t := range c.Constants {
		v, known := ch.value(t.Field)
		if passes := known && t.Holds(s, v) || ch.target == c && ch.keeps(t.Field); !passes {
			return false
		}
	}
	return !ch.removes
}

// equality returns the constant that a field of c must equal.
func equality(c *ir.Condition, field int) (wm.Value, bool) {
	for _, t := range c.Constants {
		if t.Field == field && isEquality(t) {
			return t.Value, true
		}
	}
	return wm.Nil, false
}

func isEquality(t ir.ConstantTest) bool { return t.Choices == nil && t.Predicate == wm.Equal }

// mayStop reports whether a loop through a rule could end for a reason that the checks cannot see:
// an action diverts the run, unmakes a tuple, or stores a value from input or an external.
func mayStop(r *ir.Rule) bool {
	for action := range ir.Walk(r.Actions) {
		t := action.Traits()
		if t.Diverts || t.Change == ir.Unmakes || !t.Effect && slices.ContainsFunc(t.Operands, comesFromOutside) {
			return true
		}
	}
	return false
}

func comesFromOutside(item ir.Expr) bool {
	switch item.(type) {
	case *ir.Accept, *ir.Call:
		return true
	}
	return false
}
