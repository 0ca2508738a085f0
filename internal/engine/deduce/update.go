package deduce

import (
	"fmt"
	"slices"

	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// An update is the tuples that some instantiations would make and unmake. It stands in for the
// engine as the host of their actions, and only takes notes.
type update struct {
	rhs.Host
	space  *workspace.Workspace
	values []wm.Value
	tuples []tuple

	modifies bool // one of the tuples has a previous version
}

type tuple struct {
	relation   *workspace.Relation
	start, end int // of its fields, in values
	hash       uint64
	firing     int64 // the number of the firing that wants it
	add        bool
	cancelled  bool // it is both made and unmade

	previous *wm.Element // that a modify replaces by this tuple
	replaced bool        // it is unmade, but stays until its next version is made
}

func (d *Deducer) newUpdate() update { return update{Host: d.Cycle.Machine.Host, space: d.space} }

func (u *update) reset() { u.values, u.tuples, u.modifies = u.values[:0], u.tuples[:0], false }

func (u *update) fields(t *tuple) []wm.Value { return u.values[t.start:t.end] }

func (u *update) note(fields []wm.Value, add bool) error {
	fields, err := u.space.Conform(fields)
	if err != nil {
		return err
	}
	relation := u.space.Relation(fields[0])
	if relation == nil {
		return fmt.Errorf("a deductive rule may only change relations, and %s is none", u.space.Symbols.Text(fields[0]))
	}
	u.tuples = append(u.tuples, tuple{relation: relation, start: len(u.values), end: len(u.values) + len(fields), hash: wm.HashTuple(fields), add: add})
	u.values = append(u.values, fields...)
	return nil
}

func (u *update) Make(fields []wm.Value) (*wm.Element, error) { return nil, u.note(fields, true) }
func (u *update) Unmake(fields []wm.Value) error              { return u.note(fields, false) }
func (u *update) Remove(e *wm.Element) error                  { return u.note(e.Fields, false) }

func (u *update) Modify(old *wm.Element, fields []wm.Value) (*wm.Element, error) {
	if err := u.note(old.Fields, false); err != nil {
		return nil, err
	}
	err := u.note(fields, true)
	if err == nil && fields[0] == old.Class() {
		u.tuples[len(u.tuples)-1].previous, u.modifies = old, true
	}
	return nil, err
}

func (u *update) ModifyTogether(old []*wm.Element, fields [][]wm.Value) (*wm.Element, error) {
	for i := range old {
		if _, err := u.Modify(old[i], fields[i]); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// pairVersions settles which modifies keep an element's identity: the first for each element, unless
// either version is cancelled. The old version of a modify is the tuple before the new.
func (u *update) pairVersions() {
	paired := map[uint64][]*tuple{}
	isPaired := func(t *tuple) bool {
		return slices.ContainsFunc(paired[t.hash], func(other *tuple) bool { return wm.SameTuple(u.fields(t), u.fields(other)) })
	}
	for i := range u.tuples {
		t := &u.tuples[i]
		if t.previous == nil {
			continue
		}
		if old := &u.tuples[i-1]; t.cancelled || old.cancelled || isPaired(old) || !u.space.Memory.Holds(t.previous) {
			t.previous = nil
		} else {
			old.replaced, paired[old.hash] = true, append(paired[old.hash], old)
		}
	}
	for i := range u.tuples {
		if t := &u.tuples[i]; !t.add && !t.replaced && isPaired(t) {
			t.cancelled = true // the modify removes it
		}
	}
}

// perform makes or unmakes a tuple. A modify advances the tag counter once among the removals and
// once among the additions, as an unmake and a make would.
func (u *update) perform(t *tuple) (err error) {
	switch {
	case t.replaced:
		u.space.Memory.Advance(1)
	case t.previous != nil:
		err = u.space.Supersede(t.previous, u.fields(t))
	case t.add:
		_, err = u.space.Make(u.fields(t))
	default:
		err = u.space.Unmake(u.fields(t))
	}
	return err
}

// credit gives a firing the tuples that were noted since the one before it.
func (u *update) credit(firing int64) {
	for i := len(u.tuples) - 1; i >= 0 && u.tuples[i].firing == 0; i-- {
		u.tuples[i].firing = firing
	}
}

// cancel marks those of the tuples that are both made and unmade.
func (u *update) cancel(tuples []tuple) {
	if len(tuples) < 2 || !slices.ContainsFunc(tuples, func(t tuple) bool { return t.add != tuples[0].add }) {
		return
	}
	unmade := map[uint64][]*tuple{}
	for i := range tuples {
		if t := &tuples[i]; !t.add {
			unmade[t.hash] = append(unmade[t.hash], t)
		}
	}
	for i := range tuples {
		if t := &tuples[i]; t.add {
			for _, twin := range unmade[t.hash] {
				if wm.SameTuple(u.fields(t), u.fields(twin)) {
					t.cancelled, twin.cancelled = true, true
				}
			}
		}
	}
}
