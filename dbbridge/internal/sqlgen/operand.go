package sqlgen

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// An operand is a value in SQL. PostgreSQL's expressions have one type, so a value is two of them,
// of which at most one is not NULL; one that could never be anything else is left empty. SQLite's
// have any type, so there whole is the value, and number and text are derived from it.
type operand struct {
	number, text string
	whole        string
	kind         driver.Type // says what SQLite would convert the other side of a comparison to
	notNull      bool
	isConstant   bool
}

func (b *Builder) constant(v wm.Value) operand {
	o := operand{notNull: true, isConstant: true}
	switch {
	case v.IsNil():
		return operand{whole: "NULL", isConstant: true}
	case v.IsInt():
		o.number, o.kind = b.Bind(driver.IntCell(v.Int())), driver.Integer
	case v.IsNumber():
		o.number, o.kind = b.Bind(driver.Cell{Kind: driver.Float, Float: v.Float()}), driver.Real
	default:
		o.text, o.kind = b.Bind(driver.TextCell(b.Symbols.Text(v))), driver.String
	}
	o.whole = o.number + o.text
	return o
}

func (b *Builder) field(s *Source, alias string, field int) operand {
	if field >= len(s.Columns) || s.Columns[field] == nil {
		return b.constant(wm.Nil)
	}
	c := s.Columns[field]
	name := alias + "." + driver.Quote(c.Name)
	o := operand{kind: c.Type, notNull: c.NotNull}
	switch {
	case !b.Postgres:
		return b.sqliteField(o, name)
	case s.Mirror:
		o.number, o.text = alias+"."+c.Name+"_number", alias+"."+c.Name+"_text"
	case c.Type == driver.Dynamic:
		o.number = fmt.Sprintf("(CASE jsonb_typeof(%s) WHEN 'number' THEN %[1]s::numeric END)", name)
		o.text = fmt.Sprintf("(CASE jsonb_typeof(%s) WHEN 'string' THEN %[1]s #>> '{}' END)", name)
	case c.Type == driver.Real: // through its text, as the rules see it
		o.number = name + "::text::numeric"
	case c.Type.IsNumeric():
		o.number = name
	case c.Type == driver.Boolean:
		o.text = fmt.Sprintf("(CASE %s WHEN true THEN %s WHEN false THEN %s END)", name, b.truth("true"), b.truth("false"))
	default:
		o.text = c.Read(alias)
	}
	return o
}

func (b *Builder) truth(word string) string { return b.constant(b.Symbols.Word(word)).text }

func (b *Builder) sqliteField(o operand, name string) operand {
	switch o.whole = name; o.kind {
	case driver.Boolean:
		o.whole, o.kind = fmt.Sprintf("(CASE %s WHEN 1 THEN %s WHEN 0 THEN %s ELSE %[1]s END)", name, b.truth("true"), b.truth("false")), driver.Dynamic
	case driver.Bytes:
		o.whole, o.kind = fmt.Sprintf(`iif(typeof(%s) = 'blob', '\x' || lower(hex(%[1]s)), %[1]s)`, name), driver.Dynamic
	}
	if o.kind != driver.String {
		o.number = fmt.Sprintf("iif(typeof(%s) IN ('integer', 'real'), %[1]s, NULL)", o.whole)
	}
	return o
}

// groupKeys returns expressions that are equal where the values are.
func (b *Builder) groupKeys(o operand) []string {
	switch {
	case o.isConstant:
		return nil
	case !b.Postgres:
		return []string{o.whole + " COLLATE BINARY"}
	case o.text == "":
		return []string{o.number}
	case o.number == "":
		return []string{o.text + ` COLLATE "C"`}
	}
	return []string{o.number, o.text + ` COLLATE "C"`}
}

// holds returns a condition that is true where the predicate is, and false or NULL elsewhere.
func (b *Builder) holds(x operand, predicate wm.Predicate, y operand) string {
	switch {
	case predicate == wm.Equal:
		return b.equal(x, y)
	case predicate == wm.NotEqual:
		return not(b.equal(x, y))
	case predicate == wm.SameType:
		return fmt.Sprintf("(%s IS NULL) = (%s IS NULL)", cmp.Or(x.number, "NULL"), cmp.Or(y.number, "NULL"))
	case x.number == "" || y.number == "":
		return never
	case b.Postgres:
		return fmt.Sprintf("%s %s %s", x.number, predicate, y.number)
	}
	return and(fmt.Sprintf("%s %s %s", x.whole, predicate, y.whole), isNumber(x), isNumber(y)) // the first can use an index
}

func isNumber(o operand) string {
	if o.number == o.whole {
		return always
	}
	return "typeof(" + o.whole + ") IN ('integer', 'real')"
}

func (b *Builder) equal(x, y operand) string {
	if b.Postgres {
		return and(samePart(x, y, x.number, y.number, ""), samePart(x, y, x.text, y.text, ` COLLATE "C"`))
	}
	if y.whole == "NULL" {
		return x.whole + " IS NULL"
	}
	same := fmt.Sprintf("%s IS %s COLLATE BINARY", x.whole, y.whole)
	if x.kind == y.kind || x.kind.IsNumeric() && y.kind.IsNumeric() || x.kind == driver.Dynamic && y.isConstant {
		return same
	}
	return fmt.Sprintf("%s AND (typeof(%s) = 'text') = (typeof(%s) = 'text')", same, x.whole, y.whole)
}

// samePart compares the numbers, or the texts, of two operands.
func samePart(x, y operand, a, b, collate string) string {
	certain := func(o operand) bool { return o.notNull && (o.number == "" || o.text == "") }
	switch {
	case a == "" && b == "":
		return always
	case a == "" || b == "":
		return a + b + " IS NULL"
	case !certain(x) && !certain(y): // unlike IS NOT DISTINCT FROM, this can be hashed
		cast := map[bool]string{true: "::numeric"}[collate == ""]
		return fmt.Sprintf("ARRAY[%s%s%s] = ARRAY[%s%[2]s]", a, cast, collate, b)
	case collate == "":
		return a + " = " + b
	}
	return fmt.Sprintf("%s = %s AND %[1]s = %[2]s%s", a, b, collate) // the first can use an index
}

// Constants returns the constant tests of a condition on the row named alias.
func (b *Builder) Constants(c *ir.Condition, s *Source, alias string) string {
	var terms []string
	for _, test := range c.Constants {
		if test.Field == 0 {
			continue
		}
		field := b.field(s, alias, test.Field)
		if test.Choices == nil {
			terms = append(terms, b.holds(field, test.Predicate, b.constant(test.Value)))
			continue
		}
		var choices []string
		for _, choice := range test.Choices {
			choices = append(choices, b.equal(field, b.constant(choice)))
		}
		terms = append(terms, or(choices...))
	}
	return and(terms...)
}

// Finish drops the parameters that a statement turned out not to use, of which PostgreSQL could
// not tell the type, and numbers the others from 1.
func (b *Builder) Finish(sql string) (string, []driver.Cell) {
	var arguments []driver.Cell
	numbers := map[string]string{}
	sql = parameterPattern().ReplaceAllStringFunc(sql, func(match string) string {
		if match[0] == '$' && numbers[match] == "" {
			n, _ := strconv.Atoi(match[1:])
			arguments = append(arguments, b.Arguments[n-1])
			numbers[match] = fmt.Sprint("$", len(arguments))
		}
		return cmp.Or(numbers[match], match)
	})
	return strings.TrimSpace(sql), arguments
}

// parameterPattern also matches quoted names, so that nothing inside one is taken for a parameter.
var parameterPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\$\d+`) })
