package dbbridge

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A table that is not loaded still needs tags for its rows, in the order in which loading would
// have given them. It reserves one for each value of its rank, from the lowest to the highest.
//
// The rows of a virtual table are fetched when a join first asks for them, and then stay in
// memory like any others. Fetching too many does no harm.

// reserve gives a table that is not loaded its tags.
func (s *session) reserve(ctx context.Context, t *table) error {
	if t.Rank == nil {
		return fmt.Errorf("table %s cannot be :virtual without a unique integer column to order its rows; name one with :key", t.Name)
	}
	t.Key, t.source = []*driver.Column{t.Rank}, &sqlgen.Source{SQL: t.SQL, Columns: t.columnAt, Rank: t.Rank, Low: 1}
	rank := driver.Quote(t.Rank.Name)
	return s.conn.Query(ctx, fmt.Sprintf("SELECT (SELECT min(%s) FROM %s), (SELECT max(%[1]s) FROM %[2]s)", rank, t.SQL), nil, func(cells []driver.Cell) error {
		source, memory := t.source, s.host.Memory()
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

func (s *session) builder() *sqlgen.Builder {
	return &sqlgen.Builder{Postgres: s.postgres, Symbols: s.symbols, Source: s.sourceOf}
}

func (s *session) query(ctx context.Context, b *sqlgen.Builder, sql string, visit func([]driver.Cell) error) error {
	if s.pushed != nil { // its temporary tables belong to the transaction
		if err := s.begin(ctx); err != nil {
			return err
		}
	}
	sql, arguments := b.Finish(sql)
	return s.conn.Query(ctx, sql, arguments, visit)
}

// readWhere visits the rows of an unloaded table for which a condition on t holds, with their
// tags. A row that another client has added since the start has the tag 0.
func (s *session) readWhere(ctx context.Context, t *table, b *sqlgen.Builder, where string, visit func(address, wm.Tag, []wm.Value)) error {
	tag, join := t.source.Tag("t")
	sql := fmt.Sprintf("SELECT CASE WHEN %s THEN %s ELSE 0 END, %s FROM %s t%s WHERE %s",
		t.source.Visible("t"), tag, driver.ReadAll("t", slices.Concat(t.Key, t.known)), t.SQL, join, where)
	var fields []wm.Value
	return s.query(ctx, b, sql, func(cells []driver.Cell) error {
		fields = s.fields(fields, t, cells[2:])
		visit(addressOf(cells[1:2]), wm.Tag(cells[0].Int), fields)
		return nil
	})
}

// fetch brings rows into memory, except those that it already has or has had.
func (s *session) fetch(ctx context.Context, t *table, b *sqlgen.Builder, where string) error {
	return s.readWhere(ctx, t, b, where, func(at address, tag wm.Tag, fields []wm.Value) {
		if t.rows.at(at) == nil && (tag != 0 || !t.remote) {
			e := s.host.Fetched(tag, fields)
			t.rows.set(e.ID, row{e, at})
		}
	})
}

// A demand is the keys for which a condition has asked.
type demand struct {
	condition *ir.Condition
	fields    []int
	asked     map[string]bool
	keys      [][]wm.Value
}

func (s *session) Unloaded(class wm.Value) bool {
	return s.byClass[class] != nil && s.byClass[class].source != nil
}

func (s *session) Demand(ctx context.Context, c *ir.Condition, fields []int, keys [][]wm.Value) error {
	t := s.byClass[c.Class]
	i := slices.IndexFunc(t.demands, func(d *demand) bool { return d.condition == c && slices.Equal(d.fields, fields) })
	if i < 0 {
		i, t.demands = len(t.demands), append(t.demands, &demand{condition: c, fields: fields, asked: map[string]bool{}})
		s.checkIndex(t, c, fields)
	}
	d := t.demands[i]
	var fresh [][]wm.Value
	var text []byte
	for _, key := range keys {
		text = text[:0]
		for _, v := range key {
			text = s.symbols.Keep(v).AppendKey(text)
		}
		if !d.asked[string(text)] {
			d.asked[string(text)], fresh = true, append(fresh, key)
		}
	}
	err := s.eachLookup(t, d, fresh, func(b *sqlgen.Builder, where string) error { return s.fetch(ctx, t, b, where) })
	if d.keys = append(d.keys, fresh...); err != nil {
		t.demands = slices.Delete(t.demands, i, i+1) // so that they are asked for again
	}
	return err
}

func (s *session) checkIndex(t *table, c *ir.Condition, fields []int) {
	var names []string
	for _, field := range slices.Concat(fields, slices.Sorted(maps.Keys(c.Equalities()))) {
		if column := t.columnOf(field); column != nil && (column.Indexed || column == t.Rank) {
			return
		} else if column != nil {
			names = append(names, driver.Quote(column.Name))
		}
	}
	if names != nil && !t.View {
		s.host.Warn(diag.Errorf(c.Pos, "table %s has no index for this condition, so each lookup reads all of it; to make one: CREATE INDEX %s ON %s (%s)",
			t.Name, driver.Quote(strings.ReplaceAll(t.Name+"_"+names[0], `"`, "")), t.SQL, strings.Join(names, ", ")))
	}
}

func (t *table) columnOf(field int) *driver.Column {
	if field < len(t.columnAt) {
		return t.columnAt[field]
	}
	return nil
}

func (s *session) FetchAll(ctx context.Context, pattern *ir.Condition) error {
	if err := s.flushRemote(ctx); err != nil {
		return err
	}
	for _, t := range s.tables {
		if t.source != nil && (pattern.Class.IsNil() || pattern.Class == t.class) {
			b := s.builder()
			if err := s.fetch(ctx, t, b, b.Constants(pattern, t.source, "t")); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *session) FetchTags(ctx context.Context, class wm.Value, tags []wm.Tag) error {
	tags = slices.DeleteFunc(slices.Clone(tags), func(tag wm.Tag) bool { return tag == 0 || s.host.Memory().Find(tag) != nil })
	if len(tags) == 0 {
		return nil
	}
	if err := s.flushRemote(ctx); err != nil {
		return err
	}
	for _, t := range s.tables {
		if t.source == nil || !class.IsNil() && class != t.class {
			continue
		}
		var ranks, later [][]driver.Cell
		for _, tag := range tags {
			if rank := int64(tag) - t.source.Offset; rank >= t.source.Low && rank <= t.source.High {
				ranks = append(ranks, []driver.Cell{driver.IntCell(rank)})
			} else {
				later = append(later, []driver.Cell{driver.IntCell(int64(tag))})
			}
		}
		if err := s.fetchRanks(ctx, t, ranks, later); err != nil {
			return err
		}
	}
	return nil
}

// fetchRanks fetches rows by their rank, and others by the tag that they got when they changed.
func (s *session) fetchRanks(ctx context.Context, t *table, ranks, tags [][]driver.Cell) error {
	if b := s.builder(); ranks != nil {
		if err := s.fetch(ctx, t, b, s.among(b, t.Key, ranks)); err != nil {
			return err
		}
	}
	if tags == nil || t.source.Tags == "" {
		return nil
	}
	b := s.builder()
	changed := s.among(b, []*driver.Column{{Name: "tag", Type: driver.Integer}}, tags)
	return s.fetch(ctx, t, b, fmt.Sprintf("t.%s IN (SELECT id FROM %s t WHERE %s)", driver.Quote(t.Rank.Name), t.source.Tags, changed))
}

// resyncVirtual reads again the rows that memory has, and all that has been asked for.
func (s *session) resyncVirtual(ctx context.Context, t *table, visit func(address, []wm.Value)) error {
	read := func(b *sqlgen.Builder, where string) error {
		return s.readWhere(ctx, t, b, where+" ORDER BY 2", func(at address, _ wm.Tag, fields []wm.Value) { visit(at, fields) })
	}
	var held [][]driver.Cell
	for r := range t.rows.all() {
		held = append(held, r.at.key())
	}
	if b := s.builder(); held != nil {
		if err := read(b, s.among(b, t.Key, held)); err != nil {
			return err
		}
	}
	for _, d := range t.demands {
		if err := s.eachLookup(t, d, d.keys, read); err != nil {
			return err
		}
	}
	return nil
}
