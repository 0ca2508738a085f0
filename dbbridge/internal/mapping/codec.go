package mapping

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A Codec turns cells into values and back. Whatever no number can hold exactly becomes a symbol
// with the database's own text for it, so that it is written back as it was read.
type Codec struct {
	Symbols *wm.Symbols
	Dialect driver.Dialect
}

// NewCodec returns the codec between an engine's symbols and a kind of database.
func NewCodec(host store.Host, conn driver.Conn) Codec {
	return Codec{host.Symbols(), conn.Dialect()}
}

// Value returns the value for a cell of a column.
func (k Codec) Value(c *driver.Column, cell driver.Cell) wm.Value {
	switch cell.Kind {
	case driver.Null:
		return wm.Nil
	case driver.Int:
		if c.Type == driver.Boolean && cell.Int&^1 == 0 {
			return k.truth(cell.Int == 1)
		}
		return wm.Int(cell.Int)
	case driver.Float:
		if wm.Finite(cell.Float) {
			return wm.Float(cell.Float)
		}
		return k.Symbols.Data(infinities[cell.Float > 0])
	case driver.Blob:
		return k.Symbols.Data(`\x` + hex.EncodeToString([]byte(cell.Text)))
	}
	if k.Dialect == driver.PostgreSQL {
		return k.parse(c.Type, cell.Text)
	}
	return k.Symbols.Data(cell.Text)
}

var errNotWhole = errors.New("it holds whole numbers")

var infinities = map[bool]string{true: "Infinity", false: "-Infinity"}

func (k Codec) truth(is bool) wm.Value { return k.Symbols.Word(strconv.FormatBool(is)) }

// parse reads the text in which PostgreSQL sends a value.
func (k Codec) parse(t driver.Type, text string) wm.Value {
	switch {
	case t == driver.Boolean:
		return k.truth(text == "t")
	case t == driver.Real:
		if f, err := strconv.ParseFloat(text, 64); err == nil && wm.Finite(f) {
			return wm.Float(f)
		}
	case t == driver.Dynamic && text[0] == '"':
		_ = json.Unmarshal([]byte(text), &text) // the server wrote it
	case t == driver.Decimal || t == driver.Dynamic:
		if number, ok := exactNumber(text); ok {
			return number
		}
		if number, err := k.Symbols.ParseDecimal(text); err == nil {
			return number
		}
	}
	return k.Symbols.Data(text)
}

// exactNumber reads a decimal, if a number holds it so that it prints with the same digits.
func exactNumber(text string) (wm.Value, bool) {
	number, isNumber, fits := syntax.ParseNumber(text)
	const alwaysExact = 15
	if !isNumber || !fits || number.IsInt() || len(text) <= alwaysExact {
		return number, isNumber && fits
	}
	return number, strings.TrimRight(floatDigits(number.Float()), "0") == strings.TrimRight(text, "0")
}

// digits writes a number without an exponent.
func (k Codec) digits(number wm.Value) string {
	if number.IsFloat() {
		return floatDigits(number.Float())
	}
	return k.Symbols.Text(number)
}

// floatDigits writes a float without an exponent, and always with a point.
func floatDigits(f float64) string {
	text := strconv.FormatFloat(f, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// Cell returns the cell to send to a column for a value.
func (k Codec) Cell(c *driver.Column, v wm.Value) driver.Cell {
	switch {
	case v.IsNil():
		return driver.Cell{}
	case v.IsInt():
		return driver.IntCell(v.Int())
	case v.IsNumber() && k.Dialect == driver.PostgreSQL && c.Type != driver.Real:
		return driver.TextCell(k.digits(v))
	case v.IsDecimal() && v.IsWhole():
		return driver.IntCell(v.Int())
	case v.IsNumber():
		return driver.Cell{Kind: driver.Float, Float: v.Float()}
	}
	text := k.Symbols.Text(v)
	if k.Dialect == driver.SQLite {
		return sqliteCell(c.Type, text)
	}
	if c.Type == driver.Dynamic {
		quoted, _ := json.Marshal(text) // a string cannot fail
		text = string(quoted)
	}
	return driver.TextCell(text)
}

func sqliteCell(t driver.Type, text string) driver.Cell {
	switch {
	case t == driver.Boolean && strings.EqualFold(text, "true"):
		return driver.IntCell(1)
	case t == driver.Boolean && strings.EqualFold(text, "false"):
		return driver.IntCell(0)
	case t == driver.Real && (text == infinities[true] || text == infinities[false]):
		f, _ := strconv.ParseFloat(text, 64)
		return driver.Cell{Kind: driver.Float, Float: f}
	case t == driver.Bytes && strings.HasPrefix(text, `\x`):
		if bytes, err := hex.DecodeString(text[2:]); err == nil {
			return driver.Cell{Kind: driver.Blob, Text: string(bytes)}
		}
	}
	return driver.TextCell(text)
}

// AsStored returns the value that a column will hold when it is given v. An element that is made with
// such values need not be modified again once it has been written.
func (k Codec) AsStored(c *driver.Column, v wm.Value) (wm.Value, error) {
	switch {
	case v.IsNil():
	case !v.IsNumber():
		return k.conformSymbol(c, v)
	case c.Type == driver.String:
		return k.Symbols.Data(k.Symbols.Text(v)), nil
	case v.IsDecimal():
		return k.conformDecimal(c, v)
	case c.Type == driver.Real:
		return wm.Float(v.Float()), nil
	case c.Type == driver.Boolean && (v.Equal(wm.Int(0)) || v.Equal(wm.Int(1))):
		return k.truth(v.Float() == 1), nil
	case c.Type == driver.Integer && v.Key().IsInt(), k.Dialect == driver.SQLite && c.Type == driver.Decimal:
		return v.Key(), nil
	case c.Type == driver.Integer && k.Dialect == driver.PostgreSQL:
		return v, errNotWhole
	case c.Type == driver.Decimal && c.Scale >= 0:
		return k.asNumeric(c, v), nil
	}
	return v, nil
}

// asNumeric returns what one of PostgreSQL's exact columns gives back for a number.
func (k Codec) asNumeric(c *driver.Column, v wm.Value) wm.Value {
	text := k.digits(v)
	if c.Scale >= 0 {
		exact, _ := new(big.Rat).SetString(text)
		text = exact.FloatString(c.Scale) // both round halves away from zero
	}
	return k.parse(driver.Decimal, text)
}

// conformDecimal refuses a decimal of which a column would keep only the nearest float.
func (k Codec) conformDecimal(c *driver.Column, v wm.Value) (wm.Value, error) {
	if k.Dialect == driver.PostgreSQL {
		switch c.Type {
		case driver.Decimal, driver.Dynamic:
			return k.asNumeric(c, v), nil
		case driver.Other: // the server reads the digits
			return v, nil
		}
	}
	nearest := v.Float()
	if c.Cast == "real" {
		nearest, _ = strconv.ParseFloat(strconv.FormatFloat(nearest, 'g', -1, 32), 64)
	}
	switch float := wm.Float(nearest); {
	case float.Equal(v) && (v.Scale() > 0 || c.Type == driver.Real):
		return k.AsStored(c, float)
	case v.IsWhole() && c.Type != driver.Real:
		return k.AsStored(c, wm.Int(v.Int()))
	case c.Type == driver.Integer && k.Dialect == driver.PostgreSQL:
		return v, errNotWhole
	}
	return v, errors.New("it would lose digits; round the value first")
}

func (k Codec) conformSymbol(c *driver.Column, v wm.Value) (wm.Value, error) {
	text := k.Symbols.Text(v)
	if k.Dialect == driver.PostgreSQL && (strings.IndexByte(text, 0) >= 0 || !utf8.ValidString(text)) {
		return v, errors.New("PostgreSQL takes only UTF-8 text without zero bytes")
	}
	if number, ok := exactNumber(text); ok && c.Type.IsNumeric() {
		return k.AsStored(c, number)
	}
	if c.Type == driver.Decimal && k.Dialect == driver.PostgreSQL {
		if number, err := k.Symbols.ParseDecimal(text); err == nil {
			return k.asNumeric(c, number), nil
		}
	}
	if c.Type == driver.Integer && k.Dialect == driver.PostgreSQL {
		return v, errNotWhole
	}
	return v, nil
}

// Fields returns the fields of the element for a row, given the cells of its known columns. It reuses
// the storage of its first argument.
func (k Codec) Fields(fields []wm.Value, t *Table, cells []driver.Cell) []wm.Value {
	fields = slices.Grow(fields[:0], len(t.ColumnAt))[:len(t.ColumnAt)]
	clear(fields)
	fields[0] = t.Class
	for i, field := range t.Fields {
		fields[field] = k.Value(t.Known[i], cells[i])
	}
	return fields
}
