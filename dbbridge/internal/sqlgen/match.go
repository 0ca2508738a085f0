package sqlgen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
)

// Match selects a rule's instantiations. Each has the tags of its first row. With sets there follow:
//
//   - how many rows it has, and a checksum of their tags, which show that it has changed;
//   - how many floats its aggregates have met; SQL may round their sums differently from the
//     engine, so the aggregates are valid only if this is 0;
//   - for each of the rule's aggregates two integers: its value, and for avg the count to divide by.
func (b *Builder) Match(rule *ir.Rule) string {
	j := b.ruleJoin(rule)
	if !rule.HasSets {
		return "SELECT " + strings.Join(j.tags, ", ") + j.body()
	}
	g := &grouping{join: j, rule: rule}
	for i, c := range rule.Positives {
		if g.tags = append(g.tags, g.column(j.tags[i])); c.Set {
			g.sets = append(g.sets, i)
		} else {
			g.keys = append(g.keys, g.tags[i])
		}
	}
	for _, v := range rule.Scalars {
		for _, key := range b.groupKeys(j.values[v]) {
			g.keys = append(g.keys, g.column(key))
		}
	}
	return g.query()
}

// A grouping selects from the rows of a join, whose expressions it names c0, c1 and so on.
type grouping struct {
	*join
	rule    *ir.Rule
	columns []string
	tags    []string
	keys    []string
	sets    []int
	windows []string
	floats  []string
}

func (g *grouping) column(sql string) string {
	if !slices.Contains(g.columns, sql) {
		g.columns = append(g.columns, sql)
	}
	return fmt.Sprint("c", slices.Index(g.columns, sql))
}

// isFirst returns a filter that keeps one row for each value of some columns in each group.
func (g *grouping) isFirst(partition []string, order string) string {
	window := "ORDER BY " + order
	if partition = slices.Concat(g.keys, partition); partition != nil {
		window = "PARTITION BY " + strings.Join(partition, ", ") + " " + window
	}
	if !slices.Contains(g.windows, window) {
		g.windows = append(g.windows, window)
	}
	return fmt.Sprintf(" FILTER (WHERE w%d = 1)", slices.Index(g.windows, window))
}

// once returns a filter that counts each element of a condition once, though a join with another
// set repeats it. A rule with one set needs none.
func (g *grouping) once(c *ir.Condition) string {
	if len(g.sets) == 1 {
		return ""
	}
	return g.isFirst(g.tags[c.Index:c.Index+1], g.tags[c.Index])
}

func (g *grouping) query() string {
	selected, mixed := slices.Clone(g.tags), "0"
	var varying []string
	for _, i := range g.sets {
		varying = append(varying, "coalesce("+g.tags[i]+", 0)")
		mixed = fmt.Sprintf("(%s * 1009 + %s) %% 1000003", mixed, varying[len(varying)-1])
	}
	for _, i := range g.sets {
		if selected[i] = "max(" + g.tags[i] + ")"; len(g.sets) > 1 {
			selected[i] += g.isFirst(nil, g.firingOrder(varying, g.MEA && g.sets[0] == 0))
		}
	}
	// Where rows can only come with new tags, their number and the newest show any change.
	checksum := "0"
	if len(g.rule.Conditions) > 1 {
		checksum = fmt.Sprintf("sum((%s + 1) * (%[1]s + 7) %% 1000003)", mixed)
	}
	var aggregates []string
	for _, a := range g.rule.Aggregates {
		value, count := g.aggregate(a)
		aggregates = append(aggregates, value, count)
	}
	floats := cmp.Or(strings.Join(g.floats, " + "), "0")
	selected = slices.Concat(selected, []string{"count(*)", checksum, floats}, aggregates)
	having, tail := g.having(floats), ""
	if g.keys != nil {
		tail = "\nGROUP BY " + strings.Join(g.keys, ", ")
	}
	return "SELECT " + strings.Join(selected, ", ") + "\nFROM (" + g.rows() + "\n) grouped" + tail + "\nHAVING " + having
}

func (g *grouping) rows() string {
	named := make([]string, len(g.columns))
	for i, sql := range g.columns {
		named[i] = fmt.Sprintf("%s AS c%d", sql, i)
	}
	rows := indent("\nSELECT " + strings.Join(named, ", ") + g.body())
	if g.windows == nil {
		return rows
	}
	numbered := "\nSELECT *"
	for i, window := range g.windows {
		numbered += fmt.Sprintf(",\n  row_number() OVER (%s) AS w%d", window, i)
	}
	return indent(numbered + "\nFROM (" + rows + "\n) joined")
}

// indent leaves quoted names alone, since one may hold a line break.
func indent(sql string) string {
	parts := strings.Split(sql, `"`)
	for i := 0; i < len(parts); i += 2 {
		parts[i] = strings.ReplaceAll(parts[i], "\n", "\n  ")
	}
	return strings.Join(parts, `"`)
}

func (g *grouping) aggregate(a *ir.Aggregate) (value, count string) {
	tag := g.tags[a.Condition.Index]
	field := g.field(g.Source(a.Condition.Class), g.aliases[a.Condition.Index], a.Field)
	switch a.Function {
	case ir.CountElements:
		return "count(" + tag + ")" + g.once(a.Condition), "0"
	case ir.CountValues:
		return g.countValues(field, tag), "0"
	}
	if field.number == "" {
		return map[bool]string{true: "0", false: "NULL"}[a.Function == ir.Sum], "0"
	}
	number, isFloat := g.column(field.number), ""
	switch {
	case !g.Postgres:
		isFloat = "typeof(" + number + ") = 'real'"
	case field.kind == driver.Real:
		isFloat = number + " IS NOT NULL"
	case field.kind != driver.Integer:
		isFloat = fmt.Sprintf("scale(%s) IS DISTINCT FROM 0 AND %[1]s IS NOT NULL OR abs(%[1]s) > 9223372036854775807", number)
	}
	if floats := "count(*) FILTER (WHERE " + isFloat + ")"; isFloat != "" && !slices.Contains(g.floats, floats) {
		g.floats = append(g.floats, floats)
	}
	switch a.Function {
	case ir.Min:
		return "min(" + number + ")", "0"
	case ir.Max:
		return "max(" + number + ")", "0"
	case ir.Sum:
		return "coalesce(sum(" + number + ")" + g.once(a.Condition) + ", 0)", "0"
	}
	return "sum(" + number + ")" + g.once(a.Condition), "count(" + number + ")" + g.once(a.Condition)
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
func (g *grouping) having(floats string) string {
	terms := []string{"count(*) > 0"}
	for _, test := range g.rule.Tests {
		sql, ok := g.test(test.Expr, func(item ir.Expr) (operand, bool) {
			switch x := item.(type) {
			case *ir.Constant:
				return g.constant(x.Value), true
			case *ir.Aggregate:
				value, _ := g.aggregate(x)
				value = "CAST(" + value + " AS " + map[bool]string{true: "numeric", false: "integer"}[g.Postgres] + ")"
				return operand{number: value, whole: value, kind: driver.Integer}, x.Function != ir.Avg
			}
			return operand{}, false
		})
		if ok && test.Aggregates != nil {
			terms = append(terms, map[bool]string{true: sql, false: or(floats+" > 0", sql)}[g.floats == nil])
		}
	}
	return and(terms...)
}
