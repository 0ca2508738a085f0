package resolve_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5/internal/compile/builtin"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

func load(text string, externals ...string) ([]ir.Step, *diag.List) {
	symbols := wm.NewSymbols(false)
	r := resolve.Resolver{Symbols: symbols, Schema: wm.NewSchema(symbols), Functions: externals, Problems: &diag.List{}}
	r.AddFile(&diag.File{Name: "test.ops", Text: text})
	return r.Resolve(), r.Problems
}

func loadRule(t *testing.T, text string, externals ...string) *ir.Rule {
	t.Helper()
	steps, problems := load(text, externals...)
	if len(problems.Errors) > 0 {
		t.Fatal(problems)
	}
	return steps[0].(*ir.Define).Rule
}

// A declaration holds wherever it stands and gives no step. A precedes waits for its rules.
func ExampleResolver() {
	steps, _ := load(`
		(precedes greet leave)
		(p greet (guest ^name <n>) --> (write hello <n>))
		(p leave (guest) --> (remove 1))
		(make guest ^name Ada)
		(run)
		(literalize guest name)`)
	for _, step := range steps {
		fmt.Printf("%T\n", step)
	}
	// Output:
	// *ir.Define
	// *ir.Define
	// *ir.Arrange
	// *ir.Facts
	// *ir.Command
}

func TestActionsStateWhatTheyDo(t *testing.T) {
	rule := loadRule(t, `(p r (a <x>) { (b) <B> } --> (if (<x> > 1) (modify <B> 2) else (remove 2 1)) (halt))`)
	type summary struct {
		Change  ir.Change
		Element int
		Effect  bool
	}
	var got []summary
	for action := range ir.Walk(rule.Actions) {
		got = append(got, summary{action.Traits().Change, ir.ElementOf(action), ir.IsEffect(action)})
	}
	want := []summary{{ir.NoChange, -1, false}, {ir.Modifies, 1, false}, {ir.Removes, 1, false}, {ir.Removes, 0, false}, {ir.NoChange, -1, true}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestWhichOfAnExternalAndABuiltinIsCalled(t *testing.T) {
	for text, want := range map[string]string{
		"(p r (a <x>) --> (write (genatom)))":   "*ir.Apply",
		"(p r (a <x>) --> (write (max <x>)))":   "*ir.Call",
		"(p r [a <x>] --> (write (max <x>)))":   "*ir.Aggregate",
		"(p r [a <x>] --> (write (max 1 2 3)))": "*ir.Call",
	} {
		call := loadRule(t, text, "genatom", "max").Actions[0].Traits().Operands[0]
		if got := fmt.Sprintf("%T", call); got != want {
			t.Errorf("%s calls a %s, want a %s", text, got, want)
		}
	}
}

func TestOneLoadReportsEveryMistake(t *testing.T) {
	_, problems := load(`(p r (a) :test ((genatom) == 1) --> (wrte x) (halt now) (write (comput 1))) (bind <x> 1)`)
	want := []string{"cannot use genatom", "did you mean write?", "halt is written (halt)", "did you mean compute?", "bind is an action"}
	if len(problems.Errors) != len(want) {
		t.Fatalf("want %d mistakes, got:\n%v", len(want), problems)
	}
	for i, err := range problems.Errors {
		if !strings.Contains(err.Error(), want[i]) {
			t.Errorf("got %q, want it to say %q", err, want[i])
		}
	}
}

// A resolving function relies on the signature in its entry, so the two must agree.
func TestEveryEntrySurvivesAnyNumberOfArguments(t *testing.T) {
	for count := range 5 {
		arguments := strings.Repeat(" <unbound>", count)
		var calls []string
		for _, name := range resolve.ActionNames() {
			calls = append(calls, "("+name+arguments+")")
		}
		for _, name := range builtin.Names() {
			calls = append(calls, "(write ("+name+arguments+"))")
		}
		for _, call := range calls {
			steps, problems := load("(p r (a) --> " + call + ")")
			if len(problems.Errors) == 0 && len(steps[0].(*ir.Define).Rule.Actions) == 0 {
				t.Errorf("%s gives neither an action nor an error", call)
			}
		}
	}
}
