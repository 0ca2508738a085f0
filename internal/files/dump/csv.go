package dump

import (
	"bufio"
	"encoding/json"
	"fmt"
	"hash/crc32"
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

// CSV writes a file for each class into a directory, and their manifest. A declared class without
// elements gets one too, so that none from an earlier dump is left to mislead.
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
	manifestPath := filepath.Join(directory, datafile.ManifestName)
	manifest := readManifest(manifestPath)
	for _, f := range files {
		if err := batch.Add(f.path, func(w io.Writer) (err error) {
			manifest.Files[filepath.Base(f.path)], err = f.write(w, printer.Symbols, printer.Schema.Class(f.class))
			return err
		}); err != nil {
			return err
		}
	}
	if err := batch.Add(manifestPath, func(w io.Writer) error { return json.NewEncoder(w).Encode(manifest) }); err != nil {
		return err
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

// readManifest returns the manifest of an earlier dump, whose other files stay, or else an empty one.
func readManifest(path string) *datafile.Manifest {
	var m datafile.Manifest
	if text, err := os.ReadFile(path); err != nil || json.Unmarshal(text, &m) != nil || m.Format != datafile.ManifestFormat || m.Files == nil {
		return &datafile.Manifest{Format: datafile.ManifestFormat, Files: map[string]*datafile.DumpedFile{}}
	}
	return &m
}

// write writes the elements of one class, whose declaration may be nil, and describes the result.
func (f *csvFile) write(w io.Writer, symbols *wm.Symbols, class *wm.Class) (*datafile.DumpedFile, error) {
	sum := crc32.NewIEEE()
	out := bufio.NewWriter(io.MultiWriter(w, sum))
	cells, fields, columns := layOut(class, f.elements)
	header := strings.Join(cells, ",")
	fmt.Fprintln(out, header)
	inDecimals := make([]bool, len(fields)) // the column's last value was a decimal
	for row, e := range f.elements {
		for i, field := range fields {
			v := e.Field(field)
			if cells[i] = ""; v.IsNil() {
				continue
			}
			cells[i] = valueCell(symbols, v, &columns[i], row)
			if ranges := &columns[i].Decimals; v.IsDecimal() && inDecimals[i] {
				(*ranges)[len(*ranges)-1][1] = row + 1
			} else if v.IsDecimal() {
				*ranges = append(*ranges, [2]int{row, row + 1})
			}
			inDecimals[i] = v.IsDecimal()
		}
		line := strings.Join(cells, ",")
		// Even without the manifest, a row must not look like an empty line or a second header.
		if len(line) < len(cells) || line == header && len(cells) > 1 && line[0] != '"' {
			line = `"` + cells[0] + `"` + line[len(cells[0]):]
		}
		fmt.Fprintln(out, line)
	}
	err := out.Flush()
	return &datafile.DumpedFile{CRC32: sum.Sum32(), Numeral: f.class.IsNumber(), Columns: columns}, err
}

// valueCell returns the cell for a value. Text that is not UTF-8 is kept whole in the column's description.
func valueCell(symbols *wm.Symbols, v wm.Value, column *datafile.DumpedColumn, row int) string {
	text := symbols.Text(v)
	if v.IsNumber() {
		return text
	}
	if !utf8.ValidString(text) {
		if column.Bytes == nil {
			column.Bytes = map[int][]byte{}
		}
		column.Bytes[row], text = []byte(text), strings.ToValidUTF8(text, "\ufffd")
	}
	return textCell(text)
}

// layOut returns the columns for elements of one class: its attributes, then any other fields that
// they use.
func layOut(class *wm.Class, elements []*wm.Element) (header []string, fields []int, columns []datafile.DumpedColumn) {
	used := make([]bool, 2)
	for _, e := range elements {
		for field, v := range e.Fields {
			if !v.IsNil() {
				used = append(used, make([]bool, max(field+1-len(used), 0))...)
				used[field] = true
			}
		}
	}
	// In the first line, these would be taken for the file's line end and for UTF-16.
	misleading := strings.NewReplacer("\r", "\ufffd", "\x00", "\ufffd")
	add := func(field int, heading string, column datafile.DumpedColumn) {
		header, fields, columns = append(header, textCell(misleading.Replace(heading))), append(fields, field), append(columns, column)
	}
	for _, name := range class.AttributeNames() {
		a, _ := class.Attribute(name)
		add(a.Field, a.Name, datafile.DumpedColumn{Attribute: a.Name, Vector: a.Vector})
		for field := a.Field + 1; a.Vector && field < len(used); field++ {
			add(field, fmt.Sprintf("%s[%d]", a.Name, field-a.Field+1), datafile.DumpedColumn{Attribute: a.Name, Place: field - a.Field, Vector: true})
		}
	}
	for field := 1; field < len(used); field++ {
		if used[field] && !slices.Contains(fields, field) || fields == nil && field == len(used)-1 {
			add(field, fmt.Sprint("^", field+1), datafile.DumpedColumn{Place: field, Unnamed: true})
		}
	}
	return header, fields, columns
}

// textCell returns text as a CSV cell. It quotes ; tab and | as well as the comma, because a
// spreadsheet in another locale would split at them.
func textCell(text string) string {
	text = datafile.Guard(text)
	first, _ := utf8.DecodeRuneInString(text)
	last, _ := utf8.DecodeLastRuneInString(text)
	if strings.ContainsAny(text, "\",;\t|\r\n\x00\x1a") || !unicode.IsPrint(first) || !unicode.IsPrint(last) || first == ' ' || last == ' ' {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
