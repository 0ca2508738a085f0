package sqlgen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// A doubt is a condition that finds, among some rows, the values on which SQL might compute
// otherwise than the rules, or on which the rules would report an error.
type doubt struct{ rows, condition string }

// Doubts returns a query that has a row if the conditions of the statement that was just written
// cannot be trusted, or nothing if they always can. It looks at each table alone, so it may find
// a value that no join would reach.
func (b *Builder) Doubts() string {
	var terms []string
	for _, d := range b.doubts {
		if d.condition == always {
			return "SELECT 1"
		}
		if term := "EXISTS (SELECT 1 FROM " + d.rows + " AND " + d.condition + ")"; !slices.Contains(terms, term) {
			terms = append(terms, term)
		}
	}
	if terms == nil {
		return ""
	}
	return "SELECT 1 WHERE " + strings.Join(terms, "\n  OR ")
}

// doubtful returns conditions of which one is true for a row of the join that is in doubt.
func (t *translator) doubtful() (conditions []string) {
	for _, d := range t.doubts {
		conditions = append(conditions, d.condition)
	}
	return conditions
}

func (j *join) translator() *translator { return &translator{Builder: j.Builder, leaf: j.variable} }

// variable translates a variable of the conditions.
func (j *join) variable(item ir.Expr) (o operand, ok bool) {
	if v, isVariable := item.(*ir.Variable); isVariable {
		o, ok = j.values[v]
	}
	return o, ok
}

// require makes a translation a part of a condition, where the engine cannot correct it afterwards.
func (j *join) require(t *translator, r *ir.Reading, sql string, err error) string {
	if err != nil {
		j.Obstacle = cmp.Or(j.Obstacle, fmt.Errorf("%s cannot go into SQL: %w", diag.Shorten(r.Source), err))
		return always
	}
	j.doubts = append(j.doubts, t.doubts...)
	return sql
}

func (j *join) computedTest(field operand, test ir.ComputedTest) string {
	t := j.translator()
	value, err := t.value(test.Value.Expr)
	return j.require(t, &test.Value.Reading, and(j.holds(field, test.Predicate, value), present(value.missing)), err)
}

func (j *join) filters(c *ir.Condition) (terms []string) {
	for _, filter := range c.Filters {
		t := j.translator()
		sql, err := t.holds(filter.Expr)
		terms = append(terms, j.require(t, &filter.Reading, sql, err))
	}
	return terms
}

func present(missing []string) string {
	if missing == nil {
		return always
	}
	return "NOT " + or(missing...)
}

// A verdict is a test in SQL. A test that gives nil to a function fails as a whole, even under not
// or before or, so it has three outcomes.
type verdict struct {
	holds   string // true where the test holds, and false or NULL elsewhere
	outcome string // if it may give nil to a function: NULL where it does, and otherwise true or false
}

func (v verdict) threeValued() string { return cmp.Or(v.outcome, "(("+v.holds+") IS TRUE)") }

func newVerdict(condition string, missing []string) verdict {
	v := verdict{holds: "(" + and(condition, present(missing)) + ")"}
	if missing != nil {
		v.outcome = fmt.Sprintf("(CASE WHEN %s THEN (%s) IS TRUE END)", present(missing), condition)
	}
	return v
}

// holds translates a test. An error says why SQL cannot decide it as the rules would.
func (t *translator) holds(test ir.Bool) (string, error) {
	v, err := t.decide(test)
	return v.holds, err
}

func (t *translator) decide(test ir.Bool) (verdict, error) {
	switch x := test.(type) {
	case *ir.Comparison:
		left, leftErr := t.value(x.Left)
		right, rightErr := t.value(x.Right)
		return newVerdict(t.Builder.holds(left, x.Predicate, right), slices.Concat(left.missing, right.missing)), cmp.Or(leftErr, rightErr)
	case *ir.Truth:
		o, err := t.value(x.Value)
		if err == nil && o.truth == "" {
			err = errors.New("it takes a value for true or false")
		}
		return newVerdict(o.truth, o.missing), err
	case *ir.Not:
		v, err := t.decide(x.Operand)
		if v.outcome == "" {
			return verdict{holds: not(v.holds)}, err
		}
		return verdict{"(NOT " + v.outcome + ")", "(NOT " + v.outcome + ")"}, err
	}
	return t.junction(test.(*ir.Junction))
}

// mostJoinedTests keeps clear of the limits on the depth of an expression.
const mostJoinedTests = 50

func (t *translator) junction(x *ir.Junction) (verdict, error) {
	parts, terms := make([]verdict, len(x.Operands)), make([]string, len(x.Operands))
	for i, operand := range x.Operands {
		var err error
		if parts[i], err = t.decide(operand); err != nil {
			return verdict{}, err
		}
		terms[i] = parts[i].holds
	}
	v, decisive, other := verdict{holds: "(" + and(terms...) + ")"}, never, always
	if x.Any {
		v.holds, decisive, other = or(terms...), always, never
	}
	if !slices.ContainsFunc(parts, func(part verdict) bool { return part.outcome != "" }) {
		return v, nil
	}
	if len(parts) > mostJoinedTests {
		return v, errTooLong
	}
	v.outcome = other
	for _, part := range slices.Backward(parts) {
		v.outcome = fmt.Sprintf("(CASE %s WHEN %s THEN %[2]s WHEN %s THEN %s END)", part.threeValued(), decisive, other, v.outcome)
	}
	if x.Any {
		v.holds = v.outcome
	}
	return v, nil
}
