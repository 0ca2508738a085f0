package driver

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// A writer is a connection as [writeAroundCascades] needs it.
type writer interface {
	foreignKeys(ctx context.Context) (Links, error)
	// writeStage applies batches so that foreign keys need hold only at the end.
	writeStage(ctx context.Context, batches []*Batch) error
	// holds reports whether each row is there, with its Key and its Old values. The table's key may be empty.
	holds(ctx context.Context, b *Batch) (bool, error)
}

func touches(batches []*Batch) (all []Touch) {
	for _, b := range batches {
		all = append(all, b.Touch())
	}
	return all
}

// writeAroundCascades keeps the actions of foreign keys from undoing what the rules wrote. An action goes by
// value, so it cannot tell the rows of a key's old holder from those meant for its new one. These are
// therefore written in a later stage. Whatever an action could still have reached is looked up afterwards.
func writeAroundCascades(ctx context.Context, conn writer, batches []*Batch) error {
	if !slices.ContainsFunc(batches, mayCascade) || !slices.ContainsFunc(batches, func(b *Batch) bool { return b.Verb != Delete }) {
		return conn.writeStage(ctx, batches)
	}
	links, err := conn.foreignKeys(ctx)
	if err != nil {
		return err
	}
	stages, err := inStages(batches, links)
	if err != nil {
		return err
	}
	effects := links.Reach(touches(batches)...)
	if len(stages) == 1 {
		err = conn.writeStage(ctx, batches)
	} else {
		err = writeStages(ctx, conn, stages, effects)
	}
	for _, b := range batches {
		if err == nil && b.Verb != Delete && !isBlind(b) && Touches(effects, b.Table) {
			err = expect(ctx, conn, asWritten(b, effects), undone(b.Table))
		}
	}
	return err
}

func mayCascade(b *Batch) bool {
	return b.Table.Cascades != nil && (b.Verb == Delete || b.Verb == Update && slices.ContainsFunc(b.Set, func(c *Column) bool {
		return b.Table.IsUnique(c) || slices.Contains(b.Table.Key, c)
	}))
}

func undone(t *Table) error {
	return fmt.Errorf("the action of a foreign key would delete or overwrite a row of %s that the rules wrote; make the two changes in separate transactions", t.Name)
}

func expect(ctx context.Context, conn writer, b *Batch, otherwise error) error {
	if held, err := conn.holds(ctx, b); err != nil || !held {
		return cmp.Or(err, otherwise)
	}
	return nil
}

// writeStages checks the rows of later stages twice, to tell another client's change from a cascade's.
func writeStages(ctx context.Context, conn writer, stages [][]*write, effects []Touch) error {
	parts, places := make([][]*Batch, len(stages)), make([][]*Row, len(stages))
	for i, stage := range stages {
		parts[i], places[i] = regroup(stage)
	}
	check := func(batches []*Batch, otherwise func(*Table) error) (err error) {
		for _, b := range batches {
			if err == nil && b.Verb != Insert && Touches(effects, b.Table) {
				err = expect(ctx, conn, b, otherwise(b.Table))
			}
		}
		return err
	}
	if err := check(slices.Concat(parts[1:]...), conflict); err != nil {
		return err
	}
	for i, stage := range stages {
		if i > 0 {
			if err := check(parts[i], undone); err != nil {
				return err
			}
		}
		if err := conn.writeStage(ctx, parts[i]); err != nil {
			return err
		}
		for j, w := range stage {
			*w.row() = *places[i][j]
		}
	}
	return nil
}

// regroup makes batches of single writes, and says where each one's row is in them.
func regroup(writes []*write) (batches []*Batch, places []*Row) {
	parts, indexes := map[*Batch]*Batch{}, make([]int, len(writes))
	for i, w := range writes {
		part := parts[w.batch]
		if part == nil {
			part = new(*w.batch)
			part.Rows, parts[w.batch], batches = nil, part, append(batches, part)
		}
		indexes[i], part.Rows = len(part.Rows), append(part.Rows, *w.row())
	}
	for i, w := range writes {
		places = append(places, &parts[w.batch].Rows[indexes[i]])
	}
	return batches, places
}

// asWritten describes the rows of a batch that has been written, by their keys and by what it gave to the
// columns that an action may set. An action may set the other ones. If that moves the key, the rest of the
// row stands in for it.
func asWritten(b *Batch, effects []Touch) *Batch {
	var exposed []string
	for _, e := range effects {
		if e.Table == b.Table.SQL && e.Verb == Update {
			exposed = append(exposed, e.Columns...)
		}
	}
	mayMove := func(c *Column) bool {
		return hasName(exposed, c.Name) && !slices.Contains(b.Set, c) || c.Cast == "tid" && exposed != nil
	}
	keyMayMove := slices.ContainsFunc(b.Table.Key, mayMove)
	want := &Batch{Table: new(*b.Table), Verb: Update}
	want.Table.Key = slices.DeleteFunc(slices.Clone(b.Table.Key), mayMove)
	want.Known = slices.DeleteFunc(slices.Clone(b.Known), func(c *Column) bool {
		return mayMove(c) || c.Generated || !keyMayMove && !hasName(exposed, c.Name) || b.Verb == Insert && !slices.Contains(b.Set, c)
	})
	for _, row := range b.Rows {
		var key []Cell
		for i, c := range b.Table.Key {
			if !mayMove(c) {
				key = append(key, row.Key[i])
			}
		}
		want.Rows = append(want.Rows, Row{Key: key, Old: func(i int) Cell {
			known, set := slices.Index(b.Known, want.Known[i]), slices.Index(b.Set, want.Known[i])
			switch {
			case row.Stored != nil:
				return row.Stored[known]
			case set >= 0:
				return row.New[set]
			}
			return row.Old(known)
		}})
	}
	return want
}
