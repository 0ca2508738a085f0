package maintain

import (
	"slices"

	"github.com/c5/c5/wm"
)

// tuples lie end to end, each after the number of its fields.
type tuples []wm.Value

func (ts *tuples) add(fields []wm.Value) {
	*ts = append(append(*ts, wm.Int(int64(len(fields)))), fields...)
}

func (ts tuples) all(yield func([]wm.Value) bool) {
	for len(ts) > 0 {
		end := 1 + int(ts[0].Int())
		if !yield(ts[1:end:end]) {
			return
		}
		ts = ts[end:]
	}
}

// A batch is the net change of one relation, in order, which has been taken from the store early so
// that a higher stratum can gather it.
type batch struct {
	removed, added      tuples
	removals, additions int
}

// collect takes what a stratum has changed, if a rule that is not plain has yet to see it. The
// changes otherwise stay in the store, where they take least room, until they are applied.
func (m *Maintainer) collect(s *stratum) error {
	if m.gatherer == nil {
		return nil
	}
	if s.recursive || slices.ContainsFunc(m.relations, m.awaitsTwice) {
		m.spill()
	}
	if !slices.ContainsFunc(m.relations, m.awaitsGathering) {
		return nil
	}
	err := m.store.Deliver(func(fields []wm.Value, added bool) error {
		m.gatherer.showTuple(fields, added)
		m.batches[fields[0]].note(fields, added)
		return nil
	})
	if s.recursive && m.cycle.MaxFirings > 0 && int64(len(m.drift.tuples)-m.drift.unwanted-m.space.Memory.Len()) > m.cycle.FiringsLeft() {
		return m.tooMany(s.first) // the store has seen each round alone
	}
	if err == nil {
		err = m.cycle.Context.Err()
	}
	return err
}

func (m *Maintainer) awaits(class wm.Value) bool {
	removals, additions := m.store.Undelivered(class)
	return removals+additions > 0
}

func (m *Maintainer) awaitsTwice(class wm.Value) bool {
	return !m.batches[class].empty() && m.awaits(class)
}

func (m *Maintainer) awaitsGathering(class wm.Value) bool {
	g := m.gatherer
	return (g.readsAll || g.recursive != nil || g.reads.Get(class)) && m.awaits(class)
}

func (b *batch) empty() bool { return b.removed == nil && b.added == nil }

func (b *batch) note(fields []wm.Value, added bool) {
	if added {
		b.added.add(fields)
		b.additions++
	} else {
		b.removed.add(fields)
		b.removals++
	}
}

// spill moves the batches into the drift, where later changes can cancel them.
func (m *Maintainer) spill() {
	for _, class := range m.relations {
		if b := m.batches[class]; !b.empty() {
			for fields := range b.removed.all {
				m.drift.want(fields, false)
			}
			for fields := range b.added.all {
				m.drift.want(fields, true)
			}
			*b = batch{}
		}
	}
}

// apply makes working memory agree with the store: all removals, then all additions, each by
// relation and then in the order in which query prints.
func (m *Maintainer) apply() error {
	m.applying = true
	defer func() { m.applying = false }()
	switch {
	case len(m.drift.tuples) > 0 || m.drift.rewinding || slices.ContainsFunc(m.relations, m.awaitsTwice):
		return m.reconcile()
	case !slices.ContainsFunc(m.relations, func(class wm.Value) bool { return !m.batches[class].empty() }):
		if err := m.admit(func(class wm.Value) int { _, n := m.store.Undelivered(class); return n }); err != nil {
			return err
		}
		return m.store.Deliver(m.change)
	}
	err := m.store.Deliver(func(fields []wm.Value, added bool) error {
		m.batches[fields[0]].note(fields, added)
		return nil
	})
	if err != nil {
		return err
	}
	return m.applyBatches()
}

// applyBatches leaves the batches whole after an error, since the drift does not mind what is done already.
func (m *Maintainer) applyBatches() error {
	if err := m.admit(func(class wm.Value) int { return m.batches[class].additions }); err != nil {
		return err
	}
	for _, added := range [...]bool{false, true} {
		for _, class := range m.relations {
			changes := m.batches[class].removed
			if added {
				changes = m.batches[class].added
			}
			for fields := range changes.all {
				if err := m.change(fields, added); err != nil {
					return err
				}
			}
		}
	}
	for _, b := range m.batches {
		*b = batch{}
	}
	return nil
}

// admit counts the tuples that are about to be added against the limit, and makes room for them.
func (m *Maintainer) admit(additions func(class wm.Value) int) error {
	total := 0
	for _, class := range m.relations {
		n := additions(class)
		if total += n; n > 0 && int64(total) > m.cycle.FiringsLeft() {
			return m.tooMany(m.plan.Derived[class])
		}
	}
	m.cycle.Spend(int64(total))
	if total >= manyTuples {
		m.space.Memory.Reserve(total)
	}
	return nil
}

// manyTuples is how many are worth making room for at once, and how many are added between two
// looks at the context.
const manyTuples = 1 << 12

func (m *Maintainer) change(fields []wm.Value, added bool) error {
	if m.space.Memory.Clock()%manyTuples == 0 {
		if err := m.cycle.Context.Err(); err != nil {
			return err
		}
	}
	if added {
		return m.space.Derive(nil, fields)
	}
	old, err := m.space.Tuple(fields)
	if old == nil {
		return err
	}
	return m.space.Derive(old, nil)
}

// compare orders tuples by relation, and then as query does.
func (m *Maintainer) compare(a, b []wm.Value) int {
	if a[0] != b[0] {
		return slices.Index(m.relations, a[0]) - slices.Index(m.relations, b[0])
	}
	first, second := wm.Element{Fields: a}, wm.Element{Fields: b}
	for _, attribute := range m.space.Schema.Class(a[0]).Attributes {
		if order := m.space.Symbols.Compare(first.Field(attribute.Field), second.Field(attribute.Field)); order != 0 {
			return order
		}
	}
	return slices.CompareFunc(a, b, m.space.Symbols.Compare)
}
