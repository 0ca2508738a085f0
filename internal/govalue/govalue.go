// Package govalue reads Go values by reflection as nested data: objects, arrays and plain values.
// It knows how fields are named and what is nested in what. Package c5 converts the plain values.
package govalue

import (
	"bytes"
	"cmp"
	"database/sql"
	"database/sql/driver"
	"encoding"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/c5/c5/internal/nested"
)

// A Member is a field of a struct that stands for an attribute.
type Member struct {
	reflect.StructField        // its Index leads through embedded structs
	Attribute           string // from its c5 tag, or else its name
	JSON                string // from its json tag if it has no c5 name, or else Attribute; - to leave it out
	OmitEmpty           bool
}

// Members returns the members of a struct type, with those of the structs that it embeds.
func Members(t reflect.Type) []Member { return members(t, nil, nil) }

func members(t reflect.Type, index []int, around []reflect.Type) (list []Member) {
	around = append(around, t)
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("c5"), ",")
		jsonName, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		field.Index = slices.Concat(index, field.Index)
		switch inner := Indirect(field.Type); {
		case name == "-":
		case name == "" && field.Anonymous && inner.Kind() == reflect.Struct && !IsPlain(inner):
			if !slices.Contains(around, inner) {
				list = append(list, members(inner, field.Index, around)...)
			}
		case field.IsExported():
			omit := slices.ContainsFunc(strings.Split(options, ","), func(o string) bool { return o == "omitempty" || o == "omitzero" })
			list = append(list, Member{field, cmp.Or(name, field.Name), cmp.Or(name, jsonName, field.Name), omit})
		}
	}
	return list
}

// Of returns the member's value in a struct. It is invalid if the member is left out for being
// empty, or lies behind a nil pointer.
func (m Member) Of(v reflect.Value) reflect.Value {
	v, err := v.FieldByIndexErr(m.Index)
	if err != nil || m.OmitEmpty && v.IsZero() {
		return reflect.Value{}
	}
	return v
}

// In returns the member's place in a struct that is being filled. An embedded pointer on the way
// gets a copy of its struct, so that what it pointed to does not change.
func (m Member) In(v reflect.Value) reflect.Value {
	for _, i := range m.Index {
		if v.Kind() == reflect.Pointer {
			fresh := reflect.New(v.Type().Elem())
			if !v.IsNil() {
				fresh.Elem().Set(v.Elem())
			}
			v.Set(fresh)
			v = fresh.Elem()
		}
		v = v.Field(i)
	}
	return v
}

func (m Member) isNamed(key string) bool {
	return m.JSON != "-" && (strings.EqualFold(m.JSON, key) || strings.EqualFold(m.Attribute, key))
}

// mostPointers ends a chain of pointers that leads to itself.
const mostPointers = 8

// Indirect returns the type behind any pointers.
func Indirect(t reflect.Type) reflect.Type {
	for i := 0; t.Kind() == reflect.Pointer && i < mostPointers; i++ {
		t = t.Elem()
	}
	return t
}

// Unwrap returns the value behind any pointers and interfaces, and the content of raw JSON. It is
// invalid for nil.
func Unwrap(v reflect.Value) reflect.Value {
	for i := 0; (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface) && i < mostPointers; i++ {
		v = v.Elem()
	}
	if v.IsValid() && v.Type() == reflect.TypeFor[json.RawMessage]() {
		if content, err := Parse(v.Bytes()); err == nil || v.Len() == 0 {
			return reflect.ValueOf(content)
		}
	}
	return v
}

// Parse reads JSON without rounding its numbers.
func Parse(text []byte) (content any, err error) {
	if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&content)
	return content, err
}

// c5Value has methods by which c5.Value is known.
type c5Value interface {
	Symbol() (string, bool)
	Time() (time.Time, bool)
}

// IsPlain reports whether a type stands for one value.
func IsPlain(t reflect.Type) bool {
	t = Indirect(t)
	if t.Kind() == reflect.Slice && t.Elem().Kind() != reflect.Uint8 && !reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
		return false // it is a list, whatever it is to a database
	}
	zero := reflect.Zero(t)
	return t.Kind() == reflect.String || t.Kind() == reflect.Bool || zero.CanInt() || zero.CanUint() || zero.CanFloat() ||
		slices.ContainsFunc([]reflect.Type{reflect.TypeFor[c5Value](), reflect.TypeFor[encoding.TextMarshaler](),
			reflect.TypeFor[encoding.TextUnmarshaler](), reflect.TypeFor[driver.Valuer](), reflect.TypeFor[sql.Scanner]()}, reflect.PointerTo(t).Implements)
}

// IsBytes reports whether a type is a slice of bytes with no other meaning.
func IsBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]() && !IsPlain(t) && t != reflect.TypeFor[json.RawMessage]()
}

// IsList reports whether a type is a slice of plain values, which can fill a vector.
func IsList(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && !IsPlain(t) && IsPlain(t.Elem()) && t != reflect.TypeFor[json.RawMessage]()
}

// ShapeOf returns the shape of the values of a type: Null if only they can tell, or if they have none.
func ShapeOf(t reflect.Type) nested.Shape {
	switch t = Indirect(t); {
	case IsPlain(t), IsBytes(t):
		return nested.Plain
	case t == reflect.TypeFor[json.RawMessage]():
	case t.Kind() == reflect.Struct, t.Kind() == reflect.Map && IsPlain(t.Key()):
		return nested.Object
	case t.Kind() == reflect.Slice, t.Kind() == reflect.Array:
		return nested.Array
	}
	return nested.Null
}

// Reaches reports whether the values of a type may have something at a path through objects and arrays.
func Reaches(t reflect.Type, path string) bool {
	for i := 0; ShapeOf(t) == nested.Array && i < mostPointers; i++ {
		t = Indirect(t).Elem()
	}
	if ShapeOf(t) == nested.Plain || Indirect(t).Kind() != reflect.Struct {
		return ShapeOf(t) != nested.Plain
	}
	return slices.ContainsFunc(Members(Indirect(t)), func(m Member) bool {
		key, rest, dotted := strings.Cut(path, ".")
		return m.isNamed(path) || dotted && m.isNamed(key) && Reaches(m.Type, rest)
	})
}

// A Type is the type of values that have become elements.
type Type struct{ reflect.Type }

// FieldFor names the type with the field that stands for an attribute.
func (t Type) FieldFor(attribute string) string {
	if t.Kind() == reflect.Struct {
		for _, m := range Members(t.Type) {
			if m.isNamed(attribute) {
				attribute = m.Name
			}
		}
	}
	return "field " + attribute + " of " + t.String()
}
