package lint

import (
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A mention is a symbol that a condition compares a field with, other than as a bound.
type mention struct {
	fieldValue
	rule *rule
	pos  diag.Pos
}

func (c *checker) mentions() (all []mention) {
	for _, r := range c.rules {
		for p := range r.Patterns() {
			for _, t := range p.Constants {
				for _, value := range append([]wm.Value{t.Value}, t.Choices...) {
					if t.Field > 0 && !p.Class.IsNil() && !value.IsNil() && !value.IsNumber() && !t.Predicate.Orders() {
						all = append(all, mention{fieldValue{classField{p.Class, t.Field}, value}, r, t.Pos})
					}
				}
			}
		}
	}
	return all
}

// checkConstants compares the symbols that each field is tested for with those that it is given.
func (c *checker) checkConstants() {
	given, sought := map[classField]speller{}, map[classField]speller{}
	tested, seen := map[wm.Value]int{}, map[fieldValue]bool{}
	mentions := c.mentions()
	for _, m := range mentions {
		if tested[m.value]++; c.supply.written[m.value] == 0 {
			c.supply.stock(m.classField).unwritten++
		}
	}
	for _, m := range mentions {
		if seen[m.fieldValue] {
			continue
		}
		seen[m.fieldValue] = true
		if c.supply.stock(m.classField).values[m.value] {
			if sought[m.classField] == nil {
				sought[m.classField] = speller{}
			}
			sought[m.classField].add(c.Symbols.Text(m.value))
		} else if c.supply.made[m.class] {
			c.checkUnwritten(m, given, tested)
		}
	}
	for _, r := range c.rules {
		c.checkUntested(r, sought, tested)
	}
}

// checkUnwritten looks at a symbol that is tested for in a field to which nothing writes it.
func (c *checker) checkUnwritten(m mention, given map[classField]speller, tested map[wm.Value]int) {
	stock := c.supply.stock(m.classField)
	if given[m.classField] == nil {
		given[m.classField] = speller{}
		for value := range stock.values {
			given[m.classField].add(c.Symbols.Text(value))
		}
	}
	closed := !stock.computed && !c.supply.opaque[m.class] && !c.supply.opaque[wm.Nil]
	expected := !closed && (tested[m.value] > 1 || stock.unwritten > mostSlips) // it probably comes from outside
	message := fmt.Sprintf("nothing sets %s of %s to %s", c.fieldName(m.class, m.field), c.text(m.class), c.text(m.value))
	if meant, ok := given[m.classField].meant(c.Symbols.Text(m.value)); ok && c.supply.written[m.value] == 0 {
		c.report(m.rule, m.pos, "misspelt-constant", expected, message+"; did you mean "+meant+"?")
	} else if closed {
		c.report(m.rule, m.pos, "unset-value", true, message)
	}
}

// checkUntested looks at the symbols that a rule alone writes, and that nothing tests for.
func (c *checker) checkUntested(r *rule, sought map[classField]speller, tested map[wm.Value]int) {
	for _, ch := range r.changes {
		for _, field := range slices.Sorted(maps.Keys(ch.fields)) {
			constant, ok := ch.fields[field].(*ir.Constant)
			if !ok || tested[constant.Value] > 0 || c.supply.written[constant.Value] != 1 {
				continue
			}
			if meant, ok := sought[classField{ch.class, field}].meant(c.Symbols.Text(constant.Value)); ok {
				c.report(r, ch.pos, "misspelt-constant", false, fmt.Sprintf("nothing tests %s of %s for %s; did you mean %s?",
					c.fieldName(ch.class, field), c.text(ch.class), c.text(constant.Value), meant))
			}
		}
	}
}
