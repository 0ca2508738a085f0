package engine

import (
	"cmp"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/rhs/ports"
)

// A console is the program's input and output, with the messages about the program.
type console struct {
	ports.Table
	onMessage func(*diag.Error)
	strict    bool
	held      *diag.Error // if strict, the first warning that has not yet become an error
}

// warn shows a warning. A strict console holds it instead, as it may arise in the middle of a
// change, where nothing can fail.
func (c *console) warn(warning *diag.Error) {
	if c.strict {
		c.held = cmp.Or(c.held, warning)
	} else {
		c.notify(warning)
	}
}

// notify shows a warning that the user has asked for, and that is therefore never an error.
func (c *console) notify(notice *diag.Error) {
	notice.Warning = true
	c.report(notice)
}

// report shows a message after all that the program has written before it.
func (c *console) report(message *diag.Error) {
	if c.onMessage != nil {
		_ = c.Stdout.Flush() // the error stays, for the next write to find
		c.onMessage(message)
	}
}

// objection returns the warning that a strict engine holds, as an error that undoes the
// transaction of a database.
func (e *Engine) objection() error {
	held := e.console.held
	if held == nil {
		return nil
	}
	e.console.held, held.Warning = nil, false
	if e.misfits != nil {
		e.misfits.Forget() // or a second try would pass
	}
	return transaction.Failure(held)
}
