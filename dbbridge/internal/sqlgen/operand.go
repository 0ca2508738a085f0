package sqlgen

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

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
	value        wm.Value // of a constant

	// For a field.
	rows        string // the FROM and WHERE of the rows that its condition admits
	temporal    string // the column, if it has one of PostgreSQL's types for dates
	infinite    bool   // its number may be NaN or an infinity, which the rules see as symbols
	hex         bool   // it may be the text that stands for a blob
	decimals    bool   // it holds a decimal, which SQL would compute with as another kind of number
	exactColumn bool   // all its numbers are decimals
	blurred     bool   // it holds a decimal of which the database has only the nearest float

	// For the result of a function.
	missing []string // where one of these is true it was given nil, and the other parts mean nothing
	truth   string   // if it gives true or false, that as a condition
}

// A dialect writes what differs between databases about values and their comparison.
type dialect interface {
	parameter(name string, kind driver.CellKind) string
	// holdsWide reports whether the database can compare any decimal exactly.
	holdsWide() bool
	number(b *Builder, v wm.Value) string
	field(b *Builder, s *Source, alias string, c *driver.Column) operand
	// groupKeys returns expressions that are equal where the values are.
	groupKeys(o operand) []string
	isNil(o operand) string
	equal(x, y operand) string
	orderNumbers(x operand, predicate wm.Predicate, y operand) string
	orderDates(b *Builder, x operand, predicate wm.Predicate, y operand) string
	// orderDay compares a date with a day by its spelling, in a form that can use an index.
	orderDay(x operand, predicate wm.Predicate, day string) string
	// text returns the value where it is text, or nothing if it never is.
	text(o operand) string
	// hasText is true for text that is not empty, and isDate for a date. The operand must allow text.
	hasText(o operand) string
	isDate(b *Builder, o operand) string
	// resemblesGenatom is true for a text that begins with g and a digit.
	resemblesGenatom(text string) string
	// resemblesDate is true for every date, and for little else.
	resemblesDate(o operand) string
	// isNoInteger is true for a number that the rules would not read as an integer.
	isNoInteger(number string, column driver.Type) string
	// kinds returns the kinds of value on which the database computes as the rules do.
	kinds() ir.Kinds
	// argument returns a field as a function takes it, and a condition that it is in the domain. It
	// returns nothing if the type of the column rules that out.
	argument(o operand, d domain) (sql, sure string)
}

func (b *Builder) dialect() dialect {
	return [...]dialect{driver.SQLite: sqlite{}, driver.PostgreSQL: postgres{}}[b.Dialect]
}

func numberOperand(sql string, kind driver.Type) operand {
	return operand{number: sql, whole: sql, kind: kind, notNull: true}
}

func textOperand(sql string) operand {
	return operand{text: sql, whole: sql, kind: driver.String, notNull: true}
}

func (b *Builder) constant(v wm.Value) (o operand) {
	switch {
	case v.IsNil():
		o.whole = "NULL"
	case v.IsWhole() && !v.IsFloat():
		o = numberOperand(b.Bind(driver.IntCell(v.Int())), driver.Integer)
	case v.IsNumber():
		o = numberOperand(b.dialect().number(b, v), driver.Real)
	default:
		o = textOperand(b.Bind(driver.TextCell(b.Symbols.Text(v))))
	}
	o.isConstant, o.value, o.decimals, o.hex = true, v, v.IsDecimal(), SpellsBlob(b.Symbols, v)
	return o
}

// SpellsBlob reports whether a value may stand for a blob.
func SpellsBlob(s *wm.Symbols, v wm.Value) bool {
	return !v.IsNumber() && strings.HasPrefix(s.Text(v), `\x`)
}

// checkConstant returns an error if the database cannot compare a value exactly.
func (b *Builder) checkConstant(v wm.Value) error {
	if v.IsWide() && !b.dialect().holdsWide() {
		return fmt.Errorf("%v has no number with all the digits of %s", b.Dialect, b.Symbols.Text(v))
	}
	return nil
}

func (b *Builder) field(s *Source, alias string, field int) operand {
	if field >= len(s.Columns) || s.Columns[field] == nil {
		return b.constant(wm.Nil)
	}
	o := b.dialect().field(b, s, alias, s.Columns[field])
	wide, decimals := s.Decimals[field]
	o.exactColumn = s.Columns[field].HoldsDecimals()
	o.decimals, o.blurred = decimals || o.exactColumn, wide && !b.dialect().holdsWide()
	return o
}

func (b *Builder) truth(word string) string { return b.constant(b.Symbols.Word(word)).text }

// doubtIfBlurred is called for the operands that are compared.
func (b *Builder) doubtIfBlurred(operands ...operand) {
	if slices.ContainsFunc(operands, func(o operand) bool { return o.blurred }) {
		b.doubts = append(b.doubts, doubt{condition: always})
	}
}

// groupKeys returns expressions that are equal where the values are.
func (b *Builder) groupKeys(o operand) []string {
	if o.isConstant {
		return nil
	}
	b.doubtIfBlurred(o)
	return b.dialect().groupKeys(o)
}

// holds returns a condition that is true where the predicate is, and false or NULL elsewhere.
func (b *Builder) holds(x operand, predicate wm.Predicate, y operand) string {
	d := b.dialect()
	b.doubtIfBlurred(x, y)
	switch predicate {
	case wm.Equal:
		return d.equal(x, y)
	case wm.NotEqual:
		return not(d.equal(x, y))
	case wm.SameType:
		return fmt.Sprintf("(%s IS NULL) = (%s IS NULL)", cmp.Or(x.number, "NULL"), cmp.Or(y.number, "NULL"))
	}
	var ways []string
	if x.number != "" && y.number != "" {
		ways = append(ways, d.orderNumbers(x, predicate, y))
	}
	if b.mayBeDate(x) && b.mayBeDate(y) {
		ways = append(ways, and(b.nearDate(x, predicate, y), d.orderDates(b, x, predicate, y)))
	}
	if len(ways) == 1 {
		return ways[0]
	}
	return or(ways...)
}

func (b *Builder) mayBeDate(o operand) bool {
	if o.isConstant {
		return o.value.IsDate()
	}
	return b.dialect().text(o) != ""
}

// nearDate returns a rough form of an ordering against a constant date, which an index can serve.
// No zone takes an instant as far as three days from the day that its text begins with.
func (b *Builder) nearDate(x operand, predicate wm.Predicate, y operand) string {
	if !y.isConstant {
		return always
	}
	days := 3
	if predicate == wm.Greater || predicate == wm.GreaterOrEqual {
		days = -days
	}
	day := y.value.Instant().AddDate(0, 0, days)
	if day.Year() < 1 || day.Year() > 9999 {
		return always
	}
	d, spelled := b.dialect(), b.Bind(driver.TextCell(day.Format(time.DateOnly)))
	near := d.orderDay(x, predicate, spelled)
	switch { // as text, a year of five digits sorts too early and one BC too late; the dashes keep SQLite from seeing numbers
	case x.temporal != "":
		return near
	case days > 0:
		return or(near, and(d.orderDay(x, wm.Greater, spelled), d.orderDay(x, wm.Less, "'5-'"), d.text(x)+" LIKE '% BC'"))
	}
	return or(near, and(d.orderDay(x, wm.Greater, "'1-'"), d.orderDay(x, wm.Less, "'2-'"), d.text(x)+" LIKE '1____-%'"))
}

// Constants returns the constant tests of a condition on the row named alias. It leaves out those
// on a converted column, whose table is never remote.
func (b *Builder) Constants(c *ir.Condition, s *Source, alias string) string {
	var terms []string
	for _, test := range c.Constants {
		if test.Field == 0 || test.Field < len(s.Columns) && s.Columns[test.Field].IsConverted() {
			continue
		}
		field, predicate, values := b.field(s, alias, test.Field), test.Predicate, []wm.Value{test.Value}
		if test.Choices != nil {
			predicate, values = wm.Equal, test.Choices
		}
		var choices []string
		for _, v := range values {
			term := always
			if err := b.checkConstant(v); err != nil {
				b.Obstacle = cmp.Or(b.Obstacle, err)
			} else {
				term = b.holds(field, predicate, b.constant(v))
			}
			choices = append(choices, term)
		}
		if len(choices) != 1 {
			choices = []string{or(choices...)}
		}
		terms = append(terms, choices[0])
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
