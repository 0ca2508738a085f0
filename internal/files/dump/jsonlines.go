package dump

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/wm"
)

// JSONLines writes an object for each element. A field without a name goes under its number,
// and a vector attribute is an array.
//
// A line is in format 2, and says so, only if JSON cannot tell what it holds. Then "decimals" lists
// which of the numbers in "fields", counted from 1, are decimals, and \udc80 to \udcff stand for bytes
// that are not UTF-8.
func JSONLines(w io.Writer, printer syntax.Printer, elements []*wm.Element) error {
	out := bufio.NewWriter(w)
	line := newJSONLine(printer.Symbols)
	for _, e := range elements {
		line.element(printer.Schema, e)
		if _, err := line.WriteTo(out); err != nil {
			return err
		}
	}
	return out.Flush()
}

type jsonLine struct {
	bytes.Buffer
	symbols  *wm.Symbols
	encoder  *json.Encoder
	booleans [2]wm.Value // the words false and true, or Nil

	// Of the current line:
	numbers  int
	decimals []int
	hasBytes bool
}

func newJSONLine(symbols *wm.Symbols) *jsonLine {
	line := &jsonLine{symbols: symbols}
	line.encoder = json.NewEncoder(line)
	line.encoder.SetEscapeHTML(false)
	line.booleans[0], _ = symbols.FindWord("false")
	line.booleans[1], _ = symbols.FindWord("true")
	return line
}

func (l *jsonLine) element(schema *wm.Schema, e *wm.Element) {
	l.numbers, l.decimals, l.hasBytes = 0, l.decimals[:0], false
	fmt.Fprintf(l, `{"tag":%d,"class":`, e.Tag)
	if class := e.Class(); class.IsNil() || class.IsNumber() {
		l.value(class)
	} else {
		l.text(l.symbols.Text(class))
	}
	l.WriteString(`,"fields":{`)
	separator, class := "", schema.Class(e.Class())
	for field := range schema.Fields(e) {
		l.WriteString(separator)
		l.text(field.Name)
		l.WriteByte(':')
		l.field(field, class)
		separator = ","
	}
	l.WriteByte('}')
	if l.hasBytes || len(l.decimals) > 0 {
		l.WriteString(`,"format":2`)
	}
	if len(l.decimals) > 0 {
		l.WriteString(`,"decimals":`)
		l.encode(l.decimals)
	}
	l.WriteString("}\n")
}

func (l *jsonLine) field(field wm.Field, class *wm.Class) {
	if field.Vector {
		l.WriteByte('[')
	}
	for i, v := range field.Values {
		if i > 0 {
			l.WriteByte(',')
		}
		if l.value(v); v.IsNumber() {
			l.numbers++
		}
		if v.IsDecimal() {
			if a, _ := class.Attribute(field.Name); a.Type == nil { // a type stays the program's to change
				l.decimals = append(l.decimals, l.numbers)
			}
		}
	}
	if field.Vector {
		l.WriteByte(']')
	}
}

func (l *jsonLine) value(v wm.Value) {
	switch {
	case v.IsNil():
		l.WriteString("null")
	case v.IsNumber():
		l.Write(l.symbols.AppendNumber(l.AvailableBuffer(), v))
	case v == l.booleans[0]:
		l.WriteString("false")
	case v == l.booleans[1]:
		l.WriteString("true")
	default:
		l.text(l.symbols.Text(v))
	}
}

func (l *jsonLine) text(text string) {
	if utf8.ValidString(text) {
		l.encode(text)
		return
	}
	l.hasBytes = true
	l.WriteByte('"')
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(l, `\udc%02x`, text[0])
		case r < ' ' || r == '"' || r == '\\':
			fmt.Fprintf(l, `\u%04x`, r)
		default:
			l.WriteRune(r)
		}
		text = text[size:]
	}
	l.WriteByte('"')
}

func (l *jsonLine) encode(value any) {
	_ = l.encoder.Encode(value) // text and integers into a buffer cannot fail
	l.Truncate(l.Len() - 1)     // its newline
}
