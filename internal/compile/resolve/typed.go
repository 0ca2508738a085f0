package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/wm"
)

// Constants that are given to an attribute with a declared type, or tested against one.

// given resolves a constant among the values of an element. If only the run can tell where a
// number will land, it takes its spelling along.
func (s *scope) given(t syntax.Term, to target) ir.Expr {
	class := s.Schema.Class(to.class)
	if to.adrift || to.class.IsNil() {
		constant := &ir.Constant{Value: s.constant(t)}
		if t.Kind == syntax.Number {
			constant.Spelling = t.Text
		}
		return constant
	}
	if a := class.TypedAt(to.field); a != nil {
		v, _ := s.readAs(a.Type, t, class, a)
		return &ir.Constant{Value: v}
	}
	return &ir.Constant{Value: s.constant(t)}
}

// readAs reads a constant for an attribute, and reports false after an error.
func (r *Resolver) readAs(as wm.Type, t syntax.Term, class *wm.Class, a *wm.Attribute) (wm.Value, bool) {
	v, err := convert.Constant(r.Symbols, as, &t)
	if err != nil {
		r.errorf(t, "%w", convert.Refusal(r.Symbols, class, a, t.Text, err))
	}
	return r.Symbols.Keep(v), err == nil
}

// tested resolves a constant that a field of a condition is compared with.
func (s *scope) tested(t syntax.Term, c *ir.Condition, field int, predicate wm.Predicate) wm.Value {
	switch {
	case !s.Schema.HasTypes() || field == 0 || predicate == wm.SameType:
		return s.constant(t)
	case c.Class.IsNil():
		return s.testedInAny(t, s.candidates(c, field), field)
	}
	class := s.Schema.Class(c.Class)
	a := class.TypedAt(field)
	if a == nil {
		return s.constant(t)
	}
	// The constant is never rounded: 1.01 is more than 1.005, and is not equal to it.
	exact, ok := s.readAs(a.Type.Unrounded(), t, class, a)
	switch place := convert.Place(s.Symbols, class, a); {
	case !ok || exact.IsNil():
	case !predicate.Orders():
		if held, ok := s.readAs(a.Type, t, class, a); ok && !held.Equal(exact) {
			s.Problems.Warnf(t.Pos, "%s is declared %s, so it never equals %s, which it would hold as %s", place, a.Type, t, s.Symbols.Text(held))
		}
	case !exact.IsOrdered():
		s.errorf(t, "%s is declared %s, so %s %s is never true: only numbers and dates have an order", place, a.Type, predicate, t)
	}
	return exact
}

// candidates returns the classes that a condition without a single class may mean by a field.
func (s *scope) candidates(c *ir.Condition, field int) (classes []*wm.Class) {
	if names := c.Classes(); !slices.Contains(names, wm.Nil) {
		for _, name := range names {
			classes = append(classes, s.Schema.Class(name))
		}
		return classes
	}
	label, named := s.labels[patternField{c, field}]
	return slices.DeleteFunc(s.Schema.Classes(), func(class *wm.Class) bool {
		_, has := class.Attribute(label)
		return !named || !has
	})
}

type patternField struct {
	pattern *ir.Condition
	field   int
}

// noteLabel remembers, for candidates, the name by which a condition without a class calls a field.
func (s *scope) noteLabel(c *ir.Condition, field int, label string) {
	if !s.Schema.HasTypes() || !c.Class.IsNil() {
		return
	}
	if s.labels == nil {
		s.labels = map[patternField]string{}
	}
	s.labels[patternField{c, field}] = label
}

// testedInAny reads a constant that several classes must agree on. One whose type cannot read it
// has no say, since it holds nothing that could be equal.
func (s *scope) testedInAny(t syntax.Term, classes []*wm.Class, field int) wm.Value {
	var readings []wm.Value
	for _, class := range classes {
		if a := class.TypedAt(field); a == nil {
			readings = append(readings, s.constant(t))
		} else if v, err := convert.Constant(s.Symbols, a.Type.Unrounded(), &t); err == nil {
			readings = append(readings, v)
		}
	}
	if readings = slices.CompactFunc(readings, wm.Value.Equal); len(readings) == 0 {
		return s.constant(t)
	}
	if len(readings) > 1 {
		s.errorf(t, "%s means different values in the classes that this could match, as their types differ; name one class", t)
	}
	return s.Symbols.Keep(readings[0])
}

// comparand resolves one side of a comparison in a test. A constant is read in the type of the
// attribute that the variable on the other side was bound to.
func (s *scope) comparand(t, other syntax.Term, predicate wm.Predicate) ir.Expr {
	if t.IsConstant() && other.Kind == syntax.Variable {
		if v := s.variables[s.Symbols.Fold(other.Text)]; v != nil && v.Condition != nil && !slices.Contains(s.rebound, v) {
			return &ir.Constant{Value: s.tested(t, v.Condition, v.Field, predicate)}
		}
	}
	return s.operand(t)
}

// givesOneValue reports whether an item fills exactly one field.
func givesOneValue(item ir.Expr) bool { return ir.StaticFields([]ir.Expr{item}, 0) != nil }
