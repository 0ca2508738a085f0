package dbbridge

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/engine/store"
)

// A round is the attempts to act on all that waits in the log. When a unit makes the rules fail,
// the attempt is rolled back, and the next takes that unit as state: memory follows, and no rule
// fires. Units are known by their first entry.
type round struct {
	*server
	failed  map[int64]error
	singly  bool    // each change is a unit, to find the one at fault where transactions are unknown
	ids     []int64 // the units of the latest attempt
	changes int
	aside   unit
}

// A ruleFailure is a unit's own fault.
type ruleFailure struct {
	error
	id int64
}

func (f ruleFailure) Unwrap() error { return f.error }

// process empties the log.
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
		case !r.singly && !s.session.postgres:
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
	if r.changes > 0 {
		r.log.Debug("committed", "changes", r.changes)
	}
	return r.emit()
}

var errRehearsed = errors.New("rehearsed")

// blame finds, by halving, the first unit with whose effects the database refuses the
// transaction. It reports false if the refusal does not depend on them.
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

// attempt is one transaction. Given the units that may fire rules, it is only a rehearsal.
func (r *round) attempt(ctx context.Context, allowed map[int64]bool) error {
	s := r.session
	r.ids, r.changes, r.aside, r.halted = nil, 0, nil, false
	r.output.Reset()
	return s.host.Transact(ctx, func() error {
		if err := s.begin(ctx); err != nil {
			return err
		}
		if r.singly {
			s.live.queue = slices.Collect(slices.Chunk(slices.Concat(s.live.queue...), 1))
		}
		for len(s.live.queue) > 0 {
			if err := r.act(ctx, s.live.queue[0], allowed); err != nil {
				return err
			}
		}
		if allowed == nil {
			return nil
		}
		if err := s.host.RunAndFlush(); err != nil {
			return err
		}
		return cmp.Or(s.conn.Check(ctx), errRehearsed)
	})
}

func (r *round) act(ctx context.Context, u unit, allowed map[int64]bool) error {
	id := u[0].ID
	r.ids, r.changes = append(r.ids, id), r.changes+len(u)
	r.session.next()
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
