package dbbridge

import (
	"context"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/wm"
)

// An sql action makes a live session write while changes still wait, so that the database is ahead
// of memory. That matters only for the rows that those changes concern.

// A spot is a row of a table. Without an address, it stands for any row that loses its key.
type spot struct {
	table *table
	at    address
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

func (s *session) collides(c wm.Change) bool {
	t := s.byClass[c.Element().Class()]
	return s.live.awaits(spot{t, t.rows.get(c.Element().ID).at})
}

// catchUp returns what must be written, measured from the rows as they now are.
func (s *session) catchUp(ctx context.Context) (changes []wm.Change, err error) {
	if err := s.begin(ctx); err != nil {
		return nil, err
	}
	if !s.live.inStatement || slices.ContainsFunc(s.pending.Changes(), s.collides) {
		for len(s.live.queue) > 0 {
			s.next()
		}
	}
	for _, c := range s.pending.Changes() {
		if c.Old = s.byClass[c.Element().Class()].rows.get(c.Element().ID).element; c.Old != nil || c.New != nil {
			changes = append(changes, c)
		}
	}
	return changes, nil
}

// followOwnWrites takes what we have just caused out of the log. Only the last state of each row
// counts, so that what memory already has is no event again.
func (s *session) followOwnWrites(ctx context.Context) error {
	changes, err := s.take(ctx)
	if err != nil {
		return err
	}
	var places []spot
	last := map[spot][]wm.Value{}
	for _, c := range changes {
		if slices.ContainsFunc(c.spots(), func(at spot) bool { return at.at != "" && s.live.awaits(at) }) { // it must take its turn
			end := &s.live.queue[len(s.live.queue)-1]
			*end = append(slices.Clip(*end), c)
			s.live.count(unit{c}, +1)
			continue
		}
		if c.before != nil {
			places = append(places, spot{c.table, c.address(c.before)})
			last[places[len(places)-1]] = nil
		}
		if c.after != nil {
			places = append(places, spot{c.table, c.address(c.after)})
			last[places[len(places)-1]] = s.fields(nil, c.table, c.after[len(c.table.Key):])
		}
	}
	for _, p := range places {
		s.follow(p.table, row{p.table.rows.at(p.at), p.at}, last[p])
	}
	return nil
}
