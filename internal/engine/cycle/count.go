package cycle

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/rhs"
)

type counters struct {
	// Actor is the number of the firing to which changes are now due, or 0 if they are due to none.
	Actor int64

	firings  int64
	limit    int64 // the number of firings at which to stop, if there is a MaxFirings
	running  time.Duration
	progress struct{ firings, elements atomic.Int64 }
}

// MayFire returns the reason why no more rules may fire, if there is one.
func (c *Cycle) MayFire() error {
	if c.MaxFirings > 0 && c.firings >= c.limit {
		return &Stop{Cause: ErrFiringLimit}
	}
	return c.Context.Err()
}

// FiringsLeft returns how many more firings MaxFirings allows.
func (c *Cycle) FiringsLeft() int64 {
	if c.MaxFirings == 0 {
		return math.MaxInt64
	}
	return c.limit - c.firings
}

// Spend counts against MaxFirings work that is no firing.
func (c *Cycle) Spend(n int64) { c.limit -= n }

// Count counts a firing whose actions are about to be performed, and tells the listeners.
func (c *Cycle) Count(rule *rulebase.Rule, frame *rhs.Frame) error {
	c.firings++
	rule.Firings, rule.LastFiring, c.Actor = rule.Firings+1, c.firings, c.firings
	for _, listener := range c.firing {
		if err := listener(rule, frame); err != nil {
			return err
		}
	}
	return nil
}

// CountUnseen counts firings that took place elsewhere, and so have no frames.
func (c *Cycle) CountUnseen(rule *rulebase.Rule, firings int64) {
	if firings > 0 {
		c.firings += firings
		rule.Firings, rule.LastFiring = rule.Firings+firings, c.firings
	}
}

// Firings returns the number of firings so far.
func (c *Cycle) Firings() int64 { return c.firings }

// Publish brings the figures of Progress up to date.
func (c *Cycle) Publish() {
	c.progress.firings.Store(c.firings)
	if n := int64(c.Space.Memory.Len()); n != c.progress.elements.Load() { // a load is far cheaper than a store
		c.progress.elements.Store(n)
	}
}

// Progress returns the numbers of firings and of elements. Any goroutine may call it.
func (c *Cycle) Progress() (firings, elements int64) {
	return c.progress.firings.Load(), c.progress.elements.Load()
}

// Clock adds the time since start to that of running.
func (c *Cycle) Clock(start time.Time) { c.running += time.Since(start) }

// Running returns the time that has gone into matching, firing and committing.
func (c *Cycle) Running() time.Duration { return c.running }
