package c5

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/internal/memlimit"
	"github.com/c5/c5/rhs"
)

// Causes to look for with [errors.Is].
var (
	// ErrFiringLimit is the cause of a [*StopError] at [Options.MaxFirings].
	ErrFiringLimit = cycle.ErrFiringLimit
	// ErrMemoryLimit is the cause of a [*StopError] at [Options.MaxMemory].
	ErrMemoryLimit = memlimit.ErrReached
	// ErrNoElement says that no element has the given tag.
	ErrNoElement = workspace.ErrNoElement
	// ErrConflict says that another client had changed a row that the transaction was to write.
	// It has been undone and memory has caught up with the database, so it may be tried again.
	ErrConflict = store.ErrConflict
)

// A Position is a place in a source. Line and Column count from 1, the second in characters.
// They are 0 if the place is unknown.
type Position struct {
	File   string
	Line   int
	Column int
}

// String returns the position as file:line:column.
func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// A Diagnostic is an error or a warning about a place in a source.
type Diagnostic struct {
	Position Position
	Message  string
	Warning  bool

	excerpt string
}

// String returns the diagnostic on one line, as file:line:column: message.
func (d Diagnostic) String() string {
	text := d.Message
	if d.Warning {
		text = "warning: " + text
	}
	if d.Position.Line > 0 {
		text = d.Position.String() + ": " + text
	}
	return text
}

// Detail returns String, then the source line and a caret under the place.
func (d Diagnostic) Detail() string { return d.String() + d.excerpt }

func diagnostic(e *diag.Error) Diagnostic {
	d := Diagnostic{Message: e.Err.Error(), Warning: e.Warning}
	if e.Rule != "" {
		d.Message = "in rule " + e.Rule + ": " + d.Message
	}
	if e.Pos.File != nil {
		line, column, text := e.Pos.Locate()
		d.Position, d.excerpt = Position{e.Pos.File.Name, line, column}, excerpt(text, column)
	}
	return d
}

func diagnostics(list []*diag.Error) []Diagnostic {
	var public []Diagnostic
	for _, e := range list {
		public = append(public, diagnostic(e))
	}
	return public
}

// excerpt shows the part of a line around a column, and a caret under that.
func excerpt(line string, column int) string {
	const reach = 80
	var shown, margin strings.Builder
	if column > reach+1 {
		shown.WriteString("...")
		margin.WriteString("   ")
	}
	at := 0
	for _, r := range line {
		if at++; at < column-reach {
			continue
		} else if at > column+reach {
			shown.WriteString("...")
			break
		}
		blank := ' '
		if r == '\t' {
			blank = r
		} else if unicode.IsControl(r) {
			r = '?'
		}
		if shown.WriteRune(r); at < column {
			margin.WriteRune(blank)
		}
	}
	return "\n  " + shown.String() + "\n  " + margin.String() + "^"
}

// A CompileError lists all that is wrong with some sources. None of their forms has run.
type CompileError struct {
	Errors   []Diagnostic
	Warnings []Diagnostic

	causes []error
}

func (e *CompileError) Error() string {
	lines := make([]string, len(e.Errors))
	for i, d := range e.Errors {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the causes, such as [io/fs.ErrNotExist] for a missing file.
func (e *CompileError) Unwrap() []error { return e.causes }

// A RunError says that an action, a test or a command failed. What came before it has happened.
type RunError struct {
	Diagnostic Diagnostic
	Rule       string // empty for a command
	Err        error  // such as what an external function returned
}

func (e *RunError) Error() string { return e.Diagnostic.String() }
func (e *RunError) Unwrap() error { return e.Err }

// A RollbackError says that a rollback action has undone a transaction. Forms after it have been
// performed; if there were several rollbacks, it is the last.
type RollbackError struct {
	Diagnostic Diagnostic
	Rule       string
	Message    string // the values of the action
}

func (e *RollbackError) Error() string { return e.Diagnostic.String() }

// A StopError says that a run was ended by a limit or by its context. The engine can run on.
type StopError struct {
	// Err is a limit such as [ErrFiringLimit], or wraps the error of the context.
	Err      error
	Firings  int64       // in the life of the engine
	Matching string      // the rule whose matching was cut short, if any
	Busiest  []RuleCount // the few rules that have fired most, most first
}

// A RuleCount says how often a rule has fired.
type RuleCount struct {
	Rule    string
	Firings int64
}

func (e *StopError) Error() string {
	text := "stopped after " + diag.Count(int(e.Firings), "firing")
	if e.Matching != "" {
		text += ", while matching rule " + e.Matching
	}
	text += ": " + e.Err.Error()
	separator := "; fired most: "
	for _, count := range e.Busiest {
		text, separator = fmt.Sprintf("%s%s%s (%d)", text, separator, count.Rule, count.Firings), ", "
	}
	return text
}

func (e *StopError) Unwrap() error { return e.Err }

func publicError(err error) error {
	if err == nil {
		return nil
	}
	if stop, ok := errors.AsType[*cycle.Stop](err); ok {
		public := &StopError{Err: stop.Cause, Firings: stop.Firings, Matching: stop.Matching}
		for _, count := range stop.Busiest {
			public.Busiest = append(public.Busiest, RuleCount(count))
		}
		return public
	}
	if list, ok := errors.AsType[*diag.List](err); ok {
		public := &CompileError{Errors: diagnostics(list.Errors), Warnings: diagnostics(list.Warnings)}
		for _, e := range list.Errors {
			public.causes = append(public.causes, e.Err)
		}
		return public
	}
	if placed, ok := errors.AsType[*diag.Error](err); ok {
		if rollback, ok := errors.AsType[*rhs.Rollback](err); ok {
			return &RollbackError{Diagnostic: diagnostic(placed), Rule: placed.Rule, Message: rollback.Message}
		}
		return &RunError{Diagnostic: diagnostic(placed), Rule: placed.Rule, Err: placed.Err}
	}
	return err
}
