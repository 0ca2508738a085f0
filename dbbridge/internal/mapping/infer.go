package mapping

import (
	"cmp"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// kinds is a set of the kinds of value that can reach a field.
type kinds uint8

const (
	integers = kinds(ir.Integers)
	floats   = kinds(ir.Floats)
	decimals = kinds(ir.Decimals)
	symbols  = kinds(ir.Symbols)
	anything = kinds(ir.Anything)
)

type classField struct {
	class wm.Value
	field int
}

func (k kinds) columnType() driver.Type {
	switch {
	case k == integers:
		return driver.Integer
	case k != 0 && k&symbols == 0:
		return driver.Decimal
	case k == symbols:
		return driver.String
	}
	return driver.Dynamic
}

func kindOf(v wm.Value) kinds {
	switch {
	case v.IsNil():
		return 0
	case v.IsInt():
		return integers
	case v.IsDecimal():
		return decimals
	case v.IsNumber():
		return floats
	}
	return symbols
}

// An inference follows values from the program's facts through its actions, to choose the type of a
// new column. It runs to a fixed point twice: first to find the fields that the program never fills,
// then supposing that those may hold anything.
type inference struct {
	schema             *wm.Schema
	fields             map[classField]kinds
	bound              map[*ir.Variable]kinds // what bind actions give each variable
	unfilledIsAnything bool                   // in the second run
	changed            bool
}

func inferKinds(program store.Program, schema *wm.Schema) map[classField]kinds {
	in := &inference{schema: schema, fields: map[classField]kinds{}, bound: map[*ir.Variable]kinds{}}
	rules := slices.Clone(program.Rules)
	for _, step := range program.Script {
		switch step := step.(type) {
		case *ir.Do:
			rules = append(rules, step.Rule)
		case *ir.Facts:
			for fields := range step.All() {
				for field, v := range fields {
					in.fields[classField{fields[0], field}] |= kindOf(v)
				}
			}
		}
	}
	for _, in.unfilledIsAnything = range []bool{false, true} {
		for in.changed = true; in.changed; {
			in.changed = false
			for _, rule := range rules {
				in.rule(rule)
			}
		}
	}
	return in.fields
}

func (in *inference) rule(rule *ir.Rule) {
	for action := range ir.Walk(rule.Actions) {
		switch t := action.Traits(); {
		case t.Change == ir.Makes:
			in.assign(t.Class, 0, t.Operands)
		case t.Change == ir.Modifies && t.Element < len(rule.Positives):
			in.assign(rule.Positives[t.Element].Class, 1, t.Operands)
		case t.Binds != nil:
			grown := in.bound[t.Binds] | in.of(t.Operands[0])
			in.changed, in.bound[t.Binds] = in.changed || grown != in.bound[t.Binds], grown
		}
	}
}

func (in *inference) assign(class wm.Value, field int, items []ir.Expr) {
	for _, item := range items {
		if label, ok := item.(*ir.Label); ok {
			field = label.Field
			continue
		}
		at := classField{class, field}
		grown := in.fields[at] | in.of(item)
		in.changed, in.fields[at] = in.changed || grown != in.fields[at], grown
		field++
	}
}

func (in *inference) at(c *ir.Condition, field int) kinds {
	if a := in.schema.Class(c.Class).TypedAt(field); a != nil {
		column, _ := declaredColumn(a.Type)
		return cmp.Or(map[driver.Type]kinds{driver.Integer: integers, driver.Real: floats, driver.Decimal: decimals}[column], symbols)
	}
	if k := in.fields[classField{c.Class, field}]; k != 0 || !in.unfilledIsAnything {
		return k
	}
	return anything
}

func (in *inference) of(item ir.Expr) (k kinds) {
	switch x := item.(type) {
	case *ir.Constant:
		return kindOf(x.Value)
	case *ir.Apply:
		if !x.Builtin.KeepsKind {
			return kinds(x.Builtin.Result)
		}
		for _, argument := range x.Arguments {
			k |= in.of(argument)
		}
		return k & kinds(x.Builtin.Result)
	case *ir.Variable:
		if k = in.bound[x]; x.Condition != nil {
			k |= in.at(x.Condition, x.Field)
		}
		return k
	case *ir.Compute:
		for _, operand := range x.Operands {
			k |= in.of(operand)
		}
		if slices.Contains(x.Operators, wm.Quotient) {
			k |= floats
		}
		return k &^ symbols
	case *ir.Aggregate:
		switch x.Function {
		case ir.CountElements, ir.CountValues:
			return integers
		case ir.Avg:
			return floats
		}
		if k = in.at(x.Condition, x.Field); x.Formula != nil {
			k = in.of(x.Formula.Expr)
		}
		if x.Function == ir.Sum {
			return k&^symbols | integers
		}
		return k // the least or the greatest may be a date
	}
	return anything
}
