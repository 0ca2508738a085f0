package snode

import (
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A View is a copy of an instantiation's rows, which its actions read while they change memory. Its
// rows are the product of those of its factors, and a factor's rows are those of all its boxes.
type View []*factorView

type factorView struct {
	env        *Env
	conditions []*ir.Condition
	leads      bool
	boxes      []box
	aggregates map[*ir.Aggregate]remembered // a loop over another factor asks often
}

// A box stands for many rows. It has a list of elements, called a side, for each condition, and its
// rows are all the ways to take one element from each side. A side is sorted oldest first, and is
// empty only for an optional condition. Sides are shared and never change.
type box [][]*wm.Element

// Snapshot returns a View of the instantiation as it is now. It makes one box for each Row, and
// does not multiply out the bundles.
func (sets Sets) Snapshot() View {
	view := make(View, len(sets))
	for i, g := range sets {
		f := &factorView{env: g.owner.env, conditions: g.owner.plan.conditions, leads: g.owner.comparer.Leads}
		sides := map[*Bundle][]*wm.Element{}
		for _, r := range g.rows {
			b := make(box, len(r.elements))
			for position, bundle := range r.bundles {
				switch {
				case bundle != nil && bundle.members.size > 1:
					if sides[bundle] == nil {
						sides[bundle] = bundle.members.oldestFirst()
					}
					b[position] = sides[bundle]
				case r.elements[position] != nil:
					b[position] = r.elements[position : position+1]
				}
			}
			f.boxes = append(f.boxes, b)
		}
		view[i] = f
	}
	return view
}

// ViewOf returns the view of explicit rows over all of a rule's positive conditions.
func ViewOf(env *Env, conditions []*ir.Condition, rows [][]*wm.Element, leads bool) View {
	f := &factorView{env: env, conditions: conditions, leads: leads}
	for _, row := range rows {
		b := make(box, len(row))
		for position, e := range row {
			if e != nil {
				b[position] = row[position : position+1]
			}
		}
		f.boxes = append(f.boxes, b)
	}
	return View{f}
}

func (v View) locate(c *ir.Condition) (factor, position int) {
	for i, f := range v {
		if position := slices.Index(f.conditions, c); position >= 0 {
			return i, position
		}
	}
	panic("snode: a condition of another rule")
}

// Elements returns the distinct elements of a set condition, oldest first.
func (v View) Elements(c *ir.Condition) []*wm.Element {
	factor, position := v.locate(c)
	boxes := v[factor].boxes
	if len(boxes) == 1 {
		return boxes[0][position]
	}
	var elements []*wm.Element
	seen := map[*wm.Element]bool{} // sides are equal or disjoint, so the first element names one
	for _, b := range boxes {
		if side := b[position]; len(side) > 0 && !seen[side[0]] {
			seen[side[0]], elements = true, append(elements, side...)
		}
	}
	wm.SortOldestFirst(elements)
	return elements
}

// A Branch is one of the parts into which Split divides a View, for one pass of a foreach.
type Branch struct {
	Element *wm.Element // the element of the split condition in the branch's first row
	Value   wm.Value    // the value that the rows share, if they were split by a variable

	whole  View
	factor int
	boxes  []box
	first  []*wm.Element
}

// View returns the rows of the branch.
func (b *Branch) View() View {
	view, f := slices.Clone(b.whole), b.whole[b.factor]
	view[b.factor] = &factorView{env: f.env, conditions: f.conditions, leads: f.leads, boxes: b.boxes}
	return view
}

// Split divides the rows by the value of a variable, or if that is nil by the element of c.
// The branches come in the order of their first rows.
func (v View) Split(c *ir.Condition, variable *ir.Variable) []*Branch {
	factor, position := v.locate(c)
	comparer := conflict.Comparer{Leads: v[factor].leads}
	keyOf := func(e *wm.Element) wm.Value { return wm.Int(int64(e.Tag)) }
	if variable != nil {
		keyOf = func(e *wm.Element) wm.Value { return e.Field(variable.Field) }
	}
	var branches []*Branch
	byKey := map[wm.Value]*Branch{}
	for _, whole := range v[factor].boxes {
		for _, side := range partition(whole[position], keyOf) {
			part := slices.Clone(whole)
			part[position] = side
			key, first := keyOf(side[0]).Key(), part.firstRow()
			b := byKey[key]
			if b == nil {
				b = &Branch{whole: v, factor: factor}
				byKey[key], branches = b, append(branches, b)
			}
			if b.boxes = append(b.boxes, part); b.first == nil || comparer.Compare(first, b.first) < 0 {
				b.first, b.Element, b.Value = first, first[position], keyOf(first[position])
			}
		}
	}
	slices.SortFunc(branches, func(a, b *Branch) int { return comparer.Compare(a.first, b.first) })
	return branches
}

// partition splits a side into those with equal keys.
func partition(side []*wm.Element, keyOf func(*wm.Element) wm.Value) (parts [][]*wm.Element) {
	index := map[wm.Value]int{}
	for i, e := range side {
		key := keyOf(e).Key()
		if at, ok := index[key]; ok {
			parts[at] = append(parts[at], e)
		} else {
			index[key], parts = len(parts), append(parts, side[i:i+1:i+1])
		}
	}
	return parts
}

func (b box) firstRow() []*wm.Element {
	row := make([]*wm.Element, len(b))
	for position, side := range b {
		if len(side) > 0 {
			row[position] = side[len(side)-1]
		}
	}
	return row
}
