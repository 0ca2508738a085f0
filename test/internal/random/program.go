// Package random writes seeded random programs for the naive model and the engine to agree on.
//
// The values are few, so that joins, negations and ties happen all the time. Attributes x and y
// always hold numbers, which makes arithmetic safe; k holds symbols, a number or nil. With
// Values there are two more: n holds a number, perhaps a long decimal, or nil, and d a date or nil.
package random

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Features say what a program may use beyond plain OPS5 rules.
type Features struct {
	Commands     bool // late rules, excise, back and changes of strategy between runs
	Crowded      bool // enough elements for the indexes to be used
	Dense        bool // few keys with many elements, so that joins have many rows
	Sets         bool
	Order        bool
	Conjunctions bool
	Events       bool
	Halts        bool // some rules halt, and some call genatom
	Guards       bool // with Events, rules halt and roll back often, and the input may end on an exit
	Maintained   bool // with Integers, maintained rules derive further classes, which the other rules read
	Tuples       bool // the classes are relations
	Brief        bool // it runs for a few steps only, so that it comes to a commit
	Integers     bool // no floats, and no number among the symbols: what a typed column can hold
	Narrow       bool // with Values, no decimal has more digits than a float
	Portable     bool // with Values, conditions call only functions that SQL has too
	Values       bool // decimals, dates, calls and :test in conditions, leading negations, aggregates of expressions
}

// Classes are the declarations that a program without Values starts with.
const Classes = "(literalize item x y k)\n(literalize link x y k)\n(literalize mark x y k)\n(literalize phase x)\n"

type generator struct {
	*rand.Rand
	Features
	density
	text     strings.Builder
	members  []member // in an order that all pairs follow, so that there is no cycle
	made     int
	readable []string // the classes of conditions, if they are not those of actions
	tuples   []string // that have been made
	long     []string // the long decimals of attribute n
	extremes bool     // k may hold decimals that are too long to add
}

type member struct {
	name, parent string
	priority     int
}

// Program returns the program of a seed.
func Program(seed uint64, features Features) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 5)), Features: features}
	if g.Maintained {
		g.maintainedProgram()
		return g.text.String()
	}
	if g.Values {
		g.declareValues()
	} else if g.Tuples {
		g.text.WriteString(strings.Replace(Classes, "literalize", "relation", 3))
	} else {
		g.text.WriteString(Classes)
	}
	if g.Dense {
		g.planDensity()
	}
	g.strategy()
	rules := g.planRules()
	for _, r := range rules {
		g.rule(r)
	}
	for i := 0; g.Order && i < 4; i++ {
		g.line("%s", g.pair("precedes"))
	}
	if g.Dense {
		g.blink()
		g.denseFacts()
	} else {
		g.facts()
	}
	g.line("(make phase ^x 0)")
	for i := 0; (g.Commands || g.Events) && i < 3; i++ {
		g.interlude(i)
	}
	if g.Guards && g.chance(60) {
		g.line("(run %d) (exit)", g.IntN(3))
	}
	if g.Brief {
		g.line("(run 12)")
	}
	return g.text.String()
}

func (g *generator) line(format string, arguments ...any) {
	fmt.Fprintf(&g.text, format+"\n", arguments...)
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) class() string {
	if g.Values && g.Crowded { // so that a class fills an ordered index
		return g.pick("item", "link")
	}
	return g.pick("item", "link", "mark")
}

// matched picks a class for a condition.
func (g *generator) matched() string {
	if g.readable != nil {
		return g.pick(g.readable...)
	}
	return g.class()
}

func (g *generator) attributes() []string {
	if g.Values {
		return []string{"x", "y", "k", "n", "d"}
	}
	return []string{"x", "y", "k"}
}

// make writes an action that gives every attribute a value.
func (g *generator) make(value func(attribute string) string) string {
	return g.makeOf(g.class(), value)
}

func (g *generator) makeOf(class string, value func(attribute string) string) string {
	fields := ""
	for _, attribute := range g.attributes() {
		fields += " ^" + attribute + " " + value(attribute)
	}
	return "(make " + class + spelled(class, fields) + ")"
}

func (g *generator) constant(attribute string) string {
	switch {
	case attribute == "n":
		return g.amount()
	case attribute == "d":
		return g.date()
	case g.Dense && g.chance(90):
		return g.denseConstant(attribute)
	case g.Values && attribute == "k" && g.chance(55):
		return g.oddity()
	case g.Values && attribute != "k" && !g.Integers && g.chance(15):
		return g.shortDecimal()
	case attribute == "k" && g.chance(10) && !g.Integers:
		return "2"
	case attribute == "k":
		return g.pick("red", "red", "green", "green", "blue", "nil")
	case g.chance(8) && !g.Integers:
		return g.pick("1.0", "2.0", "2.5")
	case g.Crowded:
		return fmt.Sprint(g.IntN(8))
	}
	return fmt.Sprint(g.IntN(4))
}

func (g *generator) strategy() {
	if (g.Order || g.Values) && g.chance(35) {
		g.line("(strategy precedence)")
	} else {
		g.line("(strategy %s)", g.pick("lex", "mea"))
	}
}

func (g *generator) facts() {
	count := 6 + g.IntN(8)
	if g.Crowded {
		count = 45 + g.IntN(25)
	} else if g.Values {
		count += 5
	}
	for range count {
		g.fact()
	}
}

func (g *generator) fact() {
	g.made++
	g.line("%s", g.make(g.constant))
}

func (g *generator) planRules() (rules []member) {
	if g.Order {
		g.line("(ruleset first) (ruleset second) (ruleset inner :in first)")
		g.members = []member{{name: "first"}, {name: "second"}, {name: "inner", parent: "first"}}
	}
	count := 2 + g.IntN(5)
	if g.Crowded {
		count = 2
	} else if g.Dense {
		count = 1 + g.IntN(3)
	}
	for i := range count {
		r := member{name: fmt.Sprint("r", i)}
		if g.Order {
			r.parent, r.priority = g.pick("", "", "first", "second", "inner"), []int{0, 0, 0, 0, 5, -1}[g.IntN(6)]
		}
		rules = append(rules, r)
	}
	g.members = append(g.members, rules...)
	g.Shuffle(len(g.members), func(i, j int) { g.members[i], g.members[j] = g.members[j], g.members[i] })
	slices.SortStableFunc(g.members, func(a, b member) int { return b.priority - a.priority })
	return rules
}

// pair returns a form about two siblings, or nothing if it finds none.
func (g *generator) pair(verb string) string {
	for range 10 {
		i, j := g.IntN(len(g.members)), g.IntN(len(g.members))
		if a, b := g.members[i], g.members[j]; i < j && a.parent == b.parent {
			return fmt.Sprintf("(%s %s %s)", verb, a.name, b.name)
		}
	}
	return ""
}

func (g *generator) arrangement() string {
	if g.chance(50) {
		return g.pair(g.pick("precedes", "unprecedes"))
	}
	return fmt.Sprintf("(%s %s)", g.pick("activate", "deactivate"), g.members[g.IntN(len(g.members))].name)
}

// interlude runs a little, then meddles.
func (g *generator) interlude(round int) {
	if g.Events && !g.Brief {
		g.line("(commit)")
	} else {
		steps := 1 + g.IntN(6)
		g.line("(run %d)", steps)
		if round == 0 && !g.Order && !g.Events && g.chance(50) {
			g.line("(back %d)", 1+g.IntN(steps))
		}
	}
	if g.Commands && g.chance(30) {
		g.strategy()
	}
	if g.Commands && g.chance(40) {
		g.rule(member{name: g.pick("late", "later")})
	}
	if g.Commands && g.Order {
		g.line("%s", g.arrangement())
	}
	changes := 1 + g.IntN(4)
	if g.Values && g.Events { // few of them pass the conditions
		changes += 5
	}
	for range changes {
		switch tag := 1 + g.IntN(g.made+10*round); g.IntN(4) {
		case 0:
			g.line("(remove %d)", tag)
		case 1:
			g.fact()
		default:
			g.line("(modify %d ^x %s)", tag, g.constant("x"))
		}
	}
	if g.Commands && !g.Order && round == 1 && g.chance(30) {
		g.line("(excise r0)")
	}
	g.fact() // so that the input does not end on a run
}
