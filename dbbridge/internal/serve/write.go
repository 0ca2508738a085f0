package serve

import (
	"context"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/wm"
)

// An sql action makes the session write while units still wait in the queue, and so while the
// tables are ahead of memory. That matters only for the rows that the waiting changes concern.

// A spot is a row of a table. With an empty address it stands for any row that is deleted or gets
// another key.
type spot struct {
	table *session.Table
	at    mapping.Address
}

func (c *change) spots() (spots []spot) {
	for _, cells := range [][]driver.Cell{c.before, c.after} {
		if cells != nil {
			spots = append(spots, spot{c.table, c.address(cells)})
		}
	}
	if c.before != nil && (c.after == nil || spots[0] != spots[1]) {
		spots = append(spots, spot{table: c.table})
	}
	return spots
}

// count adds step to the counts of a unit's spots, if those are being kept.
func (l *live) count(u unit, step int) {
	for i := 0; i < len(u) && l.awaited != nil; i++ {
		for _, at := range u[i].spots() {
			l.awaited[at] += step
		}
	}
}

// awaits reports whether a change in the queue concerns a spot.
func (l *live) awaits(at spot) bool {
	if l.awaited == nil && len(l.queue) > 0 {
		l.awaited = map[spot]int{}
		for _, u := range l.queue {
			l.count(u, +1)
		}
	}
	return len(l.queue) > 0 && l.awaited[at] > 0
}

// collides reports whether the rules have changed a row that a waiting change concerns too.
func (l *live) collides(c wm.Change) bool {
	t := l.s.TableOf(c.Element().Class())
	return l.awaits(spot{t, t.Rows.Get(c.Element().ID).At})
}

// Unwritten first makes memory follow the rest of the queue, and returns the changes from the rows as
// they then are. Before an sql action the queue is left waiting if it can be, so that the rules still
// see its units one by one.
func (l *live) Unwritten(ctx context.Context, beforeStatement bool) (changes []wm.Change, err error) {
	if !l.s.HasPending() && len(l.queue) == 0 {
		return nil, nil
	}
	if err := l.s.Begin(ctx); err != nil {
		return nil, err
	}
	if !beforeStatement || slices.ContainsFunc(l.s.Pending(), l.collides) {
		for len(l.queue) > 0 {
			l.next()
		}
		if err := l.reread(ctx); err != nil {
			return nil, err
		}
	}
	for _, c := range l.s.Pending() {
		if c.Old = l.s.TableOf(c.Element().Class()).Rows.Get(c.Element().ID).Element; c.Old != nil || c.New != nil {
			changes = append(changes, c)
		}
	}
	return changes, nil
}

// Follow takes the entries that the session's own statements have caused out of the log. Only the
// last state of each row counts, so a write that memory already has causes no second event.
func (l *live) Follow(ctx context.Context, _ []*session.Table) error {
	changes, err := l.take(ctx)
	if err != nil {
		return err
	}
	var own unit
	for _, c := range changes {
		if slices.ContainsFunc(c.spots(), func(at spot) bool { return at.at != "" && l.awaits(at) }) {
			// Earlier changes to this row still wait, so this one goes behind them.
			end := &l.queue[len(l.queue)-1]
			*end = append(slices.Clip(*end), c)
			l.count(unit{c}, +1)
			continue
		}
		own = append(own, c)
	}
	for _, a := range (ledger{}).post(own) {
		cells, certain := a.outcome()
		l.s.Follow(a.table, a.at, l.fields(a.table, cells))
		l.doubted[a.table] = l.doubted[a.table] || !certain
	}
	if len(l.queue) > 0 {
		return nil
	}
	return l.reread(ctx)
}
