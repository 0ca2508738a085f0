package test

import (
	"strings"
	"testing"
	"time"

	"github.com/c5/c5"
)

// ticking returns a clock that is a day later each time that it is read, from the 1st of a month.
func ticking() func() time.Time {
	day := 0
	return func() time.Time {
		day++
		return time.Date(2026, time.March, day, 12, 0, 0, 0, time.UTC)
	}
}

func TestTheClockIsReadOnceATransaction(t *testing.T) {
	const rules = `(p tell (ask) --> (write (day (now)) (day (today))) (remove 1))
		(p fail (fail) --> (remove 1) (write (day (now))) (write (sqrt -1)))`
	for _, kept := range []bool{false, true} {
		var out strings.Builder
		engine := compile(t, rules).NewEngine(c5.Options{Stdout: &out, Now: ticking(), Transactions: kept})
		perform := func(forms string) {
			t.Helper()
			if err := engine.Load(t.Context(), c5.Text("forms", forms)); err != nil {
				t.Fatal(err)
			}
		}
		perform(`(commit) (make ask) (run) (make ask) (commit) (make ask)`)
		if err := engine.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		perform(`(make fail)`)
		if err := engine.Run(t.Context()); err == nil {
			t.Fatal("the run did not fail")
		}
		if kept {
			if err := engine.Rollback(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		perform(`(write (day (now)))`)
		if want := "1 1 1 1 2 2 3 4"; out.String() != want {
			t.Errorf("with Transactions %t: got %s, want %s", kept, &out, want)
		}
	}
}

func TestADeclaredExternalWinsInLaterLoads(t *testing.T) {
	engine := compile(t, `(external round)`).NewEngine(c5.Options{})
	for _, forms := range []string{`(write (round 1))`, `(external upper) (write (round 1))`, `(write (upper a))`} {
		if err := engine.Load(t.Context(), c5.Text("forms", forms)); err == nil || !strings.Contains(err.Error(), "declared but not defined") {
			t.Errorf("%s: got %v", forms, err)
		}
	}
}
