package snode

import (
	"iter"
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Aggregates of a View, which are computed afresh from its rows.

// remembered is the value that an aggregate had when it was last asked for.
type remembered struct {
	value wm.Value
	given map[*ir.Variable]wm.Value
}

// Aggregate computes an aggregate over these rows.
func (v View) Aggregate(a *ir.Aggregate) (wm.Value, error) { return v.AggregateGiven(a, nil) }

// AggregateGiven is Aggregate for a formula some of whose variables have the given values, and not
// those in the rows.
func (v View) AggregateGiven(a *ir.Aggregate, given map[*ir.Variable]wm.Value) (wm.Value, error) {
	factor, _ := v.locate(a.Condition)
	f := v[factor]
	if last, ok := f.aggregates[a]; ok && maps.Equal(last.given, given) {
		return last.value, nil
	}
	value, size, err := v.recount(f.env, a, given)
	elsewhere := func(c *ir.Condition) bool { return !slices.Contains(f.conditions, c) }
	if err == nil && size > 1 && !slices.ContainsFunc(a.Over, elsewhere) {
		if f.aggregates == nil {
			f.aggregates = map[*ir.Aggregate]remembered{}
		}
		f.aggregates[a] = remembered{value, given}
	}
	return value, err
}

// recount returns an aggregate, and the number of things that it covers.
func (v View) recount(env *Env, a *ir.Aggregate, given map[*ir.Variable]wm.Value) (value wm.Value, size int, err error) {
	if a.Function == ir.CountElements {
		size = len(v.Elements(a.Condition))
		return wm.Int(int64(size)), size, nil
	}
	values, err := v.values(env, a, given)
	if err != nil {
		return wm.Nil, 0, err
	}
	c := column{plan: columnPlans{}.with(a)[0]}
	for _, value := range values {
		c.count(env.Symbols, value, +1)
	}
	value, err = c.value(env, a.Function, slices.Values(values))
	return value, len(values), err
}

// values returns the values that an aggregate takes in. Like a column, it reports the error of the
// oldest combination that has one.
func (v View) values(env *Env, a *ir.Aggregate, given map[*ir.Variable]wm.Value) (values []wm.Value, err error) {
	if a.Formula == nil {
		for _, e := range v.Elements(a.Condition) {
			values = append(values, e.Field(a.Field))
		}
		return values, nil
	}
	var failed []wm.Tag
	arguments := make([]wm.Value, len(a.Formula.Variables))
	for elements := range v.combinations(a.Over) {
		if failed != nil && slices.Compare(wm.TagsOf(elements), failed) > 0 {
			continue
		}
		for i, variable := range a.Formula.Variables {
			if value, ok := given[variable]; ok {
				arguments[i] = value
			} else if at := slices.Index(a.Over, variable.Condition); at >= 0 {
				arguments[i] = elements[at].Field(variable.Field)
			} else { // a regular condition, which has the same element in every row
				factor, position := v.locate(variable.Condition)
				arguments[i] = v[factor].boxes[0][position][0].Field(variable.Field)
			}
		}
		value, problem := env.Evaluate(a.Formula, arguments)
		if values = append(values, value); problem != nil {
			failed, err = wm.TagsOf(elements), problem
		}
	}
	return values, err
}

// combinations visits the distinct ways in which the rows have an element for each of some
// conditions. It reuses the slice.
func (v View) combinations(conditions []*ir.Condition) iter.Seq[[]*wm.Element] {
	boxes := []box{make(box, len(conditions))}
	for _, f := range v {
		boxes = f.project(conditions, boxes)
	}
	return func(yield func([]*wm.Element) bool) {
		row := make([]*wm.Element, len(conditions))
		for _, b := range boxes {
			if !b.rows(row, 0, yield) {
				return
			}
		}
	}
}

// project takes boxes with a side for each of some conditions, and fills in the sides that belong to
// this factor, in every way that its rows allow. Sides are equal or disjoint, so the boxes that it
// returns share no row.
func (f *factorView) project(conditions []*ir.Condition, boxes []box) (filled []box) {
	var places, positions []int
	for place, c := range conditions {
		if position := slices.Index(f.conditions, c); position >= 0 {
			places, positions = append(places, place), append(positions, position)
		}
	}
	if places == nil {
		return boxes
	}
	var key []byte
	seen := map[string]bool{}
	for _, own := range f.boxes {
		if slices.ContainsFunc(positions, func(position int) bool { return len(own[position]) == 0 }) {
			continue
		}
		key = key[:0]
		for _, position := range positions {
			key = appendTags(key, own[position][0])
		}
		if seen[string(key)] {
			continue
		}
		seen[string(key)] = true
		for _, b := range boxes {
			b = slices.Clone(b)
			for i, place := range places {
				b[place] = own[positions[i]]
			}
			filled = append(filled, b)
		}
	}
	return filled
}

// rows visits the ways to complete row from a position on, and reports whether it got to the end.
func (b box) rows(row []*wm.Element, position int, yield func([]*wm.Element) bool) bool {
	if position == len(b) {
		return yield(row)
	}
	for _, row[position] = range b[position] {
		if !b.rows(row, position+1, yield) {
			return false
		}
	}
	return true
}
