package resolve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/builtin"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// findExternal finds an external. Its index is -1 if it is declared but nobody defined it. A hyphen
// also finds an underscore, as few host languages allow the first in a name.
func (r *Resolver) findExternal(name string) (index int, known bool) {
	key := r.Symbols.Fold(name)
	underscored := strings.ReplaceAll(key, "-", "_")
	for _, spelling := range []string{key, underscored} {
		for i, defined := range r.Functions {
			if r.Symbols.Fold(defined) == spelling {
				return i, true
			}
		}
	}
	return -1, slices.Contains(r.Declared, key) || slices.Contains(r.Declared, underscored)
}

func (s *scope) isCall(t syntax.Term) bool {
	if t.Head() == "" {
		return false
	}
	_, external := s.findExternal(t.Items[0].Text)
	return external || builtin.Lookup(t.Head()) != nil
}

// builtinFor returns the built-in function that t calls, or nil if it can only mean an external.
// Where both have the name, the external wins, unless the name is reserved or the call looks like
// an aggregate: one argument, in a rule with sets, where an aggregate may stand.
func (s *scope) builtinFor(t syntax.Term) *ir.Builtin {
	function := builtin.Lookup(t.Head())
	if function == nil || function.Reserved || syntax.InFormat2(t.Pos.File) && t.Head() == "decimal" {
		return function
	}
	_, isAggregate := function.Form.(*ir.Aggregate)
	if _, external := s.findExternal(t.Items[0].Text); !external || isAggregate && s.rule.HasSets && s.reading == nil && len(t.Items) == 2 {
		return function
	}
	return nil
}

func (s *scope) functionValue(t syntax.Term, to target) ir.Expr {
	function := s.builtinFor(t)
	switch {
	case function == nil:
		return s.call(t.Pos, t.Items[0], t.Arguments())
	case !s.fits(t, function.Signature):
		return &ir.Constant{}
	case function.Impure:
		if s.rule.Unrepeatable = true; s.matching() != "" {
			s.errorf(t, "%s must give the same answer whenever it is asked, so it cannot use %s%s", s.matching(), t.Head(), function.Instead)
		}
	}
	if function.Form != nil {
		return s.specialForm(t, function.Form, to)
	}
	apply := &ir.Apply{Pos: t.Pos, Name: t.Head(), Builtin: function}
	for _, argument := range t.Arguments() {
		apply.Arguments = append(apply.Arguments, s.value(argument, target{}))
	}
	if function.Check != nil {
		if err := function.Check(s.Symbols, apply.Arguments); err != nil {
			s.errorf(t, "%s: %w", t.Head(), err)
			return &ir.Constant{}
		}
	}
	return apply
}

// specialForm returns an expression like form, with the operands that t gives it.
func (s *scope) specialForm(t syntax.Term, form ir.Expr, to target) ir.Expr {
	switch form := form.(type) {
	case *ir.Compute:
		if form.Calc {
			return s.calc(t, t.Arguments())
		}
		return s.compute(t, t.Arguments())
	case *ir.Substr:
		return s.substr(t)
	case *ir.Litval:
		label, attribute := s.label(wm.Nil, t.Items[1])
		s.checkLitval(t.Items[1], attribute)
		return &ir.Litval{Label: label}
	case *ir.Accept:
		return &ir.Accept{Pos: t.Pos, Line: form.Line, Typed: to.element && s.Schema.HasTypes(), Arguments: s.items(t.Arguments(), target{})}
	case *ir.Layout:
		return s.layout(t, form.Kind, to)
	case *ir.Aggregate:
		return s.aggregate(t, form.Function)
	}
	panic(fmt.Sprintf("resolve: no case for the special form %T", form))
}

func (s *scope) layout(t syntax.Term, kind ir.LayoutKind, to target) ir.Expr {
	layout := &ir.Layout{Pos: t.Pos, Kind: kind}
	if !to.writing {
		s.errorf(t, "%s places output, so it belongs in a write", t.Head())
	} else if len(t.Items) > 1 {
		layout.Amount = s.value(t.Items[1], target{})
	}
	return layout
}

func (s *scope) call(pos diag.Pos, name syntax.Term, arguments []syntax.Term) *ir.Call {
	index, known := s.findExternal(name.Text)
	switch {
	case !known:
		hint := diag.Suggest("", name.Text, slices.Concat(s.Functions, builtin.Names()))
		if hint == "" {
			hint = "; if it is an external, supply its definition (c5run --externals FILE.star)"
		}
		s.errorf(name, "unknown function %s%s", name, hint)
	case index < 0:
		s.Problems.Warnf(name.Pos, "external %s is declared but not defined; calling it will fail", name)
	}
	return &ir.Call{Pos: pos, Name: name.Text, Function: index, Arguments: s.items(arguments, target{})}
}

func (s *scope) substr(t syntax.Term) ir.Expr {
	if s.matching() != "" {
		s.errorf(t, "%s cannot use substr; bind the field to a variable", s.matching())
	}
	substr := &ir.Substr{Element: s.element(t.Items[1], "")}
	class := s.fieldsOf(substr.Element).class
	substr.From, _ = s.label(class, t.Items[2])
	if !t.Items[3].Is("inf") {
		substr.To, _ = s.label(class, t.Items[3])
	}
	return substr
}
