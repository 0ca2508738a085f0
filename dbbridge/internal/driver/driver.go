// Package driver hides how SQLite and PostgreSQL differ: in their catalogs, in how values travel,
// and in how many rows are written at once.
//
// Names are always quoted and values always bound. The only SQL that is spliced in is what the
// database's own catalog says: type names and default expressions.
package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A Conn is one connection. It is not safe for concurrent use.
type Conn interface {
	Log
	// Query runs one statement, whose parameters are $1, $2 and so on. It visits each row, in a
	// slice that it uses again; visit may be nil.
	Query(ctx context.Context, sql string, arguments []Cell, visit func([]Cell) error) error
	// Begin starts a transaction, unless one is open.
	Begin(ctx context.Context, purpose Purpose) error
	Commit(ctx context.Context) error
	Rollback(ctx context.Context) error
	// Describe finds a table or a view, letter case aside. It returns nil if there is none.
	Describe(ctx context.Context, name string) (*Table, error)
	// Links finds the foreign keys and the triggers of all tables.
	Links(ctx context.Context) (Links, error)
	Create(ctx context.Context, name string, columns []*Column) error
	// Defaults evaluates a column's default for up to count new rows.
	Defaults(ctx context.Context, table *Table, column *Column, count int) ([]Cell, error)
	// Rehearse returns the key that a new row with these cells would get, without adding the row. The
	// key is NULL if the table refuses the row as it is. See [Column.Rehearsed].
	Rehearse(ctx context.Context, table *Table, key *Column, set []*Column, cells []Cell) (Cell, error)
	// Write applies batches so that foreign keys need hold only at the end. It fails with
	// store.ErrConflict if a row no longer has its old values, and in another way if a write
	// does not reach its row or a foreign key's action undoes it.
	Write(ctx context.Context, batches []*Batch) error
	// NeedSession fails, naming the feature, if temporary tables and locks would not outlast a transaction.
	NeedSession(ctx context.Context, feature string) error
	Dialect() Dialect
	// Statements counts the statements sent so far; for SQLite, those prepared.
	Statements() int64
	// Reconnections counts the times that the connection was replaced, and its temporary tables lost.
	Reconnections() int
	Close() error
}

// A Dialect is the kind of SQL that a database speaks.
type Dialect = ir.Dialect

// The dialects.
const (
	SQLite     = ir.SQLite
	PostgreSQL = ir.PostgreSQL
)

// ErrUnavailable is the cause of errors that come from the state of the database, such as a full
// disk or a wait that timed out, and not from what was asked of it.
var ErrUnavailable = errors.New("the database is unavailable")

type unavailable struct{ error }

func (u unavailable) Unwrap() error      { return u.error }
func (unavailable) Is(target error) bool { return target == ErrUnavailable }

// A Purpose says what a transaction is for.
type Purpose uint8

// The purposes.
const (
	Snapshot Purpose = iota // reading several tables as of one moment
	Writing                 // writing, while others' commits may become visible
	Isolated                // writing, while others' commits stay unseen
	Matching                // as Isolated, with many queries that are each run once
)

// Open connects to PostgreSQL if location is one of its URLs, and otherwise opens a SQLite file.
func Open(ctx context.Context, location string) (Conn, error) {
	if IsPostgresURL(location) {
		return openPostgres(ctx, location)
	}
	if scheme, _, found := strings.Cut(location, "://"); found {
		return nil, fmt.Errorf("cannot open a %s:// database; give a SQLite file or a postgres:// URL", scheme)
	}
	if strings.Contains(location, "password=") || location == "" {
		return nil, errors.New("a database is a SQLite file or a postgres:// URL")
	}
	return openSQLite(ctx, location)
}

// IsPostgresURL reports whether a location names a PostgreSQL database.
func IsPostgresURL(location string) bool {
	return strings.HasPrefix(location, "postgres://") || strings.HasPrefix(location, "postgresql://")
}

// A Cell is a value as a database has it.
type Cell struct {
	Kind  CellKind
	Int   int64
	Float float64
	Text  string // or the bytes of a blob
}

// A CellKind is one of SQLite's storage classes. PostgreSQL sends all but integers as text.
type CellKind uint8

// The kinds of cell.
const (
	Null CellKind = iota
	Int
	Float
	Text
	Blob
)

// TextCell returns a cell of text.
func TextCell(text string) Cell { return Cell{Kind: Text, Text: text} }

// IntCell returns a cell of an integer.
func IntCell(n int64) Cell { return Cell{Kind: Int, Int: n} }

// A Type is how the cells of a column become values.
type Type uint8

// The types.
const (
	Dynamic Type = iota // holds numbers and text alike
	Integer
	Real
	Decimal
	Boolean
	String
	Bytes
	Other // has a text form: dates, UUIDs, JSON, arrays and the like
)

// IsNumeric reports whether a column is meant for numbers only.
func (t Type) IsNumeric() bool { return t == Integer || t == Real || t == Decimal }

// A Column is a column of a table, or a hidden one such as rowid.
type Column struct {
	Name      string
	Type      Type
	Scale     int    // the digits that a Decimal keeps after the point; -1 for all
	Cast      string // PostgreSQL's name of the type; it has no length, since a cast to varchar(n) cuts text short
	Default   string // an expression, or empty
	NotNull   bool
	Generated bool // computed by the database
	Declared  bool // for Create: Type and Scale are declared, not inferred
	Indexed   bool // it is the first column of an index
	Exact     bool // its numbers are decimals
	// As is the type that the program declares for it, or nil. Describe leaves it to the caller.
	As *Declaration

	Spelling  string // a format that makes the column's text of its name, if a cast does not
	Always    bool   // an identity for which the database takes no value but its own
	Withheld  bool   // the role may not name it in an INSERT
	Rehearsed bool   // an identity whose sequence the role can reach only by inserting
}

// A Declaration is a program's type for a column.
type Declaration struct {
	Type        wm.Type
	Decimal     bool   // the type is one of decimals
	Converts    bool   // a cell may differ from its value, so SQL cannot judge it
	True, False string // how the column spells a boolean, if that is known
}

// moneyCast goes through numeric, since money's own text depends on the locale.
const moneyCast = "numeric::money"

// IsMoney reports whether the column has PostgreSQL's type money.
func (c *Column) IsMoney() bool { return c.Cast == moneyCast }

// IsTemporal reports whether the column has one of PostgreSQL's types for dates.
func (c *Column) IsTemporal() bool { return c.Cast == "date" || strings.HasPrefix(c.Cast, "timestamp") }

// HoldsDecimals reports whether the rules see the column's numbers as decimals.
func (c *Column) HoldsDecimals() bool { return c.As == nil && c.Exact || c.As != nil && c.As.Decimal }

// IsConverted reports whether the rules may see other values in the column than SQL does.
func (c *Column) IsConverted() bool { return c != nil && c.As != nil && c.As.Converts }

// A Table is a table or a view.
type Table struct {
	Name    string // for messages
	SQL     string // qualified and quoted
	Columns []*Column
	Key     []*Column // finds one row; nil for a view
	Rank    *Column   // an integer that is unique and orders the rows, or nil
	View    bool
	// Cascades names, as SQL does, the tables that a foreign key may change when this one does.
	Cascades    []string
	HasTriggers bool // or anything else by which a write may change any row
	Uniques     []Unique

	hasRules, hidesRows bool // PostgreSQL's rules, and its row security
	hasLooseUnique      bool // rows that differ in the columns of one of its Uniques may still collide
	isModule            bool // one of SQLite's virtual tables
}

// A Batch is rows that get the same treatment.
type Batch struct {
	Table *Table
	Verb  Verb
	// Known are the columns of Row.Old and of Row.Stored, and Set those of Row.New.
	Known, Set []*Column
	Rows       []Row
}

// A Verb is a kind of write.
type Verb uint8

// The verbs.
const (
	Delete Verb = iota
	Update
	Insert
	Keep // a row that needs no writing; such a batch is never given to Write
)

// A Row is one write. Write sets Key to that of the row afterwards, and Stored to its values if
// they may differ from what was given.
type Row struct {
	Key, New, Stored []Cell
	Old              func(known int) Cell // the value that was read; a function, since it is often not needed
}

// Quote returns a name as SQL spells it.
func Quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// Literal returns text as SQL spells it, for the places that take no parameter.
func Literal(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// Join formats each column and puts a separator between them.
func Join(columns []*Column, separator string, format func(i int, c *Column) string) string {
	return strings.Join(each(columns, format), separator)
}

func each(columns []*Column, format func(i int, c *Column) string) []string {
	parts := make([]string, len(columns))
	for i, c := range columns {
		parts[i] = format(i, c)
	}
	return parts
}

// Chain puts an associative operator between terms. It brackets a long chain in halves, since to
// SQLite each operator is a level of nesting, and it allows 1,000.
func Chain(terms []string, operator string) string {
	const longest = 32
	if len(terms) <= longest {
		return strings.Join(terms, operator)
	}
	half := len(terms) / 2
	return "(" + Chain(terms[:half], operator) + ")" + operator + "(" + Chain(terms[half:], operator) + ")"
}

func names(columns []*Column) string {
	return Join(columns, ", ", func(_ int, c *Column) string { return Quote(c.Name) })
}

// Read returns the expression that reads a column of the row named alias.
func (c *Column) Read(alias string) string {
	if c.IsMoney() {
		return alias + "." + Quote(c.Name) + "::numeric"
	}
	if c.Spelling != "" {
		return fmt.Sprintf(c.Spelling, alias+"."+Quote(c.Name))
	}
	if c.Cast != "" && (c.Type >= String || c.Type == Dynamic) {
		return alias + "." + Quote(c.Name) + "::text"
	}
	return alias + "." + Quote(c.Name)
}

// ReadAll returns a select list.
func ReadAll(alias string, columns []*Column) string {
	return Join(columns, ", ", func(_ int, c *Column) string { return c.Read(alias) })
}

// rowsOf collects the result of a query on a catalog.
func rowsOf(ctx context.Context, conn Conn, sql string, arguments ...Cell) (rows [][]Cell, err error) {
	err = conn.Query(ctx, sql, arguments, func(row []Cell) error {
		rows = append(rows, slices.Clone(row))
		return nil
	})
	return rows, err
}

// ignored is the error for a write that found its row, if it has one, and did nothing.
func ignored(b *Batch) error {
	what := [...]string{Delete: "the deletion of a row", Update: "a change to a row", Insert: "a new row"}[b.Verb]
	return fmt.Errorf("table %s ignored %s, because of a trigger, a rule, a policy or a conflict clause", b.Table.Name, what)
}

func repeatedKey(table *Table) error {
	return fmt.Errorf("a write to one row of %s reached several; name columns that are unique with :key", table.Name)
}

func conflict(table *Table) error {
	return fmt.Errorf("%w: a row of %s is no longer as it was read", store.ErrConflict, table.Name)
}
