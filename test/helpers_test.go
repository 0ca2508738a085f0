package test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/c5/c5"
	inside "github.com/c5/c5/internal/engine"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/test/internal/model"
)

var traceLine = regexp.MustCompile(`(?m)^\d+\. .*$`)

func compile(t testing.TB, text string) *c5.Program {
	t.Helper()
	program, err := c5.Compile(c5.Text("test.ops", text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return program
}

// execute runs a program as c5run would, and describes the run as the model does.
func execute(t testing.TB, program *c5.Program, options c5.Options, tuning ...rete.Tuning) model.Outcome {
	t.Helper()
	var stdout, trace strings.Builder
	options.Stdout, options.Trace, options.Watch = &stdout, &trace, new(1)
	rolledBack := false
	options.Warn = func(d c5.Diagnostic) { rolledBack = rolledBack || !d.Warning }
	engine := program.NewEngine(options)
	for _, each := range tuning {
		inside.Of(engine).Tune(each)
	}
	err := engine.Execute(t.Context())
	outcome := model.Outcome{Stopped: errors.Is(err, c5.ErrFiringLimit), RolledBack: rolledBack}
	if _, rolledBack := errors.AsType[*c5.RollbackError](err); err != nil && !outcome.Stopped && !rolledBack {
		t.Fatal(err)
	}
	if err := engine.Close(); err != nil {
		t.Fatal(err)
	}
	outcome.Output, outcome.Trace = stdout.String(), traceLine.FindAllString(trace.String(), -1)
	for element := range engine.Elements() {
		fields := map[string]string{}
		for attribute, value := range element.Fields() {
			fields[attribute] = value.String()
		}
		outcome.Memory = append(outcome.Memory, model.Describe(int64(element.Tag()), element.Class(), fields))
	}
	return outcome
}

// output runs a program that must come to an end.
func output(t testing.TB, text string) string {
	t.Helper()
	outcome := execute(t, compile(t, text), c5.Options{MaxFirings: 1_000_000})
	if outcome.Stopped {
		t.Fatalf("the program does not end:\n%s", text)
	}
	return outcome.Output
}

func lines(lines ...string) string { return strings.Join(lines, "\n") + "\n" }
