package datafile

import (
	"slices"
	"strings"

	"github.com/c5/c5/internal/diag"
)

// Find returns the first cell of a column that has a text, or no place, and whether reading the file
// gave a warning there. It cuts the file again, so that no load has to keep the places of its cells.
func (f *File) Find(class, attribute, text string) (pos diag.Pos, warned bool) {
	f.finding.Lock() // the engines of a program share the file, and a format keeps state while it cuts
	defer f.finding.Unlock()
	f.format.rows(&diag.List{}, func(t *table, cells []cell) bool {
		at := slices.IndexFunc(cells, func(c cell) bool {
			return c.text == text && strings.EqualFold(t.columns[c.column].attribute, attribute) && strings.EqualFold(t.class, class)
		})
		if at >= 0 {
			pos = f.at(cells[at].offset)
		}
		return at < 0
	})
	return pos, pos.File != nil && slices.ContainsFunc(f.problems.Warnings, func(w *diag.Error) bool { return w.Pos == pos })
}
