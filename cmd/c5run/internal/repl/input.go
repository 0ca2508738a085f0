package repl

import (
	"bufio"
	"fmt"
	"os"
	"strings"

	"github.com/peterh/liner"
)

// An input gives lines, without their ends. It fails with errInterrupted at Ctrl-C.
type input interface {
	line(prompt string) (string, error)
	// answer reads a line after a question that is already on the screen.
	answer(question string) (string, error)
	remember(forms string)
	close()
}

func newInput(terminal bool, interrupts <-chan os.Signal, complete completer) input {
	if terminal && liner.TerminalSupported() && hasWidth() {
		return newEditor(complete)
	}
	return &plainInput{reader: bufio.NewReader(os.Stdin), prompts: terminal, interrupts: interrupts}
}

// A plainInput reads a pipe, or a terminal that cannot edit.
type plainInput struct {
	reader     *bufio.Reader
	prompts    bool
	interrupts <-chan os.Signal
	waiting    chan answer // a read that Ctrl-C has left behind
}

func (p *plainInput) line(prompt string) (string, error) {
	if p.prompts {
		fmt.Print(prompt)
	}
	if p.waiting == nil {
		p.waiting = make(chan answer, 1)
		go p.read(p.waiting)
	}
	select {
	case got := <-p.waiting:
		p.waiting = nil
		return got.line, got.err
	case <-p.interrupts:
		if p.prompts {
			fmt.Println()
		}
		return "", errInterrupted
	}
}

func (p *plainInput) read(result chan<- answer) {
	line, err := p.reader.ReadString('\n')
	if line != "" {
		err = nil
	}
	result <- answer{strings.TrimRight(line, "\r\n"), err}
}

func (p *plainInput) answer(string) (string, error) { return p.line("") }
func (p *plainInput) remember(string)               {}
func (p *plainInput) close()                        {}
