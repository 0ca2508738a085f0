package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A target says what a list of values is for.
type target struct {
	writing bool     // they are printed, so words keep their spelling and layout is allowed
	element bool     // the values are fields, so they may have labels
	class   wm.Value // of that element, if known
	field   int      // where the next value goes, as far as can be told
	vector  bool     // that field belongs to a vector attribute
	adrift  bool     // the class or the field may turn out to be another
}

// items resolves the arguments of an action.
func (s *scope) items(terms []syntax.Term, to target) []ir.Expr {
	items := make([]ir.Expr, 0, len(terms))
	mayChangeClass := to.adrift
	var last syntax.Term // the label before
	labelled := -1       // the index of its value
	for i := 0; i < len(terms); i++ {
		t := terms[i]
		switch {
		case t.Kind == syntax.Caret:
			if i++; i+1 >= len(terms) || terms[i+1].Kind == syntax.Caret {
				s.errorf(t, "^ must be followed by an attribute and a value")
				continue
			}
			if !to.element {
				s.errorf(t, "^ labels a field, and there is none here; write |^| for the character")
				continue
			}
			name := terms[i]
			name.Pos = t.Pos
			label, attribute := s.label(to.class, name)
			s.warnOfOverwriting(to.class, attribute, name)
			last, labelled = name, len(items)+1
			items, to.field, to.vector = append(items, label), label.Field, attribute.Vector
			mayChangeClass = mayChangeClass || label.Field == 0
			to.adrift = mayChangeClass
			continue
		case t.Is("//") && i+1 < len(terms) && terms[i+1].Items == nil:
			if i, t = i+1, terms[i+1]; !t.IsConstant() {
				t.Kind = syntax.Word
			}
		}
		if attribute, _ := s.Schema.Class(to.class).AttributeAt(to.field); attribute.Vector {
			to.vector = true
		}
		if len(items) != labelled && (labelled < 0 && t.Head() != "substr" || last.IsSymbol()) { // a copy keeps the order of the fields
			s.checkUnlabelled(t.Pos, to.class, to.field, last.Text)
		}
		items = append(items, s.value(t, to))
		to.field++
		to.adrift = to.adrift || to.element && s.Schema.HasTypes() && !givesOneValue(items[len(items)-1])
	}
	return items
}

// label resolves an attribute, a field number or a variable that will hold one.
func (s *scope) label(class wm.Value, t syntax.Term) (*ir.Label, wm.Attribute) {
	if !t.IsConstant() {
		return &ir.Label{Pos: t.Pos, Name: s.value(t, target{})}, wm.Attribute{}
	}
	attribute := s.attribute(class, t)
	label := &ir.Label{Pos: t.Pos, Field: attribute.Field}
	if class.IsNil() && t.IsSymbol() { // the element's class may keep the attribute elsewhere
		label.Name = &ir.Text{Text: t.Text}
	}
	return label, attribute
}

func (s *scope) value(t syntax.Term, to target) ir.Expr {
	switch {
	case t.IsSymbol() && to.writing:
		return &ir.Text{Text: t.Text}
	case t.IsConstant() && to.element && s.Schema.HasTypes():
		return s.given(t, to)
	case t.IsConstant():
		return &ir.Constant{Value: s.constant(t)}
	case t.Kind == syntax.Variable:
		return s.variableValue(t, to.writing || to.vector)
	case t.Kind == syntax.List && t.Head() != "":
		return s.functionValue(t, to)
	}
	s.errorf(t, "expected a value, found %s; to use it as text, quote it with |...|", t)
	return &ir.Constant{}
}

func (s *scope) variableValue(t syntax.Term, many bool) ir.Expr {
	v := s.variable(t)
	switch {
	case v == nil:
		return &ir.Constant{}
	case s.reading != nil:
		s.read(t, v)
	case s.isSet(v) && many:
		s.rule.ReadsRows, s.rule.VisitsRows = true, true
		return &ir.SetValues{Variable: v}
	case s.isSet(v):
		s.errorf(t, "%[1]s is a set variable, but one value is needed here; use (foreach %[1]s ...), :scalar (%[1]s) or an aggregate such as (max %[1]s)", t)
	case s.test != nil:
		s.test.Variables = appendOnce(s.test.Variables, v)
	case v.Condition != nil && !v.Set:
		s.rule.Inputs = appendOnce(s.rule.Inputs, v)
	}
	return v
}

func appendOnce[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
