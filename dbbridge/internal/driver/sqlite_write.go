package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ncruces/go-sqlite3"
)

func (s *sqlite) Write(ctx context.Context, batches []*Batch) error {
	return writeAroundCascades(ctx, s, batches)
}

// writeStage prepares one statement for each batch. Foreign keys are deferred, but their actions are
// not, so updates come first: a row that moves to another parent must not go with its old one.
// Then come deletions, the updates that take their unique values from others, and insertions.
func (s *sqlite) writeStage(ctx context.Context, batches []*Batch) error {
	if err := s.verify(ctx, batches); err != nil {
		return err
	}
	clear(s.nextID)
	defer s.conn.SetInterrupt(s.conn.SetInterrupt(ctx))
	w := &rowWriter{sqlite: s, statements: map[*Batch]*prepared{}}
	defer func() {
		for _, statement := range w.statements {
			statement.close()
		}
	}()
	return s.explain(ctx, w.writeAll(ctx, batches))
}

// A rowWriter writes rows one at a time.
type rowWriter struct {
	*sqlite
	statements map[*Batch]*prepared
	batch      *Batch // the latest, and its statement
	statement  *prepared
	returned   []Cell
}

func (r *rowWriter) writeAll(ctx context.Context, batches []*Batch) error {
	written, err := r.insertAhead(ctx, batches)
	if err != nil {
		return err
	}
	verbs := []Verb{Update, Delete, Insert}
	if changesUnique(batches) || slices.ContainsFunc(batches, hasEffects) {
		if err := r.writeInOrder(ctx, batches); err != nil {
			return err
		}
		verbs = []Verb{Insert}
	}
	var refused []*write // by an index on an expression, or one that the class does not know
	for _, verb := range verbs {
		if verb == Insert {
			if err := new(schedule).attempt(refused, "", r.perform); err != nil {
				return err
			}
		}
		for _, b := range batches {
			for i := 0; b.Verb == verb && i < len(b.Rows); i++ {
				if written[&b.Rows[i]] {
					continue
				}
				err := r.writeRow(b, &b.Rows[i])
				if _, collided := errors.AsType[collision](err); collided {
					refused = append(refused, &write{batch: b, index: i})
				} else if err != nil {
					return err
				}
			}
		}
	}
	return nil
}

const swapAdvice = ", which SQLite does not offer; give one row a spare value, and commit, first"

// writeInOrder performs updates and deletions that may meet each other. If the effect of one overtakes
// another, it starts again with that one's batch first, so that the effect applies on top of it.
func (r *rowWriter) writeInOrder(ctx context.Context, batches []*Batch) error {
	s := newSchedule(batches)
	phase := func(w *write) int { return 2*w.turn + int(Update-w.batch.Verb) }
	slices.SortStableFunc(s.writes, func(a, b *write) int { return phase(a) - phase(b) })
	if !slices.ContainsFunc(batches, hasEffects) {
		return s.attempt(s.writes, swapAdvice, r.perform)
	}
	restore := saveRows(batches)
	if err := r.exec(ctx, "SAVEPOINT c5_write"); err != nil {
		return err
	}
	defer r.conn.PreUpdateHook(nil)
	for promoted := map[*Batch]int{}; ; {
		e := newEffects(s.writes)
		r.conn.PreUpdateHook(e.observe)
		err := s.attempt(s.writes, swapAdvice, func(w *write) error {
			if done, err := e.check(w); done || err != nil {
				return err
			}
			return r.perform(w)
		})
		late, isLate := errors.AsType[overtaken](err)
		switch {
		case err == nil:
			return r.exec(ctx, "RELEASE c5_write")
		case !isLate || promoted[late.batch] > 0:
			return err
		}
		if err := r.exec(ctx, "ROLLBACK TO c5_write"); err != nil {
			return err
		}
		restore()
		promoted[late.batch] = len(promoted) + 1
		slices.SortStableFunc(s.writes, func(a, b *write) int { return promoted[b.batch] - promoted[a.batch] })
	}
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
		if b.Verb != Insert {
			if err := expect(ctx, s, b, conflict(b.Table)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sqlite) holds(ctx context.Context, b *Batch) (held bool, err error) {
	unchanged := each(b.Known, func(i int, c *Column) string {
		if c.Type == Dynamic || c.Type == Bytes { // a blob is known by its text
			return fmt.Sprintf(`(%s IS $%d OR typeof(%[1]s) = 'blob' AND '\x' || lower(hex(%[1]s)) = $%[2]d)`, Quote(c.Name), len(b.Table.Key)+i+1)
		}
		return fmt.Sprintf("%s IS $%d COLLATE BINARY", Quote(c.Name), len(b.Table.Key)+i+1)
	})
	where := Chain(append([]string{cmp.Or(keyIs(b.Table, 1), "1")}, unchanged...), " AND ")
	held = true
	err = s.with(ctx, "SELECT 1 FROM "+b.Table.SQL+" WHERE "+where, func(check *prepared) error {
		old := make([]Cell, len(b.Known))
		for _, row := range b.Rows {
			for i := range old {
				old[i] = row.Old(i)
			}
			held = false
			if err := check.run(func([]Cell) error { held = true; return nil }, row.Key, old); err != nil || !held {
				return err
			}
		}
		return nil
	})
	return held, err
}

func writeStatement(b *Batch) string {
	t := b.Table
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
	if needsReadBack(b, b.Rows) {
		sql += " RETURNING " + names(slices.Concat(t.Key, b.Known))
	}
	return sql
}

func (r *rowWriter) perform(w *write) error { return r.writeRow(w.batch, w.row()) }

func (r *rowWriter) keep(cells []Cell) error {
	r.returned = slices.Clone(cells)
	return nil
}

// isCollision reports whether a unique value was refused, and the transaction goes on.
func (r *rowWriter) isCollision(err error) bool {
	return (errors.Is(err, sqlite3.CONSTRAINT_UNIQUE) || errors.Is(err, sqlite3.CONSTRAINT_PRIMARYKEY)) && !r.conn.GetAutocommit()
}

// writeRow fails unless it writes exactly one row.
func (r *rowWriter) writeRow(b *Batch, row *Row) error {
	if b != r.batch {
		if r.statements[b] == nil {
			statement, err := r.prepare(writeStatement(b))
			if err != nil {
				return err
			}
			r.statements[b] = statement
		}
		r.batch, r.statement = b, r.statements[b]
	}
	r.returned = nil
	switch err, keys := r.statement.run(r.keep, row.New, row.Key), len(b.Table.Key); {
	case b.Verb == Update && r.isCollision(err):
		return collision{err}
	case err != nil:
		return err
	case r.conn.Changes() == 0:
		return ignored(b)
	case r.conn.Changes() > 1:
		return repeatedKey(b.Table)
	case r.returned != nil:
		row.Key, row.Stored = r.returned[:keys], r.returned[keys:]
	case b.Verb == Insert:
		row.Key = []Cell{IntCell(r.conn.LastInsertRowID())}
	}
	return nil
}

// needsReadBack reports whether SQLite may store something else than it is given, or the key is
// not known otherwise. RETURNING doubles the cost of a row.
func needsReadBack(b *Batch, rows []Row) bool {
	t := b.Table
	switch keyIsRowID := len(t.Key) == 1 && t.Key[0] == t.Rank && (t.Rank.Default == nextRowID || !slices.Contains(t.Columns, t.Rank)); {
	case b.Verb == Delete || t.isModule && keyIsRowID: // a module has no RETURNING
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
