package c5

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"

	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/engine/observe"
	"github.com/c5/c5/internal/govalue"
	"github.com/c5/c5/internal/nested"
	"github.com/c5/c5/wm"
)

// FieldsOf returns the fields of a struct, or of the struct that v points to, for [Engine.Make]
// and [Engine.Modify]. It knows no class, so only [Engine.MakeFrom] and [Engine.ModifyFrom] go by json
// tags and reach what is nested.
//
// Each exported field stands for the attribute of its name, or for the attribute or field number
// in its tag, such as `c5:"unit-price"`. The tag `c5:"-"` leaves it out, and the option omitempty
// does so if it is zero. The fields of an embedded struct without a tag count as those of the outer
// one. The first line that fits gives the value:
//
//	pointer, interface        nil, or what it holds
//	Value                     itself
//	time.Time                 what Time gives
//	json.Number, big.Int      that number
//	big.Rat, big.Float, apd   a decimal, as do the decimal types of other packages
//	json.RawMessage           what it spells
//	encoding.TextMarshaler    the symbol of its text
//	string                    what Symbol gives, so "nil" is nil and "" is not
//	bool                      the symbol true or false
//	integer, float            that number: for a time.Duration, its nanoseconds; NaN is an error
//	driver.Valuer             its value, so nil for a sql.NullString that is not valid
//	slice of these            the values of a vector attribute
//	struct, map, other slice  its JSON text; a cycle is an error
//
// A field of any other type is an error.
func FieldsOf(v any) (Fields, error) { return binder{}.fields(v) }

// Struct returns a source that declares a class for values of the struct type T, as a data file does
// for its records: with an attribute for each field, and with the nested paths and classes that the
// rules name, such as ^address.country and orders.items. A literalize form can declare the same.
func Struct[T any](class string) Source {
	t := govalue.Indirect(reflect.TypeFor[T]())
	declared := &resolve.GoType{Class: class, Name: t.String(), Reaches: func(path string) bool { return govalue.Reaches(t, path) }}
	if t.Kind() == reflect.Struct {
		for _, m := range govalue.Members(t) {
			if _, err := strconv.Atoi(m.JSON); err != nil && m.JSON != "-" {
				declared.Attributes = append(declared.Attributes, m.JSON)
			}
		}
	}
	return Source{source: compile.Source{GoType: declared}}
}

// MakeFrom makes an element of a struct, whose fields it converts as [FieldsOf] does, or of a map.
//
// If the class lacks the name of some field, json tags name the fields that have no c5 tag; their
// options are ignored, so a zero stays a zero. A []byte outside a vector becomes base64 text.
//
// What is nested is reached as in a JSON file, if the program declares it; see [Struct]. Each item
// of a nested class becomes an element of its own, after the one whose tag is returned.
func (e *Engine) MakeFrom(class string, v any) (Tag, error) {
	var items []func() ([]wm.Value, error)
	tag, err := e.make(originOf(v), func() ([]wm.Value, error) {
		name, err := e.class(class)
		if err != nil {
			return nil, err
		}
		b := binder{e.core.Schema(), e.core.Schema().Class(name), class}
		fields, err := b.fields(v)
		if err != nil {
			return nil, err
		}
		if items, err = e.itemsOf(class, reflect.ValueOf(v)); err != nil {
			return nil, err
		}
		return e.fillFrom([]wm.Value{name}, fields, b, v)
	})
	for i := 0; i < len(items) && err == nil; i++ {
		_, err = e.make(originOf(v), items[i])
	}
	return tag, err
}

// ModifyFrom is [Engine.Modify] with the fields that [Engine.MakeFrom] would give the element. The
// elements of nested classes stay as they are.
func (e *Engine) ModifyFrom(tag Tag, v any) (Tag, error) {
	next, err := e.core.Change(context.Background(), wm.Tag(tag), func(old *wm.Element) ([]wm.Value, error) {
		b := binder{e.core.Schema(), e.core.Schema().Class(old.Class()), e.core.Symbols().Text(old.Class())}
		fields, err := b.fields(v)
		if err != nil {
			return nil, err
		}
		return e.fillFrom(slices.Clone(old.Fields), fields, b, v)
	})
	return Tag(next), publicError(err)
}

// fillFrom is fill for the fields of v. Of several that the class refuses, it reports the first in the struct.
func (e *Engine) fillFrom(values []wm.Value, fields Fields, b binder, v any) ([]wm.Value, error) {
	filled, err := e.fill(values, fields)
	if err == nil {
		return filled, nil
	}
	var keys []string
	if t := govalue.Indirect(reflect.TypeOf(v)); t.Kind() == reflect.Struct {
		_ = b.eachMember(t, func(m govalue.Member) error { // it has passed once, to give the fields
			keys = append(keys, m.Attribute, itemKey(m.Attribute, 1))
			return nil
		})
	}
	for _, key := range append(keys, slices.Sorted(maps.Keys(fields))...) {
		if value, given := fields[key]; given {
			if first := e.eachField(values[0], Fields{key: value}, func(int, wm.Value) {}); first != nil {
				return nil, first
			}
		}
	}
	return nil, err
}

func originOf(v any) observe.Origin {
	if v == nil {
		return observe.Origin{}
	}
	return observe.Origin{Go: govalue.Type{Type: govalue.Indirect(reflect.TypeOf(v))}}
}

// itemsOf converts the items of each class that is nested in a value, and returns what gives their fields.
func (e *Engine) itemsOf(root string, v reflect.Value) (all []func() ([]wm.Value, error), _ error) {
	symbols := e.core.Symbols()
	for _, class := range e.core.Schema().Classes() {
		path, ok := nested.Under(symbols.Fold(root), symbols.Fold(symbols.Text(class.Name)))
		if !ok {
			continue
		}
		records, _ := nested.Items(govalue.Tree{}, []nested.Record[reflect.Value]{{Node: v}}, path)
		items := make([]Fields, len(records))
		for i := range items {
			items[i] = Fields{}
			all = append(all, func() ([]wm.Value, error) { return e.fill([]wm.Value{class.Name}, items[i]) })
		}
		for _, a := range class.Attributes {
			meaning := nested.Bind(govalue.Tree{}, records, a.Name)
			for i := range records {
				node, _ := nested.Get(govalue.Tree{}, meaning, &records[i])
				if meaning.IsIndex {
					node = reflect.ValueOf(nested.Owner(meaning, &records[i]).Index)
				}
				if err := guarded(func() error { return items[i].encode(a.Name, node, a.Vector) }); err != nil {
					return nil, fmt.Errorf("%s[%d].%s: %w", path, i, a.Name, err)
				}
			}
		}
		for i := range items { // a trial, so that nothing is made if an item is refused
			values, err := e.fill([]wm.Value{class.Name}, items[i])
			if err == nil && class.HasTypes() {
				err = convert.Fields(symbols, class, values, nil)
			}
			if err != nil {
				return nil, fmt.Errorf("%s[%d]: %w", path, i, err)
			}
		}
	}
	return all, nil
}

// Decode stores the element in the struct that v points to. It is the reverse of [Engine.MakeFrom],
// with [encoding.TextUnmarshaler] and [database/sql.Scanner]. Nested values come from their JSON text
// and the paths into structs that the class has, not from the elements of nested classes.
//
// Nil gives the zero value, a string also takes a number as
// it prints, an integer also takes a whole float or decimal, and a [time.Time] takes any date. A
// float takes the nearest to a decimal; a string, a Value or a TextUnmarshaler takes it exactly.
//
// The struct may leave attributes out. A field that the class lacks is an error, as is a value
// that does not fit. After an error the struct is unchanged.
func (e Element) Decode(v any) error {
	pointer := reflect.ValueOf(v)
	if pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Struct {
		return fmt.Errorf("need a non-nil pointer to a struct, not %T", v)
	}
	target := addressableCopy(pointer.Elem())
	err := binder{class: e.class}.eachMember(target.Type(), func(m govalue.Member) error { return e.decode(m.Attribute, m.In(target)) })
	if err == nil {
		pointer.Elem().Set(target)
	}
	return err
}

func addressableCopy(v reflect.Value) reflect.Value {
	duplicate := reflect.New(v.Type()).Elem()
	duplicate.Set(v)
	return duplicate
}
