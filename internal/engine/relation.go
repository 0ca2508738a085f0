package engine

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A relation is a class without duplicates.
type relation struct {
	class  wm.Value
	tuples wm.TupleSet
	// The deductive rules that have put an instantiation aside because a tuple was there, and
	// those that have because one was not.
	adders, removers []*rule
}

// relation returns the state of a class, or nil if it is no relation.
func (e *Engine) relation(class wm.Value) *relation {
	if e.relations == nil {
		return nil
	}
	if r := e.update.latest; r != nil && r.class == class {
		return r
	}
	return e.relations[class]
}

// indexRelations takes up the relations that the schema has gained.
func (e *Engine) indexRelations() {
	for _, class := range e.schema.Relations() {
		if e.relation(class) == nil {
			e.addRelation(class)
		}
	}
}

func (e *Engine) addRelation(class wm.Value) {
	if e.relations == nil {
		e.relations = map[wm.Value]*relation{}
	}
	r := &relation{class: class}
	e.relations[class] = r
	for element := range e.memory.All() {
		if element.Class() == class {
			r.tuples.Add(wm.HashTuple(element.Fields), element)
		}
	}
}

// existing returns the tuple with these fields, or nil if there is none or the class is no relation.
func (e *Engine) existing(fields []wm.Value) *wm.Element {
	if r := e.relation(fields[0]); r != nil {
		return r.tuples.Find(&e.memory, wm.HashTuple(fields), fields)
	}
	return nil
}

// lookUp is existing for a class that may be in an unloaded table. As asking the database may
// reuse the slice of fields, it also returns them.
func (e *Engine) lookUp(fields []wm.Value) (_ []wm.Value, tuple *wm.Element, err error) {
	if e.session == nil || !e.session.Unloaded(fields[0]) || e.relation(fields[0]) == nil {
		return fields, e.existing(fields), nil
	}
	fields = slices.Clone(fields)
	pattern, wanted := &ir.Condition{Class: fields[0], Constants: []ir.ConstantTest{{Value: fields[0]}}}, wm.Element{Fields: fields}
	for _, a := range e.schema.Class(fields[0]).Attributes {
		pattern.Constants = append(pattern.Constants, ir.ConstantTest{Field: a.Field, Value: wanted.Field(a.Field)})
	}
	if err := e.fetchAll(pattern); err != nil || !e.isRemote(fields[0]) {
		return fields, e.existing(fields), err
	}
	return fields, append(e.memory.OldestFirst(pattern.Admits), nil)[0], nil
}

// asStored returns a tuple as its table, if it has one, would hold it. The result may be reused.
func (e *Engine) asStored(fields []wm.Value) ([]wm.Value, error) {
	if e.session == nil {
		return fields, nil
	}
	fields, err := e.session.Conform(e.ctx, nil, fields)
	return fields, stored(err)
}

func (e *Engine) unmake(fields []wm.Value) error {
	fields, err := e.asStored(fields)
	if err != nil {
		return err
	}
	fields = slices.Clone(fields)
	for { // a table may have twins
		_, tuple, err := e.lookUp(fields)
		if tuple == nil {
			return err
		}
		if err := e.remove(tuple); err != nil {
			return err
		}
	}
}

func (e *Engine) tupleEntered(r *relation, tuple *wm.Element) {
	hash := wm.HashTuple(tuple.Fields)
	r.tuples.Add(hash, tuple)
	e.states.toggle(hash, +1)
	e.reconsider(r.removers, hash)
}

func (e *Engine) tupleLeft(r *relation, tuple *wm.Element) {
	hash := wm.HashTuple(tuple.Fields)
	r.tuples.Remove(hash, tuple)
	e.states.toggle(hash, -1)
	e.reconsider(r.adders, ^hash)
}
