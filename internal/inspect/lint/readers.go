package lint

import (
	"iter"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A reader is a pattern of a rule.
type reader struct {
	rule *rule
	*ir.Condition
}

// readers finds the patterns that an element could match, by class.
type readers map[wm.Value][]*shelf

// A shelf holds patterns by the constant that one field must equal. Field 0 takes those with none.
type shelf struct {
	field   int
	all     []reader
	byValue map[wm.Value][]reader
}

// A classField is a field of a class.
type classField struct {
	class wm.Value
	field int
}

type fieldValue struct {
	classField
	value wm.Value
}

// mostCompared bounds the patterns that one change is compared with, so that time stays linear
// even if every rule reads the same elements.
const mostCompared = 200

// indexReaders files each pattern under the rarest of its constants.
func indexReaders(rules []*rule) readers {
	var all []reader
	counts := map[fieldValue]int{}
	for _, r := range rules {
		for c := range r.Patterns() {
			all = append(all, reader{r, c})
			for field, value := range c.Equalities() {
				counts[fieldValue{classField{c.Class, field}, value.Key()}]++
			}
		}
	}
	index := readers{}
	for _, r := range all {
		var rarest fieldValue
		for _, t := range r.Constants {
			key := fieldValue{classField{r.Class, t.Field}, t.Value.Key()}
			if t.Field > 0 && isEquality(t) && (rarest.field == 0 || counts[key] < counts[rarest]) {
				rarest = key
			}
		}
		for _, class := range r.Classes() {
			index.add(class, rarest.field, rarest.value, r)
		}
	}
	return index
}

func (index readers) add(class wm.Value, field int, value wm.Value, r reader) {
	i := slices.IndexFunc(index[class], func(s *shelf) bool { return s.field == field })
	if i < 0 {
		i, index[class] = len(index[class]), append(index[class], &shelf{field: field, byValue: map[wm.Value][]reader{}})
	}
	s := index[class][i]
	s.all, s.byValue[value] = append(s.all, r), append(s.byValue[value], r)
}

// near visits the patterns of a class that the known fields of an element do not rule out at once.
func (index readers) near(class wm.Value, known func(field int) (wm.Value, bool)) iter.Seq[reader] {
	return func(yield func(reader) bool) {
		if class.IsNil() {
			return
		}
		for _, s := range index[class] {
			found := s.all
			if value, ok := known(s.field); ok && s.field > 0 {
				found = s.byValue[value.Key()]
			}
			for _, r := range found[:min(len(found), mostCompared)] {
				if !yield(r) {
					return
				}
			}
		}
	}
}
