package rete_test

import (
	"testing"

	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

func TestAJoinFollowsAdditionsAndRemovals(t *testing.T) {
	h := newHarness(t, `(p ship (order <item>) (stock <item>) -->)`)
	order := h.make("order", "tea")
	h.make("stock", "coffee")
	h.wantBest(0)

	older, newer := h.make("stock", "tea"), h.make("stock", "tea")
	h.wantBest(0, order, newer)
	h.remove(newer)
	h.wantBest(0, order, older)
	h.remove(order)
	h.wantBest(0)
}

func TestChangedNamesOnlyTheRulesThatAChangeConcerns(t *testing.T) {
	const stop, drive = 0, 1
	h := newHarness(t, `(p stop (light red) -->) (p drive (light green) -->)`)
	h.make("light", "amber")
	h.wantChanged()

	red := h.make("light", "red")
	h.wantChanged(stop)
	h.wantBest(stop, red) // which also asks to hear of the next change

	h.remove(red)
	h.make("light", "green")
	h.wantChanged(stop, drive)
}

func TestEachInstantiationFiresOnceNewestFirst(t *testing.T) {
	h := newHarness(t, `(p pair (cup) (saucer) -->)`)
	cup1, saucer1, cup2, saucer2 := h.make("cup"), h.make("saucer"), h.make("cup"), h.make("saucer")
	for _, row := range [][]*wm.Element{{cup2, saucer2}, {cup1, saucer2}, {cup2, saucer1}, {cup1, saucer1}} {
		h.Fire(h.wantBest(0, row...))
	}
	h.wantBest(0)

	h.Forget(0)
	h.wantBest(0, cup2, saucer2)
}

func TestANegationHoldsWhenItsLastBlockerGoes(t *testing.T) {
	h := newHarness(t, `(p ship (order <item>) -(hold <item>) -->)`)
	order := h.make("order", "tea")
	h.make("hold", "coffee")
	h.wantBest(0, order)

	first, second := h.make("hold", "tea"), h.make("hold", "tea")
	h.wantBest(0)
	h.remove(first)
	h.wantBest(0)
	h.remove(second)
	h.wantBest(0, order)
}

func TestAnInstantiationThatWasBlockedForAMomentFiresAgain(t *testing.T) {
	h := newHarness(t, `(p ship (order <item>) -(hold <item>) -->)`)
	order := h.make("order", "tea")
	h.Fire(h.wantBest(0, order))
	h.wantBest(0)

	h.remove(h.make("hold", "tea")) // with no call of Best in between
	h.wantBest(0, order)
}

func TestRulesShareTheNodesOfACommonBeginning(t *testing.T) {
	h := newHarness(t, `
		(p ship (order <item>) (stock <item>) -->)
		(p bill (order <x>) (stock <x>) (price <x>) -->)`)
	parts := map[rete.PartKind]int{}
	for _, part := range h.network.Describe(h.symbols, h.schema) {
		parts[part.Kind]++
	}
	if parts[rete.AlphaPart] != 3 || parts[rete.BetaPart] != 2 {
		t.Errorf("got %d α-nodes and %d joins, want 3 and 2", parts[rete.AlphaPart], parts[rete.BetaPart])
	}

	order, stock, price := h.make("order", "tea"), h.make("stock", "tea"), h.make("price", "tea")
	h.Fire(h.wantBest(0, order, stock))
	h.wantBest(1, order, stock, price) // refraction is not shared
}

func TestTheProductOfFactorsIsNotBuilt(t *testing.T) {
	const each = 100
	h := newHarness(t, `(p pair (cup) (saucer) -->)`)
	var cup, saucer *wm.Element
	for range each {
		cup, saucer = h.make("cup"), h.make("saucer")
	}
	h.wantBest(0, cup, saucer)
	if _, tokens := h.Work(); tokens != 2*each {
		t.Errorf("made %d tokens, want one for each of the %d elements", tokens, 2*each)
	}
}

func TestASetIsOneInstantiationThatFiresAgainWhenItChanges(t *testing.T) {
	h := newHarness(t, `(p total (order <id>) [line <id> <price>] --> (write (sum <price>)))`)
	fireWithSum := func(want int64, row ...*wm.Element) {
		t.Helper()
		best := h.wantBest(0, row...)
		if sum, err := best.Sets.Aggregate(h.rules[0].Aggregates[0]); err != nil || sum != wm.Int(want) {
			t.Fatalf("the sum is %d, %v; want %d", sum.Int(), err, want)
		}
		h.Fire(best)
		h.wantBest(0)
	}
	order, older, newest := h.make("order", "a"), h.make("line", "a", "3"), h.make("line", "a", "4")
	h.make("line", "b", "50")
	fireWithSum(7, order, newest) // in the row, the newest member stands for the set
	h.remove(older)
	fireWithSum(4, order, newest)
}
