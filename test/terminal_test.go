//go:build unix

package test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A terminal is c5run on a real pseudo-terminal.
type terminal struct {
	*testing.T
	command *exec.Cmd
	file    *os.File
	output  chan string
	unread  string
}

func startTerminal(t *testing.T, arguments ...string) *terminal {
	t.Helper()
	command := exec.CommandContext(t.Context(), c5run(t), arguments...)
	home := t.TempDir()
	command.Env = append(os.Environ(), "TERM=xterm", "HOME="+home, "XDG_CACHE_HOME="+home)
	file, err := pty.StartWithSize(command, &pty.Winsize{Rows: 40, Cols: 200})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	term := &terminal{T: t, command: command, file: file, output: make(chan string, 10_000)}
	go func() {
		defer close(term.output)
		for buffer := make([]byte, 4096); ; {
			n, err := file.Read(buffer)
			if term.output <- string(buffer[:n]); err != nil {
				return
			}
		}
	}()
	return term
}

func (t *terminal) send(keys string) {
	t.Helper()
	if _, err := t.file.WriteString(keys); err != nil {
		t.Fatal(err)
	}
}

// expect reads up to a match of pattern.
func (t *terminal) expect(pattern string) {
	t.Helper()
	wanted, deadline := regexp.MustCompile(pattern), time.After(time.Minute)
	for {
		if at := wanted.FindStringIndex(t.unread); at != nil {
			t.unread = t.unread[at[1]:]
			return
		}
		select {
		case text, open := <-t.output:
			if !open {
				t.Fatalf("the program ended without %q, after %q", pattern, t.unread)
			}
			t.unread += text
		case <-deadline:
			t.Fatalf("no %q in %q", pattern, t.unread)
		}
	}
}

func (t *terminal) expectStatus(want int) {
	t.Helper()
	_ = t.command.Wait() // the status says how it went
	if got := t.command.ProcessState.ExitCode(); got != want {
		t.Errorf("status %d, want %d", got, want)
	}
}

const spinForever = "(p spin (go) --> (modify 1)) (make go)"

func TestLongRunShowsProgressAndStopsAtCtrlC(t *testing.T) {
	t.Parallel()
	term := startTerminal(t, "-e", spinForever, "--stats")
	term.expect(`\ds: [1-9]\d* firings, 1 elements`)
	term.send("\x03")
	term.expect(`\x1b\[Kc5run: stopped after \d+ firings: interrupted; fired most: spin`)
	term.expect(`firings: \d+`)
	term.expectStatus(130)
}

func TestNoProgressInAPipe(t *testing.T) {
	t.Parallel()
	log, _ := exec.CommandContext(t.Context(), c5run(t), "-e", spinForever, "--timeout", "2.5s").CombinedOutput()
	if !strings.HasPrefix(string(log), "c5run: stopped after") {
		t.Errorf("got %q", log)
	}
}

func TestDialogueOnATerminal(t *testing.T) {
	t.Parallel()
	term := startTerminal(t, "example", "diagnosis")
	term.expect(`limp\? \(yes or no\) $`)
	term.send("yes\r")
	term.expect(`\nIs the soil wet.* $`)
	term.send("\x03")
	term.expect("interrupted")
	term.expectStatus(130)
}
