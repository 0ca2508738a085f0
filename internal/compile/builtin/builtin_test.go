package builtin

import (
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
