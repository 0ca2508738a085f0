package rulebase

import (
	"slices"
	"strconv"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// A Rule is what one engine knows of one rule.
type Rule struct {
	conflict.Entry
	*ir.Rule
	Kind      Kind
	Deductive bool
	Silent    bool // it only derives what a query demands, so its firings are not counted or shown
	MayWait   bool // it need not be matched while it is outranked
	Shown     int  // how many of its elements the trace shows; a query's copy of a rule has more

	// Row is that of its best instantiation, while it is on the agenda. Best is the instantiation
	// itself, if the network has matched it.
	Row  []*wm.Element
	Best *rete.Instantiation

	Firings    int64
	LastFiring int64 // by number
	Breakpoint bool

	postponed bool // see Base.Postpone
	waiting   bool // see Base.wait
}

// canWait reports whether nothing shows if a rule is matched only when deduction has ended. An
// expression in its conditions might have failed meanwhile.
func (r *Rule) canWait() bool {
	return r.Stratum == conflict.Ordinary && !r.HasEvents && len(r.Tests) == 0 && !slices.ContainsFunc(r.Conditions, (*ir.Condition).Computes)
}

// A Kind is a way to match and fire rules: ordinary, with events, deductive, or in the database.
// It is all that the cycle knows of the differences between them.
type Kind interface {
	// Best returns the row of the rule's best instantiation, or nil if it has none.
	Best(*Rule) ([]*wm.Element, error)
	// Enabled is asked when the rule has come first on the agenda. If it answers no, it has put that
	// instantiation aside or taken the lead (see SetLead), and Best will be asked again.
	Enabled(*Rule) (bool, error)
	// Fire takes the rule's step, just after Enabled has answered yes.
	Fire(*Rule) error
	// All returns the rows of every instantiation that could fire, for those who only look.
	All(*Rule) ([][]*wm.Element, error)
}

// Describe returns the rule's name and the tags of a row, as the trace shows them.
func (r *Rule) Describe(row []*wm.Element) string {
	text := []byte(r.Name.Text)
	for _, tag := range wm.TagsOf(row) {
		text = strconv.AppendInt(append(text, ' '), int64(tag), 10)
	}
	return string(text)
}
