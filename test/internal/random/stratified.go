package random

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Stratified returns a deductive program over the given relations e0 and e1 and the derived d0 to
// d3. Rules for d0 and d1 are named a..., and may read each other; those for d2 and d3 are named
// b..., and may also negate and count the first two.
func Stratified(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 6))}
	g.line("(ruleset all :deductive)")
	for _, class := range []string{"e0", "e1", "d0", "d1", "d2", "d3"} {
		g.line("(relation %s x y)", class)
	}
	for _, i := range g.Perm(5 + g.IntN(6)) {
		complete, open := []string{"e0", "e1"}, []string{"d0", "d1"}
		if i%2 == 1 {
			complete, open = append(complete, open...), []string{"d2", "d3"}
		}
		g.derivation(fmt.Sprintf("%c%d", 'a'+i%2, i), complete, open)
	}
	for range 8 + g.IntN(8) {
		g.line("(make %s ^x %d ^y %d)", g.pick("e0", "e0", "e1", "e1", "d0"), g.IntN(5), g.IntN(5))
	}
	return g.text.String()
}

func (g *generator) derivation(name string, complete, open []string) {
	bound := []string{"<a>", "<b>"}
	known := func() string {
		if g.chance(12) {
			return fmt.Sprint(g.IntN(4))
		}
		return g.pick(bound...)
	}
	readable := append(append([]string{}, complete...), open...)
	parts := []string{fmt.Sprintf("(%s ^x <a> ^y <b>)", g.pick(readable...))}
	for i := range g.IntN(3) {
		fresh, fields := fmt.Sprintf("<v%d>", i), g.Perm(2)
		parts = append(parts, fmt.Sprintf("(%s ^%c %s%s ^%c %s)", g.pick(readable...), "xy"[fields[0]], g.pick("", "", "", "", "> "), known(), "xy"[fields[1]], fresh))
		bound = append(bound, fresh)
	}
	second := known()
	switch g.IntN(9) {
	case 0, 1:
		parts = append(parts, fmt.Sprintf("-(%s ^x %s ^y %s)", g.pick(complete...), known(), known()))
	case 2:
		parts = append(parts, fmt.Sprintf("-((%s ^x %s ^y <n>) -(%s ^y <n>))", g.pick(complete...), known(), g.pick(complete...)))
	case 3:
		parts, second = append(parts, fmt.Sprintf("[%s ^x %s ^y <s>]", g.pick(complete...), known())), "(count <s>)"
	case 4:
		second = "(compute (" + second + ` + 1) \\ 5)`
	}
	g.line("(p %s :in all %s %s --> (make %s ^x %s ^y %s))", name, g.pick("", "", ":fire all"), strings.Join(parts, " "), g.pick(open...), known(), second)
}
