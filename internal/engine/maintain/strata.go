package maintain

import (
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/wm"
)

// A stratum is the rules of one level. Nothing that they negate or gather is made at that level.
type stratum struct {
	level     int
	first     *ir.Rule // for messages; a recursive one if there is any
	rules     []*pcn.Transition
	gathering []*gathering // the rules that are not plain

	// A rule that is not plain may read, by a regular condition, what its own stratum makes. Its
	// supports could then hold each other up, so they start again whenever one might be lost.
	recursive bool
	upset     bool
	reads     map[wm.Value]bool // if recursive: the classes, with true if an addition can upset too
}

// stratify returns the strata of the plan, lowest first, and its rules as the store wants them.
func (m *Maintainer) stratify() (strata []*stratum, rules []datalog.Rule) {
	byLevel := map[int]*stratum{}
	for _, t := range m.plan.Net.Transitions {
		level := m.plan.Strata[t.ID]
		if byLevel[level] == nil {
			byLevel[level] = &stratum{level: level, first: t.Rule}
		}
		s, rule := byLevel[level], t.Rule
		s.rules = append(s.rules, t)
		recursive := m.isRecursive(t)
		if recursive {
			s.first = rule
		}
		if !datalog.Plain(rule) {
			s.gathering, s.recursive = append(s.gathering, &gathering{Transition: t, recursive: recursive}), s.recursive || recursive
			if recursive { // the store need only know what it makes
				rule = &ir.Rule{Name: rule.Name, Actions: rule.Actions, HasSets: true}
			}
		}
		rules = append(rules, datalog.Rule{Rule: rule, Stratum: level})
	}
	for _, level := range slices.Sorted(maps.Keys(byLevel)) {
		strata = append(strata, byLevel[level])
	}
	return strata, rules
}

// isRecursive reports whether a rule reads what is made in its own stratum.
func (m *Maintainer) isRecursive(t *pcn.Transition) bool {
	for _, input := range t.Inputs {
		for feeder := range m.plan.Net.Feeders(input.Place.Class) {
			if m.plan.Strata[feeder.Transition.ID] == m.plan.Strata[t.ID] {
				return true
			}
		}
	}
	return false
}

// sources returns the classes on which the relations of a stratum depend, through its own rules or
// through lower ones that make them too. Those that are negated or gathered have true.
func (s *stratum) sources() map[wm.Value]bool {
	sources := map[wm.Value]bool{}
	for _, t := range s.rules {
		for _, output := range t.Outputs {
			for _, writer := range output.Place.Writers {
				for _, input := range writer.Transition.Inputs {
					sources[input.Place.Class] = sources[input.Place.Class] || input.Kind != pcn.Reads
				}
			}
		}
	}
	return sources
}

// notice tells a recursive stratum that an element or a tuple has entered or left a class.
func (s *stratum) notice(class wm.Value, entered bool) {
	for _, class := range [...]wm.Value{class, wm.Nil} {
		delicate, read := s.reads[class]
		s.upset = s.upset || read && (delicate || !entered)
	}
}

func (m *Maintainer) deriveStratum(s *stratum) error {
	if s.upset {
		for _, rule := range s.gathering {
			if rule.recursive {
				rule.follower.Restart()
			}
		}
	}
	for settled := !s.recursive; ; settled = true {
		began := false
		for _, rule := range s.gathering {
			if rule.recursive && !settled { // what has lost its support must go before that rule looks
				continue
			}
			some, err := m.gatherer.update(rule)
			if began = began || some; err != nil {
				return err
			}
		}
		if err := m.store.Update(s.level, m.limits()); err != nil {
			return err
		}
		if err := m.collect(s); err != nil {
			return err
		}
		if !s.recursive || settled && !began {
			s.upset = false
			return nil
		}
	}
}
