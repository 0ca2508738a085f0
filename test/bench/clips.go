package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A translator writes plain OPS5, as far as the benchmarks use it, for CLIPS. Field n of a class
// becomes the slot fn of a template.
type translator struct {
	*resolve.Resolver
	slots        map[wm.Value][]int
	rules, facts strings.Builder
}

// clips returns the run of a program by CLIPS. The rules named last get a lower salience.
func (b *bench) clips(text, strategy string, firings int, duplicates bool, last ...string) job {
	symbols := wm.NewSymbols(false)
	t := &translator{slots: map[wm.Value][]int{}, Resolver: &resolve.Resolver{Symbols: symbols, Schema: wm.NewSchema(symbols),
		Functions: []string{"make_3_junction"}, Problems: &diag.List{}}}
	t.AddFile(&diag.File{Text: text})
	for _, step := range t.Resolve() {
		switch step := step.(type) {
		case *ir.Define:
			t.rule(step.Rule, slices.Contains(last, step.Rule.Name.Text))
		case *ir.Facts:
			t.addFacts(step)
		}
	}
	constructs := b.file("rules.clp", func(line printf) {
		line("%s", must(os.ReadFile(filepath.Join(b.root, "test/bench/junction.clp"))))
		for class, fields := range t.slots {
			slots := ""
			for _, field := range fields {
				slots += fmt.Sprintf(" (slot f%d)", field)
			}
			line("(deftemplate c_%s%s)", symbols.Text(class), slots)
		}
		line("%s", t.rules.String())
	})
	batch := b.file("batch.clp", func(line printf) {
		line("(set-fact-duplication %s)\n(set-strategy %s)", strings.ToUpper(strconv.FormatBool(duplicates)), strategy)
		line("(load* %q)\n(reset)\n(load-facts %q)", constructs, b.text("facts.clp", t.facts.String()))
		line("(watch statistics)\n(run)\n(exit)")
	})
	return job{command: []string{"clips", "-f2", batch}, proof: fmt.Sprintf(`\b%d rules fired`, firings)}
}

func (t *translator) class(class wm.Value) string {
	if t.slots[class] == nil {
		t.slots[class] = []int{}
	}
	return "c_" + t.Symbols.Text(class)
}

func (t *translator) slot(class wm.Value, field int, content string) string {
	if !slices.Contains(t.slots[class], field) {
		t.slots[class] = append(t.slots[class], field)
	}
	return fmt.Sprintf(" (f%d %s)", field, content)
}

func (t *translator) addFacts(facts *ir.Facts) {
	for fields := range facts.All() {
		t.facts.WriteString("(" + t.class(fields[0]))
		for field, v := range fields {
			if field > 0 && !v.IsNil() {
				t.facts.WriteString(t.slot(fields[0], field, t.Symbols.Text(v)))
			}
		}
		t.facts.WriteString(")\n")
	}
}

func (t *translator) rule(rule *ir.Rule, last bool) {
	fmt.Fprintf(&t.rules, "(defrule r_%s\n", rule.Name.Text)
	if last {
		t.rules.WriteString("(declare (salience -1))\n")
	}
	for i, c := range rule.Conditions {
		if c.Negated {
			fmt.Fprintf(&t.rules, "(not %s)\n", t.pattern(i, c))
		} else {
			fmt.Fprintf(&t.rules, "?e%d <- %s\n", c.Index, t.pattern(i, c))
		}
	}
	t.rules.WriteString("=>\n")
	for _, action := range rule.Actions {
		t.rules.WriteString(t.action(rule, action) + "\n")
	}
	t.rules.WriteString(")\n")
}

func variable(v *ir.Variable) string { return fmt.Sprint("?v", v.Slot) }

func (t *translator) pattern(number int, c *ir.Condition) string {
	constraints := map[int][]string{}
	for _, use := range c.Uses {
		if use.Predicate == wm.Equal {
			constraints[use.Field] = append(constraints[use.Field], variable(use.Variable))
		}
	}
	restrict := func(field int, predicate wm.Predicate, operand string) {
		switch predicate {
		case wm.Equal:
		case wm.NotEqual:
			operand = "~" + operand
		default: // an ordering needs a name for the field, and only its first constraint can bind one
			if len(constraints[field]) == 0 || constraints[field][0][0] != '?' {
				constraints[field] = slices.Insert(constraints[field], 0, fmt.Sprintf("?f%d_%d", number, field))
			}
			operand = fmt.Sprintf(":(%s %s %s)", predicate, constraints[field][0], operand)
		}
		constraints[field] = append(constraints[field], operand)
	}
	for _, use := range c.Uses {
		if use.Predicate != wm.Equal {
			restrict(use.Field, use.Predicate, variable(use.Variable))
		}
	}
	for _, test := range c.Constants[1:] {
		if len(test.Choices) == 0 {
			restrict(test.Field, test.Predicate, t.Symbols.Text(test.Value))
			continue
		}
		var choices []string
		for _, choice := range test.Choices {
			choices = append(choices, t.Symbols.Text(choice))
		}
		restrict(test.Field, wm.Equal, strings.Join(choices, "|"))
	}
	text := "(" + t.class(c.Class)
	for _, field := range slices.Sorted(maps.Keys(constraints)) {
		text += t.slot(c.Class, field, strings.Join(constraints[field], "&"))
	}
	return text + ")"
}

func (t *translator) action(rule *ir.Rule, action ir.Action) string {
	switch a := action.(type) {
	case *ir.Make:
		before, slots := t.assignments(a.Class, a.Items[1:])
		return before + "(assert (" + t.class(a.Class) + slots + "))"
	case *ir.Modify:
		_, slots := t.assignments(rule.Positives[a.Element].Class, a.Items)
		return fmt.Sprintf("(modify ?e%d%s)", a.Element, slots)
	case *ir.Remove:
		return fmt.Sprintf("(retract ?e%d)", a.Element)
	case *ir.Write:
		return "(printout t " + t.values(a.Items, ` " " `) + ")"
	}
	return "(halt)"
}

func (t *translator) assignments(class wm.Value, items []ir.Expr) (before, slots string) {
	field := 1
	for _, item := range items {
		switch x := item.(type) {
		case *ir.Label:
			field = x.Field
			continue
		case *ir.Call: // make_3_junction gives this field and the three points
			before, slots = "(bind ?r ("+x.Name+" "+t.values(x.Arguments, " ")+")) ", slots+t.slot(class, field, "(nth$ 1 ?r)")
			for i, name := range []string{"p1", "p2", "p3"} {
				point, _ := t.Schema.Attribute(class, name)
				slots += t.slot(class, point.Field, fmt.Sprintf("(nth$ %d ?r)", i+2))
			}
		default:
			slots += t.slot(class, field, t.value(item))
		}
		field++
	}
	return before, slots
}

func (t *translator) values(items []ir.Expr, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = t.value(item)
	}
	return strings.Join(texts, separator)
}

func (t *translator) value(item ir.Expr) string {
	switch x := item.(type) {
	case *ir.Constant:
		return t.Symbols.Text(x.Value)
	case *ir.Variable:
		return variable(x)
	case *ir.Text:
		return strconv.Quote(x.Text)
	case *ir.Compute:
		text := t.value(x.Operands[len(x.Operators)])
		for i, operator := range slices.Backward(x.Operators) {
			name := strings.NewReplacer(`\\`, "mod", "//", "div").Replace(fmt.Sprint(operator))
			text = fmt.Sprintf("(%s %s %s)", name, t.value(x.Operands[i]), text)
		}
		return text
	}
	return "crlf"
}
