package cycle

import (
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/rhs"
)

// A Listener follows the cycle. Any of its functions may be nil, and costs nothing then. An error
// from one ends the run.
type Listener struct {
	BeforeRun, BeforeMatch, AfterMatch func() error
	BeforeStep, AfterStep              func(*rulebase.Rule)
	// Firing is called when a firing has been counted, before its actions.
	Firing func(*rulebase.Rule, *rhs.Frame) error
	// ReadsSets says that Firing needs the members of the frame's sets.
	ReadsSets bool
}

type listeners struct {
	beforeRun, beforeMatch, afterMatch []func() error
	beforeStep, afterStep              []func(*rulebase.Rule)
	firing                             []func(*rulebase.Rule, *rhs.Frame) error
	readsSets                          bool
}

// Listen adds a listener after the others.
func (ls *listeners) Listen(l Listener) {
	if l.BeforeRun != nil {
		ls.beforeRun = append(ls.beforeRun, l.BeforeRun)
	}
	if l.BeforeMatch != nil {
		ls.beforeMatch = append(ls.beforeMatch, l.BeforeMatch)
	}
	if l.AfterMatch != nil {
		ls.afterMatch = append(ls.afterMatch, l.AfterMatch)
	}
	if l.BeforeStep != nil {
		ls.beforeStep = append(ls.beforeStep, l.BeforeStep)
	}
	if l.AfterStep != nil {
		ls.afterStep = append(ls.afterStep, l.AfterStep)
	}
	if l.Firing != nil {
		ls.firing = append(ls.firing, l.Firing)
	}
	ls.readsSets = ls.readsSets || l.ReadsSets
}

// ReadsSets reports whether a listener must be shown each firing with all of its elements.
func (ls *listeners) ReadsSets() bool { return ls.readsSets }

func tell(listeners []func() error) error {
	for _, listener := range listeners {
		if err := listener(); err != nil {
			return err
		}
	}
	return nil
}
