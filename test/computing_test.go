package test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// inEveryMode runs a program on the table t, loaded, virtual and matched in SQL, and returns what
// all three must give. Its warnings are those of the last.
func (db database) inEveryMode(setUp, program string) result {
	db.Helper()
	run := func(options dbbridge.Options, declaration string) (r result, warnings []string) {
		db.exec("DROP TABLE IF EXISTS t;" + setUp)
		r = db.attempt(options, declaration+"\n"+program, 1, "* FROM t ORDER BY id")
		warnings, r.Warnings = r.Warnings, nil
		return r, warnings
	}
	want, _ := run(dbbridge.Options{}, "")
	virtual, _ := run(dbbridge.Options{}, "(table t :virtual)")
	pushed, warnings := run(matchInDatabase, "")
	if difference := cmp.Diff([]result{want, want}, []result{virtual, pushed}); difference != "" {
		db.Errorf("%s\n(-memory +virtual, sql):\n%s", program, difference)
	}
	want.Warnings = warnings
	return want
}

func (db database) explain(text string) string {
	db.Helper()
	bridge, program, err := db.compile(dbbridge.Options{}, text)
	check(db, err)
	sql, err := bridge.Explain(db.Context(), program)
	check(db, err)
	return sql
}

func words(r result) string { return strings.Join(strings.Fields(r.Output), " ") }

const mixedRows = `CREATE TABLE t (id INTEGER PRIMARY KEY, n bigint, s text, r double precision);
	INSERT INTO t VALUES (1, 1, 'Ab', 1.1), (2, 2, 'ab', 2.5), (3, -7, 'größe', NULL), (4, NULL, '', 0.5), (5, 4, NULL, 3)`

func TestConditionsComputeInTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		for _, c := range []struct{ conditions, want, whyInMemory string }{
			{`(t ^id <i> ^n <n>) (t ^n (calc <n> + 1))`, "1", ""},
			{`(t ^id <i> ^n <n>) -(t ^n (calc <n> * 2))`, "5 4 3", ""},
			{`(t ^id <i> ^n <n>) (t ^id 1 ^n <> (calc <n> - 1))`, "5 3 1", ""},
			{`(t ^id <i> ^n <n> :test ((calc <n> \\ 4) == 1))`, "3 1", ""},
			{`(t ^id <i> ^n <n> :test ((calc <n> // 2) == -3))`, "3", ""},
			{`(t ^id <i> ^n <n> :test ((calc 10 - <n> - 1) == 7))`, "2", ""},
			{`(t ^id { <i> < 3 } ^n <n> :test ((compute 10 - <n> - 1) == 9))`, "2", ""},
			{`(t ^id <i> ^n <n> :test (not (abs <n>) > 1))`, "1", ""},
			{`(t ^id <i> ^n <n> :test ((abs <n>) > 5 or <i> == 4))`, "3", ""},
			{`(t ^id <i> ^n <n> :test (<i> == 4 or (abs <n>) > 5))`, "4 3", ""},
			{`(t ^id <i> ^n << (least <i> 1) (greatest <i> 2) >>)`, "2 1", ""},
			{`(t ^id <i> ^s <s> :test ((length <s>) == 5))`, "3", ""},
			{`(t ^id <i> ^s <s> :test (starts-with <s> "a"))`, "2", ""},
			{`(t ^id <i> ^s <s> :test (not (ends-with <s> "b")))`, "4 3", ""},
			{`(t ^id <i> ^s <s> :test (contains <s> ""))`, "4 3 2 1", ""},
			{`(t ^id <i> ^s <s> :test ((upper <s>) == "GRÖSSE"))`, "3", ""},
			{`(t ^id { <i> < 3 } ^s <s>) (t ^s (lower <s>))`, "2 1", ""},
			{`(t ^id <i>) -((t ^id <j>) (t ^id <k>) :test ((calc <j> + <k>) == <i>))`, "1", ""},
			{`-(t ^n 9) (t ^id <i> ^r (decimal "1.10"))`, "1", ""},
			{`(t ^id <i> ^r > (decimal "2.4999999999999999999999"))`, "5 2", db.pick("all the digits", "")},
			{`(t ^id <i> ^r <r> :test ((calc <r> * 2) == 5))`, "2", db.pick("", "a column of that type")},
			{`(t ^id <i> ^n <n> :test ((calc <n> / 2) == 0.5))`, "1", "truncates"},
			{`(t ^id <i> ^s <s> :test (regexp <s> "^.b"))`, "2 1", "agree with regexp"},
		} {
			r := db.inEveryMode(mixedRows, "(p r "+c.conditions+" --> (write <i>))")
			if why := strings.Join(r.Warnings, ""); words(r) != c.want || r.Failure != "" || (why == "") != (c.whyInMemory == "") || !strings.Contains(why, c.whyInMemory) {
				db.Errorf("%s: got %+v", c.conditions, r)
			}
		}
	})
}

func TestValuesThatSQLWouldGetWrong(t *testing.T) {
	onBoth(t, func(db database) {
		for _, c := range []struct{ program, want, failure string }{
			{`(p r (by <b>) (t ^id <i> ^r (calc <b> * 11)) --> (write <i>)) (make by (decimal "0.1"))`, "1", ""},
			{`(p r (by <b>) (t ^id <i> ^r <b>) --> (write <i>)) (make by (decimal "1.10")) (make by (decimal "2.5000000000000000000001"))`, "1", ""},
			{`(p r (by <b>) [t ^id <i> ^n < (calc <b> // 2)] --> (write (count <i>))) (make by (decimal "5"))`, "3", ""},
			{`(p r (by <b>) (t ^n (calc <b> + 1)) -->) (make by two)`, "", "arithmetic on a symbol"},
			{`(p r (by <b>) (t ^n (calc <b> + 1)) -->) (make by 9223372036854775807)`, "", "overflow"},
			// A set that has fired stays fired while the doubt comes and goes.
			{`(p r (by <b>) [t ^id <i> ^n > (calc <b> + 0)] --> (write <b> (count <i>)))
			  (make by 1) (run) (make by (decimal "3.5")) (run) (p drop { (by 3.5) <B> } --> (remove <B>)) (make by 0)`, "1 2 3.5 1 0 3", ""},
			{`(p none -(t ^n 9) --> (write none)) (p block (go) --> (remove 1) (make t ^id 9 ^n 9)) (p free (t ^n 9) --> (remove 1)) (run) (make go)`, "none none", ""},
			{`(p r (t ^id { <i> < 3 }) :optional { [t ^n > (calc <i> * 2)] <S> } --> (write (count <S>)))`, "1 0", ""},
		} {
			r := db.inEveryMode(mixedRows, c.program)
			if words(r) != c.want || (r.Failure == "") != (c.failure == "") || !strings.Contains(r.Failure, c.failure) || r.Warnings != nil {
				db.Errorf("%s: got %+v", c.program, r)
			}
		}
	})
}

func TestDatesInTextColumnsOrderByTheirInstants(t *testing.T) {
	texts := []string{"2026-03-01", "2026-03-01T00:00Z", "2026-02-28T19:00-05:00", "2026-03-01 00:30+0100", "2026-03-01T00:00:00.000000001",
		"2026-03-01T00:00:00,5+00", "2026-03-01T00:00:00.0000000009", "2026-03-02T00:59+24:60", "2026-02-27T23:59:59-24", "2026-03-01T00:10-00:30",
		"0000-02-29", "0001-01-01T00:00+01", "9999-12-31T23:59:59-01", "1969-12-31T23:59:59.5", "2024-02-29", "2026-02-29", "1900-02-29", "2026-13-01",
		"2026-03-01T24:00", "2026-03-01T00:00:60", "2026-03-01T00:00+25", "2026-03-01T00:00+1", "2026-03-01t00:00", "2026-03-01T00:00z",
		"2026-03-01T00:00:00.", "2026-03-01T00:00.5", "2026-03-01 ", "2026-03-01\n", "2026-3-1", "soon"}
	setUp, pairs := "CREATE TABLE t (id INTEGER PRIMARY KEY, d text, one int);", 0
	for i, text := range texts {
		setUp += fmt.Sprintf("INSERT INTO t VALUES (%d, '%s', 1);", i, text)
		for _, other := range texts {
			a, _, isDate := wm.ParseDate(text)
			if b, _, ok := wm.ParseDate(other); ok && isDate && a.Before(b) {
				pairs++
			}
		}
	}
	onBoth(t, func(db database) {
		for program, want := range map[string]string{
			`(p r [t ^d <d> ^one <n>] { [t ^d > <d>] <L> } --> (write (sum <n> :each <L>)))`:              fmt.Sprint(pairs),
			`(p r [t ^d { >= 2026-03-01 <= 2026-03-01T01:00+01:00 } ^id <i>] --> (write (count <i>)))`:    "4",
			`(p r (due <d>) [t ^d < <d> ^id <i>] --> (write (count <i>))) (make due 1970-01-01)`:          "3",
			`(p r [t ^d <d>] :test ((max <d>) > 2026-03-01) --> (write (min <d>) (max <d>)))`:             "0000-02-29 9999-12-31T23:59:59-01",
			`(p r (due <d>) (t ^id <i> ^d (concat <d> "T00:00Z")) --> (write <i>)) (make due 2026-03-01)`: "1",
		} {
			r := db.inEveryMode(setUp, program)
			loaded := slices.ContainsFunc(r.Warnings, func(warning string) bool { return !strings.Contains(warning, "in column d of table t") })
			if words(r) != want || loaded { // the texts that are no dates get a warning
				db.Errorf("%s: got %q, %q, %q", program, r.Output, r.Failure, r.Warnings)
			}
		}
		const typed = `CREATE TABLE t (id INTEGER PRIMARY KEY, day date, at timestamp); INSERT INTO t VALUES (1, '2026-03-01', '2026-03-01 09:00:00'), (2, '2026-03-02', NULL)`
		if r := db.inEveryMode(typed, `(p r (t ^id <i> ^day { <d> < 2026-03-01T00:01 } ^at > <d> ^at > 2026-03-01) --> (write <i>))`); words(r) != "1" {
			db.Errorf("got %+v", r)
		}
	})
}

func TestAComputedKeyIsOneLookUp(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(thousandRows)
		engine := db.connect(dbbridge.Options{}, "(table big :virtual) (p hit (want <k>) (big ^id (round (calc <k> * 10.01) 0)) -->) (commit) (make want nil)"+repeat(20, "(make want %d)"))
		check(db, engine.Start(db.Context()))
		before := store.Of(engine.bridge).Statements()
		load(db.T, engine.Engine, "(run)")
		if stats, queries := engine.Stats(), store.Of(engine.bridge).Statements()-before; queries != 1 || stats.Firings != 19 || stats.Elements != 21+19 {
			db.Errorf("%d queries, %+v", queries, stats)
		}
	})
}

func TestExpressionsLeaveTheirRowsInTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(thousandRows + "ALTER TABLE big ADD s text; UPDATE big SET s = 'a'")
		for _, c := range []struct{ rule, output, query, rows string }{
			{`[big ^k <k> ^n <n> :test ((calc <n> \\ 2) == 0)] --> (write (sum (calc <k> * <n>)))`, "12642000", "count(*)", "1000"},
			{`[big ^id { <k> < 3 }] { [big ^k <k>] <L> } --> (write (sum <k> :each <L>) (sum (calc <k> + 1)))`, "30 5", "count(*)", "1000"},
			{`{ [big ^k <k> ^s <s>] <B> } --> (set-modify <B> ^n (calc 100 - (abs <k>) - 1) ^s (upper (concat <s> "b")))`, "", "sum(n), max(s)", "49500 AB"},
		} {
			engine := db.connect(matchInDatabase, "(p r "+c.rule+" (halt))")
			check(db, engine.Run(db.Context()))
			if got := strings.TrimSpace(engine.out.String()); got != c.output || engine.Stats().Elements > 2 {
				db.Errorf("%s: %q, with %d elements in memory", c.rule, got, engine.Stats().Elements)
			}
			check(db, engine.Close())
			db.expect("SELECT "+c.query+" FROM big", c.rows)
		}
	})
}

func TestSetModifyComputesAsTheRulesDo(t *testing.T) {
	onBoth(t, func(db database) {
		for _, assignment := range []string{`^r (calc <n> / 2)`, `^r (calc <r> * (decimal "3"))`, `^r (calc <r> * <by>)`, `^n (calc <n> \\ -4)`,
			`^s (upper <s>)`, `^s (concat <s> <n>)`, `^n (length <s>)`, `^r (round <r> 0)`, `^r <by>`} {
			program := `(p r (by <by>) { [t ^n { <n> <> nil } ^s { <s> <> nil } ^r { <r> <> nil }] <T> }
				--> (remove 1) (set-modify <T> ` + assignment + `)) (make by (decimal "0.30"))`
			db.inEveryMode(mixedRows, program)
			typed := func(options dbbridge.Options) result {
				db.exec("DROP TABLE t;" + mixedRows)
				r := db.attempt(options, "(literalize t id n s r) (types t ^n integer ^s text ^r (decimal 1))"+program, 1, "* FROM t ORDER BY id")
				r.Warnings = nil // PostgreSQL's table is loaded, since its column does not promise one place
				return r
			}
			if difference := cmp.Diff(typed(dbbridge.Options{}), typed(matchInDatabase)); difference != "" {
				db.Errorf("%s with types:\n%s", assignment, difference)
			}
		}
	})
}

func TestDeductionComputesInTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		const program = `(relation depth n) (ruleset count :deductive)
			(p deeper :in count :fire all (depth ^n { <n> < 5 }) --> (make depth ^n (calc <n> + 1)))`
		db.exec("CREATE TABLE depth (id " + db.pick("INTEGER", "serial") + " PRIMARY KEY, n int); INSERT INTO depth (n) VALUES (1), (3)")
		if sql := db.explain(program); !strings.Contains(sql, "INSERT INTO") {
			db.Error(sql)
		}
		if r := db.result(matchInDatabase, program, 0, "n FROM depth ORDER BY n"); r.Tables != "1, 2, 3, 4, 5\n" || r.Warnings != nil {
			db.Errorf("got %+v", r)
		}
	})
}

func TestADecimalIsWrittenAsItsColumnHoldsItOrRefused(t *testing.T) {
	const wide = "0.1234567890123456789012"
	onBoth(t, func(db database) {
		for _, c := range []struct{ column, value, want string }{ // nothing is wanted of a refusal
			{"text", "1.10", "1.10"}, {"text", wide, wide}, {"numeric", "1.10", "1.1"}, {"numeric", wide, db.pick("0.12345678901234568", wide)},
			{"bigint", "9007199254740993.00", "9007199254740993"}, {"numeric", "12345678901234567.89", db.pick("", "12345678901234567.89")},
			{"double precision", "0.10", "0.1"}, {"double precision", wide, "0.12345678901234568"}, {"real", "1234567.89", db.pick("1234567.89", "1234567.9")},
			{"int", "1.5", db.pick("1.5", "")},
		} {
			r := db.inEveryMode("CREATE TABLE t (id INTEGER PRIMARY KEY, v "+c.column+")", `(make t ^id 1 ^v (decimal "`+c.value+`"))`)
			refused := strings.Contains(r.Failure, "column v of t cannot take "+c.value)
			if got := strings.TrimSpace(db.run("(p show (t ^v <v>) --> (write <v>))")); got != c.want || refused != (c.want == "") {
				db.Errorf("%s into %s: read %q after %+v", c.value, c.column, got, r)
			}
		}
	})
}

func TestCreateFitsDeclaredTypes(t *testing.T) {
	onBoth(t, func(db database) {
		db.result(dbbridge.Options{Create: true}, `(literalize t zip n f price paid due) (literalize last due half)
			(types t ^zip text ^n integer ^f float ^price (decimal 2) ^paid boolean ^due date)
			(p last [t ^due <d> ^n <n>] --> (make last ^due (max <d>) ^half (calc (sum <n>) / 2)))
			(make t ^zip 02134 ^n 1 ^f 2 ^price 1.1 ^paid true ^due 2026-03-01)`, 0)
		db.expect(db.pick("SELECT type FROM pragma_table_info('t')", "SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 1 ORDER BY attnum"),
			db.pick("TEXT, INTEGER, REAL, , BOOLEAN, TEXT", "text, bigint, double precision, numeric(38,2), boolean, text"))
		db.expect("SELECT zip, last.due, half FROM t, last", "02134 2026-03-01 0.5")
	})
}

func TestExplainSaysWhatIsEvaluatedInMemory(t *testing.T) {
	db := newDatabase(t, false)
	db.exec(mixedRows + "; CREATE TABLE u (s)")
	got := db.explain(`(p a (u ^s <s> :test (regexp <s> "x")) -->) (p b (t ^n <n> ^s <s>) -(t ^n (calc <n> + 1)) :test (regexp <s> "x") -->)
		(p c [t ^r <r>] --> (write (sum (round <r> 2))))`)
	for _, want := range []string{`-- a is matched in memory: (regexp <s> "x") cannot go into SQL: SQLite has no function that is sure to agree with regexp`,
		"is evaluated in memory: SQLite has no function", "it is matched in memory while this finds", "its rows are fetched for (sum (round <r> 2))"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}
