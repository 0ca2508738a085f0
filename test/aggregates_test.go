package test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/c5/c5"
)

// withExternal returns an engine whose program may call f, and what it writes.
func withExternal(t *testing.T, text, name string, f c5.External) (*c5.Engine, *strings.Builder) {
	t.Helper()
	program, err := c5.Compiler{Externals: map[string]c5.External{name: f}}.Compile(c5.Text("test.ops", text))
	check(t, err)
	var out strings.Builder
	return program.NewEngine(c5.Options{Stdout: &out}), &out
}

func TestAnAggregateEvaluatesOnlyWhatChanges(t *testing.T) {
	for name, c := range map[string]struct {
		rule        string
		evaluations int  // for one new line, and one that goes
		bundled     bool // the lines make no rows
	}{
		"one set":             {"[line <k> <q>] --> (write (sum (seen <q>)) (max (seen <q>)))", 1, true},
		"a set and a scalar":  {"(rate <r>) [line <k> <q>] --> (write (sum (seen <q> <r>)))", 1, true},
		"a set beside a join": {"[line <k> <q>] [product <k>] --> (write (sum (seen <q>)))", 1, true},
		"two sets":            {"[line <k> <q>] [product <k> <p>] --> (write (sum (seen <q> <p>)))", 1, false},
		"each":                {"[line <k>] [product <k> <p>] --> (write (sum (seen <p>) :each 1))", 1, false},
	} {
		var costs, rows []int64
		for _, size := range []int{100, 2000} {
			calls := 0
			engine, _ := withExternal(t, "(p r "+c.rule+") (make rate 2) (make product pen 5)"+repeat(size, "(make line pen %d)"), "seen",
				func(_ context.Context, arguments []c5.Value) (c5.Result, error) {
					calls++
					return arguments[0], nil
				})
			check(t, engine.Run(t.Context()))
			rows, calls = append(rows, engine.Stats().PartialMatches-int64(size)), 0
			before := work(engine)
			load(t, engine, "(make line pen 7) (run) (remove 5) (run)")
			if costs = append(costs, work(engine)-before); calls != c.evaluations || engine.Stats().Firings != 3 {
				t.Errorf("%s: %d evaluations and %d firings at size %d", name, calls, engine.Stats().Firings, size)
			}
		}
		if costs[1] > costs[0] || c.bundled && rows[1] > rows[0] {
			t.Errorf("%s: at two sizes a change costs %v, and there are %v partial matches besides the lines", name, costs, rows)
		}
	}
}

func TestComputedMembersSurviveASweep(t *testing.T) {
	engine := compile(t, `(p turn (token <t> { <n> > 0 }) --> (modify 1 ^2 (genatom) ^3 (calc <n> - 1)))
		(p show :priority 1 (unit <u>) [a <x>] [b <y>] (show) --> (write
			(max (calc <x> / 3)) (max (calc <x> / <u>)) (max (calc <x> / <y>)) (min (add-days 2026-03-01 <y>)) (crlf)))
		(make unit 7) (make a (decimal 1)) (make a (decimal 2)) (make b 9) (make show)`)
	var out strings.Builder
	running := engine.NewEngine(c5.Options{Stdout: &out})
	check(t, running.Run(t.Context()))
	before := out.String()
	load(t, running, "(make token t 200000) (run) (make show) (run)")
	if !strings.HasPrefix(before, "0.6666666666666666666666666666666667 0.28") || out.String() != before+before {
		t.Errorf("got\n%s", &out)
	}
}

func TestAnInterruptedExpressionIsEvaluatedAgain(t *testing.T) {
	broken := true
	engine, out := withExternal(t, "(p r (go) [n <v>] :test ((sum (fetch <v>)) > 0) --> (write (sum (fetch <v>)) (crlf))) (make n 1) (make n 2) (make go)", "fetch",
		func(_ context.Context, arguments []c5.Value) (c5.Result, error) {
			if broken {
				return nil, context.Canceled
			}
			return arguments[0], nil
		})
	if err := engine.Run(t.Context()); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	broken = false
	check(t, engine.Run(t.Context()))
	if load(t, engine, "(remove 1) (run)"); out.String() != lines("3", "2") {
		t.Errorf("got %q", out)
	}
}

func TestAnExternalMayHaveTheNameOfAnAggregate(t *testing.T) {
	engine, out := withExternal(t, `(p plain (n <v>) (n (sum <v>)) --> (write (sum <v>) (sum (calc <v> + 1)) (crlf)))
		(p sets (k <k>) [n <v>] (n (sum <k>)) --> (write (sum <v>) (sum <k> <k>) (crlf))) (make n 42) (make k 1)`, "sum",
		func(context.Context, []c5.Value) (c5.Result, error) { return c5.Int(42), nil })
	load(t, engine, "(make n 1) (run)")
	if got := out.String(); strings.Count(got, "42 42\n") != 2 || strings.Count(got, "43 42\n") != 1 {
		t.Errorf("got %q", got)
	}
}
