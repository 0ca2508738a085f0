package workspace

import (
	"cmp"

	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/wm"
)

// Make makes an element with a copy of fields. In a relation it may return one that was there.
func (w *Workspace) Make(fields []wm.Value) (*wm.Element, error) { return w.change(nil, fields) }

// MakeShared is Make for fields that never change, which the element need not copy. They must have
// their declared types already.
func (w *Workspace) MakeShared(fields []wm.Value) error {
	if err := w.refusal(fields[0]); err != nil {
		return err
	}
	if w.backing != nil || w.held(fields) != nil {
		_, err := w.Make(fields)
		return err
	}
	made := w.Memory.Borrow(fields)
	w.entered(made)
	w.tell(wm.Change{New: made}, Requested)
	return nil
}

// Modify replaces an element by its next version. If the element is already gone it still makes
// the new one, as in OPS5. An element that changes its class becomes another element.
func (w *Workspace) Modify(old *wm.Element, fields []wm.Value) (*wm.Element, error) {
	if w.Memory.Holds(old) && fields[0] == old.Class() {
		if w.checks() || old == w.superseded {
			return w.change(old, fields)
		}
		made := w.Memory.Replace(old, fields)
		w.Matcher.Replace(old, made)
		w.discard(old)
		w.tell(wm.Change{Old: old, New: made}, Requested)
		return made, nil
	}
	fields, err := w.convert(nil, fields) // first, so that a refusal does not cost the old element
	if err == nil {
		err = cmp.Or(w.refusal(old.Class()), w.refusal(fields[0]))
	}
	if err == nil {
		err = w.Remove(old)
	}
	if err != nil {
		return nil, err
	}
	return w.Make(fields)
}

// convert returns the fields of a new element, or of the next version of old, in their declared
// types. The result may be reused by the next call.
func (w *Workspace) convert(old *wm.Element, fields []wm.Value) ([]wm.Value, error) {
	class := w.Schema.Class(fields[0])
	if !class.HasTypes() {
		return fields, nil
	}
	var known []wm.Value
	if old != nil {
		known = old.Fields
	}
	w.converted = append(w.converted[:0], fields...)
	return w.converted, convert.Fields(w.Symbols, class, w.converted, known)
}

// Remove removes an element, unless it is already gone.
func (w *Workspace) Remove(old *wm.Element) (err error) {
	if w.Memory.Holds(old) {
		_, err = w.change(old, nil)
	}
	return err
}

// change is replace for a request, which the database must accept and which must not give a
// relation a duplicate. A tuple that is modified into one that exists merges with it.
func (w *Workspace) change(old *wm.Element, fields []wm.Value) (*wm.Element, error) {
	if w.checks() {
		return w.checkAndReplace(old, fields)
	}
	return w.replace(old, fields, Requested), nil
}

// checks reports whether a change may concern more than memory and the matcher.
func (w *Workspace) checks() bool {
	return w.Schema.HasTypes() || w.backing != nil || w.byClass.Len() > 0
}

func (w *Workspace) checkAndReplace(old *wm.Element, fields []wm.Value) (_ *wm.Element, err error) {
	if old != nil {
		err = w.refusal(old.Class())
	} else {
		err = w.refusal(fields[0])
	}
	if err != nil {
		return nil, err
	}
	if w.Schema.HasTypes() && fields != nil {
		if fields, err = w.convert(old, fields); err != nil {
			return nil, err
		}
	}
	if w.backing != nil {
		if fields, err = w.backing.Conform(old, fields); err != nil {
			return nil, err
		}
	}
	var twin *wm.Element
	if fields != nil && w.byClass.Len() > 0 {
		if fields, twin, err = w.twinOf(fields); err != nil || twin != nil && old == nil {
			return twin, err
		} else if twin != nil && twin != old {
			fields = nil
		}
	}
	if w.backing != nil {
		if fields, err = w.backing.Prepare(old, fields); err != nil {
			return nil, err
		}
	}
	if made := w.replace(old, fields, Requested); made != nil {
		return made, nil
	}
	return twin, nil
}

// replace removes old, unless it is nil, and makes its next version, unless fields is.
func (w *Workspace) replace(old *wm.Element, fields []wm.Value, cause Cause) (made *wm.Element) {
	if old != nil {
		if old == w.superseded {
			w.Memory.Withdraw(old)
		} else {
			w.Memory.Remove(old)
		}
		w.left(old)
	}
	if fields != nil {
		made = w.Memory.Succeed(old, fields)
		w.entered(made)
	}
	w.tell(wm.Change{Old: old, New: made}, cause)
	return made
}

// TakeBack reverses a change. The old version returns with its tag, and the counter stays.
func (w *Workspace) TakeBack(c wm.Change, cause Cause) {
	if c.New != nil {
		w.Memory.Withdraw(c.New)
		w.left(c.New)
	}
	if c.Old != nil {
		w.Memory.Restore(c.Old)
		w.entered(c.Old)
	}
	if c.Element() != nil {
		w.tell(wm.Change{Old: c.New, New: c.Old}, cause)
	}
}

func (w *Workspace) entered(made *wm.Element) {
	if w.Remote(made.Class()) {
		return
	}
	w.Matcher.Add(made)
	if r := w.Relation(made.Class()); r != nil {
		w.tupleEntered(r, made)
	}
}

func (w *Workspace) left(old *wm.Element) {
	w.Matcher.Remove(old)
	if r := w.Relation(old.Class()); r != nil && !w.Remote(old.Class()) {
		w.tupleLeft(r, old)
	}
	w.discard(old)
}

// discard leaves a removed element to Collect.
func (w *Workspace) discard(old *wm.Element) {
	if !w.retains {
		w.removed = append(w.removed, old)
	}
}
