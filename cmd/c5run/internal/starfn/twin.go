package starfn

import (
	"context"
	"io"
	"maps"
	"slices"
	"sync"

	dec "github.com/shopspring/decimal"
	"go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/syntax"
)

// A twin is a second copy of a module, for the calls that have a decimal among their arguments.
//
// Starlark lets a new type define its arithmetic, but not how it compares with an int or a float:
// price == 0 would be false whatever the price. So in the twin each comparison is a call that knows
// decimals, and so are the built-ins that take numbers. Decimals come only from arguments, so all
// other calls run the file as it is, at full speed.
type twin struct {
	mutex   sync.Mutex
	globals starlark.StringDict // nil until first needed
}

// forDecimals returns the twin of a function.
func (m *module) forDecimals(ctx context.Context, name string) (starlark.Value, error) {
	m.twin.mutex.Lock()
	defer m.twin.mutex.Unlock()
	if m.twin.globals == nil {
		tree, err := m.parse()
		if err != nil {
			return nil, err
		}
		syntax.Walk(tree, callComparison)
		silent := threads{log: io.Discard} // the file has printed once
		if m.twin.globals, err = silent.run(ctx, tree, predeclaredForDecimals()); err != nil {
			return nil, err
		}
	}
	return m.twin.globals[name], nil
}

func comparisons() []syntax.Token {
	return []syntax.Token{syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE, syntax.IN, syntax.NOT_IN}
}

// holds names the value True. Like the operators' own names, it is one that no file can bind.
const holds = "(holds)"

// callComparison turns x < y into <(x, y) == True. A walk can change a node, but not replace it.
func callComparison(node syntax.Node) bool {
	if b, ok := node.(*syntax.BinaryExpr); ok && slices.Contains(comparisons(), b.Op) {
		function := &syntax.Ident{NamePos: b.OpPos, Name: b.Op.String()}
		b.X = &syntax.CallExpr{Fn: function, Lparen: b.OpPos, Args: []syntax.Expr{b.X, b.Y}, Rparen: b.OpPos}
		b.Op, b.Y = syntax.EQL, &syntax.Ident{NamePos: b.OpPos, Name: holds}
	}
	return true
}

func predeclaredForDecimals() starlark.StringDict {
	names := predeclared()
	names[holds] = starlark.True
	for _, op := range comparisons() {
		names[op.String()] = starlark.NewBuiltin(op.String(), func(_ *starlark.Thread, _ *starlark.Builtin, pair starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			truth, err := compare(op, pair[0], pair[1])
			return starlark.Bool(truth), err
		})
	}
	names["min"], names["max"], names["sorted"] = byNumber(names["min"]), byNumber(names["max"]), byNumber(starlark.Universe["sorted"])
	names["float"], names["int"] = taking(starlark.Universe["float"], toFloat), taking(starlark.Universe["int"], toWhole(truncate))
	names["abs"] = orElse(starlark.Universe["abs"], func(d decimal) starlark.Value { return decimal{d.number.Abs()} })

	members := maps.Clone(math.Module.Members)
	for name, member := range members {
		if _, ok := member.(*starlark.Builtin); ok {
			members[name] = taking(member, toFloat)
		}
	}
	for name, rounding := range map[string]rounder{"floor": dec.Decimal.Floor, "ceil": dec.Decimal.Ceil, "round": nearest} {
		members[name] = orElse(members[name], toWhole(rounding))
	}
	names["math"] = &starlarkstruct.Module{Name: math.Module.Name, Members: members}
	return names
}

func toFloat(d decimal) starlark.Value { return d.float() }

func toWhole(rounding rounder) func(decimal) starlark.Value {
	return func(d decimal) starlark.Value { return d.whole(rounding) }
}

// wrap returns a built-in with the name of another.
func wrap(builtin starlark.Value, call func(*starlark.Thread, starlark.Tuple, []starlark.Tuple) (starlark.Value, error)) starlark.Value {
	return starlark.NewBuiltin(builtin.(*starlark.Builtin).Name(), func(t *starlark.Thread, _ *starlark.Builtin, arguments starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		return call(t, arguments, named)
	})
}

// taking lets a built-in take decimals, by converting them first.
func taking(builtin starlark.Value, convert func(decimal) starlark.Value) starlark.Value {
	return wrap(builtin, func(t *starlark.Thread, arguments starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		arguments = slices.Clone(arguments)
		for i, argument := range arguments {
			if d, ok := argument.(decimal); ok {
				arguments[i] = convert(d)
			}
		}
		return starlark.Call(t, builtin, arguments, named)
	})
}

// orElse answers for a built-in of one argument when that is a decimal.
func orElse(builtin starlark.Value, answer func(decimal) starlark.Value) starlark.Value {
	return wrap(builtin, func(t *starlark.Thread, arguments starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		if len(arguments) == 1 && len(named) == 0 && isDecimal(arguments[0]) {
			return answer(arguments[0].(decimal)), nil
		}
		return starlark.Call(t, builtin, arguments, named)
	})
}

// byNumber lets min, max or sorted order numbers of all kinds, through its key.
func byNumber(builtin starlark.Value) starlark.Value {
	return wrap(builtin, func(t *starlark.Thread, arguments starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		var own starlark.Value
		named = slices.Clone(named)
		if at := slices.IndexFunc(named, func(pair starlark.Tuple) bool { return pair[0] == starlark.String("key") }); at >= 0 {
			own = named[at][1]
			named = slices.Delete(named, at, at+1)
		} else if builtin == starlark.Universe["sorted"] && len(arguments) > 1 { // its key may come second
			return starlark.Call(t, builtin, arguments, named)
		}
		key := wrap(builtin, func(t *starlark.Thread, item starlark.Tuple, _ []starlark.Tuple) (v starlark.Value, err error) {
			if v = item[0]; own != nil {
				v, err = starlark.Call(t, own, item, nil)
			}
			if err == nil {
				v, _, err = withDecimals(v)
			}
			return v, err
		})
		return starlark.Call(t, builtin, arguments, append(named, starlark.Tuple{starlark.String("key"), key}))
	})
}
