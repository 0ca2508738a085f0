package resolve

import (
	"maps"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

func (s *scope) condition(form *syntax.Condition, underNegation bool) *ir.Condition {
	c := &ir.Condition{Pos: form.Pos, Source: form.Text, Index: -1, Negated: form.Negated, Set: form.Set}
	if form.Negated { // a variable that is first bound in a negation is not visible after it
		outer := s.variables
		s.variables = maps.Clone(outer)
		defer func() { s.variables = outer }()
	}
	switch {
	case form.Set && underNegation:
		s.Problems.Errorf(form.Pos, "a negated conjunction cannot hold a set; write ( ... )")
	case !form.Negated && !underNegation:
		c.Index = len(s.rule.Positives)
		s.rule.Positives = append(s.rule.Positives, c)
		s.rule.HasSets = s.rule.HasSets || c.Set
	}
	for _, part := range form.Parts {
		c.Parts = append(c.Parts, s.condition(part, true))
	}
	if c.Parts != nil {
		s.filters(c, form.Tests)
		return c
	}
	if s.patterns++; s.patterns > ir.MaxConditions {
		if s.patterns == ir.MaxConditions+1 {
			s.Problems.Errorf(form.Pos, "the rule has more conditions than the limit of %d", ir.MaxConditions)
		}
		return c
	}
	s.fields(c, form.Fields)
	s.filters(c, form.Tests)
	for _, marker := range form.Markers {
		s.marker(c, marker)
	}
	s.markVirtual(c)
	if form.Variable != nil {
		key := s.Symbols.Fold(form.Variable.Text)
		if _, taken := s.elements[key]; taken {
			s.errorf(*form.Variable, "%s already names another condition", form.Variable)
		}
		s.elements[key] = elementName{form.Variable.Text, c.Index}
	}
	return c
}

func (s *scope) markVirtual(c *ir.Condition) {
	for _, table := range s.Tables {
		switch classes := c.Classes(); {
		case !table.Virtual || c.Event != ir.NoEvent:
		case c.Class == table.Class:
			c.Virtual = true
		case slices.Contains(classes, table.Class) || slices.Contains(classes, wm.Nil):
			s.Problems.Errorf(c.Pos, "this condition could match the virtual table %s, so it must name one class", table.From)
		}
	}
}

func (s *scope) fields(c *ir.Condition, fields []syntax.Field) {
	type pending struct {
		field int
		syntax.Restriction
	}
	var comparisons []pending // resolved last, as in (a ^x > <v> ^y <v>) one precedes the binding
	field := -1
	var last syntax.Term // the label before
	for _, form := range fields {
		if field++; form.Label != nil {
			field = s.attribute(c.Class, *form.Label).Field
			s.noteLabel(c, field, form.Label.Text)
			if last = *form.Label; c.Class.IsNil() {
				s.checkSharedLabel(c, field, last)
			}
		} else if last.Kind != syntax.Number && len(form.Restrictions) > 0 {
			s.checkUnlabelled(form.Restrictions[0].Operand.Pos, c.Class, field, last.Text)
		}
		for _, restriction := range form.Restrictions {
			switch {
			case hasCall(restriction):
				comparisons = append(comparisons, pending{field, restriction})
			case restriction.Operand.Kind != syntax.Variable:
				s.constantTest(c, field, restriction)
			case restriction.Predicate == wm.Equal:
				s.binding(c, field, restriction.Operand)
			default:
				comparisons = append(comparisons, pending{field, restriction})
			}
		}
	}
	for _, p := range comparisons {
		if hasCall(p.Restriction) {
			s.computedTest(c, p.field, p.Restriction)
		} else if v := s.variable(p.Operand); v != nil {
			s.use(c, ir.Use{Pos: p.Operand.Pos, Field: p.field, Predicate: p.Predicate, Variable: v})
		}
	}
}

func (s *scope) constantTest(c *ir.Condition, field int, restriction syntax.Restriction) {
	test := ir.ConstantTest{Pos: restriction.Operand.Pos, Field: field, Predicate: restriction.Predicate}
	if restriction.Disjunction {
		test.Choices = make([]wm.Value, len(restriction.Choices))
		for i, choice := range restriction.Choices {
			if test.Choices[i] = s.tested(choice, c, field, wm.Equal); field == 0 {
				s.Schema.Use(test.Choices[i])
			}
		}
	} else if test.Value = s.tested(restriction.Operand, c, field, test.Predicate); field == 0 && test.Predicate == wm.Equal {
		c.Class = test.Value
		s.Schema.Use(c.Class)
	}
	c.Constants = append(c.Constants, test)
	s.rule.Specificity++
}

func (s *scope) binding(c *ir.Condition, field int, t syntax.Term) {
	v := s.variables[s.Symbols.Fold(t.Text)]
	if v == nil {
		v = s.newVariable(t, c, field)
		v.Mentions++
		c.Uses = append(c.Uses, ir.Use{Pos: t.Pos, Field: field, Variable: v})
		return
	}
	v.Mentions++
	s.use(c, ir.Use{Pos: t.Pos, Field: field, Variable: v})
	if c.Index >= 0 && !c.Set {
		v.Set = false
	}
}

// use records a test against a variable that is already bound.
func (s *scope) use(c *ir.Condition, use ir.Use) {
	s.refuseOptional(use.Pos, use.Variable)
	c.Uses = append(c.Uses, use)
	s.rule.Specificity++
}

// refuseOptional reports a use of a variable that an earlier, optional condition binds. The
// condition that is being resolved does not count, as its markers are resolved last.
func (s *scope) refuseOptional(pos diag.Pos, v *ir.Variable) {
	if v.Condition.Optional {
		s.Problems.Errorf(pos, "%s is bound by an :optional condition, which may be empty, so later conditions cannot use it", v.Name)
	}
}

var events = map[string]ir.Event{":inserted": ir.Inserted, ":deleted": ir.Deleted, ":updated": ir.Updated, ":previous": ir.Previous}

func (s *scope) marker(c *ir.Condition, marker syntax.Marker) {
	switch event := events[strings.ToLower(marker.Keyword.Text)]; {
	case len(marker.Attributes) > 0 && event != ir.Updated:
		s.errorf(marker.Attributes[0], "only :updated lists attributes")
	case event == ir.NoEvent:
		if c.Optional = true; !c.Set {
			s.errorf(marker.Keyword, "only a set can be :optional; write its condition with [ ]")
		}
	case c.Event != ir.NoEvent:
		s.errorf(marker.Keyword, "a condition matches one kind of event")
	default:
		c.Event, s.rule.HasEvents, s.rule.FireAll = event, true, true
		for _, attribute := range marker.Attributes {
			c.Watched = append(c.Watched, s.attribute(c.Class, attribute).Field)
		}
		if event == ir.Previous {
			s.previous(c, marker.Keyword)
		}
	}
}

// previous joins c to the nearest :updated condition before it, on a hidden variable that holds
// the identity of the element.
func (s *scope) previous(c *ir.Condition, keyword syntax.Term) {
	for _, updated := range slices.Backward(s.rule.Positives) {
		if updated.Event != ir.Updated {
			continue
		}
		if updated.Optional || updated.Class != c.Class && !updated.Class.IsNil() && !c.Class.IsNil() {
			s.errorf(keyword, ":previous must have the class of the :updated condition before it, which cannot be :optional")
		}
		identity := &ir.Variable{Slot: len(s.rule.Variables), Condition: updated, Field: wm.IdentityField, Set: updated.Set && c.Set}
		use := ir.Use{Pos: keyword.Pos, Field: wm.IdentityField, Variable: identity}
		s.rule.Variables, updated.Uses, c.Uses = append(s.rule.Variables, identity), append(updated.Uses, use), append(c.Uses, use)
		c.Watched = updated.Watched
		return
	}
	s.errorf(keyword, ":previous needs an :updated condition before it")
}
