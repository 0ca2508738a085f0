package session

import (
	"context"
	"errors"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A Mode is a way of using a database. A mode embeds [Plain], or another mode, and replaces the
// methods in which it differs.
type Mode interface {
	store.Fetcher
	store.Matcher

	// Start brings into memory the rows that the rules begin with.
	Start(ctx context.Context, program store.Program) error
	// Begin opens the transaction of the rules, unless it is open.
	Begin(ctx context.Context) error
	// Allow returns an error if an sql action may not run this statement.
	Allow(statement string) error
	// Unwritten returns the changes that a flush must write. If beforeStatement is set, the flush
	// is for an sql action, in the middle of a firing.
	Unwritten(ctx context.Context, beforeStatement bool) ([]wm.Change, error)
	// Wrote is told of each batch, once all have been written.
	Wrote(ctx context.Context, b *Batch) error
	// Follow makes memory agree with tables that the session's own statements may have changed.
	// Nothing is pending.
	Follow(ctx context.Context, tables []*Table) error
	// Refresh makes memory follow what other clients have changed.
	Refresh(ctx context.Context) error
	// Committed and RolledBack say how the transaction has ended.
	Committed()
	RolledBack()
}

// Plain is the mode in which every table is loaded at the start, and read again to find changes.
type Plain struct {
	allInMemory
	s *Session
}

// NewPlain returns the plain mode of a session.
func NewPlain(s *Session) Plain { return Plain{s: s} }

func (p Plain) Start(ctx context.Context, _ store.Program) error {
	return p.s.Snapshot(ctx, func() error { return p.s.Load(ctx, p.s.Tables...) })
}

func (p Plain) Begin(ctx context.Context) error { return p.s.Conn.Begin(ctx, driver.Writing) }

func (p Plain) Unwritten(context.Context, bool) ([]wm.Change, error) { return p.s.Pending(), nil }

func (p Plain) Follow(ctx context.Context, tables []*Table) error {
	for _, t := range tables {
		if err := p.s.reread(ctx, t); err != nil {
			return err
		}
	}
	return nil
}

// Refresh uses the Follow of the session's mode, which may be one that embeds this.
func (p Plain) Refresh(ctx context.Context) error {
	return p.s.Snapshot(ctx, func() error { return p.s.mode.Follow(ctx, p.s.Tables) })
}

func (Plain) Allow(string) error                  { return nil }
func (Plain) Wrote(context.Context, *Batch) error { return nil }
func (Plain) Committed()                          {}
func (Plain) RolledBack()                         {}

// allInMemory is the Fetcher that has nothing to fetch, and the Matcher that takes no rule.
type allInMemory struct{}

func (allInMemory) Unloaded(wm.Value) bool                                             { return false }
func (allInMemory) Demand(context.Context, *ir.Condition, []int, [][]wm.Value) error   { return nil }
func (allInMemory) FetchAll(context.Context, *ir.Condition) error                      { return nil }
func (allInMemory) FetchTags(context.Context, wm.Value, []wm.Tag) error                { return nil }
func (allInMemory) HasGenatom(context.Context, int64) (bool, error)                    { return false, nil }
func (allInMemory) Sample(context.Context, *ir.Condition, int, func([]wm.Value)) error { return nil }
func (allInMemory) Revision(wm.Value) int                                              { return 0 }
func (allInMemory) Remote(wm.Value) bool                                               { return false }
func (allInMemory) Pushed(*ir.Rule) *ir.Rule                                           { return nil }
func (allInMemory) Signature(*ir.Rule, [][]wm.Tag) string                              { return "" }
func (allInMemory) Evict(context.Context) error                                        { return nil }

// The other methods take a pushed rule, and there is none.

func (allInMemory) Match(context.Context, store.Question) ([]*store.Match, error) {
	return nil, errors.ErrUnsupported
}

func (allInMemory) Rows(context.Context, *ir.Rule, []*wm.Element) ([][]wm.Tag, error) {
	return nil, errors.ErrUnsupported
}

func (allInMemory) PrepareBulk(context.Context, *ir.Rule, []*wm.Element, ir.Action) (store.Bulk, error) {
	return nil, errors.ErrUnsupported
}

func (allInMemory) Derive(context.Context, store.Question, int64) (int64, error) {
	return 0, errors.ErrUnsupported
}
