package sqlgen

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Conform returns the cell for a value as a column would hold it.
type Conform func(*driver.Column, wm.Value) (driver.Cell, error)

// An assignment computes the new values of some columns.
type assignment struct {
	*join
	rule    *ir.Rule
	conform Conform
	columns []*driver.Column
	values  []string
	doubts  []string // true for a row where SQL may compute something else than the rules would
}

// assign reports false if SQL cannot compute every value.
func (a *assignment) assign(class wm.Value, fields map[int]ir.Expr) bool {
	target := a.Source(class)
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		if field <= 0 || field >= len(target.Columns) || target.Columns[field] == nil {
			return false
		}
		c := target.Columns[field]
		value, ok := a.value(c, fields[field])
		if !ok || c == target.Rank || c.Generated || c.Always {
			return false
		}
		if typed := a.Schema.Class(class).TypedAt(field); typed != nil && !a.hasType(typed.Type, c, fields[field], value) {
			return false
		}
		a.columns, a.values = append(a.columns, c), append(a.values, value)
	}
	return len(fields) > 0
}

// hasType reports whether a new value needs no conversion to a declared type, which SQL cannot do.
func (a *assignment) hasType(t wm.Type, c *driver.Column, item ir.Expr, sql string) bool {
	if x, ok := item.(*ir.Constant); ok {
		converted, err := t.Convert(a.Symbols, x.Value)
		return err == nil && converted == x.Value && x.Spelling == ""
	}
	switch t.String() {
	case "integer":
		if a.Dialect == driver.SQLite {
			a.doubts = append(a.doubts, "typeof("+sql+") NOT IN ('integer', 'null')")
		}
		return c.Type == driver.Integer
	case "text":
		return c.Type == driver.String
	}
	return false
}

// longestResult, in characters, leaves it to the engine to enforce its limit on the length of a text.
const longestResult = 1 << 20

func (a *assignment) value(c *driver.Column, item ir.Expr) (sql string, ok bool) {
	switch x := item.(type) {
	case *ir.Constant:
		cell, err := a.conform(c, x.Value)
		if sql = a.Bind(cell); a.Dialect == driver.PostgreSQL {
			sql = strings.Split(sql, ":")[0] + "::text::" + c.Cast
		}
		return sql, err == nil
	case *ir.Variable:
		if x.Condition == nil || a.rule.Rebinds(x) {
			return "", false
		}
		from := a.Source(x.Condition.Class)
		if x.Field < len(from.Columns) && from.Columns[x.Field] != nil && !from.Mirror {
			if o := from.Columns[x.Field]; o.Type == c.Type && o.Cast == c.Cast && o.Scale == c.Scale {
				return a.aliases[x.Condition.Index] + "." + driver.Quote(o.Name), true
			}
		}
	}
	if call, ok := item.(*ir.Apply); ok && call.Builtin.Result == ir.Symbols {
		o, ok := a.call(call)
		a.doubts = append(a.doubts, fmt.Sprintf("length(%s) > %d", o.whole, longestResult))
		return o.whole, ok && (c.Type == driver.String && c.Cast != "bpchar" || c.Type == driver.Dynamic && a.Dialect == driver.SQLite)
	}
	sql, kind, ok := a.number(item)
	switch rounds := c.Type == driver.Decimal && c.Scale >= 0; {
	case a.Dialect == driver.SQLite:
		return sql, ok && (c.Type.IsNumeric() || c.Type == driver.Dynamic)
	case kind == ir.Decimals: // SQL's result may have more zeros at its end, so the column must set the places
		return sql, ok && rounds
	case kind == ir.Floats:
		return asNumeric(sql, kind), ok && (c.Type == driver.Real || rounds)
	}
	return sql, ok && c.Type.IsNumeric()
}

// asNumeric gives a float its shortest digits, as the rules do when it meets a decimal or is written.
func asNumeric(sql string, kind ir.Kinds) string {
	if kind == ir.Floats {
		return sql + "::text::numeric"
	}
	return sql
}

// number translates arithmetic. SQLite finds out for each row whether it is on integers or on
// floats, as the rules do; for PostgreSQL that must follow from the columns, or be checked.
func (a *assignment) number(item ir.Expr) (sql string, kind ir.Kinds, ok bool) {
	x, computed := item.(*ir.Compute)
	if !computed || slices.Contains(x.Operators, wm.Modulus) {
		return a.leaf(item)
	}
	left, operator, right := split(x)
	if right == nil {
		return a.number(left)
	}
	leftSQL, leftKind, leftOK := a.number(left)
	rightSQL, rightKind, rightOK := a.number(right)
	switch kind = leftKind | rightKind; {
	case kind&ir.Decimals != 0:
		kind, leftSQL, rightSQL = ir.Decimals, asNumeric(leftSQL, leftKind), asNumeric(rightSQL, rightKind)
	case kind&ir.Floats != 0:
		kind = ir.Floats
	}
	sql = "(" + leftSQL + " " + operator.String()[:1] + " " + rightSQL + ")"
	if !leftOK || !rightOK || len(sql) > longestFormula {
		return "", 0, false
	}
	if kind == ir.Decimals { // PostgreSQL divides to another number of places
		a.doubts = append(a.doubts, fmt.Sprintf("length(%s::text) > %d", sql, wm.MaxDigits))
		return sql, kind, operator != wm.Divide && operator != wm.Quotient
	}
	if a.Dialect != driver.SQLite {
		return sql, kind, kind == ir.Floats || operator != wm.Quotient
	}
	// SQLite turns an overflow into a float or an infinity, and a division by zero into NULL.
	a.doubts = append(a.doubts, fmt.Sprintf("(abs(%s + 0.0) < 9e18) IS NOT TRUE", sql))
	if operator == wm.Quotient { // it truncates
		a.doubts = append(a.doubts, fmt.Sprintf("typeof(%s) = 'integer' AND %s %% %s <> 0", sql, leftSQL, rightSQL))
	}
	return sql, kind, true
}

// call translates an expression as in a condition, except that nil too is a doubt.
func (a *assignment) call(item ir.Expr) (_ operand, ok bool) {
	t := &translator{Builder: a.Builder, leaf: func(item ir.Expr) (operand, bool) {
		if v, ok := item.(*ir.Variable); ok && a.rule.Rebinds(v) {
			return operand{}, false
		}
		return a.variable(item)
	}}
	o, err := t.value(item)
	a.doubts = slices.Concat(a.doubts, t.doubtful(), o.missing)
	return o, err == nil
}

func (a *assignment) leaf(item ir.Expr) (sql string, kind ir.Kinds, ok bool) {
	o, ok := a.call(item)
	if !ok || o.number == "" || o.decimals && (!o.exactColumn || a.Dialect == driver.SQLite) {
		return "", 0, false
	}
	switch a.doubts = append(a.doubts, o.number+" IS NULL"); {
	case a.Dialect == driver.SQLite:
		return o.whole, ir.Integers, true
	case o.exactColumn:
		a.doubts = append(a.doubts, fmt.Sprintf("scale(%s) IS NULL OR length(%[1]s::text) > %d", o.number, wm.MaxDigits))
		return o.number + "::numeric", ir.Decimals, true
	case o.kind == driver.Real:
		return o.number + "::float8", ir.Floats, true
	case o.kind == driver.Decimal:
		a.doubts = append(a.doubts, fmt.Sprintf("(scale(%s) > 0 AND length(%[1]s::text) <= 15) IS NOT TRUE", o.number))
		return o.number + "::float8", ir.Floats, true
	case o.kind != driver.Integer:
		a.doubts = append(a.doubts, "scale("+o.number+") > 0")
	}
	return o.number + "::bigint", ir.Integers, true
}

// Targets selects what a set-modify, or with no items a set-remove, does to one instantiation: for
// each element its id, its tag, whether to doubt the result, and the new values v0, v1 and so on of
// the returned columns. With no first row it selects for all instantiations.
func (b *Builder) Targets(rule *ir.Rule, first []*wm.Element, element int, items []ir.Expr, conform Conform) (sql string, columns []*driver.Column, ok bool) {
	a := &assignment{join: b.ruleJoin(rule), rule: rule, conform: conform}
	target := b.Source(rule.Positives[element].Class)
	if target.Mirror || items != nil && !a.assign(rule.Positives[element].Class, ir.StaticFields(items, 1)) {
		return "", nil, false
	}
	if slices.ContainsFunc(a.columns, func(c *driver.Column) bool { return slices.Contains(target.Unique, c) }) {
		return "", nil, false // one statement cannot order the rows of a shift
	}
	id := a.aliases[element] + "." + driver.Quote(target.Rank.Name)
	sql = fmt.Sprintf("%s AS id, %s AS tag, CASE WHEN %s THEN 1 ELSE 0 END AS doubt", id, a.tags[element], or(a.doubts...))
	for i, value := range a.values {
		sql += fmt.Sprintf(",\n  %s AS v%d", value, i)
	}
	terms := []string{id + " IS NOT NULL"}
	if first != nil {
		terms = append(terms, a.within(rule, first)...)
	}
	if slices.ContainsFunc(rule.Positives, func(c *ir.Condition) bool { return c.Set && c.Index != element }) { // a join may repeat it
		return "SELECT * FROM (SELECT *, row_number() OVER (PARTITION BY id) AS copy FROM (SELECT " + sql + a.body(terms...) + ") joined) copies WHERE copy = 1", a.columns, true
	}
	return "SELECT " + sql + a.body(terms...), a.columns, true
}

// Derivations selects, in the order in which they would be made, the tuples of a deductive rule
// whose conditions already say that they are missing: for each how many instantiations make it,
// whether to doubt it, and the values v0, v1 and so on of the returned columns.
func (b *Builder) Derivations(rule *ir.Rule, head *ir.Make, conform Conform) (sql string, columns []*driver.Column, ok bool) {
	a := &assignment{join: b.ruleJoin(rule), rule: rule, conform: conform}
	target, fields := b.Source(head.Class), ir.StaticFields(head.Items, 0)
	if delete(fields, 0); target.Mirror || len(rule.Positives) > MostRanked || !a.assign(head.Class, fields) {
		return "", nil, false
	}
	inner, names := "", ""
	for i, value := range a.values {
		if b.Dialect == driver.SQLite {
			value += " COLLATE BINARY"
		}
		inner, names = inner+fmt.Sprintf(", %s AS v%d", value, i), names+fmt.Sprint(", v", i)
	}
	rows := fmt.Sprintf("\nSELECT row_number() OVER (ORDER BY %s) AS place, CASE WHEN %s THEN 1 ELSE 0 END AS doubt%s%s",
		b.firingOrder(a.tags, b.MEA), or(a.doubts...), inner, a.body())
	return fmt.Sprintf("SELECT min(place) AS place, count(*) AS firings, max(doubt) AS doubt%s\nFROM (%s\n) derived\nGROUP BY %s", names, indent(rows), names[2:]), a.columns, true
}

// FirstRow selects the tags of the instantiation that fires first, of a rule without sets.
func (b *Builder) FirstRow(rule *ir.Rule) string {
	j := b.ruleJoin(rule)
	return j.selectTags() + j.body() + "\nORDER BY " + b.firingOrder(j.tags, b.MEA) + " LIMIT 1"
}
