package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/c5/c5/grammar"
)

// An editor reads a terminal, with editing, completion and a history that outlasts the session.
type editor struct {
	state   *liner.State
	form    string // the earlier lines of an unfinished form
	history string // the path of its file, if there is one
}

// A completer returns what may replace the end of a text, and where that end begins.
type completer func(text string) (start int, candidates []string)

const historyLength = liner.HistoryLimit

func hasWidth() bool {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	return err == nil && width > 0
}

func newEditor(complete completer) *editor {
	e := &editor{state: liner.NewLiner()}
	e.state.SetCtrlCAborts(true)
	e.state.SetMultiLineMode(true)
	e.state.SetTabCompletionStyle(liner.TabPrints)
	e.state.SetWordCompleter(func(line string, at int) (head string, candidates []string, tail string) {
		head, tail = string([]rune(line)[:at]), string([]rune(line)[at:])
		if strings.TrimSpace(head) == "" { // indentation, perhaps pasted
			return head, []string{"  "}, tail
		}
		start, candidates := complete(e.form + head)
		return head[:max(start-len(e.form), 0)], candidates, tail
	})
	e.readHistory()
	return e
}

func (e *editor) line(prompt string) (string, error) {
	line, err := e.prompt(prompt)
	if e.form += line + "\n"; err != nil || !grammar.Unfinished(e.form) {
		e.form = ""
	}
	return line, err
}

// answer draws the question again, as the editor must know what is on its line.
func (e *editor) answer(question string) (string, error) {
	if strings.ContainsFunc(question, func(r rune) bool { return unicode.Is(unicode.C, r) }) {
		fmt.Println()
		return e.prompt("")
	}
	fmt.Print("\r")
	return e.prompt(question)
}

func (e *editor) prompt(prompt string) (string, error) {
	line, err := e.state.Prompt(prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errInterrupted
	case errors.Is(err, io.EOF):
		fmt.Println()
	}
	return line, err
}

// readHistory also trims the file. Failures are ignored, here and in remember, since a session
// works without a history.
func (e *editor) readHistory() {
	cache, err := os.UserCacheDir()
	if err != nil || os.MkdirAll(filepath.Join(cache, "c5run"), 0o700) != nil {
		return
	}
	e.history = filepath.Join(cache, "c5run", "history")
	text, _ := os.ReadFile(e.history)
	lines := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
	if len(lines) > 2*historyLength {
		lines = lines[len(lines)-historyLength:]
		_ = os.WriteFile(e.history, []byte(strings.Join(lines, "\n")+"\n"), 0o600)
	}
	for _, line := range lines {
		e.state.AppendHistory(line)
	}
}

// remember appends at once, so that neither a kill nor a second session loses anything.
func (e *editor) remember(forms string) {
	line := oneLine(forms)
	if line == "" {
		return
	}
	e.state.AppendHistory(line)
	if file, err := os.OpenFile(e.history, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		fmt.Fprintln(file, line)
		_ = file.Close()
	}
}

func (e *editor) close() { _ = e.state.Close() }
