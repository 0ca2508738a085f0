package pushdown

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// prepare brings the tables and mirrors that a rule reads up to date with memory.
func (p *mode) prepare(ctx context.Context, rule *ir.Rule) error {
	err := p.link.Update(ctx)
	for c := range rule.Patterns() {
		if m := p.mirrors[c.Class]; m != nil && err == nil {
			err = p.refreshMirror(ctx, c.Class, m)
		}
	}
	return err
}

// lacksAnElement reports whether memory alone shows that a rule cannot match.
func (p *mode) lacksAnElement(rule *ir.Rule) bool {
	return slices.ContainsFunc(rule.Positives, func(c *ir.Condition) bool {
		if !c.Required() || p.Remote(c.Class) {
			return false
		}
		for e := range p.host.Memory().All() {
			if c.Admits(p.host.Symbols(), e) {
				return false
			}
		}
		return true
	})
}

func tagsOf(cells []driver.Cell) []wm.Tag {
	tags := make([]wm.Tag, len(cells))
	for i, cell := range cells {
		tags[i] = wm.Tag(cell.Int)
	}
	return tags
}

func (p *mode) Match(ctx context.Context, q store.Question) (matches []*store.Match, err error) {
	if p.lacksAnElement(q.Rule) {
		return nil, nil
	}
	if err := p.prepare(ctx, q.Rule); err != nil {
		return nil, err
	}
	b, sql := p.builder(), ""
	if b.MEA, b.Hidden = q.MEA, q.Hidden; q.FirstOnly {
		sql = b.FirstRow(q.Rule)
	} else {
		sql = b.Match(q.Rule)
	}
	if doubts := b.Doubts(); doubts != "" {
		if err := p.query(ctx, b, doubts, func([]driver.Cell) error { return store.ErrDoubt }); err != nil {
			return nil, err
		}
	}
	width := len(q.Rule.Positives)
	err = p.query(ctx, b, sql, func(cells []driver.Cell) error {
		m := &store.Match{Tags: tagsOf(cells[:width])}
		if matches = append(matches, m); q.Rule.HasSets {
			m.Signature = signature(cells[width].Int, p.Value(exactColumn(), cells[width+1]).Int())
			if cells[width+2].Int == 0 {
				m.Aggregates = p.aggregates(q.Rule, cells[width+3:])
			}
		}
		return nil
	})
	return matches, err
}

// exactColumn stands for the result of a sum, which PostgreSQL sends as text.
func exactColumn() *driver.Column { return &driver.Column{Type: driver.Decimal, Scale: -1} }

func signature(rows, checksum int64) string { return fmt.Sprint(rows, checksum) }

func (*mode) Signature(rule *ir.Rule, rows [][]wm.Tag) string {
	return signature(int64(len(rows)), sqlgen.Checksum(rule, rows))
}

// aggregates reads the pairs of cells that [sqlgen.Builder.Match] selects for them. It returns nil if
// a value is not a 64-bit integer; the engine then computes them from the rows.
func (p *mode) aggregates(rule *ir.Rule, cells []driver.Cell) []wm.Value {
	values, sum := []wm.Value{}, exactColumn()
	for i, a := range rule.Aggregates {
		v := p.Value(sum, cells[2*i])
		if !v.IsNil() && !v.IsInt() {
			return nil
		}
		if a.Function == ir.Avg && !v.IsNil() {
			v = wm.Float(v.Float() / float64(cells[2*i+1].Int))
		}
		values = append(values, v)
	}
	return values
}

func (p *mode) Rows(ctx context.Context, rule *ir.Rule, first []*wm.Element) (rows [][]wm.Tag, err error) {
	if err := p.prepare(ctx, rule); err != nil {
		return nil, err
	}
	b := p.builder()
	err = p.query(ctx, b, b.Rows(rule, first), func(cells []driver.Cell) error {
		rows = append(rows, tagsOf(cells))
		return nil
	})
	return rows, err
}
