package mapping

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Value returns the value for a cell of a column. One that does not fit its declared type is left as it is.
func (k Codec) Value(c *driver.Column, cell driver.Cell) wm.Value {
	v, _ := k.read(c, cell)
	return v
}

// read returns the plain value together with an error.
func (k Codec) read(c *driver.Column, cell driver.Cell) (wm.Value, error) {
	plain := k.plainValue(c, cell)
	if c.As == nil || plain.IsNil() {
		return plain, nil
	}
	v, err := wm.Nil, error(nil)
	switch text := k.Symbols.Text(plain); {
	case c.Type == driver.Decimal && cell.Kind == driver.Text && plain.IsNumber(): // with all its places
		if text = cell.Text; c.IsMoney() {
			text = moneyDigits(text, c.Scale)
		}
		v, err = c.As.Type.Read(k.Symbols, text)
	case plain.IsNumber() || c.IsTemporal():
		v, err = c.As.Type.Convert(k.Symbols, plain)
	case strings.TrimSpace(text) != "" || c.As.Type.String() == "text": // otherwise it is nil, as in a data file
		v, err = c.As.Type.Read(k.Symbols, text)
	}
	if err != nil {
		return plain, err
	}
	return v, nil
}

// Cell returns the cell to send to a column for a value.
func (k Codec) Cell(c *driver.Column, v wm.Value) driver.Cell {
	if c.As != nil {
		if spelled, err := k.plainAsStored(c, k.spell(c, v)); err == nil {
			v = spelled
		}
	}
	return k.plainCell(c, v)
}

// spell returns a value of a declared type in the form that its column holds.
func (k Codec) spell(c *driver.Column, v wm.Value) wm.Value {
	switch {
	case v.IsNil():
	case v.IsDate() && !c.IsTemporal():
		return k.Symbols.Exact(convert.Spelling(k.Symbols, c.As.Type, v))
	case v.IsWide() && c.Type == driver.Dynamic && k.Dialect == driver.SQLite: // only text keeps the digits
		return k.Symbols.Exact(k.Symbols.Text(v))
	case c.As.True != "" && (v == k.truth(true) || v == k.truth(false)):
		text := c.As.False
		if v == k.truth(true) {
			text = c.As.True
		}
		if number, ok := exactNumber(text); ok {
			return number
		}
		return k.Symbols.Exact(text)
	}
	return v
}

// AsStored returns the value that a column will hold when it is given v. An element that is made with
// such values need not be modified again once it has been written.
func (k Codec) AsStored(c *driver.Column, v wm.Value) (wm.Value, error) {
	if c.As == nil || v.IsNil() {
		return k.plainAsStored(c, v)
	}
	typed, err := c.As.Type.Convert(k.Symbols, v)
	if err != nil {
		return v, err
	}
	held, err := k.plainAsStored(c, k.spell(c, typed))
	if err != nil || c.Type == driver.Boolean && c.As.Type.String() == "boolean" {
		return held, err
	}
	cell, rounds := k.plainCell(c, held), k.Dialect == driver.PostgreSQL && c.Type == driver.Decimal && typed.IsNumber()
	switch {
	case rounds:
		cell = driver.TextCell(k.numericDigits(c, typed))
	case k.Dialect == driver.PostgreSQL && c.Type == driver.Boolean:
		cell = driver.TextCell(k.Symbols.Text(held)[:1])
	}
	back, err := k.read(c, cell)
	switch {
	case err != nil:
		return v, err
	case rounds || back.Equal(typed) || c.Type == driver.Real && typed.IsNumber():
		return back, nil
	case typed.IsNumber():
		return v, errLosesDigits
	}
	return v, errors.New("it would be read back as " + diag.Shorten(k.Symbols.Text(back)))
}

// Row returns the fields of the element for a row, given its key and the cells of its known columns. It
// reuses the storage of its first argument. The error names a cell that does not fit its declared type;
// the fields then have that cell as it is.
func (k Codec) Row(fields []wm.Value, t *Table, key, cells []driver.Cell) (_ []wm.Value, misfit error) {
	fields = slices.Grow(fields[:0], len(t.ColumnAt))[:len(t.ColumnAt)]
	clear(fields)
	fields[0] = t.Class
	for i, field := range t.Fields {
		c := t.Known[i]
		v, err := k.read(c, cells[i])
		if fields[field] = v; err != nil && misfit == nil {
			misfit = fmt.Errorf("column %s of table %s is declared %s, and cannot take %s%s: %w",
				c.Name, t.Name, c.As.Type, diag.Shorten(syntax.Quote(k.Symbols.Text(v))), k.place(t, key, cells), err)
		}
		t.Respelled = t.Respelled || c.As != nil && k.Cell(c, v) != cells[i]
	}
	return fields, misfit
}

// Fields is Row for a row that memory must follow whatever it holds. A misfit is a warning.
func (k Codec) Fields(fields []wm.Value, t *Table, cells []driver.Cell) []wm.Value {
	fields, misfit := k.Row(fields, t, nil, cells)
	if misfit != nil {
		k.warn(diag.Errorf(diag.Pos{}, "%w", misfit))
	}
	return fields
}

// place names a row by its key, which if it is not given may be among the known cells.
func (k Codec) place(t *Table, key, cells []driver.Cell) string {
	var parts []string
	for i, c := range t.Key {
		if i < len(key) {
			parts = append(parts, c.Name+" = "+k.Symbols.Text(k.plainValue(c, key[i])))
		} else if known := slices.Index(t.Known, c); known >= 0 {
			parts = append(parts, c.Name+" = "+k.Symbols.Text(k.plainValue(c, cells[known])))
		}
	}
	if parts == nil {
		return ""
	}
	return " in the row with " + strings.Join(parts, ", ")
}
