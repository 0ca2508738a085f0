package datalog_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

var seeds = flag.Uint64("seeds", 150, "how many random programs to try")

// A generator writes programs over the base classes e0 and e1 and the relations r0 to r5, of which
// each pair is a stratum.
type generator struct {
	*rand.Rand
	fails     bool // expressions may divide by zero
	variables int
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) program() string {
	text := "(literalize e0 a b) (literalize e1 a b)\n"
	for r := range 6 {
		text += fmt.Sprintf("(relation r%d a b)\n", r)
	}
	for rule := range 6 + g.IntN(6) {
		stratum, bound := rule%6/2, []string{}
		text += fmt.Sprintf("(p p%d :priority %d", rule, stratum)
		for i := range 1 + g.IntN(3) {
			if text += g.pattern(2*stratum+2, &bound); i > 0 && g.IntN(3) == 0 {
				text += g.negation(2*stratum, bound, 0)
			}
		}
		if g.IntN(4) == 0 {
			text += g.negation(2*stratum, bound, 0)
		}
		if len(bound) > 0 && g.IntN(6) == 0 {
			text += fmt.Sprintf(" :test (%s <> %s)", g.formula(bound), g.operand(bound))
		}
		action := func(r int) string {
			return fmt.Sprintf(" (make r%d ^a %s ^b %s)", r, g.operand(bound), g.operand(bound))
		}
		switch text += " -->"; g.IntN(8) {
		case 0:
			text += action(rule%6) + action(2*stratum+g.IntN(2))
		case 1:
			text += fmt.Sprintf(" (bind <new> %s) (make r%d ^a <new> ^b %s)", g.formula(bound), rule%6, g.operand(bound))
		case 2:
			text += fmt.Sprintf(" (if (%s > 1)%s else%s)", g.operand(bound), action(rule%6), action(2*stratum+g.IntN(2)))
		default:
			text += action(rule % 6)
		}
		text += ")\n"
	}
	return text
}

func (g *generator) operand(bound []string) string {
	if len(bound) == 0 || g.IntN(8) == 0 {
		return fmt.Sprint(g.IntN(4))
	}
	return pick(g, bound...)
}

func (g *generator) formula(bound []string) string {
	if len(bound) > 0 && g.fails && g.IntN(3) == 0 {
		return fmt.Sprintf(`(compute 3 \\ %s)`, pick(g, bound...))
	}
	return fmt.Sprintf(`(compute (%s + %s) \\ 4)`, g.operand(bound), pick(g, "1", g.operand(bound)))
}

func (g *generator) pattern(relations int, bound *[]string) string {
	class := fmt.Sprint("e", g.IntN(2))
	if relations > 0 && g.IntN(2) == 0 {
		class = fmt.Sprint("r", g.IntN(relations))
	}
	text := " (" + class
	for _, attribute := range []string{" ^a ", " ^b "} {
		switch choice := g.IntN(14); {
		case choice < 6 || len(*bound) == 0:
			g.variables++
			*bound = append(*bound, fmt.Sprintf("<v%d>", g.variables))
			text += attribute + (*bound)[len(*bound)-1]
		case choice < 10:
			text += attribute + g.operand(*bound)
		case choice == 10:
			text += attribute + pick(g, "<> ", "< ", ">= ") + g.operand(*bound)
		case choice == 11:
			text += attribute + pick(g, "", "", "> ") + g.formula(*bound)
		case choice == 12:
			text += attribute + "<< 0 2.0 3 >>"
		}
	}
	return text + ")"
}

func (g *generator) negation(relations int, bound []string, depth int) string {
	bound = slices.Clone(bound)
	first := g.pattern(relations, &bound)
	if depth > 1 || g.IntN(3) > 0 {
		return " -" + first[1:]
	}
	if g.IntN(2) == 0 {
		return " -(" + first + g.pattern(relations, &bound) + ")"
	}
	return " -(" + first + g.negation(relations, bound, depth+1) + ")"
}

// naive derives from nothing, by matching conditions in the order in which they are written.
type naive struct {
	rhs.Host
	config   datalog.Config
	elements []*wm.Element
	failed   bool
}

func (n *naive) Schema() *wm.Schema { return n.config.Schema }

func (n *naive) Make(fields []wm.Value) (*wm.Element, error) {
	if !slices.ContainsFunc(n.elements, func(e *wm.Element) bool { return wm.SameTuple(e.Fields, fields) }) {
		n.elements = append(n.elements, &wm.Element{Fields: slices.Clone(fields)})
	}
	return nil, nil
}

func (n *naive) derive() {
	for stratum := range 3 {
		for before := -1; before != len(n.elements); {
			before = len(n.elements)
			for _, rule := range n.config.Rules {
				if rule.Stratum == stratum {
					n.fire(rule.Rule)
				}
			}
		}
	}
}

func (n *naive) fire(rule *ir.Rule) {
	matched := map[*ir.Condition]*wm.Element{}
	n.match(rule.Conditions, matched, func() {
		var row []*wm.Element
		for _, c := range rule.Positives {
			row = append(row, matched[c])
		}
		for _, test := range rule.Tests {
			if passes, err := n.config.Machine.Test(rule, test, row, nil); !passes {
				n.failed = n.failed || err != nil
				return
			}
		}
		var frame rhs.Frame
		frame.Bind(rule, row, nil)
		n.failed = n.config.Machine.Rehearse(&frame, n) != nil || n.failed
	})
}

func (n *naive) match(conditions []*ir.Condition, matched map[*ir.Condition]*wm.Element, found func()) {
	if len(conditions) == 0 {
		found()
		return
	}
	c, blocked := conditions[0], false
	if c.Parts != nil {
		n.match(c.Parts, matched, func() { blocked = true })
	}
	for _, e := range n.elements {
		if c.Parts != nil || !c.Admits(n.config.Symbols, e) {
			continue
		}
		if matched[c] = e; n.passes(c, matched) {
			if blocked = true; !c.Negated {
				n.match(conditions[1:], matched, found)
			}
		}
	}
	if c.Negated && !blocked {
		n.match(conditions[1:], matched, found)
	}
}

func (n *naive) passes(c *ir.Condition, matched map[*ir.Condition]*wm.Element) bool {
	read := func(variables ...*ir.Variable) (values []wm.Value) {
		for _, v := range variables {
			values = append(values, matched[v.Condition].Field(v.Field))
		}
		return values
	}
	for _, use := range c.Uses {
		if !use.Predicate.Holds(n.config.Symbols, matched[c].Field(use.Field), read(use.Variable)[0]) {
			return false
		}
	}
	for _, test := range c.Computed {
		v, err := n.config.Machine.Evaluate(test.Value, read(test.Value.Variables...))
		if n.failed = n.failed || err != nil; !test.Predicate.Holds(n.config.Symbols, matched[c].Field(test.Field), v) {
			return false
		}
	}
	return !slices.ContainsFunc(c.Filters, func(f *ir.Filter) bool {
		passes, err := n.config.Machine.Filter(f, read(f.Variables...))
		n.failed = n.failed || err != nil
		return !passes
	})
}

// Under random changes, limits and errors, a store must agree with a new one in everything, and
// with naive recomputation in all but spellings.
func TestAgreesWithRecomputation(t *testing.T) {
	for seed := range *seeds {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 17)), fails: seed%4 == 0}
		program := g.program()
		h := newHarness(t, configure(t, program))
		values := []string{"0", "1", "2", "3"}
		if seed%3 == 0 {
			values = append(values, "1.0", "2.0", "-1")
		}
		var base []string
		for step := range 40 {
			for range 1 + g.IntN(pick(g, 1, 3, 8)) {
				if i := g.IntN(16); i < len(base) {
					h.Remove(h.fields(base[i]))
					base = slices.Delete(base, i, i+1)
				} else {
					base = append(base, fmt.Sprint("e", g.IntN(2), " ", pick(g, values...), " ", pick(g, values...)))
					h.add(base[len(base)-1])
				}
			}
			if g.IntN(6) == 0 { // leave it half done; what goes wrong shows at the next step
				if err := h.Update(g.IntN(3), datalog.Limits{Tuples: g.Int64N(4)}); err == nil || g.IntN(2) == 0 {
					h.deliver()
				}
			} else if err := h.check(base); err != nil {
				t.Fatalf("seed %d, step %d: %v\n%s%s", seed, step, err, program, strings.Join(base, "\n"))
			}
		}
	}
}

func (h *harness) check(base []string) error {
	again, model := newHarness(h.t, h.config), &naive{config: h.config}
	for _, e := range slices.Backward(base) {
		again.add(e)
		model.elements = append(model.elements, &wm.Element{Fields: h.fields(e)})
	}
	model.derive()
	switch err, errAgain := h.Update(allStrata, unlimited), again.Update(allStrata, unlimited); {
	case (err == nil) != (errAgain == nil) || err != nil && !model.failed:
		return errors.Join(errors.New("the errors differ"), err, errAgain)
	case err != nil:
		return nil
	}
	h.deliver()
	again.deliver()
	if diff := cmp.Diff(strings.Join(again.held(), "\n"), strings.Join(h.held(), "\n")); diff != "" {
		return fmt.Errorf("(-a new store +this one):\n%s", diff)
	}
	var want []string
	for _, e := range model.elements[len(base):] {
		want = append(want, h.text(e.Fields))
	}
	if want, got := unspelled(want), unspelled(h.held()); !model.failed && want != got {
		return fmt.Errorf("(-naive +store):\n%s", cmp.Diff(want, got))
	}
	founded := map[string]bool{}
	for _, tuple := range h.held() {
		if err := h.checkFounded(h.tuples[tuple], model.elements[:len(base)], founded); err != nil {
			return err
		}
	}
	return nil
}

func unspelled(tuples []string) string {
	for i := range tuples {
		tuples[i] = strings.ReplaceAll(tuples[i], ".0", "")
	}
	slices.Sort(tuples)
	return strings.Join(tuples, "\n")
}

// checkFounded follows the explanations of a tuple down to the base elements.
func (h *harness) checkFounded(tuple []wm.Value, base []*wm.Element, founded map[string]bool) error {
	text := unspelled([]string{h.text(tuple)})
	if done, begun := founded[text]; done {
		return nil
	} else if begun {
		return fmt.Errorf("%s is explained by itself", text)
	}
	founded[text] = false
	derivation, err := h.Explain(tuple, nil)
	if derivation == nil {
		return errors.Join(fmt.Errorf("%s has no explanation", text), err)
	}
	for _, premise := range derivation.Premises {
		if !slices.ContainsFunc(base, premise.Matches) {
			if err := h.checkFounded(premise.Fields, base, founded); err != nil {
				return err
			}
		}
	}
	founded[text] = true
	return nil
}
