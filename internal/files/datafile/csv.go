package datafile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

type csvFile struct {
	class    string
	body     records // at the first record after the header
	columns  []column
	problems *diag.List
}

// A column is headed by an attribute, by name[n] for the nth value of a vector, or by ^n.
type column struct {
	heading   string
	pos       diag.Pos
	attribute string
	offset    int // added to the attribute's field; for ^n, the field itself
	numbers   numberStyle
	typed     *wm.Attribute // nil unless its type is declared
}

// maxTitle is how many lines may stand above the header.
const maxTitle = 5

func openCSV(file *diag.File, class string, problems *diag.List) File {
	f := &csvFile{class: class, body: newRecords(file), problems: problems}
	if !f.body.next() {
		problems.Add(cmp.Or(f.body.err, diag.Errorf(f.body.at(0), "the file is empty; it needs at least a line that names the columns")))
		return nil
	}
	f.skipTitle()
	cells := f.body.cells
	for len(cells) > 1 && cells[len(cells)-1].text == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > ir.MaxAttributes {
		problems.Errorf(f.body.at(cells[0].offset), "there are more columns than the limit of %d", ir.MaxAttributes)
		return nil
	}
	for i, c := range cells {
		f.columns = append(f.columns, newColumn(cmp.Or(unguard(trim(c.text)), fmt.Sprint("column-", i+1)), f.body.at(c.offset)))
	}
	if f.body.hasNumber() {
		problems.Warnf(f.columns[0].pos, "this line is taken as the names of the columns, but it holds a number; is the header missing?")
	}
	return f
}

// skipTitle skips a title above the header, with a warning. A title is lines that have one cell or
// start with #, and is only taken for one if a line with several cells and no number follows.
func (f *csvFile) skipTitle() {
	trial := f.body
	trial.cells = slices.Clone(trial.cells)
	first := trial.cells[0]
	for range maxTitle {
		if trial.filled() > 1 && !strings.HasPrefix(trial.cells[0].text, "#") || !trial.next() {
			break
		}
	}
	if trial.err == nil && trial.cells[0].offset != first.offset && trial.filled() > 1 && !trial.hasNumber() {
		line, _, _ := trial.at(trial.cells[0].offset).Locate()
		f.problems.Warnf(trial.at(first.offset), "skipping this as a title; line %d names the columns", line)
		f.body = trial
	}
}

var vectorHeading = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(.+)\[([1-9]\d{0,4})\]$`) })

func newColumn(heading string, pos diag.Pos) column {
	c := column{heading: heading, pos: pos, attribute: heading}
	if field, ok := fieldNumber(heading[1:]); ok && heading[0] == '^' {
		c.attribute, c.offset = "", field
	} else if match := vectorHeading().FindStringSubmatch(heading); match != nil && match[2] != "1" {
		n, _ := strconv.Atoi(match[2])
		c.attribute, c.offset = match[1], n-1
	}
	return c
}

func (f *csvFile) Declare(symbols *wm.Symbols, schema *wm.Schema) {
	var attributes []string
	for i := range f.columns {
		c := &f.columns[i]
		if c.attribute != "" && c.offset > 0 && i > 0 && f.columns[i-1].attribute == c.attribute && f.columns[i-1].offset == c.offset-1 {
			schema.DeclareVector(c.attribute)
		} else if c.attribute != "" {
			c.attribute, c.offset, attributes = c.heading, 0, append(attributes, c.heading)
		}
	}
	schema.Declare(classValue(symbols, schema, f.class), attributes, false)
}

func (f *csvFile) Read(symbols *wm.Symbols, schema *wm.Schema, visit func([]wm.Value)) {
	class := classValue(symbols, schema, f.class)
	places, ok := f.places(schema, class)
	if !ok || !f.findNumberStyles() {
		return
	}
	fields, short := wm.SetField([]wm.Value{}, slices.Max(places), wm.Nil), false
	rows, doubts := f.body, make([]doubt, len(places))
	for rows.next() && f.fits(&rows) && !f.problems.Full() {
		if f.repeatsHeader(&rows) {
			continue
		}
		if len(rows.cells) < len(places) && !short {
			short = true
			f.problems.Warnf(rows.at(rows.cells[0].offset), "this row has %s and the header has %d; missing cells are nil",
				diag.Count(len(rows.cells), "cell"), len(places))
		}
		clear(fields)
		for i := range min(len(rows.cells), len(places)) {
			if column, cell := &f.columns[i], &rows.cells[i]; column.typed == nil {
				fields[places[i]] = column.numbers.value(symbols, cell.text)
				doubts[i].note(cell, fields[places[i]])
			} else if cell.text != "" {
				text := column.numbers.plainly(unguard(cell.text))
				fields[places[i]] = readTyped(symbols, schema.Class(class), column.typed, text, rows.at(cell.offset), f.problems)
			}
		}
		fields[0] = class
		visit(fields)
	}
	if f.reportDoubts(doubts, rows.cells); rows.err != nil {
		f.problems.Add(rows.err)
	}
}

// places returns the field of each column, and notes the declared types.
func (f *csvFile) places(schema *wm.Schema, class wm.Value) (places []int, ok bool) {
	for i, c := range f.columns {
		attribute, _ := schema.Class(class).Attribute(c.attribute)
		if twin := slices.Index(places, attribute.Field+c.offset); twin >= 0 {
			f.problems.Errorf(c.pos, "columns %d and %d are both %s; rename one", twin+1, len(places)+1, diag.Shorten(c.heading))
			return nil, false
		}
		places = append(places, attribute.Field+c.offset)
		f.columns[i].typed = schema.Class(class).TypedAt(places[i])
	}
	return places, true
}

// fits reports whether the current row has nothing beyond the last column, and adds an error if it
// has.
func (f *csvFile) fits(rows *records) bool {
	for _, extra := range rows.cells[min(len(f.columns), len(rows.cells)):] {
		if extra.text != "" {
			f.problems.Errorf(rows.at(extra.offset), "this row has more cells than the %d that the header names; a cell with %q in it must be quoted",
				len(f.columns), rows.delimiter)
			return false
		}
	}
	return true
}

// repeatsHeader reports, with a warning, whether the current row repeats the header, as happens
// where two exports were concatenated.
func (f *csvFile) repeatsHeader(rows *records) bool {
	if len(f.columns) < 2 || len(rows.cells) < len(f.columns) {
		return false
	}
	for i := range f.columns {
		if rows.cells[i].text != f.columns[i].heading {
			return false
		}
	}
	f.problems.Warnf(rows.at(rows.cells[0].offset), "skipping this row, which repeats the header")
	return true
}
