package driver

import (
	"fmt"
	"slices"

	"github.com/ncruces/go-sqlite3"
)

// effects records what triggers, cascades and REPLACE do to rows that are still to be written. SQLite
// performs those after each row, so a later write might undo one, or find another row under its key.
type effects struct {
	tables  map[string]*Table
	waiting map[rowName]*fate
	err     error
}

type rowName struct {
	table *Table
	key   string
}

// A fate is what has happened to a row since the rules saw it.
type fate struct {
	deleted, moved bool
	changed        []*Column
}

// hasEffects reports whether writing a batch may change other rows.
func hasEffects(b *Batch) bool {
	return b.Verb != Insert && (b.Table.HasTriggers || b.Table.Cascades != nil)
}

func newEffects(writes []*write) *effects {
	e := &effects{tables: map[string]*Table{}, waiting: make(map[rowName]*fate, len(writes))}
	for _, w := range writes {
		e.tables[w.batch.Table.Name], e.waiting[w.name()] = w.batch.Table, nil
	}
	return e
}

func (w *write) name() rowName { return rowName{w.batch.Table, keyOf(w.row().Key)} }

// observe is SQLite's pre-update hook.
func (e *effects) observe(change sqlite3.PreUpdateData) {
	t := e.tables[change.Table]
	if t == nil || change.Schema != "main" || change.Op == sqlite3.AUTH_INSERT || change.Op == sqlite3.AUTH_UPDATE && change.Depth() == 0 {
		return
	}
	name := rowName{t, keyOf(e.cells(t, t.Key, change.OldRowID, change.Old))}
	f, isWaiting := e.waiting[name]
	switch {
	case !isWaiting || f != nil && (f.deleted || f.moved): // in the latter case another row has taken the key
		return
	case f == nil:
		f = &fate{}
		e.waiting[name] = f
	}
	if f.deleted = change.Op == sqlite3.AUTH_DELETE; f.deleted {
		return
	}
	f.moved = name.key != keyOf(e.cells(t, t.Key, change.NewRowID, change.New))
	stored := slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return c.Generated })
	before, after := e.cells(t, stored, change.OldRowID, change.Old), e.cells(t, stored, change.NewRowID, change.New)
	for i, c := range stored {
		if before[i] != after[i] && !slices.Contains(f.changed, c) {
			f.changed = append(f.changed, c)
		}
	}
}

// cells reads columns from one side of a change.
func (e *effects) cells(t *Table, columns []*Column, rowID int64, read func(int) (sqlite3.Value, error)) []Cell {
	cells := make([]Cell, len(columns))
	for i, c := range columns {
		place := slices.Index(t.Columns, c)
		if place < 0 {
			cells[i] = IntCell(rowID)
			continue
		}
		v, err := read(place)
		if err != nil {
			e.err = fmt.Errorf("cannot follow what happened to column %s of %s: %w", c.Name, t.Name, err)
			continue
		}
		switch v.Type() {
		case sqlite3.INTEGER:
			cells[i] = IntCell(v.Int64())
		case sqlite3.FLOAT:
			cells[i] = Cell{Kind: Float, Float: v.Float()}
		case sqlite3.TEXT:
			cells[i] = TextCell(v.Text())
		case sqlite3.BLOB:
			cells[i] = Cell{Kind: Blob, Text: string(v.RawBlob())}
		}
	}
	return cells
}

// overtaken says that the effect of another write reached a row before its own write did.
type overtaken struct {
	batch *Batch
	what  string
}

func (o overtaken) Error() string {
	return fmt.Sprintf("a trigger, a cascade or a REPLACE conflict %s a row of %s that the rules also changed; make the two changes in separate transactions",
		o.what, o.batch.Table.Name)
}

// check fails if a write would miss its row or overwrite an effect. A deletion may be done already.
func (e *effects) check(w *write) (done bool, err error) {
	if e == nil {
		return false, nil
	}
	switch f := e.waiting[w.name()]; {
	case f == nil || e.err != nil:
		return false, e.err
	case f.deleted && w.batch.Verb == Delete:
		return true, nil
	case f.deleted:
		return false, overtaken{w.batch, "deleted"}
	case f.moved:
		return false, overtaken{w.batch, "changed the key of"}
	default:
		if i := slices.IndexFunc(w.batch.Set, func(c *Column) bool { return slices.Contains(f.changed, c) }); i >= 0 {
			return false, overtaken{w.batch, "set column " + w.batch.Set[i].Name + " in"}
		}
	}
	return false, nil
}
