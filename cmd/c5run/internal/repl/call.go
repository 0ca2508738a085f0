package repl

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"time"
)

var errInterrupted = errors.New("interrupted")

// call runs work on another goroutine. Until that ends, it cancels the work at Ctrl-C and reads
// the lines that accept asks for.
func (s *session) call(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	for {
		select {
		case <-s.interrupts:
			cancel(errInterrupted)
			s.done = !s.Terminal // the rest of a script would act on a state that it does not expect
		case reply := <-s.questions:
			line, err := s.input.answer(string(s.stdout.text))
			s.stdout.text = nil
			reply <- answer{line + "\n", err}
		case err := <-done:
			if ctx.Err() != nil {
				s.questions.abandon()
			}
			if s.engine != nil {
				err = cmp.Or(err, s.engine.EndLine())
			}
			return err
		}
	}
}

// questions carries the engine's requests for a line.
type questions chan chan answer

type answer struct {
	line string
	err  error
}

// abandon gives an empty line to a request that a stopped run has left behind, which would
// otherwise take the next form.
func (q questions) abandon() {
	select {
	case reply := <-q:
		reply <- answer{line: "\n"}
	case <-time.After(20 * time.Millisecond):
	}
}

// answers is the engine's standard input. It gives a line at a time, so that no form is read ahead.
type answers struct {
	questions questions
	rest      string
}

func (a *answers) Read(buffer []byte) (int, error) {
	if a.rest == "" {
		reply := make(chan answer)
		a.questions <- reply
		got := <-reply
		if got.err != nil {
			return 0, got.err
		}
		a.rest = got.line
	}
	n := copy(buffer, a.rest)
	a.rest = a.rest[n:]
	return n, nil
}

// A lastLine remembers the unfinished line of output, which is the prompt of an accept.
type lastLine struct {
	io.Writer
	text []byte
}

func (l *lastLine) Write(text []byte) (int, error) {
	end := bytes.LastIndexByte(text, '\n')
	if end >= 0 {
		l.text = l.text[:0]
	}
	l.text = append(l.text, text[end+1:]...)
	return l.Writer.Write(text)
}
