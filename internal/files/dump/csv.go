package dump

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emirpasic/gods/maps/linkedhashmap"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/files/atomicfile"
	"github.com/c5/c5/internal/files/datafile"
	"github.com/c5/c5/wm"
)

// CSV writes a file for each class into a directory. A declared class without elements gets one
// too, so that none from an earlier dump is left to mislead.
func CSV(directory string, printer syntax.Printer, elements []*wm.Element) error {
	if err := os.MkdirAll(directory, 0o777); err != nil {
		return err
	}
	files, taken := csvFiles(printer.Schema, elements), map[string]bool{}
	for _, f := range files {
		f.path = filepath.Join(directory, datafile.StemOfClass(printer.Symbols.Text(f.class))+".csv")
		if taken[strings.ToLower(f.path)] {
			return fmt.Errorf("two classes would share the file %s; dump to a .jsonl file instead", f.path)
		}
		taken[strings.ToLower(f.path)] = true
	}
	var batch atomicfile.Batch
	for _, f := range files {
		if err := batch.Add(f.path, func(w io.Writer) error {
			return Table(w, printer.Symbols, printer.Schema.Class(f.class), f.elements)
		}); err != nil {
			return err
		}
	}
	return batch.Commit()
}

type csvFile struct {
	class    wm.Value
	elements []*wm.Element
	path     string
}

// csvFiles divides elements by class: the declared classes first, then the others as they appear.
func csvFiles(schema *wm.Schema, elements []*wm.Element) (files []*csvFile) {
	byClass := linkedhashmap.New()
	for _, class := range schema.Classes() {
		byClass.Put(class.Name, &csvFile{class: class.Name})
	}
	var f *csvFile
	for _, e := range elements {
		if f == nil || f.class != e.Class() { // elements mostly come in runs of one class
			known, _ := byClass.Get(e.Class())
			if f, _ = known.(*csvFile); f == nil {
				f = &csvFile{class: e.Class()}
				byClass.Put(f.class, f)
			}
		}
		f.elements = append(f.elements, e)
	}
	for _, f := range byClass.Values() {
		files = append(files, f.(*csvFile))
	}
	return files
}

// Table writes the elements of one class, whose declaration may be nil, as CSV.
func Table(w io.Writer, symbols *wm.Symbols, class *wm.Class, elements []*wm.Element) error {
	out := bufio.NewWriter(w)
	headings, fields := Columns(class, elements)
	for i, heading := range headings {
		headings[i] = textCell(heading)
	}
	fmt.Fprintln(out, strings.Join(headings, ","))
	cells := make([]string, len(fields))
	for _, e := range elements {
		for i, field := range fields {
			switch v := e.Field(field); {
			case v.IsNil():
				cells[i] = ""
			case v.IsNumber():
				cells[i] = symbols.Text(v)
			default:
				cells[i] = textCell(symbols.Text(v))
			}
		}
		line := strings.Join(cells, ",")
		if len(line) < len(cells) { // a row of nils must not look like an empty line
			line = `""` + line
		}
		fmt.Fprintln(out, line)
	}
	return out.Flush()
}

// Columns lays out elements of one class: its attributes, then any other fields that they use.
func Columns(class *wm.Class, elements []*wm.Element) (headings []string, fields []int) {
	used := make([]bool, 2)
	for _, e := range elements {
		for field, v := range e.Fields {
			if !v.IsNil() {
				used = append(used, make([]bool, max(field+1-len(used), 0))...)
				used[field] = true
			}
		}
	}
	add := func(field int, heading string) { headings, fields = append(headings, heading), append(fields, field) }
	for _, name := range class.AttributeNames() {
		a, _ := class.Attribute(name)
		add(a.Field, a.Name)
		for field := a.Field + 1; a.Vector && field < len(used); field++ {
			add(field, fmt.Sprintf("%s[%d]", a.Name, field-a.Field+1))
		}
	}
	for field := 1; field < len(used); field++ {
		if used[field] && !slices.Contains(fields, field) || fields == nil && field == len(used)-1 {
			add(field, fmt.Sprint("^", field+1))
		}
	}
	return headings, fields
}

// textCell returns text as a CSV cell. It quotes ; tab and | as well as the comma, because a
// spreadsheet in another locale would split at them.
func textCell(text string) string {
	text = datafile.Guard(text)
	first, _ := utf8.DecodeRuneInString(text)
	last, _ := utf8.DecodeLastRuneInString(text)
	if strings.ContainsAny(text, "\",;\t|\r\n\x1a") || !unicode.IsPrint(first) || !unicode.IsPrint(last) || first == ' ' || last == ' ' {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
