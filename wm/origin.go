package wm

import "slices"

// An Origin says where the attributes of a class come from. Classes of the program share field
// numbers as in OPS5, so the attribute of one may stand for a field of another. A class that holds
// data answers only to its own attributes, and its vector is always its last field.
type Origin uint8

// The origins. A class that has several has the greatest.
const (
	FromProgram Origin = iota
	FromFile
	FromTable
)

// HoldsData reports whether the class is that of a file or a table. A nil Class is not.
func (c *Class) HoldsData() bool { return c != nil && c.Origin != FromProgram }

// Vectors returns the vector attributes of a class, of which it may have only one.
func (c *Class) Vectors() []Attribute {
	return slices.DeleteFunc(slices.Clone(c.Attributes), func(a Attribute) bool { return !a.Vector })
}

// HasData reports whether any class holds data.
func (s *Schema) HasData() bool { return s.data }

// Pending returns the names in the declarations since Number last ran, in order.
func (s *Schema) Pending() []Value { return s.pending }

// Extend declares a class that holds data, or makes it one, and adds attributes to it. Unlike
// Declare, it leaves a class that is waiting for Number in its place.
func (s *Schema) Extend(name Value, origin Origin, attributes []string) {
	waiting := slices.Contains(s.pending, name)
	if s.Declare(name, attributes, false); waiting {
		s.pending = s.pending[:len(s.pending)-1]
	}
	s.Class(name).Origin, s.data = max(s.Class(name).Origin, origin), true
}

// IsForeign reports whether a class is given an attribute that only other classes declare. One that
// a (literal ...) form has numbered means that field in every class, so it is never foreign.
func (s *Schema) IsForeign(class Value, a Attribute) bool {
	_, own := s.Class(class).Attribute(a.Name)
	return !own && !a.Bound
}

// Borrow records that text was compiled which reaches a field of a class by a foreign attribute.
// Should data come for the class later, that field must be kept for that attribute.
func (s *Schema) Borrow(class Value, a Attribute) {
	if !slices.ContainsFunc(s.borrowed[class], func(b Attribute) bool { return a.key == b.key }) {
		s.borrowed[class] = append(slices.Clip(s.borrowed[class]), a) // clones share the slice
	}
}

// Borrowed returns what Borrow has recorded for a class.
func (s *Schema) Borrowed(class Value) []Attribute { return s.borrowed[class] }

// putVectorLast moves the vector of a class behind its other attributes. Other classes keep it where
// it was.
func (s *Schema) putVectorLast(class *Class) {
	last := 0
	for i := range class.Attributes {
		a := &class.Attributes[i]
		if a.Vector = s.attributes[a.key].Vector; !a.Vector {
			last = max(last, a.Field)
		}
	}
	for i := range class.Attributes {
		if a := &class.Attributes[i]; a.Vector && a.Field < last {
			last++
			a.Field = last
			if shared := s.attributes[a.key]; !shared.Bound && !s.isShared(class, a.Name) {
				shared.Field = last
				s.attributes[a.key] = shared
			}
		}
	}
}

// isShared reports whether any class but the given one has an attribute, or has borrowed it.
func (s *Schema) isShared(owner *Class, name string) bool {
	for other, class := range s.classes.All() {
		_, has := class.Attribute(name)
		borrowed := slices.ContainsFunc(s.borrowed[other], func(a Attribute) bool { return a.key == s.symbols.Fold(name) })
		if class != owner && (has || borrowed) {
			return true
		}
	}
	return false
}
