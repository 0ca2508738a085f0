package starfn

import (
	"fmt"
	"strings"
	"time"

	startime "go.starlark.net/lib/time"
	"go.starlark.net/starlark"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/diag"
)

func toStarlark(v c5.Value) starlark.Value {
	if n, ok := v.Int(); ok { // also a decimal without places, so that the 5 of a numeric column can be a key or an index
		return starlark.MakeInt64(n)
	}
	if digits, ok := v.Decimal(); ok {
		return parseDecimal(digits)
	}
	if f, ok := v.Float(); ok {
		return starlark.Float(f)
	}
	if text, ok := v.Symbol(); ok {
		return starlark.String(text)
	}
	return starlark.None
}

const (
	deepestResult = 8       // stops a list that contains itself
	largestResult = 1 << 20 // stops lists that contain the same list many times over
)

// A flattening turns a result into fields.
type flattening struct{ visited int }

func (f *flattening) appendResult(list c5.List, value starlark.Value, depth int) (_ c5.List, err error) {
	if depth > deepestResult {
		return nil, fmt.Errorf("the result nests deeper than %d lists", deepestResult)
	}
	if f.visited++; f.visited > largestResult {
		return nil, fmt.Errorf("the result has more than %d items", largestResult)
	}
	switch value := value.(type) {
	case *starlark.Dict:
		for key, item := range value.Entries() {
			if list, err = f.appendField(list, key, item, depth); err != nil {
				return nil, err
			}
		}
		return list, nil
	case *starlark.List, starlark.Tuple:
		items := value.(starlark.Indexable)
		for i := range items.Len() {
			if list, err = f.appendResult(list, items.Index(i), depth+1); err != nil {
				return nil, err
			}
		}
		return list, nil
	case exactText:
		symbol := c5.Symbol(string(value))
		return append(list, exactSymbol{c5.Exact(symbol), symbol}), nil
	}
	v, err := fromStarlark(value)
	return append(list, v), err
}

// appendField appends one item of a dict, with the key as the attribute of its first value. If the
// item is a list, its other values fill the fields that follow.
func (f *flattening) appendField(list c5.List, key, item starlark.Value, depth int) (c5.List, error) {
	attribute, ok := starlark.AsString(key)
	if !ok {
		return nil, fmt.Errorf("the keys of a result are attributes, so %s must be a string", key)
	}
	first := len(list)
	list, err := f.appendResult(list, item, depth+1)
	if err != nil || len(list) == first {
		return list, err
	}
	switch value := list[first].(type) {
	case c5.Value:
		list[first] = c5.Field{Attribute: attribute, Value: value}
	case exactSymbol:
		list[first] = c5.Exact(c5.Field{Attribute: attribute, Value: value.symbol})
	default:
		return nil, fmt.Errorf("the value of %s is a dict, which a field cannot hold", key)
	}
	return list, nil
}

func fromStarlark(value starlark.Value) (c5.Value, error) {
	switch value := value.(type) {
	case starlark.NoneType:
		return c5.Value{}, nil
	case starlark.Bool:
		return c5.Symbol(strings.ToLower(value.String())), nil
	case starlark.String:
		return c5.Symbol(string(value)), nil
	case starlark.Float:
		return c5.Float(float64(value)), nil
	case decimal:
		return c5.Decimal(value.String())
	case startime.Time:
		return c5.Time(time.Time(value)), nil
	case starlark.Int:
		if n, ok := value.Int64(); ok {
			return c5.Int(n), nil
		}
		return c5.Value{}, fmt.Errorf("the result %s does not fit in 64 bits", diag.Shorten(value.String()))
	}
	return c5.Value{}, fmt.Errorf("a field cannot hold a %s", value.Type())
}

// An exactText is what exact gives: a string that is only good for being returned.
type exactText string

func exact(_ *starlark.Thread, b *starlark.Builtin, arguments starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	var text string
	err := starlark.UnpackPositionalArgs(b.Name(), arguments, named, 1, &text)
	return exactText(text), err
}

func (e exactText) String() string        { return "exact(" + starlark.String(e).String() + ")" }
func (exactText) Type() string            { return "exact" }
func (exactText) Freeze()                 {}
func (e exactText) Truth() starlark.Bool  { return e != "" }
func (e exactText) Hash() (uint32, error) { return starlark.String(e).Hash() }

// An exactSymbol is the result for an exactText. It keeps the symbol, which a dict may yet give an
// attribute.
type exactSymbol struct {
	c5.Result
	symbol c5.Value
}
