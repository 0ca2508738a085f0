package test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/test/internal/testdb"
)

// A served is a running c5run serve.
type served struct {
	*exec.Cmd
	db  database
	log string
}

func (db database) serve(program string, flags ...string) *served {
	db.Helper()
	if runtime.GOOS == "windows" {
		db.Skip("needs signals")
	}
	directory := db.TempDir()
	rules := filepath.Join(directory, "rules.ops")
	check(db, os.WriteFile(rules, []byte(program), 0o600))
	log, err := os.Create(filepath.Join(directory, "log"))
	check(db, err)
	s := &served{exec.Command(c5run(db), append([]string{"serve", rules, "--db", db.Location}, flags...)...), db, log.Name()}
	s.Stdout, s.Stderr = log, log
	check(db, s.Start())
	check(db, log.Close())
	db.Cleanup(s.kill)
	return s
}

func (s *served) kill() {
	_ = s.Process.Kill() // it may have ended
	_ = s.Wait()
}

func (s *served) output() string {
	text, err := os.ReadFile(s.log)
	check(s.db, err)
	return string(text)
}

func (s *served) until(what string, holds func() bool) *served {
	s.db.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.db.Fatalf("waited in vain for %s:\n%s", what, s.output())
		}
	}
	return s
}

func (s *served) says(text string) *served {
	s.db.Helper()
	return s.until(text, func() bool { return strings.Contains(s.output(), text) })
}

func (s *served) drained() *served {
	s.db.Helper()
	return s.until("an empty log", func() bool {
		rows, _ := s.db.Rows("SELECT count(*) FROM c5_log_1") // the server may be restarting
		return rows == "0"
	})
}

func (s *served) stop() {
	s.db.Helper()
	if check(s.db, s.Process.Signal(syscall.SIGTERM)); s.Wait() != nil {
		s.db.Fatalf("%v\n%s", s.ProcessState, s.output())
	}
}

func (db database) makeLedger() {
	db.exec(`CREATE TABLE account (id int PRIMARY KEY, balance int, note text);
		CREATE TABLE audit (no ` + db.pick("INTEGER", "serial") + ` PRIMARY KEY, what text, account int, amount int CHECK (amount <> 13))`)
}

const ledger = `(p opened :inserted (account ^id <id> ^balance <b>) --> (make audit ^what opened ^account <id> ^amount <b>))
	(p moved :updated (account ^id <id> ^balance <b>) :previous (account ^id <id> ^balance { <a> <> <b> }) --> (make audit ^what moved ^account <id> ^amount <b>))
	(p closed :deleted (account ^id <id>) --> (make audit ^what closed ^account <id>))`

func TestServeSeesEachChangeOnceAcrossRestarts(t *testing.T) {
	onBoth(t, func(db database) {
		const program = ledger + `(p rich (account ^id <id> ^balance > 99) --> (write rich <id>) (make audit ^what rich ^account <id>))
			(p stamp :inserted (account ^note nil) --> (modify 1 ^note |it's, new|)) (make audit ^what installed)`
		db.makeLedger()
		db.exec("INSERT INTO account VALUES (1, 100, 'a, ''b''')")
		first := db.serve(program).says("serving")
		standby := db.serve(program).says("standing by")
		db.exec("INSERT INTO account VALUES (2, 5, NULL)")
		first.drained().stop()
		standby.says("serving").stop()
		for _, change := range []string{"INSERT INTO account VALUES (3, 1, NULL)", "UPDATE account SET balance = 2 WHERE id = 3",
			"UPDATE account SET balance = 3 WHERE id = 3", "INSERT INTO account VALUES (4, 1, NULL)", "DELETE FROM account WHERE id = 4"} {
			db.exec(change)
		}
		last := db.serve(program).says("serving").drained()
		db.expect("SELECT what, account, amount FROM audit ORDER BY 1, 2, 3", "closed 4 NULL, installed NULL NULL, moved 3 2, moved 3 3, opened 2 5, opened 3 1, opened 4 1, rich 1 NULL")
		db.expect("SELECT * FROM account ORDER BY id", "1 100 a, 'b', 2 5 it's, new, 3 3 it's, new")
		db.exec(db.pick("DELETE FROM", "TRUNCATE") + " account")
		last.drained().stop()
		if db.expect("SELECT count(*) FROM audit WHERE what = 'closed'", "4"); !strings.Contains(first.output(), "rich 1\n") || strings.Contains(last.output(), "rich") {
			db.Errorf("first:\n%s\nlast:\n%s", first.output(), last.output())
		}
		check(db, exec.Command(c5run(db), "serve", "--uninstall", "--db", db.Location).Run())
		db.exec("INSERT INTO account VALUES (9, 9, NULL)")
		db.expect(db.pick("SELECT count(*) FROM sqlite_schema WHERE name", "SELECT count(*) FROM pg_class WHERE relname")+" LIKE 'c5%'", "0")
	})
}

func TestServeSetsAsideWhatFails(t *testing.T) {
	onBoth(t, func(db database) {
		const program = ledger + `(p share (account ^balance { <b> 0 }) --> (write (compute 1 // <b>)))
			(p refuse :inserted (account ^balance < 0) --> (rollback overdrawn))`
		db.makeLedger()
		db.serve(program).says("serving").stop()
		for id, balance := range []int{1, 0, 2, 13, -1, 3} {
			db.exec(fmt.Sprintf("INSERT INTO account VALUES (%d, %d, NULL)", id, balance))
		}
		s := db.serve(program).says("set aside").drained()
		db.exec("UPDATE account SET balance = 4 WHERE id = 1")
		s.drained().stop()
		db.expect("SELECT amount FROM audit ORDER BY 1", "1, 2, 3, 4")
		db.expect("SELECT count(*) FROM account", "6")
		db.expect("SELECT count(*) FROM c5_failed_1 WHERE reason LIKE '%zero%' OR reason LIKE '%overdrawn%' OR lower(reason) LIKE '%check%'", "3")
	})
}

func TestServeRunsTheGuardsAfterAHalt(t *testing.T) {
	onBoth(t, func(db database) {
		const program = `(p last :inserted (account ^id <id> ^balance <b>) --> (make audit ^account <id> ^amount <b>) (halt))
			(p refuse :inserted (audit ^amount < 0) --> (rollback overdrawn))`
		db.makeLedger()
		s := db.serve(program).says("serving")
		db.exec("INSERT INTO account VALUES (1, -1, NULL)")
		s.says("set aside")
		db.exec("INSERT INTO account VALUES (2, 2, NULL)")
		check(db, s.says("stopped").Wait())
		db.expect("SELECT account FROM audit", "2")
		db.expect("SELECT count(*) FROM c5_failed_1 WHERE reason LIKE '%overdrawn%'", "1")
	})
}

func TestServeMissesNoLateCommit(t *testing.T) {
	db := newDatabase(t, true)
	db.makeLedger()
	s := db.serve(ledger).says("serving")
	slow, err := db.Begin()
	check(t, err)
	_, err = slow.Exec("INSERT INTO account VALUES (1, 1, NULL)")
	check(t, err)
	db.exec("INSERT INTO account VALUES (2, 2, NULL)")
	s.drained()
	check(t, slow.Commit())
	s.drained()
	db.expect("SELECT account FROM audit ORDER BY no", "2, 1")
}

// Four writers each open 1,250 accounts and change them once, while the server is killed.
func TestServeUnderFaults(t *testing.T) {
	const accounts = 5000
	run := func(db database, crash func() error) {
		db.makeLedger()
		db.exec(db.pick("PRAGMA journal_mode = WAL;", "") + "CREATE TABLE total (id int PRIMARY KEY, n int); INSERT INTO total VALUES (1, 0)")
		const program = ledger + "(p count :inserted [audit ^no <no>] (total ^n <n>) --> (modify 2 ^n (compute <n> + (count <no>))))"
		s := db.serve(program).says("serving")
		var done atomic.Int64
		var writers sync.WaitGroup
		for writer := range 4 {
			writers.Go(func() {
				for id := writer; id < accounts; id += 4 {
					for _, change := range []string{"INSERT INTO account VALUES (%d, 1, NULL) ON CONFLICT DO NOTHING", "UPDATE account SET balance = 2 WHERE id = %d AND balance = 1"} {
						for _, err := db.Exec(fmt.Sprintf(change, id)); err != nil && db.Context().Err() == nil; _, err = db.Exec(fmt.Sprintf(change, id)) {
							time.Sleep(10 * time.Millisecond)
						}
						done.Add(1)
					}
				}
			})
		}
		random := rand.New(rand.NewPCG(*firstSeed, 0))
		for round := range int64(9) {
			point := round*1000 + random.Int64N(1000)
			if s.until("the writers", func() bool { return done.Load() > point }); round == 4 {
				check(db, crash())
				continue
			}
			s.kill()
			s = db.serve(program)
		}
		writers.Wait()
		s.says("serving").drained().stop()
		db.expect("SELECT what, count(*), count(DISTINCT account) FROM audit GROUP BY what ORDER BY 1", "moved 5000 5000, opened 5000 5000")
		db.expect("SELECT n, (SELECT count(*) FROM c5_failed_1) FROM total", "10000 0")
	}
	t.Run("sqlite", func(t *testing.T) { run(newDatabase(t, false), func() error { return nil }) })
	t.Run("postgres", func(t *testing.T) {
		server, err := testdb.StartPostgres(false) // its own, since it crashes
		if err != nil || os.Getenv("C5_TEST_POSTGRES") != "" {
			t.Skip("needs a server that it may restart: ", err)
		}
		t.Cleanup(func() { check(t, server.Stop()) })
		db, err := server.NewDatabase()
		check(t, err)
		run(database{t, db}, server.Crash)
	})
}

func TestServeStopsWhileATableIsLocked(t *testing.T) {
	db := newDatabase(t, true)
	db.makeLedger()
	s := db.serve(ledger).says("serving")
	release := db.lock("audit")
	db.exec("INSERT INTO account VALUES (1, 1, NULL)")
	s.until("the wait", func() bool {
		return db.rows("SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()") == "1"
	})
	defer time.AfterFunc(15*time.Second, func() { _ = s.Process.Kill() }).Stop()
	if s.stop(); !strings.Contains(s.output(), "failed while stopping") {
		t.Errorf("the log does not say that a transaction was given up:\n%s", s.output())
	}
	release()
	db.serve(ledger).says("serving").drained()
	db.expect("SELECT what, (SELECT count(*) FROM c5_failed_1) FROM audit", "opened 0")
}

// A lastWriter stops the server that writes to it, and then fails.
type lastWriter struct{ stop context.CancelFunc }

func (w lastWriter) Write([]byte) (int, error) {
	w.stop()
	return 0, errors.New("the disk is full")
}

func TestServeLogsAnErrorWhileStopping(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeLedger()
		db.exec("INSERT INTO account VALUES (1, 1, NULL)")
		bridge, program, err := db.compile(dbbridge.Options{}, "(p show (account ^id <id>) --> (write <id>))")
		check(db, err)
		ctx, stop := context.WithCancel(db.Context())
		defer stop()
		var log strings.Builder
		check(db, bridge.Serve(ctx, program, c5.Options{Stdout: lastWriter{stop}}, slog.New(slog.NewTextHandler(&log, nil))))
		if !strings.Contains(log.String(), `level=ERROR msg="failed while stopping" error="the disk is full"`) {
			db.Errorf("the log is:\n%s", &log)
		}
	})
}

func TestServeLogsNoErrorForAnOrdinaryStop(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeLedger()
		first := db.serve(ledger).says("serving")
		standby := db.serve(ledger).says("standing by")
		for _, s := range []*served{standby, first} {
			if s.stop(); strings.Contains(s.output(), "ERROR") || !strings.Contains(s.output(), "stopped") {
				db.Errorf("the log is:\n%s", s.output())
			}
		}
	})
}

func TestServeCreatesTables(t *testing.T) {
	onBoth(t, func(db database) {
		bridge, program, err := db.compile(dbbridge.Options{Create: true},
			"(literalize job n) (p done (job ^n 1) --> (modify 1 ^n 2) (halt)) (make job ^n 1)")
		check(db, err)
		check(db, bridge.Serve(db.Context(), program, c5.Options{}, nil))
		db.expect("SELECT n FROM job", "2")
	})
}

func TestServeBlamesNoChangeForALockThatTimesOut(t *testing.T) {
	for _, setting := range []string{"lock_timeout", "statement_timeout"} {
		db := newDatabase(t, true)
		db.makeLedger()
		db.exec("ALTER DATABASE " + db.rows("SELECT current_database()") + " SET " + setting + " = '500ms'")
		s := db.serve(ledger).says("serving")
		release := db.lock("audit")
		db.exec("INSERT INTO account VALUES (1, 1, NULL)")
		s.says("timeout")
		release()
		s.drained().stop()
		db.expect("SELECT what, (SELECT count(*) FROM c5_failed_1) FROM audit", "opened 0")
	}
}

func TestServeNamesADamagedEntry(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeLedger()
		db.serve(ledger).says("serving").stop()
		for _, row := range []string{"NULL", "'{},{}'", "'1,what,3'"} {
			db.exec("DELETE FROM c5_log_1; INSERT INTO account VALUES (1, 1, NULL); UPDATE c5_log_1 SET new_row = " + row + "; DELETE FROM account")
			want := "entry " + db.rows("SELECT min(id) FROM c5_log_1") + " of c5_log_1 is damaged"
			s := db.serve(ledger)
			timer := time.AfterFunc(5*time.Second, func() { _ = s.Process.Kill() })
			if err := s.Wait(); !timer.Stop() || s.ProcessState.ExitCode() != 1 || !strings.Contains(s.output(), want) {
				db.Errorf("%s: %v\n%.300s", row, err, s.output())
			}
		}
	})
}

func TestServeFollowsCascadesTriggersAndSQL(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeLedger()
		db.exec("CREATE TABLE card (id int PRIMARY KEY, account int REFERENCES account ON DELETE CASCADE, state text)")
		s := db.serve(`(p issue :inserted (account ^id <id>) --> (sql "INSERT INTO card VALUES ($1, $1, 'new')" <id>))
			(p close (account ^balance 0) --> (remove 1))
			(p issued (card ^id <id> ^state stamped) --> (make audit ^what issued ^account <id>))
			(p void :deleted (card ^id <id>) --> (make audit ^what void ^account <id>))`).says("serving")
		// On SQLite the newest trigger fires first, and so this one would before ours.
		const stamp = "UPDATE card SET state = 'stamped' WHERE id = NEW.id;"
		db.exec(db.pick("CREATE TRIGGER stamp AFTER INSERT ON card BEGIN "+stamp+" END",
			"CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "+stamp+" RETURN NULL; END $$;"+
				"CREATE TRIGGER stamp AFTER INSERT ON card FOR EACH ROW EXECUTE FUNCTION stamp()"))
		db.exec("INSERT INTO account VALUES (1, 1, NULL)")
		s.drained()
		db.exec("UPDATE account SET balance = 0")
		s.drained().stop()
		db.expect("SELECT what, account FROM audit ORDER BY no", "issued 1, void 1")
	})
}

func TestServeSurvivesAVacuum(t *testing.T) {
	db := newDatabase(t, false)
	db.exec("CREATE TABLE t (name, n); CREATE TABLE gone (name); INSERT INTO t VALUES ('a', 1), ('b', 2), ('c', 3); DELETE FROM t WHERE n = 1")
	s := db.serve("(p gone :deleted (t ^name <name>) --> (make gone ^name <name>))").says("serving")
	db.exec("VACUUM") // it numbers the rows anew
	db.exec("DELETE FROM t WHERE name = 'c'")
	s.drained().stop()
	db.expect("SELECT * FROM gone", "c")
}

func TestServeKeepsChangesApartAroundSQLActions(t *testing.T) {
	onBoth(t, func(db database) {
		const program = ledger + `(p note :inserted (account ^id <id>) --> (sql "UPDATE account SET note = 'seen' WHERE id = $1" <id>))
			(p refuse :inserted (account ^balance < 0) --> (rollback overdrawn))`
		db.makeLedger()
		db.serve(program).says("serving").stop()
		for _, change := range []string{"INSERT INTO account VALUES (1, 1, NULL)", "UPDATE account SET balance = 2", "UPDATE account SET balance = 3",
			"INSERT INTO account VALUES (2, -1, NULL)", "INSERT INTO account VALUES (3, 4, NULL)"} {
			db.exec(change)
		}
		db.serve(program).says("set aside").drained().stop()
		db.expect("SELECT what, amount FROM audit ORDER BY 2", "opened 1, moved 2, moved 3, opened 4")
		db.expect("SELECT * FROM account ORDER BY id", "1 3 seen, 2 -1 NULL, 3 4 seen")
		db.expect("SELECT count(*) FROM c5_failed_1", "1")
	})
}
