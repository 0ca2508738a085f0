package datafile

import (
	"slices"
	"strings"

	"github.com/c5/c5/internal/diag"
)

const (
	sniffed  = 20 // how many records decide the delimiter and the header
	maxTitle = 5  // how many lines other than comments may stand above the header
	fence    = "```"
)

// findRecords finds where the records of a file lie, and their delimiter: the one that a sep= line
// names, or else the likeliest.
func findRecords(file *diag.File, problems *diag.List) *records {
	r := &records{file: file, text: file.Text}
	r.skipFence(problems)
	line, _, ended := strings.Cut(r.text[r.offset:], "\n")
	if hint := strings.Trim(line, `"`); ended && len(hint) == 5 && strings.EqualFold(hint[:4], "sep=") {
		r.offset, r.delimiter = r.offset+len(line)+1, hint[4]
	} else {
		r.delimiter = r.likeliestDelimiter()
	}
	return r
}

// skipFence narrows r to the inside of a Markdown code fence, if one opens the file.
func (r *records) skipFence(problems *diag.List) {
	text := strings.TrimLeft(r.text, " \n")
	opening, inside, _ := strings.Cut(text, "\n")
	if !strings.HasPrefix(opening, fence) {
		return
	}
	problems.Warnf(r.at(len(r.text)-len(text)), "skipping the Markdown fence around the table")
	r.offset = len(r.text) - len(inside)
	inside = strings.TrimRight(inside, " \t\r\n")
	if last := strings.LastIndexByte(inside, '\n') + 1; isFence(inside[last:]) {
		r.text = r.text[:r.offset+last]
	}
}

func isFence(line string) bool {
	return strings.HasPrefix(line, fence) && strings.Trim(line, "`") == ""
}

// likeliestDelimiter returns the delimiter that cuts the most records into equally many cells.
func (r *records) likeliestDelimiter() byte {
	candidates := ",;\t|"
	if strings.HasSuffix(strings.ToLower(r.file.Name), ".tsv") {
		candidates = "\t,;|"
	}
	best, bestScore := candidates[0], 0
	for _, delimiter := range []byte(candidates) {
		trial, widths, count := r.fork(), map[int]int{}, 0
		trial.delimiter = delimiter
		trial.skipComments()
		headed := false // it has split a line without numbers; until then it may be just text
		for ; count < sniffed && trial.next(); count++ {
			headed = headed || len(trial.cells) > 1 && !hasNumber(trial.cells)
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
	return best
}

// skipComments passes over the lines that start with #, but for the last, which may be the header.
func (r *records) skipComments() {
	for r.offset < len(r.text) && r.text[r.offset] == '#' {
		line, rest, _ := strings.Cut(r.text[r.offset:], "\n")
		if !strings.HasPrefix(rest, "#") || !isComment(line) {
			return
		}
		r.offset += len(line) + 1
	}
}

// A line is a record that was read ahead.
type line struct {
	cells []cell // without the empty ones at the end
	width int    // with them
	end   int
}

// peek returns the next few records.
func (r *records) peek() (lines []line) {
	for trial := r.fork(); len(lines) < sniffed && trial.next(); {
		cells := trial.cells
		for len(cells) > 1 && cells[len(cells)-1].text == "" {
			cells = cells[:len(cells)-1]
		}
		lines = append(lines, line{slices.Clone(cells), len(trial.cells), trial.offset})
	}
	return lines
}

// readHeader returns the cells that name the columns, or nil, and leaves r after them. It skips
// comments, a title and a row of group names above them, with a warning.
func readHeader(r *records, problems *diag.List) []cell {
	start := r.offset
	r.skipComments()
	lines := r.peek()
	if lines == nil {
		r.next() // for its error
		return nil
	}
	what, n := "a title", titleLength(lines)
	if namesGroups(lines[n:]) {
		what, n = "a heading over groups of columns", n+1
	}
	if n > 0 || r.offset > start {
		if r.offset == start {
			start = lines[0].cells[0].offset
		}
		number, _, _ := r.at(lines[n].cells[0].offset).Locate()
		problems.Warnf(r.at(start), "skipping this as %s; line %d names the columns", what, number)
	}
	r.offset = lines[n].end
	return lines[n].cells
}

// titleLength returns how many lines stand above the header. They are only taken for a title if a line
// with several cells and no number follows, or if they are comments above a single column.
func titleLength(lines []line) int {
	n, widest := 0, 0
	for _, l := range lines {
		widest = max(widest, len(l.cells))
	}
	for n < min(maxTitle, len(lines)-1) && isTitle(lines[n].cells, widest) {
		n++
	}
	switch {
	case filled(lines[n].cells) > 1 && !hasNumber(lines[n].cells):
		return n
	case widest == 1 && len(lines) > 1 && isComment(lines[0].cells[0].text) && !startsNumber(lines[1].cells[0].text):
		return 1
	}
	return 0
}

// isTitle reports whether a line has one cell, starts with #, or is a detail such as "Printed:,today".
func isTitle(cells []cell, widest int) bool {
	first := cells[0].text
	return filled(cells) <= 1 || strings.HasPrefix(first, "#") && first != "#" ||
		len(cells) == 2 && widest > 2 && strings.HasSuffix(first, ":")
}

// namesGroups reports whether the first line is the upper of two header rows. That one has the gaps
// or repeats of merged cells, and the lower has a name for each column, even above numbers.
func namesGroups(lines []line) bool {
	if len(lines) < 3 {
		return false
	}
	upper, lower := lines[0].cells, lines[1].cells
	if len(upper) > len(lower) || len(lower) < 2 || slices.ContainsFunc(lower, func(c cell) bool { return !isName(c.text) }) {
		return false
	}
	merged := len(upper) < len(lower) && lines[0].width >= len(lower)
	for i := 1; i < len(upper); i++ { // a gap in the first column alone is an index without a name
		merged = merged || upper[i].text == "" || upper[i].text == upper[i-1].text
	}
	return merged && slices.ContainsFunc(lower, func(c cell) bool { return holdsNumbers(lines[2:], int(c.column)) })
}

func isName(text string) bool {
	return text != "" && !startsNumber(text) && !isWord(text, "- na n/a nan null none")
}

// isWord reports whether text is one of some words, in any letter case.
func isWord(text, words string) bool {
	for word := range strings.FieldsSeq(words) {
		if strings.EqualFold(text, word) {
			return true
		}
	}
	return false
}

// holdsNumbers reports whether a column has numbers or dates, and no names.
func holdsNumbers(lines []line, column int) (some bool) {
	for _, l := range lines {
		if column < len(l.cells) {
			if isName(l.cells[column].text) {
				return false
			}
			some = some || startsNumber(l.cells[column].text)
		}
	}
	return some
}

// startsNumber reports whether text starts with a digit, signs aside.
func startsNumber(text string) bool {
	text = strings.TrimLeft(text, "+-−.( $€£¥")
	return text != "" && '0' <= text[0] && text[0] <= '9'
}

func isFilled(c cell) bool { return c.text != "" }

func hasNumber(cells []cell) bool {
	return slices.ContainsFunc(cells, func(c cell) bool {
		_, ok := plainNumber(c.text)
		return ok
	})
}
