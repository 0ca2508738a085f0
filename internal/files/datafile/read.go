package datafile

import (
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/convert"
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
		schema.Declare(t.classValue(symbols, schema), attributes, false)
	}
}

func (c *column) isNumbered() bool { return c.attribute == "" && c.offset > 0 }

// A sheet is a table whose columns have their fields.
type sheet struct {
	*table
	file    *File
	symbols *wm.Symbols
	class   *wm.Class
	series  []series // one for each column
	width   int      // the least number of fields of an element
	// grouping says that numbers may have separators although no rule asks for them. Where commas
	// delimit and nothing is quoted, no cell can hold a comma.
	grouping bool
}

// A series is the cells of one column on their way to a field.
type series struct {
	*column
	sheet  *sheet
	field  int
	spread bool          // an array fills this field and those after it
	typed  *wm.Attribute // nil unless its type is declared
	group  *group        // nil if no rule depends on its reading
	survey
	style   numberStyle
	unit    *unitPlace // what its reading drops from the amounts, if that matters
	settled bool       // its reading has been chosen
	reading reading    // nil for the plain one
}

// A reading gives the value of a cell that is not empty, or leaves it to the plain reading.
type reading func(c *cell) (_ wm.Value, ok bool)

// place finds the field of each column, and reports false after an error.
func (f *File) place(symbols *wm.Symbols, schema *wm.Schema) bool {
	f.sheets = nil
	for _, t := range f.format.tables() {
		s := &sheet{table: t, file: f, symbols: symbols, class: schema.Class(t.classValue(symbols, schema)), width: 1}
		s.grouping = !t.sparse && !t.dumped && (t.delimiter != ',' || strings.Contains(f.file.Text, `"`))
		for i := range t.columns {
			c := &t.columns[i]
			attribute, _ := s.class.Attribute(c.attribute)
			field := attribute.Field + c.offset
			if !t.sparse {
				if twin := slices.IndexFunc(s.series, func(other series) bool { return other.field == field }); twin >= 0 {
					f.problems.Errorf(c.pos, "columns %d and %d are both %s; rename one", twin+1, i+1, diag.Shorten(c.heading))
					f.sheets = nil
					return false
				}
				s.width = max(s.width, field+1)
			}
			s.series = append(s.series, series{column: c, sheet: s, field: field, spread: attribute.Vector, typed: s.class.TypedAt(field)})
		}
		f.sheets = append(f.sheets, s)
	}
	return true
}

// DumpedClasses returns the classes whose elements in the file were all written by a dump. It
// follows Read and precedes Facts.
func (f *File) DumpedClasses() map[wm.Value]bool {
	classes := map[wm.Value]bool{}
	for _, s := range f.sheets {
		if s.dumped {
			classes[s.class.Name] = true
		}
	}
	for _, s := range f.sheets {
		if !s.dumped {
			delete(classes, s.class.Name)
		}
	}
	return classes
}

// Facts returns the elements of a file that Read has read.
func (f *File) Facts() []*ir.Facts {
	// JSON's booleans become words only here, since the first spelling of a word is the one that prints.
	for i, v := range f.booleans {
		f.stale = !v.IsNil() && f.sheets[0].symbols.Word(booleanWords[i]) != v || f.stale
	}
	if f.stale && !f.failed {
		f.facts, f.stale = nil, false
		f.pass(&diag.List{}, (*series).value)
	}
	facts := f.facts
	f.facts, f.sheets = nil, nil // the file outlives the load
	return facts
}

var booleanWords = [2]string{"true", "false"}

// pass makes the elements of all rows, with problems for those of the format.
func (f *File) pass(problems *diag.List, value func(*series, *cell) wm.Value) {
	if _, delimited := f.format.(*csvFile); delimited && len(f.file.Text) >= largeFile && !f.sheets[0].dumped {
		f.passInBatches(f.sheets[0], problems, value)
		return
	}
	blocks := &blocks{file: f}
	defer func() { f.facts = blocks.facts }()
	newElement := func(width int) []wm.Value {
		if f.stale {
			return f.scratchElement(width)
		}
		return blocks.newElement(width)
	}
	sheets := map[*table]*sheet{}
	for _, s := range f.sheets {
		sheets[s.table] = s
	}
	var s *sheet
	var fields []wm.Value
	var filledBy []int // for each field, the number of the last row that had a cell for it
	row := 0
	f.format.rows(problems, func(t *table, cells []cell) bool {
		if row++; s == nil || s.table != t {
			s = sheets[t]
		}
		if !t.sparse && !t.dumped {
			s.fill(newElement(s.width), cells, value)
			return !f.problems.Full()
		}
		fields = append(fields[:0], s.class.Name)
		for i := range cells {
			c, items, series := &cells[i], cells[i:i+1], &s.series[cells[i].column]
			if c.kind == nestedCell && series.spread && c.text[0] == '[' {
				items = arrayItems(c)
			}
			filledBy = append(filledBy, make([]int, max(series.field+1-len(filledBy), 0))...)
			if filledBy[series.field] == row || series.field+len(items) > ir.MaxFields {
				problems.Errorf(f.at(c.offset), "this object has the key %s twice, or too many values under it", diag.Shorten(series.heading))
				return false
			}
			filledBy[series.field] = row
			for j := range items {
				fields = wm.SetField(fields, series.field+j, value(series, &items[j]))
			}
		}
		if t.dumped {
			fields = wm.TrimNils(fields) // empty cells must not lengthen a vector
		}
		copy(newElement(len(fields)), fields)
		return !f.problems.Full()
	})
}

// blockValues bounds a block of elements, so that its values are allocated once and never copied.
const blockValues = 1 << 15

// blocks holds the fields of a file's elements.
type blocks struct {
	file     *File
	facts    []*ir.Facts
	elements int
}

// newElement returns the empty fields of one more element.
func (b *blocks) newElement(width int) []wm.Value {
	b.elements++
	if n := len(b.facts); n == 0 || len(b.facts[n-1].Values)+width > cap(b.facts[n-1].Values) {
		count := max(min(b.elements+15, blockValues/width), 1)
		b.facts = append(b.facts, &ir.Facts{Origin: b.file.file.Name, Data: b.file, Values: make([]wm.Value, 0, count*width), Width: width})
	}
	block := b.facts[len(b.facts)-1]
	start := len(block.Values)
	if block.Width > 0 && block.Width != width { // the tables of a file can differ
		block.Ends = make([]int32, block.Len())
		for i := range block.Ends {
			block.Ends[i] = int32((i + 1) * block.Width)
		}
		block.Width = 0
	}
	if block.Values = block.Values[:start+width]; block.Width == 0 {
		block.Ends = append(block.Ends, int32(start+width))
	}
	return block.Values[start : start+width]
}

// scratchElement returns fields that are not kept, for a file whose elements will be made again.
func (f *File) scratchElement(width int) []wm.Value {
	f.scratch = slices.Grow(f.scratch[:0], width)[:width]
	return f.scratch
}

// fill sets the fields of an element from a row of a table that is neither sparse nor dumped.
func (s *sheet) fill(fields []wm.Value, cells []cell, value func(*series, *cell) wm.Value) {
	for i := range cells {
		series := &s.series[cells[i].column]
		fields[series.field] = value(series, &cells[i])
	}
	fields[0] = s.class.Name
}

func (c *cell) isEmpty() bool { return c.kind == nullCell || c.text == "" && c.isDelimited() }

// content returns the text of a cell without the apostrophe that marks it as text.
func (c *cell) content() string {
	if c.isDelimited() {
		return unguard(c.text)
	}
	return c.text
}

// value reads a cell once the reading of its column is settled.
func (s *series) value(c *cell) wm.Value {
	symbols := s.sheet.symbols
	if c.isEmpty() {
		return wm.Nil
	}
	if s.reading != nil {
		if v, ok := s.reading(c); ok {
			return v
		}
	}
	switch {
	case s.typed != nil:
		return s.readTyped(c, s.style.plainly(c.content()))
	case c.kind == decimalCell:
		if number, err := symbols.ParseDecimal(c.text); err == nil {
			return symbols.Keep(number)
		}
	case c.kind == booleanCell:
		return symbols.Word(c.text)
	case c.isDelimited() && s.codes && isExponentCode(c.text):
	case c.isDelimited():
		if number, ok := plainNumber(s.style.plainly(trim(c.text))); ok {
			return number
		}
	case c.kind == numberCell:
		if number, ok := jsonNumber(c.text); ok {
			return number
		}
	}
	return symbols.Data(c.content())
}

// readTyped reads a spelling of a cell in the declared type. Only text can be blank, so for any other
// type a blank is nil.
func (s *series) readTyped(c *cell, spelling string) wm.Value {
	v, err := s.typed.Type.Read(s.sheet.symbols, spelling)
	if err != nil && trim(spelling) != "" {
		s.errorf(c, "%w", convert.Refusal(s.sheet.symbols, s.sheet.class, s.typed, c.content(), err))
	}
	return v
}

func (s *series) errorf(c *cell, format string, args ...any) {
	s.sheet.file.failed = true
	s.sheet.file.problems.Errorf(s.sheet.file.at(c.offset), format, args...)
}

func (s *series) warnf(c *cell, format string, args ...any) {
	s.sheet.file.problems.Warnf(s.sheet.file.at(c.offset), format, args...)
}

// typesForm spells the declaration that gives the column a type.
func (s *series) typesForm(t string) string {
	return "(types " + syntax.Name(s.sheet.symbols.Text(s.sheet.class.Name)) + " ^" + syntax.Name(s.attribute) + " " + t + ")"
}
