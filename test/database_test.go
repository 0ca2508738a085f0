package test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/internal/engine/store"
)

func TestValuesRoundTrip(t *testing.T) {
	onBoth(t, func(db database) {
		columns := db.pick("i INTEGER, r REAL, d DECIMAL(30,2), t TEXT, b BOOLEAN, day DATE, at TEXT, u TEXT, j TEXT, x BLOB",
			"i bigint, r real, d numeric(30,2), t varchar(30), b boolean, day date, at timestamptz, u uuid, j json, x bytea")
		db.exec(fmt.Sprintf(`CREATE TABLE a (%s); CREATE TABLE b (%[1]s); INSERT INTO a VALUES
			(-9223372036854775807, 0.1, 19.90, '007 "O''x\ é', true, '2024-02-29', '2024-02-29 10:00:00.123456+00',
				'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"k": [1, 2]}', %s),
			(0, %s, 1234567890123456789012.34, 'nil', false, NULL, NULL, NULL, 'null', %s),
			(NULL, 3, 5, '', NULL, NULL, NULL, NULL, NULL, NULL)`,
			columns, db.pick("x'00ff'", `'\x00ff'`), db.pick("9e999", "'Infinity'"), db.pick("x''", "''")))
		fields := "^i <i> ^r <r> ^d <d> ^t <t> ^b <b> ^day <day> ^at <at> ^u <u> ^j <j> ^x <x>"
		want := db.rows("SELECT * FROM a ORDER BY t")
		got := db.run(`(p move (a ` + fields + `) --> (make b ` + fields + `) (remove 1))
			(p show (b ^b true ^d { <d> > 19 } ^r <r> ^at <at> ^x <x>) --> (write <d> <r> <at> <x>))`)
		if got != "19.9 0.1 2024-02-29 10:00:00.123456+00 \\x00ff\n" {
			db.Errorf("the rules saw %s", got)
		}
		db.expect("SELECT * FROM b ORDER BY t", want)
		db.expect("SELECT count(*) FROM a", "0")
	})
}

func TestCreatedTablesHoldAnyValue(t *testing.T) {
	onBoth(t, func(db database) {
		const class = `(literalize |Odd "Name"; --| select |a b| n)`
		first := db.connect(dbbridge.Options{Create: true}, class+strings.ReplaceAll(`(make C ^select 1 ^|a b| |'); DROP TABLE x| ^n 1)
			(make C ^select 1.0 ^n 2.5) (make C ^select |1| ^n 1e21) (make C ^select red) (make C) (make C)`, " C", ` |Odd "Name"; --|`))
		check(db, errors.Join(first.Execute(db.Context()), first.Close()))
		second := db.connect(dbbridge.Options{}, class)
		if check(db, second.Start(db.Context())); memory(second.Engine) != memory(first.Engine) {
			db.Errorf("stored\n%s\nloaded\n%s", memory(first.Engine), memory(second.Engine))
		}
	})
}

func TestKeysDefaultsAndNames(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(`CREATE TABLE "Order" (id ` + db.pick("INTEGER", "int GENERATED ALWAYS AS IDENTITY") + ` PRIMARY KEY, "Unit Price" numeric(6,2),
				state text NOT NULL DEFAULT 'new', unseen int DEFAULT 7);
			CREATE TABLE line (parent int NOT NULL REFERENCES "Order", n int, what text, PRIMARY KEY (parent, n))` + db.pick(" WITHOUT ROWID", "") + `;
			CREATE TABLE loose (v int, w int, twice int GENERATED ALWAYS AS (2 * v) STORED);
			INSERT INTO loose (v) VALUES (1), (1), (2)`)
		got := db.run(`(literalize order id |unit price| state)
			(p open (order ^id <id> ^state <s>) --> (write <id> <s>) (make line ^parent <id> ^n 1))
			(p fill (line ^n 1) --> (modify 1 ^n 2 ^what 42))
			(p one-twin (once) (loose ^v 1) --> (remove 1) (modify 2 ^v 5))
			(p computed (loose ^twice 10 ^w nil) --> (modify 1 ^w 1))
			(make order ^|Unit Price| 2.5) (make order) (make once)`)
		if got != "2 new 1 new\n" {
			db.Errorf("the rules saw %q", got)
		}
		db.expect(`SELECT id, state, unseen FROM "Order" ORDER BY id`, "1 new 7, 2 new 7")
		db.expect("SELECT * FROM line ORDER BY parent", "1 2 42, 2 2 42")
		db.expect("SELECT * FROM loose ORDER BY v", "1 NULL 2, 2 NULL 4, 5 1 10")
	})
}

func TestAnUnchangedColumnIsNotWritten(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(`CREATE TABLE t (a int, b int); INSERT INTO t VALUES (1, 1);` + db.pick(
			`CREATE TRIGGER guard BEFORE UPDATE OF b ON t BEGIN SELECT RAISE(ABORT, 'b was written'); END`,
			`CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'b was written'; END $$;
			CREATE TRIGGER guard BEFORE UPDATE OF b ON t FOR EACH ROW EXECUTE FUNCTION refuse()`))
		db.run("(table t) (modify 1 ^b 2) (modify 3 ^a 2 ^b 1)")
		db.expect("SELECT * FROM t", "2 1")
	})
}

func TestViewsSchemasAndReadOnlyTables(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(db.pick("", "CREATE SCHEMA main;") + `CREATE TABLE main.staff (no int, pay int); INSERT INTO main.staff VALUES (2, 10), (1, 10);
			CREATE VIEW wage AS SELECT pay FROM main.staff`)
		got := db.run(`(table emp :from "main.staff" :key no) (p show [wage ^pay <p>] --> (write (sum <p>))) (commit) (modify 1 ^pay 15)`)
		if db.expect("SELECT * FROM main.staff ORDER BY no", "1 15, 2 10"); got != "20 25\n" {
			db.Errorf("the view gave %q", got)
		}
		for text, want := range map[string]string{
			"(make wage ^pay 1)": "wage is read-only",
			`(table emp :from "main.staff" :readonly) (remove 1)`:   "is read-only",
			"(literalize wage pya)":                                 "no column pya; did you mean pay?",
			`(table emp :from "main.staff") (make emp ^5 x)`:        "no column for field 5",
			`(table wage) (sql "/* */ COMMIT")`:                     "cannot begin or end",
			`(table wage) (sql "SELECT 1; DELETE FROM main.staff")`: "statement",
		} {
			engine := db.connect(dbbridge.Options{}, text)
			if err := engine.Execute(db.Context()); err == nil || !strings.Contains(err.Error(), want) {
				db.Errorf("%s: got %v, want %q", text, err, want)
			}
		}
	})
}

const family = `CREATE TABLE parent (id int PRIMARY KEY, name text NOT NULL UNIQUE);
	CREATE TABLE child (id int PRIMARY KEY, parent int REFERENCES parent ON DELETE CASCADE);
	INSERT INTO parent VALUES (1, 'a'), (2, 'b'); INSERT INTO child VALUES (1, 1), (2, 1), (3, 2)`

func TestConstraintsJudgeTheNetEffect(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(family)
		// The child comes before its parent, which takes the name of one that goes; child 2 goes with that.
		got := db.run(`(table parent) (table child) (p gone :deleted (child ^id <id>) --> (write <id>))
			(make child ^id 4 ^parent 3) (remove 1) (make parent ^id 3 ^name a) (modify 3 ^parent 3)`)
		if db.expect("SELECT * FROM child ORDER BY id", "1 3, 3 2, 4 3"); got != "2\n" {
			db.Errorf("the cascade was seen as %q", got)
		}
	})
}

func TestAFailedTransactionLeavesNothing(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(family)
		engine := db.connect(dbbridge.Options{}, "(table parent) (table child) (p divide (zero <z>) --> (write (compute 1 // <z>)))")
		check(db, engine.Run(db.Context()))
		before := memory(engine.Engine)
		for _, change := range []string{"(make parent ^id 3 ^name a)", "(make parent ^id 3)", "(make child ^id 9 ^parent 9)", "(make zero 0)", `(sql "SELEC")`} {
			err := engine.Load(db.Context(), c5.Text("more", `(modify 4 ^parent 2) (sql "DELETE FROM child WHERE id = $1" 1)`+change+"(commit)"))
			if err == nil || strings.Count(err.Error(), "rolled back") != 1 || memory(engine.Engine) != before {
				db.Errorf("%s: %v; memory has\n%s", change, err, memory(engine.Engine))
			}
			db.expect("SELECT * FROM child ORDER BY id", "1 1, 2 1, 3 2")
		}
		load(db.T, engine.Engine, "(remove 3) (commit)")
		db.expect("SELECT * FROM child ORDER BY id", "2 1, 3 2")
	})
}

func TestAFullDiskLeavesNothing(t *testing.T) {
	db := newDatabase(t, false)
	db.exec("CREATE TABLE t (n); INSERT INTO t VALUES (1)")
	engine := db.connect(dbbridge.Options{}, `(sql "PRAGMA max_page_count = 4") (commit) (remove 1)`+repeat(5000, "(make t ^n %d)"))
	if err := engine.Execute(t.Context()); err == nil || !strings.Contains(err.Error(), "disk is full") || memory(engine.Engine) != "1: (t ^n 1)" {
		t.Errorf("%v; memory has %d elements", err, engine.Stats().Elements)
	}
	db.expect("SELECT * FROM t", "1")
}

func TestALostConnectionLeavesNothing(t *testing.T) {
	db := newDatabase(t, true)
	db.exec("CREATE TABLE t (n int); INSERT INTO t VALUES (1)")
	engine := db.connect(dbbridge.Options{}, `(table t) (sql "INSERT INTO t VALUES (2)")`)
	check(t, engine.Start(t.Context()))
	db.exec("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE application_name = 'c5' AND datname = current_database()")
	if err := engine.Run(t.Context()); err == nil || memory(engine.Engine) != "1: (t ^n 1)" {
		t.Errorf("%v; memory has %s", err, memory(engine.Engine))
	}
	load(t, engine.Engine, "(make t ^n 3) (commit)")
	db.expect("SELECT * FROM t ORDER BY n", "1, 3")
}

func TestAnotherWriterIsNotOverwritten(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE account (id int PRIMARY KEY, balance int); INSERT INTO account VALUES (1, 100), (2, 100)")
		engine := db.connect(dbbridge.Options{}, `(p pay (pay <id>) (account ^id <id> ^balance <b>) --> (remove 1) (modify 2 ^balance (compute <b> - 1)))`)
		pay := func(id string) error { return engine.Load(db.Context(), c5.Text("more", "(make pay "+id+") (commit)")) }
		check(db, engine.Start(db.Context()))
		db.exec("UPDATE account SET balance = 500 WHERE id = 1")
		check(db, pay("2"))
		if err := pay("1"); !errors.Is(err, c5.ErrConflict) {
			db.Errorf("got %v", err)
		}
		check(db, pay("1"))
		db.expect("SELECT * FROM account ORDER BY id", "1 499, 2 99")
	})
}

func TestSQLReachesTheRulesAsEvents(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(family)
		got := db.run(`(p new :inserted (parent ^name <n>) --> (write new <n> (crlf)))
			(p renamed :updated (parent ^name <n>) :previous (parent ^name <o>) --> (write <o> is <n> (crlf)))
			(p gone :deleted [child ^id <id>] --> (write gone <id> (crlf)))
			(sql "UPDATE parent SET name = $2 WHERE id = $1" 2 |it's|) (sql "DELETE FROM parent WHERE id = 1")
			(make parent ^id 3 ^name c) (sql "SELECT count(*), max(name) FROM parent")`)
		if want := lines("2 it's", "new c", "b is it's", "gone 2 1"); got != want {
			db.Errorf("got\n%swant\n%s", got, want)
		}
	})
}

func TestASetActionIsBatched(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE t (id int PRIMARY KEY, n int);" + repeat(500, "INSERT INTO t VALUES (%d, 0);"))
		engine := db.connect(dbbridge.Options{}, "(p all { [t ^n 0 ^id <id>] <T> } --> (set-modify <T> ^n (compute <id> + 1)))")
		check(db, engine.Start(db.Context()))
		before := store.Of(engine.bridge).Statements()
		check(db, engine.Run(db.Context()))
		if db.expect("SELECT sum(n) FROM t", "125250"); store.Of(engine.bridge).Statements()-before > 5 {
			db.Errorf("it took %d statements", store.Of(engine.bridge).Statements()-before)
		}
	})
}

// Each transaction adds one to all of 200 rows and notes that in a second table.
func TestKillLeavesWholeTransactions(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE t (id int PRIMARY KEY, n int); CREATE TABLE done (n int);" + repeat(200, "INSERT INTO t VALUES (%d, 0);"))
		program := `(p step (go) { [t ^n <n>] <T> } --> (remove 1) (set-modify <T> ^n (compute <n> + 1)) (make done ^n (max <n>)))` +
			strings.Repeat("(make go) (commit)\n", 3000)
		random := rand.New(rand.NewPCG(5, 5))
		for range 50 {
			command := exec.CommandContext(db.Context(), c5run(db), "--db", db.Location, "-e", program, "--watch", "1")
			trace, err := command.StderrPipe()
			check(db, errors.Join(err, command.Start()))
			_, err = trace.Read(make([]byte, 1)) // the first firing
			time.Sleep(time.Duration(random.IntN(30_000)) * time.Microsecond)
			check(db, errors.Join(err, command.Process.Kill()))
			_ = command.Wait() // it was killed
			db.expect("SELECT count(*) FROM t WHERE n = (SELECT count(*) FROM done)", "200")
		}
		if db.rows("SELECT count(*) FROM done") == "0" {
			db.Error("no transaction ever committed")
		}
	})
}

func TestNoErrorShowsAPassword(t *testing.T) {
	db := newDatabase(t, true)
	withPassword := strings.Replace(db.Location, "@", ":hunter2@", 1)
	for _, location := range []string{strings.Replace(withPassword, "/c5_", "/missing_", 1), withPassword + "&sslmode=bad&connect_timeout=x",
		strings.Replace(withPassword, "hunter2", "hunter2%zz", 1), strings.Replace(withPassword, "postgres", "postgress", 1), "host=127.0.0.1 password=hunter2"} {
		if _, err := dbbridge.Open(t.Context(), location, dbbridge.Options{}); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: %v", location, err)
		}
	}
}

func TestTheEngineAloneLinksNoDriver(t *testing.T) {
	packages, err := exec.Command("go", "list", "-deps", "..").Output()
	if check(t, err); !strings.Contains(string(packages), "c5/rete") || strings.Contains(string(packages), "sqlite") || strings.Contains(string(packages), "pgx") {
		t.Errorf("package c5 imports\n%s", packages)
	}
}

// lock keeps every other writer from a table until it is released, or the test ends.
func (db database) lock(table string) (release func()) {
	db.Helper()
	holder, err := db.Begin() // on SQLite, that takes the write lock
	check(db, err)
	if db.Postgres {
		_, err = holder.Exec("LOCK TABLE " + table + " IN EXCLUSIVE MODE")
		check(db, err)
	}
	release = func() { _ = holder.Rollback() } // it may have been released
	db.Cleanup(release)
	return release
}

const endlessQuery = `(sql "WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT 1 FROM c) SELECT count(*) FROM c")`

func TestCancellingStopsADatabaseCall(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE t (n int)")
		engine := db.connect(dbbridge.Options{}, "(table t)")
		check(db, engine.Start(db.Context()))
		cancel := func(forms string) {
			ctx, stop := context.WithCancel(db.Context())
			defer time.AfterFunc(200*time.Millisecond, stop).Stop()
			start := time.Now()
			if err := engine.Load(ctx, c5.Text("more", forms)); !errors.Is(err, context.Canceled) || time.Since(start) > 8*time.Second {
				db.Errorf("%s: after %v, %v", forms, time.Since(start), err)
			}
		}
		cancel("(make t ^n 1)" + endlessQuery)
		release := db.lock("t")
		cancel("(make t ^n 2) (commit)")
		release()
		load(db.T, engine.Engine, "(make t ^n 3) (commit)")
		db.expect("SELECT * FROM t", "3")
	})
}

func TestTimeoutStopsADatabaseCall(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE t (n int)")
		timeOut := func(forms string) {
			command := exec.CommandContext(db.Context(), c5run(db), "-", "--db", db.Location, "--timeout", "1s")
			command.Stdin = strings.NewReader("(table t) (make t ^n 1)" + forms)
			if output, err := command.CombinedOutput(); command.ProcessState.ExitCode() != 3 {
				db.Errorf("%s: %v\n%s", forms, err, output)
			}
		}
		timeOut(endlessQuery)
		db.lock("t")
		timeOut("(commit)")
		db.expect("SELECT count(*) FROM t", "0")
	})
}

// SQLite nests expressions 1,000 deep at most, and PostgreSQL selects 1,664 columns.
func TestAWideTable(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE wide (" + repeat(1500, "c%d smallint,") + "id int PRIMARY KEY); INSERT INTO wide (id, c1) VALUES (1, 1)")
		const program = "(p copy :inserted (wide ^c1 <n>) --> (modify 1 ^c1499 <n>))"
		engine := db.connect(dbbridge.Options{}, program)
		check(db, engine.Start(db.Context()))
		db.exec("CREATE TABLE other (n int)") // so that the row has to be compared
		load(db.T, engine.Engine, "(modify 1 ^c1499 1) (make wide ^id 2 ^c1 2) (commit)")
		s := db.serve(program).says("serving")
		db.exec("INSERT INTO wide (id, c1) VALUES (3, 3)")
		s.drained().stop()
		db.expect("SELECT c1499 FROM wide ORDER BY id", "1, 2, 3")
	})
}
