package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// The search for a near miss tries at most mostTried partial matches, and shows mostNearest
// elements.
const (
	mostTried   = 100
	mostNearest = 3
)

// Condition names a condition of a rule by its number and its text.
func Condition(rule *ir.Rule, c *ir.Condition) string {
	return fmt.Sprintf("condition %d, %s,", slices.Index(rule.Conditions, c)+1, diag.Shorten(oneLine(c.Source)))
}

// A Kind is a kind of rule, which decides why one that matches does not fire.
type Kind uint8

// The kinds.
const (
	Ordinary Kind = iota
	Deductive
	Maintained
)

// WhyNot explains a rule that has no instantiation which could fire.
func (x *Explainer) WhyNot(rule *ir.Rule, kind Kind, test Tester) (lines []string, err error) {
	partials := []partial{{values: make([]wm.Value, len(rule.Variables))}}
	for i, c := range rule.Conditions {
		next := x.partials(rule, i+1, mostTried)
		if err := x.Context.Err(); err != nil {
			return nil, err
		} else if next == nil {
			return x.failure(rule, c, partials), nil
		}
		partials = next
	}
	lines, err = x.tested(rule, kind, test)
	return append(lines, x.otherMiss(rule)...), cmp.Or(err, x.Context.Err())
}

// otherMiss explains the longest partial match that fails, for a rule that does match other
// elements. The user may well be asking about the match that is missing.
func (x *Explainer) otherMiss(rule *ir.Rule) []string {
	first := slices.IndexFunc(rule.Conditions, func(c *ir.Condition) bool { return !c.Negated })
	for i, c := range slices.Backward(rule.Conditions) {
		// Before the first positive condition there is one partial match, which does extend. The
		// misses there are the elements that fail it.
		stuck := slices.DeleteFunc(x.partials(rule, i, mostTried), func(p partial) bool {
			return i != first && !x.search(rule.Conditions[i:i+1], p, func(partial) bool { return false })
		})
		if len(stuck) == 0 || i == first && x.nearest(c, x.ofClass(c), stuck[0]) == nil {
			continue
		}
		lines := x.failure(rule, c, stuck)
		lines[0] = "For other elements, " + lines[0]
		return lines
	}
	return nil
}

// ofClass returns the elements or events of the class that a condition names, or all if it names
// none.
func (x *Explainer) ofClass(c *ir.Condition) []*wm.Element {
	return slices.DeleteFunc(slices.Clone(x.visibleTo(c)), func(e *wm.Element) bool { return !c.Class.IsNil() && e.Class() != c.Class })
}

// partials returns the ways to match the first so many conditions of a rule, but no more than most.
func (x *Explainer) partials(rule *ir.Rule, conditions, most int) (found []partial) {
	x.search(rule.Conditions[:conditions], partial{values: make([]wm.Value, len(rule.Variables))}, func(p partial) bool {
		found = append(found, partial{slices.Clone(p.row), slices.Clone(p.values)})
		return len(found) < most
	})
	return found
}

// failure explains why c extends none of the partial matches: by what blocks it if it is negated,
// and otherwise by the elements that come nearest.
func (x *Explainer) failure(rule *ir.Rule, c *ir.Condition, partials []partial) []string {
	heading := fmt.Sprintf("%s fails at condition %d, %s", rule.Name.Text, slices.Index(rule.Conditions, c)+1, oneLine(c.Source))
	if c.Negated {
		lines := append([]string{heading}, x.soFar(rule, partials[0])...)
		blockers, _ := x.blockers(c, partials[0])
		for _, blocker := range blockers {
			lines = append(lines, "  blocked by "+x.Printer.Element(blocker))
		}
		for _, test := range c.Computed {
			if value, err := x.Evaluator.Evaluate(test.Value, arguments(&test.Value.Reading, partials[0].values)); err == nil && value != wm.Missing {
				lines = append(lines, "    "+oneLine(test.Value.Source)+" is "+x.Printer.Value(value))
			}
		}
		return lines
	}
	ofClass := x.ofClass(c)
	p, nearest := partials[0], x.nearest(c, ofClass, partials[0])
	for _, other := range partials[1:] {
		if near := x.nearest(c, ofClass, other); near != nil && nearest != nil && near[0].count < nearest[0].count {
			p, nearest = other, near
		}
	}
	lines := append([]string{heading}, x.soFar(rule, p)...)
	for _, miss := range nearest {
		lines = append(lines, "  nearest "+x.Printer.Element(miss.Element))
		lines = append(lines, x.misses(c, miss.Element, p)...)
	}
	switch {
	case nearest != nil:
		return lines
	case c.Event != ir.NoEvent:
		return append(lines, "  no such event waits; events last until the rule fires or the transaction ends")
	case c.Class.IsNil():
		return append(lines, "  working memory is empty")
	}
	return append(lines, "  there is no "+x.Printer.Value(c.Class)+" in working memory")
}

// soFar shows a partial match with its bindings.
func (x *Explainer) soFar(rule *ir.Rule, p partial) (lines []string) {
	for _, e := range p.row {
		if e != nil {
			lines = append(lines, "  matched "+x.Printer.Element(e))
		}
	}
	var bindings []string
	for _, v := range rule.Variables {
		if c := v.Condition; v.Name != "" && c != nil && c.Index >= 0 && c.Index < len(p.row) && p.row[c.Index] != nil {
			bindings = append(bindings, v.Name+" = "+x.Printer.Value(p.values[v.Slot]))
		}
	}
	if bindings != nil {
		lines = append(lines, "  with "+strings.Join(bindings, ", "))
	}
	return lines
}

type miss struct {
	*wm.Element
	count int // of the tests that it fails
}

// nearest returns the elements that fail the fewest tests, and among equals the newest.
func (x *Explainer) nearest(c *ir.Condition, ofClass []*wm.Element, p partial) (best []miss) {
	for _, e := range slices.Backward(ofClass) {
		m := miss{e, len(x.failedUses(c, e, p.values))}
		for i := range c.Constants {
			if test := &c.Constants[i]; !test.Holds(x.Printer.Symbols, e.Field(test.Field)) {
				m.count++
			}
		}
		if m.count += len(x.computedMisses(c, e, p.values, m.count > 0)); m.count > 0 {
			best = append(best, m)
		}
		slices.SortStableFunc(best, func(a, b miss) int { return cmp.Compare(a.count, b.count) })
		best = best[:min(len(best), mostNearest)]
	}
	return best
}

func (x *Explainer) misses(c *ir.Condition, e *wm.Element, p partial) (lines []string) {
	for i := range c.Constants {
		if test := &c.Constants[i]; test.Holds(x.Printer.Symbols, e.Field(test.Field)) {
			continue
		} else if test.Choices == nil {
			lines = append(lines, x.missed(e, test.Field, test.Predicate, test.Value, ""))
		} else {
			lines = append(lines, x.missedChoices(e, test.Field, test.Choices))
		}
	}
	for _, use := range x.failedUses(c, e, p.values) {
		if use.Variable.Name == "" {
			lines = append(lines, "    it is a version of another element")
		} else {
			lines = append(lines, x.missed(e, use.Field, use.Predicate, p.values[use.Variable.Slot], use.Variable.Name+" = "))
		}
	}
	return append(lines, x.computedMisses(c, e, p.values, lines != nil)...)
}

func (x *Explainer) missedChoices(e *wm.Element, field int, choices []wm.Value) string {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = x.Printer.Value(choice)
	}
	return fmt.Sprintf("    %s is %s, not one of %s", x.field(e.Class(), field), x.Printer.Value(e.Field(field)), strings.Join(words, " "))
}

// missed describes one failed test. It adds a hint where the printed values would puzzle: an
// ordering test on values that have no order, and values that look equal but are not.
func (x *Explainer) missed(e *wm.Element, field int, predicate wm.Predicate, wanted wm.Value, name string) string {
	has, relation, symbols := e.Field(field), "not "+predicate.String(), x.Printer.Symbols
	switch predicate {
	case wm.Equal:
		relation = "not"
	case wm.NotEqual:
		relation = "but must differ from"
	}
	line := fmt.Sprintf("    %s is %s, %s %s%s", x.field(e.Class(), field), x.Printer.Value(has), relation, name, x.Printer.Value(wanted))
	switch {
	case predicate.Orders() && (!has.IsOrdered() || !wanted.IsOrdered()):
		return line + "; only numbers and dates such as 2026-03-01 have an order"
	case predicate.Orders() && !wm.Comparable(has, wanted):
		return line + "; a number and a date cannot be compared"
	case predicate == wm.Equal && has.IsDate() && wanted.IsDate() && has.Instant().Equal(wanted.Instant()):
		return line + "; they are the same instant, but only the same text is equal"
	case predicate == wm.Equal && strings.EqualFold(strings.TrimSpace(symbols.Text(has)), strings.TrimSpace(symbols.Text(wanted))):
		return line + "; they look alike, but differ in letter case, spaces or type"
	}
	return line
}

func (x *Explainer) field(class wm.Value, field int) string {
	if attribute, named := x.Printer.Schema.Class(class).AttributeAt(field); named {
		return "^" + attribute.Name
	}
	return fmt.Sprint("field ", field+1)
}
