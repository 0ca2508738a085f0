package sqlgen

import (
	"encoding/json"
	"fmt"

	"github.com/c5/c5/dbbridge/internal/driver"
)

// Among returns a condition that the columns of the row named t equal one of some keys, in a form that
// can use an index. The keys travel as one JSON parameter, so there is no limit to their number; they
// may hold only integers, finite floats and UTF-8 text.
func (b *Builder) Among(columns []*driver.Column, keys [][]driver.Cell) string {
	rows := make([][]any, len(keys))
	for i, key := range keys {
		for _, cell := range key {
			rows[i] = append(rows[i], map[driver.CellKind]any{driver.Int: cell.Int, driver.Float: cell.Float, driver.Text: cell.Text}[cell.Kind])
		}
	}
	text, _ := json.Marshal(rows) // such cells cannot fail
	list := b.Bind(driver.TextCell(string(text)))
	left := driver.Join(columns, ", ", func(_ int, c *driver.Column) string {
		if b.Dialect == driver.PostgreSQL && (!byOwnType(c) || c.IsMoney()) {
			return c.Read("t")
		}
		return "t." + driver.Quote(c.Name)
	})
	right := driver.Join(columns, ", ", func(i int, c *driver.Column) string {
		switch part := fmt.Sprintf("value ->> %d", i); {
		case b.Dialect == driver.SQLite || !byOwnType(c):
			return part
		case c.IsMoney(): // a number may be too large for money
			return "(" + part + ")::numeric"
		case c.Type == driver.Integer:
			return "(" + part + ")::bigint"
		default:
			return "(" + part + ")::" + c.Cast
		}
	})
	if b.Dialect == driver.SQLite {
		return fmt.Sprintf("(%s) IN (SELECT %s FROM json_each(%s))", left, right, list)
	}
	if len(columns) == 1 { // this form always lets the planner use an index
		return fmt.Sprintf("%s = ANY (ARRAY(SELECT %s FROM json_array_elements(%s::json)))", left, right, list)
	}
	return fmt.Sprintf("(%s) IN (SELECT %s FROM json_array_elements(%s::json))", left, right, list)
}

// byOwnType reports whether PostgreSQL can look up a column by its own type, and so by its index.
// Other types are compared as text, since text that does not parse would fail the query.
func byOwnType(c *driver.Column) bool {
	return c.Type.IsNumeric() || c.Type == driver.Dynamic || c.Cast == "uuid" || c.Cast == "date"
}
