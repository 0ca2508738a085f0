package store

import (
	"context"
	"errors"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Fetcher brings rows into memory from the tables that were not loaded: the virtual ones, and the
// remote ones of a Matcher. It never brings a row that memory has or has removed.
type Fetcher interface {
	// Unloaded reports whether a class has a table that was not loaded.
	Unloaded(class wm.Value) bool
	// Demand fetches the rows that pass a condition's constant tests and have one of the keys in
	// the given fields. A key that was asked for before costs no query.
	Demand(ctx context.Context, c *ir.Condition, fields []int, keys [][]wm.Value) error
	// FetchAll fetches the rows that pass a pattern's constant tests.
	FetchAll(ctx context.Context, pattern *ir.Condition) error
	// FetchTags fetches rows by their tags. If the class is nil, it looks in every table.
	FetchTags(ctx context.Context, class wm.Value, tags []wm.Tag) error

	// These bring no row into memory.

	// HasGenatom reports whether an unloaded table holds the symbol that genatom makes of a number.
	HasGenatom(ctx context.Context, number int64) (bool, error)
	// Sample visits, of the rows that pass a pattern's constant tests, one with a number in a field,
	// one with a date and one with other text, as far as there are such.
	Sample(ctx context.Context, pattern *ir.Condition, field int, visit func(fields []wm.Value)) error
	// Revision grows whenever an unloaded table may have gained values that memory has not seen.
	Revision(class wm.Value) int
}

// A Matcher matches rules inside the database. It keeps no conflict set and no refraction; it
// answers questions. The rows of a remote class are in memory only while a step needs them.
type Matcher interface {
	// Remote reports whether the rows of a class stay in the database.
	Remote(class wm.Value) bool
	// Pushed returns the form in which the database matches a rule, or nil if it does not. The
	// other methods take that form.
	Pushed(rule *ir.Rule) *ir.Rule
	// Match returns instantiations, in any order. The engine must still evaluate their :test
	// clauses, since SQL cannot decide them all. After ErrDoubt the transaction goes on.
	Match(ctx context.Context, q Question) ([]*Match, error)
	// Signature returns what Match would give an instantiation with sets that has these rows.
	Signature(rule *ir.Rule, rows [][]wm.Tag) string
	// Rows returns the tags of each row of the instantiation whose first row is given.
	Rows(ctx context.Context, rule *ir.Rule, first []*wm.Element) ([][]wm.Tag, error)
	// PrepareBulk chooses the targets of one of a rule's set actions, in the instantiation whose
	// first row is given. It returns nil if the engine must fetch the rows and do the action itself.
	PrepareBulk(ctx context.Context, rule *ir.Rule, first []*wm.Element, action ir.Action) (Bulk, error)
	// Derive fires every instantiation of a deductive rule inside the database. It does nothing and
	// returns 0 if SQL cannot do that, or if it would take more than mostFirings.
	Derive(ctx context.Context, q Question, mostFirings int64) (firings int64, err error)
	// Evict takes the rows of remote classes out of memory again.
	Evict(ctx context.Context) error
}

// ErrDoubt says that the rows now hold a value on which SQL might compute otherwise than the rules,
// so the engine must answer the question itself.
var ErrDoubt = errors.New("the database cannot be sure of the matches")

// A Question asks for the instantiations of a rule.
type Question struct {
	Rule      *ir.Rule
	MEA       bool   // the strategy, which decides what comes first
	Hidden    wm.Tag // an element to leave out
	FirstOnly bool   // only the one that would fire first; for a rule without sets
}

// A Match is an instantiation.
type Match struct {
	Tags       []wm.Tag   // of its first row; 0 for an empty optional set
	Signature  string     // changes when a row enters or leaves
	Aggregates []wm.Value // by index; nil if they must be computed from the rows
}

// A Bulk performs a set action without fetching its rows.
type Bulk func(context.Context) error
