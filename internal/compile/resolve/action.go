package resolve

import (
	"maps"
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A usage gives the least and the most arguments of a list (-1 for any number) and shows it.
type usage struct {
	least, most int
	example     string
}

func (r *Resolver) fits(list syntax.Term, u usage) bool {
	return r.arity(list, u.least, u.most, u.example)
}

var actionUsage = map[string]usage{
	"make":       {1, -1, "(make class ^attribute value...)"},
	"unmake":     {1, -1, "(unmake relation ^attribute value...)"},
	"modify":     {1, -1, "(modify element ^attribute value...)"},
	"remove":     {1, -1, "(remove element...)"},
	"write":      {0, -1, "(write value...)"},
	"bind":       {1, -1, "(bind <variable> value)"},
	"cbind":      {1, 1, "(cbind <variable>)"},
	"call":       {1, -1, "(call function value...)"},
	"halt":       {0, 0, "(halt)"},
	"build":      {1, -1, "(build name condition... --> action...)"},
	"openfile":   {3, 3, "(openfile name path in|out|append)"},
	"closefile":  {1, -1, "(closefile name...)"},
	"default":    {2, 2, "(default name write|accept|trace)"},
	"if":         {1, -1, "(if (test) action... else action...)"},
	"foreach":    {1, -1, "(foreach <variable> [ascending|descending] action...)"},
	"set-modify": {1, -1, "(set-modify <set> ^attribute value...)"},
	"set-remove": {1, -1, "(set-remove <set>...)"},
	"rollback":   {0, -1, "(rollback value...)"},
	"sql":        {1, -1, `(sql "statement" value...)`},
	"precedes":   {2, -1, "(precedes first second...)"},
	"unprecedes": {2, -1, "(unprecedes first second...)"},
	"activate":   {1, -1, "(activate name...)"},
	"deactivate": {1, -1, "(deactivate name...)"},
}

func (s *scope) actions(terms []syntax.Term) []ir.Action {
	var actions []ir.Action
	for _, t := range terms {
		switch u, known := actionUsage[t.Head()]; {
		case !known:
			s.unknownAction(t)
		case !s.fits(t, u):
		case t.Head() == "remove" || t.Head() == "set-remove":
			for _, element := range t.Arguments() {
				actions = append(actions, s.remove(t, element))
			}
		default:
			actions = append(actions, s.action(t))
		}
	}
	return actions
}

func (s *scope) unknownAction(t syntax.Term) {
	_, isFunction := s.function(t.Head())
	switch head := t.Head(); {
	case head == "":
		s.errorf(t, "expected an action such as (make ...), found %s", t)
	case head == "p" || head == "literalize":
		s.errorf(t, "(%s ...) cannot stand inside a rule; is a ) missing at the end of rule %s?", head, s.rule.Name.Text)
	case isFunction:
		s.errorf(t.Items[0], "%s is a function, not an action; write (call %s ...)", t.Items[0], t.Items[0])
	default:
		s.errorf(t.Items[0], "unknown action %s%s", t.Items[0], diag.Suggest("", head, slices.Collect(maps.Keys(actionUsage))))
	}
}

// action resolves an action whose number of arguments is right.
func (s *scope) action(t syntax.Term) ir.Action {
	at, arguments := ir.At{Pos: t.Pos}, t.Arguments()
	switch verb := t.Head(); verb {
	case "make":
		return s.make(t)
	case "modify":
		return s.modify(t, s.element(arguments[0], "set-modify"))
	case "unmake":
		return s.unmake(t)
	case "set-modify":
		return s.setModify(t)
	case "write":
		return &ir.Write{At: at, Items: s.items(arguments, target{writing: true})}
	case "rollback":
		return &ir.Rollback{At: at, Items: s.items(arguments, target{writing: true})}
	case "sql":
		if arguments[0].Kind != syntax.Quoted {
			s.errorf(arguments[0], "a statement is a quoted constant; pass values after it, and refer to them as $1, $2 and so on")
		}
		return &ir.SQL{At: at, Statement: arguments[0].Text, Items: s.items(arguments[1:], target{})}
	case "bind":
		return s.bind(t)
	case "cbind":
		return s.cbind(t)
	case "call":
		return s.call(t.Pos, arguments[0], arguments[1:])
	case "halt":
		return &ir.Halt{At: at}
	case "build":
		return &ir.Build{At: at, Items: s.template(arguments)}
	case "openfile", "closefile", "default":
		return s.file(t)
	case "if":
		return s.conditional(t)
	case "foreach":
		return s.foreach(t)
	default:
		return s.arrange(t)
	}
}

func (s *scope) make(t syntax.Term) *ir.Make {
	action := &ir.Make{At: ir.At{Pos: t.Pos}}
	if class := t.Items[1]; class.IsConstant() && !class.Is("//") {
		action.Class = s.constant(class)
		s.Schema.Use(action.Class)
	}
	action.Items = s.items(t.Arguments(), target{element: true, class: action.Class})
	return action
}

// fieldsOf describes the values of a modify of the element in a slot.
func (s *scope) fieldsOf(slot int) target {
	fields := target{element: true, field: 1}
	if c := s.conditionAt(slot); c != nil {
		fields.class = c.Class
	}
	return fields
}

func (s *scope) unmake(t syntax.Term) ir.Action {
	action := (*ir.Unmake)(s.make(t))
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

func (s *scope) modify(t syntax.Term, slot int) *ir.Modify {
	action := &ir.Modify{At: ir.At{Pos: t.Pos}, Element: slot, Items: s.items(t.Items[2:], s.fieldsOf(slot))}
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
		return &ir.Halt{}
	}
	defer s.narrowTo(c)()
	action := s.modify(t, c.Index)
	action.Each, s.rule.ReadsRows = true, true
	return action
}

func (s *scope) remove(t, element syntax.Term) ir.Action {
	action := &ir.Remove{At: ir.At{Pos: t.Pos}, Each: t.Head() == "set-remove"}
	if !action.Each {
		action.Element = s.element(element, "set-remove")
	} else if c := s.set(element, "use remove, or "); c != nil {
		action.Element, s.rule.ReadsRows = c.Index, true
	}
	return action
}

func (s *scope) bind(t syntax.Term) ir.Action {
	action := &ir.Bind{At: ir.At{Pos: t.Pos}, Items: s.items(t.Items[2:], target{})}
	if len(t.Items) == 2 {
		action.Items = []ir.Expr{&ir.Genatom{}}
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
	return action
}

func (s *scope) cbind(t syntax.Term) ir.Action {
	slot := len(s.rule.Positives) + s.rule.Cbinds
	s.rule.Cbinds++
	if name := t.Items[1]; name.Kind == syntax.Variable {
		s.elements[s.Symbols.Fold(name.Text)] = slot
	} else {
		s.errorf(name, "cbind takes a variable, not %s", name)
	}
	return &ir.Cbind{At: ir.At{Pos: t.Pos}, Element: slot}
}

func (s *scope) file(t syntax.Term) ir.Action {
	arguments := slices.Clone(t.Arguments())
	if t.Head() == "openfile" && arguments[1].Kind == syntax.Word {
		arguments[1].Kind = syntax.Quoted // a path keeps its letter case
	}
	return &ir.File{At: ir.At{Pos: t.Pos}, Verb: t.Head(), Items: s.items(arguments, target{})}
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

// namesElement tells the two meanings of the argument of foreach or count apart.
func (s *scope) namesElement(t syntax.Term) bool {
	_, isElement := s.elements[s.Symbols.Fold(t.Text)]
	return t.Kind != syntax.Variable || isElement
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

func (r *Resolver) arrange(t syntax.Term) *ir.Arrange {
	action := &ir.Arrange{At: ir.At{Pos: t.Pos}, Verb: t.Head()}
	for _, name := range t.Arguments() {
		action.Names = append(action.Names, r.name(name))
	}
	return action
}

// template spells out the arguments of build. What follows \\ is evaluated.
func (s *scope) template(terms []syntax.Term) []ir.Expr {
	var items []ir.Expr
	for i := 0; i < len(terms); i++ {
		switch t := terms[i]; {
		case t.Is(wm.Modulus.String()) && i+1 < len(terms):
			i++
			items = append(items, s.value(terms[i], target{}))
		case t.Kind == syntax.Quoted:
			items = append(items, &ir.Text{Text: syntax.Quote(t.Text)})
		case t.Kind == syntax.List || t.Kind == syntax.Brackets || t.Kind == syntax.Braces:
			items = append(append(items, &ir.Text{Text: t.Text[:1]}), s.template(t.Items)...)
			items = append(items, &ir.Text{Text: t.Text[len(t.Text)-1:]})
		default:
			items = append(items, &ir.Text{Text: t.Text})
		}
	}
	return items
}
