package compile

import (
	"strings"

	"github.com/c5/c5/internal/compile/ir"
)

// Needs are the costs that only some programs pay.
type Needs struct {
	History      bool // back is used
	Record       bool // why is used
	Transactions bool // events or rollback are used
	Maintenance  bool // a ruleset is maintained
	builds       bool // build is used, so a rule may come to have any name
}

// With returns the needs together with those of some steps.
func (n Needs) With(steps []ir.Step) Needs {
	for _, step := range steps {
		switch step := step.(type) {
		case *ir.Command:
			n.History = n.History || step.Verb == "back"
			n.Record = n.Record || step.Verb == "why"
		case *ir.Ruleset:
			n.Maintenance = n.Maintenance || step.Maintained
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
		n.Transactions = n.Transactions || t.RollsBack || t.AddsRules && maySpellTransactions(t.Operands)
	}
}

// maySpellTransactions reports whether the template of a build has the word for a rollback or an
// event, or computes a word where one of them could stand.
func maySpellTransactions(template []ir.Expr) bool {
	depth, inActions, previous := 0, false, ""
	for i, item := range template {
		word := ""
		if text, ok := item.(*ir.Text); ok {
			word = strings.ToLower(text.Text)
		} else if i > 0 && depth == 0 || inActions && previous == "(" {
			return true
		}
		switch previous = word; word {
		case "rollback", ":inserted", ":deleted", ":updated":
			return true
		case "(", "[":
			depth++
		case ")", "]":
			depth--
		case "-->":
			inActions = true
		}
	}
	return false
}
