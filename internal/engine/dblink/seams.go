package dblink

import (
	"errors"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/wm"
)

// backing is the database as the workspace sees it.
type backing struct{ *Link }

func (b backing) Conform(old *wm.Element, fields []wm.Value) ([]wm.Value, error) {
	fields, err := b.session.Conform(b.cycle.Context, old, fields)
	return fields, transaction.Failure(err)
}

func (b backing) Prepare(old *wm.Element, fields []wm.Value) ([]wm.Value, error) {
	switch {
	case !b.MatchesRules():
		return fields, nil
	case fields == nil:
		return nil, b.pushed.lookBeforeChange(old.Class(), nil)
	}
	fields = slices.Clone(fields) // asking the database may reuse the slice
	return fields, b.pushed.lookBeforeChange(fields[0], old)
}

func (b backing) Unloaded(class wm.Value) bool { return b.session.Unloaded(class) }
func (b backing) Remote(class wm.Value) bool   { return b.session.Remote(class) }
func (b backing) MatchesRules() bool           { return len(b.pushed.all) > 0 }

func (b backing) Fetch(pattern *ir.Condition) error {
	return transaction.Failure(b.session.FetchAll(b.cycle.Context, pattern))
}

func (b backing) FetchTag(tag wm.Tag) error {
	return transaction.Failure(b.session.FetchTags(b.cycle.Context, wm.Nil, []wm.Tag{tag}))
}

func (b backing) Demand(c *ir.Condition, fields []int, keys [][]wm.Value) error {
	return transaction.Failure(b.session.Demand(b.cycle.Context, c, fields, keys))
}

func (b backing) Sample(pattern *ir.Condition, field int, visit func([]wm.Value)) error {
	return transaction.Failure(b.session.Sample(b.cycle.Context, pattern, field, visit))
}

func (b backing) Revision(class wm.Value) int { return b.session.Revision(class) }

// participant is the database as a transaction sees it.
type participant struct{ *Link }

func (p participant) Flush() error { return transaction.Failure(p.session.Flush(p.cycle.Context)) }

func (p participant) Commit() error {
	if err := p.session.Commit(p.cycle.Context); err != nil {
		return transaction.Failure(err)
	}
	p.pushed.commit()
	return nil
}

func (p participant) Rollback() error {
	defer p.pushed.rollback()
	return p.session.Rollback(p.cycle.Context)
}

func (p participant) Recover(failure error) {
	if errors.Is(failure, store.ErrConflict) {
		_ = p.session.Refresh(p.cycle.Context) // the next write will find what this one misses
	}
}

// host is the engine as the database sees it. Its other methods are in serve.go.
type host struct{ *Link }

func (h host) Symbols() *wm.Symbols     { return h.space.Symbols }
func (h host) Schema() *wm.Schema       { return h.space.Schema }
func (h host) Memory() *wm.Memory       { return &h.space.Memory }
func (h host) Warn(warning *diag.Error) { h.cycle.Warn(warning) }

func (h host) Load(fields []wm.Value) *wm.Element {
	row := h.space.Load(fields)
	h.cycle.Publish()
	return row
}

func (h host) Fetched(tag wm.Tag, fields []wm.Value) *wm.Element {
	return h.space.AddFetched(tag, fields)
}

func (h host) Apply(old *wm.Element, fields []wm.Value) *wm.Element {
	return h.space.Mirror(old, fields)
}
