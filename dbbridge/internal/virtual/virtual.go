// Package virtual is the mode for tables that are not loaded. The rows of a :virtual table are
// fetched when a join first asks for them, and then stay in memory like any others; fetching too
// many does no harm. Package pushdown fetches the rows of its remote tables through this one.
//
// Rules must fire in the same order as if the table had been loaded, so each row needs the tag that
// loading would have given it, relative to the others. The table therefore reserves one tag for each
// value of its rank, the unique integer column that orders its rows, from the lowest to the highest.
package virtual

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A Mode loads the tables that are neither virtual nor remote, and fetches from the others.
type Mode struct {
	session.Plain
	s        *session.Session
	link     Link
	tables   []*table // the unloaded ones
	byClass  map[wm.Value]*table
	genatoms map[int64]bool // the numbers of the symbols g1, g2 and so on that those tables have held
}

// A table is one that is not loaded.
type table struct {
	*session.Table
	source  *sqlgen.Source
	demands []*demand

	revision int  // counts the changes that may have given it values which memory has not seen
	searched bool // for genatoms, since the latest of those
}

// A Link is how lookups reach the database.
type Link interface {
	// Query is that of [driver.Conn].
	Query(ctx context.Context, sql string, arguments []driver.Cell, visit func([]driver.Cell) error) error
	// Update makes the database ready for a fetch by pattern or by tag.
	Update(ctx context.Context) error
}

// Direct returns a link that only queries. That is enough where changed rows stay in memory.
func Direct(conn driver.Conn) Link { return direct{conn} }

type direct struct{ driver.Conn }

func (direct) Update(context.Context) error { return nil }

// New returns the mode for a session.
func New(s *session.Session, link Link) *Mode {
	return &Mode{Plain: session.NewPlain(s), s: s, link: link, byClass: map[wm.Value]*table{}, genatoms: map[int64]bool{}}
}

// Start goes through the tables in their order, so that loaded and reserved tags interleave as
// they would if all were loaded.
func (m *Mode) Start(ctx context.Context, _ store.Program) error {
	return m.s.Snapshot(ctx, func() (err error) {
		for _, t := range m.s.Tables {
			if t.Virtual || t.Remote {
				err = m.reserve(ctx, &table{Table: t})
			} else {
				err = m.s.Load(ctx, t)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// reserve adds a table to the unloaded ones, and sets its range of tags aside.
func (m *Mode) reserve(ctx context.Context, t *table) error {
	if t.Rank == nil {
		return fmt.Errorf("table %s cannot be :virtual without a unique integer column to order its rows; name one with :key", t.Name)
	}
	t.Key, t.source = []*driver.Column{t.Rank}, &sqlgen.Source{SQL: t.SQL, Columns: t.ColumnAt, Unique: slices.Concat(t.Uniques...), Rank: t.Rank, Low: 1}
	m.tables, m.byClass[t.Class] = append(m.tables, t), t
	if err := m.checkRanks(ctx, t, m.builder(), "TRUE", m.s.Conn.Query); err != nil {
		return err
	}
	rank := driver.Quote(t.Rank.Name)
	return m.s.Conn.Query(ctx, fmt.Sprintf("SELECT (SELECT min(%s) FROM %s), (SELECT max(%[1]s) FROM %[2]s)", rank, t.SQL), nil, func(cells []driver.Cell) error {
		source, memory := t.source, m.s.Host.Memory()
		if cells[0].Kind == driver.Null {
			return nil
		}
		source.Low, source.High = cells[0].Int, cells[1].Int
		if cells[1].Kind != driver.Int || float64(source.High)-float64(source.Low)+float64(memory.Clock()) > math.MaxInt64/2 || source.Low < -math.MaxInt64/2 {
			return fmt.Errorf("the values of %s in %s are too far apart to serve as time tags", t.Rank.Name, t.Name)
		}
		source.Offset = int64(memory.Clock()) + 1 - source.Low
		memory.Advance(source.High - source.Low + 1)
		return nil
	})
}

func (m *Mode) Unloaded(class wm.Value) bool { return m.byClass[class] != nil }

// Source says how SQL finds the rows of an unloaded class and their tags. A caller that keeps the
// tags of changed rows in a table names it there, and fetches then use it.
func (m *Mode) Source(class wm.Value) *sqlgen.Source { return m.byClass[class].source }

func (m *Mode) Follow(ctx context.Context, tables []*session.Table) (err error) {
	for _, t := range tables {
		switch {
		case t.Remote: // its rows are fetched anew for each step
		case t.Virtual:
			m.Revise(t.Class)
			err = m.s.FollowAll(t, func(visit session.Visitor) error { return m.reread(ctx, m.byClass[t.Class], visit) })
		default:
			err = m.Plain.Follow(ctx, []*session.Table{t})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// reread visits the rows that memory has, and those that any demand so far would now find.
func (m *Mode) reread(ctx context.Context, t *table, visit session.Visitor) error {
	read := func(b *sqlgen.Builder, where string) error {
		return m.readWhere(ctx, t, b, where+" ORDER BY 2", func(at mapping.Address, _ wm.Tag, fields []wm.Value) { visit(at, fields) })
	}
	var held [][]driver.Cell
	for r := range t.Rows.All() {
		held = append(held, r.At.Key())
	}
	if b := m.builder(); held != nil {
		if err := read(b, b.Among(t.Key, held)); err != nil {
			return err
		}
	}
	for _, d := range t.demands {
		if err := m.eachLookup(t, d, d.keys, read); err != nil {
			return err
		}
	}
	return nil
}
