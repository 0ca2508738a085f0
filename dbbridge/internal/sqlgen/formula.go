package sqlgen

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A translator writes arithmetic and calls. Each operation tells its operands the domain on which
// SQL is sure to agree, so that in the end only fields have to be checked.
type translator struct {
	*Builder
	leaf   func(ir.Expr) (operand, bool) // translates what is neither a constant nor a call
	doubts []doubt
}

// A domain is the values that an argument must be among.
type domain struct {
	kinds ir.Kinds // Symbols, or some kinds of number
	most  float64  // the size of a number
	ascii bool
}

const (
	largest     = 1 << 62 // no result up to this size has overflowed, however the limits were rounded
	longestText = 1 << 31 // beyond what either database holds
	// longestFormula keeps clear of SQLite's limit on the depth of an expression.
	longestFormula = 4000
)

func (d domain) bounds(number string) string {
	return fmt.Sprintf("%s BETWEEN -%d AND %[2]d", number, int64(d.most))
}

func (d domain) has(s *wm.Symbols, v wm.Value) bool {
	if v.IsNumber() {
		return (v.IsInt() && d.kinds&ir.Integers != 0 || v.IsFloat() && d.kinds&ir.Floats != 0) && math.Abs(v.Float()) <= d.most
	}
	text := s.Text(v)
	return !v.IsNil() && d.kinds == ir.Symbols && utf8.ValidString(text) &&
		!strings.ContainsFunc(text, func(r rune) bool { return r == 0 || d.ascii && r > unicode.MaxASCII })
}

var errTooLong = errors.New("it is too long")

// value translates an expression whose result may be anything. An error says why SQL cannot.
func (t *translator) value(item ir.Expr) (operand, error) {
	switch x := item.(type) {
	case *ir.Constant:
		return t.constant(x.Value), t.checkConstant(x.Value)
	case *ir.Compute:
		return t.compute(x, domain{kinds: ir.Numbers, most: largest})
	case *ir.Apply:
		return t.apply(x, domain{kinds: ir.Anything, most: largest})
	case *ir.Call:
		return operand{}, fmt.Errorf("%s is an external", x.Name)
	}
	if o, ok := t.leaf(item); ok {
		return o, nil
	}
	return operand{}, errors.New("it reads a value that SQL does not have")
}

// argument translates an expression whose result must be in a domain. If nil fails the match, it
// makes the result missing; otherwise it is an error, and so a doubt.
func (t *translator) argument(item ir.Expr, d domain, nilFails bool) (operand, error) {
	d.kinds &= t.dialect().kinds()
	switch x := item.(type) {
	case *ir.Compute:
		return t.compute(x, d)
	case *ir.Apply:
		return t.apply(x, d)
	}
	o, err := t.value(item)
	switch {
	case err != nil:
		return o, err
	case o.isConstant && !d.has(t.Symbols, o.value):
		return o, fmt.Errorf("%v may compute otherwise with %s", t.Dialect, t.Symbols.Text(o.value))
	case o.isConstant:
		return o, nil
	case o.exactColumn:
		return o, fmt.Errorf("%v may compute otherwise with decimals", t.Dialect)
	}
	sql, sure := t.dialect().argument(o, d)
	if sql == "" {
		return o, fmt.Errorf("%v may compute otherwise with a column of that type", t.Dialect)
	}
	result, isNil := operand{whole: sql}, t.dialect().isNil(o)
	switch {
	case nilFails && sure != always:
		sure = or(isNil, sure)
	case !nilFails && sure == always:
		sure = not(isNil)
	}
	if nilFails {
		result.missing = []string{isNil}
	}
	if o.decimals {
		t.doubts = append(t.doubts, doubt{condition: always})
	} else if sure != always {
		t.doubts = append(t.doubts, doubt{o.rows, not(sure)})
	}
	return result, nil
}

// split returns the operation that x does last. If it does none, left is its only operand.
func split(x *ir.Compute) (left ir.Expr, operator wm.Operator, right ir.Expr) {
	last := len(x.Operators)
	part := func(from, to int) ir.Expr {
		if from == to {
			return x.Operands[from]
		}
		return &ir.Compute{Operands: x.Operands[from : to+1], Operators: x.Operators[from:to], Calc: x.Calc}
	}
	switch {
	case last == 0:
		return x.Operands[0], 0, nil
	case x.Calc:
		return part(0, last-1), x.Operators[last-1], part(last, last)
	}
	return part(0, 0), x.Operators[0], part(1, last)
}

// sizeOf returns the size of a constant number, or 0 if item is none.
func sizeOf(item ir.Expr) float64 {
	if x, ok := item.(*ir.Constant); ok && x.Value.IsNumber() {
		return math.Abs(x.Value.Float())
	}
	return 0
}

// operandDomains divides the size that a result may have between the operands.
func operandDomains(d domain, left ir.Expr, operator wm.Operator, right ir.Expr) (l, r domain, err error) {
	l, r = d, d
	switch leftSize, rightSize := sizeOf(left), sizeOf(right); {
	case operator == wm.Add || operator == wm.Subtract:
		l.most, r.most = d.most/2, d.most/2
	case operator == wm.Multiply && rightSize > 0:
		l.most /= max(rightSize, 1)
	case operator == wm.Multiply && leftSize > 0:
		r.most /= max(leftSize, 1)
	case operator == wm.Multiply:
		l.most, r.most = math.Sqrt(d.most), math.Sqrt(d.most)
	case rightSize < 1:
		err = errors.New("its divisor may be zero, or close to it")
	case operator == wm.Quotient && !right.(*ir.Constant).Value.IsFloat():
		err = errors.New("SQL's division of integers truncates")
	case operator == wm.Modulus:
		l.kinds, r.kinds, r.most = d.kinds&ir.Integers, d.kinds&ir.Integers, d.most/2
	}
	return l, r, err
}

func (t *translator) compute(x *ir.Compute, d domain) (operand, error) {
	if d.kinds &= ir.Numbers; d.kinds == 0 {
		return operand{}, errors.New("it takes a number for text")
	}
	left, operator, right := split(x)
	if right == nil {
		o, err := t.argument(left, d, x.Calc)
		return computed(numberOperand(o.whole, driver.Integer), err, o)
	}
	leftDomain, rightDomain, err := operandDomains(d, left, operator, right)
	if err != nil {
		return operand{}, err
	}
	l, leftErr := t.argument(left, leftDomain, x.Calc)
	r, rightErr := t.argument(right, rightDomain, x.Calc)
	sql := "(" + l.whole + " " + operator.String()[:1] + " " + r.whole + ")"
	if operator == wm.Modulus { // SQL's remainder has the sign of the dividend, and ours that of the divisor
		sql = fmt.Sprintf("((%s %% %s + %[2]s) %% %[2]s)", l.whole, r.whole)
	}
	return computed(numberOperand(sql, driver.Integer), cmp.Or(leftErr, rightErr), l, r)
}

// computed completes a result, which is missing where any of its arguments is.
func computed(result operand, err error, arguments ...operand) (operand, error) {
	if err == nil && len(result.whole) > longestFormula {
		err = errTooLong
	}
	if err != nil {
		return operand{}, err
	}
	for _, argument := range arguments {
		for _, term := range argument.missing {
			if !slices.Contains(result.missing, term) {
				result.missing = append(result.missing, term)
			}
		}
	}
	return result, nil
}

func (t *translator) apply(x *ir.Apply, d domain) (operand, error) {
	form := x.Builtin.SQL
	if form == nil || form.Templates[t.Dialect] == "" || len(x.Arguments) == 0 {
		return operand{}, fmt.Errorf("%v has no function that is sure to agree with %s", t.Dialect, x.Name)
	}
	givesText, takes := x.Builtin.Result == ir.Symbols, domain{kinds: form.Takes, most: d.most, ascii: form.ASCII || d.ascii}
	if form.Takes != ir.Symbols {
		takes.kinds &= d.kinds
	}
	switch {
	case givesText && d.kinds&ir.Symbols == 0, !givesText && d.kinds&ir.Integers == 0:
		return operand{}, fmt.Errorf("%s gives another kind of value than is needed", x.Name)
	case !givesText && form.Takes == ir.Symbols && d.most < longestText:
		return operand{}, errors.New("it may overflow")
	}
	arguments, texts := make([]operand, len(x.Arguments)), make([]any, len(x.Arguments))
	for i, item := range x.Arguments {
		var err error
		if arguments[i], err = t.argument(item, takes, true); err != nil {
			return operand{}, err
		}
		texts[i] = arguments[i].whole
	}
	sql := arguments[0].whole
	if x.Builtin.Most != ir.Many {
		sql = "(" + fmt.Sprintf(form.Templates[t.Dialect], texts...) + ")"
	}
	for i := 1; x.Builtin.Most == ir.Many && i < len(texts); i++ {
		sql = "(" + fmt.Sprintf(form.Templates[t.Dialect], sql, texts[i]) + ")"
	}
	result := numberOperand(sql, driver.Integer)
	if form.Decides {
		result = textOperand(fmt.Sprintf("(CASE WHEN %s THEN %s ELSE %s END)", sql, t.truth("true"), t.truth("false")))
		result.truth = sql
	} else if givesText {
		result = textOperand(sql)
	}
	return computed(result, nil, arguments...)
}
