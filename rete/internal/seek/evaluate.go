package seek

import (
	"cmp"

	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// Expressions are evaluated on the chosen members. After an error nothing more is evaluated, and every
// check fails.

// evaluationCost is the work of an expression, counted in comparisons.
const evaluationCost = 8

func (s *Seeker) value(o *operand) wm.Value {
	if o.formula != nil {
		return s.evaluate(o.formula)
	}
	return s.chosen[o.needs.first()].entry.Values[o.column]
}

func (s *Seeker) test(l *link) table.Test {
	return table.Test{Column: l.column, Predicate: l.predicate, Value: s.value(&l.operand)}
}

func (s *Seeker) evaluate(f *formula) (v wm.Value) {
	if s.err == nil {
		v, s.err = s.host.Evaluate(f.Formula, s.read(f.from))
	}
	return v
}

func (s *Seeker) read(from []field) []wm.Value {
	s.arguments = s.arguments[:0]
	for _, f := range from {
		s.arguments = append(s.arguments, s.chosen[f.input].element.Field(f.index))
	}
	return s.arguments
}

// passes makes those of the checks that need no more than the known inputs.
func (s *Seeker) passes(checks []check, known set) bool {
	for i := range checks {
		if c := &checks[i]; known.covers(c.needs) && (s.err != nil || !s.holds(c)) {
			return false
		}
	}
	return true
}

func (s *Seeker) holds(c *check) (holds bool) {
	var err error
	if *s.Work += evaluationCost; c.link != nil {
		test := s.test(c.link)
		holds = test.Holds(s.Symbols, s.chosen[c.input].entry.Values[test.Column])
	} else {
		holds, err = s.host.Filter(c.filter, s.read(c.from))
	}
	s.err = cmp.Or(s.err, err)
	return holds && s.err == nil
}
