package ports

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/textfile"
)

// An Input reads atoms, a line at a time.
type Input struct {
	source  io.Reader
	closer  io.Closer
	reader  *bufio.Reader
	waiting chan lineOrError // a read that a cancelled run left behind
	rest    string           // of the current line
	pastEnd int              // reads in a row that found nothing left
}

type lineOrError struct {
	line string
	err  error
}

const (
	longestLine = 16 << 20
	// mostReadsPastEnd stops a dialogue that would ask for ever once its input has run out.
	mostReadsPastEnd = 1000
)

// atom reads an atom, or the atoms of a list, which may span lines.
func (in *Input) atom(ctx context.Context) ([]syntax.Term, error) {
	var atoms []syntax.Term
	for depth := 0; ; {
		switch t := in.next(); t.Kind {
		case syntax.End:
			if err := in.fill(ctx); errors.Is(err, io.EOF) && len(atoms) > 0 {
				return atoms, nil
			} else if err != nil {
				return nil, err
			}
			continue
		case syntax.List:
			depth++
		case syntax.CloseList:
			if depth--; depth < 0 {
				depth = 0
				continue
			}
		default:
			atoms = append(atoms, t)
		}
		if depth == 0 {
			in.rest = strings.TrimLeftFunc(in.rest, unicode.IsSpace)
			return atoms, nil
		}
	}
}

// line reads the atoms that are left on the current line, or else those of the next.
func (in *Input) line(ctx context.Context) ([]syntax.Term, error) {
	if in.rest == "" {
		if err := in.fill(ctx); err != nil {
			return nil, err
		}
	}
	var atoms []syntax.Term
	for t := in.next(); t.Kind != syntax.End; t = in.next() {
		if t.Kind != syntax.List && t.Kind != syntax.CloseList {
			atoms = append(atoms, t)
		}
	}
	return atoms, nil
}

// next takes a token from the line. What a program could not contain is a symbol here: a person
// who answers a question must not be able to make a syntax error.
func (in *Input) next() syntax.Term {
	scanner := syntax.NewScanner(diag.Pos{File: &diag.File{Text: in.rest}})
	kind, t := scanner.Next(), &scanner.Token
	if kind == syntax.Illegal {
		t.Text = in.rest[t.Pos.Offset:]
		if n := strings.IndexFunc(t.Text, unicode.IsSpace); n > 0 {
			t.Text = t.Text[:n]
		}
		t.Kind, scanner.Offset = syntax.Quoted, t.Pos.Offset+len(t.Text)
	}
	in.rest = in.rest[scanner.Offset:]
	return *t
}

func (in *Input) fill(ctx context.Context) error {
	result := in.await(ctx)
	if result.line != "" && (result.err == nil || errors.Is(result.err, io.EOF)) {
		in.rest, in.pastEnd = textfile.Line(result.line), 0
		return nil
	}
	if errors.Is(result.err, io.EOF) {
		if in.pastEnd++; in.pastEnd > mostReadsPastEnd {
			return fmt.Errorf("the input has ended, and the program has asked for more %d times", mostReadsPastEnd)
		}
	}
	return result.err
}

// await reads a line, on another goroutine if that may block.
func (in *Input) await(ctx context.Context) lineOrError {
	if in.source == nil {
		return lineOrError{err: io.EOF}
	}
	if in.reader == nil {
		in.reader = bufio.NewReader(in.source)
	}
	if in.waiting == nil {
		if buffered, _ := in.reader.Peek(in.reader.Buffered()); ctx.Done() == nil || bytes.IndexByte(buffered, '\n') >= 0 {
			return readLine(in.reader)
		}
		waiting := make(chan lineOrError, 1)
		in.waiting = waiting
		go func() { waiting <- readLine(in.reader) }()
	}
	select {
	case result := <-in.waiting:
		in.waiting = nil
		return result
	case <-ctx.Done():
		return lineOrError{err: ctx.Err()}
	}
}

func readLine(reader *bufio.Reader) lineOrError {
	var line []byte
	for len(line) <= longestLine {
		part, err := reader.ReadSlice('\n')
		if line = append(line, part...); !errors.Is(err, bufio.ErrBufferFull) {
			return lineOrError{string(line), err}
		}
	}
	return lineOrError{err: fmt.Errorf("a line of input is longer than the limit of %d bytes", longestLine)}
}
