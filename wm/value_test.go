package wm

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

var integers = rapid.OneOf(rapid.Int64(), rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64, -1, 0, 1 << 53, 1<<53 + 1}))

func TestIntegerArithmeticIsExactOrFails(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := integers.Draw(t, "a"), integers.Draw(t, "b")
		x, y := big.NewInt(a), big.NewInt(b)
		wants := map[Operator]*big.Int{Add: new(big.Int).Add(x, y), Subtract: new(big.Int).Sub(x, y), Multiply: new(big.Int).Mul(x, y)}
		if b != 0 {
			wants[Divide], wants[Modulus] = new(big.Int).Quo(x, y), new(big.Int).Mod(x, y)
			if b < 0 && wants[Modulus].Sign() != 0 {
				wants[Modulus].Add(wants[Modulus], y)
			}
		}
		for op, want := range wants {
			got, err := op.Apply(nil, Int(a), Int(b))
			if want.IsInt64() && (err != nil || got != Int(want.Int64())) || !want.IsInt64() && !errors.Is(err, ErrOverflow) {
				t.Fatalf("%d %v %d = %d, %v; want %v", a, op, b, got.Int(), err, want)
			}
		}
	})
}

func TestIntegersAndFloatsCompareExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := integers.Draw(t, "n")
		f := rapid.OneOf(rapid.Float64(), rapid.Just(float64(n))).Draw(t, "f")
		want := new(big.Float).SetInt64(n).Cmp(big.NewFloat(f))
		a, b := Int(n), Float(f)
		if NewSymbols(false).CompareOrdered(a, b) != want || a.Equal(b) != (want == 0) || want == 0 && (a.Hash(7) != b.Hash(7) || a.Key() != b.Key()) {
			t.Fatalf("%d and %v", n, f)
		}
		if back, err := strconv.ParseFloat(string(NewSymbols(false).AppendNumber(nil, b)), 64); err != nil || back != f {
			t.Fatalf("%v prints as %s", f, NewSymbols(false).AppendNumber(nil, b))
		}
	})
}

func TestWordsFoldAndExactTextDoesNot(t *testing.T) {
	base := NewSymbols(false)
	ada, quoted := base.Word("Ada"), base.Exact("bob")
	s := base.Extend()
	if s.Word("ADA") != ada || s.Exact("Ada") != ada || s.Exact("ada") == ada || s.Word("ada") != ada || s.Text(ada) != "Ada" {
		t.Error("a word must be the exact text of its first spelling, and only that")
	}
	if s.Word("bob") != quoted || s.Word("BOB") != quoted || base.Extend().Word("BOB") == quoted {
		t.Error("a first spelling belongs to the table that saw it")
	}
	kept, lost := s.Word("Kept"), s.Word("Lost")
	s.Mark([]Value{kept})
	s.Sweep()
	if _, found := s.FindWord("lost"); found || s.Word("KEPT") != kept || s.Text(s.Word("LOST")) != "LOST" {
		t.Errorf("Sweep must forget only %v", lost)
	}
}
