package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ncruces/go-sqlite3"
)

// Write prepares one statement for each batch. Foreign keys are deferred, but their actions are
// not, so updates come first: a row that moves to another parent must not go with its old one.
// An update that needs the unique value of a row which is yet to change is tried again after the deletions.
func (s *sqlite) Write(ctx context.Context, batches []*Batch) error {
	if err := s.verify(ctx, batches); err != nil {
		return err
	}
	clear(s.nextID)
	type waiting struct {
		batch *Batch
		row   *Row
	}
	var blocked []waiting
	for _, verb := range []Verb{Update, Delete} {
		for _, b := range batches {
			if b.Verb == verb {
				if err := s.writeBatch(ctx, b, b.Rows, func(row *Row) { blocked = append(blocked, waiting{b, row}) }); err != nil {
					return err
				}
			}
		}
	}
	for _, w := range slices.Backward(blocked) {
		rows := []Row{*w.row}
		if err := s.writeBatch(ctx, w.batch, rows, nil); err != nil {
			return err
		}
		*w.row = rows[0]
	}
	for _, b := range batches {
		if b.Verb == Insert {
			if err := s.writeBatch(ctx, b, b.Rows, nil); err != nil {
				return err
			}
		}
	}
	return nil
}

func keyIs(t *Table, firstParameter int) string {
	return Join(t.Key, " AND ", func(i int, c *Column) string { return fmt.Sprintf("%s IS $%d", Quote(c.Name), firstParameter+i) })
}

// verify compares the rows with what was read, if anyone else has written since.
func (s *sqlite) verify(ctx context.Context, batches []*Batch) error {
	if version, err := s.pragma(ctx, "data_version"); err != nil || version == s.version {
		return err
	}
	for _, b := range batches {
		if b.Verb == Insert {
			continue
		}
		unchanged := each(b.Known, func(i int, c *Column) string {
			if c.Type == Dynamic || c.Type == Bytes { // a blob is known by its text
				return fmt.Sprintf(`(%s IS $%d OR typeof(%[1]s) = 'blob' AND '\x' || lower(hex(%[1]s)) = $%[2]d)`, Quote(c.Name), len(b.Table.Key)+i+1)
			}
			return fmt.Sprintf("%s IS $%d COLLATE BINARY", Quote(c.Name), len(b.Table.Key)+i+1)
		})
		where := Chain(append([]string{keyIs(b.Table, 1)}, unchanged...), " AND ")
		err := s.with(ctx, "SELECT 1 FROM "+b.Table.SQL+" WHERE "+where, func(check *prepared) error {
			for _, row := range b.Rows {
				found, old := false, make([]Cell, len(b.Known))
				for i := range old {
					old[i] = row.Old(i)
				}
				if err := check.run(func([]Cell) error { found = true; return nil }, row.Key, old); err != nil || !found {
					return cmp.Or(err, conflict(b.Table))
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *sqlite) writeBatch(ctx context.Context, b *Batch, rows []Row, postpone func(*Row)) error {
	t, readBack := b.Table, needsReadBack(b, rows)
	sql := "DELETE FROM " + t.SQL + " WHERE " + keyIs(t, 1)
	switch {
	case b.Verb == Update:
		sql = "UPDATE " + t.SQL + " SET " + Join(b.Set, ", ", func(i int, c *Column) string { return fmt.Sprintf("%s = $%d", Quote(c.Name), i+1) }) +
			" WHERE " + keyIs(t, len(b.Set)+1)
	case b.Verb == Insert && len(b.Set) == 0:
		sql = "INSERT INTO " + t.SQL + " DEFAULT VALUES"
	case b.Verb == Insert:
		sql = "INSERT INTO " + t.SQL + " (" + names(b.Set) + ") VALUES (" + Join(b.Set, ", ", func(i int, _ *Column) string { return fmt.Sprint("$", i+1) }) + ")"
	}
	if readBack {
		sql += " RETURNING " + names(slices.Concat(t.Key, b.Known))
	}
	return s.with(ctx, sql, func(statement *prepared) error {
		var returned []Cell
		keep := func(cells []Cell) error {
			returned = slices.Clone(cells)
			return nil
		}
		for i := range rows {
			row := &rows[i]
			switch err := statement.run(keep, row.New, row.Key); {
			case postpone != nil && (errors.Is(err, sqlite3.CONSTRAINT_UNIQUE) || errors.Is(err, sqlite3.CONSTRAINT_PRIMARYKEY)) && !s.conn.GetAutocommit():
				postpone(row)
			case err != nil:
				return err
			case b.Verb == Insert && s.conn.Changes() == 0:
				return fmt.Errorf("table %s ignored a new row", t.Name)
			case returned != nil:
				row.Key, row.Stored, returned = returned[:len(t.Key)], returned[len(t.Key):], nil
			case b.Verb == Insert:
				row.Key = []Cell{IntCell(s.conn.LastInsertRowID())}
			}
		}
		return nil
	})
}

// needsReadBack reports whether SQLite may store something else than it is given, or the key is
// not known otherwise. RETURNING doubles the cost of a row.
func needsReadBack(b *Batch, rows []Row) bool {
	t := b.Table
	switch keyIsRowID := len(t.Key) == 1 && t.Key[0] == t.Rank && (t.Rank.Default == nextRowID || !slices.Contains(t.Columns, t.Rank)); {
	case b.Verb == Delete:
		return false
	case b.Verb == Insert && !keyIsRowID, slices.ContainsFunc(b.Known, func(c *Column) bool { return c.Generated }),
		b.Verb == Update && slices.ContainsFunc(b.Set, func(c *Column) bool { return slices.Contains(t.Key, c) }):
		return true
	}
	for _, row := range rows {
		for i, c := range b.Set {
			if kind := row.New[i].Kind; kind == Text && (c.Type.IsNumeric() || c.Type == Boolean) || kind == Int && c.Type == Real {
				return true
			}
		}
	}
	return false
}
