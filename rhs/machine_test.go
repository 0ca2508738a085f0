package rhs_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// A recorder is a host that lists the changes asked of it.
type recorder struct {
	rhs.Host // the tests need none of the other methods
	symbols  *wm.Symbols
	changes  []string
}

func (r *recorder) record(verb string, fields []wm.Value) (*wm.Element, error) {
	for _, v := range fields {
		verb += " " + r.symbols.Text(v)
	}
	r.changes = append(r.changes, verb)
	return nil, nil
}

func (r *recorder) Make(fields []wm.Value) (*wm.Element, error) { return r.record("make", fields) }

func (r *recorder) Modify(_ *wm.Element, fields []wm.Value) (*wm.Element, error) {
	return r.record("modify", fields)
}

// A fixture is a machine, and a frame in which a rule has matched the element (item 4).
type fixture struct {
	machine *rhs.Machine
	frame   rhs.Frame
	host    recorder
	ports   ports.Table
	stdout  strings.Builder
}

func newFixture(t *testing.T, rule string) *fixture {
	t.Helper()
	symbols := wm.NewSymbols(false)
	r := resolve.Resolver{Symbols: symbols, Schema: wm.NewSchema(symbols), Problems: &diag.List{}}
	r.AddFile(&diag.File{Name: "test.ops", Text: rule + "(literalize item size)"})
	steps := r.Resolve()
	if len(r.Problems.Errors) > 0 {
		t.Fatal(r.Problems)
	}
	f, memory := &fixture{host: recorder{symbols: symbols}}, &wm.Memory{}
	f.ports.Init(nil, &f.stdout, nil, nil, false)
	f.machine = new(rhs.New(ir.Env{Symbols: symbols}, &f.host, memory, &f.ports))
	item := memory.Add([]wm.Value{symbols.Word("item"), wm.Int(4)})
	f.frame.Bind(steps[0].(*ir.Define).Rule, []*wm.Element{item}, nil)
	return f
}

func (f *fixture) expect(t *testing.T, output string, changes ...string) {
	t.Helper()
	if err := f.ports.Flush(); err != nil || f.stdout.String() != output {
		t.Errorf("printed %q with error %v, want %q", f.stdout.String(), err, output)
	}
	if diff := cmp.Diff(changes, f.host.changes); diff != "" {
		t.Error(diff)
	}
}

func TestRunSendsChangesToTheHostAndOutputToThePorts(t *testing.T) {
	f := newFixture(t, `(p grow (item ^size <s>) -->
		(modify 1 ^size (compute <s> * 2)) (make log (genatom) (substr 1 1 inf)) (write Was <s> (crlf)))`)
	if err := f.machine.Run(&f.frame); err != nil {
		t.Fatal(err)
	}
	f.expect(t, "Was 4\n", "modify item 8", "make log g1 item 4")
}

func TestARehearsalSkipsEffects(t *testing.T) {
	f := newFixture(t, `(p next (item ^size <s>) --> (bind <s> (compute <s> + 1)) (make item <s>) (if (<s> > 4) (write <s>)))`)
	if err := f.machine.Rehearse(&f.frame, &f.host); err != nil {
		t.Fatal(err)
	}
	f.expect(t, "", "make item 5")
	if err := f.machine.RunAgain(&f.frame, &f.host); err != nil {
		t.Fatal(err)
	}
	f.expect(t, "5", "make item 5", "make item 5")
}

func TestATestIsEvaluatedOnARow(t *testing.T) {
	f := newFixture(t, `(p r (item ^size <s>) :test (<s> > 3) :test (<s> > 4) --> (halt))`)
	for i, want := range []bool{true, false} {
		rule := f.frame.Rule
		if got, err := f.machine.Test(rule, rule.Tests[i], f.frame.Row(), nil); got != want || err != nil {
			t.Errorf("%s gives %t and error %v", rule.Tests[i].Source, got, err)
		}
	}
}

func TestRollbackEndsTheFiring(t *testing.T) {
	f := newFixture(t, `(p r (item ^size <s>) --> (make before) (rollback size <s>) (make after))`)
	err := f.machine.Run(&f.frame)
	if rollback, ok := errors.AsType[*rhs.Rollback](err); !ok || rollback.Message != "size 4" {
		t.Errorf("got %v, want a rollback with the message", err)
	}
	f.expect(t, "", "make before")
}

func TestAPlainFunctionGetsValuesAndItsErrorIsPlaced(t *testing.T) {
	f := newFixture(t, `(p r (item ^size <s>) --> (make log (genatom) <s> (compute <s> + 1)))`)
	items := f.frame.Rule.Actions[0].Traits().Operands
	call := items[1].(*ir.Apply) // made into (refuse <s> (compute <s> + 1))
	call.Name, call.Arguments = "refuse", items[2:]
	call.Builtin = &ir.Builtin{Eval: func(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
		return wm.Nil, errors.New(env.Symbols.Text(arguments[0]) + " and " + env.Symbols.Text(arguments[1]))
	}}
	const want = "test.ops:1:37: refuse: 4 and 5"
	if err := f.machine.Run(&f.frame); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
