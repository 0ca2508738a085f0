package wm_test

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/c5/c5/wm"
)

func TestLookupAgreesWithMap(t *testing.T) {
	var lookup wm.Lookup[int]
	want, random := map[wm.Value]int{}, rand.New(rand.NewPCG(1, 2))
	for i := range 5000 {
		n := random.Int64N(1000)
		key := []wm.Value{wm.Nil, wm.Int(n), wm.Int(n << 40), wm.Float(float64(n) / 4)}[i%4]
		if item, has := want[key]; lookup.Get(key) != item || lookup.Has(key) != has {
			t.Fatalf("%v gives %d, %t; want %d, %t", key, lookup.Get(key), lookup.Has(key), item, has)
		}
		lookup.Set(key, i)
		want[key] = i
	}
	clone := lookup.Clone()
	clone.Set(wm.Nil, -1)
	if lookup.Len() != len(want) || !maps.Equal(maps.Collect(lookup.All()), want) {
		t.Errorf("its %d items are not the %d of the map", lookup.Len(), len(want))
	}
}
