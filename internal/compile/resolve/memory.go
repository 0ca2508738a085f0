package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/builtin"
	"github.com/c5/c5/internal/compile/ir"
)

// The functions that actionTable names, for the actions that change working memory, bind,
// choose and repeat.

func (s *scope) make(t syntax.Term) ir.Action { return s.newMake(t) }

func (s *scope) newMake(t syntax.Term) *ir.Make {
	action := &ir.Make{At: ir.At{Pos: t.Pos}}
	if class := t.Items[1]; class.IsConstant() && !class.Is("//") {
		action.Class = s.constant(class)
		s.Schema.Use(action.Class)
	}
	action.Items = s.items(t.Arguments(), target{element: true, class: action.Class})
	return action
}

// fieldsOf returns the target for the values with which the element in a slot is modified.
func (s *scope) fieldsOf(slot int) target {
	fields := target{element: true, field: 1}
	if c := s.conditionAt(slot); c != nil {
		fields.class = c.Class
	}
	return fields
}

func (s *scope) unmake(t syntax.Term) ir.Action {
	action := (*ir.Unmake)(s.newMake(t))
	class, given := s.Schema.Class(action.Class), ir.StaticFields(action.Items, 0)
	if class == nil || !class.Relation {
		s.errorf(t.Items[1], "unmake needs a class that is declared with relation, and %s is none", t.Items[1])
		return action
	}
	for _, a := range class.Attributes {
		if given != nil && given[a.Field] == nil {
			s.Problems.Warnf(t.Pos, "unmake names one whole tuple, so this matches only where ^%s is nil", a.Name)
			break
		}
	}
	return action
}

func (s *scope) modify(t syntax.Term) ir.Action {
	return s.newModify(t, s.element(t.Items[1], "set-modify"))
}

func (s *scope) newModify(t syntax.Term, slot int) *ir.Modify {
	to := s.fieldsOf(slot)
	to.adrift = len(t.Items) > 2 && t.Items[2].Kind != syntax.Caret && t.Items[2].Kind != syntax.Number // it may name a class
	action := &ir.Modify{At: ir.At{Pos: t.Pos}, Element: slot, Items: s.items(t.Items[2:], to)}
	action.Assignments = ir.Assignments(action.Items)
	for i, item := range action.Items {
		label, labelled := item.(*ir.Label)
		constant, isConstant := item.(*ir.Constant)
		if labelled && label.Field == 0 || i == 0 && !labelled && (!isConstant || s.Schema.Knows(constant.Value)) {
			action.MayChangeClass = true
		}
	}
	return action
}

func (s *scope) setModify(t syntax.Term) ir.Action {
	c := s.set(t.Items[1], "use modify, or ")
	if c == nil {
		return &ir.Modify{}
	}
	defer s.narrowTo(c)()
	action := s.newModify(t, c.Index)
	action.Each, s.rule.ReadsRows = true, true
	return action
}

func (s *scope) remove(t syntax.Term) ir.Action {
	return &ir.Remove{At: ir.At{Pos: t.Pos}, Element: s.element(t.Items[1], "set-remove")}
}

func (s *scope) setRemove(t syntax.Term) ir.Action {
	action := &ir.Remove{At: ir.At{Pos: t.Pos}, Each: true}
	if c := s.set(t.Items[1], "use remove, or "); c != nil {
		action.Element, s.rule.ReadsRows = c.Index, true
	}
	return action
}

func (s *scope) bind(t syntax.Term) ir.Action {
	action := &ir.Bind{At: ir.At{Pos: t.Pos}, Items: s.items(t.Items[2:], target{})}
	if len(t.Items) == 2 {
		action.Items = []ir.Expr{&ir.Apply{Pos: t.Pos, Name: "genatom", Builtin: builtin.Lookup("genatom")}}
	}
	name := t.Items[1]
	switch action.Variable = s.variables[s.Symbols.Fold(name.Text)]; {
	case name.Kind != syntax.Variable:
		s.errorf(name, "bind takes a variable, not %s", name)
	case action.Variable == nil:
		action.Variable = s.newVariable(name, nil, 0)
	case s.isSet(action.Variable):
		s.errorf(name, "%s is a set variable and cannot be bound again; choose another name", name)
	}
	s.rebound = append(s.rebound, action.Variable)
	return action
}

func (s *scope) cbind(t syntax.Term) ir.Action {
	slot := len(s.rule.Positives) + s.rule.Cbinds
	s.rule.Cbinds++
	if name := t.Items[1]; name.Kind == syntax.Variable {
		s.elements[s.Symbols.Fold(name.Text)] = elementName{name.Text, slot}
	} else {
		s.errorf(name, "cbind takes a variable, not %s", name)
	}
	return &ir.Cbind{At: ir.At{Pos: t.Pos}, Element: slot}
}

func (s *scope) conditional(t syntax.Term) ir.Action {
	action := &ir.If{At: ir.At{Pos: t.Pos}, Test: s.boolean(t.Items[1:2])}
	body := t.Items[2:]
	if len(body) > 0 && body[0].Is("then") {
		body = body[1:]
	}
	split := slices.IndexFunc(body, func(t syntax.Term) bool { return t.Is("else") })
	if split < 0 {
		action.Then = s.actions(body)
	} else {
		action.Then, action.Else = s.actions(body[:split]), s.actions(body[split+1:])
	}
	return action
}

func (s *scope) foreach(t syntax.Term) ir.Action {
	action := &ir.Foreach{At: ir.At{Pos: t.Pos}}
	subject, body := t.Items[1], t.Items[2:]
	if len(body) > 0 && body[0].Kind == syntax.Word {
		switch word := body[0]; {
		case word.Is("ascending"):
			action.Order = ir.Ascending
		case word.Is("descending"):
			action.Order = ir.Descending
		default:
			s.errorf(word, "expected ascending, descending or an action, found %s", word)
		}
		body = body[1:]
	}
	before := s.narrowed
	if s.namesElement(subject) {
		if action.Condition = s.set(subject, ""); action.Condition != nil {
			s.narrowTo(action.Condition)
		}
	} else if action.Variable = s.setVariable(subject, "foreach"); action.Variable != nil {
		action.Condition = action.Variable.Condition
		s.narrowed.variables = append(s.narrowed.variables, action.Variable)
	}
	s.rule.ReadsRows, s.rule.VisitsRows = true, true
	s.loops++
	action.Body = s.actions(body)
	s.loops--
	s.narrowed = before
	return action
}

// namesElement reports whether the argument of foreach or count names a condition, by number or by
// element variable, rather than a set variable. If the rule has both, letter case tells them apart.
func (s *scope) namesElement(t syntax.Term) bool {
	key := s.Symbols.Fold(t.Text)
	e, isElement := s.elements[key]
	v := s.variables[key]
	return t.Kind != syntax.Variable || isElement && (v == nil || t.Text != v.Name || t.Text == e.text)
}

// setVariable resolves a variable that must come from a set. It returns nil after an error.
func (s *scope) setVariable(t syntax.Term, verb string) *ir.Variable {
	v := s.variable(t)
	if v != nil && !v.Set {
		s.errorf(t, "%s needs a set variable, but %s has one value; bind it only in [ ] conditions and leave it out of :scalar", verb, t)
		return nil
	}
	return v
}
