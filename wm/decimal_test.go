package wm

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// decimalText draws the spelling of a decimal of up to 38 digits, with many near the limits of
// short decimals, floats and int64.
func decimalText() *rapid.Generator[string] {
	return rapid.OneOf(rapid.StringMatching(`-?(0|[1-9][0-9]{0,3})(\.[0-9]{1,3})?`),
		rapid.StringMatching(`-?[1-9][0-9]{9,18}(\.[0-9]{1,6}0{0,4})?`),
		rapid.StringMatching(`-?[0-9]\.[0-9]{13,19}`),
		rapid.StringMatching(`-?922337203685477[56][08]0[0789](\.[05])?`),
		rapid.StringMatching(`0\.10{30}[0-2]`))
}

func exactly(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func TestDecimalsPrintCompareAndHashExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := NewSymbols(false)
		x, y := decimalText().Draw(t, "x"), decimalText().Draw(t, "y")
		if rapid.Bool().Draw(t, "same") && strings.Contains(x, ".") {
			y = x + "00"
		}
		a, errA := s.ParseDecimal(x)
		b, errB := s.ParseDecimal(y)
		if err := errors.Join(errA, errB); err != nil {
			t.Fatal(err)
		}
		if got := s.Text(a); got != x && a.Key() != Int(0).Key() {
			t.Fatalf("%s prints as %s", x, got)
		}
		want := exactly(x).Cmp(exactly(y))
		if s.CompareOrdered(a, b) != want || a.Equal(b) != (want == 0) || (a.Key() == b.Key()) != (want == 0) || want == 0 && a.Hash(1) != b.Hash(1) {
			t.Fatalf("%s and %s do not compare as %d", x, y, want)
		}
		if f := Float(a.Float()); !f.IsWhole() && s.CompareOrdered(a, f) != exactly(x).Cmp(exactly(s.Text(f))) {
			t.Fatalf("%s compares wrongly with the float %s", x, s.Text(f))
		}
		for op, exact := range map[Operator]func(z, x, y *big.Rat) *big.Rat{Add: (*big.Rat).Add, Subtract: (*big.Rat).Sub, Multiply: (*big.Rat).Mul} {
			scale := max(a.Scale(), b.Scale())
			if op == Multiply {
				scale = a.Scale() + b.Scale()
			}
			want := exact(new(big.Rat), exactly(x), exactly(y)).FloatString(scale)
			tooLong := len(strings.TrimLeft(strings.NewReplacer("-", "", ".", "").Replace(want), "0")) > MaxDigits
			if got, err := op.Apply(s, a, b); tooLong != (err != nil) || err == nil && s.Text(got) != want {
				t.Fatalf("%s %s %s: got %s, %v, want %s", x, op, y, s.Text(got), err, want)
			}
		}
	})
}

func TestDecimalArithmetic(t *testing.T) {
	s := NewSymbols(false)
	decimal := func(text string) Value {
		v, err := s.ParseDecimal(text)
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	for _, c := range []struct {
		a    Value
		op   Operator
		b    Value
		want string
	}{
		{decimal("0.99"), Multiply, Float(1.5), "1.485"},
		{decimal("1.10"), Multiply, Float(2), "2.20"},
		{decimal("1.10"), Add, Float(1e3), "1001.10"},
		{decimal("0.30"), Divide, Int(4), "0.075"},
		{decimal("100.00"), Divide, decimal("0.10"), "1000"},
		{decimal("2"), Quotient, Int(3), "0.6666666666666666666666666666666667"},
		{decimal("-7.50"), Modulus, Int(2), "0.50"},
		{decimal("7.50"), Modulus, Float(-2), "-0.50"},
		{Int(6), Quotient, Int(2), "3"},
		{Int(7), Quotient, Int(2), "3.5"},
	} {
		if got, err := c.op.Apply(s, c.a, c.b); err != nil || s.Text(got) != c.want {
			t.Errorf("%s %s %s: got %s, %v, want %s", s.Text(c.a), c.op, s.Text(c.b), s.Text(got), err, c.want)
		}
	}
	for _, text := range []string{"1e38", "1e-1001", "1e99999999999", "NaN", "Infinity", "", "1,5"} {
		if v, err := s.ParseDecimal(text); err == nil {
			t.Errorf("%q reads as %s", text, s.Text(v))
		}
	}
}

func TestAWideDecimalKeepsItsDigitsThroughASweep(t *testing.T) {
	const text = "1234567890123456789012345678901234.5670"
	s := NewSymbols(false).Extend()
	v, _ := s.ParseDecimal(text)
	s.Mark([]Value{v})
	s.Sweep()
	s.Exact("another")
	if got := s.Text(v); got != text {
		t.Errorf("got %s", got)
	}
}

func TestDatesOrderByTheirInstants(t *testing.T) {
	s := NewSymbols(false)
	var before Value
	for _, text := range []string{"0000-01-01T00:00+14", "1969-12-31", "2026-03-01T00:30:00+01:00", "2026-03-01", "2026-03-01 00:00:00.000000001",
		"2026-03-01T09:30Z", "2026-03-01 09:30:01+00", "2026-03-01T09:00:00.5-0100", "9999-12-31T23:59:59Z"} {
		v := s.Word(text)
		if !v.IsDate() || v != s.Exact(text) || !before.IsNil() && !Less.Holds(s, before, v) {
			t.Errorf("%s is not a date after %s", text, s.Text(before))
		}
		before = v
	}
	day, midnight := s.Exact("2026-03-01"), s.Exact("2026-03-01T01:00+01:00")
	if day.Equal(midnight) || !LessOrEqual.Holds(s, day, midnight) || !GreaterOrEqual.Holds(s, day, midnight) || Less.Holds(s, Int(1), day) {
		t.Error("two spellings of an instant must tie without being equal, and no date is comparable with a number")
	}
	for _, text := range []string{"2026-02-30", "2026-3-01", "2026-03-01T", "2026-03-01T9:30", "2026-03-01T24:00", "2026-03-01 09:30 pm", "2026-03-01x", "+026-03-01"} {
		if s.Exact(text).IsDate() {
			t.Errorf("%s is a date", text)
		}
	}
}
