package builtin

import (
	"errors"
	"fmt"
	"math"
	"strings"

	dec "github.com/shopspring/decimal"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

var numberFunctions = table{
	"round": {Signature: takes(1, 2, "(round number [places])"), Eval: round, Result: ir.Integers | ir.Decimals,
		Takes: []ir.Sort{ir.NumberSort, ir.NumberSort}, Gives: ir.NumberSort,
		Summary: "round half away from zero, to a decimal with so many places or else to an integer"},
	"floor": {Signature: takes(1, 1, "(floor number)"), Eval: toInteger(math.Floor, dec.Decimal.Floor), Result: ir.Integers,
		Takes: []ir.Sort{ir.NumberSort}, Gives: ir.NumberSort,
		Summary: "round down to an integer"},
	"ceiling": {Signature: takes(1, 1, "(ceiling number)"), Eval: toInteger(math.Ceil, dec.Decimal.Ceil), Result: ir.Integers,
		Takes: []ir.Sort{ir.NumberSort}, Gives: ir.NumberSort,
		Summary: "round up to an integer"},
	"abs": {Signature: takes(1, 1, "(abs number)"), Eval: abs, Result: ir.Numbers, KeepsKind: true,
		Takes: []ir.Sort{ir.NumberSort}, Gives: ir.NumberSort,
		SQL:     &ir.SQLForm{Takes: ir.Integers | ir.Floats, Templates: templates("abs(%s)", "abs(%s)")},
		Summary: "drop the sign"},
	"sqrt": {Signature: takes(1, 1, "(sqrt number)"), Eval: sqrt, Result: ir.Floats,
		Takes: []ir.Sort{ir.NumberSort}, Gives: ir.NumberSort,
		Summary: "give the square root, as a float"},
	"least": {Signature: takes(1, ir.Many, "(least value...)"), Eval: extreme(-1), Result: ir.Anything, KeepsKind: true,
		Gives:   ir.OrderedSort,
		SQL:     &ir.SQLForm{Takes: ir.Integers, Templates: templates("min(%s, %s)", "least(%s, %s)")},
		Summary: "give the smallest number or the earliest date"},
	"greatest": {Signature: takes(1, ir.Many, "(greatest value...)"), Eval: extreme(+1), Result: ir.Anything, KeepsKind: true,
		Gives:   ir.OrderedSort,
		SQL:     &ir.SQLForm{Takes: ir.Integers, Templates: templates("max(%s, %s)", "greatest(%s, %s)")},
		Summary: "give the largest number or the latest date"},
	"number": {Signature: takes(1, 1, "(number text)"), Eval: number, Result: ir.Numbers,
		Gives:   ir.NumberSort,
		Summary: "give the integer or float that a text spells"},
	"decimal": {Signature: takes(1, 1, "(decimal value)"), Eval: decimal, Result: ir.Decimals,
		Gives:   ir.NumberSort,
		Summary: "give the exact decimal that a text or a number spells"},
}

// rounded returns the number v with so many places, at most wm.MaxScale either way. A half goes
// away from zero.
func rounded(env *ir.Env, v wm.Value, places int) dec.Decimal {
	return env.Symbols.ToDecimal(v).Round(int32(places))
}

func round(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	v := arguments[0]
	if len(arguments) == 1 {
		return integer(env, v, math.Round, func(d dec.Decimal) dec.Decimal { return d.Round(0) })
	}
	if err := needNumber(env, v); err != nil {
		return wm.Nil, err
	}
	places := arguments[1]
	if !places.IsWhole() || places.Int() < -wm.MaxScale || places.Int() > wm.MaxScale {
		return wm.Nil, expected(env, fmt.Sprintf("a whole number of places from -%d to %[1]d", wm.MaxScale), places)
	}
	result, err := env.Symbols.Decimal(rounded(env, v, int(places.Int())))
	if err != nil {
		return wm.Nil, fmt.Errorf("%w: %s to %d places", err, show(env, v), places.Int())
	}
	return result, nil
}

type decimalRounding func(dec.Decimal) dec.Decimal

func toInteger(ofFloat func(float64) float64, ofDecimal decimalRounding) evaluator {
	return func(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
		return integer(env, arguments[0], ofFloat, ofDecimal)
	}
}

// integer rounds to an integer. A float and its shortest spelling round alike here, since a half
// is exact in binary.
func integer(env *ir.Env, v wm.Value, ofFloat func(float64) float64, ofDecimal decimalRounding) (wm.Value, error) {
	switch {
	case v.IsWhole():
		return wm.Int(v.Int()), nil
	case v.IsFloat():
		if whole := wm.Float(ofFloat(v.Float())); whole.IsWhole() {
			return wm.Int(whole.Int()), nil
		}
	case v.IsDecimal():
		if n := ofDecimal(env.Symbols.ToDecimal(v)).BigInt(); n.IsInt64() {
			return wm.Int(n.Int64()), nil
		}
	default:
		return wm.Nil, needNumber(env, v)
	}
	return wm.Nil, fmt.Errorf("%w: %s is too large for an integer", wm.ErrOverflow, show(env, v))
}

func isNegative(env *ir.Env, v wm.Value) bool { return env.Symbols.CompareOrdered(v, wm.Int(0)) < 0 }

func abs(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	v := arguments[0]
	if err := needNumber(env, v); err != nil || !isNegative(env, v) {
		return v, err
	}
	size, err := wm.Subtract.Apply(env.Symbols, wm.Int(0), v)
	if err != nil {
		return wm.Nil, fmt.Errorf("%w: %s", err, show(env, v))
	}
	return size, nil
}

func sqrt(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	v := arguments[0]
	if err := needNumber(env, v); err != nil {
		return wm.Nil, err
	}
	if isNegative(env, v) {
		return wm.Nil, expected(env, "a number that is not negative", v)
	}
	return wm.Float(math.Sqrt(v.Float())), nil
}

// extreme gives the argument that is furthest in a direction, and of equal ones the first.
func extreme(direction int) evaluator {
	return func(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
		best := arguments[0]
		for _, v := range arguments {
			switch {
			case !v.IsOrdered():
				return wm.Nil, expected(env, "a number or a date", v)
			case !wm.Comparable(best, v):
				return wm.Nil, fmt.Errorf("a number and a date have no order: %s and %s", show(env, best), show(env, v))
			case env.Symbols.CompareQuickly(v, best)*direction > 0: // as min and max do, when two dates spell one instant
				best = v
			}
		}
		return best, nil
	}
}

func number(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	v := arguments[0]
	if v.IsNumber() {
		return v, nil
	}
	switch n, isNumber, fits := syntax.ParseNumber(strings.TrimSpace(env.Symbols.Text(v))); {
	case !isNumber:
		return wm.Nil, expected(env, "text that spells a number", v)
	case !fits:
		return wm.Nil, fmt.Errorf("%w: %s is too large", wm.ErrOverflow, show(env, v))
	default:
		return n, nil
	}
}

func decimal(env *ir.Env, arguments []wm.Value) (result wm.Value, err error) {
	v := arguments[0]
	if v.IsNumber() {
		result, err = env.Symbols.Decimal(env.Symbols.ToDecimal(v))
	} else {
		result, err = env.Symbols.ParseDecimal(strings.TrimSpace(env.Symbols.Text(v)))
	}
	switch {
	case errors.Is(err, wm.ErrNotDecimal):
		return wm.Nil, expected(env, "text that spells a decimal", v)
	case err != nil:
		return wm.Nil, fmt.Errorf("%w: %s", err, show(env, v))
	}
	return result, nil
}
