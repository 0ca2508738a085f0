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
)

// A csvFile is delimited text: one table under a header. layout.go finds the table in the file, and
// junk.go and totals.go the rows in it that are not data.
type csvFile struct {
	table
	header []cell
	body   *records        // at the first row of data
	totals map[int]verdict // by the offset of a row; nil until one looks like a total
}

func openCSV(file *diag.File, class string, problems *diag.List) format {
	f := &csvFile{table: table{class: class}, body: findRecords(file, problems)}
	if offset := f.body.strayNUL(); offset >= 0 {
		problems.Errorf(f.body.at(offset), notText)
		return nil
	}
	if f.header = readHeader(f.body, problems); f.header == nil {
		problems.Add(cmp.Or(f.body.err, diag.Errorf(f.body.at(0), "the file is empty; it needs at least a line that names the columns")))
		return nil
	}
	if len(f.header) > ir.MaxAttributes {
		problems.Errorf(f.body.at(f.header[0].offset), "there are more columns than the limit of %d", ir.MaxAttributes)
		return nil
	}
	for i, c := range f.header {
		f.columns = append(f.columns, newColumn(cmp.Or(unguard(trim(c.text)), fmt.Sprint("column-", i+1)), f.body.at(c.offset)))
	}
	f.delimiter = f.body.delimiter
	f.findVectors()
	if hasNumber(f.header) {
		problems.Warnf(f.columns[0].pos, "this line is taken as the names of the columns, but it holds a number; is the header missing?")
	}
	f.skipUnits(problems)
	return f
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

// findVectors takes name[n] for a place of a vector only if it follows the place before.
func (f *csvFile) findVectors() {
	for i := range f.columns {
		c := &f.columns[i]
		if c.attribute != "" && c.offset > 0 && i > 0 && f.columns[i-1].attribute == c.attribute && f.columns[i-1].offset == c.offset-1 {
			c.vector = true
		} else if c.attribute != "" {
			c.attribute, c.offset = c.heading, 0
		}
	}
}

func (f *csvFile) tables() []*table { return []*table{&f.table} }

func (f *csvFile) rows(problems *diag.List, visit func(*table, []cell) bool) {
	rows, notes, width := f.body.fork(), notes{file: f.body.file, problems: problems}, len(f.columns)
	defer notes.report()
	for rows.next() {
		if f.isJunk(rows, &notes) {
			continue
		}
		if len(rows.cells) != width && !f.fits(rows, &notes) || !visit(&f.table, rows.cells[:min(len(rows.cells), width)]) {
			return
		}
	}
	if rows.err != nil {
		problems.Add(rows.err)
	}
}

// fits checks a row that is not as wide as the header. It reports false, with an error, if the row has
// something beyond the last column.
func (f *csvFile) fits(rows *records, notes *notes) bool {
	cells, width := rows.cells, len(f.columns)
	switch {
	case len(cells) > width:
		if extra := slices.IndexFunc(cells[width:], isFilled); extra >= 0 {
			notes.problems.Errorf(rows.at(cells[width+extra].offset), "this row has more cells than the %d that the header names; a cell with %q in it must be quoted",
				width, rows.delimiter)
			return false
		}
	case rows.offset > len(rows.text) && !strings.HasSuffix(rows.text, "\n"):
		notes.problems.Warnf(rows.at(cells[0].offset), "this row has %s and the header has %d; is the file cut short? Missing cells are nil",
			diag.Count(len(cells), "cell"), width)
	case !notes.repeats(shortRow):
		notes.add(shortRow, cells, fmt.Sprintf("this row has %s and the header has %d; missing cells are nil", diag.Count(len(cells), "cell"), width))
	}
	return true
}
