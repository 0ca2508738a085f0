package virtual

import (
	"context"
	"strconv"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Loading shows the engine every value, on which genatom and the warnings about data rely. Of a table
// that is not loaded they ask what they need to know.

// Revise notes that a table may have gained values which memory has not seen.
func (m *Mode) Revise(class wm.Value) {
	t := m.byClass[class]
	t.revision, t.searched = t.revision+1, false
}

func (m *Mode) Revision(class wm.Value) int { return m.byClass[class].revision }

func (m *Mode) HasGenatom(ctx context.Context, number int64) (bool, error) {
	err := m.FindGenatoms(ctx)
	return m.genatoms[number], err
}

// FindGenatoms notes the symbols in the tables that genatom could give.
func (m *Mode) FindGenatoms(ctx context.Context) error {
	for _, t := range m.tables {
		if t.searched {
			continue
		}
		b := m.builder()
		if sql := b.Genatoms(t.source); sql != "" {
			sql, arguments := b.Finish(sql)
			if err := m.link.Query(ctx, sql, arguments, m.noteGenatoms); err != nil {
				return err
			}
		}
		t.searched = true
	}
	return nil
}

func (m *Mode) noteGenatoms(cells []driver.Cell) error {
	for _, cell := range cells {
		digits, found := strings.CutPrefix(cell.Text, "g")
		if number, err := strconv.ParseInt(digits, 10, 64); found && err == nil && digits[0] > '0' {
			m.genatoms[number] = true
		}
	}
	return nil
}

func (m *Mode) Sample(ctx context.Context, pattern *ir.Condition, field int, visit func(fields []wm.Value)) error {
	t, b := m.byClass[pattern.Class], m.builder()
	where := b.Samples(pattern, t.source, field)
	if where == "" {
		return nil
	}
	return m.readWhere(ctx, t, b, where+" ORDER BY 2", func(_ mapping.Address, _ wm.Tag, fields []wm.Value) { visit(fields) })
}
