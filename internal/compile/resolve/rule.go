package resolve

import (
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A scope is the state of resolving one rule.
type scope struct {
	*Resolver
	rule      *ir.Rule
	variables map[string]*ir.Variable // those in sight, by folded name
	elements  map[string]elementName  // by folded name, which does not clash with those of the others
	patterns  int                     // resolved so far
	labels    map[patternField]string // see noteLabel

	// actionTable is the package's table. The functions in it resolve nested actions through this
	// field, since naming the variable would be an initialization cycle.
	actionTable map[string]actionEntry

	test     *ir.Test    // the :test that is being resolved, if any
	reading  *ir.Reading // the call or :test inside a condition that is being resolved, if any
	loops    int         // enclosing foreach actions
	narrowed narrowing

	inAggregate bool           // reading is the expression of an aggregate
	rebound     []*ir.Variable // by the bind actions so far
}

// An elementName is an element variable as it was first spelled, and its slot.
type elementName struct {
	text string
	slot int
}

// A narrowing lists the set variables and set conditions that an enclosing foreach or set-modify
// takes one at a time.
type narrowing struct {
	variables  []*ir.Variable
	conditions []*ir.Condition
}

func (r *Resolver) newScope(rule *ir.Rule) *scope {
	return &scope{Resolver: r, rule: rule, variables: map[string]*ir.Variable{}, elements: map[string]elementName{}, actionTable: actionTable}
}

func (r *Resolver) rule(form *syntax.Rule) *ir.Rule {
	s := r.newScope(&ir.Rule{Name: r.name(form.Name), Source: form.Text})
	if len(form.Conditions) == 0 {
		r.errorf(form.Name, "rule %s has no condition", form.Name)
	}
	for _, condition := range form.Conditions {
		s.rule.Conditions = append(s.rule.Conditions, s.condition(condition, false))
	}
	s.options(form.Clauses)
	for _, clause := range form.Clauses {
		if clause.Keyword.Is(":test") {
			s.test = &ir.Test{Pos: clause.Argument.Pos, Source: clause.Argument.Text}
			s.test.Expr = s.boolean([]syntax.Term{clause.Argument})
			s.rule.Tests, s.test = append(s.rule.Tests, s.test), nil
		}
	}
	s.checkSize(form.Name)
	s.rule.Actions = s.actions(form.Actions)
	for action := range ir.Walk(s.rule.Actions) {
		s.rule.HasEffects = s.rule.HasEffects || ir.IsEffect(action)
	}
	return s.rule
}

// checkSize refuses a rule that would take too long to plan.
func (s *scope) checkSize(name syntax.Term) {
	uses := 0
	for c := range s.rule.Patterns() {
		uses += len(c.Uses) + len(c.Reads())
	}
	if uses > ir.MaxUses {
		s.errorf(name, "the conditions of rule %s use variables more than %d times", name, ir.MaxUses)
	}
	if len(s.rule.Tests) > ir.MaxTests {
		s.errorf(name, "rule %s has more than %d :test clauses", name, ir.MaxTests)
	}
}

// options resolves every clause but :test, which has to wait until :scalar has been seen.
func (s *scope) options(clauses []syntax.Clause) {
	seen := map[string]bool{}
	for _, clause := range clauses {
		keyword, argument := strings.ToLower(clause.Keyword.Text), clause.Argument
		if seen[keyword] && keyword != ":test" && keyword != ":scalar" {
			s.errorf(clause.Keyword, "a rule has one %s", keyword)
		}
		seen[keyword] = true
		switch keyword {
		case ":in":
			s.rule.Ruleset = s.name(argument)
		case ":priority":
			if argument.Kind != syntax.Number || argument.Overflows() {
				s.errorf(argument, ":priority takes a number, not %s", argument)
			} else {
				s.rule.Priority = argument.Number.Float()
			}
		case ":fire":
			if !argument.Is("all") {
				s.errorf(argument, ":fire is written :fire all")
			}
			s.rule.FireAll = true
		case ":scalar":
			s.scalars(argument)
		}
	}
}

func (s *scope) scalars(list syntax.Term) {
	terms := list.Items
	if list.Kind != syntax.List {
		terms = []syntax.Term{list}
	}
	for _, t := range terms {
		_, isElement := s.elements[s.Symbols.Fold(t.Text)]
		switch {
		case t.Kind != syntax.Variable:
			s.errorf(t, ":scalar is written :scalar (<variable>...)")
		case isElement && s.variables[s.Symbols.Fold(t.Text)] == nil:
			s.errorf(t, "%s is an element variable; for one element at a time, write its condition with ( )", t)
		default:
			switch v := s.variable(t); {
			case v == nil || !v.Set:
			case v.Condition.Optional:
				s.errorf(t, "%s is bound by an :optional condition, which may be empty, so it cannot be :scalar; use foreach", t)
			default:
				v.Set = false
				s.rule.Scalars = append(s.rule.Scalars, v)
			}
		}
	}
}

func (s *scope) newVariable(t syntax.Term, c *ir.Condition, field int) *ir.Variable {
	v := &ir.Variable{Name: t.Text, Pos: t.Pos, Slot: len(s.rule.Variables), Condition: c, Field: field,
		Set: c != nil && c.Set}
	s.rule.Variables = append(s.rule.Variables, v)
	s.variables[s.Symbols.Fold(t.Text)] = v
	return v
}

// variable finds a variable that must be bound by now. It returns nil after reporting otherwise.
func (s *scope) variable(t syntax.Term) *ir.Variable {
	key := s.Symbols.Fold(t.Text)
	if v := s.variables[key]; v != nil {
		if e := s.elements[key]; s.rule.HasSets && t.Text == e.text && t.Text != v.Name {
			s.Problems.Warnf(t.Pos, "%s names an element, but a value is needed here, so it is read as %s", t, v.Name)
		}
		v.Mentions++
		return v
	}
	var inSight []string
	for _, v := range s.variables {
		inSight = append(inSight, bare(v.Name))
	}
	_, isElement := s.elements[key]
	switch {
	case isElement:
		s.errorf(t, "%s names an element, not a value", t)
	case slices.ContainsFunc(s.rule.Variables, func(v *ir.Variable) bool { return s.Symbols.Fold(v.Name) == key }):
		s.errorf(t, "%s is bound only inside a negated condition, so it has no value here", t)
	default:
		s.errorf(t, "%s is not bound%s", t, suggestVariable(t, inSight))
	}
	return nil
}

func bare(variable string) string { return variable[1 : len(variable)-1] }

func suggestVariable(t syntax.Term, names []string) string {
	if near, ok := diag.Nearest(bare(t.Text), names); ok {
		return "; did you mean <" + near + ">?"
	}
	return ""
}

// isSet reports whether v has many values at this point.
func (s *scope) isSet(v *ir.Variable) bool { return v.Set && !slices.Contains(s.narrowed.variables, v) }

// narrowTo treats a set condition as a regular one until the returned function is called.
func (s *scope) narrowTo(c *ir.Condition) (restore func()) {
	before := s.narrowed
	s.narrowed.conditions = append(s.narrowed.conditions, c)
	for _, use := range c.Uses {
		if use.Predicate == wm.Equal {
			s.narrowed.variables = append(s.narrowed.variables, use.Variable)
		}
	}
	return func() { s.narrowed = before }
}

// slot resolves an element number or an element variable. It returns -1 after an error.
func (s *scope) slot(t syntax.Term) int {
	switch count := len(s.rule.Positives); t.Kind {
	case syntax.Number:
		if n := t.Number; n.IsInt() && n.Int() >= 1 && n.Int() <= int64(count) {
			return int(n.Int()) - 1
		}
		hint := ""
		if count < len(s.rule.Conditions) {
			hint = "; negated conditions do not count"
		}
		s.errorf(t, "there is no element %s: the rule has %s%s", t, diag.Count(count, "positive condition"), hint)
	case syntax.Variable:
		if e, ok := s.elements[s.Symbols.Fold(t.Text)]; ok {
			if s.rule.HasSets && !s.namesElement(t) {
				s.Problems.Warnf(t.Pos, "%s names a value, but an element is needed here, so it is read as %s", t, e.text)
			}
			return e.slot
		}
		var names []string
		for name := range s.elements {
			names = append(names, bare(name))
		}
		hint := suggestVariable(t, names)
		if hint == "" {
			hint = "; name a condition with { (class ...) " + t.Text + " }"
		}
		s.errorf(t, "%s is not an element variable%s", t, hint)
	default:
		s.errorf(t, "expected an element number or an element variable, found %s", t)
	}
	return -1
}

// conditionAt returns the condition of a slot, or nil for cbind's slots and for -1.
func (s *scope) conditionAt(slot int) *ir.Condition {
	if slot < 0 || slot >= len(s.rule.Positives) {
		return nil
	}
	return s.rule.Positives[slot]
}

// element resolves a term that must name one element. If it names a set, the message suggests the
// action instead.
func (s *scope) element(t syntax.Term, instead string) int {
	slot := s.slot(t)
	if c := s.conditionAt(slot); c != nil && c.Set && !slices.Contains(s.narrowed.conditions, c) {
		if instead != "" {
			instead = "(" + instead + " " + t.Text + " ...) or "
		}
		s.errorf(t, "%s is a set of elements; use %s(foreach %s ...)", t, instead, t)
	}
	return slot
}

// set resolves a term that must name a set condition. It returns nil after an error, whose
// advice starts with instead.
func (s *scope) set(t syntax.Term, instead string) *ir.Condition {
	slot := s.slot(t)
	c := s.conditionAt(slot)
	if slot >= 0 && (c == nil || !c.Set) {
		s.errorf(t, "%s is one element, not a set; %swrite its condition with [ ]", t, instead)
		return nil
	}
	return c
}
