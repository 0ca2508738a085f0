package syntax

import (
	"strconv"
	"strings"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Quote returns the quoted symbol that has exactly this text.
func Quote(text string) string {
	if !strings.Contains(text, "|") {
		return "|" + text + "|"
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// KindOf returns the kind of the one token that text is, or Illegal.
func KindOf(text string) Kind {
	s := NewScanner(diag.Pos{File: &diag.File{Text: text}})
	if kind := s.Next(); s.Token.Text == text {
		return kind
	}
	return Illegal
}

// Name returns text as a word if it can be one, and quoted otherwise.
func Name(text string) string {
	if KindOf(text) == Word && text != "//" {
		return text
	}
	return Quote(text)
}

// A Printer writes values and elements as program text.
type Printer struct {
	Symbols *wm.Symbols
	Schema  *wm.Schema
	// Exact quotes each symbol that, written as a word, might be read back as another symbol that
	// differs only in letter case, and writes a decimal as a call, since 1.10 would be read back as
	// a float. Dumps need this.
	Exact bool
}

// DecimalOpening is what an exact printer writes before the digits of a decimal.
const DecimalOpening = "(decimal |"

// Value returns v as a program would spell it.
func (p Printer) Value(v wm.Value) string {
	text := p.Symbols.Text(v)
	if v.IsDecimal() && p.Exact {
		return DecimalOpening + text + "|)"
	}
	if v.IsNumber() {
		return text
	}
	if p.Exact {
		if word, ok := p.Symbols.FindWord(text); ok && word != v || !ok && p.Symbols.Fold(text) != text {
			return Quote(text)
		}
	}
	return Name(text)
}

// Fields returns the inside of a make form: the class, then each field that is not nil.
func (p Printer) Fields(fields []wm.Value) string {
	return p.FieldsOf(p.Schema.Class(fields[0]), fields)
}

// FieldsOf is Fields for a given declaration, which may be nil. It needs no Schema.
func (p Printer) FieldsOf(class *wm.Class, fields []wm.Value) string {
	for field, v := range fields {
		if a, named := class.AttributeAt(field); field > 0 && !v.IsNil() && (!named || a.Vector) || class == nil {
			return p.inFieldOrder(class, fields)
		}
	}
	text, element := p.Value(fields[0]), wm.Element{Fields: fields}
	for _, a := range class.Attributes {
		if v := element.Field(a.Field); !v.IsNil() {
			text += " ^" + Name(a.Name) + " " + p.Value(v)
		}
	}
	return text
}

// inFieldOrder is FieldsOf for an element that has a vector, or a field which no attribute names.
func (p Printer) inFieldOrder(class *wm.Class, fields []wm.Value) string {
	var text strings.Builder
	text.WriteString(p.Value(fields[0]))
	positional, next := class == nil || len(class.Attributes) == 0, 1
	for i := 1; i < len(fields); i++ {
		attribute, named := class.AttributeAt(i)
		vector := attribute.Vector && (i < len(fields)-1 || !fields[i].IsNil())
		if fields[i].IsNil() && !positional && !vector {
			continue
		}
		switch {
		case named:
			text.WriteString(" ^" + Name(attribute.Name))
		case i != next || !positional:
			text.WriteString(" ^" + strconv.Itoa(i+1))
		}
		text.WriteString(" " + p.Value(fields[i]))
		positional, next = positional || vector, i+1
	}
	return text.String()
}

// Element returns an element with its tag, as the (wm) command prints it.
func (p Printer) Element(e *wm.Element) string {
	return strconv.FormatInt(int64(e.Tag), 10) + ": (" + p.Fields(e.Fields) + ")"
}
