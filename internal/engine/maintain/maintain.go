// Package maintain keeps the derived relations of an engine equal to what its maintained rules derive.
//
// A change to working memory is only noted. When memory is about to be read, the strata are brought
// up to date in turn, and then the net difference is applied. Package datalog holds the tuples and
// evaluates the plain rules. The others, which have sets, are matched by a network of their own and
// give it counted supports (gather.go).
//
// Derived relations can also be changed behind the rules' back: by a rollback, by a database, or by
// holding tuples before they were derived. Such tuples are remembered, and put right by the next
// update (drift.go). So nothing here has to be undone.
package maintain

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

// A Maintainer is the keeper of one engine's derived relations.
type Maintainer struct {
	cycle *cycle.Cycle
	space *workspace.Workspace

	plan      *catalog.Maintenance // nil while there are no maintained rules
	schema    *wm.Schema           // that the plan was made for; nil once the rules have changed
	relations []wm.Value           // the derived ones, in order of declaration
	strata    []*stratum
	store     *datalog.Store
	gatherer  *gatherer // nil if every rule is plain

	stale     bool // there may be something to update
	failed    bool // the latest update did, and nothing has been asked for since
	applying  bool // the changes of memory are its own
	batches   map[wm.Value]*batch
	drift     drift
	workSoFar int64 // of the stores that have been replaced
}

// New puts a maintainer in charge of a cycle's derived relations.
func New(c *cycle.Cycle) *Maintainer {
	m := &Maintainer{cycle: c, space: c.Space, stale: true}
	m.space.SetKeeper(m)
	m.space.Listen(m.changed)
	m.space.Hold(m.mark)
	c.Listen(cycle.Listener{BeforeMatch: m.update})
	c.Rules.Listen(rulebase.Listener{Retired: m.revised, Added: func(id int, _ *ir.Rule) error {
		m.revised(id)
		return nil
	}})
	return m
}

func (m *Maintainer) revised(rule int) {
	if m.cycle.Rules.Catalog.Maintained(rule) != catalog.None {
		m.schema, m.failed = nil, false
	}
}

// Derives reports whether a class is derived.
func (m *Maintainer) Derives(class wm.Value) bool {
	return m.replan() == nil && m.plan != nil && m.plan.Derived[class] != nil
}

// Refusal returns the error for a request to change a class, or nil if it may be changed.
func (m *Maintainer) Refusal(class wm.Value) error {
	if err := m.replan(); err != nil {
		return err
	}
	return m.plan.Refusal(m.space.Symbols, class)
}

// Due reports whether an update has something to do, other than to fail as the latest has.
func (m *Maintainer) Due() bool { return (m.stale || m.schema != m.space.Schema) && !m.failed }

// Work returns the number of tests and of tokens that deriving has taken.
func (m *Maintainer) Work() (tests, tokens int64) {
	if m.gatherer != nil {
		tests, tokens = m.gatherer.matcher.Work()
	}
	if m.store != nil {
		tests += m.store.Work()
	}
	return tests + m.workSoFar, tokens
}

// replan starts afresh from working memory, if the maintained rules or the classes have changed.
func (m *Maintainer) replan() error {
	if m.schema == m.space.Schema {
		return nil
	}
	var problems diag.List
	plan := m.cycle.Rules.Catalog.PlanMaintenance(m.space.Symbols, m.space.Schema, &problems)
	if len(problems.Errors) > 0 {
		return problems.Errors[0]
	}
	if err := m.removeOrphans(plan); err != nil {
		return err
	}
	m.workSoFar, _ = m.Work()
	m.plan, m.store, m.gatherer, m.strata, m.drift = plan, nil, nil, nil, drift{}
	if plan != nil {
		if err := m.build(); err != nil {
			m.store = nil
			return err
		}
		for element := range m.space.Memory.All() {
			if plan.Derived[element.Class()] != nil {
				m.drift.want(element.Fields, false)
			} else {
				m.note(element, true)
			}
		}
	}
	m.schema, m.stale = m.space.Schema, true
	return nil
}

// removeOrphans empties the relations that no rule derives any more.
func (m *Maintainer) removeOrphans(next *catalog.Maintenance) error {
	orphaned := slices.DeleteFunc(slices.Clone(m.relations), func(class wm.Value) bool { return next != nil && next.Derived[class] != nil })
	if len(orphaned) > 0 {
		orphans := m.space.Memory.OldestFirst(func(e *wm.Element) bool { return slices.Contains(orphaned, e.Class()) })
		slices.SortStableFunc(orphans, func(a, b *wm.Element) int { return m.compare(a.Fields, b.Fields) })
		m.applying = true
		defer func() { m.applying = false }()
		for _, orphan := range orphans {
			if err := m.space.Derive(orphan, nil); err != nil {
				return err
			}
		}
	}
	m.relations = nil
	return nil
}

// build makes an empty store and an empty network for the plan.
func (m *Maintainer) build() (err error) {
	if err := m.checkLoaded(); err != nil {
		return err
	}
	m.batches = map[wm.Value]*batch{}
	for _, class := range m.space.Schema.Relations() {
		if m.plan.Derived[class] != nil && m.batches[class] == nil {
			m.relations, m.batches[class] = append(m.relations, class), &batch{}
		}
	}
	var rules []datalog.Rule
	m.strata, rules = m.stratify()
	m.store, err = datalog.New(datalog.Config{Symbols: m.space.Symbols, Schema: m.space.Schema, Machine: &m.cycle.Machine,
		Derived: m.relations, Rules: rules, Conform: m.space.Conform,
		Converts: func(class wm.Value) bool { return m.space.Backing() != nil || m.space.Schema.Class(class).HasTypes() }})
	if err == nil {
		m.gatherer = m.newGatherer()
	}
	return err
}

// checkLoaded refuses a rule that needs a table which is not in memory.
func (m *Maintainer) checkLoaded() error {
	backing := m.space.Backing()
	if backing == nil {
		return nil
	}
	for _, t := range m.plan.Net.Transitions {
		for _, arc := range slices.Concat(t.Inputs, t.Outputs) {
			for _, class := range m.space.Schema.Classes() {
				if (arc.Place.Class == class.Name || arc.Place.Class.IsNil()) && backing.Unloaded(class.Name) {
					return diag.Errorf(arc.Pos, "maintained rule %s needs all the rows of %s in memory, and that table was not loaded",
						t.Rule.Name.Text, m.space.Symbols.Text(class.Name))
				}
			}
		}
	}
	return nil
}

func (m *Maintainer) changed(c wm.Change, cause workspace.Cause) {
	if m.applying || m.store == nil {
		return
	}
	if cause == workspace.Requested {
		m.failed = false
	}
	if element := c.Element(); m.space.Relation(element.Class()) != nil && m.plan.Derived[element.Class()] != nil {
		m.drifted(c, cause)
		return
	}
	if c.Old != nil {
		m.note(c.Old, false)
	}
	if c.New != nil {
		m.note(c.New, true)
	}
}

// note tells the rules of an element that is not derived.
func (m *Maintainer) note(e *wm.Element, entered bool) {
	if m.store.Reads(e.Class()) {
		if m.stale = true; entered {
			m.store.Add(e.Fields)
		} else {
			m.store.Remove(e.Fields)
		}
	}
	if m.gatherer != nil && m.gatherer.show(e, entered) {
		m.stale = true
	}
}

// Update makes the derived relations hold what their rules derive now.
func (m *Maintainer) Update() error {
	defer m.cycle.Clock(time.Now())
	return m.update()
}

// Rewind is Update for when a step has been undone; see [workspace.Keeper].
func (m *Maintainer) Rewind(gone []*wm.Element) error {
	if err := m.replan(); err != nil || m.plan == nil {
		return err
	}
	m.drift.rewinding, m.stale = true, true
	defer func() { m.drift.rewinding, m.drift.gone = false, nil }()
	m.drift.gone = map[string]*wm.Element{}
	for _, e := range slices.Backward(gone) { // the first to go is the one that the step saw
		m.drift.gone[keyOf(e.Fields)] = e
	}
	return m.Update()
}

func (m *Maintainer) update() error {
	if !m.stale && m.schema == m.space.Schema {
		return nil
	}
	err := m.replan()
	if err == nil && m.plan != nil {
		if err = m.derive(); err == nil {
			err = m.apply()
		}
		m.spill()
	}
	m.stale, m.failed = err != nil, err != nil
	return err
}

// derive brings the store up to date, stratum by stratum.
func (m *Maintainer) derive() error {
	for _, s := range m.strata {
		err := m.deriveStratum(s)
		if errors.Is(err, datalog.ErrTooManyTuples) {
			return m.tooMany(s.first)
		} else if cause := m.cycle.Context.Err(); cause != nil && errors.Is(err, cause) {
			return &cycle.Stop{Cause: cause, Matching: s.first.Name.Text}
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (m *Maintainer) tooMany(rule *ir.Rule) error {
	return &cycle.Stop{Cause: fmt.Errorf("%w (each derived tuple counts as one)", cycle.ErrFiringLimit), Matching: rule.Name.Text}
}

// limits bound the store. A tuple that has drifted, or whose removal waits in a batch, may be new to
// the store alone, so it gets room for those too; admit makes the exact count.
func (m *Maintainer) limits() datalog.Limits {
	limits := datalog.Limits{Tuples: -1, Stop: m.cycle.Context.Err}
	if m.cycle.MaxFirings > 0 {
		limits.Tuples = max(m.cycle.FiringsLeft(), 0) + int64(len(m.drift.tuples))
		for _, class := range m.relations {
			limits.Tuples += int64(m.batches[class].removals)
		}
	}
	return limits
}

func (m *Maintainer) mark(symbols *wm.Symbols) {
	if m.store != nil {
		m.store.Mark(symbols)
	}
	if m.gatherer != nil {
		m.gatherer.mark(symbols)
	}
	for t := range maps.Values(m.drift.tuples) {
		symbols.Mark(t.fields)
	}
}
