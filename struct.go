package c5

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// FieldsOf returns the fields of a struct, or of the struct that v points to, for [Engine.Make]
// and [Engine.Modify].
//
// Each exported field stands for the attribute of its name, or for the attribute or field number
// in its tag, such as `c5:"unit-price"`. The tag `c5:"-"` leaves it out. The fields of an embedded
// struct without a tag count as those of the outer one. The first line that fits gives the value:
//
//	Value                     itself
//	encoding.TextMarshaler    the symbol of its text, as for a time.Time
//	string                    what Symbol gives, so "nil" is nil and "" is not
//	bool                      the symbol true or false
//	integer, float            that number, if a Value can hold it
//	pointer to one of these   nil, or what it points to
//	slice of one of these     the values of a vector attribute
//
// A field of any other type is an error. For an exact amount, use a Value from [Decimal], or declare
// the attribute decimal in the program: then a string, or the text of another package's decimal
// type, becomes one.
func FieldsOf(v any) (Fields, error) {
	source := reflect.Indirect(reflect.ValueOf(v))
	if source.Kind() != reflect.Struct {
		return nil, fmt.Errorf("need a struct or a non-nil pointer to one, not %T", v)
	}
	source = addressableCopy(source) // MarshalText may have a pointer receiver
	fields := Fields{}
	if err := eachMember(source, fields.encode); err != nil {
		return nil, err
	}
	return fields, nil
}

// MakeFrom is [Engine.Make] with the [FieldsOf] a struct.
func (e *Engine) MakeFrom(class string, v any) (Tag, error) {
	fields, err := FieldsOf(v)
	if err != nil {
		return 0, err
	}
	return e.Make(class, fields)
}

// Decode stores the element in the struct that v points to. It is the reverse of [FieldsOf], with
// [encoding.TextUnmarshaler] for text. Nil gives the zero value, a string also takes a number as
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
	if err := eachMember(target, e.decode); err != nil {
		return err
	}
	pointer.Elem().Set(target)
	return nil
}

func addressableCopy(v reflect.Value) reflect.Value {
	duplicate := reflect.New(v.Type()).Elem()
	duplicate.Set(v)
	return duplicate
}

// A member is a field of a struct that stands for an attribute.
type member struct {
	name, attribute string
	value           reflect.Value
}

func members(list []member, v reflect.Value) []member {
	for field, value := range v.Fields() {
		switch tag := field.Tag.Get("c5"); {
		case tag == "-":
		case tag == "" && field.Anonymous && value.Kind() == reflect.Struct && !isScalar(field.Type, marshaler):
			list = members(list, value)
		case field.IsExported():
			list = append(list, member{field.Name, cmp.Or(tag, field.Name), value})
		}
	}
	return list
}

func eachMember(v reflect.Value, visit func(attribute string, value reflect.Value) error) error {
	list := members(nil, v)
	for i, m := range list {
		if j := slices.IndexFunc(list[:i], func(o member) bool { return strings.EqualFold(o.attribute, m.attribute) }); j >= 0 {
			return fmt.Errorf("fields %s and %s both stand for ^%s", list[j].name, m.name, m.attribute)
		}
		if err := m.visit(visit); err != nil {
			return fmt.Errorf("field %s: %w", m.name, err)
		}
	}
	return nil
}

// visit recovers because the text methods are the caller's, and may be promoted from a nil pointer.
func (m member) visit(visit func(string, reflect.Value) error) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("panic: %v", problem)
		}
	}()
	return visit(m.attribute, m.value)
}

var (
	valueType   = reflect.TypeFor[Value]()
	timeType    = reflect.TypeFor[time.Time]()
	marshaler   = reflect.TypeFor[encoding.TextMarshaler]()
	unmarshaler = reflect.TypeFor[encoding.TextUnmarshaler]()
)

// isScalar reports whether a type stands for one value, given the interface that converts text.
func isScalar(t, text reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	zero := reflect.Zero(t)
	return t == valueType || reflect.PointerTo(t).Implements(text) || t.Kind() == reflect.String ||
		t.Kind() == reflect.Bool || zero.CanInt() || zero.CanUint() || zero.CanFloat()
}

// isVector judges by type alone, so that a nil pointer or an empty slice hides no mistake.
func isVector(t, text reflect.Type) (bool, error) {
	switch {
	case isScalar(t, text):
		return false, nil
	case t.Kind() == reflect.Slice && isScalar(t.Elem(), text):
		return true, nil
	}
	return false, fmt.Errorf(`type %s is not supported; the tag c5:"-" leaves a field out`, t)
}

func (f Fields) encode(attribute string, v reflect.Value) error {
	vector, err := isVector(v.Type(), marshaler)
	if err != nil {
		return err
	}
	if !vector {
		f[attribute], err = encodeValue(v)
		return err
	}
	f[itemKey(attribute, 1)] = Value{} // so that an empty slice clears the vector
	for i := 0; i < v.Len() && err == nil; i++ {
		f[itemKey(attribute, i+1)], err = encodeValue(v.Index(i))
	}
	return err
}

func encodeValue(v reflect.Value) (Value, error) {
	if v = reflect.Indirect(v); !v.IsValid() {
		return Value{}, nil
	}
	switch p := v.Addr().Interface().(type) {
	case *Value:
		return *p, nil
	case encoding.TextMarshaler:
		text, err := p.MarshalText()
		return Symbol(string(text)), err
	}
	switch v.Kind() {
	case reflect.String:
		return Symbol(v.String()), nil
	case reflect.Bool:
		return Symbol(strconv.FormatBool(v.Bool())), nil
	}
	return encodeNumber(v)
}

func encodeNumber(v reflect.Value) (Value, error) {
	switch {
	case v.CanInt():
		return Int(v.Int()), nil
	case v.CanUint() && v.Uint() > math.MaxInt64:
		return Value{}, fmt.Errorf("%d overflows int64", v.Uint())
	case v.CanUint():
		return Int(int64(v.Uint())), nil
	case !wm.Finite(v.Float()):
		return Value{}, fmt.Errorf("%v is not a finite number", v.Float())
	case v.Kind() == reflect.Float32: // by its digits, so that 0.1 equals a rule's 0.1
		f, err := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, 32), 64)
		return Float(f), err
	}
	return Float(v.Float()), nil
}

func (e Element) decode(attribute string, v reflect.Value) error {
	vector, err := isVector(v.Type(), unmarshaler)
	a, named := e.class.Attribute(attribute)
	switch {
	case err != nil:
		return err
	case e.field(attribute) < 0:
		return fmt.Errorf("class %s has no attribute %s%s", e.Class(), attribute, diag.Suggest("", attribute, e.class.AttributeNames()))
	case vector && named && !a.Vector:
		return notVector(attribute)
	case vector:
		return decodeVector(e.Vector(attribute), v)
	case a.Vector && len(e.values) > a.Field+1:
		return fmt.Errorf("^%s has several values, which need a slice", attribute)
	}
	return decodeValue(e.Get(attribute), v)
}

func decodeVector(values []Value, v reflect.Value) (err error) {
	v.SetZero()
	v.Grow(len(values))
	v.SetLen(len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		err = decodeValue(values[i], v.Index(i))
	}
	return err
}

func decodeValue(value Value, v reflect.Value) error {
	if v.SetZero(); value.IsNil() {
		return nil
	}
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	if t, isDate := value.Time(); isDate && v.Type() == timeType {
		if v.Addr().Interface().(*time.Time).UnmarshalText([]byte(value.text)) != nil { // it knows only RFC 3339
			v.Set(reflect.ValueOf(t))
		}
		return nil
	}
	switch p := v.Addr().Interface().(type) {
	case *Value:
		*p = value
	case encoding.TextUnmarshaler:
		return p.UnmarshalText([]byte(value.String()))
	default:
		if err := decodeBasic(value, v); err != nil {
			return fmt.Errorf("%v %w %s", value, err, v.Type())
		}
	}
	return nil
}

// These read as verbs between a value and a type.
var (
	errMismatch = errors.New("is not a value of type")
	errOverflow = errors.New("overflows")
)

func decodeBasic(value Value, v reflect.Value) error {
	f, isNumber := value.Float()
	switch truth := strings.EqualFold(value.text, "true"); {
	case v.Kind() == reflect.String:
		v.SetString(value.String())
	case v.Kind() == reflect.Bool && (truth || strings.EqualFold(value.text, "false")):
		v.SetBool(truth)
	case v.Kind() == reflect.Bool || !isNumber:
		return errMismatch
	case !v.CanFloat():
		return decodeInteger(value, v)
	case v.Kind() == reflect.Float32 && math.IsInf(float64(float32(f)), 0):
		return errOverflow
	default:
		v.SetFloat(f)
	}
	return nil
}

func decodeInteger(value Value, v reflect.Value) error {
	if digits, ok := value.Decimal(); ok {
		return decodeDigits(digits, v)
	}
	n, isInt := value.Int()
	if f, _ := value.Float(); !isInt {
		if f != math.Trunc(f) {
			return errMismatch
		}
		if f < math.MinInt64 || f >= 1<<63 {
			return errOverflow
		}
		n = int64(f)
	}
	switch {
	case v.CanInt() && !v.OverflowInt(n):
		v.SetInt(n)
	case v.CanUint() && n >= 0 && !v.OverflowUint(uint64(n)):
		v.SetUint(uint64(n))
	default:
		return errOverflow
	}
	return nil
}

// decodeDigits stores a decimal in an integer. On the way through a float it would lose digits.
func decodeDigits(digits string, v reflect.Value) error {
	whole, fraction, _ := strings.Cut(digits, ".")
	if strings.Trim(fraction, "0") != "" {
		return errMismatch
	}
	if n, err := strconv.ParseInt(whole, 10, 64); err == nil {
		return decodeInteger(Int(n), v)
	}
	n, err := strconv.ParseUint(whole, 10, 64)
	if err != nil || !v.CanUint() || v.OverflowUint(n) {
		return errOverflow
	}
	v.SetUint(n)
	return nil
}
