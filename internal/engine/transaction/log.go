// Package transaction remembers what has changed, so that rules can react to it and it can be undone.
//
// Two spans are kept, each only if the program needs it. The transaction reaches back to the last
// commit, and is undone by a rollback. The history is the latest steps, which back undoes one by
// one. Each holds the changes to working memory and a journal of refraction.
//
// Event conditions see the transaction through windows; see window.go.
package transaction

import (
	"time"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

// A Log is the transaction and the history of one engine. At first it keeps neither.
type Log struct {
	// Veto, if not nil, may stop a commit with an error.
	Veto func() error
	// Bookmark is called before each step that Back could undo. Back then calls the result, to put
	// back what the step has changed apart from memory and refraction.
	Bookmark func() (restore func())

	cycle    *cycle.Cycle
	space    *workspace.Workspace
	open     *transaction // nil unless transactions are kept
	history  *history     // nil unless history is
	database Database     // nil without one
	now      *time.Time   // nil until the clock is read in this transaction, whether that is kept or not

	committedAt wm.Tag // the tag counter at the last commit, while transactions are not kept
}

// A Database commits and rolls back together with memory. Each error from it is a Failure.
type Database interface {
	// Flush writes the changes so far, and applies to memory what the database made of them.
	Flush() error
	Commit() error
	// Rollback is called once memory has been put back.
	Rollback() error
	// Recover lets memory catch up, if a failure came from another client's change.
	Recover(failure error)
}

// New returns the log of a cycle.
func New(c *cycle.Cycle) *Log { return &Log{cycle: c, space: c.Space} }

// Join makes a database take part in the transactions, which must be kept.
func (l *Log) Join(database Database) { l.database = database }

// KeepsTransactions reports whether KeepTransactions has been called.
func (l *Log) KeepsTransactions() bool { return l.open != nil }

// KeepTransactions begins the first transaction, unless that has been done.
func (l *Log) KeepTransactions() {
	if l.open != nil {
		return
	}
	l.listen()
	l.open = &transaction{windows: windows{matcher: l.space.Matcher, symbols: l.space.Symbols}}
	l.open.partial = l.space.Memory.Clock() != l.committedAt
	l.checkpoint()
	rules := l.cycle.Rules
	for id, rule := range rules.Catalog.Rules() {
		l.open.windows.add(id, rule, &l.open.net)
	}
	rules.Listen(rulebase.Listener{Retired: l.open.windows.drop, Added: func(id int, rule *ir.Rule) error {
		l.open.windows.add(id, rule, &l.open.net)
		return nil
	}})
}

// KeepHistory remembers the latest steps from now on.
func (l *Log) KeepHistory() {
	if l.history == nil {
		l.listen()
		l.history = &history{}
	}
}

// listen is called before either span begins, and acts for the first.
func (l *Log) listen() {
	if l.open != nil || l.history != nil {
		return
	}
	l.space.Retain(l.mark)
	l.space.Listen(l.changed)
	l.cycle.Listen(cycle.Listener{
		BeforeStep: func(r *rulebase.Rule) {
			l.checkpoint()
			l.history.begin(r, l.Bookmark)
		},
		AfterStep: func(*rulebase.Rule) { l.history.end() },
	})
}

func (l *Log) changed(c wm.Change, cause workspace.Cause) {
	if !cause.IsEvent() {
		return
	}
	if l.space.Remote(c.Element().Class()) { // the database alone keeps such a row, and undoes it
		l.history.noteRemote()
		return
	}
	if cause == workspace.Derived {
		l.history.noteDerived(c)
	} else {
		l.history.note(c)
	}
	if t := l.open; t != nil {
		t.changes++
		t.net.Add(c)
		t.windows.note(c)
	}
}

// checkpoint hands the matcher's journal to the spans that may have to undo it.
func (l *Log) checkpoint() {
	journal := l.space.Matcher.Checkpoint()
	if journal == nil {
		return
	}
	l.history.extend(journal)
	if l.open == nil {
		return
	}
	// Do not compact while history is on: back can restore removed elements, and then needs their
	// entries.
	if l.open.refraction.Append(journal); l.history == nil {
		l.open.refraction.Compact()
	}
}

func (l *Log) mark(symbols *wm.Symbols) {
	l.history.mark(symbols)
	if t := l.open; t != nil {
		t.net.Mark(symbols)
		for _, w := range t.windows.used {
			w.net.Mark(symbols)
		}
	}
}
