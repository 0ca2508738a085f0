package builtin

import (
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
)

// Sorts returns what a call of a built-in function expects of its arguments. It may stop short.
func Sorts(name string, arguments []syntax.Term) []ir.Sort {
	sorts := functions[name].Takes
	switch {
	case name == "date" && len(arguments) > 1: // the pattern reads the text as it is
		return nil
	case name == "format" && len(arguments) > 0 && arguments[0].IsSymbol():
		sorts = append([]ir.Sort{ir.AnySort}, slotSorts(arguments[0].Text)...)
	}
	return sorts[:min(len(sorts), len(arguments))]
}

// slotSorts returns what each slot of a template for format takes.
func slotSorts(template string) (sorts []ir.Sort) {
	for _, slot := range strings.Split(strings.ReplaceAll(template, "%%", ""), "%")[1:] {
		if strings.HasPrefix(strings.TrimLeft(slot, "-,.0123456789"), "s") {
			sorts = append(sorts, ir.AnySort)
		} else {
			sorts = append(sorts, ir.NumberSort)
		}
	}
	return sorts
}
