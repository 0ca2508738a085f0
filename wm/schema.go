package wm

import (
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Class is a declared list of attributes.
type Class struct {
	Name       Value
	Attributes []Attribute // in the order of declaration
	Relation   bool        // holds no duplicates
	Origin     Origin
	folds      bool // attribute names ignore letter case
	typed      bool // some attribute has a Type
}

// An Attribute names a field.
type Attribute struct {
	Name   string // as first spelled
	Field  int    // counted from 0, so one less than the number that programs see
	Vector bool   // takes this field and all after it
	Bound  bool   // its field was set by a (literal ...) form
	Type   Type   // as declared for the class, or nil
	key    string // Name, as Symbols.Fold gives it
}

// AttributeAt returns the attribute that names a field. A nil Class has none.
func (c *Class) AttributeAt(field int) (Attribute, bool) {
	if c != nil {
		for _, a := range c.Attributes {
			if a.Field == field {
				return a, true
			}
		}
	}
	return Attribute{}, false
}

// Holder returns the attribute that names a field, or else the vector that runs over it.
func (c *Class) Holder(field int) (Attribute, bool) {
	if a, named := c.AttributeAt(field); named || c == nil {
		return a, named
	}
	for _, a := range c.Attributes {
		if a.Vector && a.Field < field {
			return a, true
		}
	}
	return Attribute{}, false
}

// Attribute finds one of the class's own attributes. A nil Class has none.
func (c *Class) Attribute(name string) (Attribute, bool) {
	if c != nil {
		if c.folds {
			name = strings.ToLower(name)
		}
		for _, a := range c.Attributes {
			if a.key == name {
				return a, true
			}
		}
	}
	return Attribute{}, false
}

// AttributeNames returns the names of the class's own attributes. A nil Class has none.
func (c *Class) AttributeNames() (names []string) {
	if c != nil {
		for _, a := range c.Attributes {
			names = append(names, a.Name)
		}
	}
	return names
}

// A Schema knows the classes and the field of each attribute.
type Schema struct {
	symbols    *Symbols
	classes    Lookup[*Class]       // nil for a class that is used but not declared
	declared   []Value              // in order
	attributes map[string]Attribute // by folded name; Field is unnumbered until Number runs
	relations  []Value
	pending    []Value               // classes that Number has not seen
	typed      bool                  // some class has types
	data       bool                  // some class holds data
	borrowed   map[Value][]Attribute // see Borrow
}

const unnumbered = -1

// NewSchema returns an empty schema. Its names ignore letter case if the words of symbols do.
func NewSchema(symbols *Symbols) *Schema {
	return &Schema{symbols: symbols, attributes: map[string]Attribute{}, borrowed: map[Value][]Attribute{}}
}

// Clone returns a copy that can change without affecting s.
func (s *Schema) Clone(symbols *Symbols) *Schema {
	return &Schema{symbols: symbols, classes: s.classes.Clone(), declared: slices.Clone(s.declared), relations: slices.Clone(s.relations),
		attributes: maps.Clone(s.attributes), typed: s.typed, data: s.data, borrowed: maps.Clone(s.borrowed)}
}

// Class returns the declaration of a class, or nil.
func (s *Schema) Class(name Value) *Class { return s.classes.Get(name) }

// Classes returns the declared classes, oldest first.
func (s *Schema) Classes() []*Class {
	classes := make([]*Class, len(s.declared))
	for i, name := range s.declared {
		classes[i] = s.Class(name)
	}
	return classes
}

// Relations returns the classes that hold no duplicates.
func (s *Schema) Relations() []Value { return s.relations }

// IsRelation reports whether a class holds no duplicates.
func (s *Schema) IsRelation(name Value) bool {
	return s.Class(name) != nil && s.Class(name).Relation
}

// Knows reports whether name is declared or used as a class.
func (s *Schema) Knows(name Value) bool { return s.classes.Has(name) }

// FindClass finds a class that is declared or used, by its exact name or else as a word.
func (s *Schema) FindClass(name string) (Value, bool) {
	if class, ok := s.symbols.FindExact(name); ok && s.Knows(class) {
		return class, true
	}
	class, ok := s.symbols.FindWord(name)
	return class, ok && s.Knows(class)
}

// ClassNames returns the names of the classes that are declared or used.
func (s *Schema) ClassNames() []string {
	var names []string
	for class := range s.classes.All() {
		names = append(names, s.symbols.Text(class))
	}
	slices.Sort(names)
	return names
}

// Use records that the program uses name as a class.
func (s *Schema) Use(name Value) {
	if !s.Knows(name) {
		s.classes.Set(name, nil)
	}
}

// Attribute finds an attribute for an element of the given class. As in OPS5, an attribute that
// only another class declares is found too.
func (s *Schema) Attribute(class Value, name string) (Attribute, bool) {
	if a, ok := s.Class(class).Attribute(name); ok {
		return a, true
	}
	a, ok := s.attributes[s.symbols.Fold(name)]
	return a, ok && a.Field != unnumbered
}

// Attributes returns every attribute, sorted by name.
func (s *Schema) Attributes() []Attribute {
	return slices.SortedFunc(maps.Values(s.attributes), func(a, b Attribute) int { return strings.Compare(a.key, b.key) })
}

// AttributeNames returns the name of every attribute.
func (s *Schema) AttributeNames() []string {
	names := make([]string, 0, len(s.attributes))
	for _, a := range s.attributes {
		names = append(names, a.Name)
	}
	return names
}

// Declare declares a class or adds attributes to one. They have no field until Number runs.
func (s *Schema) Declare(name Value, attributes []string, relation bool) {
	class := &Class{Name: name, Relation: relation, folds: s.symbols.folds}
	if old := s.Class(name); old != nil { // clones share it, so it must not change
		class.Attributes, class.Relation, class.typed = slices.Clone(old.Attributes), relation || old.Relation, old.typed
		class.Origin = old.Origin
	} else {
		s.declared = append(s.declared, name)
	}
	had := len(class.Attributes)
	for _, text := range attributes {
		a := s.attribute(text)
		a.Name, a.Field = text, unnumbered
		switch at := slices.IndexFunc(class.Attributes, func(b Attribute) bool { return a.key == b.key }); {
		case at < 0:
			class.Attributes = append(class.Attributes, a)
		case at >= had: // repeated in this declaration: the last one counts, as in Forgy's interpreter
			class.Attributes = append(slices.Delete(class.Attributes, at, at+1), a)
		}
	}
	if relation && !s.IsRelation(name) {
		s.relations = append(s.relations, name)
	}
	s.classes.Set(name, class)
	s.pending = append(s.pending, name)
}

// DeclareVector makes an attribute a vector attribute.
func (s *Schema) DeclareVector(name string) {
	a := s.attribute(name)
	a.Vector = true
	s.attributes[a.key] = a
}

// Bind gives an attribute a field, and reports false if it already has another.
func (s *Schema) Bind(name string, field int) bool {
	a := s.attribute(name)
	if a.Field != unnumbered {
		return a.Field == field
	}
	a.Field, a.Bound = field, true
	s.attributes[a.key] = a
	return true
}

func (s *Schema) attribute(name string) Attribute {
	key := s.symbols.Fold(name)
	a, ok := s.attributes[key]
	if !ok {
		a = Attribute{Name: name, Field: unnumbered, key: key}
		s.attributes[key] = a
	}
	return a
}

// A Field is what an element holds under one name.
type Field struct {
	Name   string // an attribute, or else the number of the field
	Vector bool
	Values []Value // one, unless it is a vector
}

// Fields visits the fields of an element that are not nil, the class aside.
func (s *Schema) Fields(e *Element) iter.Seq[Field] {
	return func(yield func(Field) bool) {
		class, fields := s.Class(e.Class()), TrimNils(e.Fields)
		for i := 1; i < len(fields); i++ {
			attribute, named := class.AttributeAt(i)
			switch {
			case attribute.Vector:
				yield(Field{attribute.Name, true, fields[i:]})
				return
			case fields[i].IsNil():
				continue
			case !named:
				attribute.Name = strconv.Itoa(i + 1)
			}
			if !yield(Field{attribute.Name, false, fields[i : i+1]}) {
				return
			}
		}
	}
}
