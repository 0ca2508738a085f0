package starfn

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
)

func TestEveryCallEnds(t *testing.T) {
	for body, want := range map[string]string{
		"return max(range(1 << 50))":                                      "deadline exceeded",
		"return all(range(1, 1 << 50))":                                   "deadline exceeded",
		"return min(range(7, 20000)), max(1, 2), max([1, -3], key = abs)": "[7 2 -3] <nil>",
		"return [[[[[[]] * 999] * 999] * 999] * 999] * 999":               "more than 1048576 items",
		"return f()":     "called recursively",
		"return 1 << 70": "does not fit",
	} {
		externals, err := Load(t.Context(), "f.star", "def f(): "+body, io.Discard, nil)
		if err != nil {
			t.Fatal(err)
		}
		limit := map[bool]time.Duration{true: 50 * time.Millisecond, false: time.Minute}[want == "deadline exceeded"]
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		if got := fmt.Sprintln(externals["f"](ctx, nil)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", body, got)
		}
		cancel()
	}
}
