package snode

import (
	"iter"
	"slices"
	"sort"

	"github.com/c5/c5/wm"
)

// A member is an element in a bundle.
type member struct {
	element *wm.Element
	terms   []term // by column, if any has a formula
}

// A memberList keeps members in the order of their tags, at one pointer each if they have no terms.
// Nearly every element arrives as the newest, and is appended. The list is cut into short runs, so
// that any other change moves few members.
type memberList struct {
	last    run // empty only if the list is
	size    int
	highest wm.Tag // no member has a higher tag
	earlier []run  // none is empty
}

type run struct {
	elements []*wm.Element
	terms    [][]term // for each element, or nil
}

const longestRun = 256

func (l *memberList) newest() *wm.Element { return l.last.newest() }

func (r *run) newest() *wm.Element { return r.elements[len(r.elements)-1] }

// run returns a run by its number, counted from the oldest.
func (l *memberList) run(i int) *run {
	if i < len(l.earlier) {
		return &l.earlier[i]
	}
	return &l.last
}

func (r *run) member(i int) member {
	if r.terms == nil {
		return member{element: r.elements[i]}
	}
	return member{r.elements[i], r.terms[i]}
}

// runs visits the runs, oldest first.
func (l *memberList) runs() iter.Seq[*run] {
	return func(yield func(*run) bool) {
		for i := 0; i <= len(l.earlier) && yield(l.run(i)); i++ {
		}
	}
}

// all visits the members, oldest first.
func (l *memberList) all() iter.Seq[member] {
	return func(yield func(member) bool) {
		for r := range l.runs() {
			for i := range r.elements {
				if !yield(r.member(i)) {
					return
				}
			}
		}
	}
}

// oldestFirst returns a copy of the elements.
func (l *memberList) oldestFirst() []*wm.Element {
	elements := make([]*wm.Element, 0, l.size)
	for r := range l.runs() {
		elements = append(elements, r.elements...)
	}
	return elements
}

// search returns the run and the place of the first member whose tag is not below the given one, or
// else the end of the list.
func (l *memberList) search(tag wm.Tag) (number, place int) {
	number = sort.Search(len(l.earlier), func(i int) bool { return l.earlier[i].newest().Tag >= tag })
	elements := l.run(number).elements
	return number, sort.Search(len(elements), func(i int) bool { return elements[i].Tag >= tag })
}

// reserve makes room for n more members, as far as the last run goes.
func (l *memberList) reserve(n int) {
	l.last.elements = slices.Grow(l.last.elements, min(n, longestRun-len(l.last.elements)))
}

// add puts a member in its place. Either all members have terms, or none.
func (l *memberList) add(m member) {
	if l.size++; m.element.Tag <= l.highest {
		l.insert(m)
		return
	}
	if len(l.last.elements) == longestRun {
		l.earlier, l.last = append(l.earlier, l.last), run{elements: make([]*wm.Element, 0, longestRun)}
	}
	l.highest, l.last.elements = m.element.Tag, append(l.last.elements, m.element)
	if m.terms != nil {
		l.last.terms = append(l.last.terms, m.terms)
	}
}

func (l *memberList) insert(m member) {
	number, place := l.search(m.element.Tag)
	if r := l.run(number); len(r.elements) == longestRun {
		older := r.copy(0, longestRun/2)
		*r = r.copy(longestRun/2, longestRun)
		l.earlier = slices.Insert(l.earlier, number, older)
		number, place = l.search(m.element.Tag)
	}
	r := l.run(number)
	if r.elements = slices.Insert(r.elements, place, m.element); m.terms != nil {
		r.terms = slices.Insert(r.terms, place, m.terms)
	}
}

func (r *run) copy(from, to int) run {
	part := run{elements: slices.Clone(r.elements[from:to])}
	if r.terms != nil {
		part.terms = slices.Clone(r.terms[from:to])
	}
	return part
}

// remove takes out an element, and reports whether it was there.
func (l *memberList) remove(e *wm.Element) (m member, found bool) {
	if l.size == 0 {
		return m, false
	}
	number, place := len(l.earlier), len(l.last.elements)-1
	if l.newest() != e {
		number, place = l.search(e.Tag)
	}
	r := l.run(number)
	for place == len(r.elements) || r.elements[place] != e { // shadows of one element share its tag
		switch {
		case place < len(r.elements) && r.elements[place].Tag == e.Tag:
			place++
		case place < len(r.elements) || r == &l.last:
			return m, false
		default:
			number, place, r = number+1, 0, l.run(number+1)
		}
	}
	m, l.size = r.member(place), l.size-1
	if r.elements = slices.Delete(r.elements, place, place+1); r.terms != nil {
		r.terms = slices.Delete(r.terms, place, place+1)
	}
	l.tidy(number)
	return m, true
}

// tidy drops a run that has become empty, and frees most of an earlier one that is nearly so.
func (l *memberList) tidy(number int) {
	switch r := l.run(number); {
	case len(r.elements) > 0:
		if r != &l.last && len(r.elements) < cap(r.elements)/8 {
			*r = r.copy(0, len(r.elements))
		}
	case r != &l.last:
		l.earlier = slices.Delete(l.earlier, number, number+1)
	case number > 0:
		l.last, l.earlier = l.earlier[number-1], slices.Delete(l.earlier, number-1, number)
	}
}

// empty removes all members, and keeps the room of the last run.
func (l *memberList) empty() {
	clear(l.last.elements)
	*l = memberList{last: run{elements: l.last.elements[:0]}}
}
