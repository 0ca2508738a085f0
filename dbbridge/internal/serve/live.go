package serve

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

type tableSet = map[*session.Table]bool

// live is the mode of a server's session. It learns of changes from the log, and reads a table
// again only if it doubts that the log tells all.
//
// Each transaction takes all of the log that it can see, as a queue. The rules see the rows as each
// unit of the queue left them, one unit after another. Before the commit, memory has followed the
// whole queue, and so agrees with the transaction's view of the tables.
type live struct {
	session.Plain
	s       *session.Session
	waiting func()       // called if another server has the tables
	resumed bool         // the tables have been served before
	started bool         // the tables are loaded
	open    bool         // the transaction has begun, and has taken the log
	queue   []unit       // what memory has yet to follow
	awaited map[spot]int // how many changes in the queue concern each spot; nil until needed

	watched    map[*session.Table]*driver.Watched
	shapes     map[string]string // of the tables, when they were last fitted
	shapesKept bool              // the database has them too, for the next server
	altered    []string          // the tables whose shapes changed while no server ran
	stale      tableSet          // what the next transaction to commit must read again
	doubted    tableSet          // what this transaction has yet to read again
	written    tableSet          // what has had entries since its rows were last counted, if it may lose some
	unsettled  ledger            // the entries that do not yet add up to a row
	unreadable []driver.Entry    // what this transaction has taken and could not decode
}

// Start loads the tables as they were before the changes that still wait in the log: it loads them as
// they are, and undoes those changes in memory, the newest first.
func (l *live) Start(ctx context.Context, _ store.Program) (err error) {
	if err := l.checkServable(); err != nil {
		return permanent{err}
	}
	tables := l.driverTables()
	var found map[string]string // the shapes before any fitting
	if err = l.s.Conn.Lock(ctx, tables, l.waiting); err == nil {
		found, err = l.s.Conn.Shapes(ctx, tables)
	}
	if err == nil {
		err = errReshaped
	}
	for errors.Is(err, errReshaped) {
		if err = l.fit(ctx); err == nil {
			err = l.beginLoading(ctx)
		}
	}
	if err == nil {
		err = l.findAltered(ctx, found)
	}
	if err == nil {
		l.resumed, err = driver.MarkServed(ctx, l.s.Conn, tables)
	}
	if err == nil {
		err = l.s.Load(ctx, l.s.Tables...)
	}
	if err != nil {
		return err
	}
	waiting := slices.Concat(l.queue...)
	l.queue, l.started = nil, true
	l.s.Host.Serve(func(class wm.Value) bool { return l.resumed && l.s.TableOf(class) != nil }, l.resumed)
	if !l.resumed { // no row is an event, and the first run of the rules commits this transaction
		return driver.KeepShapes(ctx, l.s.Conn, l.shapes)
	}
	l.rewind(waiting)
	l.open, l.stale = false, l.doubted
	return l.s.Conn.Rollback(ctx) // which puts the entries back into the log
}

// beginLoading begins the transaction that loads the tables. On PostgreSQL a later TRUNCATE would empty
// a table even for an earlier snapshot, so the tables are locked before that is taken.
func (l *live) beginLoading(ctx context.Context) error {
	err := l.s.Conn.Begin(ctx, driver.Isolated)
	for _, t := range l.s.Tables {
		if err == nil && l.s.Dialect == driver.PostgreSQL {
			err = l.s.Conn.Query(ctx, "LOCK "+t.SQL+" IN ACCESS SHARE MODE", nil, nil)
		}
	}
	if clear(l.stale); err != nil {
		return err
	}
	return l.Begin(ctx)
}

func (l *live) checkServable() error {
	if l.s.Tables == nil {
		return errors.New("no class of the program has a table to watch")
	}
	for _, t := range l.s.Tables {
		switch {
		case t.View || t.Virtual:
			return fmt.Errorf("%s cannot be served: it is a view, or :virtual", t.Name)
		case t.Key == nil || t.Key[0].Cast == "oid":
			return fmt.Errorf("table %s needs a primary key, or a :key, to be served", t.Name)
		}
	}
	return nil
}

func (l *live) driverTables() (tables []*driver.Table) {
	for _, t := range l.s.Tables {
		tables = append(tables, t.Described())
	}
	return tables
}

func (l *live) Begin(ctx context.Context) error {
	if l.open {
		return nil
	}
	if err := l.s.Conn.Begin(ctx, driver.Isolated); err != nil {
		return err
	}
	if err := l.checkShapes(ctx); err != nil {
		return err
	}
	if l.started && !l.shapesKept {
		if err := driver.KeepShapes(ctx, l.s.Conn, l.shapes); err != nil {
			return err
		}
	}
	l.open, l.awaited, l.unreadable = true, nil, nil
	l.doubted, l.written, l.unsettled = maps.Clone(l.stale), tableSet{}, ledger{}
	changes, err := l.take(ctx)
	switch {
	case err != nil:
	case l.s.Dialect == driver.PostgreSQL:
		l.queue = byTransaction(changes)
	default:
		l.queue = untilARowRepeats(changes)
	}
	return err
}

// Refresh has nothing to do, since the log reports every change.
func (*live) Refresh(context.Context) error { return nil }

func (l *live) Committed() {
	if l.open {
		clear(l.stale)
		l.shapesKept = true
	}
	l.open, l.queue = false, nil
}

func (l *live) RolledBack() { l.open, l.queue = false, nil }

// next makes memory follow the first unit of the queue.
func (l *live) next() {
	for i := range l.queue[0] {
		l.replay(l.queue[0][i : i+1])
	}
	l.count(l.queue[0], -1)
	l.queue = l.queue[1:]
}
