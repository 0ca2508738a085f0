package transaction

import (
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
)

// A guard is a rule that has a rollback. However a run has ended, the guards fire before the commit.

// RunGuards fires the guards until none can.
func (l *Log) RunGuards() error {
	for l.open != nil {
		scope, before := guardsOf(l.cycle.Rules.Catalog), l.cycle.Firings()
		if len(scope) == 0 {
			break
		}
		if err := l.cycle.Exhaust(scope); err != nil || l.cycle.Firings() == before { // one that fired may have built another
			return err
		}
	}
	return nil
}

// guardAndFlush is RunAndFlush for the guards alone.
func (l *Log) guardAndFlush() error {
	for {
		if err := l.RunGuards(); err != nil {
			return err
		}
		if err := l.space.UpdateDerived(); err != nil {
			return err
		}
		if changed, err := l.flush(); err != nil || !changed {
			return err
		}
	}
}

// guardsOf returns the active guards, and the deductive rules that derive what they read: a guard
// must not judge a relation that is incomplete.
func guardsOf(members *catalog.Catalog) map[int]bool {
	scope := map[int]bool{}
	for id, rule := range members.Rules() {
		if members.Inactive(id) == nil && isGuard(rule) {
			scope[id] = true
		}
	}
	if len(scope) == 0 || !members.HasDeductive() {
		return scope
	}
	net := pcn.New(func(yield func(int, *ir.Rule) bool) {
		for id, rule := range members.Rules() {
			derives := members.Deductive(id) != catalog.None || members.Maintained(id) != catalog.None
			if derives && members.Inactive(id) == nil && !yield(id, rule) {
				return
			}
		}
	})
	for id, rule := range members.Rules() {
		if !scope[id] || !isGuard(rule) {
			continue
		}
		for c := range rule.Patterns() {
			for _, class := range c.Classes() {
				for _, feeder := range net.Slice(class) {
					scope[feeder.ID] = true
				}
			}
		}
	}
	return scope
}

func isGuard(rule *ir.Rule) bool {
	for action := range ir.Walk(rule.Actions) {
		if action.Traits().RollsBack {
			return true
		}
	}
	return false
}
