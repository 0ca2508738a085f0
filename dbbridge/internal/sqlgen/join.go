package sqlgen

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A join is the FROM and WHERE of some conditions.
type join struct {
	*Builder
	from    string
	where   []string
	values  map[*ir.Variable]operand
	aliases []string // of the positive conditions
	tags    []string
}

func (b *Builder) newJoin(conditions []*ir.Condition, outer map[*ir.Variable]operand) *join {
	j := &join{Builder: b, values: map[*ir.Variable]operand{}}
	maps.Copy(j.values, outer)
	for _, c := range conditions {
		switch {
		case c.Parts != nil:
			inner := b.newJoin(c.Parts, j.values)
			inner.where = append(inner.where, inner.filters(c)...)
			j.where = append(j.where, inner.absent())
		case c.Negated:
			inner := &join{Builder: b, values: maps.Clone(j.values)}
			inner.add(c)
			j.where = append(j.where, inner.absent())
		default:
			j.add(c)
		}
	}
	return j
}

// tables returns the FROM clause. Before the first pattern there is one row.
func (j *join) tables() string { return cmp.Or(j.from, "(SELECT 1) one") }

// selectTags begins a query for the tags of each row.
func (j *join) selectTags() string { return "SELECT " + cmp.Or(strings.Join(j.tags, ", "), "1") }

func (j *join) absent() string {
	return "NOT EXISTS (SELECT 1 FROM " + j.tables() + " WHERE " + and(j.where...) + ")"
}

func (j *join) add(c *ir.Condition) {
	j.Builder.aliases++
	s, alias := j.Source(c.Class), fmt.Sprint("e", j.Builder.aliases)
	tag, tagJoin := s.Tag(alias)
	tests := []string{j.Constants(c, s, alias), s.Visible(alias)}
	for _, use := range slices.Concat(c.Uses, UnnamedUses(c)) {
		field := j.field(s, alias, use.Field)
		if bound, ok := j.values[use.Variable]; ok {
			tests = append(tests, j.holds(field, use.Predicate, bound))
		} else {
			field.rows = s.SQL + " " + alias + " WHERE " + tests[0]
			j.values[use.Variable] = field
		}
	}
	for _, test := range c.Computed {
		tests = append(tests, j.computedTest(j.field(s, alias, test.Field), test))
	}
	tests = append(tests, j.filters(c)...)
	if j.Hidden != 0 {
		tests = append(tests, fmt.Sprintf("%s <> %d", tag, j.Hidden))
	}
	j.aliases, j.tags = append(j.aliases, alias), append(j.tags, tag)
	switch {
	case c.Optional:
		// The tag goes through a subquery: SQLite hides a rowid inside a parenthesised join.
		if tagJoin != "" {
			lookup := fmt.Sprintf("(SELECT tag FROM %s WHERE id = %s.%s)", s.Tags, alias, driver.Quote(s.Rank.Name))
			for i := range tests {
				tests[i] = strings.ReplaceAll(tests[i], alias+"_t.tag", lookup)
			}
		}
		j.from = j.tables() + "\n  LEFT JOIN " + s.SQL + " " + alias + " ON " + and(tests...) + tagJoin
	case j.from == "":
		j.from, j.where = s.SQL+" "+alias+tagJoin, append(j.where, tests...)
	default:
		j.from, j.where = j.from+"\n  JOIN "+s.SQL+" "+alias+" ON TRUE"+tagJoin, append(j.where, tests...)
	}
}

// UnnamedUses returns the fields that the filters of a pattern read through variables without a name.
func UnnamedUses(c *ir.Condition) (uses []ir.Use) {
	for _, v := range c.Reads() {
		if v.Condition == c && v.Name == "" {
			uses = append(uses, ir.Use{Field: v.Field, Variable: v})
		}
	}
	return uses
}

// body returns the FROM and WHERE clauses, with further terms.
func (j *join) body(terms ...string) string {
	terms = slices.DeleteFunc(slices.Concat(j.where, terms), func(term string) bool { return term == always })
	if len(terms) == 0 {
		return "\nFROM " + j.tables()
	}
	return "\nFROM " + j.tables() + "\nWHERE " + strings.Join(terms, "\n  AND ")
}

// MostRanked is how many tags SQL can be asked to put in conflict-set order. Sorting n of them
// without a loop takes 2^n terms.
const MostRanked = 6

// firingOrder returns an ORDER BY list for rows with these tags, the first to fire first. If leads is
// set, the first tag decides before the others, as in MEA.
func (b *Builder) firingOrder(tags []string, leads bool) string {
	if len(tags) == 0 { // there is at most one row
		return "(SELECT 1)"
	}
	greatest, least := "max", "min"
	if b.Dialect == driver.PostgreSQL {
		greatest, least = "greatest", "least"
	}
	call := func(function string, terms []string) string {
		if len(terms) == 1 {
			return terms[0]
		}
		return function + "(" + strings.Join(terms, ", ") + ")"
	}
	var order []string
	if leads {
		order = append(order, tags[0])
	}
	bySize := make([][]string, len(tags)+1) // the kth largest is the greatest minimum of any k
	for subset := 1; subset < 1<<len(tags); subset++ {
		var members []string
		for i, tag := range tags {
			if subset>>i&1 != 0 {
				members = append(members, tag)
			}
		}
		bySize[len(members)] = append(bySize[len(members)], call(least, members))
	}
	for _, minima := range bySize[1:] {
		order = append(order, call(greatest, minima))
	}
	return strings.Join(append(order, tags...), " DESC, ") + " DESC"
}

// ruleJoin joins a rule's conditions, with those of its tests that need no aggregate. The engine
// evaluates the tests again, so a row about which there is a doubt just stays.
func (b *Builder) ruleJoin(rule *ir.Rule) *join {
	j := b.newJoin(rule.Conditions, nil)
	for _, test := range rule.Tests {
		if test.Aggregates != nil {
			continue
		}
		t := j.translator()
		switch sql, err := t.holds(test.Expr); {
		case err != nil:
			b.note("its :test at %v is evaluated in memory: %v", test.Pos, err)
		case t.doubts == nil:
			j.where = append(j.where, sql)
		case rule.HasSets: // a doubt about one row would have to keep its whole set
			b.note("its :test at %v is evaluated in memory, once for each instantiation", test.Pos)
		default:
			j.where = append(j.where, or(append(t.doubtful(), sql)...))
		}
	}
	return j
}

func (b *Builder) note(format string, arguments ...any) {
	if note := fmt.Sprintf(format, arguments...); !slices.Contains(b.Notes, note) {
		b.Notes = append(b.Notes, note)
	}
}

// within returns the terms that keep the rows of the instantiation whose first row is given.
func (j *join) within(rule *ir.Rule, first []*wm.Element) (terms []string) {
	for i, c := range rule.Positives {
		if !c.Set {
			terms = append(terms, fmt.Sprintf("%s = %d", j.tags[i], first[i].Tag))
		}
	}
	for _, v := range rule.Scalars {
		terms = append(terms, j.holds(j.values[v], wm.Equal, j.constant(first[v.Condition.Index].Field(v.Field))))
	}
	return terms
}

// Rows selects the tags of every row of one instantiation.
func (b *Builder) Rows(rule *ir.Rule, first []*wm.Element) string {
	j := b.ruleJoin(rule)
	return j.selectTags() + j.body(j.within(rule, first)...)
}
