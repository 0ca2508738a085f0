package datalog_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/wm"
)

const (
	classes   = `(literalize edge a b) (literalize node a) (relation path a b) (relation other a b)`
	firstStep = classes + `(p base (edge ^a <a> ^b <b>) --> (make path ^a <a> ^b <b>))`
	left      = firstStep + `(p step (path ^a <a> ^b <x>) (edge ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))`
	right     = firstStep + `(p step (edge ^a <a> ^b <x>) (path ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))`
	nonLinear = firstStep + `(p step (path ^a <a> ^b <x>) (path ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))`
	twoHops   = classes + `(p two (edge ^a <a> ^b <x>) (edge ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))`
	triangles = classes + `(p three (edge ^a <a> ^b <b>) (edge ^a <b> ^b <c>) (edge ^a <c> ^b <a>) --> (make path ^a <a> ^b <b>))`
	oneWay    = left + `(p one-way (path ^a <a> ^b <b>) -(path ^a <b> ^b <a>) --> (make other ^a <a> ^b <b>))`
)

func (h *harness) edge(a, b int) []wm.Value {
	return []wm.Value{h.config.Symbols.Word("edge"), wm.Int(int64(a)), wm.Int(int64(b))}
}

func TestCycleDoesNotHoldItselfUp(t *testing.T) {
	h := newHarness(t, configure(t, classes+`
		(p start (node ^a <a>) --> (make path ^a <a>))
		(p step (path ^a <a>) (edge ^a <a> ^b <b>) --> (make path ^a <b>))`))
	h.add("node x", "node x", "edge x y", "edge y x")
	h.want("+path x", "+path y")
	h.Remove(h.fields("node x"))
	h.want()
	h.Remove(h.fields("node x"))
	h.add("node y")
	h.want()
	h.Remove(h.fields("node y"))
	h.want("-path x", "-path y")
}

func TestPlainestSpellingIsShown(t *testing.T) {
	h := newHarness(t, configure(t, firstStep+`(p half (path ^a <a>) --> (make other ^a (compute <a> // 2)))`))
	h.add("edge 1.0 x")
	h.want("+path 1.0 x", "+other 0.5")
	h.add("edge 1 x")
	h.want("-path 1.0 x", "-other 0.5", "+path 1 x", "+other 0")
	h.Remove(h.fields("edge 1 x"))
	h.want("-path 1 x", "-other 0", "+path 1.0 x", "+other 0.5")
}

func TestSupportsJoinTheRecursion(t *testing.T) {
	h := newHarness(t, configure(t, left+`(p sets [node ^a <a>] --> (make path ^a 0 ^b (count <a>)))`))
	h.add("edge 1 2", "edge 2 1")
	h.update()
	h.Support(h.fields("path 0 1"), 2)
	h.want("+path 0 1", "+path 0 2")
	h.Support(h.fields("path 0 1"), -1)
	h.Support(h.fields("path 7 1 and more"), 1)
	h.want("+path 7 1", "+path 7 1 and more", "+path 7 2")
	h.Support(h.fields("path 0 1"), -1)
	h.Support(h.fields("path 7 1 and more"), -1)
	h.want("-path 0 1", "-path 0 2", "-path 7 1", "-path 7 1 and more", "-path 7 2")
}

func TestRecursionThatCannotBeFollowedIsRefused(t *testing.T) {
	for _, rule := range []string{
		`(p r (node ^a <a>) -(path ^a <a>) --> (make path ^a <a>))`,
		`(p r (path ^a <a>) --> (make path (substr 1 b b)))`,
	} {
		if _, err := datalog.New(configure(t, classes+rule)); err == nil || !strings.Contains(err.Error(), "depends on what it makes") {
			t.Errorf("%s: got %v", rule, err)
		}
	}
}

func TestErrorNeedsAWholeInstantiation(t *testing.T) {
	h := newHarness(t, configure(t, classes+`(p r (node ^a <a>) -(edge ^a <a>) (edge ^b (compute 6 // <a>)) --> (make path ^a <a>))`))
	h.add("node 0", "node 2", "edge 0 3")
	h.want("+path 2")
	h.Remove(h.fields("edge 0 3"))
	h.add("edge 1 3")
	if err := h.Update(allStrata, unlimited); err == nil {
		t.Fatal("dividing by zero is no error")
	}
	h.Remove(h.fields("node 0"))
	h.want()
}

func TestStoppedWorkIsTakenUp(t *testing.T) {
	h, stop := newHarness(t, configure(t, right)), errors.New("stop")
	const nodes = 150
	for i := range nodes {
		h.Add(h.edge(i, (i+1)%nodes))
	}
	for _, want := range []int{nodes * nodes, nodes * (nodes - 1) / 2} {
		polls := 0
		err := h.Update(allStrata, datalog.Limits{Tuples: -1, Stop: func() error {
			if polls++; polls == 2 {
				return stop
			}
			return nil
		}})
		if !errors.Is(err, stop) {
			t.Fatalf("got %v, want to be stopped", err)
		}
		if err := h.Update(allStrata, unlimited); err != nil {
			t.Fatal(err)
		}
		if err := h.Deliver(func([]wm.Value, bool) error { return stop }); !errors.Is(err, stop) {
			t.Fatalf("got %v, want the delivery to fail", err)
		}
		if h.deliver(); len(h.tuples) != want {
			t.Fatalf("%d paths, want %d", len(h.tuples), want)
		}
		if want == nodes*nodes {
			h.Remove(h.edge(0, 1))
		}
	}
}

func TestEndlessDerivationMeetsTheLimit(t *testing.T) {
	h := newHarness(t, configure(t, firstStep+`(p up (path ^a <a>) --> (make path ^a (compute <a> + 1)))`))
	h.add("edge 1 1")
	if err := h.Update(allStrata, datalog.Limits{Tuples: 100}); !errors.Is(err, datalog.ErrTooManyTuples) {
		t.Fatalf("got %v", err)
	}
	h.Remove(h.fields("edge 1 1"))
	h.want()
}

func TestManyTuplesComeInOrder(t *testing.T) {
	h, random := newHarness(t, configure(t, firstStep)), rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		format := []string{"%d", "-%d", "%d.5", "w%d", "%d000000000"}[random.IntN(5)]
		h.add("edge " + fmt.Sprintf(format, random.IntN(40)) + " " + fmt.Sprint(random.IntN(50)))
	}
	changes := h.update()
	if len(changes) < 2000 || !slices.IsSortedFunc(changes, func(a, b string) int {
		return slices.CompareFunc(h.fields(a[1:]), h.fields(b[1:]), h.config.Symbols.Compare)
	}) {
		t.Fatalf("out of order: %v", changes)
	}
}

func TestSymbolsAreHeldAndLetGo(t *testing.T) {
	h := newHarness(t, configure(t, twoHops))
	h.add("edge kept hub")
	h.want()
	for i := range 20_000 {
		name := fmt.Sprint("passing", i)
		h.add("edge hub " + name)
		h.want("+path kept " + name)
		h.Remove(h.fields("edge hub " + name))
		if i%1000 == 0 {
			h.Mark(h.config.Symbols)
			h.config.Symbols.Sweep()
		}
		h.want("-path kept " + name)
	}
	if held := h.config.Symbols.Len(); held > 7000 {
		t.Errorf("%d symbols are still held", held)
	}
}

func TestChangeCostsWhatItChanges(t *testing.T) {
	for name, program := range map[string]string{
		"left": left, "right": right, "non-linear": nonLinear, "two hops": twoHops, "triangles": triangles, "negation": oneWay,
		"computed join":     classes + `(p r (edge ^a <a>) (edge ^a (calc <a> + 1) ^b <b>) --> (make path ^a <a> ^b <b>))`,
		"computed negation": classes + `(p r (edge ^a <a>) -(edge ^a (calc <a> + 1)) --> (make path ^a <a>))`,
		"computed head":     classes + `(p r (edge ^a <a>) --> (make path ^a (calc <a> * 2)))`,
		"conjunction":       classes + `(p r (edge ^a <a>) -((edge ^a <a> ^b <x>) -(edge ^a <x>)) --> (make path ^a <a>))`,
		"any blocker":       classes + `(p r (edge ^a <a>) -(edge ^b <b>) --> (make path ^a <a>))`,
		"bad order":         classes + `(p r (edge ^a <a> ^b <x>) (edge ^a <y> ^b <b>) (edge ^a <x> ^b <y>) --> (make path ^a <a> ^b <b>))`,
	} {
		h := newHarness(t, configure(t, program))
		const edges = 4000
		for i := range edges {
			h.Add(h.edge(i+i/4, i+i/4+1))
		}
		if h.update(); h.Work() > 20*edges {
			t.Errorf("%s: the first derivation tried %d rows", name, h.Work())
		}
		before := h.Work()
		h.Remove(h.edge(501, 502))
		h.update()
		h.Add(h.edge(501, 502))
		if h.update(); h.Work()-before > 150 {
			t.Errorf("%s: removing and restoring an edge tried %d rows", name, h.Work()-before)
		}
	}
}

func BenchmarkFirstDerivation(b *testing.B) {
	for _, job := range []struct {
		name, program string
		nodes, edges  int
	}{
		{"left", left, 1200, 6000}, {"right", right, 1200, 6000}, {"non-linear", nonLinear, 200, 1000},
		{"two-hops", twoHops, 300, 60000}, {"triangles", triangles, 3000, 100000}, {"negation", oneWay, 1200, 2400},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				h, random := newHarness(b, configure(b, job.program)), rand.New(rand.NewPCG(1, 1))
				for i := range job.edges {
					h.Add(h.edge(i*job.nodes/job.edges, random.IntN(job.nodes)))
				}
				if err := errors.Join(h.Update(allStrata, unlimited), h.Deliver(func([]wm.Value, bool) error { return nil })); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkOneEdgeAmongChains(b *testing.B) {
	h := newHarness(b, configure(b, left))
	for i := range 400_000 {
		h.Add(h.edge(i+i/4, i+i/4+1))
	}
	update := func() {
		if err := errors.Join(h.Update(allStrata, unlimited), h.Deliver(func([]wm.Value, bool) error { return nil })); err != nil {
			b.Fatal(err)
		}
	}
	update()
	for i := 0; b.Loop(); i = (i + 7919) % 100_000 {
		edge := h.edge(5*i+1, 5*i+2)
		h.Remove(edge)
		update()
		h.Add(edge)
		update()
	}
}
