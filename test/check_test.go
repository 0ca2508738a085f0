package test

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestCheckWarnsOfSlipsAndNotOfTheirRepairs(t *testing.T) {
	const shop = `(literalize order id state total) (literalize hold id totals) (literalize ghost)
		(make order ^id 1 ^state pending ^total 5) (make hold ^id 1)`
	const view = `(relation id n) (ruleset v :maintained) (p ids :in v (order ^id <n>) --> (make id ^n <n>))`
	const ship, drop = `(p ship (order ^id <i>) --> (write <i>) (remove 1))`, `(p drop (order ^id <i>) --> (modify 1 ^id <i>) (halt))`
	for _, c := range []struct{ rules, want string }{
		{`(p r (ghost) --> (halt))`, "unmade-class"},
		{`(p r (ghost) --> (halt)) (p s (hold) --> (make ghost))`, ""},
		{`(p r (order ^totals 5) --> (halt))`, "foreign-attribute"},
		{`(p r (hold) --> (make order ^totals 5))`, ""}, // a warning of the load
		{`(p r (order ^state pendng) --> (halt))`, "misspelt-constant"},
		{`(p r (order ^state pending) --> (modify 1 ^state pendign))`, "misspelt-constant"},
		{`(p r (order ^id <number>) (hold ^id <numbr>) --> (write <number>))`, "misspelt-variable"},
		{`(p r (order ^id <i>) --> (halt))`, "single-use-variable"},
		{`(p r (order ^id <_i>) --> (halt))`, ""},
		{`(p r (order ^total {> 5 <= 5}) --> (halt))`, "contradiction"},
		{`(p r (order ^total {>= 5 <= 5}) --> (halt))`, ""},
		{`(p r (order ^id {<i> > 5}) (hold ^id {<i> < 2}) --> (halt))`, "contradiction"},
		{`(p r (order ^id <i>) - (order ^id <i>) --> (halt))`, "contradiction"},
		{`(p r (order ^id <i>) - (order ^id > <i>) --> (halt))`, ""},
		{`(p r (order ^total <t>) --> (modify 1 ^total (compute <t> + 1)))`, "loop"},
		{`(p r (order ^total {<t> < 9}) --> (modify 1 ^total (compute <t> + 1)))`, ""},
		{`(p r (order ^id 1) --> (modify 1 ^id 2)) (p s (order ^id 2) --> (modify 1 ^id 1))`, "loop"},
		{`(p r (hold ^id <i>) (order ^total < <i>) --> (modify 2 ^total <i>))`, ""},
		{`(p r (order ^id <i>) - (order ^id (calc <i> + 1)) --> (halt))`, ""},
		{`(p r (order ^id <i>) - (order ^id <i> :test (<i> > 5)) --> (halt))`, ""},
		{`(p r (order ^total <t> :test (<t> < 9)) --> (modify 1 ^total (calc <t> + 1)))`, ""},
		{`(p r (hold ^id <i>) (order ^total < (calc <i> * 9)) --> (modify 2 ^total (calc <i> * 9)))`, ""},
		{`(p r (order ^id <i> ^total <t> :test (<i> < 9)) --> (modify 1 ^total (calc <t> + 1)))`, "loop"},
		{`(p r (order ^id 1) --> (modify 1 ^id 2)) (p s (order ^id 2 ^total <t> :test (<t> > 9)) --> (modify 1 ^id 1))`, ""},
		{`(relation name n) (make name ^n a) (p r (name ^n <n>) --> (make name ^n (upper <n>)))`, ""},
		{`(p r - (ghost) --> (make ghost))`, ""},
		{`(p r (order ^state {> 2026-01-01 < 2026-04-01}) --> (halt))`, ""},
		{`(p r (order ^state {> 2026-04-01 < 2026-01-01}) --> (halt))`, "contradiction"},
		{`(p r (order ^total <t> :test (<t> > 5)) --> (remove 1)) (p s (order ^total <t> :test (<t> <= 5)) --> (remove 1))`, ""},
		{`(literalize site zip open) (types site ^zip text ^open boolean) (make site ^zip 02134 ^open TRUE) (p r (site ^zip 02134 ^open true) --> (halt))`, ""},
		{`(p r (order ^total <t>) --> (write (compute <t> * 2 + 1)))`, "mixed-operators"},
		{`(p r (order ^total <t>) --> (if ((compute <t> - 2 - 1) > 0) (halt)))`, "mixed-operators"},
		{`(p r (order ^total <t>) (hold ^id (compute <t> * 3 // 2)) --> (halt))`, "mixed-operators"},
		{`(p r [order ^total <t>] --> (write (sum (compute <t> * 2 + 1)) (max (compute <t> * 2 + 1))))`, "mixed-operators"},
		{`(write (compute 3 * 2 + 1))`, "mixed-operators"},
		{`(p r (order ^total <t>) --> (write (compute 1 + <t> - 2 * 3 * <t>) (compute <t> * (2 + 1)) (calc <t> * 2 + 1)))`, ""},
		{view + `(p r :in v (id ^n <n>) --> (make id ^n (calc <n> + 1)))`, "loop"},
		{view + `(relation free n) (p r :in v (id ^n <n>) -(hold ^id <n>) --> (make free ^n <n>)) (p s (order ^id <n>) -(id ^n <n>) --> (halt))`, ""},
		{view + `(p r :updated (id) --> (halt))`, "contradiction"},
		{view + `(p r :inserted (id) --> (halt))`, ""},
		{ship + drop, "unordered-rules"},
		{ship + drop + `(precedes ship drop)`, ""},
	} {
		var codes []string
		for _, f := range compile(t, shop+c.rules).Check() {
			if !f.Minor {
				codes = append(codes, f.Code)
			}
		}
		if got := strings.Join(codes, " "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.rules, got, c.want)
		}
	}
}

func TestCheckNotes(t *testing.T) {
	const shop = `(literalize line sku product qty due) (literalize product id sku price) (make line ^due 2026-03-01) (make product)`
	for rule, want := range map[string]string{
		`[line ^sku <s>] [product ^sku <s> ^price <p>] --> (write (sum <p>))`:                       "sum-over-lookup",
		`[product ^id <s> ^price <p>] [line ^product <s>] --> (write (sum <p>))`:                    "sum-over-lookup",
		`[line ^sku <s>] [product ^sku <s> ^price <p>] --> (write (sum <p> :each 1) (max <p>))`:     "",
		`[line ^sku <s> ^qty <q>] [product ^sku <s> ^price <p>] --> (write (sum (calc <q> * <p>)))`: "",
		`[product ^id <s>] [line ^product <s> ^qty <q>] --> (write (sum <q>))`:                      "",
		`(line ^due < 2026-04-01) --> (halt)`:                                                       "",
	} {
		var codes []string
		for _, f := range compile(t, shop+"(p r "+rule+")").Check() {
			codes = append(codes, f.Code)
		}
		if got := strings.Join(codes, " "); got != want {
			t.Errorf("%s: got %q, want %q", rule, got, want)
		}
	}
}

func TestCheckCopesWithManyRules(t *testing.T) {
	var text strings.Builder
	text.WriteString("(literalize job step) (literalize item n) (make job ^step s0) (make item)")
	for i := range 10_000 {
		fmt.Fprintf(&text, "(p r%d (job ^step s%[1]d) (item ^n <n>) --> (modify 1 ^step t%[1]d) (modify 2 ^n <n>))\n", i)
	}
	program, start := compile(t, text.String()), time.Now()
	program.Check()
	if elapsed := time.Since(start); elapsed > 20*time.Second {
		t.Errorf("took %v", elapsed)
	}
}
