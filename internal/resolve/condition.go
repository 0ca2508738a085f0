package resolve

import (
	"maps"
	"strings"

	"github.com/c5/c5/internal/ir"
	"github.com/c5/c5/internal/syntax"
	"github.com/c5/c5/internal/wm"
)

func (s *scope) condition(form *syntax.Condition, underNegation bool) *ir.Condition {
	c := &ir.Condition{Pos: form.Pos, Source: form.Text, Index: -1, Negated: form.Negated, Set: form.Set}
	if form.Negated { // what a negation binds is its own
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
		return c
	}
	if s.patterns++; s.patterns > ir.MaxConditions {
		if s.patterns == ir.MaxConditions+1 {
			s.Problems.Errorf(form.Pos, "the rule has more conditions than the limit of %d", ir.MaxConditions)
		}
		return c
	}
	s.fields(c, form.Fields)
	for _, marker := range form.Markers {
		s.marker(c, marker)
	}
	if form.Variable != nil {
		key := s.Symbols.Fold(form.Variable.Text)
		if _, taken := s.elements[key]; taken {
			s.errorf(*form.Variable, "%s already names another condition", form.Variable)
		}
		s.elements[key] = c.Index
	}
	return c
}

func (s *scope) fields(c *ir.Condition, fields []syntax.Field) {
	type pending struct {
		field int
		syntax.Restriction
	}
	var comparisons []pending // may come before the binding, within one condition
	field := -1
	for _, form := range fields {
		if field++; form.Label != nil {
			field = s.attribute(c.Class, *form.Label).Field
		}
		for _, restriction := range form.Restrictions {
			switch {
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
		if v := s.variable(p.Operand); v != nil {
			s.use(c, ir.Use{Pos: p.Operand.Pos, Field: p.field, Predicate: p.Predicate, Variable: v})
		}
	}
}

func (s *scope) constantTest(c *ir.Condition, field int, restriction syntax.Restriction) {
	test := ir.ConstantTest{Pos: restriction.Operand.Pos, Field: field, Predicate: restriction.Predicate}
	if restriction.Disjunction {
		test.Choices = make([]wm.Value, len(restriction.Choices))
		for i, choice := range restriction.Choices {
			if test.Choices[i] = s.constant(choice); field == 0 {
				s.Schema.Use(test.Choices[i])
			}
		}
	} else if test.Value = s.constant(restriction.Operand); field == 0 && test.Predicate == wm.Equal {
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
	if binder := use.Variable.Condition; binder.Optional && binder != c {
		s.Problems.Errorf(use.Pos, "%s is bound by an :optional condition, which may be empty, so later conditions cannot use it",
			use.Variable.Name)
	}
	c.Uses = append(c.Uses, use)
	s.rule.Specificity++
}

func (s *scope) marker(c *ir.Condition, marker syntax.Marker) {
	keyword := strings.ToLower(marker.Keyword.Text)
	if len(marker.Attributes) > 0 && keyword != ":updated" {
		s.errorf(marker.Attributes[0], "only :updated lists attributes")
	}
	if keyword == ":optional" {
		if !c.Set {
			s.errorf(marker.Keyword, "only a set can be :optional; write its condition with [ ]")
		}
		c.Optional = true
	}
}
