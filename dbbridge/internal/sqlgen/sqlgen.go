// Package sqlgen writes rules as SQL, as in the DIPS section of Gordin and Pasik: conditions are a
// join, a negation is NOT EXISTS, a set-oriented instantiation is a group, and :test is HAVING.
//
// SQL's comparisons are not OPS5's. Here nil equals nil, text never equals a number, text is
// compared byte for byte, and only numbers and dates are ordered. Queries return time tags rather
// than rows, since tags decide what fires first.
//
// What a condition computes has one of three fates. If SQL has no sure way to compute it, the
// builder reports an obstacle, and the rule is not for SQL. If SQL agrees only on some values, such as
// integers that cannot overflow, the builder notes a doubt, and the query is valid only while
// [Builder.Doubts] finds no other value. Otherwise SQL always agrees.
package sqlgen

import (
	"fmt"
	"math"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/wm"
)

// A Source is where the elements of a class are.
type Source struct {
	SQL     string           // the table
	Columns []*driver.Column // by field; nil for a field that is always nil
	Unique  []*driver.Column // those of the indexes that are checked row by row

	// A mirror is a temporary copy of a class that lives in memory. It has a column tag.
	Mirror bool
	// Decimals has the fields of a mirror that hold a decimal, which SQL would take for another kind
	// of number. An entry is true if one of them is wide.
	Decimals map[int]bool
	// In any other table, tags follow from Rank, a unique integer column that ran from Low to High
	// at the start. An unchanged row has the tag Rank + Offset. The temporary table Tags holds the
	// tags of new and changed rows, by their Rank.
	Rank              *driver.Column
	Tags              string // empty while no row has changed
	Offset, Low, High int64
}

// A Builder writes one statement.
type Builder struct {
	Dialect driver.Dialect
	Symbols *wm.Symbols
	Source  func(class wm.Value) *Source
	Schema  *wm.Schema // needed only for actions
	MEA     bool
	// Hidden is an element to leave out: one that is being modified, between its two versions.
	Hidden wm.Tag

	Arguments []driver.Cell
	// Obstacle says why the statement leaves out a test, and so may find too much.
	Obstacle error
	// Notes say what the statement leaves to the engine, and why.
	Notes []string

	aliases int
	doubts  []doubt
}

// Bind adds a parameter and returns its name.
func (b *Builder) Bind(c driver.Cell) string {
	b.Arguments = append(b.Arguments, c)
	return b.dialect().parameter(fmt.Sprint("$", len(b.Arguments)), c.Kind)
}

// Tag returns the expression for the tag of a row, and the join that it needs.
func (s *Source) Tag(alias string) (tag, join string) {
	if s.Mirror {
		return alias + ".tag", ""
	}
	rank := alias + "." + driver.Quote(s.Rank.Name)
	tag = fmt.Sprintf("(%s + CAST(%d AS bigint))", rank, s.Offset)
	if s.Tags == "" {
		return tag, ""
	}
	return fmt.Sprintf("coalesce(%s_t.tag, %s)", alias, tag), fmt.Sprintf(" LEFT JOIN %s %s_t ON %[2]s_t.id = %s", s.Tags, alias, rank)
}

// Visible returns a condition that leaves out the rows that others have added since the run began, which have no tag.
func (s *Source) Visible(alias string) string {
	if s.Mirror || s.High == math.MaxInt64 {
		return always
	}
	// The + keeps a planner from taking this for a reason to read the table in the order of its key.
	known := fmt.Sprintf("(+%s.%s) BETWEEN %d AND %d", alias, driver.Quote(s.Rank.Name), s.Low, s.High)
	if s.Tags == "" {
		return known
	}
	return fmt.Sprintf("(%s OR %s_t.tag IS NOT NULL)", known, alias)
}

const (
	always = "TRUE"
	never  = "FALSE"
)

func and(terms ...string) string {
	terms = slices.DeleteFunc(slices.Clone(terms), func(term string) bool { return term == always })
	if len(terms) == 0 {
		return always
	}
	return driver.Chain(terms, " AND ")
}

func or(terms ...string) string {
	if len(terms) == 0 {
		return never
	}
	return "(" + driver.Chain(terms, " OR ") + ")"
}

func not(term string) string { return "(" + term + ") IS NOT TRUE" }
