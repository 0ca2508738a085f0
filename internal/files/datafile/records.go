package datafile

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/c5/c5/internal/diag"
)

// records splits delimited text as RFC 4180 does. It also allows padding around a cell, a quote
// inside an unquoted one, and LF or CR alone as a line's end. encoding/csv does not tell whether a
// cell was quoted, which decides whether its spaces are padding.
type records struct {
	file      *diag.File
	text      string // the file's, as far as the table goes
	offset    int
	delimiter byte
	cells     []cell
	err       *diag.Error
	unescaped *strings.Builder // holds the texts of many cells that had doubled quotes
}

func (r *records) at(offset int) diag.Pos { return diag.Pos{File: r.file, Offset: offset} }

// fork returns a reader that goes on from the same place and leaves r's cells alone.
func (r *records) fork() *records {
	return &records{file: r.file, text: r.text, offset: r.offset, delimiter: r.delimiter}
}

func trim(text string) string {
	if n := len(text); n == 0 || text[0] > ' ' && text[0] < 0x80 && text[n-1] > ' ' && text[n-1] < 0x80 {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// isInk reports whether b is ASCII and no padding.
func isInk(b byte) bool { return b-'!' < 0x80-'!' }

// next reads the next record that is not empty, and reports false at the end or at an error.
func (r *records) next() bool {
	for r.offset < len(r.text) && r.err == nil {
		if r.cut(); r.err == nil && (r.cells[0].text != "" || filled(r.cells) > 0 || isMarked(r.cells)) {
			return true
		}
	}
	return false
}

func filled(cells []cell) (count int) {
	for i := range cells {
		if cells[i].text != "" {
			count++
		}
	}
	return count
}

// isMarked recognises how a dump writes a row that would otherwise be dropped, as empty or as a
// second header: only its first cell is quoted.
func isMarked(cells []cell) bool {
	return cells[0].kind == quotedCell && (len(cells) == 1 || cells[1].kind != quotedCell)
}

// cut reads one record. Its loop handles a cell without padding or quotes.
func (r *records) cut() {
	text, delimiter, cells, end := r.text, r.delimiter, r.cells[:0], r.offset
	for {
		start := end
		if len(cells) == cap(cells) {
			cells = slices.Grow(cells, 1)
		}
		cells = cells[:len(cells)+1]
		c := &cells[len(cells)-1] // filled in place, which is faster than a copy
		c.offset, c.column, c.kind = start, int32(len(cells)-1), bareCell
		if start < len(text) && text[start] != '"' {
			end = plainEnd(text, start, delimiter)
		}
		ended := end == len(text) || text[end] == delimiter || text[end] == '\n'
		if ended && (start == end || isInk(text[start]) && isInk(text[end-1])) {
			c.text = text[start:end]
		} else if end = r.cutCarefully(c); r.err != nil {
			break
		}
		if end++; end > len(text) || text[end-1] != delimiter {
			break
		}
	}
	r.cells, r.offset = cells, end
}

// plainEnd returns the offset of the next delimiter or control character up to CR. It tests eight bytes
// at once: subtracting from a byte sets its high bit if it was smaller.
func plainEnd(text string, i int, delimiter byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64([]byte(text[i : i+8]))
		others := word ^ ones*uint64(delimiter)
		if found := ((others-ones)&^others | (word-ones*('\r'+1))&^word) & highs; found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
	}
	for i < len(text) && text[i] != delimiter && text[i] > '\r' {
		i++
	}
	return i
}

// cutCarefully reads any cell, from its offset, and returns the offset of what ends it.
func (r *records) cutCarefully(c *cell) (end int) {
	text := r.text
	for c.offset < len(text) && text[c.offset] == ' ' && r.delimiter != ' ' {
		c.offset++
	}
	rest := c.offset
	if rest < len(text) && text[rest] == '"' {
		c.kind = quotedCell
		if c.text, rest = r.quoted(c.offset); rest < 0 {
			r.err = diag.Errorf(r.at(c.offset), `this " is never closed; is the file cut short?`)
			return len(text)
		}
		if rest == len(text) || text[rest] == r.delimiter || text[rest] == '\n' {
			return rest
		}
	}
	for end = rest; end < len(text) && text[end] != r.delimiter && text[end] != '\n'; end++ {
		// A return before a delimiter is left over from a column that was pasted from a CRLF file.
		if text[end] == '\r' && end+1 < len(text) && text[end+1] != r.delimiter && text[end+1] != '\n' {
			break
		}
	}
	switch bare := trim(text[rest:end]); {
	case c.kind == bareCell:
		c.text = bare
	case bare != "" && r.delimiter == '\t' && !strings.Contains(c.text, "\n"): // most writers of tabs do not quote at all
		c.text, c.kind = trim(text[c.offset:end]), bareCell
	case bare != "":
		r.err = diag.Errorf(r.at(rest), `text follows the closing " of a cell; a " inside a quoted cell is written ""`)
	}
	return end
}

// quoted returns the content of a quoted cell and the offset after it, or -1.
func (r *records) quoted(start int) (content string, end int) {
	text := r.text
	for end, doubled := start+1, false; ; end, doubled = end+1, true {
		n := strings.IndexByte(text[end:], '"')
		if n < 0 {
			return "", -1
		}
		if end += n + 1; end < len(text) && text[end] == '"' {
			continue
		}
		if content = text[start+1 : end-1]; doubled {
			content = r.undouble(content)
		}
		return content, end
	}
}

func (r *records) undouble(content string) string {
	if r.unescaped == nil || r.unescaped.Cap()-r.unescaped.Len() < len(content) {
		r.unescaped = &strings.Builder{}
		r.unescaped.Grow(max(len(content), min(len(r.text), 32<<10)))
	}
	start := r.unescaped.Len()
	for n := strings.IndexByte(content, '"'); n >= 0; n = strings.IndexByte(content, '"') {
		r.unescaped.WriteString(content[:n+1])
		content = content[n+2:]
	}
	r.unescaped.WriteString(content)
	return r.unescaped.String()[start:]
}

// strayNUL returns the offset of a NUL that is not inside a quoted cell, or -1. Such a one comes
// from a binary or a damaged file.
func (r *records) strayNUL() int {
	first := strings.IndexByte(r.text, 0)
	if first < 0 {
		return -1
	}
	rows := r.fork()
	for rows.next() {
		for _, c := range rows.cells {
			if n := strings.IndexByte(c.text, 0); n >= 0 && c.kind == bareCell {
				return c.offset + n
			}
		}
	}
	if rows.err != nil || first < r.offset {
		return first
	}
	return -1
}
