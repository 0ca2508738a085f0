package c5

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/internal/govalue"
	"github.com/c5/c5/internal/nested"
	"github.com/c5/c5/wm"
)

// A binder matches the fields of Go values with the attributes of a class. The zero binder knows no class.
type binder struct {
	schema *wm.Schema
	class  *wm.Class
	name   string
}

func (b binder) has(attribute string) bool {
	_, numbered := strconv.Atoi(attribute)
	_, own := b.class.Attribute(attribute)
	return own || numbered == nil
}

// eachMember visits the members of a struct type, each with the attribute that it stands for.
func (b binder) eachMember(t reflect.Type, visit func(govalue.Member) error) error {
	list := govalue.Members(t)
	if b.class != nil && slices.ContainsFunc(list, func(m govalue.Member) bool { return !b.has(m.Attribute) }) {
		list = slices.DeleteFunc(list, func(m govalue.Member) bool { return m.JSON == "-" })
		for i, m := range list {
			if b.has(m.JSON) || !b.has(m.Attribute) {
				list[i].Attribute = m.JSON
			}
		}
	}
	for i, m := range list {
		if j := slices.IndexFunc(list[:i], func(o govalue.Member) bool { return strings.EqualFold(o.Attribute, m.Attribute) }); j >= 0 {
			return fmt.Errorf("fields %s and %s both stand for ^%s", list[j].Name, m.Name, m.Attribute)
		}
		if err := guarded(func() error { return visit(m) }); err != nil {
			return fmt.Errorf("field %s: %w", m.Name, err)
		}
	}
	return nil
}

// guarded recovers because the methods that convert are the caller's, and may be promoted from a nil pointer.
func guarded(convert func() error) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("panic: %v", problem)
		}
	}()
	return convert()
}

// isSupported judges by type alone, so that a nil pointer hides no mistake.
func isSupported(t reflect.Type) bool {
	t = govalue.Indirect(t)
	return govalue.ShapeOf(t) != nested.Null || t.Kind() == reflect.Interface || t == reflect.TypeFor[json.RawMessage]()
}

func (b binder) fields(v any) (_ Fields, err error) {
	source, fields := reflect.Indirect(reflect.ValueOf(v)), Fields{}
	switch source.Kind() {
	case reflect.Struct:
		err = b.eachMember(source.Type(), func(m govalue.Member) error {
			if !isSupported(m.Type) {
				return unsupported(m.Type)
			}
			return b.encode(fields, m.Attribute, m.Of(source))
		})
	case reflect.Map:
		for _, entry := range govalue.Entries(source) {
			if err := guarded(func() error { return b.encode(fields, entry.Key, entry.Value) }); err != nil {
				return nil, fmt.Errorf("key %s: %w", entry.Key, err)
			}
		}
	default:
		err = fmt.Errorf("need a struct or a non-nil pointer to one, not %T", v)
	}
	if err != nil {
		return nil, err
	}
	for _, path := range b.class.AttributeNames() {
		if !strings.Contains(path, ".") || fields.has(path) {
			continue
		}
		a, _ := b.class.Attribute(path)
		if node, found := nested.Follow(govalue.Tree{}, source, path); found {
			if err := guarded(func() error { return fields.encode(path, node, a.Vector) }); err != nil {
				return nil, fmt.Errorf("field %s: %w", path, err)
			}
		}
	}
	return fields, nil
}

func (f Fields) has(attribute string) bool {
	for key := range f {
		if name, _, _ := strings.Cut(key, "["); strings.EqualFold(name, attribute) {
			return true
		}
	}
	return false
}

func (b binder) encode(fields Fields, attribute string, v reflect.Value) error {
	if !v.IsValid() {
		return nil
	}
	if v.Kind() == reflect.Interface && !v.IsNil() {
		v = v.Elem()
	}
	vector := govalue.IsList(v.Type())
	if b.class != nil {
		a, named := b.class.Attribute(attribute)
		_, hasItems := b.schema.FindClass(b.name + "." + attribute)
		isNested := govalue.ShapeOf(v.Type()) != nested.Plain && (govalue.Tree{}).Shape(v) != nested.Plain
		if !b.has(attribute) && isNested && (hasItems || !vector) {
			return nil // the rules reach it by its parts, or not at all
		}
		if named && (a.Vector || hasItems || govalue.IsBytes(v.Type())) {
			vector = a.Vector
		}
	}
	return fields.encode(attribute, v, vector)
}

func (f Fields) encode(attribute string, v reflect.Value, vector bool) (err error) {
	if list := govalue.Unwrap(v); vector && list.IsValid() && (govalue.ShapeOf(list.Type()) == nested.Array || govalue.IsBytes(list.Type())) {
		f[itemKey(attribute, 1)] = Value{} // so that an empty slice clears the vector
		for i := 0; i < list.Len() && err == nil; i++ {
			f[itemKey(attribute, i+1)], err = encodeValue(list.Index(i))
		}
		return err
	}
	f[attribute], err = encodeValue(v)
	return err
}
