package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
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
	return writeAroundCascades(ctx, p, batches)
}

func (p *postgres) holds(ctx context.Context, b *Batch) (held bool, err error) {
	var w bulkWrite
	sql := fmt.Sprintf("SELECT FROM %s WHERE NOT EXISTS (SELECT FROM %s t WHERE %s) LIMIT 1", w.source(b), b.Table.SQL, cmp.Or(strings.TrimPrefix(asRead(b), " AND "), "TRUE"))
	held = true
	err = p.inOwnStyle(ctx, slices.Concat(b.Table.Key, b.Known), func() error {
		return p.query(ctx, sql, w.parameters, func([]Cell) error {
			held = false
			return nil
		})
	})
	return held, err
}

func (p *postgres) writeStage(ctx context.Context, batches []*Batch) error {
	var read []*Column
	for _, b := range batches {
		read = append(append(read, b.Table.Key...), b.Known...)
	}
	return p.inOwnStyle(ctx, read, func() error {
		switch {
		case !changesUnique(batches):
			return p.writeTogether(ctx, batches)
		case slices.ContainsFunc(batches, func(b *Batch) bool { return b.Verb == Update && b.Table.hasLooseUnique }):
			return p.writeByTrial(ctx, batches)
		}
		return p.writeInTurns(ctx, batches)
	})
}

const deferrableAdvice = " (UNIQUE ... DEFERRABLE)"

// writeByTrial is for collisions that the values do not foretell, as of ranges that overlap. If the
// schedule meets one, it starts again and tries the rows one by one.
func (p *postgres) writeByTrial(ctx context.Context, batches []*Batch) error {
	restore := saveRows(batches)
	err := p.try(ctx, "c5_schedule", func() error { return p.writeInTurns(ctx, batches) })
	if _, collided := errors.AsType[collision](err); !collided {
		return err
	}
	restore()
	s := newSchedule(batches)
	if err := p.attempt(ctx, s, s.writes); err != nil {
		return err
	}
	return p.writeTogether(ctx, insertions(batches))
}

func insertions(batches []*Batch) []*Batch {
	return slices.DeleteFunc(slices.Clone(batches), func(b *Batch) bool { return b.Verb != Insert })
}

// attempt performs writes one by one, in whatever order succeeds.
func (p *postgres) attempt(ctx context.Context, s *schedule, writes []*write) error {
	return s.attempt(writes, deferrableAdvice, func(w *write) error {
		return p.try(ctx, "c5_row", func() error { return p.writeSome(ctx, []*write{w}, nil) })
	})
}

// writeInTurns first writes, turn by turn, the rows whose unique values others take, since a statement
// visits its rows in no certain order. All the others stay together for the sake of foreign keys.
func (p *postgres) writeInTurns(ctx context.Context, batches []*Batch) error {
	s := newSchedule(batches)
	var early, rest []*write
	for _, w := range s.writes {
		if w.batch.Verb == Update && w.isAwaited() {
			early = append(early, w)
		}
	}
	needed := map[*holding]bool{}
	for _, w := range early {
		for _, h := range w.needs {
			needed[h] = true
		}
	}
	early = early[:0]
	for _, w := range s.writes {
		if w.batch.Verb == Update && w.isAwaited() || slices.ContainsFunc(w.gives, func(h *holding) bool { return needed[h] }) {
			early = append(early, w)
		} else {
			rest = append(rest, w)
		}
	}
	if s.ring {
		if err := p.attempt(ctx, s, early); err != nil {
			return err
		}
		early = nil
	}
	for len(early) > 0 {
		n := 1
		for n < len(early) && early[n].turn == early[0].turn {
			n++
		}
		if err := p.writeSome(ctx, early[:n], nil); err != nil {
			return err
		}
		early = early[n:]
	}
	return p.writeSome(ctx, rest, insertions(batches))
}

// try writes so that the transaction survives a collision.
func (p *postgres) try(ctx context.Context, savepoint string, write func() error) error {
	if err := p.exec(ctx, "SAVEPOINT "+savepoint); err != nil {
		return err
	}
	err := write()
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && (refusal.Code == "23505" || refusal.Code == "23P01") { // unique, exclusion
		return cmp.Or(p.script(ctx, "ROLLBACK TO "+savepoint+"; RELEASE "+savepoint), error(collision{err}))
	} else if err != nil {
		return err
	}
	return p.exec(ctx, "RELEASE "+savepoint)
}

// writeSome writes single rows together with whole batches.
func (p *postgres) writeSome(ctx context.Context, writes []*write, whole []*Batch) error {
	parts, places := regroup(writes)
	if err := p.writeTogether(ctx, append(whole, parts...)); err != nil {
		return err
	}
	for i, w := range writes {
		*w.row() = *places[i]
	}
	return nil
}

// writeTogether uses as few statements as it can.
func (p *postgres) writeTogether(ctx context.Context, batches []*Batch) error {
	batches = slices.Clone(batches)
	slices.SortStableFunc(batches, func(a, b *Batch) int { return int(a.Verb) - int(b.Verb) })
	for len(batches) > 0 {
		var w bulkWrite
		for len(batches) > 0 && len(w.parameters) < mostParameters && (w.batches == nil || !standsAlone(w.batches[0]) && !standsAlone(batches[0])) {
			w.add(batches[0])
			batches = batches[1:]
		}
		if err := w.run(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

// standsAlone reports whether a batch needs a statement of its own: PostgreSQL applies no rule in a WITH.
func standsAlone(b *Batch) bool { return b.Table.hasRules }

// isBlind reports whether to insert without reading the rows back, which row security may not allow.
// The table is read again afterwards, so it is enough to know their keys.
func isBlind(b *Batch) bool {
	return b.Verb == Insert && b.Table.hidesRows && !slices.ContainsFunc(b.Table.Key, func(c *Column) bool {
		return !slices.Contains(b.Set, c) || c.Type != Integer && c.Cast != "text" && c.Cast != "uuid"
	})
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

// asRead returns the condition that the row t is the one that the source u describes.
func asRead(b *Batch) string {
	return Join(b.Table.Key, " AND ", func(i int, c *Column) string { return fmt.Sprintf("t.%s = u.k%d::%s", Quote(c.Name), i, c.Cast) }) +
		Join(b.Known, "", func(i int, c *Column) string {
			if c.Type >= String {
				return fmt.Sprintf(" AND %s IS NOT DISTINCT FROM u.o%d", c.Read("t"), i)
			}
			return fmt.Sprintf(" AND t.%s IS NOT DISTINCT FROM u.o%d::%s", Quote(c.Name), i, c.Cast)
		})
}

func (w *bulkWrite) add(b *Batch) {
	t, source, same := b.Table, w.source(b), asRead(b)
	value := func(i int, c *Column) string { return fmt.Sprintf("u.n%d::%s", i, c.Cast) }
	texts := each(slices.Concat(t.Key, b.Known), func(_ int, c *Column) string { return c.Read("t") + "::text" })
	stored, nothing := "ARRAY["+strings.Join(texts, ", ")+"]", "'{}'::text[]"
	if standsAlone(b) {
		stored = strings.Join(texts, ", ")
	} else if isBlind(b) {
		stored = nothing
	}
	var sql string
	switch b.Verb {
	case Delete:
		sql = fmt.Sprintf("DELETE FROM %s t USING %s WHERE %s RETURNING u.i, %s", t.SQL, source, same, nothing)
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
	w.batches, w.queries = append(w.batches, b), append(w.queries, sql)
}

// statement selects, for each row that is written, its index, its key and its values. Unless there is
// a batch that stands alone, the number of the batch comes first.
func (w *bulkWrite) statement() string {
	if standsAlone(w.batches[0]) {
		return w.queries[0]
	}
	width := 0
	for _, b := range w.batches {
		width = max(width, len(b.Table.Key)+len(b.Known))
	}
	list := ""
	for i := range width {
		list += fmt.Sprintf(", v[%d]", i+1)
	}
	var queries, selects []string
	for n, query := range w.queries {
		queries, selects = append(queries, fmt.Sprintf("w%d(i, v) AS (%s)", n, query)), append(selects, fmt.Sprintf("SELECT %d, i%s FROM w%[1]d", n, list))
	}
	return "WITH " + strings.Join(queries, ",\n") + "\n" + strings.Join(selects, " UNION ALL ")
}

func (w *bulkWrite) run(ctx context.Context, p *postgres) error {
	counts, written := make([]int, len(w.batches)), make([][]bool, len(w.batches))
	for n, b := range w.batches {
		written[n] = make([]bool, len(b.Rows))
	}
	err := p.query(ctx, w.statement(), w.parameters, func(cells []Cell) error {
		n := 0
		if !standsAlone(w.batches[0]) {
			n, cells = int(cells[0].Int), cells[1:]
		}
		b, i := w.batches[n], int(cells[0].Int)
		if b.Verb == Insert {
			i = counts[n]
		}
		if i >= len(b.Rows) || written[n][i] {
			return repeatedKey(b.Table)
		}
		counts[n]++
		written[n][i] = true
		b.store(&b.Rows[i], cells[1:])
		return nil
	})
	for n, b := range w.batches {
		if err == nil && counts[n] < len(b.Rows) {
			err = p.whyUnwritten(ctx, b, slices.Index(written[n], false))
		}
	}
	return err
}

// store keeps what the database returned for a row.
func (b *Batch) store(row *Row, cells []Cell) {
	switch keys := len(b.Table.Key); {
	case b.Verb == Delete:
	case isBlind(b):
		row.Key = make([]Cell, keys)
		for i, c := range b.Table.Key {
			row.Key[i] = row.New[slices.Index(b.Set, c)]
		}
	default:
		cells = slices.Clone(cells[:keys+len(b.Known)])
		for j, c := range slices.Concat(b.Table.Key, b.Known) {
			cells[j] = c.fromText(cells[j])
		}
		row.Key, row.Stored = cells[:keys], cells[keys:]
	}
}

// whyUnwritten tells a row that has changed, where trying again may help, from one that is protected.
func (p *postgres) whyUnwritten(ctx context.Context, b *Batch, index int) error {
	if b.Verb == Insert {
		return ignored(b)
	}
	var w bulkWrite
	one, why := *b, conflict(b.Table)
	one.Rows = b.Rows[index : index+1]
	sql := fmt.Sprintf("SELECT FROM %s t, %s WHERE %s", b.Table.SQL, w.source(&one), asRead(b))
	err := p.query(ctx, sql, w.parameters, func([]Cell) error {
		why = ignored(b)
		return nil
	})
	return cmp.Or(err, why)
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
