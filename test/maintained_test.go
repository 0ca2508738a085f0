package test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

const keptPaths = `(relation link a b) (relation reach a b) (ruleset paths :maintained)
	(p one :in paths (link ^a <a> ^b <b>) --> (make reach ^a <a> ^b <b>))
	(p more :in paths (reach ^a <a> ^b <b>) (link ^a <b> ^b <c>) --> (make reach ^a <a> ^b <c>))`

const pathTables = `CREATE TABLE link (a int, b int, PRIMARY KEY (a, b)); CREATE TABLE reach (a int, b int, PRIMARY KEY (a, b));
	INSERT INTO link VALUES (1, 2), (2, 3);`

func TestADerivedTableIsPutRight(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(`CREATE TABLE link (a int, b int); CREATE TABLE reach (a int, b int);
			INSERT INTO link VALUES (1, 2), (2, 3); INSERT INTO reach VALUES (1, 2), (1, 2), (7, 8)`)
		const program = keptPaths + `(p new :inserted (reach ^a <a> ^b <b>) --> (write <a> <b>))`
		if got := db.run(program); got != "2 3 1 3\n" {
			db.Errorf("the new tuples were %q", got)
		}
		db.expect("SELECT * FROM reach ORDER BY a, b", "1 2, 1 3, 2 3")
		if got := db.run(program + `(sql "DELETE FROM link WHERE a = 1") (sql "SELECT count(*) FROM reach")`); got != "1\n" {
			db.Errorf("a statement saw %q", got)
		}
		db.expect("SELECT * FROM reach", "2 3")
		err := db.connect(dbbridge.Options{}, program+`(make link ^a 3 ^b 4) (sql "DELETE FROM reach")`).Execute(db.Context())
		if err == nil || !strings.Contains(err.Error(), "an sql statement has changed a derived table") {
			db.Errorf("got %v", err)
		}
		db.expect("SELECT * FROM reach", "2 3")
	})
}

func TestATriggerCannotFightMaintainedRulesForEver(t *testing.T) {
	db := newDatabase(t, false)
	db.exec(pathTables + `CREATE TRIGGER undo AFTER INSERT ON reach BEGIN DELETE FROM reach WHERE a = 2; END`)
	if err := db.connect(dbbridge.Options{}, keptPaths).Execute(db.Context()); err == nil || !strings.Contains(err.Error(), "keeps changing") {
		t.Errorf("got %v", err)
	}
}

func TestMaintainedRulesBesideMatchingInSQL(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(pathTables + `CREATE TABLE ask (id int PRIMARY KEY, b int); INSERT INTO ask VALUES (1, 3), (2, 9)`)
		engine := db.connect(dbbridge.Options{MatchInDatabase: true}, keptPaths+`(table ask)
			(p answer (ask ^id <i> ^b <b>) (reach ^a 1 ^b <b>) --> (write <i>) (remove 1) (make link ^a <b> ^b 9))`)
		if check(db, errors.Join(engine.Execute(db.Context()), engine.Close())); engine.out.String() != "1 2\n" {
			db.Errorf("got %q", engine.out)
		}
		db.expect("SELECT b FROM reach WHERE a = 1 ORDER BY b", "2, 3, 9")
	})
}

func TestServeKeepsADerivedTable(t *testing.T) {
	onBoth(t, func(db database) {
		const all = "SELECT * FROM reach ORDER BY a, b"
		db.exec(pathTables)
		server := db.serve(keptPaths).says("serving")
		db.expect(all, "1 2, 1 3, 2 3")
		db.exec("DELETE FROM reach WHERE b = 2; INSERT INTO reach VALUES (8, 9); UPDATE link SET b = 4 WHERE a = 2")
		server.drained().stop()
		db.expect(all, "1 2, 1 4, 2 4")
		db.exec("DELETE FROM link WHERE a = 1; INSERT INTO reach VALUES (5, 5)")
		db.serve(keptPaths).says("serving").drained().stop()
		db.expect(all, "2 4")
	})
}

func TestGoReadsDerivedRelationsUpToDate(t *testing.T) {
	engine := compile(t, keptPaths).NewEngine(c5.Options{})
	_, err := engine.Make("link", c5.Fields{"a": c5.Int(1), "b": c5.Int(2)})
	if check(t, err); !strings.Contains(memory(engine), "(reach ^a 1 ^b 2)") {
		t.Errorf("memory is\n%s", memory(engine))
	}
	if _, err := engine.Make("reach", c5.Fields{"a": c5.Int(1), "b": c5.Int(2)}); err == nil {
		t.Error("Go made a derived tuple")
	}
}

func TestEndlessDerivationsMeetTheLimit(t *testing.T) {
	for _, conditions := range []string{"(n ^v <v>)", "(n ^v <v>) [seed]"} {
		engine := compile(t, `(relation seed v) (relation n v) (ruleset m :maintained) (p first :in m (seed ^v <v>) --> (make n ^v <v>))
			(p next :in m `+conditions+` --> (make n ^v (compute <v> + 1))) (make seed ^v 0)`).NewEngine(c5.Options{MaxFirings: 500})
		if err := engine.Execute(t.Context()); !errors.Is(err, c5.ErrFiringLimit) || !strings.Contains(err.Error(), "next") {
			t.Errorf("%s: got %v", conditions, err)
		}
		check(t, engine.WriteOps(&strings.Builder{}))
	}
}

func TestAChangeToALargeTotalCostsLittle(t *testing.T) {
	var text strings.Builder
	text.WriteString(keptPaths + `(relation fan a n) (p fan :in paths { [reach ^a <a>] <R> } :scalar (<a>) --> (make fan ^a <a> ^n (count <R>)))`)
	for i := range 5000 {
		fmt.Fprintf(&text, "(make link ^a %d ^b %d)", -(i % 50), i+1)
	}
	engine := compile(t, text.String()).NewEngine(c5.Options{})
	check(t, engine.Run(t.Context()))
	before := engine.Stats()
	check(t, errors.Join(engine.Remove(1), engine.Run(t.Context())))
	if after := engine.Stats(); after.Tests+after.PartialMatches > before.Tests+before.PartialMatches+50 {
		t.Errorf("the work went from %+v to %+v", before, after)
	}
	if !strings.Contains(memory(engine), "(fan ^a 0 ^n 99)") {
		t.Error("the count has not followed")
	}
}

func TestWhyShowsADerivationThatHoldsNow(t *testing.T) {
	got := output(t, keptPaths+`(relation fan n) (p fan :in paths { [reach ^a 1 ^b 3] <R> } --> (make fan ^n (count <R>)))
		(make link ^a 1 ^b 3) (run) (make link ^a 1 ^b 2) (make link ^a 2 ^b 3) (unmake link ^a 1 ^b 3) (why 3)`)
	want := lines("3: (fan ^n 1)",
		"  derived by fan, because of",
		"    2: (reach ^a 1 ^b 3)",
		"      derived by more, because of",
		"        7: (reach ^a 1 ^b 2)",
		"          derived by one, because of",
		"            4: (link ^a 1 ^b 2), from test.ops",
		"        5: (link ^a 2 ^b 3), from test.ops")
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
