package test

import (
	"flag"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/test/internal/model"
	"github.com/c5/c5/test/internal/random"
)

var (
	seeds     = flag.Uint64("seeds", 200, "how many random programs of each kind to try")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first random program")
)

const randomFirings = 30

// tunings returns the ways in which to match a random program. It is too small to make the matcher
// change its way by itself, or sort anything.
func tunings(seed uint64) map[string]rete.Tuning {
	few, coin := []int{0, 1, 3, 16}[seed%4], rand.New(rand.NewPCG(seed, 0))
	return map[string]rete.Tuning{
		"joining":  {Few: few, Turn: func(bool) bool { return false }},
		"seeking":  {Few: few, Turn: func(seeking bool) bool { return !seeking }},
		"restless": {Few: few, Turn: func(bool) bool { return coin.IntN(4) == 0 }},
	}
}

func TestEngineAgreesWithModel(t *testing.T) {
	kinds := map[string]random.Features{
		"ops5":           {},
		"commands":       {Commands: true},
		"crowded":        {Crowded: true},
		"conjunctions":   {Conjunctions: true, Commands: true},
		"sets":           {Sets: true},
		"sets, commands": {Sets: true, Commands: true, Conjunctions: true},
		"order":          {Order: true, Commands: true},
		"events":         {Events: true},
		"events, sets":   {Events: true, Sets: true, Conjunctions: true, Commands: true},
		"guards":         {Events: true, Guards: true, Sets: true, Commands: true},
		"tuples, sets":   {Tuples: true, Sets: true, Commands: true},
		"tuples, events": {Tuples: true, Sets: true, Events: true},
		"order, sets":    {Order: true, Sets: true},

		"values":          {Values: true, Conjunctions: true, Commands: true},
		"values, crowded": {Values: true, Crowded: true},
		"values, sets":    {Values: true, Sets: true, Commands: true},
		"values, events":  {Values: true, Events: true, Sets: true, Conjunctions: true},

		"dense":               {Dense: true},
		"dense, commands":     {Dense: true, Commands: true},
		"dense, conjunctions": {Dense: true, Conjunctions: true, Commands: true},
		"dense, crowded":      {Dense: true, Crowded: true, Commands: true},
		"dense, events":       {Dense: true, Events: true, Commands: true},
		"dense, order":        {Dense: true, Order: true, Commands: true},
		"dense, sets":         {Dense: true, Sets: true, Commands: true},
		"dense, values":       {Dense: true, Values: true, Conjunctions: true, Commands: true},
	}
	for name, features := range kinds {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			count, firings := *seeds, 0
			if features.Values { // these take the model longer
				count /= 3
			}
			if features.Dense && features.Crowded {
				count /= 10
			}
			for seed := *firstSeed; seed < *firstSeed+count; seed++ {
				text := random.Program(seed, features)
				want, affordable := model.Run(text, randomFirings)
				if !affordable {
					continue
				}
				program := compile(t, text)
				for way, tuning := range tunings(seed) {
					if got := execute(t, program, c5.Options{MaxFirings: randomFirings}, tuning); !reflect.DeepEqual(want, got) {
						t.Fatalf("seed %d, %s (-model +engine):\n%s\n%s", seed, way, cmp.Diff(want, got), text)
					}
				}
				firings += len(want.Trace)
			}
			t.Logf("%d firings agree", firings)
			if firings < 2*int(count) {
				t.Errorf("%d programs fired only %d times, which proves little", count, firings)
			}
		})
	}
}
