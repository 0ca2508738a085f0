package random

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Derivations returns a deductive program with a script that interrupts it: short runs, new and removed
// elements, queries, and changes to the rules and the strategy. The classes are as for Stratified, but e1
// is no relation, so it may hold equal elements.
func Derivations(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 17))}
	g.line("(ruleset low :deductive) (ruleset high :deductive) (literalize e1 x y)")
	for _, class := range []string{"e0", "d0", "d1", "d2", "d3"} {
		g.line("(relation %s x y)", class)
	}
	var low []string
	for _, i := range g.Perm(4 + g.IntN(5)) {
		if name := fmt.Sprint("r", i); i%2 == 0 {
			low = append(low, name)
			g.plainDerivation(name+" :in low", []string{"e0", "e1"}, []string{"d0", "d1"})
		} else {
			g.plainDerivation(name+" :in high", []string{"e0", "e1", "d0", "d1"}, []string{"d2", "d3"})
		}
	}
	if g.chance(15) {
		g.line("(control low (saturate (seq (%s %s) %s)))", g.pick("all", "seq"), low[0], strings.Join(low[1:], " "))
	}
	if g.chance(30) {
		g.line("(p feed (d2 ^x <a> ^y <b>) -(e1 ^x <b> ^y <a>) --> (make e1 ^x <b> ^y <a>))")
	}
	facts := func(count int) {
		for range count {
			g.line("(make %s ^x %d ^y %d%s)", g.pick("e0", "e0", "e1", "e1", "d0"), g.IntN(5), g.IntN(5), g.pick("", "", "", ".0"))
		}
	}
	facts(8 + g.IntN(12))
	for range g.IntN(10) {
		g.line("(run %d)", 1+g.IntN(12))
		switch g.IntN(20) {
		case 0, 1:
			g.line("(unmake %s ^x %d ^y %d)", g.pick("e0", "d0", "d1", "d2"), g.IntN(5), g.IntN(5))
		case 2:
			g.line("(query d%d ^x %d)", g.IntN(4), g.IntN(5))
		case 3:
			g.line("(strategy %s)", g.pick("mea", "lex", "precedence"))
		case 4:
			g.line("(%s)", g.pick("precedes r2 r0", "deactivate r1", "activate r1", "back 2"))
		case 5, 6, 7:
			g.line("(cs)")
		default:
			facts(1 + g.IntN(4))
		}
	}
	g.line("(run)")
	return g.text.String()
}

func (g *generator) plainDerivation(name string, complete, open []string) {
	bound := []string{"<a>", "<b>"}
	known := func() string {
		if g.chance(10) {
			return fmt.Sprint(g.IntN(4))
		}
		return g.pick(bound...)
	}
	tested := func() string { return g.pick("", "", "", "", "", "> ", "<> ") + known() }
	readable := append(append([]string{}, complete...), open...)
	parts := []string{fmt.Sprintf("(%s ^x <a> ^y { <b> %s })", g.pick(readable...), g.pick("", "", "", "<a>", ">= <a>", "<< 1 2 3 >>"))}
	for i := range g.IntN(4) {
		fresh, fields := fmt.Sprintf("<v%d>", i), g.Perm(2)
		if g.chance(25) {
			parts = append(parts, fmt.Sprintf("-(%s ^x %s)", g.pick(complete...), g.pick(tested()+" ^y "+tested(), "<n> ^y { <n> "+tested()+" }")))
			continue
		}
		parts = append(parts, fmt.Sprintf("(%s ^%c %s ^%c %s)", g.pick(readable...), "xy"[fields[0]], tested(), "xy"[fields[1]], fresh))
		bound = append(bound, fresh)
	}
	head := func() string { return fmt.Sprintf("(make %s ^x %s ^y %s)", g.pick(open...), known(), known()) }
	actions := g.pick(head(), head(), head(), head()+head(), head()+"(write <a> <b> (crlf))", "(if (<a> > <b>) "+head()+")",
		fmt.Sprintf(`(bind <c> (compute 4 - %s)) (make %s ^x <c> ^y %s)`, known(), g.pick(open...), known()))
	priority := ":priority 1"
	if strings.HasPrefix(name, "r0") { // it may be made to precede another
		priority = ""
	}
	g.line("(p %s %s %s --> %s)", name, g.pick("", "", "", "", priority, ":fire all"), strings.Join(parts, " "), actions)
}
