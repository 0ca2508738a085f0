package c5

import (
	"cmp"
	"database/sql"
	"encoding"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/govalue"
	"github.com/c5/c5/internal/nested"
)

func (e Element) decode(attribute string, v reflect.Value) error {
	a, named := e.class.Attribute(attribute)
	switch isList := govalue.IsList(v.Type()); {
	case !isSupported(v.Type()):
		return unsupported(v.Type())
	case e.field(attribute) < 0 && (isList || govalue.IsPlain(v.Type())):
		return fmt.Errorf("class %s has no attribute %s%s", e.Class(), attribute, diag.Suggest("", attribute, e.class.AttributeNames()))
	case isList && named && !a.Vector:
		text, isText := e.Get(attribute).Symbol()
		if holdsList := isText && (govalue.IsBytes(v.Type()) || strings.HasPrefix(text, "[")); !holdsList && !e.Get(attribute).IsNil() {
			return notVector(attribute)
		}
	case isList:
		return decodeVector(e.Vector(attribute), v)
	case a.Vector && len(e.values) > a.Field+1:
		return fmt.Errorf("^%s has several values, which need a slice", attribute)
	}
	if err := decodeValue(e.Get(attribute), v); err != nil {
		return err
	}
	for _, a := range e.class.AttributeNames() { // rules change the paths, not the text of the whole
		if path, ok := nested.Under(strings.ToLower(attribute), strings.ToLower(a)); ok {
			if err := decodeAt(e.Get(a), v, path); err != nil {
				return fmt.Errorf("^%s: %w", a, err)
			}
		}
	}
	return nil
}

// decodeAt stores a value at a path through structs.
func decodeAt(value Value, v reflect.Value, path string) error {
	t := govalue.Indirect(v.Type())
	if t.Kind() != reflect.Struct || govalue.IsPlain(t) || value.IsNil() && v.IsZero() {
		return nil
	}
	key, rest, dotted := strings.Cut(path, ".")
	for _, m := range govalue.Members(t) {
		if !strings.EqualFold(m.JSON, key) && !strings.EqualFold(m.Attribute, key) {
			continue
		}
		if dotted {
			return decodeAt(value, m.In(allocate(v)), rest)
		}
		return decodeValue(value, m.In(allocate(v)))
	}
	return nil
}

// allocate returns what v points to, made if need be.
func allocate(v reflect.Value) reflect.Value {
	for target := govalue.Indirect(v.Type()); v.Type() != target; v = v.Elem() {
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
	}
	return v
}

func (v Value) native() any {
	switch v.kind {
	case intValue:
		return int64(v.bits)
	case floatValue:
		return math.Float64frombits(v.bits)
	}
	return v.text
}

// scan offers a date as a time and then as text, as a scanner may want either.
func scan(value Value, scanner sql.Scanner) error {
	_, wantsText := scanner.(*sql.NullString)
	if t, isDate := value.Time(); isDate && !wantsText && scanner.Scan(t) == nil {
		return nil
	}
	err := scanner.Scan(value.native())
	if err != nil && value.kind == symbolValue && scanner.Scan([]byte(value.text)) == nil {
		return nil
	}
	return err
}

// decodeJSON stores what govalue.Parse gives, by the same names and conversions as an element.
func decodeJSON(content any, v reflect.Value) (err error) {
	if content == nil {
		return nil
	}
	v = allocate(v)
	object, isObject := content.(map[string]any)
	array, isArray := content.([]any)
	switch shape := govalue.ShapeOf(v.Type()); {
	case v.Type() == reflect.TypeFor[any]():
		v.Set(reflect.ValueOf(content))
	case shape == nested.Object && isObject && v.Kind() == reflect.Struct:
		for _, m := range govalue.Members(v.Type()) {
			err = cmp.Or(err, decodeJSON(object[m.JSON], m.In(v)))
		}
	case shape == nested.Object && isObject:
		v.Set(reflect.MakeMap(v.Type()))
		for name, member := range object {
			key, item, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem(), Symbol(name)
			if key.CanInt() || key.CanUint() {
				if number, err := encodeDigits(name); err == nil {
					value = number
				}
			}
			err = cmp.Or(err, decodeValue(value, key), decodeJSON(member, item))
			v.SetMapIndex(key, item)
		}
	case shape == nested.Array && isArray && (v.Kind() == reflect.Slice || v.Len() == len(array)):
		if v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), len(array), len(array)))
		}
		for i, item := range array {
			err = cmp.Or(err, decodeJSON(item, v.Index(i)))
		}
	case shape == nested.Object, shape == nested.Array:
		return fmt.Errorf("%v %w %s", content, errMismatch, v.Type())
	default:
		value, err := encodeValue(reflect.ValueOf(content))
		if digits, ok := content.(json.Number); ok && value.kind == floatValue && !strings.ContainsAny(string(digits), "eE") {
			value, err = Decimal(string(digits)) // with its places
		}
		return cmp.Or(err, decodeValue(value, v))
	}
	return err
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
	v = allocate(v)
	if t, isDate := value.Time(); isDate && v.Type() == reflect.TypeFor[time.Time]() {
		if v.Addr().Interface().(*time.Time).UnmarshalText([]byte(value.text)) != nil { // it knows only RFC 3339
			v.Set(reflect.ValueOf(t))
		}
		return nil
	}
	switch p := v.Addr().Interface().(type) {
	case *Value:
		*p = value
	case *json.RawMessage:
		var err error
		if *p = []byte(value.String()); !json.Valid(*p) {
			*p, err = json.Marshal(value.text)
		}
		return err
	case *any:
		*p = value.native()
	case encoding.TextUnmarshaler:
		return p.UnmarshalText([]byte(value.String()))
	default:
		if scanner, ok := p.(sql.Scanner); ok && (v.Kind() == reflect.Struct || v.Kind() == reflect.Map || v.Kind() == reflect.Slice || v.Kind() == reflect.Array) {
			return scan(value, scanner)
		}
		if govalue.IsBytes(v.Type()) {
			content, err := base64.StdEncoding.DecodeString(value.String())
			v.SetBytes(content)
			return err
		}
		if !govalue.IsPlain(v.Type()) {
			content, err := govalue.Parse([]byte(value.String()))
			if err != nil {
				return fmt.Errorf("%v %w %s", value, errMismatch, v.Type())
			}
			return decodeJSON(content, v)
		}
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
	case !v.CanFloat() && !v.CanInt() && !v.CanUint():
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
