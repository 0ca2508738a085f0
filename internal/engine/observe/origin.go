package observe

import (
	"slices"
	"strconv"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// An Origin is where data comes from. The zero Origin is the host program.
type Origin struct {
	File  ir.DataFile
	Table bool
	Go    GoType
}

// A GoType is a type whose values have become elements. It must be comparable.
type GoType interface {
	// FieldFor names the type with the field that stands for an attribute.
	FieldFor(attribute string) string
}

// From says that the changes are data, until the result is called.
func (m *Misfits) From(origin Origin) (done func()) {
	m.origin, m.latest = &origin, &watchedClass{}
	return func() { m.origin = nil }
}

func (m *Misfits) noteOrigin(class wm.Value, origin Origin) {
	// A service may load files without end, and each holds on to its text.
	const mostKept = 16
	if origins := m.origins[class]; !slices.Contains(origins, origin) {
		m.origins[class] = slices.Insert(origins[:min(len(origins), mostKept-1)], 0, origin)
	}
}

// A place is where a value was read.
type place struct {
	column string
	pos    diag.Pos // without a File unless the cell was found
	warned bool     // the loader has warned of the cell
}

func (p place) String() string {
	if p.pos.File == nil {
		return p.column
	}
	return p.column + " at " + p.pos.String()
}

func (f *watchedField) sources() []*expect.Field {
	if f.upstream == nil {
		f.upstream = f.Upstream()
	}
	return f.upstream
}

// hasData reports whether data can have reached a field.
func (m *Misfits) hasData(f *watchedField) bool {
	return slices.ContainsFunc(f.sources(), func(source *expect.Field) bool { return m.origins[source.Class] != nil })
}

// isFromData reports whether a value that the program has put into a field was copied from data.
// A word is taken for the program's own unless a data file has it too.
func (m *Misfits) isFromData(f *watchedField, v wm.Value) bool {
	if f.native[v] || !m.hasData(f) {
		return false
	}
	if word, ok := m.space.Symbols.FindWord(m.space.Symbols.Text(v)); !ok || word != v || m.place(f, v).pos.File != nil {
		return true
	}
	if f.native == nil {
		f.native = map[wm.Value]bool{}
	}
	f.native[v] = true
	return false
}

// place finds the cell that a field's value was read from or, failing that, the nearest column.
func (m *Misfits) place(f *watchedField, v wm.Value) (nearest place) {
	for _, source := range f.sources() {
		class, attribute := m.names(source)
		for _, origin := range m.origins[source.Class] {
			column := class + " ^" + attribute
			switch {
			case origin.File != nil:
				if pos, warned := origin.File.Find(class, attribute, m.space.Symbols.Text(v)); pos.File != nil {
					return place{"column " + attribute, pos, warned}
				}
			case origin.Table:
				column = "column " + attribute + " of table " + class
			case origin.Go != nil:
				column = origin.Go.FieldFor(attribute)
			}
			if nearest.column == "" {
				nearest.column = column
			}
		}
	}
	if nearest.column == "" {
		class, attribute := m.names(f.Field)
		nearest.column = class + " ^" + attribute
	}
	return nearest
}

func (m *Misfits) names(f *expect.Field) (class, attribute string) {
	class = m.space.Symbols.Text(f.Class)
	if a, ok := m.space.Schema.Class(f.Class).AttributeAt(f.Index); ok {
		return class, a.Name
	}
	return class, strconv.Itoa(f.Index + 1)
}

func (m *Misfits) show(v wm.Value) string {
	if v.IsNumber() {
		return m.space.Symbols.Text(v)
	}
	return syntax.Quote(diag.Shorten(m.space.Symbols.Text(v)))
}
