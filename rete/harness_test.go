package rete_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A harness does for a matcher what an engine does, but runs no actions.
type harness struct {
	*rete.Matcher
	t       *testing.T
	symbols *wm.Symbols
	schema  *wm.Schema
	rules   []*ir.Rule // by their numbers in the network, which count from 0
	network *rete.Network
	memory  wm.Memory
}

// newHarness resolves a program and builds the network of its rules.
func newHarness(t *testing.T, program string) *harness {
	t.Helper()
	symbols := wm.NewSymbols(false)
	resolver := resolve.Resolver{Symbols: symbols, Schema: wm.NewSchema(symbols), Problems: &diag.List{}}
	resolver.AddFile(&diag.File{Name: t.Name(), Text: program})
	steps := resolver.Resolve()
	if len(resolver.Problems.Errors) > 0 {
		t.Fatal(resolver.Problems)
	}
	h := &harness{t: t, symbols: symbols, schema: resolver.Schema, network: rete.NewNetwork()}
	for _, step := range steps {
		if define, ok := step.(*ir.Define); ok {
			h.network.Add(len(h.rules), define.Rule, false)
			h.rules = append(h.rules, define.Rule)
		}
	}
	h.network.Seal()
	h.Matcher = rete.NewMatcher(h.network, symbols, plainHost{})
	return h
}

// plainHost is the host for rules that have no :test and no virtual condition.
type plainHost struct{ rete.Host }

func (plainHost) Poll(int) error { return nil }

func (plainHost) Test(int, *ir.Test, []*wm.Element, *snode.Sets) (bool, error) {
	return false, errors.ErrUnsupported
}

func (plainHost) Demand(*ir.Condition, []int, [][]wm.Value) error { return errors.ErrUnsupported }

// make adds an element to working memory and to the matcher, given its fields in order.
func (h *harness) make(atoms ...string) *wm.Element {
	fields := make([]wm.Value, len(atoms))
	for i, atom := range atoms {
		if number, isNumber, _ := syntax.ParseNumber(atom); isNumber {
			fields[i] = number
		} else {
			fields[i] = h.symbols.Word(atom)
		}
	}
	e := h.memory.Add(fields)
	h.Add(e)
	return e
}

func (h *harness) remove(e *wm.Element) {
	h.Remove(e)
	h.memory.Remove(e)
}

// wantBest checks the elements of a rule's best instantiation, and returns it. With no elements
// given, the rule must have none.
func (h *harness) wantBest(rule int, want ...*wm.Element) *rete.Instantiation {
	h.t.Helper()
	best, err := h.Best(rule)
	if err != nil {
		h.t.Fatal(err)
	}
	var got []*wm.Element
	if best != nil {
		got = best.Row
	}
	if diff := cmp.Diff(wm.TagsOf(want), wm.TagsOf(got)); diff != "" {
		h.t.Fatalf("tags of the best instantiation of %s (-want +got):\n%s", h.rules[rule].Name.Text, diff)
	}
	return best
}

// wantChanged checks which rules Changed returns, in any order.
func (h *harness) wantChanged(want ...int) {
	h.t.Helper()
	var got []int
	for rule, ok := h.Changed(); ok; rule, ok = h.Changed() {
		got = append(got, rule)
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		h.t.Fatalf("the changed rules are %v, want %v", got, want)
	}
}
