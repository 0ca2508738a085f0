package rete

import (
	"encoding/binary"
	"slices"

	"github.com/c5/c5/wm"
)

// A Journal records how refraction changed over some span of a run, so that it can be put back
// when the changes to working memory are undone.
type Journal struct {
	begun, lost []*firing // the firing records that were made, and those that ended
	compacted   int       // its size after the last Compact
}

func (j *Journal) began(f *firing, row []*wm.Element) {
	if j == nil {
		return
	}
	f.tags = make([]wm.Tag, len(row))
	for i, e := range row {
		f.tags[i] = wm.TagOf(e)
	}
	j.begun = append(j.begun, f)
}

func (j *Journal) ended(f *firing) {
	if j != nil && f.tags != nil {
		j.lost = append(j.lost, f)
	}
}

// Append adds the span that followed j's.
func (j *Journal) Append(later *Journal) {
	j.begun, j.lost = append(j.begun, later.begun...), append(j.lost, later.lost...)
}

// Compact drops the firings that have both begun and ended in the span, so that the journal of a
// long span takes no more room than the conflict set. It waits until the journal has doubled, so it
// is cheap to call often.
func (j *Journal) Compact() {
	if len(j.begun)+len(j.lost) < 2*j.compacted+1024 {
		return
	}
	begun := make(map[*firing]bool, len(j.begun))
	for _, f := range j.begun {
		begun[f] = true
	}
	j.begun = slices.DeleteFunc(j.begun, func(f *firing) bool { return f.rows == nil })
	j.lost = slices.DeleteFunc(j.lost, func(f *firing) bool { return begun[f] })
	j.compacted = len(j.begun) + len(j.lost)
}

// Checkpoint starts a new journal and returns the one before it, which may be nil.
func (m *Matcher) Checkpoint() *Journal {
	m.settle()
	j := m.journal
	m.journal = &Journal{}
	return j
}

// Revert puts refraction back to what it was at the start of a span: what fired since may fire
// again, and what had fired before may not. The span must end at the last Checkpoint, and the
// caller must already have undone the changes to working memory.
func (m *Matcher) Revert(span *Journal) error {
	span.Append(m.Checkpoint())
	begun := map[*firing]bool{}
	for _, f := range span.begun {
		if begun[f] = true; f.rows != nil {
			m.end(f)
			for i := range f.rule.factors {
				f.rule.factors[i].unparkAll()
			}
			f.rule.frontier = nil
			m.wake(f.rule)
		}
	}
	lost := map[*ruleState][]*firing{}
	for _, f := range span.lost {
		if !begun[f] && !f.rule.retired {
			lost[f.rule] = append(lost[f.rule], f)
		}
	}
	for r, firings := range lost {
		if err := m.revive(r, firings); err != nil {
			return err
		}
	}
	m.Checkpoint()
	return nil
}

// revive marks as fired the instantiations that an undo has brought back. Their tokens are new, so
// they are found by their tags.
func (m *Matcher) revive(r *ruleState, firings []*firing) error {
	m.wake(r)
	if matches, err := m.refresh(r, needBest); !matches {
		return err
	}
	rows := make([][]ref, len(firings))
	for i := range r.factors {
		q := &r.factors[i]
		tags := make([][]wm.Tag, len(firings))
		for j, f := range firings {
			for _, slot := range q.plan.slots {
				tags[j] = append(tags[j], f.tags[slot])
			}
		}
		if q.seeking != nil && (!m.restore(q.last, q.seeking, tags) || !q.takeGiven()) {
			if q.seeking.Failed() { // the next refresh goes back to the joins
				return m.revive(r, firings)
			}
			return m.err
		}
		for j, entry := range q.find(tags) {
			rows[j] = append(rows[j], entry)
		}
	}
	for i, f := range firings {
		if f.rows == nil && !slices.Contains(rows[i], 0) {
			m.markFired(r, rows[i], f)
		}
	}
	return nil
}

// find returns, for each list of tags, the row of this factor that has them, or 0.
func (q *queue) find(tags [][]wm.Tag) []ref {
	keys, found := make([]string, len(tags)), map[string]ref{}
	for i := range tags {
		keys[i] = tagsKey(tags[i])
		found[keys[i]] = 0
	}
	var key []byte
	missing := len(found)
	for _, rows := range [][]row{q.rows, q.parked} { // parked last: a restored row is new, so it is in the heap
		for i := 0; i < len(rows) && missing > 0; i++ {
			key = key[:0]
			for _, e := range q.m.rowOf(0, rows[i].token, &q.plan.layout) {
				key = binary.AppendVarint(key, int64(wm.TagOf(e)))
			}
			if _, wanted := found[string(key)]; wanted {
				found[string(key)] = rows[i].entry
				missing--
			}
		}
	}
	entries := make([]ref, len(tags))
	for i, key := range keys {
		entries[i] = found[key]
	}
	return entries
}
