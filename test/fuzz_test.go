package test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/c5/c5"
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
