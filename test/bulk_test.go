package test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/c5/c5"
)

func TestLargeFilesReadAlikeOnAnyNumberOfCores(t *testing.T) {
	const (
		header = "id,name,total\n"
		rules  = "(p r [t ^id <i> ^name <n> ^total <t>] --> (write (sum <i>) (count <n>) (sum <t>)))"
	)
	rows := repeat(20_000, "%[1]d,name %[1]d,2")
	for name, c := range map[string]struct{ text, want, message string }{
		"plain":              {rows, "199990000 20000 40000", ""},
		"a late reading":     {rows + "1,x,\"$1,000.50\"\n" + rows, "399980001 20001 81000.5", ""},
		"an early reading":   {"1,x,$5\n" + rows, "199990001 20001 40005", ""},
		"rows that are junk": {rows + header + "1,x\n", "199990001 20001 40000", "repeats the header"},
		"a damaged row":      {rows + "1,x,2,3\n" + rows, "", "t.csv:20002:7: this row has more cells"},
	} {
		for _, cores := range []int{1, 4} {
			before := runtime.GOMAXPROCS(cores)
			got, warnings, err := readAndRun(rules, c5.Text("t.csv", header+c.text))
			runtime.GOMAXPROCS(before)
			if messages := fmt.Sprint(warnings, err); strings.TrimSpace(got) != c.want || !strings.Contains(messages, c.message) {
				t.Errorf("%s on %d cores: got %q and %q, want %q and %q", name, cores, got, messages, c.want, c.message)
			}
		}
	}
}

func TestASetOfLowPriorityIsNotMatchedForEveryFiring(t *testing.T) {
	const rules = "(p copy (a <x>) --> (make b <x>))"
	facts := repeat(1000, "(make a %d)")
	alone := started(t, rules+facts).Stats().PartialMatches
	summed := started(t, rules+"(p sum :priority -1 [b <x>] --> (make total (sum <x>)))"+facts).Stats().PartialMatches
	if summed > alone+10 {
		t.Errorf("the set rule made %d partial matches", summed-alone)
	}
}

func TestManySetsOverTheSameElements(t *testing.T) {
	rules := repeat(7, "(p r%[1]d :priority -%[1]d [a <x>] --> (write (min <x>) (max <x>) (sum <x>)))")
	got := output(t, "(p drop :priority 1 (go) (a { <x> << 0 1 998 999 >> }) --> (remove 2))"+
		"(p start :priority -9 (wait) --> (remove 1) (make go)) (make wait)"+rules+repeat(1000, "(make a %d)"))
	if want := strings.Repeat("0 999 499500 ", 7) + strings.Repeat("2 997 497502 ", 7); strings.Join(strings.Fields(got), " ")+" " != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
