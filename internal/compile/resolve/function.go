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

var functionUsage = map[string]usage{
	"compute":    {1, -1, "(compute value operator value...)"},
	"substr":     {3, 3, "(substr element first last)"},
	"genatom":    {0, 0, "(genatom)"},
	"litval":     {1, 1, "(litval attribute)"},
	"accept":     {0, 1, "(accept) or (accept file)"},
	"acceptline": {0, -1, "(acceptline [file] default...)"},
	"crlf":       {0, 0, "(crlf)"},
	"tabto":      {1, 1, "(tabto column)"},
	"rjust":      {1, 1, "(rjust width)"},
	"count":      {1, 1, "(count <set>)"},
	"sum":        {1, 1, "(sum <variable>)"},
	"avg":        {1, 1, "(avg <variable>)"},
	"min":        {1, 1, "(min <variable>)"},
	"max":        {1, 1, "(max <variable>)"},
}

var (
	aggregates = map[string]ir.Function{"count": ir.CountValues, "sum": ir.Sum, "avg": ir.Avg, "min": ir.Min, "max": ir.Max}
	layouts    = map[string]ir.LayoutKind{"crlf": ir.Crlf, "tabto": ir.Tabto, "rjust": ir.Rjust}
	operators  = map[string]wm.Operator{"+": wm.Add, "-": wm.Subtract, "*": wm.Multiply, "//": wm.Divide, `\\`: wm.Modulus}
)

// function finds an external. Its index is -1 if it is declared but nobody defined it. A hyphen
// also finds an underscore, as few host languages allow the first in a name.
func (r *Resolver) function(name string) (index int, known bool) {
	key := r.Symbols.Fold(name)
	for _, spelling := range []string{key, strings.ReplaceAll(key, "-", "_")} {
		for i, defined := range r.Functions {
			if r.Symbols.Fold(defined) == spelling {
				return i, true
			}
		}
	}
	return -1, r.declared[key]
}

func (s *scope) isCall(t syntax.Term) bool {
	if _, builtIn := functionUsage[t.Head()]; builtIn || t.Head() == "" {
		return builtIn
	}
	_, external := s.function(t.Items[0].Text)
	return external
}

// hidden reports whether t calls an external that has the name of an aggregate. OPS5 has no
// aggregates, so its programs are free to define a max of their own.
func (s *scope) hidden(t syntax.Term) bool {
	_, aggregate := aggregates[t.Head()]
	_, external := s.function(t.Items[0].Text)
	return aggregate && external && (!s.rule.HasSets || len(t.Items) != 2)
}

func (s *scope) functionValue(t syntax.Term, to target) ir.Expr {
	name, arguments := t.Head(), t.Arguments()
	u, builtIn := functionUsage[name]
	switch {
	case !builtIn || s.hidden(t):
		return s.call(t.Pos, t.Items[0], arguments)
	case !s.fits(t, u):
		return &ir.Constant{}
	}
	switch name {
	case "compute":
		return s.compute(t, arguments)
	case "substr":
		return s.substr(t)
	case "litval":
		label, _ := s.label(wm.Nil, arguments[0])
		return &ir.Litval{Label: label}
	case "genatom":
		s.notInTest(t)
		return &ir.Genatom{}
	case "accept", "acceptline":
		s.notInTest(t)
		return &ir.Accept{Pos: t.Pos, Line: name == "acceptline", Arguments: s.items(arguments, target{})}
	case "crlf", "tabto", "rjust":
		layout := &ir.Layout{Pos: t.Pos, Kind: layouts[name]}
		if !to.writing {
			s.errorf(t, "%s places output, so it belongs in a write", name)
		} else if len(arguments) > 0 {
			layout.Amount = s.value(arguments[0], target{})
		}
		return layout
	}
	return s.aggregate(t)
}

func (s *scope) notInTest(t syntax.Term) {
	if s.rule.Unrepeatable = true; s.test != nil {
		s.errorf(t, "a :test must give the same answer whenever it is asked, so it cannot use %s", t.Head())
	}
}

func (s *scope) call(pos diag.Pos, name syntax.Term, arguments []syntax.Term) *ir.Call {
	index, known := s.function(name.Text)
	switch {
	case !known:
		hint := diag.Suggest("", name.Text, slices.AppendSeq(slices.Clone(s.Functions), maps.Keys(functionUsage)))
		if hint == "" {
			hint = "; if it is an external, supply its definition (c5run --externals FILE.star)"
		}
		s.errorf(name, "unknown function %s%s", name, hint)
	case index < 0:
		s.Problems.Warnf(name.Pos, "external %s is declared but not defined; calling it will fail", name)
	}
	return &ir.Call{Pos: pos, Name: name.Text, Function: index, Arguments: s.items(arguments, target{})}
}

func (s *scope) compute(list syntax.Term, terms []syntax.Term) ir.Expr {
	compute := &ir.Compute{Pos: list.Pos}
	for i, t := range terms {
		operator, isOperator := operators[t.Text]
		switch {
		case i%2 == 1 && isOperator && t.Kind == syntax.Word:
			compute.Operators = append(compute.Operators, operator)
		case i%2 == 1:
			s.errorf(t, `expected one of + - * // \\ with spaces around it, found %s`, t)
			return compute
		case t.Kind == syntax.List && !s.isCall(t) && (t.Head() == "" || len(t.Items) > 1 && isOperatorTerm(t.Items[1])):
			compute.Operands = append(compute.Operands, s.compute(t, t.Items))
		default:
			compute.Operands = append(compute.Operands, s.value(t, target{}))
		}
	}
	if len(terms)%2 == 0 {
		s.errorf(list, "this computation lacks its last operand")
	}
	return compute
}

func isOperatorTerm(t syntax.Term) bool {
	_, ok := operators[t.Text]
	return ok && t.Kind == syntax.Word
}

func (s *scope) substr(t syntax.Term) ir.Expr {
	if s.test != nil {
		s.errorf(t, "a :test cannot use substr; bind the field to a variable")
	}
	substr := &ir.Substr{Element: s.element(t.Items[1], "")}
	class := s.fieldsOf(substr.Element).class
	substr.From, _ = s.label(class, t.Items[2])
	if !t.Items[3].Is("inf") {
		substr.To, _ = s.label(class, t.Items[3])
	}
	return substr
}

func (s *scope) aggregate(t syntax.Term) ir.Expr {
	a := &ir.Aggregate{Pos: t.Pos, Function: aggregates[t.Head()], Index: -1}
	switch argument := t.Items[1]; {
	case !s.namesElement(argument):
		if v := s.setVariable(argument, t.Head()); v != nil {
			a.Condition, a.Field = v.Condition, v.Field
		}
	case a.Function == ir.CountValues:
		a.Function, a.Condition = ir.CountElements, s.set(argument, "")
	default:
		s.errorf(argument, "%s takes a variable that a [ ] condition binds to a field, not %s", t.Head(), argument)
	}
	if a.Condition == nil || s.loops > 0 {
		return a
	}
	a.Index = slices.IndexFunc(s.rule.Aggregates, func(b *ir.Aggregate) bool {
		return a.Function == b.Function && a.Condition == b.Condition && a.Field == b.Field
	})
	if a.Index < 0 {
		a.Index = len(s.rule.Aggregates)
		s.rule.Aggregates = append(s.rule.Aggregates, a)
	}
	if s.test != nil {
		s.test.Aggregates = append(s.test.Aggregates, a)
	}
	return a
}
