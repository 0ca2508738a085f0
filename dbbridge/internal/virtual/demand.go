package virtual

import (
	"context"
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
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A demand is the keys for which a condition has asked so far. A key is the values that a join wants
// in the given fields.
type demand struct {
	condition *ir.Condition
	fields    []int
	asked     map[string]bool
	keys      [][]wm.Value
}

func (m *Mode) Demand(ctx context.Context, c *ir.Condition, fields []int, keys [][]wm.Value) error {
	t := m.byClass[c.Class]
	i := slices.IndexFunc(t.demands, func(d *demand) bool { return d.condition == c && slices.Equal(d.fields, fields) })
	if i < 0 {
		i, t.demands = len(t.demands), append(t.demands, &demand{condition: c, fields: fields, asked: map[string]bool{}})
		m.checkIndex(t, c, fields)
	}
	d := t.demands[i]
	var fresh [][]wm.Value
	var text []byte
	for _, key := range keys {
		text = text[:0]
		for _, v := range key {
			text = m.s.Symbols.Keep(v).AppendKey(text)
		}
		if !d.asked[string(text)] {
			d.asked[string(text)], fresh = true, append(fresh, key)
		}
	}
	err := m.eachLookup(t, d, fresh, func(b *sqlgen.Builder, where string) error { return m.fetch(ctx, t, b, where) })
	if d.keys = append(d.keys, fresh...); err != nil {
		t.demands = slices.Delete(t.demands, i, i+1) // so that they are asked for again
	}
	return err
}

// checkIndex warns if no index serves the lookups of a condition.
func (m *Mode) checkIndex(t *table, c *ir.Condition, fields []int) {
	var names []string
	for _, field := range slices.Concat(fields, slices.Sorted(maps.Keys(c.Equalities()))) {
		if column := t.ColumnOf(field); column != nil && (column.Indexed || column == t.Rank) {
			return
		} else if column != nil {
			names = append(names, driver.Quote(column.Name))
		}
	}
	if names != nil && !t.View {
		m.s.Host.Warn(diag.Errorf(c.Pos, "table %s has no index for this condition, so each lookup reads all of it; to make one: CREATE INDEX %s ON %s (%s)",
			t.Name, driver.Quote(strings.ReplaceAll(t.Name+"_"+names[0], `"`, "")), t.SQL, strings.Join(names, ", ")))
	}
}

// eachLookup runs SQL conditions that together find the rows with any of some keys. Nil needs IS NULL,
// so there is one condition for each pattern of nils among the keys, however many keys there are.
func (m *Mode) eachLookup(t *table, d *demand, keys [][]wm.Value, run func(*sqlgen.Builder, string) error) error {
	groups := map[string][][]driver.Cell{}
	for _, key := range keys {
		if nils, cells, possible := m.lookupCells(t, d.fields, key); possible {
			groups[nils] = append(groups[nils], cells)
		}
	}
	for _, nils := range slices.Sorted(maps.Keys(groups)) {
		b := m.builder()
		where := b.ConstantsOrMisfits(d.condition, t.source, "t")
		var columns []*driver.Column
		for i, field := range d.fields {
			if c := t.ColumnOf(field); c != nil && nils[i] == 'n' {
				where += " AND t." + driver.Quote(c.Name) + " IS NULL"
			} else if c != nil && nils[i] == 'v' {
				columns = append(columns, c)
			}
		}
		if columns != nil {
			where += " AND " + b.Among(columns, groups[nils])
		}
		if err := run(b, where); err != nil {
			return err
		}
	}
	return nil
}

// lookupCells says of each part of a key whether it is nil (n), a value to look up (v) or one that
// the database is not asked about (-), and whether the columns could hold it at all.
func (m *Mode) lookupCells(t *table, fields []int, key []wm.Value) (nils string, cells []driver.Cell, possible bool) {
	for i, v := range key {
		c := t.ColumnOf(fields[i])
		if c.IsConverted() || m.s.Dialect == driver.SQLite && sqlgen.SpellsBlob(m.s.Symbols, v) {
			nils += "-"
			continue
		}
		if v.IsNil() {
			nils += "n"
			continue
		}
		if c == nil {
			return "", nil, false
		}
		held, err := m.s.AsStored(c, v)
		cell := m.s.Cell(c, held)
		switch {
		case v.IsFarDate() && c.IsTemporal(): // the server may refuse it as a value of the column's type
			nils += "-"
		case err != nil || !held.Equal(v) || m.s.Dialect == driver.PostgreSQL && !parses(c, v, cell):
			return "", nil, false
		case cell.Kind == driver.Blob || !utf8.ValidString(cell.Text) || math.IsInf(cell.Float, 0): // JSON cannot carry it
			nils += "-"
		default:
			nils, cells = nils+"v", append(cells, cell)
		}
	}
	return nils, cells, true
}

var uuidPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`) })

// parses reports whether PostgreSQL would accept a cell as a value of the column's type. One that it
// refused would fail the whole lookup.
func parses(c *driver.Column, v wm.Value, cell driver.Cell) bool {
	switch {
	case c.Cast == "uuid":
		return uuidPattern().MatchString(cell.Text)
	case c.Cast == "date":
		_, err := time.Parse(time.DateOnly, cell.Text)
		return err == nil && cell.Text >= "0001"
	case c.Type.IsNumeric() && !v.IsNumber():
		_, isNumber, _ := syntax.ParseNumber(cell.Text)
		return isNumber || slices.Contains([]string{"NaN", "Infinity", "-Infinity"}, cell.Text)
	}
	return true
}
