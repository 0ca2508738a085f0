package random

import (
	"fmt"
	"slices"
	"strings"
)

// A density is the plan of a Dense program, in which a join has many more rows than elements.
// Items and links are many. Marks are few: they block, or change at every firing.
type density struct {
	width    int // the most positive conditions in a rule
	spread   int // x and y are less than this
	oneKey   bool
	elements int
}

// planDensity gives wider rules fewer elements, since the model builds every row after every change.
func (g *generator) planDensity() {
	g.width = []int{2, 2, 3, 3, 3, 4}[g.IntN(6)]
	g.spread = []int{2, 3, 4, 6, 9}[g.IntN(5)]
	g.oneKey = g.chance(25)
	g.elements = []int{2: 11, 3: 8, 4: 6}[g.width] + g.IntN(5)
	if g.Crowded {
		g.width, g.spread, g.elements = 2, 4*g.spread, 28+g.IntN(16)
	}
}

func (g *generator) denseClass() string {
	return g.pick("item", "item", "item", "link", "link", "link", "mark")
}

func (g *generator) denseConstant(attribute string) string {
	switch {
	case attribute != "k":
		return fmt.Sprint(g.IntN(g.spread))
	case g.oneKey:
		return "red"
	}
	return g.pick("red", "red", "green")
}

// denseFacts makes the elements mixed, or class by class so that one side of a join is all newer.
func (g *generator) denseFacts() {
	classes := []string{"item", "link", "mark"}
	for len(classes) < g.elements {
		classes = append(classes, g.denseClass())
	}
	g.Shuffle(len(classes), func(i, j int) { classes[i], classes[j] = classes[j], classes[i] })
	if g.chance(50) {
		first := slices.Clone(classes)
		slices.SortFunc(classes, func(a, b string) int { return slices.Index(first, a) - slices.Index(first, b) })
	}
	for _, class := range classes {
		g.made++
		g.line("%s", g.makeOf(class, g.constant))
	}
}

// denseRule returns the conditions, the arrow and the actions of a rule.
func (d *draft) denseRule(name string) []string {
	count := max(2, d.width-d.IntN(2))
	if name != "r0" && d.chance(20) { // feeds or frees the joins of the others
		count = 1
	}
	var lines []string
	for i := range count {
		class, marker := d.denseClass(), ""
		if count == 1 && d.chance(60) {
			class = "mark"
		}
		if d.Events && d.chance(15) {
			marker = d.pick(":inserted ", ":inserted ", ":deleted ", ":updated ", ":updated ^x ")
		}
		lines = append(lines, marker+d.densePattern(class, i == 0 || d.chance(8)))
		d.positives = append(d.positives, positive{class: class})
		for n := 0; n < 2 && d.chance(22); n++ {
			lines = append(lines, d.denseNegation(0))
		}
	}
	if d.Values && d.chance(10) {
		lines = append(lines, ":test "+d.among(isScalar).test())
	}
	return slices.Concat(lines, []string{"-->"}, d.denseActions(name))
}

// densePattern ties a condition to earlier ones, unless it is to be loose, and binds its other fields.
// Each tie picks its own variable, which gives chains, stars and cycles.
func (d *draft) densePattern(class string, loose bool) string {
	var ties map[string]string
	if !loose {
		ties = d.ties()
	}
	text := ""
	for _, attribute := range d.attributes() {
		tie := ties[attribute]
		if tie == "" && domain(attribute) == "x" && d.chance(6) {
			tie = d.pick("<>", "<", ">=") + " " + d.constant(attribute)
		}
		if isVariable := tie != "" && !strings.Contains(tie, " "); !isVariable {
			d.named++
			v := &variable{name: fmt.Sprintf("<%s%d>", attribute, d.named), domain: domain(attribute), position: len(d.positives)}
			d.variables = append(d.variables, v)
			if tie == "" {
				tie = v.name
			} else {
				tie = "{ " + v.name + " " + tie + " }"
			}
		}
		text += " ^" + attribute + " " + tie
	}
	return "(" + class + spelled(class, text) + d.filter(6) + ")"
}

// ties returns restrictions by attribute, on the variables of earlier conditions.
func (d *draft) ties() map[string]string {
	earlier := func(attribute string) string {
		if d.Values && attribute != "k" && d.chance(30) {
			return d.inPattern().call(attribute)
		}
		return d.variable(func(v *variable) bool { return v.domain == domain(attribute) }).name
	}
	ordered := slices.DeleteFunc(d.attributes(), func(attribute string) bool { return attribute == "k" })
	d.Shuffle(len(ordered), func(i, j int) { ordered[i], ordered[j] = ordered[j], ordered[i] })
	a, b := ordered[0], ordered[1]
	ordering := func(attribute string) string { return d.pick("< ", "<= ", "> ", ">= ") + earlier(attribute) }
	ties := map[string]string{}
	switch d.IntN(14) {
	case 0, 1, 2:
		return map[string]string{"k": earlier("k")}
	case 3, 4:
		ties[a] = earlier(a)
	case 5:
		ties[a], ties[b] = earlier(a), d.pick(earlier(b), ordering(b), "<> "+earlier(b))
	case 6, 7, 8:
		ties[a] = ordering(a)
	case 9:
		ties[a], ties[b] = ordering(a), d.pick(ordering(b), ordering(b), "<> "+earlier(b))
	case 10: // lies in an interval
		ties[a] = d.pick("> ", ">= ") + earlier(a) + d.pick(" < ", " <= ") + earlier(a)
	case 11: // is an interval
		point := earlier("x")
		ties["x"], ties["y"] = d.pick("< ", "<= ")+point, d.pick("> ", ">= ")+point
	case 12:
		ties[a] = "<> " + earlier(a) + d.pick("", "", " <> "+earlier(a))
	default:
		attribute := d.pick("k", a)
		return map[string]string{attribute: "<> " + earlier(attribute)}
	}
	if d.chance(40) {
		ties["k"] = d.pick("", "", "", "", "<> ") + earlier("k")
	}
	return ties
}

func (d *draft) denseNegation(depth int) string {
	outer := slices.Clone(d.variables)
	defer func() { d.variables = outer }()
	first := d.densePattern(d.pick("mark", "mark", d.denseClass()), false)
	switch {
	case !d.Conjunctions || depth > 0 || d.chance(50):
		return "-" + first
	case d.chance(35):
		return "-(" + first + " " + d.denseNegation(depth+1) + ")"
	}
	return "-(" + first + " " + d.densePattern(d.denseClass(), false) + ")"
}

func (d *draft) denseActions(name string) []string {
	lines := []string{"(write " + name + " " + d.value("x") + " " + d.value("k") + " (crlf))"}
	order := d.Perm(len(d.positives))
	one, other := order[0]+1, order[len(order)-1]+1
	remove := func(element int) string { return fmt.Sprintf("(remove %d)", element) }
	modify := func(element int) string { return fmt.Sprintf("(modify %d%s)", element, d.assignment()) }
	switch d.IntN(12) {
	case 0, 1, 2: // only refraction moves it on
	case 3:
		lines = append(lines, remove(one))
	case 4:
		lines = append(lines, remove(one), remove(other))
	case 5, 6:
		lines = append(lines, remove(other), modify(one))
	case 7:
		lines = append(lines, modify(one))
	case 8:
		lines = append(lines, modify(one), modify(other))
	case 9:
		lines = append(lines, d.makeOf("mark", d.value), remove(one))
	case 10:
		lines = append(lines, remove(one), d.make(d.value))
	default:
		lines = append(lines, d.action(0), d.action(0))
	}
	if d.Order && d.chance(15) && !strings.HasPrefix(name, "late") {
		lines = append(lines, d.arrangement())
	}
	if d.Events && !d.Order && d.chance(12) {
		lines = append(lines, "(if "+d.test()+" (rollback refused))")
	}
	return lines
}

// blink sometimes adds a rule that takes away each new mark, or moves it, so that what it blocked comes back.
func (g *generator) blink() {
	if g.chance(35) {
		g.line("(p blink (mark ^x { <x> %s %d }) --> %s)", g.pick("<", ">=", "<>"), g.IntN(g.spread),
			g.pick("(remove 1)", "(remove 1)", fmt.Sprintf(`(modify 1 ^x (compute (<x> + 1) \\ %d))`, g.spread)))
	}
}
