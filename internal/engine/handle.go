package engine

import (
	"github.com/c5/c5/internal/engine/deduce"
	"github.com/c5/c5/rete"
)

// A Handle is an engine of package c5 as this module's own tools see it. The names that c5 exports
// are promised for ever and so are kept few; a tool that needs more, such as the REPL, calls Of.
type Handle interface{ carried() Carrier }

// A Carrier makes a Handle of the struct that embeds it, without adding to its exported methods.
type Carrier struct{ inside *Inside }

// Inside is what a Handle carries.
type Inside struct {
	*Engine
	// PublicError turns an error of this package into the one that package c5 would return.
	PublicError func(error) error
}

// Tune changes when the matcher changes its way of matching. It is for tests.
func (in *Inside) Tune(t rete.Tuning) { in.space.Matcher.Tune(t) }

// Deducer returns the kind of the deductive rules, for tests to tune.
func (in *Inside) Deducer() *deduce.Deducer { return in.deducer }

// Carry returns a carrier of inside.
func Carry(inside *Inside) Carrier { return Carrier{inside} }

func (c Carrier) carried() Carrier { return c }

// Of returns what is inside a handle.
func Of(h Handle) *Inside { return h.carried().inside }
