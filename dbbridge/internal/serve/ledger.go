package serve

import (
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/wm"
)

// A ledger adds up entries in a way that does not depend on their order, which cannot be trusted: while
// keys shift two rows have the same one, and the owner's trigger may change a row before the log has its
// earlier change. Each entry takes one version of a row from a spot and gives one to a spot. What is
// left when equal versions cancel is the net change.
type ledger map[spot]*account

// An account is what entries say of one spot.
type account struct {
	spot
	versions map[mapping.Address]version // by their cells; none has a balance of zero
	last     []driver.Cell               // the row, if the entries are in order
	entries  int
	vacated  bool // a row was deleted here, or got another key
	listed   bool // by the current call of post
}

type version struct {
	cells   []driver.Cell
	balance int
}

// post enters changes, and returns the accounts that they concern, in the order of their first mention.
func (g ledger) post(changes unit) (accounts []*account) {
	enter := func(c *change, cells []driver.Cell, step int) *account {
		at := spot{c.table, c.address(cells)}
		a := g[at]
		if a == nil {
			a = &account{spot: at, versions: map[mapping.Address]version{}}
			g[at] = a
		}
		if !a.listed {
			a.listed, accounts = true, append(accounts, a)
		}
		id := mapping.AddressOf(cells)
		if a.versions[id] = (version{cells, a.versions[id].balance + step}); a.versions[id].balance == 0 {
			delete(a.versions, id)
		}
		return a
	}
	for i := range changes {
		c := &changes[i]
		var from, to *account
		if c.before != nil {
			from = enter(c, c.before, -1)
			from.last = nil
		}
		if c.after != nil {
			to = enter(c, c.after, +1)
			to.last = c.after
			to.entries++
		}
		if from != nil && from != to {
			from.vacated = true
			from.entries++
		}
	}
	for _, a := range accounts {
		a.listed = false
	}
	return accounts
}

// net returns the row that was taken and the row that was given; either may be nil. It reports false if
// there is more than one of either.
func (a *account) net() (taken, given []driver.Cell, ok bool) {
	for _, v := range a.versions {
		switch {
		case v.balance == -1 && taken == nil:
			taken = v.cells
		case v.balance == +1 && given == nil:
			given = v.cells
		default:
			return nil, nil, false
		}
	}
	return taken, given, true
}

// outcome returns the row that is there in the end, without knowing what was there first.
func (a *account) outcome() (cells []driver.Cell, certain bool) {
	if _, given, ok := a.net(); ok && len(a.versions) > 0 {
		return given, true
	}
	return a.last, len(a.versions) == 0 && (a.entries == 1 || !a.vacated)
}

// fields returns nil for no row.
func (l *live) fields(t *session.Table, cells []driver.Cell) []wm.Value {
	if cells == nil {
		return nil
	}
	return l.s.Fields(nil, t.Table, cells[len(t.Key):])
}

// holds reports whether memory takes the database to have these cells at a spot, or no row if they are nil.
func (l *live) holds(at spot, cells []driver.Cell) bool {
	stored := at.table.Rows.At(at.at)
	if stored == nil || cells == nil {
		return stored == nil && cells == nil
	}
	return wm.SameTuple(stored.Fields, l.fields(at.table, cells))
}

// replay makes memory follow changes. A change of key is a deletion and an insertion. An account that does
// not start from the row in memory stays unsettled, as later entries may explain it.
func (l *live) replay(u unit) {
	for _, a := range l.unsettled.post(u) {
		taken, given, ok := a.net()
		if len(a.versions) == 0 && !l.holds(a.spot, nil) {
			taken, given = a.last, a.last
		}
		if !ok || !l.holds(a.spot, taken) {
			continue
		}
		if delete(l.unsettled, a.spot); a.vacated {
			l.s.Merge(a.table, a.at, nil)
		}
		l.s.Merge(a.table, a.at, l.fields(a.table, given))
	}
}

// rewind makes memory undo changes. Where they do not lead to the rows that were loaded, the log has missed
// something, and the table must be read again once they have been redone.
func (l *live) rewind(changes unit) {
	slices.Reverse(changes)
	for i := range changes {
		c := &changes[i]
		c.before, c.after = c.after, c.before
	}
	for _, a := range (ledger{}).post(changes) {
		taken, _, _ := a.net()
		cells, certain := a.outcome()
		if len(a.versions) == 0 {
			taken = cells
		}
		l.doubted[a.table] = l.doubted[a.table] || !certain || !l.holds(a.spot, taken)
		l.s.Merge(a.table, a.at, l.fields(a.table, cells))
	}
}
