package rete_test

import (
	"strconv"
	"testing"

	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

func TestJoinsGiveWayWhenTheirRowsMultiply(t *testing.T) {
	const size = 2000
	h := newHarness(t, `(p give (job <k>) (worker <k>) -->)`)
	var jobs, workers []*wm.Element
	for i := range size {
		jobs, workers = append(jobs, h.make("job", "a", strconv.Itoa(i))), append(workers, h.make("worker", "a", strconv.Itoa(i)))
	}
	for i := size - 1; i >= 0; i-- {
		h.wantBest(0, jobs[i], workers[i])
		h.remove(jobs[i])
		h.remove(workers[i])
	}
	if _, tokens := h.Work(); tokens > 40*size {
		t.Errorf("%d jobs took %d tokens", size, tokens)
	}
}

func TestWhatHasFiredStaysFiredThroughAChangeOfWay(t *testing.T) {
	h := newHarness(t, `(p meet (a <k>) (b <k>) -(apart <k>) -->)`)
	h.Tune(rete.Tuning{Turn: func(bool) bool { return true }})
	a, older, newer := h.make("a", "1"), h.make("b", "1"), h.make("b", "1")
	h.Fire(h.wantBest(0, a, newer))
	h.Fire(h.wantBest(0, a, older))
	h.wantBest(0)
	h.wantBest(0)

	h.remove(h.make("apart", "1")) // they left the conflict set, so they are new
	h.wantBest(0, a, newer)
}
