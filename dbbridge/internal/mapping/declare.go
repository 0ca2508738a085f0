package mapping

import (
	"context"
	"fmt"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/wm"
)

// declare gives the columns of a table the types that the program declares for its class.
func (t *Table) declare(ctx context.Context, conn driver.Conn, class *wm.Class) error {
	for i, c := range t.Known {
		a := class.TypedAt(t.Fields[i])
		if a == nil {
			continue
		}
		if len(convert.NotationOf(a.Type)) > 0 && !c.Type.IsNumeric() && c.Type != driver.Dynamic {
			return fmt.Errorf("column %s of table %s cannot be declared %s: a notation is for data files", c.Name, t.Name, a.Type)
		}
		kind, places := declaredColumn(a.Type)
		c.As = &driver.Declaration{Type: a.Type, Decimal: kind == driver.Decimal, Converts: true}
		if kind == driver.Boolean && c.Type != driver.Boolean {
			if err := t.findTruths(ctx, conn, c); err != nil {
				return err
			}
		}
		if conn.Dialect() == driver.PostgreSQL {
			c.As.Converts = !postgresAgrees(c, kind, places)
		} else if agrees := sqliteAgrees(c, kind, places); agrees != "" {
			misfit, err := t.sample(ctx, conn, c, "("+agrees+") IS NOT TRUE")
			if c.As.Converts = misfit.Kind != driver.Null; err != nil {
				return err
			}
		}
	}
	return nil
}

// postgresAgrees reports whether every value of a column equals what its declared type makes of it.
func postgresAgrees(c *driver.Column, kind driver.Type, places int) bool {
	switch name := c.As.Type.String(); {
	case kind == driver.Decimal:
		return c.Type == driver.Integer || c.Type == driver.Decimal && (places < 0 || c.Scale >= 0 && c.Scale <= places)
	case kind != driver.String:
		return c.Type == kind
	case name == "text":
		return c.Type == driver.String || c.Type == driver.Other
	default:
		return name == "date" && c.Cast == "date"
	}
}

// sqliteAgrees returns a condition that a cell equals what its declared type makes of it, or nothing
// if that is not to be expected. SQLite's columns promise no type, so the cells have to be asked.
func sqliteAgrees(c *driver.Column, kind driver.Type, places int) string {
	cell := c.Read("t")
	switch name := c.As.Type.String(); {
	case kind == driver.Decimal && (c.Type.IsNumeric() || c.Type == driver.Dynamic) && places >= 0:
		return fmt.Sprintf("typeof(%s) IN ('integer', 'real') AND round(%[1]s, %d) = %[1]s", cell, places)
	case kind == driver.Integer && c.Type == kind:
		return "typeof(" + cell + ") = 'integer'"
	case kind == driver.Real && c.Type == kind, kind == driver.Decimal && c.Type.IsNumeric():
		return "typeof(" + cell + ") IN ('integer', 'real')"
	case kind == driver.Boolean && c.Type == kind:
		return cell + " IN (0, 1)"
	case name == "text" && c.Type == driver.String:
		return "typeof(" + cell + ") = 'text'"
	case name == "date":
		return fmt.Sprintf("length(%s) = 10 AND %s(%[1]s) IS NOT NULL", cell, driver.InstantFunction)
	}
	return ""
}

// sample returns a cell of a column that is not NULL and meets a condition, or else NULL.
func (t *Table) sample(ctx context.Context, conn driver.Conn, c *driver.Column, condition string) (cell driver.Cell, err error) {
	sql := fmt.Sprintf("SELECT %s FROM %s t WHERE %[1]s IS NOT NULL AND %[3]s LIMIT 1", c.Read("t"), t.SQL, condition)
	err = conn.Query(ctx, sql, nil, func(row []driver.Cell) error {
		cell = row[0]
		return nil
	})
	return cell, err
}

// findTruths learns from one of its cells how a column spells true and false.
func (t *Table) findTruths(ctx context.Context, conn driver.Conn, c *driver.Column) error {
	cell, err := t.sample(ctx, conn, c, "TRUE")
	seen := strings.TrimSpace(strings.Trim(cell.Text, `"`))
	if cell.Kind == driver.Int || c.Type.IsNumeric() && cell.Kind != driver.Text {
		seen = "1"
	}
	for _, pair := range [][2]string{{"1", "0"}, {"true", "false"}, {"True", "False"}, {"TRUE", "FALSE"}, {"t", "f"}, {"T", "F"},
		{"yes", "no"}, {"Yes", "No"}, {"YES", "NO"}, {"y", "n"}, {"Y", "N"}} {
		if seen == pair[0] || seen == pair[1] {
			c.As.True, c.As.False = pair[0], pair[1]
		}
	}
	return err
}
