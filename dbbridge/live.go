package dbbridge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/wm"
)

// A live session follows the log instead of reading tables again. Each of its transactions takes
// all of the log that it can see, so that by the time it writes, memory has caught up with its
// snapshot. Until then the rules see the rows as each client's transaction left them.
type live struct {
	waiting func() // called if another server has the tables
	resumed bool   // the tables have been served before
	open    bool   // the transaction has taken the log
	queue   []unit // what memory has yet to follow

	inStatement bool         // an sql action is running
	awaited     map[spot]int // counts the spots of the queue; nil until needed
}

// A unit is changes that the rules see together.
type unit []change

// A change is an entry of the log, decoded: the key and the known columns, or nil.
type change struct {
	driver.Entry
	table         *table
	before, after []driver.Cell
}

func (c *change) address(cells []driver.Cell) address { return addressOf(cells[:len(c.table.Key)]) }

func (s *session) driverTables() (tables []*driver.Table) {
	for _, t := range s.tables {
		tables = append(tables, t.Table)
	}
	return tables
}

// startLive loads the tables as they were before the changes that still wait in the log.
func (s *session) startLive(ctx context.Context) (err error) {
	if err := s.checkServable(); err != nil {
		return permanent{err}
	}
	tables := s.driverTables()
	if err = s.conn.Lock(ctx, tables, s.live.waiting); err == nil {
		err = s.conn.Install(ctx, tables)
	}
	if err == nil {
		err = s.begin(ctx)
	}
	if err == nil {
		s.live.resumed, err = driver.MarkServed(ctx, s.conn, tables)
	}
	for i := 0; i < len(s.tables) && err == nil; i++ {
		err = s.load(ctx, s.tables[i])
	}
	if err != nil {
		return err
	}
	waiting := slices.Concat(s.live.queue...)
	s.live.queue = nil
	s.host.Serve(func(class wm.Value) bool { return s.live.resumed && s.byClass[class] != nil }, s.live.resumed)
	if !s.live.resumed { // all that is there is state, and the first run belongs to this transaction
		return nil
	}
	for i := range slices.Backward(waiting) {
		c := waiting[i]
		c.before, c.after = c.after, c.before
		s.replay(&c)
	}
	s.live.open = false
	return s.conn.Rollback(ctx)
}

func (s *session) checkServable() error {
	if s.tables == nil {
		return errors.New("no class of the program has a table to watch")
	}
	for _, t := range s.tables {
		switch {
		case t.View || t.virtual:
			return fmt.Errorf("%s cannot be served: it is a view, or :virtual", t.Name)
		case t.Key == nil || t.Key[0].Cast == "oid":
			return fmt.Errorf("table %s needs a primary key, or a :key, to be served", t.Name)
		}
	}
	return nil
}

// take removes the entries that this transaction can see from the log.
func (s *session) take(ctx context.Context) (changes unit, err error) {
	entries, err := driver.TakeEntries(ctx, s.conn, s.driverTables())
	if err != nil {
		return nil, err
	}
	changes = make(unit, len(entries))
	for _, t := range s.tables {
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
		if texts != nil && err == nil {
			var rows [][]driver.Cell
			rows, err = s.conn.Decode(ctx, t.Table, slices.Concat(t.Key, t.known), texts)
			for i := range rows {
				*places[i] = rows[i]
			}
		}
	}
	return changes, err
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

// untilARowRepeats splits a log that does not show transactions, so that no change hides another.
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

func (s *session) beginLive(ctx context.Context) error {
	if s.live.open {
		return nil
	}
	if err := s.conn.Begin(ctx, driver.Isolated); err != nil {
		return err
	}
	s.live.open, s.live.awaited = true, nil
	changes, err := s.take(ctx)
	switch {
	case err != nil:
	case s.postgres:
		s.live.queue = byTransaction(changes)
	default:
		s.live.queue = untilARowRepeats(changes)
	}
	return err
}

// next makes memory follow the first unit of the queue.
func (s *session) next() {
	for i := range s.live.queue[0] {
		s.replay(&s.live.queue[0][i])
	}
	s.live.count(s.live.queue[0], -1)
	s.live.queue = s.live.queue[1:]
}

func (s *session) replay(c *change) {
	if c.before != nil && (c.after == nil || c.address(c.before) != c.address(c.after)) {
		s.merge(c.table, c.address(c.before), nil)
	}
	if c.after != nil {
		s.merge(c.table, c.address(c.after), s.fields(nil, c.table, c.after[len(c.table.Key):]))
	}
}

// merge is follow for a row that the rules may have changed in the meantime. The client came
// later, so the columns that it wrote take its values.
func (s *session) merge(t *table, at address, fields []wm.Value) {
	stored := t.rows.at(at)
	if stored == nil || s.host.Memory().Holds(stored) {
		s.follow(t, row{stored, at}, fields)
		return
	}
	current, now := s.pending.Latest(stored.ID), row{}
	if fields != nil {
		now = row{&wm.Element{ID: stored.ID, Fields: fields}, at}
	}
	if s.set(t, stored.ID, now); current == nil {
		return
	}
	merged := slices.Clone(fields)
	for field := range merged {
		if merged[field] == stored.Field(field) {
			merged[field] = current.Field(field)
		}
	}
	s.pending.Add(wm.Change{Old: current, New: s.host.Apply(current, merged)})
}
