package serve

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/session"
)

// A unit is changes that the rules see together: one client's transaction, where the log shows those.
type unit []change

// A change is a decoded entry of the log. Before and after hold the key and then the known columns;
// before is nil for an insertion, and after for a deletion.
type change struct {
	driver.Entry
	table         *session.Table
	before, after []driver.Cell
}

func (c *change) address(cells []driver.Cell) mapping.Address {
	return mapping.AddressOf(cells[:len(c.table.Key)])
}

// take removes the entries that this transaction can see from the log.
func (l *live) take(ctx context.Context) (changes unit, err error) {
	entries, err := driver.TakeEntries(ctx, l.s.Conn, l.driverTables())
	if err != nil {
		return nil, err
	}
	changes = make(unit, len(entries))
	for _, t := range l.s.Tables {
		var texts []string
		var places []*[]driver.Cell
		for i, e := range entries {
			if e.Table != t.SQL {
				continue
			}
			if changes[i] = (change{Entry: e, table: t}); e.Before != "" {
				texts, places = append(texts, e.Before), append(places, &changes[i].before)
			}
			if e.After != "" {
				texts, places = append(texts, e.After), append(places, &changes[i].after)
			}
		}
		if texts == nil {
			continue
		}
		rows, exact, err := l.s.Conn.Decode(ctx, l.watched[t], texts)
		if err != nil {
			return nil, err
		}
		for i := range rows {
			*places[i] = rows[i]
		}
		l.doubted[t], l.written[t] = l.doubted[t] || !exact, l.watched[t].LosesRows
	}
	return slices.DeleteFunc(changes, func(c change) bool {
		unreadable := c.Before != "" && c.before == nil || c.After != "" && c.after == nil
		if unreadable {
			l.unreadable = append(l.unreadable, c.Entry)
		}
		return unreadable
	}), nil
}

// byTransaction orders transactions by their last entries. Of two that changed one row, the second
// had to wait for the commit of the first, so this keeps the history of each row in order.
func byTransaction(changes unit) (units []unit) {
	grouped := map[int64]unit{}
	for _, c := range changes {
		grouped[c.Transaction] = append(grouped[c.Transaction], c)
	}
	return slices.SortedFunc(maps.Values(grouped), func(a, b unit) int { return cmp.Compare(a[len(a)-1].ID, b[len(b)-1].ID) })
}

// untilARowRepeats splits a log that does not show transactions. A unit ends before the second change
// to any row, so that the rules see every state of each row.
func untilARowRepeats(changes unit) (units []unit) {
	seen := map[string]bool{}
	for i, c := range changes {
		cells := c.before
		if cells == nil {
			cells = c.after
		}
		row := c.Table + string(c.address(cells))
		if i == 0 || seen[row] {
			units, seen = append(units, nil), map[string]bool{}
		}
		seen[row], units[len(units)-1] = true, append(units[len(units)-1], c)
	}
	return units
}
