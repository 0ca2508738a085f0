package test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/c5/c5"
	inside "github.com/c5/c5/internal/engine"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/test/internal/everyday"
)

// Eight times the size may cost twice as much for each firing, which n log n does and n² does not.
func TestWorkGrowsAsTheFiringsDo(t *testing.T) {
	const size, factor, allowed = 500, 8, 16
	for _, p := range everyday.Programs() {
		if !p.Linear {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			small, large := workAt(t, p, size), workAt(t, p, factor*size)
			t.Logf("work %d, then %d", small, large)
			if large > allowed*small {
				t.Errorf("%d times the size took %.1f times the work", factor, float64(large)/float64(small))
			}
		})
	}
}

func workAt(t *testing.T, p everyday.Program, size int) int64 {
	t.Helper()
	text, want := p.At(size)
	var stdout strings.Builder
	// A right run takes milliseconds and a few megabytes. The limits only cut a wrong one short.
	engine := compile(t, text).NewEngine(c5.Options{Stdout: &stdout, MaxMemory: 512 << 20})
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if err := engine.Execute(ctx); err != nil {
		t.Fatalf("at size %d, after work of %d: %v", size, work(engine), err)
	}
	done := work(engine)
	if err := engine.Close(); err != nil {
		t.Fatal(err)
	}
	if got := stdout.String(); got != want {
		t.Fatalf("at size %d the output is %q, want %q", size, got, want)
	}
	return done
}

// The search evaluates on other combinations than the joins do, and must not report their errors.
func TestTheSearchRaisesOnlyTheErrorsOfTheJoins(t *testing.T) {
	const rule = "(p r (a <k>) (b <k> <d>) (c (calc 6 / <d>)) --> (write <k> (crlf))) (make a 1) (make b 1 2) (make b 2 0) (make c 3)"
	seeking := rete.Tuning{Turn: func(seeking bool) bool { return !seeking }}
	if got := execute(t, compile(t, rule), c5.Options{}, seeking); got.Output != "1\n" {
		t.Errorf("got %+v", got)
	}
	engine := compile(t, rule+"(run) (make a 2)").NewEngine(c5.Options{})
	inside.Of(engine).Tune(seeking)
	if err := engine.Execute(t.Context()); err == nil || !strings.Contains(err.Error(), "division by zero") {
		t.Errorf("got %v", err)
	}
}
