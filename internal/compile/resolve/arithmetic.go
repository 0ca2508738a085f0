package resolve

import (
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

var operators = map[string]wm.Operator{"+": wm.Add, "-": wm.Subtract, "*": wm.Multiply, "//": wm.Divide, `\\`: wm.Modulus, "/": wm.Quotient}

func isOperatorTerm(t syntax.Term) bool {
	_, ok := operators[t.Text]
	return ok && t.Kind == syntax.Word
}

func (s *scope) compute(list syntax.Term, terms []syntax.Term) ir.Expr {
	return s.infix(list, terms, false)
}

// calc makes a sum of products, each of which runs from left to right.
func (s *scope) calc(list syntax.Term, terms []syntax.Term) ir.Expr {
	flat := s.infix(list, terms, true)
	if len(flat.Operands) != len(flat.Operators)+1 { // the mistake has been reported
		return flat
	}
	sum := &ir.Compute{Pos: list.Pos, Calc: true}
	for first, i := 0, 0; i < len(flat.Operands); i++ {
		if i < len(flat.Operators) && flat.Operators[i] > wm.Subtract {
			continue
		}
		product := flat.Operands[i]
		if first < i {
			product = &ir.Compute{Pos: list.Pos, Calc: true, Operands: flat.Operands[first : i+1], Operators: flat.Operators[first:i]}
			if first == 0 && i == len(flat.Operators) {
				return product
			}
		}
		if sum.Operands, first = append(sum.Operands, product), i+1; i < len(flat.Operators) {
			sum.Operators = append(sum.Operators, flat.Operators[i])
		}
	}
	return sum
}

// isGroup reports whether an operand is arithmetic in parentheses. So is (length + 1), which was
// no call before there was a function of that name.
func (s *scope) isGroup(t syntax.Term) bool {
	if t.Head() == "" || len(t.Items) < 2 || !isOperatorTerm(t.Items[1]) {
		return isList(t) && t.Head() == ""
	}
	function := s.builtinFor(t)
	return !s.isCall(t) || function != nil && !function.Reserved && len(t.Items) > 2
}

// infix resolves operands with operators between them, as compute or else as calc reads them.
func (s *scope) infix(list syntax.Term, terms []syntax.Term, calc bool) *ir.Compute {
	x := &ir.Compute{Pos: list.Pos, Calc: calc}
	group, allowed := s.compute, `+ - * // \\`
	if calc {
		group, allowed = s.calc, `+ - * / // \\`
	}
	for i, t := range terms {
		switch {
		case i%2 == 1 && t.Is("/") && !calc:
			s.errorf(t, "compute divides with //, which truncates two integers; calc has /")
			return x
		case i%2 == 1 && isOperatorTerm(t):
			x.Operators = append(x.Operators, operators[t.Text])
		case i%2 == 1:
			s.errorf(t, "expected one of %s with spaces around it, found %s", allowed, t)
			return x
		case s.isGroup(t):
			x.Operands = append(x.Operands, group(t, t.Items))
		default:
			x.Operands = append(x.Operands, s.value(t, target{}))
		}
	}
	if len(terms)%2 == 0 {
		s.errorf(list, "this computation lacks its last operand")
	}
	return x
}
