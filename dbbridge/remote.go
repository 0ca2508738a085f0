package dbbridge

import (
	"context"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// flushRemote writes what is pending, if the database must be able to match it.
func (s *session) flushRemote(ctx context.Context) error {
	if s.pushed == nil {
		return nil
	}
	if err := s.begin(ctx); err != nil {
		return err
	}
	return s.Flush(ctx)
}

// prepare makes the database show what a rule reads as memory has it.
func (s *session) prepare(ctx context.Context, rule *ir.Rule) error {
	err := s.flushRemote(ctx)
	for c := range rule.Patterns() {
		if m := s.pushed.mirrors[c.Class]; m != nil && err == nil {
			err = s.refreshMirror(ctx, c.Class, m)
		}
	}
	return err
}

// lacksAnElement reports whether memory alone shows that a rule cannot match.
func (s *session) lacksAnElement(rule *ir.Rule) bool {
	return slices.ContainsFunc(rule.Positives, func(c *ir.Condition) bool {
		if !c.Required() || s.Remote(c.Class) {
			return false
		}
		for e := range s.host.Memory().All() {
			if c.Admits(e) {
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

func (s *session) Match(ctx context.Context, q store.Question) (matches []*store.Match, err error) {
	if s.lacksAnElement(q.Rule) {
		return nil, nil
	}
	if err := s.prepare(ctx, q.Rule); err != nil {
		return nil, err
	}
	b, sql := s.builder(), ""
	if b.MEA, b.Hidden = q.MEA, q.Hidden; q.FirstOnly {
		sql = b.FirstRow(q.Rule)
	} else {
		sql = b.Match(q.Rule)
	}
	width := len(q.Rule.Positives)
	err = s.query(ctx, b, sql, func(cells []driver.Cell) error {
		m := &store.Match{Tags: tagsOf(cells[:width])}
		if matches = append(matches, m); q.Rule.HasSets {
			m.Signature = string(addressOf(cells[:width+2]))
			if cells[width+2].Int == 0 {
				m.Aggregates = s.aggregates(q.Rule, cells[width+3:])
			}
		}
		return nil
	})
	return matches, err
}

// aggregates returns nil if one is no 64-bit integer after all.
func (s *session) aggregates(rule *ir.Rule, cells []driver.Cell) []wm.Value {
	values, sum := []wm.Value{}, &driver.Column{Type: driver.Decimal}
	for i, a := range rule.Aggregates {
		v := s.value(sum, cells[2*i])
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

func (s *session) Rows(ctx context.Context, rule *ir.Rule, first []*wm.Element) (rows [][]wm.Tag, err error) {
	if err := s.prepare(ctx, rule); err != nil {
		return nil, err
	}
	b := s.builder()
	err = s.query(ctx, b, b.Rows(rule, first), func(cells []driver.Cell) error {
		rows = append(rows, tagsOf(cells))
		return nil
	})
	return rows, err
}

func (s *session) Evict(ctx context.Context) error {
	if !slices.ContainsFunc(s.tables, func(t *table) bool { return t.remote && (!t.rows.isEmpty() || s.pending.Len() > 0) }) {
		return nil
	}
	err := s.Flush(ctx)
	s.forgetRemoteRows()
	return err
}

func (s *session) forgetRemoteRows() {
	memory := s.host.Memory()
	for _, e := range memory.OldestFirst(func(e *wm.Element) bool { return s.Remote(e.Class()) }) {
		memory.Withdraw(e)
	}
	for _, t := range s.tables {
		if t.remote {
			t.rows = rows{}
		}
	}
}
