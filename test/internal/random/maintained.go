package random

import (
	"fmt"
	"slices"
	"strings"
)

// The classes of a program with maintained rules. Each stratum may read itself, and may negate
// and gather those before it.
var (
	baseClasses = []string{"item", "link", "mark"}
	strata      = [][]string{{"d0", "d1"}, {"d2", "d3"}, {"d4"}}
)

func isDerived(class string) bool { return slices.Contains(slices.Concat(strata...), class) }

// maintainedProgram writes maintained rules, ordinary ones that read what they derive, and many
// rounds of changes. Since each change to a derived relation moves the clock, the last tags vouch
// for every round.
func (g *generator) maintainedProgram() {
	g.line("(literalize item x y k) (relation link x y k) (relation mark x y k) (literalize phase x) (ruleset view :maintained)")
	derived := slices.Concat(strata...)
	for _, i := range g.Perm(len(derived)) { // the order of declaration is that of the tags
		g.line("(relation %s %s)", derived[i], g.pick("x y k", "x y k", "y k x"))
	}
	g.strategy()
	for level, classes := range strata {
		for _, class := range classes {
			g.maintainedRule("first-"+class, level, class, false)
		}
	}
	for i := range 2 + g.IntN(4) {
		g.furtherRule(fmt.Sprint("m", i))
	}
	if g.Crowded || g.chance(50) {
		g.closure(g.pick(strata[0]...), g.pick(strata[0]...))
	}
	for i := range g.IntN(3) {
		g.reaction(fmt.Sprint("react", i), g.pick(derived...))
	}
	g.readable = slices.Concat(baseClasses, derived, derived)
	for i := range g.IntN(4) {
		g.rule(member{name: fmt.Sprint("r", i)})
	}
	g.readable = nil
	facts := 8 + g.IntN(10)
	if g.Crowded {
		facts += 8
	}
	for range facts {
		g.baseFact()
	}
	g.line("(p idle :priority -1 (phase ^x 9) --> (remove 1)) (make phase ^x 0)")
	for range 8 {
		g.maintainedRound()
	}
}

// closure writes the paths along links, whose cycles are long, through one relation or two in turn.
func (g *generator) closure(path, longer string) {
	g.line("(p edge :in view (link ^x <a> ^y <b>) --> (make %s ^x <a> ^y <b>))", path)
	sides := [][2]string{{path, "link"}, {"link", path}, {path, path}}[g.IntN(3)]
	g.line("(p path :in view (%s ^x <a> ^y <b>) (%s ^x <b> ^y <c>) --> (make %s ^x <a> ^y <c>))", sides[0], sides[1], longer)
	g.line("(p again :in view (%s ^x <a> ^y <b> ^k nil) --> (make %s ^x <a> ^y <b>))", longer, path)
}

// reaction writes an ordinary rule that often matches a derived relation, and changes what that rests on.
func (g *generator) reaction(name, class string) {
	event, actions := "", []string{"", "(remove 2)", "(modify 2 ^x <b> ^y <a>)", "(make link ^x <b> ^y <a> ^k red)", "(unmake link ^x <a> ^y <b> ^k red)"}
	if g.Events {
		event, actions = g.pick("", ":inserted", ":deleted"), append(actions, "(if (<a> == <b>) (rollback refused))")
	}
	g.line("(p %s %s (%s ^x <a> ^y <b>) (%s ^x <a> ^y > <b>) --> (write %[1]s <a> <b> (crlf)) %[5]s)", name, event, class, g.class(), g.pick(actions...))
}

// baseFact has few symbols, so that the same tuple is often made, removed and made again.
func (g *generator) baseFact() {
	class := g.pick("item", "link", "link", "mark")
	fields := fmt.Sprintf("%s ^x %s ^y %s ^k %s", class, g.constant("x"), g.constant("y"), g.pick("red", "red", g.constant("k")))
	if g.line("(make %s)", fields); class != "item" {
		g.tuples = append(g.tuples, fields)
	}
}

func (g *generator) maintainedRound() {
	steps := 1 + g.IntN(3)
	switch {
	case g.Events && g.chance(40):
		g.line("(commit)")
	case g.Commands && !g.Events && g.chance(30):
		// The rule idle makes sure of the steps, so that back does not reach past earlier commands.
		g.line("%s(run %d) (back %d)", strings.Repeat("(make phase ^x 9) ", steps), steps, 1+g.IntN(steps))
	default:
		g.line("(run %d)", steps)
	}
	if g.Commands && g.chance(15) {
		g.furtherRule(g.pick("late", "later"))
	}
	for range 1 + g.IntN(4) {
		switch roll := g.IntN(10); {
		case roll < 4 && g.tuples != nil:
			g.line("(unmake %s)", g.pick(g.tuples...))
		case roll < 6 && g.tuples != nil:
			g.line("(make %s)", g.pick(g.tuples...))
		default:
			g.baseFact()
		}
	}
}

// furtherRule adds to a relation that already has a rule, mostly by recursion.
func (g *generator) furtherRule(name string) {
	level := g.IntN(len(strata))
	g.maintainedRule(name, level, g.pick(strata[level]...), g.chance(80))
}

func (g *generator) maintainedRule(name string, level int, class string, recursive bool) {
	d := &draft{generator: g, deriving: true}
	complete := slices.Concat(baseClasses, slices.Concat(strata[:level]...))
	open := complete
	if recursive {
		open = slices.Concat(complete, strata[level])
	}
	g.readable = complete // for negations
	defer func() { g.readable = nil }()

	var parts []string
	gathers := g.Sets && g.chance(35)
	switch {
	case recursive:
		parts = append(parts, d.step(g.pick(class, g.pick(strata[level]...))))
	case g.chance(8):
		parts = append(parts, d.negation(0))
	case !gathers || g.chance(50):
		parts = append(parts, d.step(g.pick(complete...)))
	}
	for range g.IntN(3) {
		if len(parts) > 0 && g.chance(35) {
			parts = append(parts, d.negation(0))
		} else if g.chance(75) {
			parts = append(parts, d.step(g.pick(open...)))
		} else {
			parts = append(parts, d.positive(g.pick(open...), false, false))
		}
	}
	if gathers {
		parts = append(parts, d.positive(g.pick(complete...), true, len(d.positives) > 0 && g.chance(30)))
	}
	if gathers || g.chance(30) {
		parts = append(parts, d.clauses()...)
	}
	parts = append(parts, "-->", d.conclusion(class))
	if g.chance(15) {
		parts = append(parts, d.conclusion(g.pick(strata[level]...)))
	}
	g.line("(p %s :in view\n  %s)", name, strings.Join(parts, "\n  "))
}

// step writes a condition that follows an edge from a variable in sight, as a path does.
func (d *draft) step(class string) string {
	bind := func(attribute string) string {
		d.named++
		d.variables = append(d.variables, &variable{name: fmt.Sprintf("<%s%d>", attribute, d.named), domain: domain(attribute), position: len(d.positives)})
		return d.variables[len(d.variables)-1].name
	}
	var from string
	if v := d.variable(func(v *variable) bool { return v.domain == "x" }); v != nil {
		from = d.pick(v.name, v.name, v.name, v.name, "> "+v.name, "(calc "+v.name+" + 1)")
	} else {
		from = bind("x")
	}
	ends := d.Perm(2)
	text := fmt.Sprintf("(%s ^%c %s ^%c %s", class, "xy"[ends[0]], from, "xy"[ends[1]], bind("y"))
	if d.chance(20) {
		text += " ^k " + bind("k")
	}
	d.positives = append(d.positives, positive{class: class})
	return text + ")"
}

// conclusion writes actions that make tuples of a class.
func (d *draft) conclusion(class string) string {
	tuple := func(y string) string {
		return fmt.Sprintf("(make %s ^x %s ^y %s%s)", class, d.value("x"), y, d.pick("", " ^k red", " ^k "+d.value("k")))
	}
	v := d.variable(func(v *variable) bool { return v.set && v.domain == "x" })
	switch roll := d.IntN(100); {
	case v != nil && roll < 30:
		v.set = false
		defer func() { v.set = true }()
		return fmt.Sprintf("(foreach %s %s)", v.name, tuple(v.name))
	case v != nil && roll < 70 && !v.optional: // the least of nothing is no number
		return tuple("(" + d.pick("sum", "min", "max", "count") + " " + v.name + ")")
	case d.position(true) >= 0:
		return tuple("(count " + d.positives[d.position(true)].name + ")")
	case roll < 12:
		return "(if " + d.test() + " " + tuple(d.value("y")) + d.pick("", " else "+tuple(d.value("y"))) + ")"
	case roll < 24:
		d.named++
		name := fmt.Sprintf("<b%d>", d.named)
		return "(bind " + name + " " + d.value("y") + ") " + tuple(name)
	}
	if last := len(d.variables) - 1; last >= 0 && d.variables[last].domain == "x" && d.chance(60) {
		return tuple(d.variables[last].name)
	}
	return tuple(d.value("y"))
}
