package c5

import (
	"cmp"
	"database/sql/driver"
	"encoding"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/c5/c5/internal/govalue"
	"github.com/c5/c5/internal/nested"
	"github.com/c5/c5/wm"
)

// encodeValue converts a Go value for one field. A nested value gives its JSON text.
func encodeValue(v reflect.Value) (Value, error) {
	switch (govalue.Tree{}).Shape(v) {
	case nested.Null:
		return Value{}, nil
	case nested.Object, nested.Array:
		text, err := govalue.JSON(v, encodeJSON)
		return Symbol(text), err
	}
	v = addressableCopy(govalue.Unwrap(v)) // a method may have a pointer receiver
	switch p := v.Addr().Interface().(type) {
	case *Value:
		return *p, nil
	case *time.Time:
		_, err := p.MarshalText()
		return Time(*p), err
	case *json.Number:
		return encodeDigits(string(*p))
	case *json.RawMessage:
		return Value{}, errors.New("this is not valid JSON")
	case *big.Int:
		return encodeDigits(p.String())
	case *big.Float:
		return Decimal(p.Text('f', -1))
	case *big.Rat:
		if places, exact := p.FloatPrec(); exact {
			return Decimal(p.FloatString(places))
		}
		return Value{}, fmt.Errorf("no decimal equals %v; round it first", p)
	case encoding.TextMarshaler:
		text, err := p.MarshalText()
		if err == nil && isDecimalType(v) {
			return Decimal(string(text))
		}
		if valuer, ok := p.(driver.Valuer); ok && len(text) == 0 && v.Kind() == reflect.Struct {
			return encodeValuer(valuer) // it may be null
		}
		return Symbol(string(text)), err
	case driver.Valuer:
		if v.Kind() == reflect.Struct || v.Kind() == reflect.Map || v.Kind() == reflect.Slice || v.Kind() == reflect.Array {
			return encodeValuer(p)
		}
	}
	switch {
	case v.Kind() == reflect.String:
		return Symbol(v.String()), nil
	case v.Kind() == reflect.Bool:
		return Symbol(strconv.FormatBool(v.Bool())), nil
	case govalue.IsBytes(v.Type()):
		return Symbol(base64.StdEncoding.EncodeToString(v.Bytes())), nil
	case v.CanInt(), v.CanUint(), v.CanFloat():
		return encodeNumber(v)
	}
	return Value{}, unsupported(v.Type())
}

func unsupported(t reflect.Type) error {
	return fmt.Errorf(`type %s is not supported; the tag c5:"-" leaves a field out`, t)
}

// isDecimalType knows the decimals of other packages by their name or by a method that only they have.
func isDecimalType(v reflect.Value) bool {
	return v.Kind() == reflect.Struct && (v.Type().Name() == "Decimal" || v.Addr().MethodByName("Exponent").IsValid() || v.Addr().MethodByName("Decompose").IsValid())
}

func encodeValuer(valuer driver.Valuer) (Value, error) {
	if v := reflect.ValueOf(valuer).Elem(); v.Kind() == reflect.Struct && v.NumField() == 2 && v.Type().Field(0).IsExported() &&
		v.Type().Field(1).Name == "Valid" && strings.HasPrefix(v.Type().Name(), "Null") && v.Field(1).Equal(reflect.ValueOf(true)) {
		return encodeValue(v.Field(0)) // Value would make text of a decimal
	}
	inner, err := valuer.Value()
	if err != nil || !driver.IsValue(inner) {
		return Value{}, cmp.Or(err, fmt.Errorf("its method Value gives a %T", inner))
	}
	if text, ok := inner.([]byte); ok && text != nil && utf8.Valid(text) {
		inner = string(text)
	}
	return encodeValue(reflect.ValueOf(inner))
}

// encodeDigits reads a number as an integer or a float if that keeps its digits, and else as a decimal.
func encodeDigits(text string) (Value, error) {
	if text == "" {
		return Value{}, nil
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Int(n), nil
	}
	const floatDigits = 15
	if f, err := strconv.ParseFloat(text, 64); err == nil && wm.Finite(f) && (len(text) <= floatDigits || strings.ContainsAny(text, "eE")) {
		return Float(f), nil
	}
	return Decimal(text)
}

func encodeJSON(v reflect.Value) ([]byte, error) {
	value, err := encodeValue(v)
	switch _, isNumber := value.Float(); {
	case err != nil:
		return nil, err
	case isNumber, v.Kind() == reflect.Bool && !v.Type().Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return []byte(value.String()), nil
	case value.IsNil() && v.Kind() != reflect.String:
		return []byte("null"), nil
	}
	return json.Marshal(value.String())
}

func encodeNumber(v reflect.Value) (Value, error) {
	switch {
	case v.CanInt():
		return Int(v.Int()), nil
	case v.CanUint() && v.Uint() > math.MaxInt64:
		return Decimal(strconv.FormatUint(v.Uint(), 10))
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
