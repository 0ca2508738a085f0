// Package expect says what resolved rules expect of the values in each field: that they can be
// ordered, or that they equal a word or the values of another field.
//
// A value that disappoints such an expectation only fails to match, so no one would hear of it.
// Package observe therefore holds data against a Plan as it enters working memory.
package expect

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Plan has the fields that rules read or fill, by class. It never changes.
type Plan map[wm.Value][]*Field

// A Field is one field of a class.
type Field struct {
	Class wm.Value
	Index int

	Orderings []*Ordering
	Words     []Word
	Joins     []*Join
	Sorts     []Site // of each foreach that visits its values in order
	Truths    []Site // where its value is itself the test
	// Tests has the places that compare it with each constant for equality.
	Tests map[wm.Value][]Site
	// Filled says that some action gives it a value.
	Filled bool
	// Named has the symbols that some rule tests it against, and so knows of.
	Named map[wm.Value]bool
	// Mixed says that some rule asks for its type, and so knows that it has several.
	Mixed bool
	// Sources are the fields whose values actions put into it, as they are or through a function.
	Sources []*Field
}

// A Site is a place in a rule.
type Site struct {
	Pos  diag.Pos
	Rule string
}

// Kinds is a set of the kinds of value that have an order.
type Kinds uint8

// The kinds.
const (
	Numbers Kinds = 1 << iota
	Dates
)

// KindOf returns the kind of a value, or 0 if it has no order.
func KindOf(v wm.Value) Kinds {
	switch {
	case v.IsNumber():
		return Numbers
	case v.IsDate():
		return Dates
	}
	return 0
}

// An Ordering is a comparison by size or an aggregate, as one field takes part in it.
type Ordering struct {
	Site
	Field     *Field
	Condition *ir.Condition
	Takes     Kinds
	Aggregate bool
	Against   *Ordering // the other side, if that is a field too
}

// Concerns reports whether an element is one that the rule means, whatever the value to be ordered.
func (o *Ordering) Concerns(symbols *wm.Symbols, e *wm.Element) bool {
	return !slices.ContainsFunc(o.Condition.Constants, func(t ir.ConstantTest) bool {
		return (t.Field != o.Field.Index || !t.Predicate.Orders()) && !t.Holds(symbols, e.Field(t.Field))
	})
}

// A Word is a symbol that a field, or a function of that field alone, is tested against.
type Word struct {
	Site
	Value   wm.Value
	Through *ir.Apply // or nil
}

// A Join asks two fields to be equal.
type Join struct {
	Site
	Sides [2]*Field
}

// Upstream returns f and the fields whose values can reach it, nearest first.
func (f *Field) Upstream() []*Field {
	all, seen := []*Field{f}, map[*Field]bool{f: true}
	for i := 0; i < len(all); i++ {
		for _, source := range all[i].Sources {
			if !seen[source] {
				all, seen[source] = append(all, source), true
			}
		}
	}
	return all
}

func (p Plan) field(class wm.Value, index int) *Field {
	if class.IsNil() || index < 1 {
		return nil
	}
	for _, f := range p[class] {
		if f.Index == index {
			return f
		}
	}
	f := &Field{Class: class, Index: index, Named: map[wm.Value]bool{}, Tests: map[wm.Value][]Site{}}
	p[class] = append(p[class], f)
	return f
}
