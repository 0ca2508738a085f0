package dbbridge

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/wm"
)

// Keys become conditions that a database can answer from an index, whatever their number.

// eachLookup gives a condition for the rows that have any of some keys: one for all of them, and
// one more for each way in which they have nils.
func (s *session) eachLookup(t *table, d *demand, keys [][]wm.Value, run func(*sqlgen.Builder, string) error) error {
	groups := map[string][][]driver.Cell{}
	for _, key := range keys {
		if nils, cells, possible := s.lookupCells(t, d.fields, key); possible {
			groups[nils] = append(groups[nils], cells)
		}
	}
	for _, nils := range slices.Sorted(maps.Keys(groups)) {
		b := s.builder()
		where := b.Constants(d.condition, t.source, "t")
		var columns []*driver.Column
		for i, field := range d.fields {
			if c := t.columnOf(field); c != nil && nils[i] == 'n' {
				where += " AND t." + driver.Quote(c.Name) + " IS NULL"
			} else if c != nil && nils[i] == 'v' {
				columns = append(columns, c)
			}
		}
		if columns != nil {
			where += " AND " + s.among(b, columns, groups[nils])
		}
		if err := run(b, where); err != nil {
			return err
		}
	}
	return nil
}

// lookupCells says of each part of a key whether it is nil (n), a value to look up (v) or one that
// the database is not asked about (-), and whether the columns could hold it at all.
func (s *session) lookupCells(t *table, fields []int, key []wm.Value) (nils string, cells []driver.Cell, possible bool) {
	for i, v := range key {
		c := t.columnOf(fields[i])
		if v.IsNil() {
			nils += "n"
			continue
		}
		if c == nil {
			return "", nil, false
		}
		held, err := s.conform(c, v)
		cell := s.cell(c, held)
		switch {
		case err != nil || !held.Equal(v) || s.postgres && !parses(c, v, cell):
			return "", nil, false
		case cell.Kind == driver.Blob || !utf8.ValidString(cell.Text) || math.IsInf(cell.Float, 0): // JSON cannot carry it
			nils += "-"
		default:
			nils, cells = nils+"v", append(cells, cell)
		}
	}
	return nils, cells, true
}

// byOwnType reports whether PostgreSQL can look up a column by its own type, and so by its index.
// Other types are compared as text, since text that does not parse would fail the query.
func byOwnType(c *driver.Column) bool {
	return c.Type.IsNumeric() || c.Type == driver.Dynamic || c.Cast == "uuid" || c.Cast == "date"
}

var uuidPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`) })

func parses(c *driver.Column, v wm.Value, cell driver.Cell) bool {
	switch {
	case c.Cast == "uuid":
		return uuidPattern().MatchString(cell.Text)
	case c.Cast == "date":
		_, err := time.Parse(time.DateOnly, cell.Text)
		return err == nil && cell.Text >= "0001" || strings.TrimPrefix(cell.Text, "-") == "infinity"
	case c.Type.IsNumeric() && !v.IsNumber():
		_, isNumber, _ := syntax.ParseNumber(cell.Text)
		return isNumber || slices.Contains([]string{"NaN", "Infinity", "-Infinity"}, cell.Text)
	}
	return true
}

// among passes all the keys as one JSON parameter, so their number meets no limit.
func (s *session) among(b *sqlgen.Builder, columns []*driver.Column, keys [][]driver.Cell) string {
	rows := make([][]any, len(keys))
	for i, key := range keys {
		for _, cell := range key {
			rows[i] = append(rows[i], map[driver.CellKind]any{driver.Int: cell.Int, driver.Float: cell.Float, driver.Text: cell.Text}[cell.Kind])
		}
	}
	text, _ := json.Marshal(rows) // lookupCells has left out what it could not take
	list := b.Bind(driver.TextCell(string(text)))
	left := driver.Join(columns, ", ", func(_ int, c *driver.Column) string {
		if s.postgres && !byOwnType(c) {
			return c.Read("t")
		}
		return "t." + driver.Quote(c.Name)
	})
	right := driver.Join(columns, ", ", func(i int, c *driver.Column) string {
		switch part := fmt.Sprintf("value ->> %d", i); {
		case !s.postgres || !byOwnType(c):
			return part
		case c.Type == driver.Integer:
			return "(" + part + ")::bigint"
		default:
			return "(" + part + ")::" + c.Cast
		}
	})
	if !s.postgres {
		return fmt.Sprintf("(%s) IN (SELECT %s FROM json_each(%s))", left, right, list)
	}
	if len(columns) == 1 { // this form always lets the planner use an index
		return fmt.Sprintf("%s = ANY (ARRAY(SELECT %s FROM json_array_elements(%s::json)))", left, right, list)
	}
	return fmt.Sprintf("(%s) IN (SELECT %s FROM json_array_elements(%s::json))", left, right, list)
}
