package driver

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A bulkWrite is one statement that holds batches as data-modifying WITH queries. The values go
// as an array for each column.
//
// PostgreSQL checks foreign keys when a statement ends, so inside one the order of tables does
// not matter. Unique keys are checked at once, so deletions come first and insertions last: the
// queries run in the order in which the closing SELECT reads them.
type bulkWrite struct {
	queries    []string
	parameters [][]byte
	batches    []*Batch
}

// mostParameters is below the protocol's 65,535 by more than the widest batch can need.
const mostParameters = 60_000

func (p *postgres) Write(ctx context.Context, batches []*Batch) error {
	batches = slices.Clone(batches)
	slices.SortStableFunc(batches, func(a, b *Batch) int { return int(a.Verb) - int(b.Verb) })
	for len(batches) > 0 {
		var w bulkWrite
		for len(batches) > 0 && len(w.parameters) < mostParameters {
			w.add(batches[0])
			batches = batches[1:]
		}
		if err := w.run(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

// array adds a parameter with one cell of each row.
func (w *bulkWrite) array(rows []Row, cell func(*Row) Cell) string {
	text := []byte{'{'}
	for i := range rows {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendArrayItem(text, cell(&rows[i]))
	}
	w.parameters = append(w.parameters, append(text, '}'))
	return fmt.Sprintf("unnest($%d::text[])", len(w.parameters))
}

func appendArrayItem(text []byte, c Cell) []byte {
	switch c.Kind {
	case Null:
		return append(text, "NULL"...)
	case Int, Float:
		return appendText(text, &c)
	}
	text = append(text, '"')
	for _, b := range []byte(c.Text) {
		if b == '"' || b == '\\' {
			text = append(text, '\\')
		}
		text = append(text, b)
	}
	return append(text, '"')
}

// source returns the rows of a batch as a table u, with the columns k0..., o0..., n0... and i.
func (w *bulkWrite) source(b *Batch) string {
	var columns []string
	add := func(prefix string, count int, cell func(*Row, int) Cell) {
		for i := range count {
			columns = append(columns, fmt.Sprintf("%s AS %s%d", w.array(b.Rows, func(r *Row) Cell { return cell(r, i) }), prefix, i))
		}
	}
	if b.Verb != Insert {
		add("k", len(b.Table.Key), func(r *Row, i int) Cell { return r.Key[i] })
		add("o", len(b.Known), func(r *Row, i int) Cell { return r.Old(i) })
	}
	add("n", len(b.Set), func(r *Row, i int) Cell { return r.New[i] })
	return fmt.Sprintf("(SELECT %s) u", strings.Join(append(columns, fmt.Sprintf("generate_series(0, %d) AS i", len(b.Rows)-1)), ", "))
}

func (w *bulkWrite) add(b *Batch) {
	t, source := b.Table, w.source(b)
	same := Join(t.Key, " AND ", func(i int, c *Column) string { return fmt.Sprintf("t.%s = u.k%d::%s", Quote(c.Name), i, c.Cast) }) +
		Join(b.Known, "", func(i int, c *Column) string {
			if c.Type >= String {
				return fmt.Sprintf(" AND %s IS NOT DISTINCT FROM u.o%d", c.Read("t"), i)
			}
			return fmt.Sprintf(" AND t.%s IS NOT DISTINCT FROM u.o%d::%s", Quote(c.Name), i, c.Cast)
		})
	value := func(i int, c *Column) string { return fmt.Sprintf("u.n%d::%s", i, c.Cast) }
	stored := "ARRAY[" + Join(slices.Concat(t.Key, b.Known), ", ", func(_ int, c *Column) string { return c.Read("t") + "::text" }) + "]"
	var sql string
	switch b.Verb {
	case Delete:
		sql = fmt.Sprintf("DELETE FROM %s t USING %s WHERE %s RETURNING u.i, '{}'::text[]", t.SQL, source, same)
	case Update:
		sql = fmt.Sprintf("UPDATE %s t SET %s FROM %s WHERE %s RETURNING u.i, %s", t.SQL,
			Join(b.Set, ", ", func(i int, c *Column) string { return Quote(c.Name) + " = " + value(i, c) }), source, same, stored)
	case Insert: // its rows come back in the order in which they went in
		target := ""
		if len(b.Set) > 0 {
			target = "(" + names(b.Set) + ")"
		}
		sql = fmt.Sprintf("INSERT INTO %s AS t %s OVERRIDING SYSTEM VALUE SELECT %s FROM %s RETURNING -1, %s", t.SQL, target, Join(b.Set, ", ", value), source, stored)
	}
	n := len(w.batches)
	w.batches, w.queries = append(w.batches, b), append(w.queries, fmt.Sprintf("w%d(i, v) AS (%s)", n, sql))
}

func (w *bulkWrite) run(ctx context.Context, p *postgres) error {
	width := 0
	for _, b := range w.batches {
		width = max(width, len(b.Table.Key)+len(b.Known))
	}
	list := ""
	for i := range width {
		list += fmt.Sprintf(", v[%d]", i+1)
	}
	var selects []string
	for n := range w.batches {
		selects = append(selects, fmt.Sprintf("SELECT %d, i%s FROM w%[1]d", n, list))
	}
	written := make([]int, len(w.batches))
	err := p.query(ctx, "WITH "+strings.Join(w.queries, ",\n")+"\n"+strings.Join(selects, " UNION ALL "), w.parameters, func(cells []Cell) error {
		n, i := cells[0].Int, int(cells[1].Int)
		b := w.batches[n]
		if b.Verb == Insert {
			i = written[n]
		}
		if written[n]++; b.Verb != Delete {
			keys := len(b.Table.Key)
			cells = slices.Clone(cells[2 : 2+keys+len(b.Known)])
			for j, c := range slices.Concat(b.Table.Key, b.Known) {
				cells[j] = c.fromText(cells[j])
			}
			b.Rows[i].Key, b.Rows[i].Stored = cells[:keys], cells[keys:]
		}
		return nil
	})
	for n, b := range w.batches {
		switch {
		case err != nil:
		case written[n] == len(b.Rows):
		case b.Verb == Insert:
			err = fmt.Errorf("table %s ignored a new row", b.Table.Name)
		default:
			err = conflict(b.Table)
		}
	}
	return err
}

// fromText turns a value that was cast to text into the cell that reading the column gives.
func (c *Column) fromText(cell Cell) Cell {
	switch {
	case cell.Kind == Null:
	case c.Type == Integer:
		n, _ := strconv.ParseInt(cell.Text, 10, 64) // the server wrote it
		return IntCell(n)
	case c.Type == Boolean:
		return TextCell(cell.Text[:1])
	}
	return cell
}
