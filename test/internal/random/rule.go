package random

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A draft is a rule that is being written.
type draft struct {
	*generator
	variables []*variable // in sight
	positives []positive
	named     int
	deriving  bool // it is maintained, so its actions change none of its elements
}

type variable struct {
	name          string
	domain        string // what it may hold, as the attribute x, k, n or d does
	set, optional bool
	position      int // of the condition that binds it
}

func domain(attribute string) string { return strings.Replace(attribute, "y", "x", 1) }

// meets reports whether to compare v with an attribute; if loosely, whenever they may be equal.
func (v *variable) meets(attribute string, loosely bool) bool {
	own := domain(attribute)
	return v.domain == own || loosely && (own == "k" || own == "n" && v.domain == "x")
}

func isScalar(v *variable) bool { return !v.set }

type positive struct {
	class, name string
	set         bool
}

func (g *generator) rule(r member) {
	d := &draft{generator: g}
	head := "(p " + r.name
	if r.parent != "" {
		head += " :in " + r.parent
	}
	if r.priority != 0 {
		head += fmt.Sprint(" :priority ", r.priority)
	}
	if g.Events && g.chance(10) {
		head += " :fire all"
	}
	if g.Dense && (!g.Sets || g.chance(60)) { // only the general rules have sets
		g.line("%s\n  %s)", head, strings.Join(d.denseRule(r.name), "\n  "))
		return
	}
	parts := append([]string{head}, d.conditions()...)
	if g.Sets || g.Values {
		parts = append(parts, d.clauses()...)
	}
	g.line("%s)", strings.Join(slices.Concat(parts, []string{"-->"}, d.actions(r.name)), "\n  "))
}

func (d *draft) conditions() (lines []string) {
	if d.Values && d.chance(25) {
		if lines = append(lines, d.negation(0)); d.chance(35) {
			return lines
		}
	}
	if d.chance(35) { // a control element
		lines = append(lines, "(phase"+d.pick("", " ^x 0", " ^x 1")+")")
		d.positives = append(d.positives, positive{class: "phase"})
	}
	if d.Events && d.chance(60) {
		lines = append(lines, d.event()...)
	}
	most := 3
	if d.Crowded {
		most = 2
	}
	for i, count := 0, 1+d.IntN(most+1); i < count; i++ {
		switch {
		case len(lines) > 0 && d.chance(30):
			lines = append(lines, d.negation(0))
		case len(d.positives) <= most-1 || !d.Crowded && d.chance(30):
			optional := d.Sets && d.chance(15)
			lines = append(lines, d.positive(d.matched(), optional || d.Sets && d.chance(45), optional))
		}
	}
	return lines
}

func (d *draft) event() []string {
	class, set := d.matched(), d.Sets && d.chance(30)
	marker := d.pick(":inserted", ":deleted", ":updated", ":updated ^x", ":updated ^y ^k")
	lines := []string{marker + " " + d.positive(class, set, false)}
	if strings.HasPrefix(marker, ":updated") && d.chance(50) {
		lines = append(lines, ":previous "+d.positive(class, set, false))
	}
	return lines
}

func (d *draft) positive(class string, set, optional bool) string {
	p := positive{class: class, set: set}
	tests := d.tests(class, func(v *variable, isNew bool) {
		if isNew {
			v.set, v.optional, v.position = set, optional, len(d.positives)
		} else if !set {
			v.set = false
		}
	})
	text := "(" + class + tests + ")"
	if set {
		p.name = fmt.Sprintf("<S%d>", len(d.positives)+1)
		text = "{ [" + class + tests + "] " + p.name + " }"
	}
	if d.positives = append(d.positives, p); optional {
		return ":optional " + text
	}
	return text
}

func (d *draft) negation(depth int) string {
	outer := slices.Clone(d.variables)
	defer func() { d.variables = outer }()
	pattern := func() string {
		class := d.matched()
		return "(" + class + d.tests(class, func(*variable, bool) {}) + ")"
	}
	if !d.Conjunctions || depth == 2 || d.chance(40) {
		return "-" + pattern()
	}
	parts := []string{pattern()}
	more := 1 + d.IntN(2)
	if d.Values {
		more = d.IntN(3)
	}
	for range more {
		if d.chance(40) {
			parts = append(parts, d.negation(depth+1))
		} else {
			parts = append(parts, pattern())
		}
	}
	return "-(" + strings.Join(parts, " ") + d.filter(50) + ")"
}

// tests writes the fields of a condition, and tells equal of each variable that one must equal.
func (d *draft) tests(class string, equal func(v *variable, isNew bool)) (text string) {
	onlyBinds := d.Values && len(d.variables) == 0 && d.chance(60) // so that later calls have variables to work on
	for _, attribute := range d.attributes() {
		if d.Values && d.chance(45) {
			continue
		}
		old := d.variable(func(v *variable) bool { return v.meets(attribute, d.Values) && !v.optional })
		predicate := d.pick("<>", "<", "<=", ">", ">=", "<>")
		if attribute == "k" && (!d.Values || d.chance(40)) {
			predicate = d.pick("<>", "<>", "<>", "<=>", "<")
		}
		bind := func() string {
			d.named++
			v := &variable{name: fmt.Sprintf("<%s%d>", attribute, d.named), domain: domain(attribute)}
			d.variables = append(d.variables, v)
			equal(v, true)
			return v.name
		}
		label := " ^" + attribute + " "
		switch roll := d.IntN(100); {
		case roll < 25 || onlyBinds:
			text += label + bind()
		case roll < 42 && old != nil:
			equal(old, false)
			text += label + old.name
		case roll < 50 && old != nil:
			text += label + predicate + " " + old.name
		case roll < 53 && old != nil:
			text += label + "{ > " + old.name + " " + bind() + " " + d.pick("<", "<=") + " " + d.variable(func(v *variable) bool { return !v.optional || v == old }).name + " }"
		case d.Values && roll >= 72:
			text += label + d.computed(attribute, predicate, bind)
		case roll < 53 || roll >= 68:
		case roll < 59:
			text += label + d.constant(attribute)
		case roll < 63:
			text += label + "<< " + d.constant(attribute) + " " + d.constant(attribute) + " >>"
		default:
			text += label + "{ " + bind() + " " + predicate + " " + d.constant(attribute) + " }"
		}
	}
	return spelled(class, text) + d.filter(12)
}

// variable picks one that is wanted, or nil.
func (d *draft) variable(wanted func(*variable) bool) *variable {
	fit := slices.DeleteFunc(slices.Clone(d.variables), func(v *variable) bool { return !wanted(v) })
	if len(fit) == 0 {
		return nil
	}
	return fit[d.IntN(len(fit))]
}

func (d *draft) clauses() (lines []string) {
	if v := d.variable(func(v *variable) bool { return v.set && !v.optional }); v != nil && d.chance(45) {
		v.set = false
		lines = append(lines, ":scalar ("+v.name+")")
	}
	switch {
	case d.Values && d.chance(20):
		lines = append(lines, ":test "+d.among(isScalar).test())
	case d.Sets && d.chance(35):
		lines = append(lines, ":test "+d.test())
	}
	return lines
}

func (d *draft) test() string {
	comparison := func() string {
		return d.number() + " " + d.pick("==", "<>", "<", "<=", ">", ">=") + " " + d.number()
	}
	switch d.IntN(6) {
	case 0:
		return "(" + comparison() + " or " + comparison() + ")"
	case 1:
		return "(not " + comparison() + " and (" + comparison() + "))"
	}
	return "(" + comparison() + ")"
}

// number returns a constant, a scalar or an aggregate.
func (d *draft) number() string {
	if aggregate := d.aggregate(); aggregate != "" && d.chance(50) {
		return aggregate
	}
	return d.value("x")
}

func (d *draft) aggregate() string {
	if v := d.variable(func(v *variable) bool { return v.set }); v != nil && d.chance(70) {
		if d.Values && d.chance(80) {
			return d.aggregateOf(v)
		}
		return "(" + d.pick(d.aggregators(v)...) + " " + v.name + ")"
	}
	if position := d.position(true); position >= 0 {
		return "(count " + d.positives[position].name + ")"
	}
	return ""
}

// position picks a set condition or a regular one, or -1.
func (d *draft) position(set bool) int {
	for _, i := range d.Perm(len(d.positives)) {
		if p := d.positives[i]; p.set == set && p.class != "phase" && (!isDerived(p.class) || d.deriving) {
			return i
		}
	}
	return -1
}

func (d *draft) value(attribute string) string {
	v := d.variable(func(v *variable) bool { return !v.set && v.domain == domain(attribute) })
	switch {
	case d.Values && d.chance(25):
		return d.stored(attribute)
	case v == nil || d.chance(35):
		return d.constant(attribute)
	case v.domain == "x" && d.chance(40):
		return fmt.Sprintf(`(compute (%s + 1) \\ %d)`, v.name, cmp.Or(d.spread, 4))
	}
	return v.name
}
