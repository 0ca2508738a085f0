package test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
	inside "github.com/c5/c5/internal/engine"
	"github.com/c5/c5/internal/engine/deduce"
	"github.com/c5/c5/internal/engine/deduce/derive"
	"github.com/c5/c5/test/internal/random"
)

// transcript returns all that a program prints when every firing and change is traced, and its error.
func transcript(t *testing.T, program *c5.Program, tune func(*deduce.Deducer)) (_ string, streamed int64) {
	t.Helper()
	var out strings.Builder
	engine := program.NewEngine(c5.Options{Stdout: &out, Trace: &out, Watch: new(2), MaxFirings: 5000})
	tune(inside.Of(engine).Deducer())
	err := engine.Execute(t.Context())
	check(t, engine.Close())
	return fmt.Sprint(out.String(), err), inside.Of(engine).Deducer().Tests()
}

func TestStreamsFireAsTheNetworkDoes(t *testing.T) {
	t.Parallel()
	var streamed int64
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		text := random.Derivations(seed)
		program := compile(t, text)
		want, _ := transcript(t, program, (*deduce.Deducer).UseNetwork)
		for _, limits := range []derive.Limits{derive.DefaultLimits(), {Thin: 0, Shed: 1000}, {Thin: int(seed % 3), Shed: -1000}} {
			got, tried := transcript(t, program, func(d *deduce.Deducer) { d.SetLimits(limits) })
			if streamed += tried; got != want {
				t.Fatalf("seed %d, limits %v (-network +streams):\n%s\n%s", seed, limits, cmp.Diff(want, got), text)
			}
		}
	}
	if streamed < 100*int64(*seeds) {
		t.Errorf("the streams tried only %d elements, which proves little", streamed)
	}
}

func TestDerivationsAreNotStored(t *testing.T) {
	t.Parallel()
	const nodes = 30
	var graph strings.Builder
	for a := range nodes {
		fmt.Fprintf(&graph, "(make node ^a %d)\n", a)
		for step := 1; step <= 5; step++ {
			fmt.Fprintf(&graph, "(make edge ^a %d ^b %d)\n", a, (a+step)%nodes)
		}
	}
	const base = "(p base :in d (edge ^a <a> ^b <b>) --> (make path ^a <a> ^b <b>))"
	for name, c := range map[string]struct {
		conditions  string
		derivations int64
	}{
		"left":       {"(path ^a <a> ^b <x>) (edge ^a <x> ^b <b>)", nodes * nodes * 5},
		"right":      {"(edge ^a <a> ^b <x>) (path ^a <x> ^b <b>)", nodes * nodes * 5},
		"non-linear": {"(path ^a <a> ^b <x>) (path ^a <x> ^b <b>)", nodes * nodes * nodes},
		"three-way":  {"(path ^a <x> ^b <y>) (edge ^a <x> ^b <a>) (edge ^a <y> ^b <b>)", nodes * nodes * 25},
		"negation":   {"(node ^a <a>) (node ^a <b>) -(edge ^a <a> ^b <b>)", nodes * nodes},
	} {
		engine := started(t, "(relation node a) (relation edge a b) (relation path a b) (ruleset d :deductive)"+base+
			"(p step :in d "+c.conditions+" --> (make path ^a <a> ^b <b>))"+graph.String())
		if stats := engine.Stats(); stats.Firings != nodes*nodes || stats.PartialMatches > 0 || stats.Tests > 3*c.derivations {
			t.Errorf("%s: %d firings, %d partial matches and %d tests for %d derivations", name, stats.Firings, stats.PartialMatches, stats.Tests, c.derivations)
		}
	}
}

func TestAJoinOnAnOrderingLeavesItsStream(t *testing.T) {
	t.Parallel()
	const size = 20_000
	engine := started(t, `(relation n v) (relation top v) (ruleset d :deductive)
		(p top :in d (n ^v <v>) -(n ^v > <v>) --> (make top ^v <v>))`+repeat(size, "(make n ^v %d)"))
	if firings := engine.Stats().Firings; firings != 1 || work(engine) > 500*size {
		t.Errorf("%d firings cost %d", firings, work(engine))
	}
}

// Random programs have neither failing actions, nor types, nor values that are too wide to pack.
func TestStreamsAgreeOnOddValuesAndFailures(t *testing.T) {
	t.Parallel()
	const closure = `(ruleset d :deductive) (relation edge a b)
		(p base :in d (edge ^a <a> ^b <b>) --> (make path ^a <a> ^b <b>))
		(p step :in d (path ^a <a> ^b <x>) (path ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))`
	ring := func(values ...string) (facts string) {
		for i, v := range values {
			facts += fmt.Sprintf("(make edge ^a %s ^b %s)", v, values[(i+1)%len(values)])
		}
		return facts
	}
	for name, text := range map[string]string{
		"wide values": "(relation path a b)" + closure + ring("0", "nil", "-1", "-2", "1.5", "ann", "1073741824", "2147483648", "4611686018427387904", "2024-01-01"),
		"types":       "(relation path a b) (types path ^a text ^b text)" + closure + ring("1", "2", "3", "ann"),
		"refusal":     "(relation path a b) (types path ^a integer ^b integer)" + closure + ring("ann", "1", "2", "3"),
		"failure": "(relation path a b) (relation share a)" + closure + ring("0", "1", "2", "3") +
			"(p divide :in d (path ^a <a> ^b <b>) --> (make share ^a (compute <a> // <b>)))",
		"excised": "(relation path a b)" + closure + ring("1", "2", "3", "4") + "(run 5) (excise step) (unmake path ^a 4 ^b 1) (run)",
	} {
		program := compile(t, text)
		want, _ := transcript(t, program, (*deduce.Deducer).UseNetwork)
		if got, tried := transcript(t, program, func(*deduce.Deducer) {}); got != want || tried == 0 {
			t.Errorf("%s, after %d tries (-network +streams):\n%s", name, tried, cmp.Diff(want, got))
		}
	}
}
