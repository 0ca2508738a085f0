// Package workspace is working memory with all that must follow it.
//
// Every change goes through a Workspace. It converts values to their declared types, keeps
// relations free of duplicates, tells the matcher, and then tells its listeners what changed and
// why. Transactions, history, the trace and the database are all listeners, so an engine that has
// none of them pays for none.
package workspace

import (
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// A Workspace is the working memory of one engine. Its exported fields are there to be read.
type Workspace struct {
	Symbols *wm.Symbols
	Schema  *wm.Schema
	Memory  wm.Memory
	Matcher *rete.Matcher

	backing   Backing // nil without a database
	keeper    Keeper  // nil without a maintained ruleset
	listeners []Listener
	converted []wm.Value // reused by convert
	relations
	garbage
}

// New returns an empty workspace for a program.
func New(program *compile.Program, host rete.Host) *Workspace {
	w := &Workspace{Symbols: program.Symbols.Extend(), garbage: garbage{nextSweep: fewestToSweep}}
	w.Matcher = rete.NewMatcher(program.Network, w.Symbols, host)
	w.SetSchema(program.Schema)
	return w
}

// SetSchema takes over a schema that has grown from the present one.
func (w *Workspace) SetSchema(schema *wm.Schema) {
	w.Schema = schema
	for _, class := range schema.Relations() {
		w.AddRelation(class)
	}
}

// Printer returns a printer for the workspace's values.
func (w *Workspace) Printer() syntax.Printer {
	return syntax.Printer{Symbols: w.Symbols, Schema: w.Schema}
}

// A Cause says why working memory has changed.
type Cause uint8

// The causes of a change.
const (
	Requested  Cause = iota // by an action, a command or the host program
	Mirrored                // the database has changed, and memory follows
	Loaded                  // a row was read at the start; it is state, not an event
	Fetched                 // the same for a row that was read late, when a rule needed it
	Undone                  // by back; to the transaction, that is one more change
	RolledBack              // with the whole transaction
	Derived                 // by maintained rules
)

// IsEvent reports whether a change with this cause is a part of the transaction.
func (c Cause) IsEvent() bool { return c == Requested || c == Mirrored || c == Undone || c == Derived }

// A Listener is told of each change after the matcher. The old version is valid until the end of
// the step, or for good after Retain.
type Listener func(wm.Change, Cause)

// Listen adds a listener after the others.
func (w *Workspace) Listen(l Listener) { w.listeners = append(w.listeners, l) }

func (w *Workspace) tell(c wm.Change, cause Cause) {
	for _, listener := range w.listeners {
		listener(c, cause)
	}
}
