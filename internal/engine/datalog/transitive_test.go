package datalog_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/wm"
)

// An idle test keeps a rule from being rewritten, so each is compared with itself as it is written.
func TestLinearFormChangesNothing(t *testing.T) {
	for _, rule := range []string{
		`(path ^a <a> ^b <x>) (path ^a <x> ^b <b> %s) --> (make path ^a <a> ^b <b>)`,
		`(path ^a <x> ^b <b>) (path ^a <a> ^b <x> %s) --> (make path ^a <a> ^b <b>)`,
		`(path ^a <a> ^b <x>) (path ^a <x> ^b <b> %s) --> (make path ^a <b> ^b <a>)`,
		`(path ^a <a> ^b <x>) (path ^a <b> ^b <x> %s) --> (make path ^a <a> ^b <b>)`,
		`(path ^a <a> ^b <x>) (path ^a <x> ^b <b> %s) --> (make path ^a <a> ^b <b>) (make other ^a <x> ^b <b>)`,
	} {
		with := func(test string) *harness {
			return newHarness(t, configure(t, firstStep+`(p loop (node ^a <a>) -(edge ^a <a>) --> (make path ^a <a> ^b 0))
				(p step `+fmt.Sprintf(rule, test)+")"))
		}
		h, written, random := with(""), with("^a <> never"), rand.New(rand.NewPCG(1, 2))
		nodes, elements := []string{"0", "1", "1.0", "2", "2.0", "3", "4", "x"}, []string{}
		for range 1000 {
			for range 1 + random.IntN(3) {
				if i := random.IntN(16); i < len(elements) {
					h.Remove(h.fields(elements[i]))
					written.Remove(written.fields(elements[i]))
					elements = slices.Delete(elements, i, i+1)
					continue
				}
				e := []string{"node", "edge", "edge"}[random.IntN(3)] + " " + nodes[random.IntN(len(nodes))] + " " + nodes[random.IntN(len(nodes))]
				elements = append(elements, e)
				h.add(e)
				written.add(e)
			}
			h.want(written.update()...)
			for _, tuple := range h.tuples {
				h.explainToTheGround(tuple, 100)
			}
		}
	}
}

func (h *harness) explainToTheGround(tuple []wm.Value, depth int) {
	derivation, err := h.Explain(tuple, nil)
	if derivation == nil || depth == 0 || len(derivation.Premises) != len(derivation.Rule.Positives) {
		h.t.Fatalf("%s has no well-founded derivation: %v", h.text(tuple), err)
	}
	for _, premise := range derivation.Premises {
		if premise.Fields[0] == h.config.Symbols.Word("path") {
			h.explainToTheGround(premise.Fields, depth-1)
		}
	}
}

func TestTransitiveRuleCostsLittleForEachTuple(t *testing.T) {
	const edges, paths = 100, 100 * 101 / 2
	h := newHarness(t, configure(t, nonLinear))
	for i := range edges {
		h.Add(h.edge(i, i+1))
	}
	if err := h.Update(allStrata, datalog.Limits{Tuples: paths}); err != nil || h.Work() > 4*paths {
		t.Fatalf("%d rows were tried for %d paths: %v", h.Work(), paths, err)
	}
	h.deliver()
	h.Add(h.edge(0, 2))
	if err := h.Update(allStrata, datalog.Limits{}); err != nil {
		t.Fatal("a link that was a path already counts as new:", err)
	}
	h.Add(h.edge(200, 201))
	if err := h.Update(allStrata, datalog.Limits{}); !errors.Is(err, datalog.ErrTooManyTuples) {
		t.Fatalf("got %v, want too many tuples", err)
	}
}
