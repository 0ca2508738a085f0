package datafile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/internal/diag"
)

// A cause is a reason to warn of a row.
type cause uint8

const (
	shortRow cause = iota
	repeatedHeader
	commentRow
	doubtfulComment
	totalRow
	doubtfulTotal
	causes
)

// notes gathers warnings about rows, so that each cause is reported once, at its first row.
type notes struct {
	file     *diag.File
	problems *diag.List
	first    [causes]struct {
		offset, more int
		message      string
	}
}

// repeats reports whether a cause has been noted before, and if so counts it again.
func (n *notes) repeats(c cause) bool {
	if n.first[c].message == "" {
		return false
	}
	n.first[c].more++
	return true
}

func (n *notes) add(c cause, row []cell, message string) {
	if !n.repeats(c) {
		n.first[c].offset, n.first[c].message = row[0].offset, message
	}
}

func (n *notes) report() {
	for _, note := range n.first {
		if note.more > 0 {
			note.message += fmt.Sprintf(" (and %s like it)", diag.Count(note.more, "later row"))
		}
		if note.message != "" {
			n.problems.Warnf(diag.Pos{File: n.file, Offset: note.offset}, "%s", note.message)
		}
	}
}

// isJunk reports, with a note, whether the current row is not data. A row that may be either is data,
// and gets a note too. In a single column anything may be data.
func (f *csvFile) isJunk(rows *records, notes *notes) bool {
	row := rows.cells
	switch first := row[0].text; {
	case len(f.columns) < 2:
	case f.repeatsHeader(row):
		notes.add(repeatedHeader, row, "skipping this row, which repeats the header")
		return true
	case f.isRemark(row):
		notes.add(commentRow, row, "skipping this line, which is not a row of the table")
		return true
	case first != "" && first[0] == '#' && isComment(first) && filled(row) == 1:
		notes.add(doubtfulComment, row, "this row looks like a comment, but it is read as an element like the others")
	case mayBeTotal(rows):
		switch f.judgeTotal(row) {
		case isTotal:
			notes.add(totalRow, row, "skipping this row, which holds the totals of the rows above")
			return true
		case isDoubtful:
			notes.add(doubtfulTotal, row, "this row looks like a total, but it is read as an element like the others")
		case isData:
		}
	}
	return false
}

// repeatsHeader reports whether a row is the header again, as happens where two exports were joined.
func (f *csvFile) repeatsHeader(row []cell) bool {
	if len(row) < len(f.header) {
		return false
	}
	for i := range f.header {
		if row[i].text != f.header[i].text {
			return false
		}
	}
	return !isMarked(row) || isMarked(f.header)
}

// isRemark reports whether a line is too short for a row and is a comment or the end of a fence.
func (f *csvFile) isRemark(row []cell) bool {
	return len(row) < len(f.columns) && row[0].kind == bareCell && (isComment(row[0].text) || isFence(row[0].text))
}

// isComment tells "# a remark" from a value such as #1042 or #ff0000.
func isComment(text string) bool {
	return text == "#" || strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "##")
}

// skipUnits skips, with a warning, a row of units or a ruled line right below the header.
func (f *csvFile) skipUnits(problems *diag.List) {
	lines := f.body.peek()
	if len(f.columns) < 2 || len(lines) == 0 {
		return
	}
	switch row := lines[0].cells; {
	case filled(row) > 1 && !slices.ContainsFunc(row, func(c cell) bool { return c.text != "" && !isRuled(c.text) }):
		problems.Warnf(f.body.at(row[0].offset), "skipping this line under the header")
	case f.givesUnits(row, lines[1:]):
		problems.Warnf(f.body.at(row[0].offset), "skipping this row, which gives the units of the columns")
	default:
		return
	}
	f.body.offset = lines[0].end
}

func isRuled(text string) bool {
	return strings.Contains(text, "--") && strings.Trim(text, "-:") == ""
}

// givesUnits reports whether a row has units above numbers and nothing else. A dash may stand for no
// unit, but as it may also be a missing number, dashes alone count only if the row lacks a name that
// all the others have.
func (f *csvFile) givesUnits(row []cell, below []line) bool {
	units, dashes := 0, 0
	for i, c := range row {
		switch numbers := holdsNumbers(below, i); {
		case c.text == "-" && numbers:
			dashes++
		case c.text == "", c.text == "-", !numbers && (isBracketed(c.text) || i == 0 && isWord(c.text, "unit units")):
		case numbers && isUnit(c.text):
			units++
		default:
			return false
		}
	}
	for i := 0; i < len(f.columns) && units == 0 && dashes > 0; i++ {
		if (i >= len(row) || row[i].text == "") && !slices.ContainsFunc(below, func(l line) bool { return i >= len(l.cells) || !isName(l.cells[i].text) }) {
			return true
		}
	}
	return units > 0
}

const unitNames = `% ‰ # $ € £ ¥ usd eur gbp jpy chf cad aud cny inr sek nok dkk pln brl mxn dollars euros cents
	pcs pc pieces units unit items count each ea qty mg g kg t lb lbs oz µm mm cm m km in ft mi m2 m² m3 m³ ml l gal ha
	ns µs ms s sec seconds min minutes h hr hrs hours d day days weeks months y yr years °c °f c f k ° deg degc degf
	pa hpa kpa bar psi n j kj kcal w kw mw wh kwh mwh v mv a ma hz khz mhz rpm mph ppm db mol mmol b kb mb gb bytes
	yyyy-mm-dd hh:mm hh:mm:ss utc`

func isUnit(text string) bool {
	above, below, _ := strings.Cut(text, "/")
	return isName(text) && (isBracketed(text) || isWord(above, unitNames) && (below == "" || isWord(below, unitNames)))
}

func isBracketed(text string) bool {
	return len(text) > 2 && (text[0] == '(' && text[len(text)-1] == ')' || text[0] == '[' && text[len(text)-1] == ']')
}
