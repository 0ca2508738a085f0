package test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

const company = `(literalize emp no name salary dno jno) (literalize dept dno title manager) (literalize job jno paygrade)
(literalize note who was now)
(make dept ^dno 5 ^title Toy ^manager 1) (make dept ^dno 6 ^title Shoe ^manager 2) (make dept ^dno 7 ^title Hat ^manager 3)
(make job ^jno 1 ^paygrade 10) (make job ^jno 2 ^paygrade 20)
(make emp ^no 1 ^name Ann ^salary 100 ^dno 0 ^jno 2) (make emp ^no 2 ^name Cy ^salary 100 ^dno 5 ^jno 2)
(make emp ^no 3 ^name Di ^salary 80 ^dno 6 ^jno 1) (make emp ^no 4 ^name Ed ^salary 60 ^dno 0 ^jno 1)
(commit)
`

const raised = `:updated ^salary (emp ^name <n> ^salary <new> ^dno <d>) :previous (emp ^salary <old>) :test (<new> > (compute <old> * 1.1))`

// In each, the employees have the tags 6 to 9. The result is their names and salaries, then the notes.
var paperRules = map[string]struct{ program, want string }{
	"Widom and Finkelstein: the salary cut": {`(p cut :inserted { [emp ^salary <s>] <new> } [emp ^salary <any>]
		(dept ^dno 5 ^manager <m>) (emp ^no <m> ^salary <boss>) :test ((avg <any>) > <boss>)
		--> (set-modify <new> ^salary (compute (<s> * 9) // 10)))
		(make emp ^no 5 ^name Flo ^salary 100) (commit) (make emp ^no 6 ^name Gus ^salary 300) (make emp ^no 7 ^name Hal ^salary 200)`,
		"Ann 100, Cy 100, Di 80, Ed 60, Flo 100, Gus 270, Hal 180 / "},
	"Widom and Finkelstein: the cascaded delete": {`(p cascade :deleted [emp ^no <m>] { [dept ^manager <m> ^dno <d>] <D> }
		:optional { [emp ^dno <d>] <E> } --> (set-remove <E>) (set-remove <D>)) (remove 6)`, "Ed 60 / "},
	"Widom and Finkelstein: rollback": {`(p refuse ` + raised + ` --> (rollback too much for <n>))
		(modify 9 ^salary 61) (modify 8 ^salary 100) (commit) (modify 7 ^salary 101)`, "Ann 100, Cy 101, Di 80, Ed 60 / "},
	"Ariel: NoBobs sees the logical event": {`(p NoBobs :inserted (emp ^name Bob) --> (remove 1))
		(make emp ^no 5 ^name ||) (modify 10 ^name Bob) (modify 9 ^name Bob)`, "Ann 100, Bob 60, Cy 100, Di 80 / "},
	"Ariel: raiseLimit": {`(p raiseLimit ` + raised + ` --> (make note ^who <n> ^was <old> ^now <new>))
		(modify 7 ^salary 120) (modify 8 ^salary 90) (modify 9 ^salary 61)`, "Ann 100, Cy 120, Di 90, Ed 61 / Cy 100 120, Di 80 90"},
	"Ariel: toyRaiseLimit": {`(p toyRaiseLimit ` + raised + ` (dept ^dno <d> ^title Toy) --> (make note ^who <n> ^was <old> ^now <new>))
		(modify 7 ^salary 120) (modify 8 ^salary 90)`, "Ann 100, Cy 120, Di 90, Ed 60 / Cy 100 120"},
	"Ariel: findDemotions": {`(p findDemotions :updated ^jno (emp ^name <n> ^jno <new>) :previous (emp ^jno <old>)
		(job ^jno <old> ^paygrade <g>) (job ^jno <new> ^paygrade < <g>) --> (make note ^who <n> ^was <old> ^now <new>))
		(modify 7 ^jno 1) (modify 8 ^jno 2) (modify 6 ^salary 90)`, "Ann 90, Cy 100, Di 80, Ed 60 / Cy 2 1"},
}

// project lists some attributes of a class as testdb lists rows, sorted.
func project(engine *c5.Engine, class string, attributes ...string) string {
	var rows []string
	for element := range engine.Elements(class) {
		var cells []string
		for _, attribute := range attributes {
			cells = append(cells, element.Get(attribute).String())
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	slices.Sort(rows)
	return strings.Join(rows, ", ")
}

func checkPaperRule(t *testing.T, engine *c5.Engine, name string) {
	t.Helper()
	err := engine.Execute(t.Context())
	if rollback, ok := errors.AsType[*c5.RollbackError](err); ok != strings.HasSuffix(name, "rollback") || !ok && err != nil ||
		ok && rollback.Message != "too much for Di" {
		t.Fatalf("%s: %v", name, err)
	}
	if got := project(engine, "emp", "name", "salary") + " / " + project(engine, "note", "who", "was", "now"); got != paperRules[name].want {
		t.Errorf("%s: memory has %s", name, got)
	}
}

func TestRulesOfThePapersInMemory(t *testing.T) {
	for name, c := range paperRules {
		checkPaperRule(t, compile(t, company+c.program).NewEngine(c5.Options{}), name)
	}
}

func TestRulesOfThePapersOnDatabases(t *testing.T) {
	onBoth(t, func(db database) {
		for name, c := range paperRules {
			engine := db.connect(dbbridge.Options{Create: true}, company+c.program)
			checkPaperRule(db.T, engine.Engine, name)
			if got := db.rows("SELECT name, salary FROM emp ORDER BY 1") + " / " +
				strings.ReplaceAll(db.rows("SELECT who, was, now FROM note ORDER BY 1"), `"`, ""); got != c.want {
				db.Errorf("%s: the tables have %s", name, got)
			}
			db.exec("DROP TABLE emp; DROP TABLE dept; DROP TABLE job; DROP TABLE note")
		}
	})
}

func TestRollbackFromGoRestoresRefraction(t *testing.T) {
	var out strings.Builder
	engine := compile(t, `(p greet (guest <n>) -(hold) --> (write <n>)) (make guest ann) (make guest bob)`).
		NewEngine(c5.Options{Stdout: &out, Transactions: true})
	check(t, engine.Run(t.Context()))
	before := memory(engine)
	load(t, engine, "(modify 1 ^2 cy) (make hold) (remove 5) (run)")
	check(t, errors.Join(engine.Rollback(t.Context()), engine.Run(t.Context())))
	if tag, _ := engine.Make("hold", nil); memory(engine) != before+"\n7: (hold)" || out.String() != "bob ann cy bob" {
		t.Errorf("after tag %d, wrote %q and has\n%s", tag, &out, memory(engine))
	}
}

func TestAStoppedStepGoesOn(t *testing.T) {
	engine := compile(t, "(p all :inserted (n <n>) --> (make seen <n>))"+repeat(5, "(make n %d)")).NewEngine(c5.Options{MaxFirings: 2})
	runs := 1
	for ; errors.Is(engine.Run(t.Context()), c5.ErrFiringLimit); runs++ {
	}
	if got := fmt.Sprint(runs, ": ", project(engine, "seen", "2")); got != "3: 0, 1, 2, 3, 4" {
		t.Errorf("got %s", got)
	}
}
