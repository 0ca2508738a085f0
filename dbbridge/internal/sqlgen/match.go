package sqlgen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Match selects a rule's instantiations. Each has the tags of its first row. With sets there follow:
//
//   - how many rows it has, and a checksum of their tags, which show that it has changed;
//   - how many values its aggregates have met that SQL may treat differently from the engine, such
//     as floats and dates; the aggregates are valid only if this is 0;
//   - for each of the rule's aggregates two integers: its value, and for avg the count to divide by.
func (b *Builder) Match(rule *ir.Rule) string {
	j := b.ruleJoin(rule)
	if !rule.HasSets {
		return j.selectTags() + j.body()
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
	unsure  []string // counts of the values that make the aggregates invalid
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

// once returns a filter that counts each combination of the elements of some set conditions once,
// though a join with another set repeats it.
func (g *grouping) once(over []*ir.Condition) string {
	var tags []string
	for _, c := range over {
		tags = append(tags, g.tags[c.Index])
	}
	if len(tags) == len(g.sets) {
		return ""
	}
	return g.isFirst(tags, tags[0])
}

func (g *grouping) query() string {
	selected, mixed := slices.Clone(g.tags), "0"
	var varying []string
	for _, i := range g.sets {
		varying = append(varying, "coalesce("+g.tags[i]+", 0)")
		mixed = fmt.Sprintf("(%s * %d + %s) %% %d", mixed, multiplier, varying[len(varying)-1], modulus)
	}
	for _, i := range g.sets {
		if selected[i] = "max(" + g.tags[i] + ")"; len(g.sets) > 1 {
			selected[i] += g.isFirst(nil, g.firingOrder(varying, g.MEA && g.sets[0] == 0))
		}
	}
	// Where rows can only come with new tags, their number and the newest show any change.
	checksum := "0"
	if len(g.rule.Conditions) > 1 {
		checksum = fmt.Sprintf("sum((%s + 1) * (%[1]s + 7) %% %d)", mixed, modulus)
	}
	var aggregates []string
	for _, a := range g.rule.Aggregates {
		value, count := g.aggregate(a)
		aggregates = append(aggregates, value, count)
	}
	unsure := cmp.Or(strings.Join(g.unsure, " + "), "0")
	selected = slices.Concat(selected, []string{"count(*)", checksum, unsure}, aggregates)
	having, tail := g.having(unsure), ""
	if g.keys != nil {
		tail = "\nGROUP BY " + strings.Join(g.keys, ", ")
	}
	return "SELECT " + strings.Join(selected, ", ") + "\nFROM (" + g.rows() + "\n) grouped" + tail + "\nHAVING " + having
}

// Checksum is the checksum that [Builder.Match] selects for an instantiation with these rows.
func Checksum(rule *ir.Rule, rows [][]wm.Tag) (sum int64) {
	if len(rule.Conditions) <= 1 {
		return 0
	}
	for _, tags := range rows {
		var mixed int64
		for i, c := range rule.Positives {
			if c.Set {
				mixed = (mixed*multiplier + int64(tags[i])) % modulus
			}
		}
		sum += (mixed + 1) * (mixed + 7) % modulus
	}
	return sum
}

// Two primes, for the checksum.
const multiplier, modulus = 1009, 1000003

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
