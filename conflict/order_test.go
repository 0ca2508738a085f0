package conflict

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

type pair struct{ first, second int }

func reaches(pairs []pair, from, to int) bool {
	return from == to || slices.ContainsFunc(pairs, func(p pair) bool { return p.first == from && reaches(pairs, p.second, to) })
}

// The rules of a test are spread out among others, so that their sets span several words.
const spacing = 23

func build(t *rapid.T, rules int, pairs []pair) *Order {
	o := &Order{}
	for range rules * spacing {
		o.Add(Top, 0)
	}
	for _, p := range pairs {
		if err := o.Precede(p.first*spacing, p.second*spacing); err != nil {
			t.Fatal(err)
		}
	}
	return o
}

func sorted(o *Order, rules int) []int {
	order := make([]int, rules)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return o.Compare(a*spacing, b*spacing) })
	return order
}

// mustInvert is the paper's adherence: when s must come before the older rule r.
func mustInvert(pairs []pair, rules, r, s int) bool {
	if reaches(pairs, s, r) {
		return true
	}
	for rule := range rules { // is the oldest rule that just one of them precedes s's?
		if byR, byS := reaches(pairs, r, rule), reaches(pairs, s, rule); byR != byS {
			return byS
		}
	}
	return false
}

func checkDefinitions(t *rapid.T, o *Order, rules int, pairs []pair) {
	order := sorted(o, rules)
	for i, a := range order {
		for _, b := range order[i+1:] {
			switch {
			case !o.before(a*spacing, b*spacing) || o.before(b*spacing, a*spacing):
				t.Fatalf("%v is not a total order at %d and %d", order, a, b)
			case reaches(pairs, b, a):
				t.Fatalf("%v breaks the pair %d, %d", order, b, a)
			case (a > b) != mustInvert(pairs, rules, min(a, b), max(a, b)):
				t.Fatalf("%v does not adhere to the default order at %d and %d", order, a, b)
			case o.Precedes(a*spacing, b*spacing) != reaches(pairs, a, b):
				t.Fatalf("the closure is wrong from %d to %d", a, b)
			}
		}
	}
	if fresh := sorted(build(t, rules, rapid.Permutation(pairs).Draw(t, "shuffled")), rules); !slices.Equal(order, fresh) {
		t.Fatalf("kept up: %v; from scratch, in another order: %v", order, fresh)
	}
}

func TestOrderMeetsThePapersDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rules := rapid.IntRange(2, 9).Draw(t, "rules")
		rule := rapid.IntRange(0, rules-1)
		o, pairs := build(t, rules, nil), []pair{}
		add := func(t *rapid.T) {
			p := pair{rule.Draw(t, "first"), rule.Draw(t, "second")}
			err := o.Precede(p.first*spacing, p.second*spacing)
			if errors.Is(err, ErrCycle) != reaches(pairs, p.second, p.first) {
				t.Fatalf("%v: %v", p, err)
			}
			if err == nil {
				pairs = append(pairs, p)
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"add": add, "add more": add, "add yet more": add,
			"drop a pair": func(t *rapid.T) {
				if len(pairs) == 0 {
					t.Skip()
				}
				dropped := rapid.SampledFrom(pairs).Draw(t, "pair")
				o.Unprecede(dropped.first*spacing, dropped.second*spacing)
				pairs = slices.DeleteFunc(pairs, func(p pair) bool { return p == dropped })
			},
			"drop a rule": func(t *rapid.T) {
				dropped := rule.Draw(t, "rule")
				o.Isolate(dropped * spacing)
				pairs = slices.DeleteFunc(pairs, func(p pair) bool { return p.first == dropped || p.second == dropped })
			},
			"clone": func(*rapid.T) { o = o.Clone() },
			"":      func(t *rapid.T) { checkDefinitions(t, o, rules, pairs) },
		})
	})
}
