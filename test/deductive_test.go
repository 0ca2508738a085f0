package test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/test/internal/model"
	"github.com/c5/c5/test/internal/random"
)

const kin = `(relation parent par child) (relation ancestor asc desc) (ruleset kin :deductive)
(p base :in kin (parent ^par <a> ^child <d>) --> (make ancestor ^asc <a> ^desc <d>))
(p step :in kin (parent ^par <a> ^child <x>) (ancestor ^asc <x> ^desc <d>) --> (make ancestor ^asc <a> ^desc <d>))
`

func pairs(class string, pairs ...string) (facts string) {
	for _, pair := range pairs {
		facts += fmt.Sprintf("(make %s ^%s)", class, strings.NewReplacer(" ", map[string]string{"parent": " ^child ", "g": " ^to "}[class]).Replace(pair))
	}
	return strings.NewReplacer("parent ^", "parent ^par ", "g ^", "g ^from ").Replace(facts)
}

func TestAncestor(t *testing.T) {
	cyclic := kin + pairs("parent", "a b", "b c", "c b")
	const closure = "a b, a c, b b, b c, c b, c c"
	for control, want := range map[string]string{
		"": closure,
		"(control kin (seq (saturate (all base)) (saturate (all step))))":                       closure,
		"(control kin (saturate (or step base)))":                                               closure,
		"(control kin (repeat 3 base) (saturate step))":                                         closure,
		"(control kin (all base :where (1 ^child c)) (saturate (step :where (2 ^desc c))))":     "a c, b c, c c",
		"(control kin (all base :where (1 ^child b)) (saturate (all step :where (2 ^desc b))))": "a b, b b, c b",
	} {
		if got := project(started(t, cyclic+control), "ancestor", "asc", "desc"); got != want {
			t.Errorf("%s: got %s", control, got)
		}
	}
	err := compile(t, cyclic+"(control kin (seq (all base) step))").NewEngine(c5.Options{}).Run(t.Context())
	if err == nil || !strings.Contains(err.Error(), "before a stable state: rule step can still fire") {
		t.Errorf("got %v", err)
	}
}

func TestWingsHasNoStableState(t *testing.T) {
	const wings = `(relation penguins name) (relation crows name) (relation birds name) (relation fly name) (ruleset wings :deductive)
		(p t1 :in wings (penguins ^name <n>) --> (make birds ^name <n>)) (p t2 :in wings (crows ^name <n>) --> (make birds ^name <n>))
		(p t3 :in wings (birds ^name <n>) --> (make fly ^name <n>)) (p t4 :in wings (penguins ^name <n>) --> (unmake fly ^name <n>))`
	for _, control := range []string{"", "(control wings (saturate (all t1) (all t2) (all t3) (all t4)))"} {
		engine := compile(t, wings+control+repeat(100, "(make penguins ^name p%[1]d) (make crows ^name c%[1]d)")).NewEngine(c5.Options{MaxFirings: 1000})
		if err := engine.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "no stable state") || !strings.HasSuffix(err.Error(), "the rules t3, t4") {
			t.Errorf("%s: got %v", control, err)
		}
	}
}

func TestGraphReduction(t *testing.T) {
	program := `(relation g from to) (ruleset shrink :deductive)
		(p reduce :in shrink (g ^from <a> ^to <b>) (g ^from <b> ^to <c>) -(g ^from <> <a> ^to <b>) -(g ^from <b> ^to <> <c>)
		  --> (make g ^from <a> ^to <c>) (unmake g ^from <a> ^to <b>) (remove 2))` + pairs("g", "a b", "b c", "c d")
	for firing, want := range map[string]string{"reduce": "a d", "(all reduce)": "a c, b d"} {
		if got := project(started(t, program+"(control shrink (saturate "+firing+"))"), "g", "from", "to"); got != want {
			t.Errorf("%s: got %s", firing, got)
		}
	}
}

func TestADeductiveFiringIsOneUpdate(t *testing.T) {
	const classes = "(relation a x) (relation b x) (ruleset d :deductive)"
	for program, want := range map[string]string{
		// Making and unmaking one tuple cancel, so the rule is never enabled.
		"(p r :in d (a ^x <x>) --> (write fired) (make b ^x <x>) (unmake b ^x <x>)) (make a ^x 1)": "",
		// There is no refraction: what an ordinary rule removes comes back, before the next fires.
		`(p r :in d (a ^x <x>) --> (write derived) (make b ^x <x>)) (p take (turn) (b) --> (write taken) (remove 1 2))
		 (make a ^x 1) (make a ^x 1.0) (make turn) (make turn) (make turn)`: "derived taken derived taken derived taken derived\n",
		"(p r :in d (a ^x { <x> < 3 }) --> (modify 1 ^x (compute <x> + 1))) (make a ^x 1) (make a ^x 3) (query a)":                                  "(a ^x 3)\n",
		"(p r :in d [a ^x <x>] --> (make b ^x (sum <x>))) (p s :in d (a ^x { <x> < 4 }) --> (make a ^x (compute <x> + 1))) (make a ^x 1) (query b)": "(b ^x 10)\n",
	} {
		if got := output(t, classes+program); got != want {
			t.Errorf("%s\ngot %q", program, got)
		}
	}
}

func TestEndlessDerivationIsStopped(t *testing.T) {
	err := compile(t, `(relation n x) (ruleset d :deductive) (p next :in d (n ^x <x>) --> (make n ^x (compute <x> + 1))) (make n ^x 0)`).
		NewEngine(c5.Options{MaxFirings: 500}).Run(t.Context())
	if stop, ok := errors.AsType[*c5.StopError](err); !ok || stop.Busiest[0] != (c5.RuleCount{Rule: "next", Firings: 500}) {
		t.Errorf("got %v", err)
	}
}

func TestABoundQueryDerivesOneFamily(t *testing.T) {
	program := compile(t, kin+repeat(1000, "(make parent ^par gran%[1]d ^child mum%[1]d) (make parent ^par mum%[1]d ^child kid%[1]d)"))
	for _, where := range []c5.Fields{{"desc": c5.Symbol("kid7")}, {"asc": c5.Symbol("gran7")}} {
		engine := program.NewEngine(c5.Options{})
		rows, err := engine.Query(t.Context(), "ancestor", where)
		if stats := engine.Stats(); err != nil || len(rows) != 2 || stats.Elements > 2003 || stats.Firings > 3 {
			t.Errorf("%v: %v, %v, %+v", where, rows, err, stats)
		}
		if check(t, engine.Run(t.Context())); engine.Stats().Elements != 5000 {
			t.Errorf("a run afterwards leaves %d elements", engine.Stats().Elements)
		}
	}
}

func tuples(elements []c5.Element) (described []string) {
	for _, e := range elements {
		described = append(described, model.Describe(0, e.Class(), map[string]string{"x": e.Get("x").String(), "y": e.Get("y").String()}))
	}
	slices.Sort(described)
	return described
}

func TestStratifiedProgramsAgreeWithANaiveFixpoint(t *testing.T) {
	t.Parallel()
	derived := 0
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		text := random.Stratified(seed)
		want, affordable := model.Fixpoint(text)
		if !affordable {
			continue
		}
		program := compile(t, text)
		engine := program.NewEngine(c5.Options{})
		check(t, engine.Run(t.Context()))
		if got := tuples(slices.Collect(engine.Elements())); !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v\n%s", seed, got, want, text)
		}
		derived += int(engine.Stats().Firings)
		asked := program.NewEngine(c5.Options{}) // one engine for several queries, whose results must not mislead each other
		for i := range uint64(4) {
			class, attribute, value := fmt.Sprint("d", (seed+i)%4), []string{"x", "y"}[(seed/4+i)%2], c5.Int(int64(seed/8+i)%4)
			rows, err := asked.Query(t.Context(), class, c5.Fields{attribute: value})
			filtered := slices.DeleteFunc(slices.Collect(engine.Elements(class)), func(e c5.Element) bool { return e.Get(attribute) != value })
			if check(t, err); !slices.Equal(tuples(rows), tuples(filtered)) {
				t.Fatalf("seed %d: (query %s ^%s %v) gives %v, want %v\n%s", seed, class, attribute, value, rows, filtered, text)
			}
		}
	}
	if derived < 5*int(*seeds) {
		t.Errorf("only %d tuples were derived", derived)
	}
}

func TestRecursionAgreesWithSQL(t *testing.T) {
	const sameGeneration = `(relation peer a b)
		(p siblings :in kin (parent ^par <p> ^child <a>) (parent ^par <p> ^child <b>) --> (make peer ^a <a> ^b <b>))
		(p cousins :in kin :fire all (parent ^par <p> ^child <a>) (peer ^a <p> ^b <q>) (parent ^par <q> ^child <b>) --> (make peer ^a <a> ^b <b>))`
	onBoth(t, func(db database) {
		db.exec(`CREATE TABLE parent (par int, child int); CREATE TABLE ancestor ("asc" int, "desc" int); CREATE TABLE peer (a int, b int)`)
		for seed := range uint64(20) {
			random := rand.New(rand.NewPCG(seed, 0))
			db.exec("DELETE FROM parent; DELETE FROM ancestor; DELETE FROM peer")
			for range 25 {
				db.exec(fmt.Sprintf("INSERT INTO parent VALUES (%d, %d)", random.IntN(20), random.IntN(20)))
			}
			for range 2 { // the second run finds the tuples of the first
				engine := db.connect(dbbridge.Options{}, kin+sameGeneration)
				check(db, errors.Join(engine.Run(db.Context()), engine.Close(), engine.bridge.Close()))
			}
			db.expect("SELECT * FROM ancestor ORDER BY 1, 2", db.rows(`WITH RECURSIVE c(a, d) AS (SELECT par, child FROM parent
				UNION SELECT par, d FROM parent, c WHERE child = a) SELECT * FROM c ORDER BY 1, 2`))
			db.expect("SELECT * FROM peer ORDER BY 1, 2", db.rows(`WITH RECURSIVE c(a, b) AS (SELECT x.child, y.child FROM parent x, parent y WHERE x.par = y.par
				UNION SELECT x.child, y.child FROM parent x, c, parent y WHERE x.par = a AND y.par = b) SELECT * FROM c ORDER BY 1, 2`))
		}
	})
}

func TestQueriesAgreeWithARunWhenConditionsCompute(t *testing.T) {
	const graph = `(relation g x y) (relation d x y) (relation e x y) (relation never) (ruleset s :deductive)
		(make g 0 1) (make g 1 2) (make g 2 3) (make g 3 4) (make g 4 2) (make g 1.0 4) (make g 2 nil) (make g 0 0)
		(p base :in s (g <a> <b>) --> (make e <a> <b>))`
	// Of two equal tuples, one with 1 and one with 1.0, a relation keeps whichever comes first.
	spell := func(e c5.Element) string { return strings.ReplaceAll(fmt.Sprint(e.Get("x"), e.Get("y")), ".0", "") }
	same := func(a, b c5.Element) bool { return spell(a) == spell(b) }
	for _, rules := range []string{
		`(e <a> <b>) (e (calc <a> + 1) <c>) --> (make d <a> <c>)`,
		`(e <a> <b>) (e <c> > (calc <a> + <b>)) --> (make d <c> <b>)`,
		`(e <a> <b>) (e <b> <c> :test ((calc <a> + <c>) > 3)) --> (make d <c> <a>)`,
		`(e <a> { <b> (calc <a> + 1) }) --> (make d <a> <b>)) (p more :in s (d <a> <b>) (d <b> { <c> < (calc <a> + 4) }) --> (make d <a> <c>)`,
		`(e <a> <b>) (e <c> << (calc <a> * 2) 3 >>) --> (make d <b> <c>)`,
		`(e <a> <b> :test ((length (concat <a>)) == 3)) --> (make d <a> <b>)`,
		`(e <a> <b>) -(e (calc <a> + 2)) --> (make d <a> <b>)`,
		`(e <a> <b>) -((e <b> <c>) (e <c> <f>) :test ((calc <f> - <a>) > 1)) --> (make d <b> <a>)`,
		`-(never) (e <a> <b>) --> (make d (calc <a> + 1) <b>)`,
		`-(e 9) --> (make d 1 2)) (p not :in s -(e 1) --> (make d 2 1)`,
		`(e <a> <b>) [e <b> <c>] --> (make d <a> (sum (calc <c> + <a>)))`,
	} {
		program := compile(t, graph+"(p r :in s "+rules+")")
		whole, found := program.NewEngine(c5.Options{}), 0
		check(t, whole.Run(t.Context()))
		for _, attribute := range []string{"x", "y"} {
			for n := range int64(6) {
				where := c5.Fields{attribute: c5.Int(n)}
				want, err := whole.Query(t.Context(), "d", where)
				check(t, err)
				got, err := program.NewEngine(c5.Options{}).Query(t.Context(), "d", where)
				if found += len(want); err != nil || !slices.EqualFunc(got, want, same) {
					t.Errorf("%s: %v gives %v, %v; want %v", rules, where, got, err, want)
				}
			}
		}
		if found == 0 {
			t.Errorf("%s derives nothing", rules)
		}
	}
}
