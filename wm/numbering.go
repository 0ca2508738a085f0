package wm

import "slices"

// Number gives a field to each attribute declared since the last call.
//
// Programs can see field numbers, so they are those of Forgy's interpreter: the classes are taken
// newest first, each attribute gets the lowest field that no attribute sharing a class with it
// has, and vector attributes come last, behind all that share a class with them.
func (s *Schema) Number() {
	classes := make([]*Class, len(s.pending))
	users := map[string][]*Class{}
	for i, name := range s.pending {
		class := s.Class(name)
		classes[i] = class
		for _, a := range class.Attributes {
			users[a.key] = append(users[a.key], class)
		}
	}
	slices.Reverse(classes)
	for _, vectors := range []bool{false, true} {
		for _, class := range classes {
			for _, own := range class.Attributes {
				if a := s.attributes[own.key]; a.Field == unnumbered && a.Vector == vectors {
					a.Field = freeField(s.fieldsOf(users[a.key]), vectors)
					s.attributes[a.key] = a
				}
			}
		}
	}
	for _, class := range classes {
		if s.layOut(class); class.HoldsData() {
			s.putVectorLast(class)
		}
	}
	s.pending = nil
}

func (s *Schema) fieldsOf(classes []*Class) map[int]bool {
	taken := map[int]bool{}
	for _, class := range classes {
		for _, a := range class.Attributes {
			taken[s.attributes[a.key].Field], taken[a.Field] = true, true
		}
	}
	return taken
}

// freeField returns the lowest field that is not taken or, if last is set, the one after all that
// are.
func freeField(taken map[int]bool, last bool) int {
	field := 1
	if last {
		for other := range taken {
			field = max(field, other+1)
		}
	}
	for taken[field] {
		field++
	}
	return field
}

// layOut gives each attribute of a class the field that it has in the schema. If the class was
// declared after its attributes were numbered, two of them may have the same field; the second then
// gets a different one, in this class only.
func (s *Schema) layOut(class *Class) {
	used := map[int]bool{}
	for _, a := range class.Attributes {
		used[a.Field] = true
	}
	for i := range class.Attributes {
		a := &class.Attributes[i]
		if a.Field != unnumbered {
			continue
		}
		shared := s.attributes[a.key]
		field := shared.Field
		if used[field] {
			field = freeField(s.fieldsOf([]*Class{class}), shared.Vector)
		}
		a.Field, a.Vector, used[field] = field, shared.Vector, true
	}
}
