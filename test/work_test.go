package test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/c5/c5"
)

// repeat joins format for each number below count.
func repeat(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+"\n", i)
	}
	return text.String()
}

func started(t *testing.T, text string) *c5.Engine {
	t.Helper()
	engine := compile(t, text).NewEngine(c5.Options{})
	if err := engine.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return engine
}

func load(t *testing.T, engine *c5.Engine, text string) {
	t.Helper()
	if err := engine.Load(t.Context(), c5.Text("more", text)); err != nil {
		t.Fatal(err)
	}
}

func work(engine *c5.Engine) int64 {
	stats := engine.Stats()
	return stats.PartialMatches + stats.Tests
}

// Each case prepares a state of some size. What follows must cost the same at any size, but for the depth of a tree.
func TestWorkDoesNotGrowWithTheState(t *testing.T) {
	const tick = "(p tick :priority 1 (clock { <n> > 0 }) --> (modify 1 ^2 (compute <n> - 1)))"
	for name, c := range map[string]struct{ rules, each, change string }{
		"a control element beside a join": {tick + "(p r (clock) (a <x>) (b <x>) --> (halt))",
			"(make a %[1]d) (make b %[1]d)", "(make clock 0) (run 1) (ppwm none)|(make clock 50) (run 50)"},
		"changes under a rule that cannot fire": {tick + "(p r (never) (clock <n>) (a <> <n>) -->)", "(make a %d)", "|(make clock 50) (run)"},
		"rules on other constants":              {tick, "(p r%[1]d (clock 100%[1]d) -->)", "|(make clock 50) (run)"},
		"rules on other ranges":                 {tick, "(p r%[1]d (clock { > 100%[1]d < 100%[1]d.5 }) -->)", "|(make clock 50) (run)"},
		"an equality join":                      {"(p r (a <x>) (b <x>) -->)", "(make a %d)", "(make b 1) (run)|(make b 2) (run)"},
		"an inequality join":                    {"(p r (a <x>) (b > <x>) -->)", "(make a %d)", "(make b 1) (run)|(make b 2) (run)"},
		"a computed equality":                   {"(p r (a <x>) (b (calc <x> + 1)) -->)", "(make a %[1]d) (make b -%[1]d)", "(make a 0) (make b 1) (run)|(make b 2) (make a -5) (run)"},
		"a computed bound":                      {"(p r (a <x>) -(b { > <x> <= (calc <x> + 2) }) -->)", "(make b %d)", "(make a 1) (run)|(make a 50) (run)"},
		"an ordering of dates": {"(p r (a <x>) (b > <x>) -->)", "(make a 2026-01-01T00:00:00.%04d)",
			"(make b 2026-01-01) (run)|(make b 2026-01-01T00:00:00.0002) (run)"},
		"the minimum and the first row leave a set": {"(p r [a <x>] --> (write (min <x>) (count <x>)))(make a -1)",
			"(make a %d)", "|(remove 1) (run) (make a 5) (run)"},
		"sets joined by a key": {"(p r { [a <k>] <A> } { [b <k>] <B> } --> (write (count <A>) (count <B>)))",
			"(make a 1 %[1]d) (make b 1 %[1]d)", "|(make a 1) (run)"},
		"two unrelated sets": {"(p r { [a] <A> } { [b] <B> } :test ((count <A>) > (count <B>)) -->)",
			"(make a %[1]d) (make b %[1]d)", "|(make a 1) (run)"},
	} {
		var costs []int64
		for _, size := range []int{100, 2000} {
			engine := started(t, c.rules+repeat(size, c.each))
			warmUp, measured, _ := strings.Cut(c.change, "|")
			load(t, engine, warmUp)
			before := work(engine)
			load(t, engine, measured)
			costs = append(costs, work(engine)-before)
		}
		if costs[0] == 0 || costs[1] > 2*costs[0] {
			t.Errorf("%s: the work is %d at size 100 and %d at size 2000", name, costs[0], costs[1])
		}
	}
}

func TestAProductIsNeverBuilt(t *testing.T) {
	engine := compile(t, "(p r (a) (b) (c) -->)"+repeat(1000, "(make a %[1]d) (make b %[1]d) (make c %[1]d)")).NewEngine(c5.Options{})
	load(t, engine, "(run 5000)")
	if stats := engine.Stats(); stats.Firings != 5000 || stats.PartialMatches != 3000 {
		t.Errorf("%d firings made %d partial matches", stats.Firings, stats.PartialMatches)
	}
}

func TestRulesShareNodes(t *testing.T) {
	facts := repeat(100, "(make a %[1]d) (make b %[1]d)")
	one := started(t, "(p r (a <x>) (b <x>) -->)"+facts).Stats()
	many := started(t, repeat(10, "(p r%[1]d (a <v%[1]d>) (b <v%[1]d>) -->)")+facts).Stats()
	if many.Firings != 1000 || many.PartialMatches != one.PartialMatches {
		t.Errorf("one rule: %+v; ten: %+v", one, many)
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	program := compile(t, `(p turn (counter { <n> > 0 }) (item <k>) (other <k>) -(stop <k>)
		--> (modify 1 ^2 (compute <n> - 1)) (modify 2 ^3 <n>)) (make item 1) (make other 1)`)
	allocations := func(turns int64) float64 {
		return testing.AllocsPerRun(3, func() {
			engine := program.NewEngine(c5.Options{})
			if _, err := engine.Make("counter", c5.Fields{"2": c5.Int(turns)}); err != nil || engine.Run(t.Context()) != nil {
				t.Fatal(err)
			}
		})
	}
	if few, many := allocations(100), allocations(10_000); many > few+5 {
		t.Errorf("%v allocations for 100 firings, %v for 10,000", few, many)
	}
}

func TestChurnRunsInConstantMemory(t *testing.T) {
	var out strings.Builder
	engine := compile(t, `(p turn (token <t>) (go) --> (modify 1 ^2 (genatom)))
		(p watch :priority 1 (token) [kept] -->) (p show (show) (kept <k>) --> (write <k> (crlf)))
		(make kept (genatom)) (make token) (make go)`).NewEngine(c5.Options{Stdout: &out})
	heapAfter := func(steps string) uint64 {
		load(t, engine, steps)
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	if early, late := heapAfter("(run 100000)"), heapAfter("(run 1000000)"); late > early+4<<20 {
		t.Errorf("the heap grew from %d to %d bytes", early, late)
	}
	if load(t, engine, "(make show) (run 2)"); out.String() != "g1\n" {
		t.Errorf("a live symbol became %q", &out)
	}
}

// A computed key is a symbol that no element holds, until its partner comes.
func TestComputedSymbolsSurviveASweep(t *testing.T) {
	got := output(t, `(p churn (token <t> { <n> > 0 }) --> (modify 1 ^2 (genatom) ^3 (compute <n> - 1)))
		(p late (token <t> 0) --> (make b (concat ke y7)))
		(p join :priority 1 (a <x>) (b (concat key <x>)) --> (write joined <x> (crlf)))`+
		repeat(10, "(make a %[1]d) (make b other%[1]d)")+"(run) (make b another) (run) (make token t 100000)")
	if got != "joined 7\n" {
		t.Errorf("got %q", got)
	}
}
