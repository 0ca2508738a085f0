package datafile

import (
	"strings"
	"unicode"

	"github.com/c5/c5/internal/diag"
)

// records splits delimited text as RFC 4180 does, and also allows padding around a cell and a
// quote inside an unquoted one. encoding/csv does not tell whether a cell was quoted, which
// decides whether its spaces are padding.
type records struct {
	file      *diag.File
	offset    int
	delimiter byte
	cells     []cell
	err       *diag.Error
}

func (r *records) at(offset int) diag.Pos { return diag.Pos{File: r.file, Offset: offset} }

func trim(text string) string {
	if n := len(text); n == 0 || text[0] > ' ' && text[0] < 0x80 && text[n-1] > ' ' && text[n-1] < 0x80 {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// next reads the next record that is not empty, and reports false at the end or at an error.
func (r *records) next() bool {
	for r.offset < len(r.file.Text) && r.err == nil {
		r.cells = r.cells[:0]
		for r.cell() {
		}
		if r.err == nil && (r.filled() > 0 || r.deliberatelyEmpty()) {
			return true
		}
	}
	return false
}

func (r *records) filled() (count int) {
	for i := range r.cells {
		if r.cells[i].text != "" {
			count++
		}
	}
	return count
}

// deliberatelyEmpty recognises how a dump writes a row of nils: only its first cell is quoted.
func (r *records) deliberatelyEmpty() bool {
	return r.cells[0].kind == quotedCell && (len(r.cells) == 1 || r.cells[1].kind != quotedCell)
}

// cell reads a cell and reports whether another follows in this record.
func (r *records) cell() (more bool) {
	text, start := r.file.Text, r.offset
	for start < len(text) && text[start] == ' ' {
		start++
	}
	c, end := cell{offset: start, column: int32(len(r.cells))}, start
	if start < len(text) && text[start] == '"' {
		c.kind = quotedCell
		if c.text, end = quoted(text, start); end < 0 {
			r.err = diag.Errorf(r.at(start), `this " is never closed; is the file cut short?`)
			return false
		}
	}
	rest := end
	for end < len(text) && text[end] != r.delimiter && text[end] != '\n' {
		end++
	}
	switch bare := trim(text[rest:end]); {
	case c.kind == bareCell:
		c.text = bare
	case bare != "" && r.delimiter == '\t': // most writers of tabs do not quote at all
		c.text, c.kind = trim(text[start:end]), bareCell
	case bare != "":
		r.err = diag.Errorf(r.at(rest), `text follows the closing " of a cell; a " inside a quoted cell is written ""`)
	}
	r.cells, r.offset = append(r.cells, c), end+1
	return end < len(text) && text[end] == r.delimiter && r.err == nil
}

// quoted returns the content of a quoted cell and the offset after it, or -1.
func quoted(text string, start int) (content string, end int) {
	for end = start + 1; ; end++ {
		n := strings.IndexByte(text[end:], '"')
		if n < 0 {
			return "", -1
		}
		if end += n + 1; end == len(text) || text[end] != '"' {
			return strings.ReplaceAll(text[start+1:end-1], `""`, `"`), end
		}
	}
}

// sniffed is how many records decide the delimiter and the header.
const sniffed = 20

// newRecords finds the delimiter: the one that a sep= line names, or else the one that cuts the
// most records into equally many cells.
func newRecords(file *diag.File) records {
	if text := file.Text; len(text) > 5 && strings.EqualFold(text[:4], "sep=") && text[5] == '\n' {
		return records{file: file, offset: 6, delimiter: text[4]}
	}
	candidates := ",;\t|"
	if strings.HasSuffix(strings.ToLower(file.Name), ".tsv") {
		candidates = "\t,;|"
	}
	best, bestScore := candidates[0], 0
	for _, delimiter := range []byte(candidates) {
		trial, widths, count := records{file: file, delimiter: delimiter}, map[int]int{}, 0
		headed := false // it has split a line without numbers; until then it may be just text
		for ; count < sniffed && trial.next(); count++ {
			headed = headed || len(trial.cells) > 1 && !trial.hasNumber()
			if headed || count == 0 {
				widths[len(trial.cells)]++
			}
		}
		for width, agreeing := range widths {
			if score := agreeing*1000 + min(width, 999); width > 1 && score > bestScore && 2*agreeing >= count-maxTitle {
				best, bestScore = delimiter, score
			}
		}
	}
	return records{file: file, delimiter: best}
}

func (r *records) hasNumber() bool {
	for _, c := range r.cells {
		if _, ok := plainNumber(c.text); ok {
			return true
		}
	}
	return false
}
