// Package convert holds the types that a types form declares, and converts values to them.
//
// A value reaches an attribute in one of two states. A constant of the program, a cell of a file or
// a line of input still has its spelling, which a type reads directly, so that no zero or digit is
// lost on the way through an integer or a float. Anything else is already a value, and is converted
// as one. Both ways end in the same canonical form, so equal things in one type are equal values.
package convert

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Names returns the names of the types.
func Names() []string {
	return []string{"text", "integer", "float", "decimal", "boolean", "date", "timestamp"}
}

// Named returns the type that a word in lower case names, or nil.
func Named(name string) wm.Type {
	for _, t := range []wm.Type{text{}, integer{}, float{}, decimal{anyPlaces}, boolean{}, date{}, timestamp{}} {
		if t.String() == name {
			return t
		}
	}
	return nil
}

// Constant converts a constant of a program. A number is read from its spelling.
func Constant(s *wm.Symbols, t wm.Type, constant *syntax.Term) (wm.Value, error) {
	if constant.Kind == syntax.Number {
		return t.Read(s, constant.Text)
	}
	return t.Convert(s, constant.Value(s))
}

// Fields converts the fields of an element of a class in place. It passes over those that are the
// same in known, which holds the converted fields of an earlier version or is nil.
func Fields(s *wm.Symbols, class *wm.Class, fields, known []wm.Value) error {
	for field, v := range fields {
		if field < len(known) && known[field] == v || v.IsNil() {
			continue
		}
		if a := class.TypedAt(field); a != nil {
			converted, err := a.Type.Convert(s, v)
			if err != nil {
				return Refusal(s, class, a, s.Text(v), err)
			}
			fields[field] = converted
		}
	}
	return nil
}

// Refusal words the error of a conversion for the user.
func Refusal(s *wm.Symbols, class *wm.Class, a *wm.Attribute, spelling string, cause error) error {
	if strings.TrimSpace(spelling) != spelling || spelling == "" {
		spelling = syntax.Quote(spelling)
	}
	return fmt.Errorf("%s is declared %s, and cannot take %s: %w", Place(s, class, a), a.Type, diag.Shorten(spelling), cause)
}

// Place names an attribute of a class in a message.
func Place(s *wm.Symbols, class *wm.Class, a *wm.Attribute) string {
	return "^" + syntax.Name(a.Name) + " of " + syntax.Name(s.Text(class.Name))
}

// Same reports whether two attributes, which may be nil, have the same type or both have none.
func Same(a, b *wm.Attribute) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Type.String() == b.Type.String()
}

// byText converts a value by reading what it prints as.
func byText(s *wm.Symbols, t wm.Type, v wm.Value) (wm.Value, error) {
	if v.IsNil() {
		return v, nil
	}
	return t.Read(s, s.Text(v))
}

type text struct{}

func (text) String() string       { return "text" }
func (text) IsNumeric() bool      { return false }
func (t text) Unrounded() wm.Type { return t }

func (t text) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	if !v.IsNumber() {
		return v, nil
	}
	return byText(s, t, v)
}

func (text) Read(s *wm.Symbols, spelling string) (wm.Value, error) { return s.Data(spelling), nil }

type boolean struct{}

func (boolean) String() string       { return "boolean" }
func (boolean) IsNumeric() bool      { return false }
func (t boolean) Unrounded() wm.Type { return t }

func (t boolean) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	if v.IsWhole() {
		v = wm.Int(v.Int())
	}
	return byText(s, t, v)
}

func (boolean) Read(s *wm.Symbols, spelling string) (wm.Value, error) {
	switch word := strings.ToLower(strings.TrimSpace(spelling)); {
	case slices.Contains([]string{"true", "t", "yes", "y", "1"}, word):
		return s.Word("true"), nil
	case slices.Contains([]string{"false", "f", "no", "n", "0"}, word):
		return s.Word("false"), nil
	}
	return wm.Nil, errors.New("it is neither true nor false")
}
