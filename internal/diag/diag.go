// Package diag holds errors and warnings that point at a place in source text.
//
// A position is a file and a byte offset. Lines and columns are worked out only when a message is
// shown, so the scanner never counts them.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// A File is a named text whose lines end in "\n".
type File struct {
	Name string
	Text string
	// Skipped counts the lines before Text, if this is only a part of the file of that name.
	Skipped int

	index  sync.Once
	starts []int // the offset of each line
}

// A Pos is a place in a file. The zero Pos is nowhere.
type Pos struct {
	File   *File
	Offset int
}

// Locate returns the line and column, both counted from 1, and the text of the line.
func (p Pos) Locate() (line, column int, text string) {
	f := p.File
	if f == nil {
		return 0, 0, ""
	}
	f.index.Do(func() {
		offset := 0
		for text := range strings.SplitAfterSeq(f.Text, "\n") {
			f.starts = append(f.starts, offset)
			offset += len(text)
		}
	})
	line, _ = slices.BinarySearch(f.starts, p.Offset+1)
	start := f.starts[line-1]
	text, _, _ = strings.Cut(f.Text[start:], "\n")
	return f.Skipped + line, utf8.RuneCountInString(f.Text[start:p.Offset]) + 1, text
}

func (p Pos) String() string {
	if p.File == nil {
		return ""
	}
	line, column, _ := p.Locate()
	return fmt.Sprintf("%s:%d:%d", p.File.Name, line, column)
}

// An Error is a message about a place.
type Error struct {
	Pos     Pos
	Rule    string // the rule that was running, if any
	Warning bool
	Err     error
}

// Errorf returns an error at pos.
func Errorf(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Err: fmt.Errorf(format, args...)}
}

// At gives an error a position, unless it is nil or already has one, which is the more exact.
func At(pos Pos, err error) error {
	if err == nil {
		return nil
	}
	if _, placed := errors.AsType[*Error](err); placed {
		return err
	}
	return &Error{Pos: pos, Err: err}
}

// InRule is At for an error of a running rule.
func InRule(pos Pos, rule string, err error) error {
	if err == nil {
		return nil
	}
	err = At(pos, err)
	placed, _ := errors.AsType[*Error](err)
	placed.Rule = rule
	return err
}

func (e *Error) Error() string {
	if e.Pos.File == nil {
		return e.Err.Error()
	}
	return e.Pos.String() + ": " + e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

// A List collects the errors and warnings of one load.
type List struct {
	Errors   []*Error
	Warnings []*Error
}

// MaxErrors is where a load gives up: past it, the text is probably no program at all.
const MaxErrors = 100

// Errorf adds an error.
func (l *List) Errorf(pos Pos, format string, args ...any) { l.Add(Errorf(pos, format, args...)) }

// Add adds an error.
func (l *List) Add(err *Error) {
	switch {
	case len(l.Errors) < MaxErrors:
		l.Errors = append(l.Errors, err)
	case len(l.Errors) == MaxErrors:
		l.Errors = append(l.Errors, Errorf(err.Pos, "too many errors; the rest are not shown"))
	}
}

// Merge adds the messages of another list.
func (l *List) Merge(other *List) {
	for _, err := range other.Errors {
		l.Add(err)
	}
	l.Warnings = append(l.Warnings, other.Warnings[:min(len(other.Warnings), max(MaxErrors-len(l.Warnings), 0))]...)
}

// Full reports whether further errors would be dropped.
func (l *List) Full() bool { return len(l.Errors) > MaxErrors }

// Warnf adds a warning.
func (l *List) Warnf(pos Pos, format string, args ...any) {
	if len(l.Warnings) < MaxErrors {
		warning := Errorf(pos, format, args...)
		warning.Warning = true
		l.Warnings = append(l.Warnings, warning)
	}
}

// Harden makes errors of the warnings.
func (l *List) Harden() {
	for _, warning := range l.Warnings {
		warning.Warning = false
		l.Add(warning)
	}
	l.Warnings = nil
}

// Sort orders the messages by their place in the given files.
func (l *List) Sort(files []*File) {
	order := map[string]int{}
	for i, file := range slices.Backward(files) {
		order[file.Name] = i
	}
	byPlace := func(a, b *Error) int {
		if a.Pos.File == nil || b.Pos.File == nil {
			return 0
		}
		lineOfA, _, _ := a.Pos.Locate()
		lineOfB, _, _ := b.Pos.Locate()
		return cmp.Or(order[a.Pos.File.Name]-order[b.Pos.File.Name], lineOfA-lineOfB, a.Pos.Offset-b.Pos.Offset)
	}
	slices.SortStableFunc(l.Errors, byPlace)
	slices.SortStableFunc(l.Warnings, byPlace)
}

func (l *List) Error() string {
	lines := make([]string, len(l.Errors))
	for i, e := range l.Errors {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}
