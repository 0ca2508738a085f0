package c5_test

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/c5/c5"
)

func compile(t *testing.T, compiler c5.Compiler, text string) *c5.Program {
	t.Helper()
	program, err := compiler.Compile(c5.Text("test.ops", text))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func memory(engine *c5.Engine, classes ...string) string {
	var elements []string
	for element := range engine.Elements(classes...) {
		elements = append(elements, element.String())
	}
	return strings.Join(elements, ", ")
}

func TestChangesFromGo(t *testing.T) {
	engine := compile(t, c5.Compiler{}, "(literalize Order id total) (literalize other size) (make order ^id 0)").NewEngine(c5.Options{})
	tag, err := engine.Make("order", c5.Fields{"ID": c5.Int(1), "total": c5.Float(2)})
	check(t, err)
	next, err := engine.Modify(tag, c5.Fields{"total": c5.Symbol("Not Known")})
	check(t, err)
	if got := memory(engine, "ORDER"); got != "1: (Order ^id 0), 4: (Order ^id 1 ^total |Not Known|)" {
		t.Errorf("got %s", got)
	}
	if err := engine.Remove(tag); !errors.Is(err, c5.ErrNoElement) {
		t.Errorf("removing an old version: %v", err)
	}
	element, _ := engine.Element(next)
	if check(t, engine.Remove(next)); element.Get("id") != c5.Int(1) {
		t.Errorf("a copy changed to %v", element)
	}
	for want, fields := range map[string]c5.Fields{"did you mean total": {"totl": {}}, "no attribute size": {"size": {}},
		"not a finite number": {"total": c5.Float(math.NaN())}} {
		if _, err := engine.Make("order", fields); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", fields, err, want)
		}
	}
}

func TestLoopOverElementsMayChangeThem(t *testing.T) {
	engine := compile(t, c5.Compiler{}, "(make a 1) (make a 2) (make a 3)").NewEngine(c5.Options{})
	check(t, engine.Start(t.Context()))
	var seen []c5.Tag
	for element := range engine.Elements() {
		if seen = append(seen, element.Tag()); len(seen) == 1 {
			check(t, engine.Remove(2))
			_, err := engine.Make("a", nil)
			check(t, err)
		}
	}
	if !slices.Equal(seen, []c5.Tag{1, 3}) {
		t.Errorf("saw %v", seen)
	}
}

func TestErrorsAreTyped(t *testing.T) {
	_, err := c5.Compile(c5.Text("bad.ops", "(make a)\n  (maek b)"))
	if failure, ok := errors.AsType[*c5.CompileError](err); !ok || failure.Errors[0].Position != (c5.Position{File: "bad.ops", Line: 2, Column: 4}) {
		t.Errorf("got %v", err)
	}
	if _, err := c5.Compile(c5.File("no-such-file")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	refused := errors.New("refused")
	var engine *c5.Engine
	compiler := c5.Compiler{Externals: map[string]c5.External{
		"refuse":  func(context.Context, []c5.Value) (c5.Result, error) { return nil, refused },
		"crash":   func(context.Context, []c5.Value) (c5.Result, error) { panic("oops") },
		"reenter": func(ctx context.Context, _ []c5.Value) (c5.Result, error) { return nil, engine.Run(ctx) },
	}}
	for function, want := range map[string]string{"refuse": "refused", "crash": "panic: oops", "reenter": "in the middle of another call"} {
		engine = compile(t, compiler, "(make go)\n(p r (go) --> (call "+function+"))").NewEngine(c5.Options{})
		failure, ok := errors.AsType[*c5.RunError](engine.Run(t.Context()))
		if !ok || failure.Rule != "r" || failure.Diagnostic.Position.Line != 2 || !strings.Contains(failure.Error(), want) ||
			errors.Is(failure, refused) != (function == "refuse") {
			t.Errorf("%s: got %v", function, failure)
		}
		check(t, engine.Run(t.Context()))
	}
}

// A context that ends after so many looks stops a run at a repeatable point.
type fuse struct {
	context.Context
	looks int
}

func (f *fuse) Err() error {
	if f.looks--; f.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestAStoppedJoinGoesOn(t *testing.T) {
	program := compile(t, c5.Compiler{}, `(p fill :priority 1 (n { <n> < 300 }) --> (make n (compute <n> + 1)))
		(p count (go) { [n <a>] <N> } (n { <b> > <a> }) -(n { > <a> < <b> }) --> (make pair <b> (count <N>))) (make n 0)`)
	run := func(looks int) (result string, stops int) {
		engine := program.NewEngine(c5.Options{})
		check(t, engine.Run(t.Context()))
		_, err := engine.Make("go", nil)
		for check(t, err); ; stops++ {
			if err := engine.Run(&fuse{t.Context(), looks}); !errors.Is(err, context.Canceled) {
				check(t, err)
				return memory(engine, "pair"), stops
			}
		}
	}
	want, _ := run(math.MaxInt)
	if got, stops := run(1); got != want || stops < 5 || want == "" {
		t.Errorf("after %d stops, the results are %d and %d bytes long", stops, len(got), len(want))
	}
}

func TestEnginesOfOneProgramAreIndependent(t *testing.T) {
	program := compile(t, c5.Compiler{}, `(literalize job n name)
		(p learn (job ^n { <n> >= 0 < 100 } ^name <name>)
		  --> (build answer (ask) --> (write \\ <n> \\ <name>)) (deactivate learn) (make ask (genatom)))`)
	var group sync.WaitGroup
	for n := range int64(16) {
		group.Go(func() {
			var out strings.Builder
			engine := program.NewEngine(c5.Options{Stdout: &out})
			name := "Job" + c5.Int(n).String()
			_, err := engine.Make("job", c5.Fields{"n": c5.Int(n), "name": c5.Symbol(name)})
			if err := errors.Join(err, engine.Run(t.Context())); err != nil || out.String() != c5.Int(n).String()+" "+name {
				t.Errorf("engine %d: %q, %v", n, &out, err)
			}
		})
	}
	group.Wait()
}

func TestAFailedLoadChangesNothing(t *testing.T) {
	engine := compile(t, c5.Compiler{}, "(literalize a x) (literalize b y) (p old (a) --> (make b ^y 1))").NewEngine(c5.Options{})
	if err := engine.Load(t.Context(), c5.Text("more", "(literalize c z) (make a) (excise old) (oops)")); err == nil {
		t.Fatal("it loaded")
	}
	if err := engine.Load(t.Context(), c5.Text("more", "(make c ^z 1)")); err == nil {
		t.Error("a declaration was left behind")
	}
	// x and y share a field, so a late class with both must move one.
	check(t, engine.Load(t.Context(), c5.Text("more", "(literalize c x y) (make c ^x 1 ^y 2) (make a) (run)")))
	if got := memory(engine); got != "1: (c ^x 1 ^y 2), 2: (a), 3: (b ^y 1)" {
		t.Errorf("got %s", got)
	}
}

func TestRulesReachOnlyTheFilesThatAreGranted(t *testing.T) {
	outside := t.TempDir()
	inside := filepath.Join(outside, "inside")
	check(t, os.Mkdir(inside, 0o777))
	root, err := os.OpenRoot(inside)
	check(t, err)
	t.Cleanup(func() { check(t, root.Close()) })
	write := func(files c5.FileSystem, path string) error {
		engine := compile(t, c5.Compiler{}, "(openfile f |"+path+"| out) (write f hello (accept))").NewEngine(c5.Options{Files: files})
		return errors.Join(engine.Run(t.Context()), engine.Close())
	}
	if write(nil, filepath.Join(outside, "a")) == nil || write(c5.FilesIn(root), "../b") == nil {
		t.Error("a file opened that was not granted")
	}
	check(t, write(c5.FilesIn(root), "c"))
	if text, _ := os.ReadFile(filepath.Join(inside, "c")); string(text) != "hello end-of-file\n" {
		t.Errorf("got %q", text)
	}
}

func TestAnUnknownStrategyIsRefused(t *testing.T) {
	program := compile(t, c5.Compiler{}, "(make a)")
	for _, strategy := range []c5.Strategy{-1, c5.Precedence + 1, 256 + c5.LEX} {
		engine := program.NewEngine(c5.Options{Strategy: strategy})
		if err := engine.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "Options.Strategy") || memory(engine) != "" {
			t.Errorf("strategy %d: got %v, with %q", strategy, err, memory(engine))
		}
	}
}

func TestABuiltRuleGivesItsWarnings(t *testing.T) {
	var warnings []string
	program := compile(t, c5.Compiler{}, "(literalize item size) (p a (go) --> (build b (item ^size) --> (halt))) (make go)")
	check(t, program.NewEngine(c5.Options{Warn: func(d c5.Diagnostic) { warnings = append(warnings, d.Message) }}).Run(t.Context()))
	if len(warnings) != 1 || !strings.Contains(warnings[0], "nil") {
		t.Errorf("got %q", warnings)
	}
}
