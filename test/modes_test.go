package test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/test/internal/random"
)

// A story is all that can be seen of a run.
type story struct {
	Trace, Output, Dump, Tables string
	Hooked                      []string
	Firings                     int64
	Failed                      bool
}

// A telling says how a run is observed. Each observer keeps the database from taking some short cut.
type telling struct {
	watch  int
	hooked bool
}

// tell runs a program, with a database unless options is nil.
func (db database) tell(options *dbbridge.Options, text string, how telling) (s story, err error) {
	db.Helper()
	var stdout, trace, dump strings.Builder
	var program *c5.Program
	settings := c5.Options{Stdout: &stdout, Trace: &trace, Watch: &how.watch, MaxFirings: 60, Transactions: true, Warn: func(c5.Diagnostic) {}}
	if options == nil {
		program = compile(db.T, text)
	} else {
		var bridge *dbbridge.DB
		bridge, program, err = db.compile(*options, text)
		check(db, err)
		settings.Database = bridge
		defer func() { check(db, bridge.Close()) }()
	}
	ctx, stop := context.WithCancel(db.Context())
	defer stop()
	var engine *c5.Engine
	if how.hooked {
		settings.OnFiring = func(f c5.Firing) {
			if s.Hooked = append(s.Hooked, fmt.Sprint(f)); engine.Stats().Elements > 150 && options == nil {
				stop()
			}
		}
	}
	engine = program.NewEngine(settings)
	err = engine.Execute(ctx)
	if _, rolledBack := errors.AsType[*c5.RollbackError](err); rolledBack || err == nil {
		err = engine.WriteOps(&dump)
	}
	check(db, engine.Close())
	s.Trace, s.Output, s.Dump, s.Firings, s.Failed = trace.String(), stdout.String(), dump.String(), engine.Stats().Firings, err != nil
	return s, err
}

// Each random program runs without a database, and in each mode on tables that hold its facts.
func TestInterruptedRunsAgreeInEveryMode(t *testing.T) {
	fact := regexp.MustCompile(`^\(make (\w+) \^x (\S+) \^y (\S+) \^k (\S+)\)$`)
	onBoth(t, func(db database) {
		count, compared := *seeds/10, uint64(0)
		if db.Postgres { // each program costs it about a second
			count /= 3
		}
		defer func() {
			if db.Logf("%d programs compared", compared); compared < count/4 {
				db.Error("most programs were left out")
			}
		}()
		for seed := *firstSeed; seed < *firstSeed+count; seed++ {
			undoes, how := seed%8 == 7, telling{watch: int(seed / 2 % 2), hooked: seed%5 == 0}
			p := random.Interrupt(seed, random.Features{Sets: seed%7 > 0, Conjunctions: true, Integers: true, Halts: true,
				Events: seed%9 == 8, Order: seed%11 == 10, Commands: undoes})
			setUp, virtual, classes := "DROP TABLE IF EXISTS mark;", "", []string{"item", "link", "mark"}[:3-seed%2]
			for _, class := range classes {
				setUp += fmt.Sprintf("DROP TABLE IF EXISTS %s; CREATE TABLE %[1]s (id %s PRIMARY KEY, x int, y int, k text);", class, db.pick("INTEGER", "serial"))
				virtual += "(table " + class + " :virtual)"
			}
			unstored := ""
			for _, text := range p.Facts {
				if m := fact.FindStringSubmatch(text); slices.Contains(classes, m[1]) {
					setUp += fmt.Sprintf("INSERT INTO %s (x, y, k) VALUES (%s, %s, nullif('%s', 'nil'));", m[1], m[2], m[3], m[4])
				} else {
					unstored += text
				}
			}
			whole, text := p.Declarations+strings.Join(p.Facts, "\n")+"(commit)\n"+p.Rest, unstored+"(commit)\n"+p.Rest
			if _, err := (c5.Compiler{}).Compile(c5.Text("test.ops", whole)); err != nil {
				continue // its deductive rules have no strata
			}
			if _, err := db.tell(nil, whole, telling{hooked: true}); err != nil {
				continue // it multiplies, never rests, or names a tag that has gone
			}
			want, _ := db.tell(nil, whole, how)
			compared++
			for _, mode := range []string{"loaded", "virtual", "sql"} {
				if mode == "sql" && undoes {
					continue
				}
				db.exec(setUp)
				got, err := db.tell(&dbbridge.Options{MatchInDatabase: mode == "sql"}, p.Declarations+map[string]string{"virtual": virtual}[mode]+text, how)
				for _, class := range classes {
					got.Tables += db.rows("SELECT x, y, k FROM "+class+" ORDER BY 1, 2, 3") + "\n"
				}
				if mode == "loaded" {
					want.Tables = got.Tables
				}
				if difference := cmp.Diff(want, got); difference != "" {
					db.Errorf("seed %d (-memory +%s): %v\n%s\n%s", seed, mode, err, difference, whole)
					break
				}
			}
		}
	})
}

// eachMode runs a program on the table t, loaded, virtual and matched in SQL.
func (db database) eachMode(setUp, declarations, text string, verify func(mode string, r result)) {
	db.Helper()
	for _, mode := range []string{"loaded", "virtual", "sql"} {
		db.exec("DROP TABLE IF EXISTS t; DROP TABLE IF EXISTS u;" + strings.ReplaceAll(setUp, "SERIAL", db.pick("INTEGER", "serial")))
		form := "(table t " + declarations + map[string]string{"virtual": " :virtual"}[mode] + ")"
		verify(mode, db.attempt(dbbridge.Options{MatchInDatabase: mode == "sql"}, form+text, 0))
	}
}

func TestWhatFollowsASetAction(t *testing.T) {
	const rows = "CREATE TABLE t (id SERIAL PRIMARY KEY, k text); INSERT INTO t (k) VALUES ('g1'), ('g2'), ('G3');"
	for name, c := range map[string]struct{ text, want string }{
		"a tuple is made again": {`(relation t k) (p r { <g> (go) } { [t] <T> } --> (remove <g>) (set-remove <T>) (make t ^k |G3|))
			(make go) (commit) (sql "SELECT k FROM t")`, "G3\n"},
		"wm is new":              {`(literalize t k) (p r { [t ^k <> x] <T> } --> (set-modify <T> ^k x) (halt)) (run) (wm 3) (wm 9)`, "9: (t ^k x)\n"},
		"a key is not reused":    {`(p r { <g> (go) } { [t] <T> } --> (remove <g>) (set-remove <T>) (make t)) (make go) (commit) (sql "SELECT id FROM t")`, "4\n"},
		"nor after a remove":     {`(p r (t ^id 3) --> (remove 1) (make go)) (p s (go) -(t ^id > 2) --> (remove 1) (make t)) (commit) (sql "SELECT max(id) FROM t")`, "4\n"},
		"genatom skips the rows": {`(write (genatom) (crlf))`, "g3\n"},
		"and erased ones":        {`(p r { [t] <T> } --> (set-remove <T>) (write (genatom) (crlf)))`, "g3\n"},
	} {
		t.Run(name, func(t *testing.T) {
			onBoth(t, func(db database) {
				db.eachMode(rows, "", c.text, func(mode string, r result) {
					if r.Output != c.want || r.Failure != "" {
						db.Errorf("%s: got %+v, want %q", mode, r, c.want)
					}
				})
			})
		})
	}
}

func TestAKeyOfAnUnloadedTableIsChecked(t *testing.T) {
	const table, purge = "CREATE TABLE t (n int, k text); INSERT INTO t VALUES ", "(p r { [t ^k void] <T> } --> (set-remove <T>))"
	onBoth(t, func(db database) {
		db.eachMode(table+"(1, 'void'), (1, 'paid')", ":key n", purge, func(mode string, r result) {
			if db.expect("SELECT count(*) FROM t", "2"); !strings.Contains(r.Failure, "two rows of t have the same key") {
				db.Errorf("%s: got %+v", mode, r)
			}
		})
		db.eachMode(table+"(1, 'paid'), (NULL, 'void')", ":key n", purge, func(mode string, r result) {
			if mode != "loaded" && !strings.Contains(r.Failure, "has no integer in n") {
				db.Errorf("%s: got %+v", mode, r)
			}
		})
		for _, fields := range []string{"^n 1 ^k void", "^k void"} {
			db.exec("DELETE FROM t; INSERT INTO t VALUES (1, 'paid')")
			if r := db.attempt(matchInDatabase, "(table t :key n)"+purge+"(make t "+fields+")", 0); !strings.Contains(r.Failure, ":key") {
				db.Errorf("%s: got %+v", fields, r)
			}
			db.expect("SELECT n, k FROM t", "1 paid")
		}
	})
}

func TestUnloadedRowsThatAreSkippedGetAWarning(t *testing.T) {
	onBoth(t, func(db database) {
		mixed := db.pick("", "c5_value_1")
		if db.Postgres {
			db.exec("CREATE DOMAIN c5_value_1 AS jsonb")
		}
		rows := "CREATE TABLE t (id SERIAL PRIMARY KEY, k int, n " + mixed + ", d text); CREATE TABLE u (id SERIAL PRIMARY KEY, n " + mixed + ");" +
			"INSERT INTO t (k, n, d) VALUES (1, " + db.pick("'n/a'", `'"n/a"'`) + ", 'soon'), (1, " + db.pick("5", "'5'") + ", '2026-01-01'), (2, " + db.pick("7", "'7'") + ", '')"
		for text, want := range map[string]string{
			"(p r [t ^n <n>] --> (write (sum <n>)))":      "which the aggregate skips",
			"(p r (t ^n > 1) -->)":                        "fails every comparison",
			"(p r (t ^d < 2027-01-01) -->)":               "fails every comparison",
			"(p r (t ^k 2 ^n > 1 ^d < 2027-01-01) -->)":   "",
			"(p r (t ^n > 1) -->) (p s (t ^n |n/a|) -->)": "",
			`(relation u n) (ruleset d :deductive) (p copy :in d :fire all (t ^n <n>) --> (make u ^n <n>))
				(p r [u ^n <n>] --> (write (sum <n>)))`: "which the aggregate skips",
		} {
			db.eachMode(rows, "", text, func(mode string, r result) {
				warnings := slices.DeleteFunc(r.Warnings, func(w string) bool { return !strings.Contains(w, "is text") })
				if r.Failure != "" || want == "" && len(warnings) > 0 || want != "" && (len(warnings) != 1 || !strings.Contains(warnings[0], want)) {
					db.Errorf("%s: %s: got %q %s", mode, text, warnings, r.Failure)
				}
			})
		}
	})
}

func TestBackDoesNotPretendUnderSQLMatching(t *testing.T) {
	db := newDatabase(t, false)
	db.exec("CREATE TABLE t (k)")
	if r := db.attempt(matchInDatabase, "(p r (go) --> (make t ^k 1)) (make go) (run 1) (back 1)", 0); !strings.Contains(r.Failure, "cannot undo rule r") {
		t.Errorf("got %+v", r)
	}
	bridge, program, err := db.compile(matchInDatabase, "(p r (t) --> (write seen)) (make t ^k 1) (run 1)")
	check(t, err)
	engine := program.NewEngine(c5.Options{Database: bridge, History: true})
	if err := engine.Load(t.Context(), c5.Text("more", "(back 1)")); err == nil || !strings.Contains(err.Error(), "cannot undo rule r") {
		t.Errorf("got %v", err)
	}
	check(t, engine.Close())
}
