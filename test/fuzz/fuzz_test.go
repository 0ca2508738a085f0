// Package fuzz holds the fuzzers. They stand apart from the other tests so that fuzzing need not
// instrument the database drivers.
package fuzz

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/c5/c5"
	"github.com/c5/c5/test/internal/random"
)

// memoryOf loads text and returns its memory, or the first error without its place.
func memoryOf(t *testing.T, text string) string {
	program, err := c5.Compile(c5.Text("facts", "(literalize a x y |z z|) (literalize b y v) (vector-attribute v)\n"+text))
	if failure, ok := errors.AsType[*c5.CompileError](err); ok {
		return failure.Errors[0].Message
	}
	var dump strings.Builder
	engine := program.NewEngine(c5.Options{})
	if err := errors.Join(engine.Start(t.Context()), engine.WriteOps(&dump)); err != nil {
		return "failed"
	}
	return dump.String()
}

// A space after the parenthesis sends a make through the grammar instead of the fast loader.
func FuzzFastLoaderAgainstGrammar(f *testing.F) {
	for _, fields := range []string{"a ^x 1 ^y Two", "A ^Y |q r| 2.5 -3", `b ^v 1 2 "3""" nil`, "a ^|z z| 0122 ^2 x", "c // ^ 1",
		"a ^x", "a ^w 1", "7 8", "", "^1 a", "a ^x ^y 1", "a 1e999", "a ↑x\u00a01", "// a", "a ^x //", "a “q”"} {
		f.Add(fields, "a ^y TWO ^x 1")
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		if strings.ContainsAny(first+second, "();") || strings.Count(first, "|")%2+strings.Count(first, `"`)%2 > 0 ||
			strings.Contains(first, "|") && strings.Contains(first, `"`) {
			t.Skip() // the space would not be the only difference
		}
		fast := memoryOf(t, fmt.Sprintf("(make %s)\n(make %s)", first, second))
		if slow := memoryOf(t, fmt.Sprintf("( make %s)\n( make %s)", first, second)); fast != slow {
			t.Errorf("the fast loader gives\n%s\nand the grammar\n%s", fast, slow)
		}
	})
}

// seedWithPrograms starts from every small program that the tests have.
func seedWithPrograms(f *testing.F) {
	for _, pattern := range []string{"../testdata/cases/*/*.ops", "../testdata/errors/*.ops", "../../programs/*.ops"} {
		paths, err := filepath.Glob(pattern)
		if err != nil || paths == nil {
			f.Fatalf("no files match %s: %v", pattern, err)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if check(f, err); len(text) < 3000 {
				f.Add(regexp.MustCompile(`(?m)^;.*\n`).ReplaceAllString(string(text), ""))
			}
		}
	}
	for seed := range uint64(12) {
		f.Add(random.Program(seed, random.Features{Sets: seed%2 == 0, Commands: true, Conjunctions: true, Events: seed%3 == 0, Order: seed%4 == 1}))
	}
	f.Add(`(relation e a b) (ruleset g :deductive) (p r :in g (e ^a <a> ^b <b>) (e ^a <b> ^b <c>) --> (make e ^a <a> ^b <c>))
		(make e ^a 1 ^b 2) (make e ^a 2 ^b 3) (query e ^a 1) (why 3) (why-not r) (cs) (back 2)`)
}

// compileOrPlace fails unless text compiles or every error says where it is.
func compileOrPlace(t *testing.T, name, text string) *c5.Program {
	program, err := c5.Compile(c5.Text(name, text))
	if failure, ok := errors.AsType[*c5.CompileError](err); ok {
		for _, d := range failure.Errors {
			if d.Position.Line == 0 && !strings.Contains(d.Message, "too many") || d.Detail() == "" {
				t.Errorf("an error without a place: %v", d)
			}
		}
	} else if err != nil {
		t.Errorf("not a CompileError: %v", err)
	}
	return program
}

func FuzzCompile(f *testing.F) {
	seedWithPrograms(f)
	f.Fuzz(func(t *testing.T, text string) {
		if program := compileOrPlace(t, "fuzz.ops", text); program != nil {
			program.Check()
		}
	})
}

// Whatever a run does, it ends with an error of a public kind and leaves memory that can be dumped.
func FuzzLoadThenRun(f *testing.F) {
	seedWithPrograms(f)
	f.Fuzz(func(t *testing.T, text string) {
		program, err := c5.Compile(c5.Text("fuzz.ops", text))
		if err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		defer cancel()
		engine := program.NewEngine(c5.Options{MaxFirings: 50, Stdin: strings.NewReader("yes (a 1)\n2.5"), Watch: new(len(text) % 4), Record: len(text)%3 == 0})
		for range 2 {
			switch err := engine.Execute(ctx); err.(type) { //nolint:errorlint // the outermost error is what is promised
			case nil, *c5.RunError, *c5.StopError, *c5.RollbackError:
			default:
				t.Errorf("%T: %[1]v", err)
			}
			for _, rule := range program.Rules() {
				_, _ = engine.WhyNot(ctx, rule) // it may have been excised, or time be up
			}
		}
		checkDumpLoads(t, engine)
	})
}

func checkDumpLoads(t *testing.T, engine *c5.Engine) {
	var dump strings.Builder
	check(t, engine.WriteOps(&dump))
	program, err := c5.Compile(c5.Text("dump.ops", dump.String()))
	if err != nil {
		t.Fatalf("%.500v\n%.2000s", err, &dump)
	}
	again := program.NewEngine(c5.Options{})
	if check(t, again.Start(t.Context())); again.Stats().Elements != engine.Stats().Elements {
		t.Errorf("%d elements came back as %d:\n%.2000s", engine.Stats().Elements, again.Stats().Elements, &dump)
	}
}

func FuzzDataReaders(f *testing.F) {
	extensions := []string{".csv", ".tsv", ".json", ".jsonl"}
	for kind, text := range []string{"id,name\r\n1,\"a \"\"b\"\"\"\r\n007,\n", "a\tb\n1.5\tx\n", `[{"a": 1, "v": [1, "x", null], "b": true}]`, "{\"a\": \"\\u00e9\"}\n{\"b\": -1e3}\n",
		"sep=;\nTitle\n\na;b\n1,5;2\n", "\xff\xfea\x00\n\x001\x00", `{"a": {"b": 1}}`} {
		f.Add(uint8(kind), text)
	}
	f.Fuzz(func(t *testing.T, kind uint8, text string) {
		if program := compileOrPlace(t, "data"+extensions[kind%4], text); program != nil {
			engine := program.NewEngine(c5.Options{})
			check(t, engine.Start(t.Context()))
			checkDumpLoads(t, engine)
		}
	})
}

// FuzzNestedJSON reads arbitrary text for rules that name paths, nested classes and a vector.
func FuzzNestedJSON(f *testing.F) {
	const rules = `(literalize d a a.b v) (literalize d.a value index parent.a.b) (literalize d.a.b b parent.index parent.parent.v)
		(vector-attribute v) (p r (d ^a.b <x>) (d.a ^value <x>) (d.a.b ^parent.index > 1) --> (halt))`
	for _, text := range []string{`{"a": {"b": 1}, "v": [1, [2]]}`, `[{"a": [{"b": [{"b": 0e1}]}, null, "\ud83d"]}]`, `{"data": [{"a.b": 1}], "e": []}`,
		"```json\n{\"a\": [{\"parent\": {\"a\": 1}, \"index\": 2}]}\n```", `{"tag":1,"class":"d","fields":{"v":[1],"9":2}} {"A":1,"a":2}`, `[{"a":1},] // x`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if program, err := c5.Compile(c5.Text("rules.ops", rules), c5.Text("d.json", text)); err == nil {
			engine := program.NewEngine(c5.Options{})
			check(t, engine.Execute(t.Context()))
			checkDumpLoads(t, engine)
		}
	})
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
