package snode

import (
	"iter"
	"slices"

	"github.com/c5/c5/wm"
)

// Rows multiplies out the rows of an instantiation, in a slice that it uses again. The first row
// supplies the elements of the conditions that share no factor with a set.
func (v View) Rows(first []*wm.Element) iter.Seq[[]*wm.Element] {
	return func(yield func([]*wm.Element) bool) {
		row := slices.Clone(first)
		v.fill(row, func() bool { return yield(row) })
	}
}

// fill puts each row of the view into row in turn and calls next, until that returns false.
func (v View) fill(row []*wm.Element, next func() bool) bool {
	if len(v) == 0 {
		return next()
	}
	for _, b := range v[0].boxes {
		if !v[0].fill(b, 0, row, func() bool { return v[1:].fill(row, next) }) {
			return false
		}
	}
	return true
}

func (f *factorView) fill(b box, position int, row []*wm.Element, next func() bool) bool {
	if position == len(b) {
		return next()
	}
	side := b[position]
	if len(side) == 0 {
		side = []*wm.Element{nil}
	}
	for _, row[f.conditions[position].Index] = range side {
		if !f.fill(b, position+1, row, next) {
			return false
		}
	}
	return true
}
