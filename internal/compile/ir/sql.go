package ir

// A Dialect is a kind of SQL.
type Dialect uint8

// The dialects.
const (
	SQLite Dialect = iota
	PostgreSQL
)

func (d Dialect) String() string { return [...]string{"SQLite", "PostgreSQL"}[d] }

// An SQLForm says how databases compute a function, and on which arguments they are sure to give
// what its Eval does. Others are left to Eval.
type SQLForm struct {
	// Takes is Symbols, for UTF-8 text without zero bytes, or else some kinds of number. The size of
	// a number that it gives is at most that of its largest argument, or the length of a text.
	Takes Kinds
	ASCII bool // the text must have no other characters
	// SpellsNil is set if, in an action, nil is text to the function and not an error.
	SpellsNil bool
	// Decides is set if the function gives true or false, and the SQL is a condition.
	Decides bool
	// Templates are formats for fmt with a string for each argument. A function of any number of
	// arguments has one for two, which is repeated. A dialect without a template cannot compute it.
	Templates map[Dialect]string
}
