package snode

import (
	"testing"

	"github.com/c5/c5/wm"
)

func TestAddingEverydayDecimalsAllocatesNothing(t *testing.T) {
	symbols := wm.NewSymbols(false)
	var amounts []wm.Value
	for _, text := range []string{"1.10", "-250.75", "19.999", "99999999.99"} {
		amount, err := symbols.ParseDecimal(text)
		if err != nil {
			t.Fatal(err)
		}
		amounts = append(amounts, amount)
	}
	var s sum
	allocations := testing.AllocsPerRun(999, func() { // after one run to warm up
		for _, amount := range amounts {
			s.count(symbols, amount, +1)
		}
		s.count(symbols, amounts[2], -1)
	})
	total, err := s.total(symbols, nil)
	if allocations != 0 || err != nil || symbols.Text(total) != "99999750340.00" {
		t.Errorf("%v allocations, and the sum is %s, %v", allocations, symbols.Text(total), err)
	}
}
