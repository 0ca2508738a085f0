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
}

type tuple struct {
	relation   *workspace.Relation
	start, end int // of its fields, in values
	hash       uint64
	firing     int64 // the number of the firing that wants it
	add        bool
	cancelled  bool // it is both made and unmade
}

func (d *Deducer) newUpdate() update { return update{Host: d.Cycle.Machine.Host, space: d.space} }

func (u *update) reset() { u.values, u.tuples = u.values[:0], u.tuples[:0] }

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
	return u.Make(fields)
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
