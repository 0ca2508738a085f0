package workspace

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Relation is a class without duplicates. Its elements are called tuples.
type Relation struct {
	Number int // from 0, for those who keep something for each relation
	class  wm.Value
	tuples wm.TupleSet
}

type relations struct {
	byClass wm.Lookup[*Relation]
	onTuple func(r *Relation, hash uint64, entered bool)

	batch      *batch      // during ModifyTogether
	superseded *wm.Element // during Supersede
}

// Relation returns the relation of a class, or nil if the class is none.
func (w *Workspace) Relation(class wm.Value) *Relation {
	if w.byClass.Len() == 0 { // spares most programs a call
		return nil
	}
	return w.byClass.Get(class)
}

// AddRelation makes a class a relation, unless it is one.
func (w *Workspace) AddRelation(class wm.Value) {
	if w.Relation(class) != nil {
		return
	}
	r := &Relation{Number: w.byClass.Len(), class: class}
	w.byClass.Set(class, r)
	for element := range w.Memory.All() {
		if element.Class() == class {
			r.tuples.Add(wm.HashTuple(element.Fields), element)
		}
	}
}

// OnTuple names the function that is told the hash of each tuple that enters or leaves a relation.
func (w *Workspace) OnTuple(tell func(r *Relation, hash uint64, entered bool)) { w.onTuple = tell }

// Has reports whether a relation has a tuple, whose hash is given.
func (w *Workspace) Has(r *Relation, hash uint64, fields []wm.Value) (bool, error) {
	if w.backing == nil {
		return r.tuples.Find(&w.Memory, hash, fields) != nil, nil
	}
	_, found, err := w.lookUp(fields)
	return found != nil, err
}

// Tuple returns the tuple that has these fields, or nil, as it does for a class that is no relation.
func (w *Workspace) Tuple(fields []wm.Value) (*wm.Element, error) {
	_, tuple, err := w.lookUp(fields)
	return tuple, err
}

// Unmake removes the tuple that has these fields, if there is one.
func (w *Workspace) Unmake(fields []wm.Value) error {
	if err := w.refusal(fields[0]); err != nil {
		return err
	}
	fields, err := w.Conform(fields)
	if err != nil {
		return err
	}
	fields = slices.Clone(fields)
	for { // a table may hold the same row twice
		_, tuple, err := w.lookUp(fields)
		if tuple == nil {
			return err
		}
		if err := w.Remove(tuple); err != nil {
			return err
		}
	}
}

// held returns the tuple in memory that has these fields, or nil, as it does for any other class.
func (w *Workspace) held(fields []wm.Value) *wm.Element {
	if r := w.Relation(fields[0]); r != nil {
		return r.tuples.Find(&w.Memory, wm.HashTuple(fields), fields)
	}
	return nil
}

// lookUp is held for a tuple that may be in an unloaded table. As asking the database may reuse
// the slice of fields, it also returns them.
func (w *Workspace) lookUp(fields []wm.Value) (_ []wm.Value, tuple *wm.Element, err error) {
	if w.backing == nil || !w.backing.Unloaded(fields[0]) || w.Relation(fields[0]) == nil {
		return fields, w.held(fields), nil
	}
	fields = slices.Clone(fields)
	pattern, wanted := &ir.Condition{Class: fields[0], Constants: []ir.ConstantTest{{Value: fields[0]}}}, wm.Element{Fields: fields}
	for _, a := range w.Schema.Class(fields[0]).Attributes {
		pattern.Constants = append(pattern.Constants, ir.ConstantTest{Field: a.Field, Value: wanted.Field(a.Field)})
	}
	if err := w.Fetch(pattern); err != nil || !w.Remote(fields[0]) {
		return fields, w.held(fields), err
	}
	return fields, append(w.passing(pattern), nil)[0], nil
}

func (w *Workspace) tupleEntered(r *Relation, tuple *wm.Element) {
	hash := wm.HashTuple(tuple.Fields)
	if r.tuples.Add(hash, tuple); w.onTuple != nil {
		w.onTuple(r, hash, true)
	}
}

func (w *Workspace) tupleLeft(r *Relation, tuple *wm.Element) {
	hash := wm.HashTuple(tuple.Fields)
	if r.tuples.Remove(hash, tuple); w.onTuple != nil {
		w.onTuple(r, hash, false)
	}
}
