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

// A csvFile is delimited text: one table under a header.
type csvFile struct {
	table
	body     records // at the first record after the header
	problems *diag.List
}

// maxTitle is how many lines may stand above the header.
const maxTitle = 5

func openCSV(file *diag.File, class string, problems *diag.List) format {
	f := &csvFile{table: table{class: class}, body: newRecords(file), problems: problems}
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
	f.delimiter = f.body.delimiter
	f.findVectors()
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
	f.problems = problems
	rows, short := f.body, false
	for rows.next() && f.fits(&rows) {
		if f.repeatsHeader(&rows) {
			continue
		}
		if len(rows.cells) < len(f.columns) && !short {
			short = true
			problems.Warnf(rows.at(rows.cells[0].offset), "this row has %s and the header has %d; missing cells are nil",
				diag.Count(len(rows.cells), "cell"), len(f.columns))
		}
		if !visit(&f.table, rows.cells[:min(len(rows.cells), len(f.columns))]) {
			return
		}
	}
	if last := rows.cells; len(last) > 1 && slices.Contains([]string{"total", "totals", "grand total"}, strings.ToLower(last[0].text)) {
		problems.Warnf(rows.at(last[0].offset), "this row looks like a total, but it is read as an element like the others")
	}
	if rows.err != nil {
		problems.Add(rows.err)
	}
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
