package wm

import "testing"

func TestTupleSetFindsEveryPageOfWaitingElements(t *testing.T) {
	var m Memory
	var set TupleSet
	var added []*Element
	for _, count := range []int{waitingPage, 1, waitingPage + 1, 3 * waitingPage} {
		for range count {
			e := m.Add([]Value{Int(0), Int(int64(len(added)))})
			set.Add(HashTuple(e.Fields), e)
			added = append(added, e)
		}
		for i, e := range added {
			if found := set.FindAll(&m, HashTuple(e.Fields), e.Fields); len(found) != 1 || found[0] != e {
				t.Fatalf("tuple %d of %d: found %v", i, len(added), found)
			}
		}
	}
}
