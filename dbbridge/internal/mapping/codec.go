package mapping

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash/maphash"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A Codec turns cells into values and back. Whatever no number can hold exactly becomes a symbol
// with the database's own text for it, so that it is written back as it was read.
//
// It has two layers. The plain one, in this file, goes by the type of the column. A type that the
// program declares is applied on top of that, in typed.go.
type Codec struct {
	Symbols *wm.Symbols
	Dialect driver.Dialect

	blobs *blobs
	warn  func(*diag.Error)
}

// NewCodec returns the codec between an engine's symbols and a kind of database.
func NewCodec(host store.Host, conn driver.Conn) Codec {
	return Codec{host.Symbols(), conn.Dialect(), &blobs{maphash.MakeSeed(), map[uint64]uint8{}}, host.Warn}
}

func (k Codec) plainValue(c *driver.Column, cell driver.Cell) wm.Value {
	var number wm.Value
	switch cell.Kind {
	case driver.Null:
		return wm.Nil
	case driver.Int:
		if c.Type == driver.Boolean && cell.Int&^1 == 0 {
			return k.truth(cell.Int == 1)
		}
		number = wm.Int(cell.Int)
	case driver.Float:
		if !wm.Finite(cell.Float) {
			return k.Symbols.Data(infinities[cell.Float > 0])
		}
		number = wm.Float(cell.Float)
	case driver.Blob:
		cell.Text = `\x` + hex.EncodeToString([]byte(cell.Text))
		fallthrough
	default:
		if k.Dialect == driver.PostgreSQL {
			return k.parse(c, cell.Text)
		}
		k.blobs.note(cell.Text, cell.Kind)
		return k.Symbols.Data(cell.Text)
	}
	if c.Exact {
		if decimal, err := k.Symbols.ParseDecimal(k.digits(number)); err == nil {
			return decimal
		}
	}
	return number
}

var infinities = map[bool]string{true: "Infinity", false: "-Infinity"}

func (k Codec) truth(is bool) wm.Value { return k.Symbols.Word(strconv.FormatBool(is)) }

// parse reads the text in which PostgreSQL sends a value.
func (k Codec) parse(c *driver.Column, text string) wm.Value {
	if c.IsMoney() {
		text = moneyDigits(text, c.Scale)
	}
	switch t := c.Type; {
	case t == driver.Boolean:
		return k.truth(text == "t")
	case t == driver.Real:
		if f, err := strconv.ParseFloat(text, 64); err == nil && wm.Finite(f) {
			return wm.Float(f)
		}
	case t == driver.Dynamic && text[0] == '"':
		_ = json.Unmarshal([]byte(text), &text) // the server wrote it
	case t == driver.Decimal || t == driver.Dynamic:
		if number, ok := k.numeral(c, text); ok {
			return number
		}
	}
	return k.Symbols.Data(text)
}

func (k Codec) plainCell(c *driver.Column, v wm.Value) driver.Cell {
	switch {
	case v.IsNil():
		return driver.Cell{}
	case v.IsInt():
		return driver.IntCell(v.Int())
	case v.IsNumber() && k.Dialect == driver.PostgreSQL && c.Type != driver.Real:
		return driver.TextCell(k.digits(v))
	case v.IsDecimal() && v.IsWhole() && (v.Scale() == 0 || !wm.Float(v.Float()).Equal(v)):
		return driver.IntCell(v.Int())
	case v.IsNumber():
		return driver.Cell{Kind: driver.Float, Float: v.Float()}
	}
	text := k.Symbols.Text(v)
	if k.Dialect == driver.SQLite {
		return k.sqliteCell(c.Type, text)
	}
	if c.Type == driver.Dynamic {
		quoted, _ := json.Marshal(text) // a string cannot fail
		text = string(quoted)
	}
	return driver.TextCell(text)
}

func (k Codec) sqliteCell(t driver.Type, text string) driver.Cell {
	switch {
	case t == driver.Boolean && strings.EqualFold(text, "true"):
		return driver.IntCell(1)
	case t == driver.Boolean && strings.EqualFold(text, "false"):
		return driver.IntCell(0)
	case t == driver.Real && (text == infinities[true] || text == infinities[false]):
		f, _ := strconv.ParseFloat(text, 64)
		return driver.Cell{Kind: driver.Float, Float: f}
	}
	if blob, ok := k.blobs.cell(t, text); ok {
		return blob
	}
	return driver.TextCell(text)
}

func (k Codec) plainAsStored(c *driver.Column, v wm.Value) (wm.Value, error) {
	switch {
	case v.IsNil():
		return v, nil
	case v.IsNumber():
		return k.numberAsStored(c, v)
	}
	text, postgres := k.Symbols.Text(v), k.Dialect == driver.PostgreSQL
	if postgres && (strings.IndexByte(text, 0) >= 0 || !utf8.ValidString(text)) {
		return v, errors.New("PostgreSQL takes only UTF-8 text without zero bytes")
	}
	if c.IsMoney() && dollars().MatchString(text) {
		text = strings.NewReplacer("$", "", ",", "").Replace(text)
	}
	if number, ok := exactNumber(text); ok && c.Type.IsNumeric() {
		return k.numberAsStored(c, number)
	}
	if c.Type == driver.Decimal && postgres {
		if number, err := k.Symbols.ParseDecimal(text); err == nil {
			return k.numberAsStored(c, number)
		}
	}
	if c.Type == driver.Integer && postgres {
		return v, errNotWhole
	}
	return v, nil
}
