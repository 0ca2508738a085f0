package test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/test/internal/random"
)

var matchInDatabase = dbbridge.Options{MatchInDatabase: true}

// A result is what a program did, and the tables that it left.
type result struct {
	Trace, Output, Tables, Failure string
	Warnings                       []string
}

func (db database) result(options dbbridge.Options, text string, watch int, tables ...string) result {
	db.Helper()
	r := db.attempt(options, text, watch, tables...)
	if r.Failure != "" {
		db.Fatalf("%s\n%s", r.Failure, text)
	}
	return r
}

// attempt is result for a program that may fail.
func (db database) attempt(options dbbridge.Options, text string, watch int, tables ...string) (r result) {
	db.Helper()
	bridge, program, err := db.compile(options, text)
	check(db, err)
	var stdout, trace strings.Builder
	engine := program.NewEngine(c5.Options{Database: bridge, Stdout: &stdout, Trace: &trace, Watch: &watch, MaxFirings: 2000,
		Warn: func(d c5.Diagnostic) { r.Warnings = append(r.Warnings, d.Message) }})
	err = engine.Execute(db.Context())
	if _, rolledBack := errors.AsType[*c5.RollbackError](err); !rolledBack && err != nil {
		r.Failure = err.Error()
	}
	check(db, errors.Join(engine.Close(), bridge.Close()))
	r.Trace, r.Output = trace.String()+fmt.Sprint(engine.Stats().Firings), stdout.String()
	for _, table := range tables {
		r.Tables += db.rows("SELECT "+table) + "\n"
	}
	return r
}

// multiplies reports whether a random program makes too many elements to be run to its end, as a
// make inside a foreach can.
func (db database) multiplies(text string) bool {
	db.Helper()
	bridge, program, err := db.compile(dbbridge.Options{}, text)
	check(db, err)
	ctx, stop := context.WithCancel(db.Context())
	defer stop()
	var engine *c5.Engine
	engine = program.NewEngine(c5.Options{Database: bridge, MaxFirings: 2000, OnFiring: func(c5.Firing) {
		if engine.Stats().Elements > 300 {
			stop()
		}
	}})
	err = engine.Execute(ctx)
	check(db, errors.Join(engine.Close(), bridge.Close()))
	return errors.Is(err, context.Canceled)
}

// Each random program runs three times on the same rows. Class mark stays in memory for odd seeds.
func TestVirtualTablesAndSQLMatchingAgreeWithMemory(t *testing.T) {
	fact := regexp.MustCompile(`(?m)^\(make (item|link) \^x (\S+) \^y (\S+) \^k (\S+)\)\n`)
	onBoth(t, func(db database) {
		for seed := *firstSeed; seed < *firstSeed+*seeds/10; seed++ {
			typed := db.Postgres || seed%4 < 2
			text := random.Program(seed, random.Features{Sets: seed%3 > 0, Conjunctions: true, Events: seed%10 == 9, Integers: typed, Brief: true})
			setUp, classes := "DROP TABLE IF EXISTS mark;", []string{"item", "link", "mark"}[:3-seed%2]
			virtual, tables := "", []string{}
			for _, class := range classes {
				columns := map[bool]string{true: "x int, y int, k text" + db.pick(" COLLATE NOCASE", ""), false: "x, y, k"}[typed]
				setUp += fmt.Sprintf("DROP TABLE IF EXISTS %s; CREATE TABLE %[1]s (id %s PRIMARY KEY, %s);", class, db.pick("INTEGER", "serial"), columns)
				virtual, tables = virtual+"(table "+class+" :virtual)", append(tables, "x + 0.0, y + 0.0, k FROM "+class+" ORDER BY 1, 2, 3")
			}
			facts, rest, _ := strings.Cut(text, "(make phase")
			for _, m := range fact.FindAllStringSubmatch(facts, -1) {
				setUp += fmt.Sprintf("INSERT INTO %s (x, y, k) VALUES (%s, %s, %s);", m[1], m[2], m[3], strings.NewReplacer("'nil'", "NULL", "'2'", "2").Replace("'"+m[4]+"'"))
			}
			text = fact.ReplaceAllString(facts, "") + "(make phase" + rest
			run := func(options dbbridge.Options, declarations string) result {
				db.exec(setUp)
				r := db.result(options, declarations+text, 1, tables...)
				r.Warnings = nil
				return r
			}
			want := run(dbbridge.Options{}, "")
			for name, got := range map[string]result{"virtual": run(dbbridge.Options{}, virtual), "sql": run(matchInDatabase, "")} {
				if difference := cmp.Diff(want, got); difference != "" {
					db.Fatalf("seed %d (-memory +%s):\n%s\n%s\n%s", seed, name, difference, setUp, text)
				}
			}
		}
	})
}

// The same for decimals, dates and conditions that compute. A first run puts the facts into the tables.
func TestComputingRulesAgreeInEveryMode(t *testing.T) {
	types := regexp.MustCompile(`(?m)^\(types .*\n`) // a virtual table has those of its columns
	onBoth(t, func(db database) {
		if db.Postgres {
			db.exec("CREATE DOMAIN c5_value_1 AS jsonb")
		}
		for seed := *firstSeed; seed < *firstSeed+*seeds/10; seed++ {
			features := random.Features{Values: true, Sets: seed%3 > 0, Conjunctions: true, Brief: true,
				Integers: seed%4 < 2, Narrow: !db.Postgres || seed%5 > 0, Portable: seed%7 > 0}
			columns := db.pick("x, y, k, n, d", "x numeric, y numeric, k c5_value_1, n numeric, d text")
			if features.Integers {
				columns = "x int, y int, k text, n numeric, d text"
			}
			setUp, virtual, tables := "DROP TABLE IF EXISTS mark;", "", []string{}
			classes := []string{"item", "link", "mark"}[:3-seed%2]
			for _, class := range classes {
				setUp += fmt.Sprintf("DROP TABLE IF EXISTS %s; CREATE TABLE %[1]s (id %s PRIMARY KEY, %s);", class, db.pick("INTEGER", "serial"), columns)
				virtual, tables = virtual+"(table "+class+" :virtual)", append(tables, "x, y, k, n, d FROM "+class+" ORDER BY 1, 2, 3, 4, 5")
			}
			text := types.ReplaceAllString(random.Program(seed, features), "")
			fact := regexp.MustCompile(`(?m)^\(make (` + strings.Join(classes, "|") + `) .*\n`)
			facts := text[:strings.Index(text, "(strategy")] + strings.Join(fact.FindAllString(text, -1), "")
			text = fact.ReplaceAllString(text, "")
			run := func(options dbbridge.Options, declarations string) result {
				db.exec(setUp)
				db.result(dbbridge.Options{}, facts, 0)
				r := db.attempt(options, declarations+"\n"+text, 1, tables...)
				r.Warnings = nil
				return r
			}
			db.exec(setUp)
			if db.result(dbbridge.Options{}, facts, 0); db.multiplies(text) {
				continue
			}
			want := run(dbbridge.Options{}, "")
			for name, got := range map[string]result{"virtual": run(dbbridge.Options{}, virtual), "sql": run(matchInDatabase, "")} {
				if difference := cmp.Diff(want, got); difference != "" {
					db.Fatalf("seed %d (-memory +%s):\n%s\n%s\n%s\n%s", seed, name, difference, setUp, facts, text)
				}
			}
		}
	})
}

func TestFigure6InTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		if got := db.result(dbbridge.Options{Create: true, MatchInDatabase: true}, figure6, 1); got.Output != lines("25000 2", "20000 2") ||
			got.Trace != "1. rule-1 4 3\n2. rule-1 2 3\n2" || got.Warnings != nil {
			db.Errorf("got %+v", got)
		}
	})
}

func TestSQLComparesAsTheRulesDo(t *testing.T) {
	onBoth(t, func(db database) {
		const program = `(p text-is-no-number (t ^word <w>) (t ^n <w>) --> (write same <w>))
			(p nor-here (t ^n |1|) --> (write wrong)) (p nor-ordered (t ^word > 0) --> (write wrong))
			(p case-counts [t ^word <w>] :scalar (<w>) --> (write <w>)) (p flags (t ^ok true ^n <n>) --> (write ok <n>))
			(p floats [t ^r <r>] [t] :test ((sum <r>) > 0.3) --> (write (sum <r>) (count <r>))) (p real (t ^r 0.1) --> (write tenth))`
		db.exec(`CREATE TABLE t (id INTEGER PRIMARY KEY, n int, word text` + db.pick(" COLLATE NOCASE", "") + `, r real, ok boolean);
			INSERT INTO t VALUES (1, 1, '1', 0.1, true), (2, NULL, 'a', 0.2, false), (3, 3, 'A', NULL, NULL), (4, 4, NULL, NULL, true)`)
		want := db.result(dbbridge.Options{}, program, 1)
		if got := db.result(matchInDatabase, program, 1); !cmp.Equal(got, want) || !strings.Contains(want.Output, "0.30000000000000004 3") {
			db.Errorf("got %+v\nwant %+v", got, want)
		}
	})
}

const thousandRows = `CREATE TABLE big (id INTEGER PRIMARY KEY, k int, n int);
	INSERT INTO big WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 1000) SELECT i, i % 100, i FROM c;`

func TestAVirtualJoinIsOneQuery(t *testing.T) {
	onBoth(t, func(db database) {
		const program = "(table big :virtual) (p hit (big ^k <k> ^n < 500) (want <k>) --> (modify 1 ^n 500)) (commit)"
		db.exec(thousandRows)
		if got := db.result(dbbridge.Options{}, program+"(make want -1)", 0).Warnings; len(got) != 1 {
			db.Fatalf("warnings: %q", got)
		} else {
			db.exec(got[0][strings.Index(got[0], "CREATE INDEX"):])
		}
		engine := db.connect(dbbridge.Options{}, program+repeat(20, "(make want %d)"))
		check(db, engine.Start(db.Context()))
		before := store.Of(engine.bridge).Statements()
		load(db.T, engine.Engine, "(run)")
		if stats, queries := engine.Stats(), store.Of(engine.bridge).Statements()-before; queries != 1 || stats.Firings != 99 || stats.Elements != 119 {
			db.Errorf("%d queries, %+v", queries, stats)
		}
		check(db, engine.Run(db.Context()))
		db.expect("SELECT count(*) FROM big WHERE n = 500", "100")
	})
}

func TestSetActionsLeaveTheirRowsInTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		const program = `(p raise (go <by>) { [big ^k < 50 ^n <n>] <low> } { [big ^k 99] <top> }
			--> (remove 1) (set-modify <low> ^n (compute <n> * <by>)) (set-remove <top>) (make done))
			(p newest (done) [big ^n <n>] --> (write (sum <n>))) (p idle (other) (unread) -->) (table unread) (make go 2)`
		db.exec(thousandRows + "CREATE TABLE unread (id INTEGER PRIMARY KEY)")
		want := db.result(dbbridge.Options{}, program, 1, "* FROM big ORDER BY id")
		db.exec("DROP TABLE big;" + thousandRows)
		if got := db.result(matchInDatabase, program, 1, "* FROM big ORDER BY id"); !cmp.Equal(got, want) {
			db.Error(cmp.Diff(want, got))
		}
		db.exec("DROP TABLE big;" + thousandRows)
		bridge, compiled, err := db.compile(matchInDatabase, strings.Replace(program, "(make done)", "(make done) (halt)", 1))
		engine := compiled.NewEngine(c5.Options{Database: bridge})
		if check(db, errors.Join(err, engine.Run(db.Context()), engine.Close())); engine.Stats().Elements > 3 {
			db.Errorf("%d elements came into memory", engine.Stats().Elements)
		}
	})
}

func TestOnlyRulesWhoseTablesChangedAreAsked(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(thousandRows)
		engine := db.connect(matchInDatabase, repeat(10, "(p r%[1]d (big ^n -1%[1]d) -->)")+"(p tick (clock { <n> < 50 }) --> (modify 1 ^2 (compute <n> + 1))) (run)")
		check(db, engine.Start(db.Context()))
		before := store.Of(engine.bridge).Statements()
		if load(db.T, engine.Engine, "(make clock 0) (run)"); store.Of(engine.bridge).Statements() != before || engine.Stats().Firings != 50 {
			db.Errorf("%d statements", store.Of(engine.bridge).Statements()-before)
		}
	})
}

func TestDeductionInTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		program := strings.ReplaceAll(kin, ":in kin", ":in kin :fire all") + pairs("parent", "a b", "b c", "c b", "c d", "x d") +
			"(p show (ancestor ^asc <a> ^desc <d>) --> (write <a> <d> (crlf)))"
		run := func(text string, options dbbridge.Options, watch int) result {
			db.exec("DROP TABLE IF EXISTS parent; DROP TABLE IF EXISTS ancestor")
			options.Create = true
			return db.result(options, text, watch, `"asc", "desc" FROM ancestor ORDER BY 1, 2`)
		}
		for watch := range 2 { // a trace needs the rows; without one it is INSERT ... SELECT
			if want, got := run(program, dbbridge.Options{}, watch), run(program, matchInDatabase, watch); !cmp.Equal(got, want) {
				db.Error(cmp.Diff(want, got))
			}
		}
		if got := run(kin+pairs("parent", "a b"), matchInDatabase, 0); got.Tables != "a b\n" || !strings.Contains(got.Warnings[0], "one tuple at a time") {
			db.Errorf("got %+v", got)
		}
	})
}

func TestALongDisjunctionInTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(thousandRows)
		program := "(p sum [big ^n << " + repeat(1500, "%d0") + " >> ^id <id>] --> (write (count <id>)))"
		for _, got := range []result{db.result(matchInDatabase, program, 0), db.result(dbbridge.Options{}, "(table big :virtual)"+program, 0)} {
			if got.Output != "100\n" {
				db.Errorf("got %+v", got)
			}
		}
	})
}

func TestSQLMatchingEndsWithItsConnection(t *testing.T) {
	db := newDatabase(t, true)
	db.exec(thousandRows)
	const program = "(p raise (go <n>) (big ^n <n>) --> (remove 1) (modify 2 ^k -1))"
	engine := db.connect(matchInDatabase, program)
	load(t, engine.Engine, "(make go 1) (commit)")
	db.exec("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE application_name = 'c5' AND datname = current_database()")
	for range 2 { // the second finds a new connection
		if err := engine.Load(t.Context(), c5.Text("more", "(make go 2) (commit)")); err == nil || !strings.Contains(err.Error(), "was lost") {
			t.Errorf("got %v", err)
		}
	}
	check(t, engine.Close())
	next := compile(t, "(literalize big id k n)"+program+"(make go 3)").NewEngine(c5.Options{Database: engine.bridge})
	check(t, errors.Join(next.Execute(t.Context()), next.Close()))
	db.expect("SELECT n FROM big WHERE k = -1 ORDER BY n", "1, 3")
}

func TestExplainSaysWhyATableIsLoaded(t *testing.T) {
	db := newDatabase(t, false)
	db.exec("CREATE TABLE a (n); CREATE TABLE b (n TEXT PRIMARY KEY) WITHOUT ROWID; CREATE VIEW c AS SELECT * FROM a")
	bridge, program, err := db.compile(dbbridge.Options{}, "(p event :inserted (a) -->) (p all (a) (b) (c) (d) (d) -->)")
	check(t, err)
	got, err := bridge.Explain(t.Context(), program)
	const want = "-- all is matched in memory: a is loaded for rule event; b has no unique integer column; c is a view; d has no table\n"
	if !strings.Contains(got, want) {
		t.Errorf("%v\n%s", err, got)
	}
}
