package engine

import (
	"fmt"
	"slices"

	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// An update is what some deductive instantiations would do. It stands in for the engine as the
// host of their actions, and only takes notes.
type update struct {
	*host
	values []wm.Value
	tuples []tuple
	latest *relation // of the last tuple; it is about to be looked up several times
}

type tuple struct {
	relation   *relation
	start, end int // in values
	hash       uint64
	add        bool
	cancelled  bool
	firing     int32 // in the record
}

func (u *update) reset() { u.values, u.tuples = u.values[:0], u.tuples[:0] }

func (u *update) fields(t *tuple) []wm.Value { return u.values[t.start:t.end] }

func (u *update) note(fields []wm.Value, add bool) error {
	fields, err := u.engine().asStored(fields)
	if err != nil {
		return err
	}
	if u.latest = u.engine().relation(fields[0]); u.latest == nil {
		return fmt.Errorf("a deductive rule may only change relations, and %s is none", u.symbols.Text(fields[0]))
	}
	u.tuples = append(u.tuples, tuple{relation: u.latest, start: len(u.values), end: len(u.values) + len(fields), hash: wm.HashTuple(fields), add: add})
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

// try adds the tuples of an instantiation to the update, and reports whether they would change a
// relation. The instantiation is bound in e.frame.
func (e *Engine) try(r *rule, in *rete.Instantiation) (tuples []tuple, enabled bool, err error) {
	u, first := &e.update, len(e.update.tuples)
	e.bind(&e.frame, r, in)
	if err := e.machine.Rehearse(&e.frame, u); err != nil {
		return nil, false, err
	}
	tuples = u.tuples[first:]
	u.cancel(tuples)
	for i := range tuples {
		t := &tuples[i]
		if present, err := e.present(t); err != nil || !t.cancelled && present != t.add {
			return tuples, err == nil, err
		}
	}
	return tuples, false, nil
}

// present reports whether a tuple of the update is in its relation.
func (e *Engine) present(t *tuple) (bool, error) {
	if e.session == nil {
		return t.relation.tuples.Find(&e.memory, t.hash, e.update.fields(t)) != nil, nil
	}
	_, found, err := e.lookUp(e.update.fields(t))
	return found != nil, err
}

// apply carries out the update, removals first.
func (e *Engine) apply() error {
	u := &e.update
	for _, adding := range []bool{false, true} {
		for i := range u.tuples {
			if e.recorder != nil {
				e.recorder.actor = int(u.tuples[i].firing)
			}
			var err error
			switch t := &u.tuples[i]; {
			case t.cancelled || t.add != adding:
			case adding:
				_, err = e.make(u.fields(t))
			default:
				err = e.unmake(u.fields(t))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// dismiss puts an instantiation aside whose tuples are, or are about to be, as it wants them.
//
// It is enabled again when one of them changes. Most relations only grow, so at first nothing
// records which instantiation waits for which tuple. The first such change recalls them all, and
// from then on the rule keeps that record.
func (e *Engine) dismiss(r *rule, in *rete.Instantiation, tuples []tuple) {
	dismissed := e.matcher.Dismiss(in)
	for i := range tuples {
		t := &tuples[i]
		rules, key := &t.relation.removers, t.hash
		if t.add {
			rules, key = &t.relation.adders, ^key
		}
		if !slices.Contains(*rules, r) {
			*rules = append(*rules, r)
		}
		if r.waiting != nil {
			r.waiting[key] = append(r.waiting[key], dismissed)
			r.waits++
		}
	}
}

// reconsider recalls the instantiations that wait for a tuple to come, or to go.
func (e *Engine) reconsider(rules []*rule, key uint64) {
	for _, r := range rules {
		if r.waiting == nil {
			e.recallAll(r)
		}
		for _, dismissed := range r.waiting[key] {
			e.matcher.Recall(dismissed)
		}
		r.waits -= len(r.waiting[key])
		delete(r.waiting, key)
	}
}

func (e *Engine) recallAll(r *rule) {
	e.matcher.Forget(r.ID)
	r.waiting, r.waits, r.mostWaits = map[uint64][]rete.Dismissed{}, 0, 0
}

// prune starts a rule's record anew when most of it must be of instantiations that have ended.
func (e *Engine) prune(r *rule) {
	if r.waits > r.mostWaits+1024 {
		if r.mostWaits = 2 * r.waits; r.waits > 16*e.matcher.Rows(r.ID) && !r.HasSets {
			e.recallAll(r)
		}
	}
}
