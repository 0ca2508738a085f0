// Package repl reads forms from a person or a pipe and performs them, one at a time, on one engine.
//
// No failure ends a session. The engine works on a goroutine of its own, while the session's
// goroutine waits for Ctrl-C and reads lines for accept, so that only one ever reads the input.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"unicode"

	"github.com/c5/c5"
	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine"
	"github.com/c5/c5/internal/engine/loader"
)

// Config is what a session needs besides the standard streams.
type Config struct {
	// Open compiles the program, or if empty one without forms, and returns its engine, which
	// reads and writes the given streams.
	Open func(ctx context.Context, empty bool, stdin io.Reader, stdout io.Writer) (*c5.Engine, error)
	// Files are those of the program.
	Files    []string
	Report   func(error)
	Terminal bool
}

// ErrFailed says that the last commit or a form from a pipe has failed. It has been reported.
var ErrFailed = errors.New("a form has failed")

// ErrRolledBack says that a rule has refused the last commit. It has been reported.
var ErrRolledBack = errors.New("the last commit was rolled back")

type session struct {
	Config
	input      input
	stdout     lastLine
	questions  questions
	interrupts chan os.Signal

	engine *engine.Inside
	loader *loader.Reloader
	lines  int // read so far
	failed bool
	done   bool
}

// Run holds a session until (exit) or the end of the input, and then commits. Its other errors
// are those of Config.Open, whose caller closes the engines.
func Run(ctx context.Context, config Config) error {
	s := &session{Config: config, stdout: lastLine{Writer: os.Stdout}, questions: make(questions), interrupts: make(chan os.Signal, 1)}
	signal.Notify(s.interrupts, os.Interrupt)
	defer signal.Stop(s.interrupts)
	if err := s.begin(ctx); err != nil {
		return err
	}
	defer s.input.close()
	for !s.done {
		s.perform(ctx, s.read())
	}
	formFailed := s.failed && !s.Terminal
	err := s.call(ctx, s.engine.Commit)
	_, rolledBack := errors.AsType[*c5.RollbackError](s.engine.PublicError(err))
	switch committed := s.report(err); {
	case rolledBack && !formFailed:
		return ErrRolledBack
	case !committed || formFailed:
		return ErrFailed
	}
	return nil
}

// begin falls back on an empty program, so that a mistake in a file can be mended from here.
func (s *session) begin(ctx context.Context) error {
	s.input = newInput(s.Terminal, s.interrupts, s.complete)
	s.hint("(help) lists the forms, Tab completes, Ctrl-D leaves.")
	err := s.open(ctx, false)
	if err != nil && s.engine == nil {
		if failure := s.open(ctx, true); failure != nil {
			s.input.close()
			return failure
		}
		defer s.hint("Nothing is loaded. Mend the mistake, then (reload).")
	}
	s.report(err)
	return nil
}

// open replaces the engine, unless the program does not compile.
func (s *session) open(ctx context.Context, empty bool) error {
	return s.call(ctx, func(ctx context.Context) error {
		public, err := s.Open(ctx, empty, &answers{questions: s.questions}, &s.stdout)
		if err != nil {
			return err
		}
		files := s.Files
		if s.engine = engine.Of(public); empty {
			files = nil
		}
		s.loader = s.engine.NewReloader(files)
		defer s.engine.DropOverrides()
		return s.engine.Start(ctx)
	})
}

// read returns the next lines that hold whole forms.
func (s *session) read() *diag.File {
	file := &diag.File{Name: "repl", Skipped: s.lines}
	for prompt := "c5> "; file.Text == "" || grammar.Unfinished(file.Text); prompt = "... " {
		line, err := s.input.line(prompt)
		if errors.Is(err, errInterrupted) {
			s.done = !s.Terminal
			s.failed = s.failed || s.done
			return &diag.File{}
		}
		if err != nil {
			if s.done = true; !errors.Is(err, io.EOF) {
				s.report(err)
			}
			break
		}
		s.lines++
		file.Text += line + "\n"
	}
	s.input.remember(file.Text)
	if text := strings.TrimSpace(file.Text); text != "" && unicode.IsLetter(rune(text[0])) {
		file.Text = "(" + oneLine(text) + ")\n" // such as help, or run 5
	}
	return file
}

// perform performs the forms of a text until one fails. The session performs those in commands
// itself, and has the engine load each stretch between them like a file.
func (s *session) perform(ctx context.Context, file *diag.File) {
	start := 0
	for _, form := range grammar.Parse(file, &diag.List{}) {
		command, ok := form.(*syntax.Command)
		if !ok || commands[command.Head()] == nil {
			continue
		}
		if !s.report(s.load(ctx, part(file, start, command.Pos.Offset))) {
			return
		}
		start = endOfForm(file, command.Pos.Offset)
		if !s.report(commands[command.Head()](s, ctx, command.Term)) || s.done {
			return
		}
	}
	s.report(s.load(ctx, part(file, start, len(file.Text))))
}

// report shows an error, and returns whether there was none.
func (s *session) report(err error) bool {
	if err != nil {
		s.failed = true
		s.Report(s.engine.PublicError(err))
	}
	return err == nil
}

// hint prints a remark for a person at a terminal. A script does not get it.
func (s *session) hint(format string, args ...any) {
	if s.Terminal {
		fmt.Fprintf(os.Stderr, format+"\n", args...)
	}
}
