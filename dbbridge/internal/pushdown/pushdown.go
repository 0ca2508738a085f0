// Package pushdown is the mode in which the database matches the rules. A table is remote if its
// rows stay in the database, and a rule that reads one is pushed: it becomes a query for time tags.
// Rows come into memory only for the step that needs them, and a set action needs none.
//
// The firings must be those that memory would give. So a rule that SQL cannot match in the same way
// is matched in memory, and the tables that it touches are loaded; that decision is the plan.
// Temporary tables give queries the rest of what they need: a mirror for each class in memory that
// a pushed rule tests, and for each remote table the tags of its changed rows.
package pushdown

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/dbbridge/internal/virtual"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

type mode struct {
	*virtual.Mode // loads and fetches
	*plan
	s    *session.Session
	link link

	generates     bool // some rule may call genatom
	reconnections int  // the connection's count when the temporary tables were made
	targets       int  // how many tables of targets have been made, to name the next
	// deferred is the statements that give new tags to the rows of earlier set actions. They run
	// before the next use of the database, so a run that ends first is spared them. A rollback
	// undoes those that ran, and so restores the list as it was at the last commit.
	deferred, deferredAtCommit []string
}

// New returns the mode for a session.
func New(s *session.Session) session.Mode {
	return &mode{Mode: virtual.New(s, link{s}), s: s, link: link{s}}
}

func (p *mode) Start(ctx context.Context, program store.Program) error {
	var tables []*mapping.Table
	for _, t := range p.s.Tables {
		tables = append(tables, t.Table)
	}
	links, err := p.s.Conn.Links(ctx)
	if err != nil {
		return err
	}
	p.plan = newPlan(p.s.Host, p.s.Codec, tables, links, program)
	p.generates = slices.ContainsFunc(program.Rules, func(r *ir.Rule) bool { return r.Unrepeatable })
	for _, t := range p.s.Tables {
		t.Remote, t.Held = p.Remote(t.Class), p.byClass[t.Class].whyHeld != ""
	}
	if err := p.createTemporaries(ctx); err != nil {
		return err
	}
	if err := p.Mode.Start(ctx, program); err != nil {
		return err
	}
	for _, t := range p.tables {
		if t.remote {
			t.source = p.Source(t.Class)
		}
	}
	return nil
}

func (p *mode) Begin(ctx context.Context) error {
	if err := p.s.Conn.Begin(ctx, driver.Matching); err != nil {
		return err
	}
	if p.s.Conn.Reconnections() != p.reconnections {
		return fmt.Errorf("%w, and with it the time tags of the rows; matching in the database needs a new engine", driver.ErrDisconnected)
	}
	for ; len(p.deferred) > 0; p.deferred = p.deferred[1:] {
		if err := p.s.Conn.Query(ctx, p.deferred[0], nil, nil); err != nil {
			return err
		}
	}
	return nil
}

func (p *mode) Allow(statement string) error {
	if !session.IsSelect(statement) && slices.ContainsFunc(p.tables, func(t *table) bool { return t.remote }) {
		return errors.New("while rules are matched in the database, sql may only SELECT: the rows that it changed would get no time tags")
	}
	return nil
}

// Unwritten is where rows are deleted long before the commit, which must not free their keys.
func (p *mode) Unwritten(ctx context.Context, _ bool) ([]wm.Change, error) {
	changes := p.s.Pending()
	for _, c := range changes {
		if c.Old != nil {
			if err := p.s.ReserveRanks(ctx, p.s.TableOf(c.Old.Class())); err != nil {
				return nil, err
			}
		}
	}
	return changes, nil
}

// Wrote records the tags of the remote rows that a batch has written.
func (p *mode) Wrote(ctx context.Context, b *session.Batch) error {
	t := p.byClass[b.Target.Class]
	if err := p.checkForeseen(b); err != nil || !t.remote {
		return err
	}
	if b.Verb == driver.Delete || slices.Contains(b.Set, t.Rank) {
		t.deletions++
	}
	var tags, ranks [][]driver.Cell
	for i, c := range b.Changes {
		if c.New != nil {
			now := b.Target.Rows.Get(c.New.ID).Element
			t.source.Tags, tags = t.tagTable, append(tags, []driver.Cell{b.Rows[i].Key[0], driver.IntCell(int64(now.Tag))})
			ranks = append(ranks, b.Rows[i].Key[:1])
		}
	}
	if b.Verb == driver.Insert || slices.Contains(b.Set, t.Rank) {
		if err := p.CheckRanks(ctx, t.Class, ranks); err != nil {
			return err
		}
	}
	return p.insertRows(ctx, t.tagTable, tags, replaceTag)
}

func (p *mode) Committed() { p.deferredAtCommit = slices.Clone(p.deferred) }

func (p *mode) RolledBack() {
	p.forgetRemoteRows()
	p.deferred = slices.Clone(p.deferredAtCommit)
	for _, m := range p.mirrors {
		m.held = nil
	}
}

func (p *mode) Evict(ctx context.Context) error {
	if !slices.ContainsFunc(p.s.Tables, func(t *session.Table) bool { return t.Remote && (!t.Rows.IsEmpty() || p.s.HasPending()) }) {
		return nil
	}
	err := p.s.FlushEarly(ctx)
	p.forgetRemoteRows()
	return err
}

func (p *mode) forgetRemoteRows() { p.forgetRows(p.Remote) }

// forgetRows takes the rows of some remote classes out of memory.
func (p *mode) forgetRows(ofClass func(wm.Value) bool) {
	memory := p.host.Memory()
	for _, e := range memory.OldestFirst(func(e *wm.Element) bool { return ofClass(e.Class()) }) {
		memory.Withdraw(e)
	}
	for _, t := range p.s.Tables {
		if ofClass(t.Class) {
			t.Rows = session.Rows{}
		}
	}
}

// A link queries inside the transaction of the rules, since only there do the temporary tables
// hold the present tags.
type link struct{ s *session.Session }

func (l link) Query(ctx context.Context, sql string, arguments []driver.Cell, visit func([]driver.Cell) error) error {
	if err := l.s.Begin(ctx); err != nil {
		return err
	}
	return l.s.Conn.Query(ctx, sql, arguments, visit)
}

// Update writes what is pending, so that queries see it.
func (l link) Update(ctx context.Context) error {
	if err := l.s.Begin(ctx); err != nil {
		return err
	}
	return l.s.FlushEarly(ctx)
}
