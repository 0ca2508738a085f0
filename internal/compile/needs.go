package compile

import (
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
)

// Needs are the costs that only some programs pay.
type Needs struct {
	History      bool // back is used
	Record       bool // why is used
	Transactions bool // events or rollback are used
	builds       bool // build is used, so a rule may come to have any name
}

// With returns the needs together with those of some steps.
func (n Needs) With(steps []ir.Step) Needs {
	for _, step := range steps {
		switch step := step.(type) {
		case *ir.Command:
			n.History = n.History || step.Verb == "back"
			n.Record = n.Record || step.Verb == "why"
		case *ir.Define:
			n.noteRule(step.Rule)
		case *ir.Do:
			n.noteRule(step.Rule)
		}
	}
	return n
}

func (n *Needs) noteRule(rule *ir.Rule) {
	n.Transactions = n.Transactions || rule.HasEvents
	for action := range ir.Walk(rule.Actions) {
		t := action.Traits()
		n.builds = n.builds || t.AddsRules
		// If a built rule will need the transaction, that must be kept from its start.
		n.Transactions = n.Transactions || t.RollsBack || t.AddsRules && slices.ContainsFunc(t.Operands, spellsTransactions)
	}
}

func spellsTransactions(item ir.Expr) bool {
	word, ok := item.(*ir.Text)
	return ok && slices.Contains([]string{"rollback", ":inserted", ":deleted", ":updated"}, strings.ToLower(word.Text))
}
