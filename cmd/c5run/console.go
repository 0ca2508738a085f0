package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/c5/c5"
)

// A console is the three standard streams. When stderr is a terminal it also shows a line of
// progress, which is erased before anything else is written or read.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	interactive    bool // stdin and stdout are a terminal
	hasProgress    bool

	mutex   sync.Mutex
	showing bool // the line of progress is on the screen
	busy    bool // output is in mid-line or input is awaited, so progress must not be drawn
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func newConsole() *console {
	c := &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr,
		interactive: isTerminal(os.Stdin) && isTerminal(os.Stdout), hasProgress: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb"}
	if c.hasProgress {
		if c.stderr = (screen{c, os.Stderr}); isTerminal(os.Stdout) {
			c.stdout = screen{c, os.Stdout}
		}
		if isTerminal(os.Stdin) {
			c.stdin = screen{c, os.Stdin}
		}
	}
	return c
}

// print writes lines on stdout.
func (c *console) print(lines ...string) error {
	if len(lines) == 0 {
		return nil
	}
	_, err := io.WriteString(c.stdout, strings.Join(lines, "\n")+"\n")
	return err
}

func (c *console) diagnose(d c5.Diagnostic) {
	if d.Position.Line == 0 {
		fmt.Fprint(c.stderr, "c5run: ")
	}
	fmt.Fprintln(c.stderr, d.Detail())
}

// report shows an error, if there is one.
func (c *console) report(err error) {
	if list, ok := errors.AsType[*c5.CompileError](err); ok {
		for _, d := range slices.Concat(list.Warnings, list.Errors) {
			c.diagnose(d)
		}
	} else if failure, ok := errors.AsType[*c5.RunError](err); ok {
		c.diagnose(failure.Diagnostic)
	} else if _, shown := errors.AsType[*c5.RollbackError](err); err != nil && !shown {
		fmt.Fprintln(c.stderr, "c5run:", err)
	}
}

// A screen is a stream that shares the terminal with the line of progress.
type screen struct {
	console *console
	file    *os.File
}

func (s screen) Write(text []byte) (int, error) {
	s.console.mutex.Lock()
	defer s.console.mutex.Unlock()
	if s.console.erase(); len(text) > 0 {
		s.console.busy = text[len(text)-1] != '\n'
	}
	return s.file.Write(text)
}

func (s screen) Read(buffer []byte) (int, error) {
	s.console.setBusy(true)
	defer s.console.setBusy(false)
	return s.file.Read(buffer)
}

func (c *console) setBusy(busy bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.erase()
	c.busy = busy
}

const eraseLine = "\r\x1b[K"

func (c *console) erase() {
	if c.showing {
		fmt.Fprint(os.Stderr, eraseLine)
		c.showing = false
	}
}

// A progress keeps the line of progress up to date, from two seconds after its start.
type progress struct {
	engine atomic.Pointer[c5.Engine]
	stop   func()
}

func (p *progress) follow(engine *c5.Engine) { p.engine.Store(engine) }

func (c *console) showProgress() *progress {
	if !c.hasProgress {
		return &progress{stop: func() {}}
	}
	start, done := time.Now(), make(chan struct{})
	var ticking sync.WaitGroup
	p := &progress{stop: sync.OnceFunc(func() {
		close(done)
		ticking.Wait()
		c.setBusy(false)
	})}
	ticking.Go(func() {
		for wait := 2 * time.Second; ; wait = 200 * time.Millisecond {
			select {
			case <-done:
				return
			case <-time.After(wait):
				c.draw(p.describe(time.Since(start)))
			}
		}
	})
	return p
}

func (p *progress) describe(elapsed time.Duration) string {
	engine := p.engine.Load()
	if engine == nil {
		return fmt.Sprintf("%.0fs: loading", elapsed.Seconds())
	}
	firings, elements := engine.Progress()
	return fmt.Sprintf("%.0fs: %d firings, %d elements (Ctrl-C stops)", elapsed.Seconds(), firings, elements)
}

func (c *console) draw(text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.busy {
		fmt.Fprint(os.Stderr, eraseLine, text)
		c.showing = true
	}
}
