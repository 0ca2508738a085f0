// Package dump writes working memory to be read again, by c5 or by other tools.
//
// Users keep dumps, so each format is a promise; docs/command.md describes them.
package dump

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// The first lines of a dump of make forms. Format 2 adds decimals, so a dump that has none stays in
// format 1, which every release reads.
const (
	format1 = "; c5 working memory, format 1"
	format2 = "; c5 working memory, format 2"
)

// HasDecimals reports whether a file is a dump with decimals. In one, a call of decimal means the
// built-in function even if the program has an external of that name.
func HasDecimals(file *diag.File) bool { return strings.HasPrefix(file.Text, format2) }

// Ops writes the declarations and then the elements as make forms. It leaves out the types, which
// stay the program's to change: each value is spelled so that it reads back without them.
func Ops(w io.Writer, printer syntax.Printer, elements []*wm.Element) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	printer.Exact = true
	if slices.ContainsFunc(elements, func(e *wm.Element) bool { return slices.ContainsFunc(e.Fields, wm.Value.IsDecimal) }) {
		fmt.Fprintln(out, format2)
	} else {
		fmt.Fprintln(out, format1)
	}
	for _, a := range printer.Schema.Attributes() {
		if a.Bound {
			fmt.Fprintf(out, "(literal %s = %d)\n", syntax.Name(a.Name), a.Field+1)
		}
		if a.Vector {
			fmt.Fprintf(out, "(vector-attribute %s)\n", syntax.Name(a.Name))
		}
	}
	for _, class := range printer.Schema.Classes() {
		fmt.Fprint(out, map[bool]string{false: "(literalize ", true: "(relation "}[class.Relation], printer.Value(class.Name))
		for _, a := range class.Attributes {
			fmt.Fprint(out, " ", syntax.Name(a.Name))
		}
		fmt.Fprintln(out, ")")
	}
	for _, e := range elements {
		fmt.Fprint(out, "(make ", printer.Fields(e.Fields), ")\n")
	}
	return out.Flush()
}

// JSONLines writes an object for each element. A field without a name goes under its number,
// and a vector attribute is an array.
func JSONLines(w io.Writer, printer syntax.Printer, elements []*wm.Element) error {
	out := bufio.NewWriter(w)
	line := newJSONLine(printer.Symbols)
	for _, e := range elements {
		line.Reset()
		fmt.Fprintf(line, `{"tag":%d,"class":`, e.Tag)
		line.value(e.Class())
		line.WriteString(`,"fields":{`)
		separator := ""
		for field := range printer.Schema.Fields(e) {
			line.WriteString(separator)
			line.text(field.Name)
			line.WriteByte(':')
			line.field(field)
			separator = ","
		}
		line.WriteString("}}\n")
		if _, err := line.WriteTo(out); err != nil {
			return err
		}
	}
	return out.Flush()
}

type jsonLine struct {
	bytes.Buffer
	symbols *wm.Symbols
	encoder *json.Encoder
}

func newJSONLine(symbols *wm.Symbols) *jsonLine {
	line := &jsonLine{symbols: symbols}
	line.encoder = json.NewEncoder(line)
	line.encoder.SetEscapeHTML(false)
	return line
}

func (l *jsonLine) text(text string) {
	_ = l.encoder.Encode(text) // a string into a buffer cannot fail
	l.Truncate(l.Len() - 1)    // its newline
}

func (l *jsonLine) value(v wm.Value) {
	switch {
	case v.IsNil():
		l.WriteString("null")
	case v.IsNumber():
		l.Write(l.symbols.AppendNumber(l.AvailableBuffer(), v))
	default:
		l.text(l.symbols.Text(v))
	}
}

func (l *jsonLine) field(field wm.Field) {
	if !field.Vector {
		l.value(field.Values[0])
		return
	}
	l.WriteByte('[')
	for i, v := range field.Values {
		if i > 0 {
			l.WriteByte(',')
		}
		l.value(v)
	}
	l.WriteByte(']')
}
