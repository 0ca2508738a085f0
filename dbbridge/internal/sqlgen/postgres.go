package sqlgen

import (
	"fmt"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// PostgreSQL may evaluate an expression on rows that other terms reject, and an error ends the
// transaction. So whatever could fail stands inside a CASE that rules the failure out.
type postgres struct{}

const bytewise = ` COLLATE "C"`

func (postgres) holdsWide() bool       { return true }
func (postgres) text(o operand) string { return o.text }

// Floats are left out since PostgreSQL fails where they underflow.
func (postgres) kinds() ir.Kinds { return ir.Integers | ir.Symbols }

func (postgres) parameter(name string, kind driver.CellKind) string {
	return name + map[driver.CellKind]string{driver.Int: "::bigint", driver.Float: "::numeric", driver.Text: "::text"}[kind]
}

func (postgres) number(b *Builder, v wm.Value) string {
	if v.IsDecimal() {
		return b.Bind(driver.TextCell(b.Symbols.Text(v))) + "::numeric"
	}
	return b.Bind(driver.Cell{Kind: driver.Float, Float: v.Float()})
}

func (postgres) field(b *Builder, s *Source, alias string, c *driver.Column) operand {
	name := alias + "." + driver.Quote(c.Name)
	o := operand{kind: c.Type, notNull: c.NotNull}
	switch {
	case s.Mirror:
		o.number, o.text = alias+"."+c.Name+"_number", alias+"."+c.Name+"_text"
	case c.Type == driver.Dynamic:
		o.number = fmt.Sprintf("(CASE jsonb_typeof(%s) WHEN 'number' THEN %[1]s::numeric END)", name)
		o.text = fmt.Sprintf("(CASE jsonb_typeof(%s) WHEN 'string' THEN %[1]s #>> '{}' END)", name)
	case c.Type == driver.Real: // through its text, as the rules see it
		o.number, o.infinite = name+"::text::numeric", true
	case c.Type.IsNumeric():
		o.number, o.infinite = c.Read(alias), c.Type == driver.Decimal
	case c.Type == driver.Boolean:
		o.text = fmt.Sprintf("(CASE %s WHEN true THEN %s WHEN false THEN %s END)", name, b.truth("true"), b.truth("false"))
	default:
		if o.text = c.Read(alias); c.IsTemporal() {
			o.temporal = name
		}
	}
	return o
}

func (postgres) groupKeys(o operand) (keys []string) {
	if o.number != "" {
		keys = append(keys, o.number)
	}
	if o.text != "" {
		keys = append(keys, o.text+bytewise)
	}
	return keys
}

func (postgres) hasText(o operand) string { return o.text + bytewise + " <> ''" }

func (p postgres) isDate(b *Builder, o operand) string {
	return "(" + p.instant(b, o) + " IS NOT NULL)"
}

func (postgres) resemblesGenatom(text string) string { return text + bytewise + " ~ '^g[1-9]'" }

func (postgres) resemblesDate(o operand) string {
	return fmt.Sprintf("(%s LIKE '%%____-__-__%%' OR %[1]s LIKE '%%infinity')", o.text+bytewise)
}

func (postgres) isNoInteger(number string, column driver.Type) string {
	switch column {
	case driver.Integer:
		return never
	case driver.Real:
		return number + " IS NOT NULL"
	}
	return fmt.Sprintf("scale(%s) IS DISTINCT FROM 0 AND %[1]s IS NOT NULL OR abs(%[1]s) > 9223372036854775807", number)
}

func (p postgres) isNil(o operand) string { return p.equal(o, operand{}) }

func (postgres) equal(x, y operand) string {
	return and(samePart(x, y, x.number, y.number, ""), samePart(x, y, x.text, y.text, bytewise))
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

func (postgres) orderNumbers(x operand, predicate wm.Predicate, y operand) string {
	terms := []string{fmt.Sprintf("%s %s %s", x.number, predicate, y.number)}
	for _, o := range []operand{x, y} {
		if o.infinite {
			terms = append(terms, "scale("+o.number+") IS NOT NULL")
		}
	}
	return and(terms...)
}

func (p postgres) orderDates(b *Builder, x operand, predicate wm.Predicate, y operand) string {
	return fmt.Sprintf("%s %s %s", p.instant(b, x), predicate, p.instant(b, y))
}

// instant returns the nanoseconds from 1970 to a date, and NULL for any other value.
func (postgres) instant(b *Builder, o operand) string {
	if o.isConstant {
		at := o.value.Instant()
		return fmt.Sprintf("(%s * 1e9 + %s)", b.Bind(driver.IntCell(at.Unix())), b.Bind(driver.IntCell(int64(at.Nanosecond()))))
	}
	far := fmt.Sprintf(parseFarDate, wm.EarliestSecond, wm.LatestSecond, wm.FarDatePattern, wm.EarliestYearBC, parseInstant)
	return fmt.Sprintf("(SELECT coalesce(%s, %s) FROM (SELECT %s%s AS d) spelled)", parseInstant, far, o.text, bytewise)
}

// parseFarDate reads the text d as wm.InstantOf does a far date: in a year that has the same calendar,
// from which it is then moved by so many times 400 years.
const parseFarDate = `CASE WHEN d = '-infinity' THEN %d * 1e9 WHEN d = 'infinity' THEN %d * 1e9 WHEN d ~ '%s' THEN` +
	` (SELECT %[5]s + shift * 1e9 FROM (SELECT (2000 + y %% 400) || m[2] AS d, (y / 400 - 5) * 146097 * 86400::numeric` +
	` + coalesce(m[3]::int, 0) * CASE WHEN m[2] LIKE '%%+%%' THEN -1 ELSE 1 END AS shift` +
	` FROM (SELECT m, CASE WHEN m[4] IS NULL THEN m[1]::int WHEN m[1]::int <= %[4]d THEN 1 - m[1]::int END AS y` +
	` FROM regexp_match(d, '%[3]s') m) parts OFFSET 0) far) END`

// parseInstant reads the text d as wm.ParseDate does. A cast would take other spellings too, fail on
// the rest, and stop at microseconds. PostgreSQL has no year 0, so the days are counted 400 years
// later, when the calendar has come round again.
const (
	isDate = `d ~ '^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])` +
		`([T ]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.,][0-9]+)?)?(Z|[+-]([01][0-9]|2[0-4])(:?([0-5][0-9]|60))?)?)?$'`
	laterDay  = `(make_date(left(d, 4)::int + 400, substr(d, 6, 2)::int, 1) + (substr(d, 9, 2)::int - 1))`
	zone      = `rpad(replace(substring(substr(d, 17) FROM '[+-].*'), ':', ''), 5, '0')`
	timeOfDay = `(substr(d, 12, 2)::int * 3600 + substr(d, 15, 2)::int * 60` +
		` + CASE substr(d, 17, 1) WHEN ':' THEN substr(d, 18, 2)::int ELSE 0 END` +
		` - coalesce(` + zone + `::int / 100 * 3600 + ` + zone + `::int % 100 * 60, 0)) * 1e9` +
		` + coalesce(rpad(substring(d FROM '[.,]([0-9]+)'), 9, '0')::int, 0)`
	parseInstant = `CASE WHEN ` + isDate + ` THEN CASE WHEN extract(day FROM ` + laterDay + `) = substr(d, 9, 2)::int` +
		` THEN (` + laterDay + ` - DATE '2370-01-01') * 86400e9 + CASE length(d) WHEN 10 THEN 0 ELSE ` + timeOfDay + ` END END END`
)

func (postgres) orderDay(x operand, predicate wm.Predicate, day string) string {
	if x.temporal != "" {
		return fmt.Sprintf("%s %s %s::date", x.temporal, predicate, day)
	}
	return fmt.Sprintf("%s %s %s%s", x.text, predicate, day, bytewise)
}

func (postgres) argument(o operand, d domain) (sql, sure string) {
	switch {
	case d.kinds == ir.Symbols && o.text == "":
		return "", ""
	case d.kinds == ir.Symbols && d.ascii:
		return "(" + o.text + bytewise + ")", o.text + bytewise + ` !~ '[^\x01-\x7f]'`
	case d.kinds == ir.Symbols && o.number == "":
		return "(" + o.text + bytewise + ")", always
	case d.kinds == ir.Symbols:
		return "(" + o.text + bytewise + ")", o.text + " IS NOT NULL"
	case o.number == "" || o.kind == driver.Real:
		return "", ""
	}
	if sure = d.bounds(o.number); o.kind != driver.Integer {
		sure = and("scale("+o.number+") = 0", sure)
	}
	return fmt.Sprintf("(CASE WHEN %s THEN %s::bigint END)", sure, o.number), sure
}
