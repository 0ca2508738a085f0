// Package datafile reads CSV, TSV, JSON and JSON Lines as elements.
//
// A format (csv.go, json.go) only cuts text into tables of cells, which table.go describes. The rest
// is common to all formats: it decides how each column is read, and makes the values.
//
// A file is used in steps, because attributes get their fields only when all declarations are known,
// and a reading may depend on other files: Declare adds its classes to the schema, Load.Read surveys
// the cells (survey.go) and settles the readings (settle.go), and Facts gives the elements.
//
// In the plain reading a cell is a number only if printing the number would lose nothing that could
// matter, so 00123 and a 25-digit account stay text. What the rules do with a column can ask for
// another: numbers (amounts.go), dates (dates.go), booleans or text. Where a file could be read in
// two ways, the reader stops or warns; it never picks one in silence.
package datafile

import (
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A File is an opened data file.
type File struct {
	file     *diag.File
	format   format
	problems *diag.List
	finding  sync.Mutex

	sheets   []*sheet
	facts    []*ir.Facts
	stale    bool        // the facts are to be made again, with the readings that were settled since
	failed   bool        // some column has no reading
	booleans [2]wm.Value // what the facts have for JSON's true and false, or nil
	scratch  []wm.Value
}

func (f *File) at(offset int) diag.Pos { return diag.Pos{File: f.file, Offset: offset} }

// HasRecords reports whether the file has any row.
func (f *File) HasRecords() (found bool) {
	f.format.rows(&diag.List{}, func(*table, []cell) bool {
		found = true
		return false
	})
	return found
}

// Is reports whether a file name is that of a data file.
func Is(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".csv", ".tsv", ".json", ".jsonl", ".ndjson":
		return true
	}
	return false
}

const notText = "this is not a text file, as it has a NUL here; if it is a spreadsheet, save it as CSV"

// Open opens a data file for a class. If class is empty, the file's name without its extension (its
// stem) gives it. After a mistake Open adds to problems and returns nil.
func Open(file *diag.File, class string, problems *diag.List) *File {
	extension := filepath.Ext(file.Name)
	if class == "" {
		class = ClassOfStem(strings.TrimSuffix(filepath.Base(file.Name), extension))
	}
	if i := strings.IndexByte(file.Text, 0); i >= 0 && !strings.Contains(file.Text[:i], `"`) { // a quoted cell may hold one
		problems.Errorf(diag.Pos{File: file, Offset: i}, notText)
		return nil
	}
	open := openCSV
	if isJSON(file) {
		open = openJSON
	}
	if format := open(file, class, problems); format != nil {
		return &File{file: file, format: format, problems: problems}
	}
	return nil
}

func (t *table) classValue(symbols *wm.Symbols, schema *wm.Schema) wm.Value {
	if number, ok := plainNumber(t.class); ok && t.numeral {
		return number
	}
	return classValue(symbols, schema, t.class)
}

// classValue interns the name of a class, as a word if it can be one.
func classValue(symbols *wm.Symbols, schema *wm.Schema, name string) wm.Value {
	class, known := schema.FindClass(name)
	if !known && syntax.KindOf(name) == syntax.Word {
		class = symbols.Word(name)
	} else if !known {
		class = symbols.Exact(name)
	}
	return symbols.Keep(class)
}

// fieldNumber reads the number of a field other than the class, and returns its index.
func fieldNumber(text string) (field int, ok bool) {
	n, err := strconv.Atoi(text)
	return n - 1, err == nil && n >= 2 && n <= ir.MaxFields
}

// StemOfClass returns a file stem for a class that is safe on every system.
func StemOfClass(class string) string {
	var stem strings.Builder
	device := regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`).MatchString(class)
	for i, b := range []byte(class) {
		if b < ' ' || strings.IndexByte(`%/\:*?"<>|.=`, b) >= 0 || i == 0 && device {
			fmt.Fprintf(&stem, "%%%02X", b)
		} else {
			stem.WriteByte(b)
		}
	}
	return stem.String()
}

// ClassOfStem undoes StemOfClass.
func ClassOfStem(stem string) string {
	if class, err := url.PathUnescape(stem); err == nil {
		return class
	}
	return stem
}
