// Package builtin is the table of built-in functions.
//
// A plain function is wholly described by its entry: the resolver checks a call against it and
// builds an [ir.Apply], the machine calls its Eval, and completion and "did you mean" list its
// name. A special form, such as compute with its infix operators, has an expression type of its
// own, which the resolver and the machine each know.
package builtin

import (
	"maps"
	"slices"
	"strconv"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

type table map[string]*ir.Builtin

var functions = joined(coreFunctions, numberFunctions, textFunctions, dateFunctions)

// coreFunctions are those of OPS5, and the special forms.
var coreFunctions = table{
	"genatom": {Signature: takes(0, 0, "(genatom)"), Eval: genatom, Result: ir.Symbols, Impure: true, Reserved: true},

	"compute":    {Signature: takes(1, ir.Many, "(compute value operator value...)"), Form: &ir.Compute{}, Reserved: true},
	"calc":       {Signature: takes(1, ir.Many, "(calc value operator value...)"), Form: &ir.Compute{Calc: true}},
	"substr":     {Signature: takes(3, 3, "(substr element first last)"), Form: &ir.Substr{}, Reserved: true},
	"litval":     {Signature: takes(1, 1, "(litval attribute)"), Form: &ir.Litval{}, Reserved: true},
	"accept":     {Signature: takes(0, 1, "(accept) or (accept file)"), Form: &ir.Accept{}, Impure: true, Reserved: true},
	"acceptline": {Signature: takes(0, ir.Many, "(acceptline [file] default...)"), Form: &ir.Accept{Line: true}, Impure: true, Reserved: true},
	"crlf":       {Signature: takes(0, 0, "(crlf)"), Form: &ir.Layout{Kind: ir.Crlf}, Reserved: true},
	"tabto":      {Signature: takes(1, 1, "(tabto column)"), Form: &ir.Layout{Kind: ir.Tabto}, Reserved: true},
	"rjust":      {Signature: takes(1, 1, "(rjust width)"), Form: &ir.Layout{Kind: ir.Rjust}, Reserved: true},

	"count": {Signature: takes(1, ir.Many, "(count <set>) or (count value [:each <set>...])"), Form: &ir.Aggregate{Function: ir.CountValues}},
	"sum":   {Signature: takes(1, ir.Many, "(sum value [:each <set>...])"), Form: &ir.Aggregate{Function: ir.Sum}},
	"avg":   {Signature: takes(1, ir.Many, "(avg value [:each <set>...])"), Form: &ir.Aggregate{Function: ir.Avg}},
	"min":   {Signature: takes(1, ir.Many, "(min value [:each <set>...])"), Form: &ir.Aggregate{Function: ir.Min}},
	"max":   {Signature: takes(1, ir.Many, "(max value [:each <set>...])"), Form: &ir.Aggregate{Function: ir.Max}},
}

func joined(tables ...table) table {
	all := table{}
	for _, t := range tables {
		maps.Copy(all, t)
	}
	return all
}

func takes(least, most int, usage string) ir.Signature {
	return ir.Signature{Least: least, Most: most, Usage: usage}
}

func templates(sqlite, postgreSQL string) map[ir.Dialect]string {
	return map[ir.Dialect]string{ir.SQLite: sqlite, ir.PostgreSQL: postgreSQL}
}

// Lookup returns the function with a name, given in lower case, or nil. The entry is shared and
// must not be changed.
func Lookup(name string) *ir.Builtin { return functions[name] }

// Names returns the name of every function, sorted.
func Names() []string { return slices.Sorted(maps.Keys(functions)) }

// genatom gives the next of g1, g2 and so on that is not a symbol yet.
func genatom(env *ir.Env, _ []wm.Value) (wm.Value, error) {
	for {
		env.Genatoms++
		name := "g" + strconv.FormatInt(env.Genatoms, 10)
		_, isWord := env.Symbols.FindWord(name)
		if _, isText := env.Symbols.FindExact(name); isWord || isText {
			continue
		}
		if env.HasGenatom != nil {
			if stored, err := env.HasGenatom(env.Genatoms); err != nil {
				return wm.Nil, err
			} else if stored {
				continue
			}
		}
		return env.Symbols.Word(name), nil
	}
}
