package test

import (
	"slices"
	"strings"
	"testing"

	"github.com/c5/c5"
)

// The working memory of Gordin and Pasik's Figure 1.
const fivePlayers = `(literalize player name team)
(make player ^team A ^name Jack) (make player ^team A ^name Janice)
(make player ^team B ^name Sue) (make player ^team B ^name Jack) (make player ^team B ^name Sue)
`

const switchTeams = `(p SwitchTeams { [player ^team A] <ATeam> } { [player ^team B] <BTeam> }
  :test ((count <ATeam>) == (count <BTeam>)) --> (set-modify <ATeam> ^team B) (set-modify <BTeam> ^team A))`

const keepNewest = `(bind <First> true)
  (foreach <P> descending (if (<First> == true) (bind <First> false) else (remove <P>)))`

func TestFiguresOfGordinAndPasik(t *testing.T) {
	withoutOlderSue := lines("1: (player ^name Jack ^team A)", "2: (player ^name Janice ^team A)",
		"4: (player ^name Jack ^team B)", "5: (player ^name Sue ^team B)")
	for name, c := range map[string]struct{ program, want string }{
		"1: six tuples": {`(p compete (player ^name <n1> ^team A) (player ^name <n2> ^team B) -->) (cs)`,
			lines("compete 2 5", "compete 1 5", "compete 2 4", "compete 1 4", "compete 2 3", "compete 1 3")},
		"2: one set": {`(p compete1 [player ^name <n1> ^team A] [player ^name <n2> ^team B] -->) (cs)`, lines("compete1 2 5")},
		"2: three mixed": {`(p compete2 [player ^name <n1> ^team A] (player ^name <n2> ^team B) -->) (cs)`,
			lines("compete2 2 5", "compete2 2 4", "compete2 2 3")},
		"3: new, same time, new time, fail": {`(p big { [player] <P> } :test ((count <P>) > 3) -->)
			(cs) (remove 1) (cs) (make player) (cs) (remove 7 5) (cs)`, lines("big 5", "big 5", "big 7")},
		"4: GroupByTeam": {`(p GroupByTeam [player ^team <t> ^name <n>] --> (foreach <t> (write <t>) (foreach <n> (write <n>))))`,
			lines("B Sue Jack A Janice Jack")},
		"5: SwitchTeams waits for equal teams": {switchTeams + `(cs)`, ""},
		"5: SwitchTeams": {switchTeams + `(remove 3) (run 1) (wm)`, lines("8: (player ^name Jack ^team B)",
			"10: (player ^name Janice ^team B)", "12: (player ^name Jack ^team A)", "14: (player ^name Sue ^team A)")},
		"5: GroupByA": {`(p GroupByA [player ^name <n1> ^team A] [player ^name <n2> ^team B]
			--> (foreach <n1> (write <n1>) (foreach <n2> (write <n2>))))`, lines("Janice Sue Jack Jack Sue Jack")},
		"5: RemoveDups": {`(p RemoveDups { [player ^name <n> ^team <t>] <P> } :scalar (<n> <t>) :test ((count <P>) > 1)
			--> ` + keepNewest + `) (run) (wm)`, withoutOlderSue},
		"5: AlternativeRemoveDups": {`(p AlternativeRemoveDups { [player ^name <n> ^team <t>] <P> }
			--> (foreach <n> (foreach <t> ` + keepNewest + `))) (run) (wm)`, withoutOlderSue},
	} {
		if got := output(t, fivePlayers+c.program); got != c.want {
			t.Errorf("Figure %s: got\n%swant\n%s", name, got, c.want)
		}
	}
}

const figure6 = `(literalize E name salary) (literalize W name job)
(p rule-1 (E ^name <x> ^salary <s>) { [W ^name <x> ^job clerk] <W> } --> (write <s> (count <W>) (crlf)))
(make W ^name Mike ^job clerk) (make E ^name Mike ^salary 20000)
(make W ^name Mike ^job clerk) (make E ^name Mike ^salary 25000)`

func TestFigure6HasTwoGroups(t *testing.T) {
	if got := output(t, figure6); got != lines("25000 2", "20000 2") {
		t.Errorf("got %q", got)
	}
}

func TestSwitchTeamsAsPrintedNeverStops(t *testing.T) {
	if got := execute(t, compile(t, fivePlayers+switchTeams+"(remove 3)"), c5.Options{MaxFirings: 1000}); !got.Stopped {
		t.Errorf("it stopped after %v", got.Trace)
	}
}

func TestAggregatesAreExact(t *testing.T) {
	const rule = `(p total [v <x>] --> (write (sum <x>) (avg <x>) (min <x>) (max <x>) (crlf)))`
	for facts, want := range map[string]string{
		"(make v 1e16) (make v 1.0) (run) (remove 1)":                              "1.0 1.0 1.0 1.0",
		"(make v 0.5) (make v 2) (run) (remove 1)":                                 "2 2.0 2 2",
		"(make v 1e308) (make v 1e308) (make v -1e308) (make v -1e308) (make v 1)": "1.0 0.2 -1.0e+308 1.0e+308",
		"(make v 9223372036854775807) (make v 5) (make v -9223372036854775807)":    "5 1.6666666666666667 -9223372036854775807 9223372036854775807",
		"(make v none) (make v)":                                                   "0 nil nil nil",
	} {
		if got := output(t, rule+facts); !strings.HasSuffix("\n"+got, "\n"+want+"\n") {
			t.Errorf("%s: got %q, want %q last", facts, got, want)
		}
	}
}

func TestExamplesOfThePrioritiesPaper(t *testing.T) {
	for _, c := range []struct {
		rules       int
		pairs, want string
	}{
		{4, "(precedes r3 r0) (precedes r2 r1)", "r3 r0 r2 r1"},
		{3, "(precedes r2 r0)", "r2 r0 r1"}, // comparing unrelated rules by age would give a cycle
		// Both precede r0, which so cannot tell them apart; r1 and r2 are their distinguished rules.
		{7, "(precedes r6 r3 r0) (precedes r3 r1) (precedes r5 r4 r0) (precedes r4 r2)", "r6 r3 r5 r4 r0 r1 r2"},
	} {
		program := c.pairs + repeat(c.rules, "(p r%d (go) -->)")
		if got := compile(t, program).Rules(); !slices.Equal(got, strings.Fields(c.want)) {
			t.Errorf("%s: got %v, want %s", c.pairs, got, c.want)
		}
	}
}
