package govalue

import (
	"encoding"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/c5/c5/internal/nested"
)

// Tree lets package nested find its way in Go values.
type Tree struct{}

// Shape returns what a value holds. What nothing can hold counts as plain, and fails when converted.
func (Tree) Shape(v reflect.Value) nested.Shape {
	if v = Unwrap(v); !v.IsValid() || (v.Kind() == reflect.Map || v.Kind() == reflect.Slice) && v.IsNil() {
		return nested.Null
	}
	return max(ShapeOf(v.Type()), nested.Plain)
}

// Member returns what an object has under a key, or else under the key in other letter case.
func (Tree) Member(object reflect.Value, key string) (reflect.Value, bool) {
	entries := Entries(object)
	at := slices.IndexFunc(entries, func(e Entry) bool { return e.Key == key })
	if at < 0 {
		at = slices.IndexFunc(entries, func(e Entry) bool { return strings.EqualFold(e.Key, key) || strings.EqualFold(e.alias, key) })
	}
	if at < 0 {
		return reflect.Value{}, false
	}
	return entries[at].Value, true
}

// Items visits the items of an array.
func (Tree) Items(array reflect.Value) iter.Seq[reflect.Value] {
	array = Unwrap(array)
	return func(yield func(reflect.Value) bool) {
		for i := range array.Len() {
			if !yield(array.Index(i)) {
				return
			}
		}
	}
}

// An Entry is a field of a struct, or a key of a map, with its value.
type Entry struct {
	Key   string
	Value reflect.Value
	alias string
}

// Entries returns those of a struct in order, or those of a map by key.
func Entries(object reflect.Value) (entries []Entry) {
	if object = Unwrap(object); object.Kind() == reflect.Struct {
		for _, m := range Members(object.Type()) {
			if m.JSON != "-" {
				entries = append(entries, Entry{m.JSON, m.Of(object), m.Attribute})
			}
		}
		return entries
	}
	for key, value := range object.Seq2() {
		name := fmt.Sprint(key)
		if marshaler, ok := reflect.TypeAssert[encoding.TextMarshaler](key); ok {
			if text, err := marshaler.MarshalText(); err == nil {
				name = string(text)
			}
		}
		entries = append(entries, Entry{name, value, name})
	}
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Key, b.Key) })
	return entries
}

// deepest is the nesting at which a value is taken to contain itself.
const deepest = 500

// JSON returns the JSON text of a value, given that of each plain value in it.
func JSON(v reflect.Value, plain func(reflect.Value) ([]byte, error)) (string, error) {
	w := jsonWriter{plain: plain}
	w.write(v, 0)
	return w.text.String(), w.err
}

type jsonWriter struct {
	plain func(reflect.Value) ([]byte, error)
	text  strings.Builder
	err   error
}

func (w *jsonWriter) write(v reflect.Value, depth int) {
	switch shape := (Tree{}).Shape(v); {
	case w.err != nil:
	case depth > deepest:
		w.err = errors.New(`the value has a cycle; the tag c5:"-" leaves out a field that points back`)
	case shape == nested.Object:
		w.text.WriteByte('{')
		for i, entry := range Entries(v) {
			w.text.WriteString(","[:min(i, 1)])
			w.write(reflect.ValueOf(entry.Key), depth)
			w.text.WriteByte(':')
			w.write(entry.Value, depth+1)
		}
		w.text.WriteByte('}')
	case shape == nested.Array:
		w.text.WriteByte('[')
		for i, item := range slices.Collect(Tree{}.Items(v)) {
			w.text.WriteString(","[:min(i, 1)])
			w.write(item, depth+1)
		}
		w.text.WriteByte(']')
	case shape == nested.Null:
		w.text.WriteString("null")
	default:
		var text []byte
		text, w.err = w.plain(Unwrap(v))
		w.text.Write(text)
	}
}
