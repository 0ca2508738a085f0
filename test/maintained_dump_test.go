package test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/c5/c5"
)

// dumpsOf writes working memory in each format, and returns the paths.
func dumpsOf(t *testing.T, engine *c5.Engine) []string {
	t.Helper()
	directory := t.TempDir()
	paths := []string{filepath.Join(directory, "out.ops"), filepath.Join(directory, "out.jsonl"), filepath.Join(directory, "out")}
	var ops, jsonLines strings.Builder
	check(t, engine.WriteOps(&ops))
	check(t, engine.WriteJSONLines(&jsonLines))
	check(t, os.WriteFile(paths[0], []byte(ops.String()), 0o600))
	check(t, os.WriteFile(paths[1], []byte(jsonLines.String()), 0o600))
	check(t, engine.WriteCSV(paths[2]))
	return paths
}

func TestDumpedTuplesAreDerivedAnew(t *testing.T) {
	const oneStep = `(relation link a b) (relation reach a b) (ruleset view :maintained)
		(p one :in view (link ^a <a> ^b <b>) --> (make reach ^a <a> ^b <b>))`
	for _, end := range []string{"3", "(decimal |3.10|)"} { // formats 1 and 2
		links := "(make link ^a 1 ^b 2) (make link ^a 2 ^b " + end + ")"
		for _, path := range dumpsOf(t, started(t, reachability+links)) {
			for _, rules := range []string{reachability, oneStep} {
				want := memory(started(t, rules+links))
				for _, sources := range [][]c5.Source{{c5.Text("rules", rules), c5.File(path)}, {c5.File(path), c5.Text("rules", rules)}} {
					program, err := c5.Compile(sources...)
					check(t, err)
					engine := program.NewEngine(c5.Options{})
					check(t, engine.Run(t.Context()))
					if got := memory(engine); got != want {
						t.Errorf("%s compiles to\n%s\nwant\n%s", path, got, want)
					}
				}
				engine := started(t, rules)
				check(t, engine.Load(t.Context(), c5.File(path)))
				if got := memory(engine); got != want {
					t.Errorf("%s loads as\n%s\nwant\n%s", path, got, want)
				}
			}
		}
	}
}

func TestDerivedTuplesBesideADumpAreRefused(t *testing.T) {
	for _, path := range dumpsOf(t, started(t, reachability+"(make link ^a 1 ^b 2)")) {
		for _, other := range []c5.Source{
			c5.Text("more.ops", "(make reach ^a 7 ^b 8)"),
			c5.Text("more.ops", "(make reach ^a 7 ^b (compute 4 + 4))"),
			c5.Text("reach.csv", "a,b\n7,8\n"),
			c5.Text("reach.jsonl", `{"tag":1,"class":"reach","fields":{"a":1,"b":2}}`+"\n"+`{"a":7,"b":8}`),
		} {
			if _, err := c5.Compile(c5.Text("rules", reachability), c5.File(path), other); err == nil || !strings.Contains(err.Error(), "reach is derived") {
				t.Errorf("beside %s, %v gives %v", path, other, err)
			}
		}
	}
}
