package c5

import (
	"context"
	"strings"
	"time"

	"github.com/c5/c5/wm"
)

// Why returns the tree of firings and elements behind an element, which need no longer exist. It
// needs [Options.Record]. The text is for people, and its wording may change.
func (e *Engine) Why(tag Tag) (string, error) { return asText(e.core.Why(wm.Tag(tag))) }

// WhyNot says what keeps a rule from firing now. The text is for people, and its wording may change.
func (e *Engine) WhyNot(ctx context.Context, rule string) (string, error) {
	return asText(e.core.WhyNot(ctx, rule))
}

func asText(lines []string, err error) (string, error) {
	if err != nil {
		return "", publicError(err)
	}
	return strings.Join(lines, "\n") + "\n", nil
}

// A Firing is what [Options.OnFiring] is told.
type Firing struct {
	Number  int64 // from 1, in the life of the engine
	Rule    string
	Matched []Element // in the order of the conditions, a set oldest first
}

func (e *Engine) hook(onFiring func(Firing)) func(int64, string, []*wm.Element) {
	return func(number int64, rule string, matched []*wm.Element) {
		f := Firing{Number: number, Rule: rule}
		for _, element := range matched {
			f.Matched = append(f.Matched, e.element(element))
		}
		onFiring(f)
	}
}

// A RuleProfile is what one rule has cost.
type RuleProfile struct {
	Rule    string
	Firings int64
	// PartialMatches counts those of its joins. A join that rules share counts for each of them.
	PartialMatches int64
	// Time went into matching and firing it. That of a shared join goes to the first rule to need it.
	Time time.Duration
	// CostliestJoin names, for people, the condition that made most partial matches, if any did.
	CostliestJoin string
}

// Profile returns the cost of each rule that has had any, the longest time first. It needs
// [Options.Profile].
func (e *Engine) Profile() []RuleProfile {
	var profile []RuleProfile
	for _, c := range e.core.Profile() {
		profile = append(profile, RuleProfile{c.Rule.Name.Text, c.Firings, c.PartialMatches, c.Time, c.Costliest})
	}
	return profile
}
