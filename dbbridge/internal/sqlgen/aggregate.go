package sqlgen

import (
	"errors"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// unsureWhere leaves the aggregates of a group to the engine if any of its rows meets a condition.
func (g *grouping) unsureWhere(condition string) {
	if count := "count(*) FILTER (WHERE " + condition + ")"; !slices.Contains(g.unsure, count) {
		g.unsure = append(g.unsure, count)
	}
}

func (g *grouping) aggregate(a *ir.Aggregate) (value, count string) {
	tag, over := g.tags[a.Condition.Index], []*ir.Condition{a.Condition}
	var o operand
	switch {
	case a.Function == ir.CountElements:
		return "count(" + tag + ")" + g.once(over), "0"
	case a.Formula != nil:
		var err error
		if o, err = g.formula(a); err != nil {
			g.note("its rows are fetched for %s: %v", diag.Shorten(a.Source), err)
			g.unsureWhere(always)
			return "0", "0"
		}
		over = a.Over
	default:
		o = g.field(g.Source(a.Condition.Class), g.aliases[a.Condition.Index], a.Field)
	}
	if a.Function == ir.CountValues {
		return g.countValues(o, tag), "0"
	}
	if o.decimals {
		g.unsureWhere(always)
	}
	if (a.Function == ir.Min || a.Function == ir.Max) && g.mayBeDate(o) {
		g.unsureWhere(g.column(g.dialect().resemblesDate(o)))
	}
	if o.number == "" {
		return map[bool]string{true: "0", false: "NULL"}[a.Function == ir.Sum], "0"
	}
	number := g.column(o.number)
	if condition := g.dialect().isNoInteger(number, o.kind); condition != never {
		g.unsureWhere(condition)
	}
	switch a.Function {
	case ir.Min:
		return "min(" + number + ")", "0"
	case ir.Max:
		return "max(" + number + ")", "0"
	case ir.Sum:
		return "coalesce(sum(" + number + ")" + g.once(over) + ", 0)", "0"
	}
	return "sum(" + number + ")" + g.once(over), "count(" + number + ")" + g.once(over)
}

// formula translates what an aggregate sums up. Its number is NULL for a row that is skipped.
func (g *grouping) formula(a *ir.Aggregate) (operand, error) {
	if a.Function == ir.CountValues {
		return operand{}, errors.New("SQL counts only the values of a variable")
	}
	t := g.translator()
	o, err := t.value(a.Formula.Expr)
	if err != nil {
		return o, err
	}
	if t.doubts != nil {
		g.unsureWhere(g.column(or(t.doubtful()...)))
	}
	for _, c := range a.Over {
		if c.Optional {
			o.missing = append(o.missing, g.join.tags[c.Index]+" IS NULL")
		}
	}
	if o.number != "" && o.missing != nil {
		o.number = fmt.Sprintf("(CASE WHEN %s THEN %s END)", present(o.missing), o.number)
	}
	return o, nil
}

// countValues counts nil as a value.
func (g *grouping) countValues(field operand, tag string) string {
	count, isNil := "", tag+" IS NOT NULL"
	for _, part := range g.groupKeys(field) {
		count, isNil = count+"count(DISTINCT "+g.column(part)+") + ", isNil+" AND "+g.column(part)+" IS NULL"
	}
	return "(" + count + "max(CASE WHEN " + isNil + " THEN 1 ELSE 0 END))"
}

// having returns the tests that compare aggregates with constants and with each other.
func (g *grouping) having(unsure string) string {
	terms := []string{"count(*) > 0"}
	for _, test := range g.rule.Tests {
		if test.Aggregates == nil {
			continue
		}
		t := &translator{Builder: g.Builder, leaf: g.aggregateOperand}
		switch sql, err := t.holds(test.Expr); {
		case err != nil || t.doubts != nil:
			g.note("its :test at %v is evaluated in memory, once for each instantiation", test.Pos)
		case g.unsure == nil:
			terms = append(terms, sql)
		default:
			terms = append(terms, or(unsure+" > 0", sql))
		}
	}
	return and(terms...)
}

func (g *grouping) aggregateOperand(item ir.Expr) (_ operand, ok bool) {
	a, ok := item.(*ir.Aggregate)
	if !ok || a.Function == ir.Avg {
		return operand{}, false
	}
	value, _ := g.aggregate(a)
	value = fmt.Sprintf("CAST(%s AS %s)", value, map[driver.Dialect]string{driver.PostgreSQL: "numeric", driver.SQLite: "integer"}[g.Dialect])
	return operand{number: value, whole: value, kind: driver.Integer}, true
}
