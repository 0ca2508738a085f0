package datafile

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Declare adds the file's classes and attributes to a schema.
func (f *File) Declare(symbols *wm.Symbols, schema *wm.Schema) {
	for _, t := range f.format.tables() {
		var attributes []string
		for _, c := range t.columns {
			if c.vector {
				schema.DeclareVector(c.attribute)
			}
			if !c.isNumbered() && c.offset == 0 {
				attributes = append(attributes, c.attribute)
			}
		}
		schema.Declare(classValue(symbols, schema, t.class), attributes, false)
	}
}

func (c *column) isNumbered() bool { return c.attribute == "" && c.offset > 0 }

// A sheet is a table whose columns have their fields.
type sheet struct {
	*table
	class  *wm.Class
	fields []int
	vector []bool
	typed  []*wm.Attribute
	styles []numberStyle
	doubts []doubt
	width  int
}

func (f *File) newSheet(t *table, class *wm.Class) *sheet {
	s := &sheet{table: t, class: class, width: 1, styles: make([]numberStyle, len(t.columns)), doubts: make([]doubt, len(t.columns))}
	for i, c := range t.columns {
		attribute, _ := class.Attribute(c.attribute)
		field := attribute.Field + c.offset
		if !t.sparse {
			if twin := slices.Index(s.fields, field); twin >= 0 {
				f.problems.Errorf(c.pos, "columns %d and %d are both %s; rename one", twin+1, i+1, diag.Shorten(c.heading))
				return nil
			}
			s.width = max(s.width, field+1)
		}
		s.fields, s.vector, s.typed = append(s.fields, field), append(s.vector, attribute.Vector), append(s.typed, class.TypedAt(field))
	}
	return s
}

// Read visits the fields of each element. The slice is valid only during the visit.
func (f *File) Read(symbols *wm.Symbols, schema *wm.Schema, visit func([]wm.Value)) {
	sheets := map[*table]*sheet{}
	for _, t := range f.format.tables() {
		if sheets[t] = f.newSheet(t, schema.Class(classValue(symbols, schema, t.class))); sheets[t] == nil || !f.findNumberStyles(sheets[t]) {
			return
		}
	}
	var fields []wm.Value
	taken := map[int]bool{}
	f.format.rows(f.problems, func(t *table, cells []cell) bool {
		s := sheets[t]
		fields = append(append(fields[:0], s.class.Name), make([]wm.Value, s.width-1)...)
		clear(taken)
		for i := range cells {
			c, values := &cells[i], cells[i:i+1]
			field := s.fields[c.column]
			if c.kind == nestedCell && s.vector[c.column] && c.text[0] == '[' {
				values = arrayItems(c)
			}
			if t.sparse {
				if taken[field] || field+len(values) > ir.MaxFields {
					f.problems.Errorf(f.at(c.offset), "this object has the key %s twice, or too many values under it", diag.Shorten(t.columns[c.column].heading))
					return false
				}
				taken[field] = true
			}
			for j := range values {
				fields = wm.SetField(fields, field+j, f.value(symbols, s, &values[j]))
			}
		}
		if t.dumped {
			fields = wm.TrimNils(fields) // empty cells must not lengthen a vector
		}
		visit(fields)
		return !f.problems.Full()
	})
	for _, t := range f.format.tables() {
		f.reportDoubts(sheets[t])
	}
}

func (f *File) value(symbols *wm.Symbols, s *sheet, c *cell) wm.Value {
	typed, style := s.typed[c.column], s.styles[c.column]
	switch {
	case c.kind == nullCell, c.isDelimited() && c.text == "":
		return wm.Nil
	case typed != nil && c.isDelimited():
		return readTyped(symbols, s.class, typed, style.plainly(unguard(c.text)), f.at(c.offset), f.problems)
	case typed != nil:
		return readTyped(symbols, s.class, typed, c.text, f.at(c.offset), f.problems)
	case c.isDelimited():
		v := style.value(symbols, c.text)
		s.doubts[c.column].note(c, v)
		return v
	case c.kind == decimalCell:
		if number, err := symbols.ParseDecimal(c.text); err == nil {
			return symbols.Keep(number)
		}
	case c.kind == booleanCell:
		return symbols.Word(c.text)
	case c.kind == numberCell:
		if number, ok := jsonNumber(c.text); ok {
			return number
		}
	}
	return symbols.Data(c.text)
}
