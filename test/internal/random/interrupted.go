package random

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// An Interrupted is a program that runs a few steps at a time, between commands that look and meddle.
// Some of its classes are relations, which deductive rules may fill.
type Interrupted struct {
	Declarations string
	Facts        []string // distinct, and class by class, as tables would load them
	Rest         string
}

// Interrupt returns the interrupted program of a seed. It uses back if the features have Commands.
func Interrupt(seed uint64, features Features) (p Interrupted) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 7)), Features: features}
	p.Declarations = Classes
	var relations []string
	for _, class := range []string{"item", "link", "mark"} {
		if g.chance(50) {
			relations = append(relations, class)
			p.Declarations = strings.Replace(p.Declarations, "literalize "+class, "relation "+class, 1)
		}
	}
	for range 8 + g.IntN(8) {
		p.Facts = append(p.Facts, g.make(g.constant))
	}
	p.Facts = append(p.Facts, fmt.Sprintf("(make %s ^x 7 ^y 7 ^k g%d)", g.class(), 1+g.IntN(2)))
	slices.Sort(p.Facts)
	p.Facts = slices.Compact(p.Facts)

	g.strategy()
	for _, r := range g.planRules() {
		g.rule(r)
	}
	if g.Sets && g.chance(60) { // the general rules seldom have an action that SQL does in one statement
		class := g.class()
		g.line("(p sweep (phase) { [%s ^x %s ^y <y>] <S> } --> %s %s)", class, g.pick("> 0", "< 2", "1"),
			g.pick("(set-remove <S>)", "(set-modify <S> ^x (compute <y> + 2))", "(set-modify <S> ^k red) (set-modify <S> ^x 2)"),
			g.pick("", "(halt)", "(make "+class+" ^x 1 ^y (max <y>) ^k red)", "(make "+class+" ^x 0 ^y 0 ^k (genatom))"))
	}
	if relations != nil && g.chance(50) {
		g.line("(ruleset derive :deductive)")
		for i := range 1 + g.IntN(2) {
			g.line("(p d%d :in derive %s (%s ^x <a> ^y <b> ^k <k>) %s --> (make %s ^x %s ^y %s ^k <k>))", i, g.pick("", ":fire all", ":fire all", ":fire all"),
				g.class(), g.pick("", "("+g.class()+" ^x <b>)"), g.pick(relations...), g.pick("<a>", "<b>"), g.pick("<a>", "1"))
		}
		if class := g.pick(relations...); g.chance(25) {
			g.line("(p drop :in derive (%s ^x 3 ^k %s) --> (remove 1))", class, g.constant("k"))
		}
	}
	g.line("(make phase ^x 0)")
	for round := range 4 {
		g.line("(run %d)", 1+g.IntN(3))
		if g.Commands && g.chance(50) {
			g.line("(back 1)")
		}
		for range 1 + g.IntN(3) {
			g.command(1 + g.IntN(len(p.Facts)+12*round))
		}
	}
	g.line("(run 3)")
	p.Rest = g.text.String()
	return p
}

func (g *generator) command(tag int) {
	switch g.IntN(10) {
	case 0:
		g.line("(remove %d)", tag)
	case 1, 2:
		g.fact()
	case 3:
		g.line("(wm %d %d %d)", tag, tag+1, tag+2)
	case 4:
		g.line("(ppwm %s ^x %s)", g.class(), g.constant("x"))
	case 5:
		g.line("%s", g.pick("(wm)", "(query "+g.class()+" ^x 1)", "(matches r0)", "(why-not r1)"))
	case 6, 7:
		g.line("(cs)")
	case 8:
		g.strategy()
	default:
		g.line("%s", g.pick("(rollback)", "(commit)", fmt.Sprintf("(modify %d ^x 1)", tag)))
	}
}
