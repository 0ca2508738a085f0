package snode

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/tidwall/btree"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A tally keeps the aggregates of a changing collection of elements. What it reports depends only
// on the present members, not on the order of changes: sums are exact, and rounded when read.
type tally struct {
	elements int
	columns  []column
}

// A column tallies one field.
type column struct {
	field          int
	summed, sorted bool // whether to keep the sum, and whether to keep the counters

	numbers, floats int
	high            int64 // with low, the sum of the integers in 128 bits
	low             uint64
	fraction        *big.Float // the sum of the floats

	// A counter for each distinct value, for minimum, maximum and the number of values. Most small
	// groups have one value, so only holds it until a second one calls for the tree.
	only   counter
	values *btree.BTreeG[counter]
}

type counter struct {
	value      wm.Value // as Value.Key gives it, so 1 and 1.0 share a counter
	all, whole int32    // how many elements have the value, and how many have it as a float such as 1.0
}

// exactBits is enough for any sum of 2^64 floats, from the least to the greatest exponent.
const exactBits = 2200

// withColumn returns columns, extended to keep what an aggregate needs.
func withColumn(columns []column, a *ir.Aggregate) []column {
	if a.Function == ir.CountElements {
		return columns
	}
	i := slices.IndexFunc(columns, func(c column) bool { return c.field == a.Field })
	if i < 0 {
		i, columns = len(columns), append(columns, column{field: a.Field})
	}
	if a.Function == ir.Sum || a.Function == ir.Avg {
		columns[i].summed = true
	} else {
		columns[i].sorted = true
	}
	return columns
}

func newTally(columns []column) *tally { return &tally{columns: slices.Clone(columns)} }

func (t *tally) countAll(b *Bundle, change int) {
	for _, m := range b.members {
		t.count(m.element, change)
	}
}

// count adds an element if change is +1, and takes it away if it is -1.
func (t *tally) count(e *wm.Element, change int) {
	t.elements += change
	for i := range t.columns {
		c := &t.columns[i]
		v := e.Field(c.field)
		if v.IsNumber() {
			c.numbers += change
			if c.summed {
				c.add(v, change)
			}
		}
		if c.sorted {
			c.recount(v, int32(change))
		}
	}
}

func (c *column) add(v wm.Value, change int) {
	var carry uint64
	switch n := v.Int(); {
	case !v.IsInt():
		if c.fraction == nil {
			c.fraction = new(big.Float).SetPrec(exactBits)
		}
		c.floats += change
		c.fraction.Add(c.fraction, big.NewFloat(v.Float()*float64(change)))
	case change > 0:
		c.low, carry = bits.Add64(c.low, uint64(n), 0)
		c.high += n>>63 + int64(carry)
	default:
		c.low, carry = bits.Sub64(c.low, uint64(n), 0)
		c.high -= n>>63 + int64(carry)
	}
}

func (c *column) recount(v wm.Value, change int32) {
	pair := counter{value: v.Key()}
	if c.values == nil && c.only.all > 0 && c.only.value != pair.value {
		c.values = btree.NewBTreeGOptions(byValue, btree.Options{NoLocks: true})
		c.values.Set(c.only)
	}
	if c.values == nil {
		pair.all, pair.whole = c.only.all, c.only.whole
	} else if old, ok := c.values.Get(pair); ok {
		pair = old
	}
	if pair.all += change; v != pair.value {
		pair.whole += change
	}
	switch {
	case c.values == nil:
		c.only = pair
	case pair.all == 0:
		c.values.Delete(pair)
	default:
		c.values.Set(pair)
	}
}

func byValue(a, b counter) bool { return (*wm.Symbols)(nil).CompareQuickly(a.value, b.value) < 0 }

func (t *tally) value(a *ir.Aggregate) (wm.Value, error) {
	if a.Function == ir.CountElements {
		return wm.Int(int64(t.elements)), nil
	}
	c := &t.columns[slices.IndexFunc(t.columns, func(c column) bool { return c.field == a.Field })]
	switch {
	case a.Function == ir.CountValues && c.values != nil:
		return wm.Int(int64(c.values.Len())), nil
	case a.Function == ir.CountValues:
		return wm.Int(int64(min(c.only.all, 1))), nil
	case a.Function == ir.Sum:
		return c.sum()
	case c.numbers == 0:
		return wm.Nil, nil
	case a.Function == ir.Avg:
		return c.average(), nil
	}
	return c.extreme(a.Function == ir.Max), nil
}

func (c *column) exactSum() *big.Float {
	sum := new(big.Float).SetPrec(exactBits).SetInt64(c.high)
	sum.Add(sum.SetMantExp(sum, 64), new(big.Float).SetUint64(c.low))
	if c.floats > 0 {
		sum.Add(sum, c.fraction)
	}
	return sum
}

func (c *column) sum() (wm.Value, error) {
	if c.floats > 0 {
		if f, _ := c.exactSum().Float64(); wm.Finite(f) {
			return wm.Float(f), nil
		}
	} else if c.high == int64(c.low)>>63 {
		return wm.Int(int64(c.low)), nil
	}
	return wm.Nil, wm.ErrOverflow
}

func (c *column) average() wm.Value {
	if sum, err := c.sum(); err == nil {
		return wm.Float(sum.Float() / float64(c.numbers))
	}
	sum := c.exactSum()
	mean, _ := sum.Quo(sum, big.NewFloat(float64(c.numbers))).Float64()
	return wm.Float(mean)
}

// extreme returns the least or the greatest number. Between 1 and 1.0 it takes the integer.
func (c *column) extreme(greatest bool) wm.Value {
	pair := c.only
	switch {
	case c.values == nil:
	case greatest: // symbols sort behind all numbers
		c.values.Descend(counter{value: wm.Float(math.MaxFloat64)}, func(found counter) bool {
			pair = found
			return false
		})
	default:
		pair, _ = c.values.Min()
	}
	if pair.whole == pair.all {
		return wm.Float(pair.value.Float())
	}
	return pair.value
}
