package datafile

import "github.com/c5/c5/internal/diag"

// A format cuts the text of one file into tables. It makes no values.
type format interface {
	// tables returns the tables of the file, in the order in which their classes are declared.
	tables() []*table
	// rows visits the rows of all tables, in the order in which they become elements, until visit
	// returns false. The cells are valid only during the visit, but their texts stay so. It may be
	// called several times and gives the same rows each time; all calls but one get a scratch list
	// of problems.
	rows(problems *diag.List, visit func(t *table, cells []cell) bool)
}

// A table is the rows that one file has for one class.
type table struct {
	class string
	// numeral says that the class is the number which it spells. Only a dump has such a class.
	numeral bool
	columns []column
	// sparse says that a row has cells for any of the columns in any order, as in JSON. Two columns
	// may then name one attribute, as long as no row has both.
	sparse bool
	// dumped says that a dump wrote the table, so its cells are read as written whatever the rules do.
	dumped bool
	// delimiter is what separates the cells, or 0. A semicolon hints at decimal commas.
	delimiter byte
}

// A column fills an attribute, a later place of a vector, or a numbered field.
type column struct {
	heading   string
	pos       diag.Pos
	attribute string // empty for a numbered field
	offset    int    // added to the attribute's field; for a numbered field, its index
	vector    bool   // it makes its attribute a vector attribute
}

// A cell is one value as the file spells it.
type cell struct {
	text   string // without padding, quotes and escapes
	offset int    // in the file
	column int32  // an index of the table's columns
	kind   kind
}

type kind uint8

const (
	bareCell    kind = iota // delimited text; if it is empty, it is nil
	quotedCell              // the same in quotes
	stringCell              // JSON text, which only the rules can make anything else
	numberCell              // a JSON number
	decimalCell             // a number that a dump says is a decimal
	booleanCell             // true or false
	nullCell
	nestedCell // an object or an array, as compact JSON; under a vector attribute, see arrayItems
)

func (c *cell) isDelimited() bool { return c.kind <= quotedCell }
