package test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/c5/c5"
)

// runWarnings returns the warnings of a run over Go values, which become ^x of class t.
func runWarnings(t *testing.T, values []any, sources ...c5.Source) (warnings []string) {
	t.Helper()
	program, err := c5.Compile(sources...)
	check(t, err)
	engine := program.NewEngine(c5.Options{Stdout: &strings.Builder{}, Warn: func(d c5.Diagnostic) { warnings = append(warnings, fmt.Sprint(d)) }})
	check(t, engine.Start(t.Context()))
	for _, v := range values {
		_, err := engine.MakeFrom("t", struct{ X any }{v})
		check(t, err)
	}
	check(t, engine.Run(t.Context()))
	return warnings
}

func TestValuesTakenAsWrittenGetOneWarning(t *testing.T) {
	for _, c := range []struct {
		rules  string
		values []any
		want   string
	}{
		{isTrue, []any{"no", "yes", "Y"}, "not read as true"},
		{isTrue, []any{0, 1}, "not read as true"},
		{`(p r (t ^x <x>) --> (if <x> (write paid)))`, []any{"N"}, "not read as false"},
		{isTrue, []any{true, false, "pending"}, ""},
		{`(p r (t ^x << yes true >>) --> (write paid))`, []any{"yes"}, ""},
		{isTrue + `(p s (t ^x yes) --> (modify 1 ^x true))`, []any{"yes"}, ""},
		{sorts, []any{"3/31/2026", "12/1/2025"}, "looks like a date"},
		{sorts, []any{"$5", "$12"}, "looks like an amount"},
		{sorts, []any{"5", "12"}, "looks like a number"},
		{sorts, []any{"02134", "10001", "A77", "Ada"}, ""},
		{`(types t ^x text)` + sorts, []any{"$5", "$12"}, ""},
	} {
		got := runWarnings(t, c.values, c5.Text("rules.ops", "(literalize t id x)"+c.rules))
		if len(got) != min(len(c.want), 1) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("%s on %v: got %q, want %q", c.rules, c.values, got, c.want)
		}
	}
}

func TestAnswersTestedInTwoSpellings(t *testing.T) {
	for _, word := range []string{"yes", "no"} {
		rules := c5.Text("rules.ops", "(p r (t ^x "+word+") --> (write a)) (p s (t ^x false) --> (write b))")
		if got := runWarnings(t, nil, rules, columnFiles("t", "yes|no")[0]); len(got) != 1 || !strings.Contains(got[0], "not read as false") {
			t.Errorf("%s: got %q", word, got)
		}
	}
}

func TestNestedClassThatADumpLacks(t *testing.T) {
	dump := c5.Text("d.jsonl", `{"tag":1,"class":"s","fields":{"id":1,"items":"[{\"sku\":\"a\"}]"}}`)
	_, warnings, err := readAndRun(`(p r (s.items) --> (halt))`, dump)
	if err != nil || !strings.Contains(warnings, "holds ^items only as text") || strings.Contains(warnings, "s.items=") {
		t.Errorf("got %s, %v", warnings, err)
	}
}

func TestFirstUndeclaredFieldIsNamed(t *testing.T) {
	engine := compile(t, "(literalize t id)").NewEngine(c5.Options{})
	check(t, engine.Start(t.Context()))
	for range 20 {
		if _, err := engine.MakeFrom("t", struct{ ID, Zebra, Apple, Mango int }{}); err == nil || !strings.Contains(err.Error(), "Zebra") {
			t.Fatalf("got %v", err)
		}
	}
}
