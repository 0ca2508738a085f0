// Package dump writes working memory to be read again, by c5 or by other tools.
//
// Users keep dumps, so each format is a promise; docs/data.md describes them.
package dump

import (
	"bufio"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/wm"
)

// Ops writes the declarations and then the elements as make forms. It leaves out the types, which
// stay the program's to change: each value is spelled so that it reads back without them.
func Ops(w io.Writer, printer syntax.Printer, elements []*wm.Element) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	printer.Exact = true
	if needsFormat2(printer.Symbols, elements) {
		fmt.Fprintln(out, syntax.DumpFormat2)
	} else {
		fmt.Fprintln(out, syntax.DumpFormat1)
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

func needsFormat2(symbols *wm.Symbols, elements []*wm.Element) bool {
	for _, e := range elements {
		for _, v := range e.Fields {
			if v.IsDecimal() {
				return true
			}
			if !v.IsNil() && !v.IsNumber() {
				if text := symbols.Text(v); text == "nil" || len(text) > syntax.MaxAtom || !utf8.ValidString(text) {
					return true
				}
			}
		}
	}
	return false
}
