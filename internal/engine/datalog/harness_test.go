package datalog_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// A harness is a store with the tuples that it has delivered. A rule's stratum is its priority.
type harness struct {
	*datalog.Store
	t      testing.TB
	config datalog.Config
	tuples map[string][]wm.Value // by text
}

const allStrata = 1000

var unlimited = datalog.Limits{Tuples: -1}

func configure(t testing.TB, program string) datalog.Config {
	t.Helper()
	symbols := wm.NewSymbols(false)
	resolver := resolve.Resolver{Symbols: symbols, Schema: wm.NewSchema(symbols), Problems: &diag.List{}}
	resolver.AddFile(&diag.File{Name: t.Name(), Text: program})
	steps := resolver.Resolve()
	if len(resolver.Problems.Errors) > 0 {
		t.Fatal(resolver.Problems, "\n", program)
	}
	config := datalog.Config{Symbols: symbols.Extend(), Schema: resolver.Schema}
	machine := rhs.New(ir.Env{Symbols: config.Symbols}, nil, nil, nil)
	config.Machine = &machine
	for _, step := range steps {
		if define, ok := step.(*ir.Define); ok {
			config.Rules = append(config.Rules, datalog.Rule{Rule: define.Rule, Stratum: int(define.Rule.Priority)})
			for action := range ir.Walk(define.Rule.Actions) {
				if class := action.Traits().Class; !class.IsNil() && !slices.Contains(config.Derived, class) {
					config.Derived = append(config.Derived, class)
				}
			}
		}
	}
	return config
}

func newHarness(t testing.TB, config datalog.Config) *harness {
	t.Helper()
	store, err := datalog.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return &harness{store, t, config, map[string][]wm.Value{}}
}

// fields reads an element, given its fields in order.
func (h *harness) fields(text string) (fields []wm.Value) {
	for atom := range strings.FieldsSeq(text) {
		if number, isNumber, _ := syntax.ParseNumber(atom); isNumber {
			fields = append(fields, number)
		} else {
			fields = append(fields, h.config.Symbols.Word(atom))
		}
	}
	return fields
}

func (h *harness) text(fields []wm.Value) string {
	words := make([]string, len(fields))
	for i, v := range fields {
		words[i] = h.config.Symbols.Text(v)
	}
	return strings.Join(words, " ")
}

func (h *harness) add(elements ...string) {
	for _, e := range elements {
		h.Add(h.fields(e))
	}
}

// deliver applies the changes, and returns them as text.
func (h *harness) deliver() (changes []string) {
	h.t.Helper()
	announced := 0
	for _, class := range h.config.Derived {
		removals, additions := h.Undelivered(class)
		announced += removals + additions
	}
	err := h.Deliver(func(fields []wm.Value, added bool) error {
		text := h.text(fields)
		if _, had := h.tuples[text]; had == added {
			h.t.Fatalf("delivered %s (added: %v), which changes nothing", text, added)
		}
		if added {
			h.tuples[text], changes = slices.Clone(fields), append(changes, "+"+text)
		} else {
			delete(h.tuples, text)
			changes = append(changes, "-"+text)
		}
		return nil
	})
	if err != nil {
		h.t.Fatal(err)
	}
	if len(changes) != announced {
		h.t.Fatalf("%d changes were announced, and these came: %v", announced, changes)
	}
	return changes
}

func (h *harness) update() []string {
	h.t.Helper()
	if err := h.Update(allStrata, unlimited); err != nil {
		h.t.Fatal(err)
	}
	return h.deliver()
}

func (h *harness) want(changes ...string) {
	h.t.Helper()
	if diff := cmp.Diff(changes, h.update()); diff != "" {
		h.t.Fatalf("changes (-want +got):\n%s", diff)
	}
}

func (h *harness) held() []string { return slices.Sorted(maps.Keys(h.tuples)) }
