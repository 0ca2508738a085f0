package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// KeepDefinitions prepares a reload. From the files that have been loaded before, it drops the
// facts and commands, which must not run twice. Call it between adding files and Resolve.
func (r *Resolver) KeepDefinitions(loaded func(*diag.File) bool) {
	r.forms = slices.DeleteFunc(r.forms, func(form syntax.Form) bool {
		switch form := form.(type) {
		case *syntax.Facts:
			return loaded(form.Pos.File)
		case *syntax.Command:
			return loaded(form.Pos.File) && r.acts(form.Term)
		}
		return false
	})
}

// acts reports whether a reload must drop a form. An unknown form stays, so that it is reported.
func (r *Resolver) acts(form syntax.Term) bool {
	switch verb := form.Head(); verb {
	case "ruleset", "control", "precedes", "unprecedes":
		return false
	case "strategy":
		return len(form.Arguments()) == 0
	case "table":
		return len(form.Items) > 1 && form.Items[1].IsSymbol() &&
			slices.ContainsFunc(r.Tables, func(t *ir.Table) bool { return t.Class == r.constant(form.Items[1]) })
	default:
		return declarations[verb] == nil && slices.Contains(FormNames(), verb)
	}
}

// Precedences returns the precedes forms of the files that were added. Call it before Resolve.
func (r *Resolver) Precedences() (chains [][]ir.Name) {
	for _, form := range r.forms {
		if command, ok := form.(*syntax.Command); ok && command.Head() == "precedes" {
			var chain []ir.Name
			for _, t := range command.Arguments() {
				chain = append(chain, ir.Name{Pos: t.Pos, Text: t.Text, Key: r.Symbols.Fold(t.Text)})
			}
			chains = append(chains, chain)
		}
	}
	return chains
}
