package test

import (
	"crypto/rand"
	"net/url"
	"strings"
	"testing"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/ext/fts5"
	"github.com/ncruces/go-sqlite3/ext/rtree"

	"github.com/c5/c5/dbbridge"
)

// A visit is a program that runs on someone else's schema, which has a table t.
type visit struct {
	name, schema, program string
	role                  string // statements about GUEST, as whom the program then runs
	parameters            string // for the URL
	output, failure       string // a part of each
	query, want           string // asked afterwards, also after a failure
}

// visitInEveryMode loads t, leaves it virtual, and matches in SQL.
func visitInEveryMode(t *testing.T, postgres bool, visits ...visit) {
	t.Helper()
	var shared database // making one takes PostgreSQL longer than a visit does
	if postgres {
		shared = newDatabase(t, true)
	}
	for _, v := range visits {
		for _, mode := range []string{"memory", "virtual", "sql"} {
			t.Run(v.name+"/"+mode, func(t *testing.T) {
				db := database{t, shared.DB}
				if postgres {
					db.exec("DROP SCHEMA public CASCADE; CREATE SCHEMA public; GRANT USAGE ON SCHEMA public TO PUBLIC;" + v.schema)
				} else {
					db = newDatabase(t, false)
					db.execAsTheCommand(v.schema)
				}
				guest, program := db, v.program
				if v.role != "" {
					guest = db.asGuest(v.role, v.parameters)
				}
				if mode == "virtual" {
					program = "(table t :virtual)" + program
				}
				r := guest.attempt(dbbridge.Options{MatchInDatabase: mode == "sql"}, program, 0)
				if !strings.Contains(r.Output, v.output) || !strings.Contains(r.Failure, v.failure) || v.failure == "" && r.Failure != "" {
					t.Errorf("got %+v, want the output %q and the failure %q", r, v.output, v.failure)
				}
				if v.query != "" {
					db.expect(v.query, v.want)
				}
			})
		}
	}
}

func visitBoth(t *testing.T, visits ...visit) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { visitInEveryMode(t, false, visits...) })
	t.Run("postgres", func(t *testing.T) { visitInEveryMode(t, true, visits...) })
}

// execAsTheCommand is exec with the modules and the leniency of the sqlite3 command.
func (db database) execAsTheCommand(statements string) {
	db.Helper()
	conn, err := sqlite3.Open(db.Location)
	check(db, err)
	_, err = conn.Config(sqlite3.DBCONFIG_DQS_DDL, true)
	check(db, err)
	check(db, fts5.Register(conn))
	check(db, rtree.Register(conn))
	check(db, conn.Exec("PRAGMA synchronous = OFF;"+statements))
	check(db, conn.Close())
}

// asGuest makes a role, which the statements call GUEST, and returns the database as that role reaches it.
func (db database) asGuest(statements, parameters string) database {
	db.Helper()
	role, password := "c5_"+strings.ToLower(rand.Text()), rand.Text()
	db.exec(strings.ReplaceAll("CREATE ROLE GUEST LOGIN PASSWORD '"+password+"';"+statements, "GUEST", role))
	db.Cleanup(func() {
		db.exec("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE usename = '" + role + "'") // it may still own temporary tables
		db.exec("DROP OWNED BY " + role + "; DROP ROLE " + role)
	})
	location, err := url.Parse(db.Location)
	check(db, err)
	location.User, location.RawQuery = url.UserPassword(role, password), strings.Trim(location.RawQuery+"&"+parameters, "&")
	return db.at(location.String())
}

const (
	twoRows = "CREATE TABLE t (id INTEGER PRIMARY KEY, n int); INSERT INTO t VALUES (1, 10), (2, 20);"
	allOfT  = "SELECT id, n FROM t ORDER BY id"
	addTen  = "(p r (go) { [t ^n <n>] <T> } --> (remove 1) (set-modify <T> ^n (calc <n> + 10))) (make go)"
	dropOne = "(p r (t ^id 1) --> (remove 1))"
	addOne  = "(make t ^id 3 ^n 30)"
)

func TestNoWriteIsLostToAnEffectOnSQLite(t *testing.T) {
	const (
		payment = twoRows + `CREATE TABLE pay (id INTEGER PRIMARY KEY, state text); INSERT INTO pay VALUES (1, 'new');
			CREATE TRIGGER post AFTER UPDATE ON pay BEGIN `
		fee   = "(p r (pay ^state new) (t ^id 1 ^n <n>) --> (modify 1 ^state done) (modify 2 ^n (calc <n> - 1)))"
		child = `CREATE TABLE up (id INTEGER PRIMARY KEY); INSERT INTO up VALUES (1), (2);
			CREATE TABLE t (id INTEGER PRIMARY KEY, n int REFERENCES up ON DELETE CASCADE ON UPDATE CASCADE, note text); INSERT INTO t VALUES (1, 1, 'a');`
		ignore = twoRows + "CREATE TRIGGER keep BEFORE "
	)
	visitInEveryMode(t, false,
		visit{name: "a trigger adds to the column", schema: payment + "UPDATE t SET n = n + 100 WHERE id = 1; END", program: fee, query: allOfT, want: "1 109, 2 20"},
		visit{name: "a trigger moves the row", schema: payment + "UPDATE t SET id = 7 WHERE id = 1; END", program: fee, query: allOfT, want: "2 20, 7 9"},
		visit{name: "a trigger changes the next row", schema: twoRows + "CREATE TRIGGER other AFTER UPDATE ON t BEGIN UPDATE t SET n = n + 1 WHERE id <> NEW.id; END",
			program: addTen, failure: "separate transactions", query: allOfT, want: "1 10, 2 20"},
		visit{name: "a trigger deletes the next row", schema: twoRows + "CREATE TRIGGER other AFTER UPDATE ON t BEGIN DELETE FROM t WHERE id <> NEW.id; END",
			program: addTen, failure: "deleted a row of t", query: allOfT, want: "1 10, 2 20"},
		visit{name: "a cascade changes another column", schema: child, program: "(p r (up ^id 1) (t ^n 1) --> (modify 1 ^id 5) (modify 2 ^note b))",
			query: "SELECT n, note FROM t", want: "5 b"},
		visit{name: "a cascade deletes first", schema: child, program: "(p r (up ^id 1) (t ^n 1) --> (remove 1 2))", query: "SELECT count(*) FROM t", want: "0"},
		visit{name: "a row leaves its deleted parent", schema: child, program: "(p r (up ^id 1) (t ^n 1) --> (remove 1) (modify 2 ^n 2))", query: allOfT, want: "1 2"},
		visit{name: "a shift under REPLACE", schema: strings.Replace(twoRows, "n int", "n int UNIQUE ON CONFLICT REPLACE", 1), program: addTen, query: allOfT, want: "1 20, 2 30"},
		visit{name: "a swap under REPLACE", schema: strings.Replace(twoRows, "n int", "n int UNIQUE ON CONFLICT REPLACE", 1), program: swap,
			failure: "REPLACE", query: allOfT, want: "1 10, 2 20"},
		visit{name: "a shift under IGNORE", schema: strings.Replace(twoRows, "n int", "n int UNIQUE ON CONFLICT IGNORE", 1), program: addTen, query: allOfT, want: "1 20, 2 30"},
		visit{name: "an ignored update", schema: ignore + "UPDATE ON t WHEN OLD.id = 2 BEGIN SELECT RAISE(IGNORE); END", program: addTen,
			failure: "ignored a change", query: allOfT, want: "1 10, 2 20"},
		visit{name: "an ignored deletion", schema: ignore + "DELETE ON t BEGIN SELECT RAISE(IGNORE); END", program: dropOne, failure: "ignored the deletion"},
		visit{name: "an ignored insertion", schema: ignore + "INSERT ON t BEGIN SELECT RAISE(IGNORE); END", program: addOne, failure: "ignored a new row"},
		visit{name: "a set action under IGNORE", schema: strings.Replace(twoRows, "n int", "n int NOT NULL ON CONFLICT IGNORE", 1),
			program: "(p r (go) { [t] <T> } --> (remove 1) (set-modify <T> ^n nil)) (make go)", failure: "ignored a change"},
	)
}

func TestNoWriteIsLostToARuleOrAPolicy(t *testing.T) {
	const (
		secured = twoRows + "ALTER TABLE t ENABLE ROW LEVEL SECURITY; CREATE POLICY see ON t FOR SELECT USING (id < 3);"
		grant   = "GRANT ALL ON t TO GUEST"
		logged  = twoRows + "CREATE TABLE log (n int); CREATE RULE note AS ON "
	)
	visitInEveryMode(t, true,
		visit{name: "a trigger skips a row", schema: twoRows + `CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
			CREATE TRIGGER skip BEFORE UPDATE ON t FOR EACH ROW WHEN (OLD.id = 2) EXECUTE FUNCTION skip()`,
			program: addTen, failure: "ignored a change", query: allOfT, want: "1 10, 2 20"},
		visit{name: "a rule logs updates", schema: logged + "UPDATE TO t DO ALSO INSERT INTO log VALUES (NEW.n)", program: addTen,
			query: "SELECT sum(n) FROM t UNION ALL SELECT sum(n) FROM log", want: "50, 50"},
		visit{name: "a rule logs insertions", schema: logged + "INSERT TO t DO ALSO INSERT INTO log VALUES (NEW.n)", program: addOne, query: "SELECT n FROM log", want: "30"},
		visit{name: "a rule logs deletions", schema: logged + "DELETE TO t DO ALSO INSERT INTO log VALUES (OLD.n)", program: dropOne, query: "SELECT n FROM log", want: "10"},
		visit{name: "a rule forbids deletions", schema: logged + "DELETE TO t DO INSTEAD NOTHING", program: dropOne, failure: "cannot perform DELETE", query: allOfT, want: "1 10, 2 20"},
		visit{name: "a policy protects a row", schema: secured + "CREATE POLICY change ON t FOR UPDATE USING (id = 1)", role: grant, program: addTen,
			failure: "ignored a change", query: allOfT, want: "1 10, 2 20"},
		visit{name: "no policy allows deletions", schema: secured, role: grant, program: dropOne, failure: "ignored the deletion"},
		visit{name: "a policy hides a new row", schema: secured + "CREATE POLICY put ON t FOR INSERT WITH CHECK (true)", role: grant, program: addOne,
			query: allOfT, want: "1 10, 2 20, 3 30"},
	)
}

func TestTheRolesSettingsHoldInEveryMode(t *testing.T) {
	const (
		schema = `CREATE TABLE t (id int PRIMARY KEY, at timestamptz, day date, span interval, bytes bytea, x float8, days date[],
				zone text DEFAULT current_setting('TimeZone'), spelled text DEFAULT make_date(2026, 3, 4)::text);
			INSERT INTO t VALUES (1, '2026-03-04 23:30+00', '2026-03-04', '1 day', '\x00ff', 0.30000000000000004, '{2026-03-04}');`
		role = `GRANT ALL ON t TO GUEST; ALTER ROLE GUEST SET TimeZone = 'Asia/Tokyo'; ALTER ROLE GUEST SET DateStyle = 'German';
			ALTER ROLE GUEST SET IntervalStyle = iso_8601; ALTER ROLE GUEST SET bytea_output = escape; ALTER ROLE GUEST SET extra_float_digits = 0`
		show = "(p r (t ^id 1 ^at <a> ^day <d> ^span <s> ^bytes <b> ^x <x> ^days <l>) --> (write <a> <d> <s> <b> <x> <l>))"
	)
	visitInEveryMode(t, true,
		visit{name: "values are read as ever", schema: schema, role: role, program: show, output: `2026-03-04 23:30:00+00 2026-03-04 1 day \x00ff 0.30000000000000004 {2026-03-04}`},
		visit{name: "the URL sets the zone", schema: schema, role: role, parameters: "timezone=America/New_York", program: show, output: "2026-03-04 18:30:00-05 2026-03-04"},
		visit{name: "defaults see the settings", schema: schema, role: role, program: "(make t ^id 2)", query: "SELECT zone, spelled FROM t WHERE id = 2", want: "Asia/Tokyo 04.03.2026"},
		visit{name: "an instant is matched and copied", schema: schema, role: role,
			program: "(p r (t ^id 1 ^at { <a> |2026-03-04 23:30:00+00| < |2026-03-04 23:31| } ^day { <d> 2026-03-04 }) --> (remove 1) (make t ^id 2 ^at <a> ^day <d>))",
			query:   "SELECT id FROM t WHERE at = '2026-03-04 23:30+00' AND day = '2026-03-04'", want: "2"},
		visit{name: "a set action copies a date to text", schema: schema, role: role,
			program: "(p r (go) { [t ^at <a> ^day <d>] <T> } --> (remove 1) (set-modify <T> ^zone <a> ^spelled <d>)) (make go)",
			query:   "SELECT zone, spelled FROM t", want: "2026-03-04 23:30:00+00 2026-03-04"},
	)
}

func TestGeneratedKeysNeedNoMoreRightsThanInSQL(t *testing.T) {
	const (
		schema = `CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, n int NOT NULL, secret text DEFAULT 'kept');
			CREATE TABLE part (of int REFERENCES t); INSERT INTO t (n) VALUES (10);`
		role = "GRANT SELECT, INSERT, UPDATE ON t, part TO GUEST"
	)
	visitInEveryMode(t, true,
		visit{name: "the key comes at make", schema: schema, role: role, program: "(p r (t ^id <i> ^n 20) --> (make part ^of <i>)) (make t ^n 20)",
			query: "SELECT id, n FROM t JOIN part ON id = of", want: "2 20"},
		visit{name: "the row is completed later", schema: strings.Replace(schema, "n int NOT NULL", "n int", 1) + "ALTER TABLE t ADD CHECK (n > 0)", role: role,
			program: "(p r (t ^n 5) --> (modify 1 ^n 20)) (make t ^n 5)", query: allOfT, want: "1 10, 2 20"},
		visit{name: "a right on one column", schema: schema, role: "GRANT SELECT, INSERT (n) ON t TO GUEST", program: "(make t ^n 20)",
			query: "SELECT * FROM t WHERE n = 20", want: "2 20 kept"},
		visit{name: "a new key is not forced", schema: schema, program: "(make t ^id 9 ^n 20)", failure: "GENERATED ALWAYS", query: allOfT, want: "1 10"},
		visit{name: "a key is not changed", schema: schema, program: "(p r { [t ^id 1] <T> } --> (set-modify <T> ^id 9))", failure: "GENERATED ALWAYS", query: allOfT, want: "1 10"},
		visit{name: "a key by default may be given", schema: strings.Replace(schema, "ALWAYS", "BY DEFAULT", 1), role: role, program: "(make t ^id 9 ^n 20)", query: allOfT, want: "1 10, 9 20"},
	)
}

func TestSQLitesModulesWorkInEveryMode(t *testing.T) {
	visitInEveryMode(t, false,
		visit{name: "a trigger fills FTS5", schema: twoRows + `CREATE VIRTUAL TABLE words USING fts5(body);
			CREATE TRIGGER i AFTER INSERT ON t BEGIN INSERT INTO words VALUES ('number ' || NEW.n); END`,
			program: addOne + `(sql "SELECT body FROM words WHERE words MATCH '30'")`, output: "number 30", query: allOfT, want: "1 10, 2 20, 3 30"},
		visit{name: "a class in FTS5", schema: "CREATE VIRTUAL TABLE t USING fts5(body); INSERT INTO t VALUES ('old'), ('stale')",
			program: "(p a (t ^body old) --> (modify 1 ^body new) (make t ^body more)) (p b (t ^body stale) --> (remove 1))",
			query:   "SELECT c0 FROM t_content ORDER BY id", want: "new, more"},
		visit{name: "a class in an R*Tree", schema: "CREATE VIRTUAL TABLE t USING rtree(id, low, high); INSERT INTO t VALUES (1, 0, 1)",
			program: `(p a (t ^id 1 ^high < 2) --> (modify 1 ^high 4) (make t ^id 5 ^low 3 ^high 8)) (run) (sql "SELECT sum(id) || ':' || sum(high) FROM t")`, output: "6:12.0"},
		visit{name: "double-quoted strings", schema: twoRows + `CREATE TABLE log (what text CHECK (what <> "bad"));
			CREATE TRIGGER d AFTER DELETE ON t BEGIN INSERT INTO log VALUES ("gone"); END`, program: dropOne, query: "SELECT what FROM log", want: "gone"},
	)
}

const swap = "(p r (go) (t ^id 1 ^n <a>) (t ^id 2 ^n <b>) --> (remove 1) (modify 2 ^n <b>) (modify 3 ^n <a>)) (make go)"

func TestShiftsAndSwapsOfUniqueValues(t *testing.T) {
	const (
		rows   = "CREATE TABLE t (id INTEGER PRIMARY KEY, n int); INSERT INTO t VALUES (1, 20), (2, 40), (3, 10), (4, 30);"
		unique = rows + "CREATE UNIQUE INDEX u ON t (n)"
		values = "SELECT n FROM t ORDER BY id"
	)
	visitBoth(t,
		visit{name: "up", schema: unique, program: addTen, query: values, want: "30, 50, 20, 40"},
		visit{name: "down", schema: unique, program: strings.Replace(addTen, "+", "-", 1), query: values, want: "10, 30, 0, 20"},
		visit{name: "an expression", schema: rows + "CREATE UNIQUE INDEX u ON t (abs(n))", program: addTen, query: values, want: "30, 50, 20, 40"},
		visit{name: "an expression of other values", schema: rows + "CREATE UNIQUE INDEX u ON t ((n / 10))", program: strings.Replace(addTen, "10", "11", 1),
			query: values, want: "31, 51, 21, 41"},
		visit{name: "a partial index", schema: unique + " WHERE id > 0", program: addTen, query: values, want: "30, 50, 20, 40"},
		visit{name: "a computed column", schema: strings.Replace(rows, "n int); INSERT INTO t", "n int, twice int GENERATED ALWAYS AS (n * 2) STORED UNIQUE); INSERT INTO t (id, n)", 1),
			program: addTen, query: values, want: "30, 50, 20, 40"},
		visit{name: "the key", schema: rows, program: "(p r (go) { [t ^id <i>] <T> } --> (remove 1) (set-modify <T> ^id (calc <i> + 1))) (make go)",
			query: allOfT, want: "2 20, 3 40, 4 10, 5 30"},
		visit{name: "values that are given up", schema: unique, program: "(p r (t ^id 1) (t ^id 2) --> (make t ^id 5 ^n 40) (modify 2 ^n 20) (remove 1))",
			query: values, want: "20, 10, 30, 40"},
		visit{name: "a swap", schema: unique, program: swap, failure: "must be deferrable", query: values, want: "20, 40, 10, 30"},
		visit{name: "a swap outside a partial index", schema: unique + " WHERE id > 1", program: swap, query: values, want: "40, 20, 10, 30"},
		visit{name: "a duplicate", schema: unique, program: "(p r (t ^n 10) --> (modify 1 ^n 20))", failure: "constraint", query: values, want: "20, 40, 10, 30"},
	)
	visitInEveryMode(t, true,
		visit{name: "ranges that must not overlap", schema: rows + "ALTER TABLE t ADD EXCLUDE USING gist (int4range(n, n + 10) WITH &&)",
			program: strings.Replace(addTen, "10", "5", 1), query: values, want: "25, 45, 15, 35"},
		visit{name: "a deferrable swap", schema: rows + "ALTER TABLE t ADD UNIQUE (n) DEFERRABLE", program: swap, query: values, want: "40, 20, 10, 30"})
}

func TestSQLMatchingDoesWithoutJIT(t *testing.T) {
	db := newDatabase(t, true)
	db.exec(twoRows)
	db = db.asGuest("GRANT ALL ON t TO GUEST; ALTER ROLE GUEST SET jit = on", "")
	for options, want := range map[dbbridge.Options]string{{}: "on\n", matchInDatabase: "off\n"} {
		if got := db.result(options, dropOne+`(sql "SELECT current_setting('jit')")`, 0).Output; got != want {
			t.Errorf("with %+v jit is %q", options, got)
		}
	}
}

func TestDeductionIntoAUniqueIndexStaysInTheDatabase(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(twoRows + "CREATE TABLE u (id " + db.pick("INTEGER", "serial") + " PRIMARY KEY, n int UNIQUE)")
		r := db.result(matchInDatabase, "(relation u n) (ruleset s :deductive) (p r :in s :fire all (t ^n <n>) --> (make u ^n (calc <n> + 1)))", 0, "n FROM u ORDER BY n")
		if r.Tables != "11, 21\n" || r.Warnings != nil {
			db.Errorf("got %+v", r)
		}
	})
}
