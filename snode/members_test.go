package snode

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/c5/c5/wm"
)

func TestMembersStayInOrderWithTheirTerms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	elements := make([]*wm.Element, 8*longestRun)
	for i := range elements {
		elements[i] = &wm.Element{Tag: wm.Tag(1 + i/2), ID: wm.Tag(i)} // in pairs, like shadows
	}
	var list memberList
	present := map[*wm.Element]bool{}
	for round := range 12 {
		adding, share := round%2 == 0, random.Float64()*1.5
		for _, e := range elements {
			switch {
			case random.Float64() > share:
			case !adding:
				if _, found := list.remove(e); found != present[e] {
					t.Fatalf("removing element %d gave %v", e.ID, found)
				}
				delete(present, e)
			case !present[e]:
				list.add(member{e, []term{{value: wm.Int(int64(e.ID))}}})
				present[e] = true
			}
		}
		var tags []wm.Tag
		for m := range list.all() {
			if tags = append(tags, m.element.Tag); !present[m.element] || m.terms[0].value.Int() != int64(m.element.ID) {
				t.Fatalf("element %d is not a member, or has the terms of another", m.element.ID)
			}
		}
		if !slices.IsSorted(tags) || len(tags) != len(present) || list.size != len(tags) || len(tags) > 0 && list.newest().Tag != slices.Max(tags) {
			t.Fatalf("round %d: %d members are wanted, and there are %v", round, len(present), tags)
		}
		random.Shuffle(len(elements), func(i, j int) { elements[i], elements[j] = elements[j], elements[i] })
	}
}
