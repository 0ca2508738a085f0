package maintain

import (
	"fmt"
	"slices"

	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

// The drift is the derived tuples on which working memory may disagree with what the store has
// delivered. On all others the two agree.
type drift struct {
	tuples   map[string]*drifter // by keyOf
	unwanted int                 // how many of them are

	inStatement bool // an sql action is under way

	rewinding bool
	gone      map[string]*wm.Element // while rewinding: the tuples that may come back

	// The tuple that the latest update had to give back to the database, and how many in a row had to.
	contested string
	contests  int
}

type drifter struct {
	fields      []wm.Value
	wanted      bool
	byDatabase  bool
	byStatement bool
}

// mostContests ends a fight with a trigger that keeps changing what was derived.
const mostContests = 100

func keyOf(fields []wm.Value) string {
	key := make([]byte, 0, 64)
	for _, v := range wm.TrimNils(fields) {
		key = v.AppendKey(key)
	}
	return string(key)
}

// want notes whether memory should have a tuple.
func (d *drift) want(fields []wm.Value, wanted bool) *drifter {
	key := keyOf(fields)
	t := d.tuples[key]
	if t == nil {
		if t = (&drifter{wanted: true}); d.tuples == nil {
			d.tuples = map[string]*drifter{}
		}
		d.tuples[key] = t
	}
	if t.wanted && !wanted {
		d.unwanted++
	} else if wanted && !t.wanted {
		d.unwanted--
	}
	t.fields, t.wanted = append(t.fields[:0], fields...), wanted
	return t
}

// drifted follows a change to a derived relation that is not the maintainer's own. Unless the tuple
// had drifted before, what memory had until now is what it should have.
func (m *Maintainer) drifted(c wm.Change, cause workspace.Cause) {
	m.stale = true
	for _, e := range [...]*wm.Element{c.Old, c.New} {
		if e == nil {
			continue
		}
		t := m.drift.tuples[keyOf(e.Fields)]
		if t == nil {
			if held := m.space.Tuples(e.Fields); e == c.New && held[0] != e {
				t = m.drift.want(held[0].Fields, true)
			} else {
				t = m.drift.want(e.Fields, e == c.Old)
			}
		}
		t.byDatabase = cause == workspace.Mirrored
		t.byStatement = t.byDatabase && m.drift.inStatement
	}
}

// DuringStatement says that what the database changes is due to an sql action, until the result is
// called. The next update fails if it would have to undo such a change.
func (m *Maintainer) DuringStatement() (done func()) {
	m.drift.inStatement = true
	return func() { m.drift.inStatement = false }
}

// reconcile is apply by way of the drift.
func (m *Maintainer) reconcile() error {
	d := &m.drift
	m.spill()
	err := m.store.Deliver(func(fields []wm.Value, added bool) error {
		d.want(fields, added)
		return nil
	})
	if err != nil {
		return err
	}
	removals, additions, err := m.differences()
	if err != nil {
		return err
	}
	counts := map[wm.Value]int{}
	for _, t := range additions {
		if m.returning(t) == nil {
			counts[t.fields[0]]++
		}
	}
	if err := m.admit(func(class wm.Value) int { return counts[class] }); err != nil {
		return err
	}
	for _, old := range removals {
		if d.rewinding {
			m.space.TakeBack(wm.Change{New: old}, workspace.Undone)
		} else if err := m.space.Derive(old, nil); err != nil {
			return err
		}
	}
	for _, t := range additions {
		if old := m.returning(t); old != nil {
			m.space.TakeBack(wm.Change{Old: old}, workspace.Undone)
		} else if err := m.change(t.fields, true); err != nil {
			return err
		}
	}
	d.tuples, d.unwanted = nil, 0
	return m.checkContest(additions)
}

// differences returns, in order, the elements that must go and the tuples that must come.
func (m *Maintainer) differences() (removals []*wm.Element, additions []*drifter, err error) {
	var meddled []wm.Value
	for _, t := range m.drift.tuples {
		held, before := m.space.Tuples(t.fields), len(removals)+len(additions)
		kept := slices.IndexFunc(held, func(e *wm.Element) bool { return t.wanted && sameSpelling(e.Fields, t.fields) })
		for i, e := range held {
			if i != kept {
				removals = append(removals, e)
			}
		}
		if t.wanted && kept < 0 {
			additions = append(additions, t)
		}
		if t.byStatement && len(removals)+len(additions) > before {
			meddled = append(meddled, t.fields[0])
		}
		t.byStatement = false
	}
	for _, class := range m.relations {
		if slices.Contains(meddled, class) {
			return nil, nil, transaction.Failure(fmt.Errorf("an sql statement has changed a derived table: %w", m.plan.Refusal(m.space.Symbols, class)))
		}
	}
	wm.SortOldestFirst(removals)
	slices.SortStableFunc(removals, func(a, b *wm.Element) int { return m.compare(a.Fields, b.Fields) })
	slices.SortFunc(additions, func(a, b *drifter) int { return m.compare(a.fields, b.fields) })
	return removals, additions, nil
}

func sameSpelling(a, b []wm.Value) bool { return slices.Equal(wm.TrimNils(a), wm.TrimNils(b)) }

// returning returns the element that a tuple was before the step which is being undone, or nil.
func (m *Maintainer) returning(t *drifter) *wm.Element {
	if len(m.drift.gone) == 0 {
		return nil
	}
	if old := m.drift.gone[keyOf(t.fields)]; old != nil && sameSpelling(old.Fields, t.fields) {
		return old
	}
	return nil
}

// checkContest fails if the database keeps taking away the same tuple.
func (m *Maintainer) checkContest(additions []*drifter) error {
	d := &m.drift
	i := slices.IndexFunc(additions, func(t *drifter) bool { return t.byDatabase })
	if i < 0 {
		d.contested, d.contests = "", 0
		return nil
	}
	if key := keyOf(additions[i].fields); key != d.contested {
		d.contested, d.contests = key, 0
	}
	if d.contests++; d.contests < mostContests {
		return nil
	}
	d.contests = 0
	return transaction.Failure(fmt.Errorf("the database keeps changing the derived tuple (%s) when it is written; look for a trigger or a default on its table",
		m.space.Printer().Fields(additions[i].fields)))
}
