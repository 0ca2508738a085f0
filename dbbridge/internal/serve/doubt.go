package serve

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/internal/engine/store"
)

// The log is not trusted if a table's shape has changed, if an entry cannot be read exactly, if entries
// do not add up to the rows in memory, or if the table has fewer rows than they account for.

var errReshaped = errors.New("a table has been altered")

// A misfit is a table that is gone, or lacks what the program needs.
type misfit struct{ error }

// checkShapes ends the transaction that has just begun if the tables need fitting.
func (l *live) checkShapes(ctx context.Context) error {
	shapes, err := l.s.Conn.Shapes(ctx, l.driverTables())
	if err != nil || maps.Equal(shapes, l.shapes) {
		return err
	}
	if err := l.s.Conn.Rollback(ctx); err != nil {
		return err
	}
	return errReshaped
}

// fit brings the descriptions and the triggers up to date. It notes the shapes first, so that anything
// that changes meanwhile, even by its own doing, leads to another fitting.
func (l *live) fit(ctx context.Context) error {
	shapes, err := l.s.Conn.Shapes(ctx, l.driverTables())
	if err != nil {
		return err
	}
	var all []*driver.Watched
	l.watched = map[*session.Table]*driver.Watched{}
	for _, t := range l.s.Tables {
		if shapes[t.SQL] != l.shapes[t.SQL] {
			if err := l.describe(ctx, t); err != nil {
				return err
			}
			l.stale[t] = true
		}
		l.watched[t] = &driver.Watched{Table: t.Described(), Logged: slices.Concat(t.Key, t.Known)}
		all = append(all, l.watched[t])
	}
	if l.s.Dialect == driver.PostgreSQL { // another table may have taken the name of one that was locked
		err = l.s.Conn.Lock(ctx, l.driverTables(), l.waiting)
	}
	if err == nil {
		err = l.s.Conn.Install(ctx, all)
	}
	if err == nil {
		l.shapes, l.shapesKept = shapes, false
	}
	return err
}

// findAltered compares the shapes found at the start with those that the last server kept. The rows that
// it had are gone with it, so what has bypassed the log since cannot be told, only that something may have.
func (l *live) findAltered(ctx context.Context, found map[string]string) error {
	kept, err := driver.KeptShapes(ctx, l.s.Conn)
	for _, t := range l.s.Tables {
		if shape, ok := kept[t.SQL]; ok && shape != found[t.SQL] {
			l.altered = append(l.altered, t.Name)
		}
	}
	return err
}

// describe updates a table's columns in place, since the mapping points to them.
func (l *live) describe(ctx context.Context, t *session.Table) error {
	now, err := l.s.Conn.Describe(ctx, unquote(t.SQL))
	if err != nil {
		return err
	}
	if now == nil || now.View {
		return misfit{fmt.Errorf("the database has no table %s", t.Name)}
	}
	columns := slices.Concat(now.Columns, now.Key)
	if now.Rank != nil {
		columns = append(columns, now.Rank)
	}
	for _, c := range slices.Concat(t.Key, t.Known) {
		i := slices.IndexFunc(columns, func(other *driver.Column) bool { return other.Name == c.Name })
		switch {
		case i < 0 && c == t.Rank && !slices.Contains(t.Columns, c):
			return fmt.Errorf("%w: table %s has another key", driver.ErrUnavailable, t.Name)
		case i < 0:
			return misfit{fmt.Errorf("table %s has no column %s", t.Name, c.Name)}
		}
		if *c = *columns[i]; i < len(now.Columns) {
			now.Columns[i] = c
		}
	}
	t.Columns, t.HasTriggers, t.Cascades = now.Columns, now.HasTriggers, now.Cascades
	return nil
}

// unquote turns a table's SQL into the name that Describe takes.
func unquote(sql string) string {
	return strings.NewReplacer(`""`, `"`, `"."`, ".").Replace(sql[1 : len(sql)-1])
}

// refit fits the tables. While one is missing, as in the middle of a migration, it keeps memory and waits,
// so that the rules will see what has changed.
func (s *server) refit(ctx context.Context) error {
	const pause = 100 * time.Millisecond
	for said := ""; ; {
		err := s.live.fit(ctx)
		if _, waits := errors.AsType[misfit](err); !waits && !errors.Is(err, store.ErrConflict) {
			return err
		}
		if err.Error() != said {
			said = err.Error()
			s.log.Warn("waiting for a table", "error", err)
		}
		if err := driver.Pause(ctx, pause); err != nil {
			return err
		}
	}
}

// doubts returns the tables that must be read again. The queue is empty.
func (l *live) doubts(ctx context.Context) (tables []*session.Table, err error) {
	for at := range l.unsettled {
		l.doubted[at.table] = true
	}
	clear(l.unsettled)
	for _, t := range l.s.Tables {
		if l.written[t] && !l.doubted[t] && err == nil {
			err = l.s.Conn.Query(ctx, "SELECT count(*) FROM "+t.SQL, nil, func(row []driver.Cell) error {
				l.doubted[t] = row[0].Int != int64(t.Rows.Len())
				return nil
			})
		}
		if l.doubted[t] {
			tables = append(tables, t)
		}
	}
	clear(l.written)
	return tables, err
}

// reread makes memory follow the doubted tables. The queue is empty.
func (l *live) reread(ctx context.Context) error {
	tables, err := l.doubts(ctx)
	for i := 0; i < len(tables) && err == nil; i++ {
		err = l.s.MergeAll(ctx, tables[i])
	}
	clear(l.doubted)
	return err
}
