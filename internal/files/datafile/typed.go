package datafile

import (
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// readTyped reads the text of a cell for an attribute with a declared type. Only text can be blank,
// so for any other type a blank is nil.
func readTyped(symbols *wm.Symbols, class *wm.Class, a *wm.Attribute, text string, pos diag.Pos, problems *diag.List) wm.Value {
	v, err := a.Type.Read(symbols, text)
	if err != nil && trim(text) != "" {
		problems.Errorf(pos, "%w", convert.Refusal(symbols, class, a, text, err))
	}
	return v
}
