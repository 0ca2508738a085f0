package builtin

import (
	"strconv"
	"strings"
	"testing"

	"github.com/c5/c5/internal/compile/ir"
)

func TestEntriesAreComplete(t *testing.T) {
	for name, f := range functions {
		if name != strings.ToLower(name) || !strings.HasPrefix(f.Usage, "("+name) {
			t.Errorf("%s: the name must be in lower case and start the usage, %s", name, f.Usage)
		}
		if f.Most != ir.Many && f.Most < f.Least {
			t.Errorf("%s takes at least %d arguments and at most %d", name, f.Least, f.Most)
		}
		if isPlain := f.Form == nil; isPlain != (f.Eval != nil) || isPlain != (f.Result != 0) {
			t.Errorf("%s must have either Eval and Result, or Form", name)
		}
	}
}

func TestAPatternIsCompiledOnceAndTheCacheIsBounded(t *testing.T) {
	var cache map[string]*string
	compilations := 0
	for i := range 3 * mostPatterns {
		for range 2 {
			_, _ = compiled(&cache, strconv.Itoa(i), func(source string) (*string, error) {
				compilations++
				return &source, nil
			})
		}
	}
	if compilations != 3*mostPatterns || len(cache) != mostPatterns {
		t.Errorf("%d compilations left %d patterns", compilations, len(cache))
	}
}
