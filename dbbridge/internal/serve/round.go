package serve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/engine/store"
)

// A round is the attempts to act on all that waits in the log. When a unit makes the rules fail, the
// attempt is rolled back, and the next sets that unit aside: memory follows it, but no rule fires for
// it. A unit's id is that of its first entry.
type round struct {
	*server
	failed  map[int64]error // the units to set aside, with the reasons
	singly  bool            // each change is a unit, to find the one at fault where transactions are unknown
	ids     []int64         // the units of the latest attempt
	changes int             // how many the latest attempt has acted on
	aside   unit            // the changes that it has set aside
}

// A ruleFailure is an error that the rules met while they acted on one unit.
type ruleFailure struct {
	error
	id int64
}

func (f ruleFailure) Unwrap() error { return f.error }

// process makes attempts until one commits, which empties the log.
func (s *server) process(ctx context.Context) error {
	r := &round{server: s, failed: map[int64]error{}}
	for conflicts := 0; ; {
		err := r.attempt(ctx, nil)
		failure, inRule := errors.AsType[ruleFailure](err)
		switch {
		case err == nil:
			return r.report()
		case errors.Is(err, store.ErrConflict) && conflicts < mostConflicts:
			conflicts++
		case isTransient(err) || ctx.Err() != nil || r.ids == nil:
			return err
		case !r.singly && s.conn.Dialect() == driver.SQLite:
			r.singly = true
		case inRule && r.failed[failure.id] == nil:
			r.failed[failure.id] = failure.error
		case inRule || !r.blame(ctx):
			return err
		}
	}
}

func (r *round) report() error {
	for _, c := range r.aside {
		r.log.Error("set aside", "table", c.table.Name, "old", c.Before, "new", c.After, "reason", r.failed[c.ID].Error())
	}
	for _, e := range r.live.unreadable {
		r.log.Error("set aside", "table", e.Table, "old", e.Before, "new", e.After, "reason", unreadableReason)
	}
	if r.busy = len(r.ids) > 1; r.changes > 0 {
		r.log.Debug("committed", "changes", r.changes)
	}
	return r.emit()
}

// errRehearsed ends a rehearsal that went well, so that it is rolled back.
var errRehearsed = errors.New("rehearsed")

// blame is for a transaction that the database refused, as for a broken constraint. It rehearses with
// fewer units, by binary search, to find the first whose effects cause the refusal, and marks that as
// failed. It reports false if no unit is to blame.
func (r *round) blame(ctx context.Context) bool {
	ids, refusal, lost := slices.Clone(r.ids), error(nil), false
	first := sort.Search(len(ids)+1, func(n int) bool {
		allowed := map[int64]bool{}
		for _, id := range ids[:n] {
			allowed[id] = true
		}
		err := r.attempt(ctx, allowed)
		if lost = lost || isTransient(err) || ctx.Err() != nil; errors.Is(err, errRehearsed) {
			return false
		}
		refusal = err
		return true
	})
	if lost || first == 0 || first > len(ids) || r.failed[ids[first-1]] != nil {
		return false
	}
	r.failed[ids[first-1]] = refusal
	return true
}

// attempt is one transaction. If allowed is not nil it is a rehearsal: only those units fire rules,
// and constraints are checked but nothing is committed.
func (r *round) attempt(ctx context.Context, allowed map[int64]bool) error {
	s := r.live.s
	r.ids, r.changes, r.aside, r.halted = nil, 0, nil, false
	r.output.Reset()
	return s.Host.Transact(ctx, func() error {
		if err := s.Begin(ctx); err != nil {
			return err
		}
		if r.singly {
			r.live.queue = slices.Collect(slices.Chunk(slices.Concat(r.live.queue...), 1))
		}
		for len(r.live.queue) > 0 {
			if err := r.act(ctx, r.live.queue[0], allowed); err != nil {
				return err
			}
		}
		if err := r.actOnDoubts(ctx, allowed); err != nil || allowed == nil {
			return err
		}
		if err := s.Host.RunAndFlush(); err != nil {
			return err
		}
		return cmp.Or(s.Conn.Check(ctx), errRehearsed)
	})
}

// act runs the rules on the first unit of the queue, or sets it aside.
func (r *round) act(ctx context.Context, u unit, allowed map[int64]bool) error {
	r.live.next()
	return r.reactTo(ctx, u, allowed)
}

const (
	rereadID         = -1 // the id of the unit that is found by reading tables again
	unreadableReason = "the entry does not fit the table's columns; the table was read again"
)

// actOnDoubts runs the rules on whatever the doubted tables hold that the log has not told.
func (r *round) actOnDoubts(ctx context.Context, allowed map[int64]bool) error {
	for _, e := range r.live.unreadable {
		if err := driver.SetAside(ctx, r.conn, e, unreadableReason); err != nil {
			return err
		}
	}
	tables, err := r.live.doubts(ctx)
	if err != nil || tables == nil {
		return err
	}
	var u unit
	for _, t := range tables {
		r.log.Debug("reading again", "table", t.Name)
		u = append(u, change{Entry: driver.Entry{ID: rereadID, Table: t.SQL}, table: t})
	}
	if err := r.live.reread(ctx); err != nil {
		return err
	}
	return r.reactTo(ctx, u, allowed)
}

// reactTo runs the rules on a unit that memory has followed, or sets it aside.
func (r *round) reactTo(ctx context.Context, u unit, allowed map[int64]bool) error {
	id := u[0].ID
	r.ids, r.changes = append(r.ids, id), r.changes+len(u)
	if err := r.react(r.failed[id] != nil || allowed != nil && !allowed[id]); err != nil {
		return ruleFailure{err, id}
	}
	for i := 0; i < len(u) && r.failed[id] != nil; i++ {
		r.failed[u[i].ID], r.aside = r.failed[id], append(r.aside, u[i])
		if err := driver.SetAside(ctx, r.conn, u[i].Entry, r.failed[id].Error()); err != nil {
			return err
		}
	}
	return nil
}
