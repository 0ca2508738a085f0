package workspace

import "github.com/c5/c5/wm"

// A Keeper is in charge of the derived relations.
type Keeper interface {
	// Refusal returns the error for a request to change a relation, or nil if it may be changed.
	Refusal(class wm.Value) error
	// Derives reports whether a class is derived.
	Derives(class wm.Value) bool
	// Update makes the derived relations hold what their rules derive now.
	Update() error
	// Rewind is Update after a step has been undone. A tuple that comes back is the one among
	// gone that has its values, if there is one, and the tag counter stays for those that leave.
	Rewind(gone []*wm.Element) error
}

// SetKeeper puts a keeper in charge of the derived relations.
func (w *Workspace) SetKeeper(k Keeper) { w.keeper = k }

// UpdateDerived must precede anything that reads working memory. No action may be under way.
func (w *Workspace) UpdateDerived() error {
	if w.keeper == nil {
		return nil
	}
	return w.keeper.Update()
}

// RewindDerived is the keeper's Rewind, if there is a keeper.
func (w *Workspace) RewindDerived(gone []*wm.Element) error {
	if w.keeper == nil {
		return nil
	}
	return w.keeper.Rewind(gone)
}

// IsDerived reports whether a class is a derived relation.
func (w *Workspace) IsDerived(class wm.Value) bool { return w.keeper != nil && w.keeper.Derives(class) }

// refusal returns the error for a request to change a class, if that is derived.
func (w *Workspace) refusal(class wm.Value) error {
	if w.keeper == nil || w.Relation(class) == nil {
		return nil
	}
	return w.keeper.Refusal(class)
}

// Derive is how the keeper removes a tuple or, if old is nil, adds one. The fields must be as
// Conform gives them, and the relation must not have them yet.
func (w *Workspace) Derive(old *wm.Element, fields []wm.Value) (err error) {
	if w.backing != nil {
		if fields, err = w.backing.Conform(old, fields); err == nil {
			fields, err = w.backing.Prepare(old, fields)
		}
	}
	if err == nil {
		w.replace(old, fields, Derived)
	}
	return err
}

// Tuples returns the elements of a loaded relation that have these fields, oldest first. Only a
// table can give it more than one.
func (w *Workspace) Tuples(fields []wm.Value) []*wm.Element {
	found := w.Relation(fields[0]).tuples.FindAll(&w.Memory, wm.HashTuple(fields), fields)
	wm.SortOldestFirst(found)
	return found
}
