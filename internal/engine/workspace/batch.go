package workspace

import (
	"slices"

	"github.com/c5/c5/wm"
)

// A batch is several modifies that count as one action. Until it ends, a relation may hold a tuple
// twice: one that is about to leave, and one that has arrived.
type batch struct {
	leaving map[*wm.Element]bool
	arrived map[uint64][]*wm.Element // by hash
}

// ModifyTogether modifies elements in turn, and returns the last result. In a relation, a new tuple
// merges only with those that remain after them all.
func (w *Workspace) ModifyTogether(old []*wm.Element, fields [][]wm.Value) (made *wm.Element, err error) {
	b := &batch{leaving: map[*wm.Element]bool{}, arrived: map[uint64][]*wm.Element{}}
	for i, e := range old {
		if b.leaving[e], err = w.wouldChange(e, fields[i]); err != nil {
			return nil, err
		}
	}
	w.batch = b
	defer func() { w.batch = nil }()
	for i, e := range old {
		if made, err = w.Modify(e, fields[i]); err != nil {
			return nil, err
		}
		hash := wm.HashTuple(made.Fields)
		if !slices.Contains(b.arrived[hash], made) {
			b.arrived[hash] = append(b.arrived[hash], made)
		}
	}
	return made, nil
}

// wouldChange reports whether an element would be another tuple once it is modified to have fields.
func (w *Workspace) wouldChange(e *wm.Element, fields []wm.Value) (_ bool, err error) {
	if fields[0] != e.Class() || !w.Memory.Holds(e) {
		return true, nil
	}
	if fields, err = w.convert(e, fields); err == nil && w.backing != nil {
		fields, err = w.backing.Conform(e, fields)
	}
	return err == nil && !wm.SameTuple(e.Fields, fields), err
}

// twinOf is lookUp for a tuple that is about to be made: it passes over those that are leaving.
func (w *Workspace) twinOf(fields []wm.Value) (_ []wm.Value, twin *wm.Element, err error) {
	fields, twin, err = w.lookUp(fields)
	if w.batch == nil || !w.batch.leaving[twin] {
		return fields, twin, err
	}
	for _, e := range w.batch.arrived[wm.HashTuple(fields)] {
		if wm.SameTuple(e.Fields, fields) {
			return fields, e, err
		}
	}
	return fields, nil, err
}

// Supersede is Modify for a live tuple whose removal has advanced the tag counter already.
func (w *Workspace) Supersede(old *wm.Element, fields []wm.Value) error {
	w.superseded = old
	_, err := w.change(old, fields)
	if w.superseded = nil; err != nil || w.backing == nil {
		return err
	}
	return w.Unmake(old.Fields) // a table may hold the same row twice
}
