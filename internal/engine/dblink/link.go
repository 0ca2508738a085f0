// Package dblink joins an engine to a database.
//
// The database itself is behind the interfaces of package store. A Link plugs a session of it into
// the engine's seams: it backs the workspace and listens to its changes, it takes part in
// transactions, and it is the kind of those rules that the database matches.
package dblink

import (
	"errors"
	"strings"

	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

// A Link is the connection of one engine to its database.
type Link struct {
	cycle *cycle.Cycle
	space *workspace.Workspace
	log   *transaction.Log

	session store.Session
	pushed  pushedRules
	serving *serving // nil unless the database drives the engine
}

// New returns a link that has yet to be attached. watch returns the level of tracing: the
// database may not do out of sight what the trace would show.
func New(c *cycle.Cycle, log *transaction.Log, watch func() int) *Link {
	l := &Link{cycle: c, space: c.Space, log: log}
	l.pushed = pushedRules{link: l, watch: watch, byID: map[int]*pushed{}, byClass: map[wm.Value][]*pushed{}}
	return l
}

// Attach loads the database's rows, and hands it the rules that it will match.
func (l *Link) Attach(database store.Database, program *compile.Program) (err error) {
	if l.space.Memory.Clock() > 0 {
		return errors.New("loading the database failed halfway; make a new engine")
	}
	session, err := database.Attach(l.cycle.Context, host{l}, describe(program))
	if err != nil {
		return err
	}
	l.session, l.pushed.undoes = session, program.Needs.History
	l.space.SetBacking(backing{l})
	l.space.Listen(l.changed)
	l.space.Retain(func(*wm.Symbols) { session.Mark() })
	l.log.Join(participant{l})
	l.cycle.Rules.Listen(rulebase.Listener{Added: l.pushed.offer})
	for id, rule := range l.cycle.Rules.Catalog.Rules() {
		if err := l.pushed.offer(id, rule); err != nil {
			return err
		}
	}
	return nil
}

// describe returns what a database needs to know of a program.
func describe(p *compile.Program) store.Program {
	description := store.Program{Tables: p.Tables, Script: p.Script, Deductive: map[*ir.Rule]bool{}, Controlled: map[*ir.Rule]bool{},
		Maintained: map[*ir.Rule]bool{}}
	for id := range p.Final.Len() {
		member := p.Final.Member(id)
		if member.Rule == nil || id < p.Catalog.Len() && p.Catalog.Member(id).Gone {
			continue
		}
		description.Rules = append(description.Rules, member.Rule)
		if p.Final.Maintained(id) != catalog.None {
			description.Maintained[member.Rule] = true
		}
		if ruleset := p.Final.Deductive(id); ruleset != catalog.None {
			description.Deductive[member.Rule], description.Controlled[member.Rule] = true, p.Final.Member(ruleset).Control != nil
		}
	}
	return description
}

func (l *Link) changed(c wm.Change, cause workspace.Cause) {
	if cause.IsEvent() {
		l.pushed.expireReaders(c.Element().Class())
	}
	if cause == workspace.Requested || cause == workspace.Undone || cause == workspace.Derived {
		l.session.Changed(c)
	}
}

// Exec runs a statement inside the transaction, and shows each row that it returns.
func (l *Link) Exec(statement string, arguments []wm.Value, show func(line string)) error {
	defer l.pushed.expireAll()
	l.log.ForgetHistory() // what a statement does cannot be taken back
	return transaction.Failure(l.session.Exec(l.cycle.Context, statement, arguments, func(row []wm.Value) {
		texts := make([]string, len(row))
		for i, v := range row {
			texts[i] = l.space.Symbols.Text(v)
		}
		show(strings.Join(texts, " "))
	}))
}

// HasGenatom reports whether a table that is not loaded holds the symbol that genatom makes of a number.
func (l *Link) HasGenatom(number int64) (bool, error) {
	found, err := l.session.HasGenatom(l.cycle.Context, number)
	return found, transaction.Failure(err)
}

// Close lets go of the database, which forgets what was not committed.
func (l *Link) Close() error {
	if l.session == nil {
		return nil
	}
	return l.session.Close()
}
