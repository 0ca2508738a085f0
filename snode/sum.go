package snode

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/c5/c5/wm"
)

// A sum adds up a changing collection of numbers. It is exact, and rounded only when read, so it
// depends on the present members and not on the order of changes.
type sum struct {
	floats   int
	high     int64 // with low, the sum of the integers in 128 bits
	low      uint64
	fraction *big.Float  // the sum of the floats
	decimal  *decimalSum // nil until the first decimal
}

// exactBits is enough for any sum of 2^64 floats, from the least to the greatest exponent.
const exactBits = 2200

// A decimalSum adds up the decimals, and the floats as their shortest spellings. Spelling a float
// is work that most sums never need, so the floats that came before the first decimal are left
// out until the sum is read.
type decimalSum struct {
	decimals int
	spelled  bool // the floats are in parts
	parts    []*decimalPart
	scratch  big.Int // spares each short decimal an allocation
}

// A decimalPart has the numbers with one exponent. Keeping them apart saves scaling them, and
// shows which scales are present.
type decimalPart struct {
	exponent     int32
	members      int
	coefficients big.Int
}

// count adds a number if change is +1, and takes it away if it is -1.
func (s *sum) count(symbols *wm.Symbols, v wm.Value, change int) {
	var carry uint64
	switch n := v.Int(); {
	case v.IsInt() && change > 0:
		s.low, carry = bits.Add64(s.low, uint64(n), 0)
		s.high += n>>63 + int64(carry)
	case v.IsInt():
		s.low, carry = bits.Sub64(s.low, uint64(n), 0)
		s.high -= n>>63 + int64(carry)
	case v.IsDecimal():
		if s.decimal == nil {
			s.decimal = &decimalSum{spelled: s.floats == 0}
		}
		s.decimal.decimals += change
		s.decimal.count(symbols, v, change)
	default:
		if s.fraction == nil {
			s.fraction = new(big.Float).SetPrec(exactBits)
		}
		s.floats += change
		s.fraction.Add(s.fraction, big.NewFloat(v.Float()*float64(change)))
		if s.decimal != nil && s.decimal.spelled {
			s.decimal.count(symbols, v, change)
		}
	}
}

func (s *decimalSum) count(symbols *wm.Symbols, v wm.Value, change int) {
	coefficient, exponent := &s.scratch, int32(-v.Scale())
	if short, ok := v.Coefficient(); ok {
		coefficient.SetInt64(short)
	} else {
		d := symbols.ToDecimal(v)
		coefficient, exponent = d.Coefficient(), d.Exponent()
	}
	i := slices.IndexFunc(s.parts, func(p *decimalPart) bool { return p.exponent == exponent })
	if i < 0 {
		i, s.parts = len(s.parts), append(s.parts, &decimalPart{exponent: exponent})
	}
	part := s.parts[i]
	if part.members += change; change > 0 {
		part.coefficients.Add(&part.coefficients, coefficient)
	} else {
		part.coefficients.Sub(&part.coefficients, coefficient)
	}
}

func (s *sum) hasDecimals() bool { return s.decimal != nil && s.decimal.decimals > 0 }

// total returns the sum. It goes through the members at most once in its life.
func (s *sum) total(symbols *wm.Symbols, members iter.Seq[wm.Value]) (wm.Value, error) {
	switch {
	case s.hasDecimals():
		return s.decimalTotal(symbols, members)
	case s.floats > 0:
		if f, _ := s.binaryTotal().Float64(); wm.Finite(f) {
			return wm.Float(f), nil
		}
	case s.high == int64(s.low)>>63:
		return wm.Int(int64(s.low)), nil
	}
	return wm.Nil, wm.ErrOverflow
}

func (s *sum) binaryTotal() *big.Float {
	total := new(big.Float).SetPrec(exactBits).SetInt64(s.high)
	total.Add(total.SetMantExp(total, 64), new(big.Float).SetUint64(s.low))
	if s.floats > 0 {
		total.Add(total, s.fraction)
	}
	return total
}

func (s *sum) decimalTotal(symbols *wm.Symbols, members iter.Seq[wm.Value]) (wm.Value, error) {
	if !s.decimal.spelled {
		s.decimal.spelled = true
		for v := range members {
			if v.IsFloat() {
				s.decimal.count(symbols, v, +1)
			}
		}
	}
	var integers, low big.Int
	integers.Lsh(integers.SetInt64(s.high), 64)
	total := decimal.NewFromBigInt(integers.Add(&integers, low.SetUint64(s.low)), 0)
	for _, part := range s.decimal.parts {
		if part.members > 0 { // a sum keeps the larger scale
			total = total.Add(decimal.NewFromBigInt(&part.coefficients, part.exponent))
		}
	}
	return symbols.Decimal(total)
}

// average returns the mean of the members, of which there are n: a decimal if their sum is one, and
// otherwise a float.
func (s *sum) average(symbols *wm.Symbols, members iter.Seq[wm.Value], n int) (wm.Value, error) {
	switch total, err := s.total(symbols, members); {
	case err == nil && total.IsDecimal():
		return wm.Divide.Apply(symbols, total, wm.Int(int64(n)))
	case err == nil:
		return wm.Float(total.Float() / float64(n)), nil
	case s.hasDecimals():
		return wm.Nil, err
	}
	total := s.binaryTotal() // it has overflowed, but a mean cannot
	mean, _ := total.Quo(total, big.NewFloat(float64(n))).Float64()
	return wm.Float(mean), nil
}
