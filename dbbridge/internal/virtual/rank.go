package virtual

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/wm"
)

// A row that is not loaded is known only by its rank. Where the database does not keep that unique,
// a statement for one row would hit others, and a row without one would never be seen.

type query func(ctx context.Context, sql string, arguments []driver.Cell, visit func([]driver.Cell) error) error

// CheckRanks fails unless each of the ranks that have just been written belongs to one row.
func (m *Mode) CheckRanks(ctx context.Context, class wm.Value, ranks [][]driver.Cell) error {
	t, b := m.byClass[class], m.builder()
	if !t.UncheckedRank {
		return nil
	}
	if slices.ContainsFunc(ranks, func(rank []driver.Cell) bool { return rank[0].Kind != driver.Int }) {
		return t.lacksRank()
	}
	return m.checkRanks(ctx, t, b, b.Among(t.Key, ranks), m.link.Query)
}

// checkRanks looks at the rows that satisfy an SQL condition.
func (m *Mode) checkRanks(ctx context.Context, t *table, b *sqlgen.Builder, where string, run query) error {
	if !t.UncheckedRank {
		return nil
	}
	rank := "t." + driver.Quote(t.Rank.Name)
	unfit := rank + " IS NULL"
	if m.s.Dialect == driver.SQLite {
		unfit = "typeof(" + rank + ") <> 'integer'"
	}
	sql, arguments := b.Finish(fmt.Sprintf("SELECT %s FROM %s t WHERE %s GROUP BY %[1]s HAVING count(*) > 1 OR %[4]s LIMIT 1", rank, t.SQL, where, unfit))
	return run(ctx, sql, arguments, func(cells []driver.Cell) error {
		if cells[0].Kind != driver.Int {
			return t.lacksRank()
		}
		return fmt.Errorf("two rows of %s have the same key, %s = %d; name columns that are unique with :key", t.Name, t.Rank.Name, cells[0].Int)
	})
}

func (t *table) lacksRank() error {
	return fmt.Errorf("a row of %s has no integer in %s, the :key by which a table that is not loaded finds its rows", t.Name, t.Rank.Name)
}
