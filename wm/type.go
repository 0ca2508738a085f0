package wm

import "slices"

// A Type is the declared type of an attribute. Package convert makes them.
type Type interface {
	// Convert returns v as the attribute holds it. Nil stays nil, and converting twice changes
	// nothing more. The error does not repeat the value.
	Convert(s *Symbols, v Value) (Value, error)
	// Read is Convert for a spelling, such as a cell of a file, in which 02134 and 1.10 have not
	// yet lost their zeros.
	Read(s *Symbols, text string) (Value, error)
	// Unrounded returns the type for what is compared with the attribute. It reads the same
	// spellings, but keeps the places or the time of day that this type would drop.
	Unrounded() Type
	// IsNumeric reports whether the type's values are numbers.
	IsNumeric() bool
	// String spells the type as a types form does. Equal types spell alike.
	String() string
}

// HasTypes reports whether any attribute has a declared type.
func (s *Schema) HasTypes() bool { return s.typed }

// HasTypes reports whether any attribute of the class has a declared type. A nil Class has none.
func (c *Class) HasTypes() bool { return c != nil && c.typed }

// TypedAt returns the attribute whose declared type governs a field, or nil. That of a vector
// attribute governs all its values.
func (c *Class) TypedAt(field int) *Attribute {
	if !c.HasTypes() {
		return nil
	}
	var holder *Attribute
	for i := range c.Attributes {
		if a := &c.Attributes[i]; a.Field == field || holder == nil && a.Vector && a.Field < field {
			holder = a
		}
	}
	if holder == nil || holder.Type == nil {
		return nil
	}
	return holder
}

// SetType gives a type to the attribute that names a field of a declared class.
func (s *Schema) SetType(name Value, field int, t Type) {
	class := *s.Class(name) // clones share it, so it must not change
	class.Attributes = slices.Clone(class.Attributes)
	for i := range class.Attributes {
		if class.Attributes[i].Field == field {
			class.Attributes[i].Type = t
		}
	}
	class.typed, s.typed = true, true
	s.classes.Set(name, &class)
}
