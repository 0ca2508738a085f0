package sqlgen

import (
	"fmt"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// In SQLite any column may hold any value, whatever its declared type.
type sqlite struct{}

func (sqlite) parameter(name string, _ driver.CellKind) string { return name }
func (sqlite) holdsWide() bool                                 { return false }
func (sqlite) kinds() ir.Kinds                                 { return ir.Integers | ir.Floats | ir.Symbols }
func (sqlite) isNil(o operand) string                          { return o.whole + " IS NULL" }
func (sqlite) groupKeys(o operand) []string                    { return []string{o.whole + " COLLATE BINARY"} }

func (sqlite) number(b *Builder, v wm.Value) string {
	return b.Bind(driver.Cell{Kind: driver.Float, Float: v.Float()})
}

func (sqlite) field(b *Builder, _ *Source, alias string, c *driver.Column) operand {
	name := alias + "." + driver.Quote(c.Name)
	o := operand{whole: name, kind: c.Type, notNull: c.NotNull}
	switch o.kind {
	case driver.Boolean:
		o.whole, o.kind = fmt.Sprintf("(CASE %s WHEN 1 THEN %s WHEN 0 THEN %s ELSE %[1]s END)", name, b.truth("true"), b.truth("false")), driver.Dynamic
	case driver.Bytes:
		o.whole, o.kind = fmt.Sprintf(`iif(typeof(%s) = 'blob', '\x' || lower(hex(%[1]s)), %[1]s)`, name), driver.Dynamic
		o.hex = true
	}
	if o.kind != driver.String {
		o.number = fmt.Sprintf("iif(typeof(%s) IN ('integer', 'real'), %[1]s, NULL)", o.whole)
	}
	return o
}

func (sqlite) text(o operand) string {
	if o.number == o.whole {
		return ""
	}
	return o.whole
}

// Text sorts behind numbers, so an index can skip those.
func (sqlite) hasText(o operand) string { return o.whole + " > '' COLLATE BINARY" }

func (sqlite) isDate(_ *Builder, o operand) string {
	return "(" + driver.InstantFunction + "(" + o.whole + ") IS NOT NULL)"
}

func (sqlite) resemblesGenatom(text string) string { return text + " GLOB 'g[1-9]*'" }

func (sqlite) resemblesDate(o operand) string {
	return fmt.Sprintf("(%s GLOB '*????-??-??*' OR %[1]s GLOB '*infinity')", o.whole)
}

func (sqlite) isNoInteger(number string, _ driver.Type) string {
	return "typeof(" + number + ") = 'real'"
}

// equal lets the text for a blob equal that blob, which a column of any type may hold.
func (s sqlite) equal(x, y operand) string {
	same, spelled, other := s.same(x, y), x, y
	if y.hex {
		spelled, other = y, x
	}
	if x.hex == y.hex || other.isConstant {
		return same
	}
	return or(same, fmt.Sprintf(`%s = unhex(substr(%s, 3)) AND '\x' || lower(hex(%[1]s)) = %[2]s`, other.whole, spelled.whole))
}

func (sqlite) same(x, y operand) string {
	if y.whole == "NULL" {
		return x.whole + " IS NULL"
	}
	same := fmt.Sprintf("%s IS %s COLLATE BINARY", x.whole, y.whole)
	if x.kind == y.kind || x.kind.IsNumeric() && y.kind.IsNumeric() || x.kind == driver.Dynamic && y.isConstant {
		return same
	}
	return fmt.Sprintf("%s AND (typeof(%s) = 'text') = (typeof(%s) = 'text')", same, x.whole, y.whole)
}

func (sqlite) orderNumbers(x operand, predicate wm.Predicate, y operand) string {
	return and(fmt.Sprintf("%s %s %s", x.whole, predicate, y.whole), isNumber(x), isNumber(y)) // the first can use an index
}

func isNumber(o operand) string {
	if o.number == o.whole {
		return always
	}
	return "typeof(" + o.whole + ") IN ('integer', 'real')"
}

func (sqlite) orderDates(_ *Builder, x operand, predicate wm.Predicate, y operand) string {
	var terms []string
	for _, o := range []operand{x, y} {
		if o.number != "" { // text sorts behind numbers, so an index can skip those
			terms = append(terms, o.whole+" >= ''")
		}
	}
	return and(append(terms, fmt.Sprintf("%s(%s) %s %[1]s(%[4]s)", driver.InstantFunction, x.whole, predicate, y.whole))...)
}

func (sqlite) orderDay(x operand, predicate wm.Predicate, day string) string {
	return fmt.Sprintf("%s %s %s COLLATE BINARY", x.whole, predicate, day)
}

func (sqlite) argument(o operand, d domain) (sql, sure string) {
	switch {
	case d.kinds == ir.Symbols && d.ascii:
		return o.whole, fmt.Sprintf("%s(%s) AND %[2]s NOT GLOB '*[^' || char(1) || '-' || char(127) || ']*'", driver.PlainTextFunction, o.whole)
	case d.kinds == ir.Symbols:
		return o.whole, driver.PlainTextFunction + "(" + o.whole + ")"
	case o.number == "":
		return "", ""
	case d.kinds&ir.Floats != 0:
		sure = isNumber(o)
	case o.kind == driver.Real:
		return "", ""
	default:
		sure = "typeof(" + o.whole + ") = 'integer'"
	}
	sure = and(sure, d.bounds(o.whole))
	return "iif(" + sure + ", " + o.whole + ", NULL)", sure // abs would fail on the least integer
}
