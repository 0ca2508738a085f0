// Package datalog keeps derived relations equal to what their rules derive. It knows nothing of
// the matcher or of time tags: it is told which elements come and go, and answers with the tuples
// that must.
//
// Tuples are rows of 32-bit numbers (values.go, table.go). Derivations are counted, never stored.
// Relations that depend on each other form a component, and each component in turn takes away the
// derivations that it has lost and then adds those that it has gained (component.go).
//
// Equal numbers can be spelled differently, as 1 and 1.0 are. Each spelling of a tuple is counted
// apart, and the relation shows the plainest one that has a derivation: field by field, an integer
// before a decimal, a shorter decimal before a longer, and a float last. Rules read that one alone,
// except within the recursion that derives it, where they read all. An expression that fails is an
// error only in an instantiation that nothing else rules out. So no result depends on the order of
// changes or of joins.
package datalog

import (
	"errors"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// A Config describes the rules of a Store and what they need.
type Config struct {
	Symbols *wm.Symbols
	Schema  *wm.Schema
	// Machine evaluates expressions and rehearses actions. It must be idle during Update and Explain.
	Machine *rhs.Machine
	// Derived has every class that the rules make, in the order in which changes are delivered.
	Derived []wm.Value
	// Rules has all the rules, whether they are Plain or not.
	Rules []Rule
	// Converts reports whether a class may hold other values than it is given, and Conform gives
	// those. Both may be nil.
	Converts func(class wm.Value) bool
	Conform  func(fields []wm.Value) ([]wm.Value, error)
}

// A Rule is a maintained rule. Its stratum counts from 0. If the rule is not Plain, it must be
// above that of every rule which makes what it reads; otherwise it need only not be below.
type Rule struct {
	*ir.Rule
	Stratum int
}

// Limits bound one Update.
type Limits struct {
	Tuples int64        // how many new tuples it may derive; negative for any number
	Stop   func() error // if not nil, asked now and then; its error ends the update
}

// ErrTooManyTuples says that an update has run into Limits.Tuples.
var ErrTooManyTuples = errors.New("too many derived tuples")

// A Store holds the derived relations of one engine, and a copy of the fields that their rules read.
type Store struct {
	config     Config
	values     dictionary
	base       wm.Lookup[*table] // by class
	derived    wm.Lookup[*table]
	relations  []*table     // the derived ones, as in Config.Derived
	tables     []*table     // all
	components []*component // each after those that it reads
	changed    []*table     // whose list of changed rows is not empty
	updated    []*component // since the last commit
	stale      int          // the number of components that are
	tuple      []id         // scratch
	fields     []wm.Value   // scratch
	run        run
}

// New returns a store in which every class is empty. It refuses a rule that is not Plain and
// depends on what it makes, and recursion through a negation.
func New(config Config) (*Store, error) {
	s := &Store{config: config, values: newDictionary()}
	s.run.store, s.run.values = s, &s.values
	return s, s.compile()
}

// Reads reports whether Add and Remove take notice of a class. They ignore derived relations.
func (s *Store) Reads(class wm.Value) bool { return s.base.Get(class) != nil }

// Add notes that an element has entered working memory. It keeps nothing of the slice.
func (s *Store) Add(fields []wm.Value) { s.count(s.base.Get(fields[0]), fields, 1) }

// Remove notes that an element which was added has left.
func (s *Store) Remove(fields []wm.Value) { s.count(s.base.Get(fields[0]), fields, -1) }

// Support notes that a rule which is not Plain derives a tuple n times more, or with a negative n
// less. The fields must be as the relation would hold them, and be spelled the same both times.
func (s *Store) Support(fields []wm.Value, n int) {
	t := s.derived.Get(fields[0])
	for field, v := range fields {
		if field > 0 && !v.IsNil() {
			t.column(field)
			t.supports.column(field)
		}
	}
	s.count(t.supports, fields, n)
}

// Stale reports whether Update has anything to do.
func (s *Store) Stale() bool { return s.stale > 0 }

// Update works out the relations of all strata up to the given one. After an error the store is
// still sound: it takes further changes, and a later Update gives the right answer.
func (s *Store) Update(stratum int, limits Limits) error {
	s.run.limits, s.run.err, s.run.made = limits, nil, 0
	for _, c := range s.components {
		if c.stale && c.stratum <= stratum {
			if err := s.run.update(c); err != nil {
				return err
			}
			c.stale = false
			s.stale--
		}
	}
	if s.stale == 0 {
		s.commit()
	}
	return nil
}

// Deliver gives the net change that updates have worked out and that has not been delivered: all
// removals, then all additions, each by relation and then in the order in which query prints. A
// tuple whose spelling changes is removed and added. The fields are valid during the call only.
// A tuple for which apply fails is delivered again next time, with those after it. Apply may call
// Add, Remove and Support, but not Update.
func (s *Store) Deliver(apply func(fields []wm.Value, added bool) error) error {
	for _, added := range [...]bool{false, true} {
		for _, t := range s.relations {
			if err := s.deliver(t, added, apply); err != nil {
				return err
			}
		}
	}
	for _, t := range s.relations {
		t.undelivered = emptied(t.undelivered)
	}
	s.tidy()
	return nil
}

// Undelivered returns how many tuples of a derived relation Deliver would remove and add.
func (s *Store) Undelivered(class wm.Value) (removals, additions int) {
	t := s.derived.Get(class)
	return t.removals, t.additions
}

// Mark protects the symbols that the store holds from the next sweep.
func (s *Store) Mark(symbols *wm.Symbols) { s.values.mark(symbols) }

// Work returns the number of rows that have been looked at, as a measure of the cost so far.
func (s *Store) Work() int64 { return s.run.work }
