package rete_test

import (
	"testing"

	"github.com/c5/c5/wm"
)

func TestRuleOfOneConditionFiresEachElementOnceNewestFirst(t *testing.T) {
	h := newHarness(t, `(p each (item) --> (halt))`)
	first := h.make("item")
	h.wantBest(0, first)
	second, third := h.make("item"), h.make("item")
	h.Fire(h.wantBest(0, third))
	fourth := h.make("item")
	for _, e := range []*wm.Element{fourth, second, first} {
		h.Fire(h.wantBest(0, e))
	}
	h.wantBest(0)
}

func TestRestoredElementIsNotTakenForTheNewest(t *testing.T) {
	h := newHarness(t, `(p each (item) --> (halt))`)
	older := h.make("item")
	h.wantBest(0, older)
	newer := h.make("item")
	h.remove(older)
	h.memory.Restore(older)
	h.Add(older)
	h.wantBest(0, newer)
}

func TestReplacedElementFiresAgainWhileItMatches(t *testing.T) {
	h := newHarness(t, `(p small (item < 3) --> (halt))`)
	e := h.make("item", "0")
	for n := range int64(3) {
		h.Fire(h.wantBest(0, e))
		old := e
		e = h.memory.Replace(old, []wm.Value{old.Class(), wm.Int(n + 1)})
		h.Replace(old, e)
	}
	h.wantBest(0)
}
