package ports

import (
	"io"
	"strings"
	"unicode/utf8"
)

// An Output lays out values on lines. It counts the spaces between them and writes them only when
// text follows, so no line ends in a space that the program did not write itself.
type Output struct {
	sink   io.Writer
	closer io.Closer
	eager  bool // each line is written when it ends
	buffer []byte
	err    error // the first failure to write

	column int   // the characters on this line, with the spaces that are owed
	owed   int   // spaces that are counted but not yet written
	after  piece // what came last on this line
	width  int   // of the field for the next value, if rjust has asked for one
}

type piece uint8

const (
	lineStart piece = iota // or a tab stop
	plainValue
	justifiedValue
)

const bufferSize = 32 << 10

// Value writes the text of a value.
func (o *Output) Value(text string) {
	length, kind := utf8.RuneCountInString(text), plainValue
	if length <= o.width && o.width > 0 {
		kind = justifiedValue
	}
	if o.after == plainValue || o.after == justifiedValue && kind == plainValue {
		o.skip(1)
	}
	o.skip(max(o.width-length, 0))
	o.after, o.width = kind, 0
	if text == "" {
		return
	}
	o.writeSpaces()
	o.buffer, o.column = append(o.buffer, text...), o.column+length
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		if o.column = utf8.RuneCountInString(text[i+1:]); o.column == 0 {
			o.after = lineStart
		}
	}
}

func (o *Output) skip(spaces int) { o.owed, o.column = o.owed+spaces, o.column+spaces }

func (o *Output) writeSpaces() {
	for ; o.owed > 0; o.owed-- {
		o.buffer = append(o.buffer, ' ')
	}
}

// Justify sets the next value flush right in a field of this width, if it fits.
func (o *Output) Justify(width int) { o.width = width }

// Tab moves to a column, counted from 1, on the next line if this one is already past it.
func (o *Output) Tab(column int) {
	if o.column >= column {
		o.Newline()
	}
	o.skip(column - 1 - o.column)
	o.after = lineStart
}

// Newline ends the line.
func (o *Output) Newline() {
	o.buffer = append(o.buffer, '\n')
	o.column, o.owed, o.after = 0, 0, lineStart
}

// EndLine ends the line if anything is on it.
func (o *Output) EndLine() {
	if o.column > o.owed {
		o.Newline()
	}
	o.column, o.owed, o.after = 0, 0, lineStart
}

// Line writes text on a line of its own. A failure is kept for Done or Flush to report.
func (o *Output) Line(text string) {
	o.EndLine()
	o.buffer = append(o.buffer, text...)
	o.Newline()
	_ = o.Done()
}

// prompt leaves a space for an answer, whose echo will end the line.
func (o *Output) prompt() {
	if n := len(o.buffer); o.after != lineStart && (n == 0 || o.buffer[n-1] != ' ') {
		o.owed++
	}
	o.writeSpaces()
	o.column, o.after = 0, lineStart
}

// Done ends one write. It reports whether any so far has failed.
func (o *Output) Done() error {
	if len(o.buffer) >= bufferSize || o.eager && o.column == 0 {
		return o.Flush()
	}
	return o.err
}

// Flush writes out what is buffered.
func (o *Output) Flush() error {
	if len(o.buffer) > 0 && o.sink != nil && o.err == nil {
		_, o.err = o.sink.Write(o.buffer)
	}
	o.buffer = o.buffer[:0]
	return o.err
}
