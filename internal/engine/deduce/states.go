package deduce

import (
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// states recognises a state of the relations by a hash, which each change updates.
type states struct {
	now fingerprint
	// mayRepeat says that a tuple has left since the last ordinary firing. While relations only
	// grow, no state can come twice and none need be remembered.
	mayRepeat bool
	seen      visits
	rounds    map[*ir.ControlExpr]*visits // the states after the rounds of each saturate that is under way
}

// A fingerprint is a sum over the tuples, so it does not depend on their order.
type fingerprint [2]uint64

// visits has the number of firings after which each state was first seen.
type visits map[fingerprint]int64

func (s *states) note(hash uint64, entered bool) {
	other := (hash ^ hash>>31) * 0xbf58476d1ce4e5b9
	if other ^= other >> 27; !entered {
		hash, other, s.mayRepeat = -hash, -other, true
	}
	s.now[0] += other
	s.now[1] += hash
}

// forget is for when something other than deduction may have changed what the rules will do.
func (s *states) forget() { s.mayRepeat, s.seen, s.rounds = false, nil, nil }

func (s *states) roundsOf(saturate *ir.ControlExpr) *visits {
	if s.rounds == nil {
		s.rounds = map[*ir.ControlExpr]*visits{}
	}
	if s.rounds[saturate] == nil {
		s.rounds[saturate] = new(visits)
	}
	return s.rounds[saturate]
}

// checkProgress fails if the relations are in a state that seen has, and otherwise adds it.
func (d *Deducer) checkProgress(seen *visits, pos diag.Pos) error {
	if *seen == nil {
		*seen = visits{}
	}
	since, again := (*seen)[d.states.now]
	if !again || since == d.Cycle.Firings() { // a second look, with no firing between
		(*seen)[d.states.now] = d.Cycle.Firings()
		return nil
	}
	var names []string
	for r := range d.base.Known() {
		if r.LastFiring > since {
			names = append(names, r.Name.Text)
		}
	}
	return diag.Errorf(pos, "no stable state: the relations keep returning to an earlier state, through the rules %s", strings.Join(names, ", "))
}
