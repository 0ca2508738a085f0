package virtual

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

func (m *Mode) builder() *sqlgen.Builder {
	return &sqlgen.Builder{Dialect: m.s.Dialect, Symbols: m.s.Symbols}
}

// readWhere visits, with their tags, the rows that satisfy an SQL condition in which the table is
// called t. A row that another client has added since the start has the tag 0.
func (m *Mode) readWhere(ctx context.Context, t *table, b *sqlgen.Builder, where string, visit func(mapping.Address, wm.Tag, []wm.Value)) error {
	tag, join := t.source.Tag("t")
	sql := fmt.Sprintf("SELECT CASE WHEN %s THEN %s ELSE 0 END, %s FROM %s t%s WHERE %s",
		t.source.Visible("t"), tag, driver.ReadAll("t", slices.Concat(t.Key, t.Known)), t.SQL, join, where)
	var fields []wm.Value
	sql, arguments := b.Finish(sql)
	return m.link.Query(ctx, sql, arguments, func(cells []driver.Cell) error {
		var misfit error
		if fields, misfit = m.s.Row(fields, t.Table.Table, cells[1:2], cells[2:]); misfit == nil {
			visit(mapping.AddressOf(cells[1:2]), wm.Tag(cells[0].Int), fields)
		}
		return misfit
	})
}

// fetch brings rows into memory, except those that it already has or has had.
func (m *Mode) fetch(ctx context.Context, t *table, b *sqlgen.Builder, where string) error {
	return m.readWhere(ctx, t, b, where, func(at mapping.Address, tag wm.Tag, fields []wm.Value) {
		if t.Rows.At(at) == nil && (tag != 0 || !t.Remote) {
			t.Rows.Add(m.s.Host.Fetched(tag, fields), at)
		}
	})
}

func (m *Mode) FetchAll(ctx context.Context, pattern *ir.Condition) error {
	if err := m.link.Update(ctx); err != nil {
		return err
	}
	for _, t := range m.tables {
		if pattern.Class.IsNil() || pattern.Class == t.Class {
			b := m.builder()
			if err := m.fetch(ctx, t, b, b.Constants(pattern, t.source, "t")); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *Mode) FetchTags(ctx context.Context, class wm.Value, tags []wm.Tag) error {
	tags = slices.DeleteFunc(slices.Clone(tags), func(tag wm.Tag) bool { return tag == 0 || m.s.Host.Memory().Find(tag) != nil })
	if len(tags) == 0 {
		return nil
	}
	if err := m.link.Update(ctx); err != nil {
		return err
	}
	for _, t := range m.tables {
		if !class.IsNil() && class != t.Class {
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
		if err := m.fetchRanks(ctx, t, ranks, later); err != nil {
			return err
		}
	}
	return nil
}

// fetchRanks fetches rows by their rank, and others by the tag that they got when they changed.
func (m *Mode) fetchRanks(ctx context.Context, t *table, ranks, tags [][]driver.Cell) error {
	if b := m.builder(); ranks != nil {
		if err := m.fetch(ctx, t, b, b.Among(t.Key, ranks)); err != nil {
			return err
		}
	}
	if tags == nil || t.source.Tags == "" {
		return nil
	}
	b := m.builder()
	changed := b.Among([]*driver.Column{{Name: "tag", Type: driver.Integer}}, tags)
	return m.fetch(ctx, t, b, fmt.Sprintf("t.%s IN (SELECT id FROM %s t WHERE %s)", driver.Quote(t.Rank.Name), t.source.Tags, changed))
}
