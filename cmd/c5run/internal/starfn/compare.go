package starfn

import (
	"cmp"
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// compare is a comparison of Starlark in which decimals equal the ints and floats of their size.
func compare(op syntax.Token, x, y starlark.Value) (bool, error) {
	if op == syntax.IN || op == syntax.NOT_IN {
		found, err := contains(y, x)
		return found == (op == syntax.IN), err
	}
	exactX, inX, errX := withDecimals(x)
	exactY, inY, errY := withDecimals(y)
	if err := cmp.Or(errX, errY); err != nil {
		return false, err
	}
	if inX || inY {
		x, y = exactX, exactY
	}
	return starlark.Compare(op, x, y)
}

func contains(collection, item starlark.Value) (bool, error) {
	switch collection.(type) {
	case *starlark.List, starlark.Tuple:
	default: // it holds no decimal, though perhaps a number that equals one
		if d, ok := item.(decimal); ok {
			item = d.ordinary()
		}
		found, err := starlark.Binary(syntax.IN, item, collection)
		return found == starlark.True, err
	}
	for member := range starlark.Elements(collection.(starlark.Iterable)) {
		if equal, err := compare(syntax.EQL, member, item); equal || err != nil {
			return equal, err
		}
	}
	return false, nil
}

// ordinary returns the int or the float that equals d, or else d.
func (d decimal) ordinary() starlark.Value {
	for _, v := range []starlark.Value{d.whole(truncate), d.float()} {
		if same, _ := asDecimal(v); same.number.Cmp(d.number) == 0 {
			return v
		}
	}
	return d
}

// withDecimals makes decimals of the numbers in a value, so that Starlark can compare them. It
// looks into lists, tuples and dicts, as deep as a comparison does.
func withDecimals(v starlark.Value) (converted starlark.Value, hadDecimal bool, err error) {
	var c conversion
	converted = c.of(v, starlark.CompareLimit)
	if c.visited > largestResult {
		return nil, false, fmt.Errorf("with decimals, a value to compare has at most %d items", largestResult)
	}
	return converted, c.hadDecimal, nil
}

type conversion struct {
	visited    int // stops lists that contain the same list many times over
	hadDecimal bool
}

func (c *conversion) of(v starlark.Value, depth int) starlark.Value {
	if c.visited++; depth == 0 || c.visited > largestResult {
		return v
	}
	switch v := v.(type) {
	case starlark.Tuple:
		return c.items(v, depth)
	case *starlark.List:
		return starlark.NewList(c.items(v, depth))
	case *starlark.Dict:
		dict := starlark.NewDict(v.Len())
		for key, item := range v.Entries() {
			_ = dict.SetKey(key, c.of(item, depth-1)) // it is a key already
		}
		return dict
	}
	c.hadDecimal = c.hadDecimal || isDecimal(v)
	if d, ok := asDecimal(v); ok {
		return d
	}
	return v
}

func (c *conversion) items(list starlark.Indexable, depth int) (items starlark.Tuple) {
	for i := 0; i < list.Len() && c.visited <= largestResult; i++ {
		items = append(items, c.of(list.Index(i), depth-1))
	}
	return items
}
