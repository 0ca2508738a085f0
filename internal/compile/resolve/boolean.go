package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

var comparisons = map[string]wm.Predicate{"==": wm.Equal, "=": wm.Equal, "<>": wm.NotEqual, "!=": wm.NotEqual,
	"<": wm.Less, "<=": wm.LessOrEqual, ">": wm.Greater, ">=": wm.GreaterOrEqual, "<=>": wm.SameType}

func isComparison(t syntax.Term) bool {
	_, ok := comparisons[t.Text]
	return ok && t.Kind == syntax.Word
}

// boolean resolves a list of terms, which is not empty, as the expression of a :test or an if.
func (s *scope) boolean(terms []syntax.Term) ir.Bool {
	for _, word := range []string{"or", "and"} {
		if parts := split(terms, word); len(parts) > 1 {
			junction := &ir.Junction{Any: word == "or"}
			for _, part := range parts {
				junction.Operands = append(junction.Operands, s.boolean(part))
			}
			return junction
		}
	}
	inverted := false
	for len(terms) > 1 && terms[0].Is("not") && !isComparison(terms[1]) {
		terms, inverted = terms[1:], !inverted
	}
	if inverted {
		return &ir.Not{Operand: s.comparison(terms)}
	}
	return s.comparison(terms)
}

// split cuts terms at each occurrence of word that has a term on both sides and is not itself
// being compared.
func split(terms []syntax.Term, word string) (parts [][]syntax.Term) {
	start := 0
	for i := 1; i < len(terms)-1; i++ {
		if i > start && terms[i].Is(word) && !isComparison(terms[i-1]) && !isComparison(terms[i+1]) {
			parts, start = append(parts, terms[start:i]), i+1
		}
	}
	return append(parts, terms[start:])
}

func (s *scope) comparison(terms []syntax.Term) ir.Bool {
	switch t := terms[0]; {
	case len(terms) == 3 && isComparison(terms[1]):
		p := comparisons[terms[1].Text]
		return &ir.Comparison{Predicate: p, Left: s.comparand(t, terms[2], p.Converse()), Right: s.comparand(terms[2], t, p)}
	case len(terms) > 1 && slices.ContainsFunc(terms, isOperatorTerm):
		s.errorf(t, "arithmetic in a test goes inside (calc ...) or (compute ...)")
	case len(terms) > 1 && isComparison(t):
		s.errorf(t, "%[1]s stands between its operands, as in (<a> %[1]s <b>)", t)
	case len(terms) > 1:
		s.errorf(terms[1], "expected a comparison such as (<a> == <b>), with spaces around its operator, found %s", terms[1])
	case t.Kind == syntax.List && len(t.Items) > 0 && !s.isFunctionInTest(t):
		return s.boolean(t.Items)
	case t.Kind == syntax.Variable || t.Head() != "":
		return &ir.Truth{Value: s.value(t, target{})}
	default:
		s.errorf(t, "expected a test such as (<a> == <b>), found %s", t)
	}
	return &ir.Junction{}
}

func (s *scope) isFunctionInTest(t syntax.Term) bool {
	return t.Head() != "" && t.Head() != "not" && !isComparison(t.Items[0]) &&
		(len(t.Items) == 1 || !isComparison(t.Items[1]))
}

func (s *scope) operand(t syntax.Term) ir.Expr {
	if t.Kind == syntax.List && t.Head() == "" && len(t.Items) > 0 {
		if len(t.Items) == 1 {
			return s.operand(t.Items[0])
		}
		s.errorf(t, "expected a value; arithmetic in a test goes inside (calc ...) or (compute ...)")
		return &ir.Constant{}
	}
	return s.value(t, target{})
}
