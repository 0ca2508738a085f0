package test

import (
	"errors"
	"strings"
	"testing"

	"github.com/ncruces/go-sqlite3"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

const (
	audited     = "(literalize account id balance) " + ledger
	auditInFull = "SELECT what, account, amount FROM audit ORDER BY 1, 2, 3"
)

func (s *served) shows(query, want string) *served {
	s.db.Helper()
	return s.until(want, func() bool { return s.db.rows(query) == want })
}

func TestServeKeepsWaitingChangesThroughAMigration(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeLedger()
		db.exec("INSERT INTO account VALUES (1, 1, NULL), (2, 2, NULL)")
		db.serve(audited).says("serving").stop()
		db.exec(`UPDATE account SET balance = 5 WHERE id = 1; ALTER TABLE account RENAME COLUMN balance TO funds; DELETE FROM account WHERE id = 2;
			ALTER TABLE account RENAME TO wallet; INSERT INTO wallet VALUES (3, 3, NULL)`)
		renamed := strings.NewReplacer("(account", "(wallet", "literalize account", "literalize wallet", "balance", "funds").Replace(audited)
		db.serve(renamed).says(`"resumed":true`).drained().stop()
		db.exec("INSERT INTO wallet VALUES (4, 4, 'x'); ALTER TABLE wallet DROP COLUMN note; ALTER TABLE wallet ADD COLUMN rate int DEFAULT 9")
		db.serve(strings.Replace(renamed, "id funds", "rate id funds", 1)).says("serving").drained().stop()
		db.expect(auditInFull, "closed 2 NULL, moved 1 5, opened 3 3, opened 4 4")
	})
}

func TestServeWaitsForATableThatIsReplaced(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeLedger()
		db.exec("INSERT INTO account VALUES (1, 1, NULL), (2, 2, NULL)")
		s := db.serve(audited).says("serving")
		db.exec("ALTER TABLE account RENAME TO former")
		s.says("waiting for a table")
		db.exec("CREATE TABLE next (balance int, id int PRIMARY KEY); INSERT INTO next VALUES (5, 1), (3, 3); ALTER TABLE next RENAME TO account")
		s.shows(auditInFull, "closed 2 NULL, moved 1 5, opened 3 3")
		db.exec("DELETE FROM former; INSERT INTO account VALUES (4, 4)")
		s.drained().stop()
		db.expect(auditInFull, "closed 2 NULL, moved 1 5, opened 3 3, opened 4 4")
	})
}

func TestServeSeesWhatReplaceDeletesWhileItIsDown(t *testing.T) {
	for _, recursive := range []string{"OFF", "ON"} {
		db := newDatabase(t, false)
		db.makeLedger()
		db.exec("CREATE UNIQUE INDEX notes ON account (note COLLATE NOCASE); INSERT INTO account VALUES (1, 1, 'a'), (2, 2, 'b'), (3, 3, 'c')")
		db.serve(audited).says("serving").stop()
		db.exec("PRAGMA recursive_triggers = " + recursive + `; INSERT OR IGNORE INTO account VALUES (5, 5, 'c');
			REPLACE INTO account VALUES (4, 4, 'A'); UPDATE OR REPLACE account SET note = 'b' WHERE id = 3`)
		s := db.serve(audited, "--verbose").says("serving").drained()
		if s.stop(); strings.Contains(s.output(), "reading again") {
			t.Error(s.output())
		}
		db.expect(auditInFull, "closed 1 NULL, closed 2 NULL, opened 4 4")
	}
}

func TestServeShiftsKeysWithoutReadingAgain(t *testing.T) {
	db := newDatabase(t, true)
	db.makeLedger()
	db.exec("ALTER TABLE account DROP CONSTRAINT account_pkey, ADD PRIMARY KEY (id) DEFERRABLE; INSERT INTO account VALUES (1, 10), (2, 20)")
	db.serve(audited).says("serving").stop()
	db.exec("UPDATE account SET id = id + 1")
	s := db.serve(audited, "--verbose").says("serving").drained()
	if s.stop(); strings.Contains(s.output(), "reading again") {
		t.Error(s.output())
	}
	db.expect(auditInFull, "closed 1 NULL, closed 2 NULL, opened 2 10, opened 3 20")
	db.expect("SELECT has_function_privilege('public', 'c5_log_1()', 'EXECUTE')", "false")
}

func TestServeTakesEveryLegalValue(t *testing.T) {
	db := newDatabase(t, true)
	db.exec(`CREATE DOMAIN needed AS int NOT NULL; CREATE TYPE pair AS (a int, b text);
		CREATE TABLE odd (id int PRIMARY KEY, j json, b jsonb, list int[], p pair, f float8, at timestamptz, bits bit(3), pad char(3), unused needed DEFAULT 1);
		CREATE TABLE copy (LIKE odd INCLUDING ALL)`)
	s := db.serve(`(literalize odd id j b list p f at bits pad) (literalize copy id j b list p f at bits pad)
		(p copy :inserted (odd ^id <i> ^j <j> ^b <b> ^list <l> ^p <p> ^f <f> ^at <t> ^bits <s> ^pad <c>)
			--> (make copy ^id <i> ^j <j> ^b <b> ^list <l> ^p <p> ^f <f> ^at <t> ^bits <s> ^pad <c>))`).says("serving")
	db.exec(`INSERT INTO odd VALUES (1, '{"a": "\u0000"}', 'null', '[0:1]={1,2}', '(1,"a b")', 'NaN', 'infinity', '101', 'a'),
		(2, ' "\ud800" ', '"x"', '{}', '(,)', '-Infinity', '0044-03-15 BC', NULL, ''), (3, 'null', NULL, NULL, NULL, NULL, NULL, NULL, NULL),
		(4, (repeat('[', 10001) || repeat(']', 10001))::json, NULL, NULL, NULL, NULL, NULL, NULL, NULL)`)
	s.drained().stop()
	db.expect("SELECT left(copy::text, 200) FROM copy ORDER BY id", db.rows("SELECT left(odd::text, 200) FROM odd ORDER BY id"))
}

func TestServeFollowsHeirs(t *testing.T) {
	db := newDatabase(t, true)
	db.makeLedger()
	s := db.serve(audited).says("serving")
	db.exec("CREATE TABLE heir (more text) INHERITS (account); INSERT INTO heir VALUES (1, 1)")
	s.shows(auditInFull, "opened 1 1").stop()
	db.exec("INSERT INTO heir VALUES (2, 2); TRUNCATE account")
	db.exec("INSERT INTO heir VALUES (3, 3)")
	db.serve(audited).says("serving").drained().stop()
	db.expect(auditInFull, "closed 1 NULL, opened 1 1, opened 3 3")
}

func TestServeObeysTheLimitOnMemory(t *testing.T) {
	const hoard = "(literalize heap n) (p start :inserted (account) --> (make heap ^n 0)) (p grow (heap ^n <n>) --> (make heap ^n (compute <n> + 1)))"
	db := newDatabase(t, false)
	db.makeLedger()
	s := db.serve(hoard, "--max-memory", "32M", "--max-firings", "20000000").says("serving")
	db.exec("INSERT INTO account VALUES (1, 1, NULL)")
	if err := s.says("limit on memory").Wait(); s.ProcessState.ExitCode() != 3 {
		t.Errorf("%v\n%s", err, s.output())
	}
	bridge, program, err := db.compile(dbbridge.Options{}, hoard)
	check(t, err)
	if err := bridge.Serve(t.Context(), program, c5.Options{MaxMemory: 32 << 20}, nil); !errors.Is(err, c5.ErrMemoryLimit) {
		t.Error(err)
	}
	db.expect("SELECT count(*), (SELECT count(*) FROM c5_failed_1) FROM c5_log_1", "1 0")
}

func TestServeMakesNoWriterScanItsTable(t *testing.T) {
	db := newDatabase(t, false)
	db.makeLedger()
	db.exec(`CREATE UNIQUE INDEX notes ON account (note COLLATE NOCASE);
		INSERT INTO account WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000) SELECT i, 1, i FROM n`)
	db.serve(audited).says("serving").stop()
	conn, err := sqlite3.Open(db.Location)
	check(t, err)
	defer func() { check(t, conn.Close()) }()
	for _, sql := range []string{"INSERT INTO account VALUES (0, 1, 'a')", "UPDATE account SET note = 'b' WHERE id = 0"} {
		write, _, err := conn.Prepare(sql)
		check(t, err)
		check(t, write.Exec())
		if steps := write.Status(sqlite3.STMTSTATUS_VM_STEP, false); steps > 1000 {
			t.Errorf("%s took %d steps", sql, steps)
		}
		check(t, write.Close())
	}
}

func TestServeSaysWhatWasAlteredWhileItWasDown(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeLedger()
		db.exec(db.pick("SELECT 1", "CREATE TABLE heir () INHERITS (account)"))
		restart := func(change string, warns bool) {
			db.exec(change)
			s := db.serve(audited).says("serving").drained()
			if s.stop(); strings.Contains(s.output(), "altered while no server ran") != warns {
				db.Errorf("after %s:\n%s", change, s.output())
			}
		}
		restart("INSERT INTO account VALUES (1, 1, NULL)", false)
		restart("INSERT INTO account VALUES (2, 2, NULL)", false)
		restart(db.pick("DROP TABLE account; CREATE TABLE account (id int PRIMARY KEY, balance int)", "DROP TABLE heir"), true)
		restart("INSERT INTO account VALUES (3, 3)", false)
	})
}
