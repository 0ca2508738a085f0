package test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

// refuses runs a program that must fail, and not as a conflict that invites another try.
func (db database) refuses(text, want string) {
	db.Helper()
	engine := db.connect(dbbridge.Options{}, text)
	if err := engine.Execute(db.Context()); err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, c5.ErrConflict) {
		db.Errorf("%s: got %v, want %q", text, err, want)
	}
	check(db, engine.Close())
}

// trigger makes a row trigger with one statement, or with none one that skips the write.
func (db database) trigger(name, event, statement string) {
	db.Helper()
	if !db.Postgres {
		if statement == "" {
			statement = "SELECT RAISE(IGNORE)"
		}
		db.exec(fmt.Sprintf("CREATE TRIGGER %s %s BEGIN %s; END", name, event, statement))
		return
	}
	if statement != "" {
		statement += ";"
	}
	db.exec(fmt.Sprintf(`CREATE FUNCTION %s() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN %s RETURN NULL; END $$;
		CREATE TRIGGER %[1]s %[3]s FOR EACH ROW EXECUTE FUNCTION %[1]s()`, name, statement, event))
}

func TestATriggersEffectIsNotOverwritten(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(`CREATE TABLE payment (id int PRIMARY KEY, amount int, state text); CREATE TABLE account (id int PRIMARY KEY, balance int, note text);
			INSERT INTO account VALUES (1, 50, NULL); INSERT INTO payment VALUES (1, 100, 'new')`)
		db.trigger("post", "AFTER UPDATE ON payment", "UPDATE account SET balance = balance + NEW.amount")
		const tables = "(table payment) (table account)"
		db.run(tables + "(modify 1 ^state posted) (modify 2 ^balance 49)")
		db.expect("SELECT balance FROM account", "149")
		db.run(tables + "(modify 1 ^state again) (modify 2 ^note seen)")
		db.expect("SELECT balance, note FROM account", "249 seen")
	})
}

func TestEffectsThatNoOrderKeepsAreRefused(t *testing.T) {
	db := newDatabase(t, false)
	const rows = "1 1, 2 2, 3 3"
	for i, key := range []string{"INTEGER PRIMARY KEY, n int)", "int PRIMARY KEY, n int) WITHOUT ROWID", "int, twice AS (2 * id), n int)"} {
		table := fmt.Sprint("t", i)
		db.exec(fmt.Sprintf("CREATE TABLE %s (id %s; INSERT INTO %[1]s (id, n) VALUES (1, 1), (2, 2), (3, 3)", table, key))
		effects := map[string]string{"UPDATE %s SET n = n + 1 WHERE id > NEW.id": "set column n", "DELETE FROM %s WHERE id = 2": "deleted a row"}
		if i < 2 {
			effects["UPDATE %s SET id = 9 WHERE id = 2; UPDATE %[1]s SET id = 2 WHERE id = 3"] = "changed the key"
		}
		for statement, want := range effects {
			db.trigger("meddle", "AFTER UPDATE OF n ON "+table, fmt.Sprintf(statement, table))
			db.refuses("(table "+table+") (modify 1 ^n 10) (modify 2 ^n 20)", want)
			db.expect("SELECT id, n FROM "+table+" ORDER BY id", rows)
			db.exec("DROP TRIGGER meddle")
		}
	}
}

func TestAWriteFindsARowThatACascadeMoves(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(`CREATE TABLE parent (id int PRIMARY KEY);
			CREATE TABLE child (parent int REFERENCES parent ON UPDATE CASCADE ON DELETE CASCADE, n int, v text, PRIMARY KEY (parent, n));
			INSERT INTO parent VALUES (1), (2); INSERT INTO child VALUES (1, 1, 'a'), (1, 2, 'b'), (2, 1, 'c')`)
		db.run("(table parent) (table child) (modify 1 ^id 7) (modify 3 ^v new) (remove 4) (remove 2) (remove 5)")
		db.expect("SELECT * FROM child", "7 1 new")
	})
}

func TestAnIgnoredWriteIsAnError(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 1)")
		for verb, change := range map[string]string{"UPDATE": "(modify 1 ^n 2)", "DELETE": "(remove 1)", "INSERT": "(make t ^id 2)"} {
			db.trigger("skip_"+verb, "BEFORE "+verb+" ON t", "")
			db.refuses("(table t)"+change, "table t ignored")
		}
		db.expect("SELECT * FROM t", "1 1")
	})
}

func TestConflictClausesLoseNoWrite(t *testing.T) {
	db := newDatabase(t, false)
	for _, clause := range []string{"replace", "ignore", "rollback", "fail"} {
		db.exec("DROP TABLE IF EXISTS t; CREATE TABLE t (id INTEGER PRIMARY KEY, pos int UNIQUE ON CONFLICT " + clause + "); INSERT INTO t VALUES (1, 1), (2, 2), (3, 3)")
		db.run("(table t) (modify 1 ^pos 2) (modify 2 ^pos 3) (modify 3 ^pos 4)")
		db.refuses("(table t) (modify 1 ^pos 3) (modify 2 ^pos 2)", "rolled back")
		db.expect("SELECT * FROM t ORDER BY id", "1 2, 2 3, 3 4")
	}
}

func TestUniqueValuesShift(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE slot (id int PRIMARY KEY, list int DEFAULT 1, pos int, UNIQUE (list, pos))")
		for id, pos := range rand.New(rand.NewPCG(1, 1)).Perm(40) {
			db.exec(fmt.Sprintf("INSERT INTO slot (id, pos) VALUES (%d, %d)", id, pos))
		}
		for _, options := range []dbbridge.Options{{}, {MatchInDatabase: true}} {
			for _, shift := range []string{"^pos (compute <p> + 1)", "^pos (compute <p> - 2)", "^id (compute <i> + 1)"} {
				engine := db.connect(options, "(p shift (go) {[slot ^id <i> ^pos <p>] <S>} --> (remove 1) (set-modify <S> "+shift+")) (make go)")
				check(db, errors.Join(engine.Execute(db.Context()), engine.Close()))
			}
		}
		db.expect("SELECT min(id), min(pos), max(pos), count(*) FROM slot", "2 -2 37 40")
		db.run(`(literalize slot id pos) (p insert (go) (slot ^pos 37) {[slot ^pos { <p> < 37 }] <S>} -->
			(remove 1 2) (set-modify <S> ^pos (compute <p> + 1)) (make slot ^id 99 ^pos -2)) (make go)`)
		db.expect("SELECT min(pos), max(pos), count(*) FROM slot", "-2 37 40")
	})
}

func TestValuesMoveUnderPartialAndComputedIndexes(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec(`CREATE TABLE card (id int PRIMARY KEY, owner int, chosen int, name text); INSERT INTO card VALUES (1, 1, 1, 'a'), (2, 1, 0, 'b');
			CREATE UNIQUE INDEX one ON card (owner) WHERE chosen = 1; CREATE UNIQUE INDEX named ON card (lower(name))`)
		db.run("(table card) (modify 1 ^chosen 0) (modify 2 ^chosen 1)")
		db.run("(table card) (modify 1 ^chosen 1) (modify 2 ^chosen 0)")
		db.run("(table card) (modify 1 ^name b) (modify 2 ^name c)")
		db.expect("SELECT chosen, name FROM card ORDER BY id", "1 b, 0 c")
	})
}

func TestASwapNeedsADeferrableConstraint(t *testing.T) {
	onBoth(t, func(db database) {
		const rows, swap = "INSERT INTO t VALUES (1, 1), (2, 2)", "(table t) (modify 1 ^pos 2) (modify 2 ^pos 1)"
		db.exec("CREATE TABLE t (id int PRIMARY KEY, pos int UNIQUE);" + rows)
		db.refuses(swap, "must be deferrable")
		if db.expect("SELECT * FROM t ORDER BY id", "1 1, 2 2"); db.Postgres {
			db.exec("DROP TABLE t; CREATE TABLE t (id int PRIMARY KEY, pos int UNIQUE DEFERRABLE);" + rows)
			db.run(swap)
			db.expect("SELECT * FROM t ORDER BY id", "1 2, 2 1")
		}
	})
}

func TestRewriteRulesApply(t *testing.T) {
	db := newDatabase(t, true)
	db.exec(`CREATE TABLE t (id int PRIMARY KEY, n int); CREATE TABLE audit (n int); INSERT INTO t VALUES (1, 1);
		CREATE RULE note AS ON UPDATE TO t DO ALSO INSERT INTO audit VALUES (NEW.n); CREATE RULE keep AS ON DELETE TO t DO INSTEAD NOTHING`)
	if got := db.run("(table t) (p seen :inserted (audit ^n <n>) --> (write <n>)) (modify 1 ^n 2) (make t ^id 2 ^n 5)"); got != "2\n" {
		t.Errorf("the rules saw %q", got)
	}
	db.refuses("(table t) (remove 1)", "rolled back")
	db.expect("SELECT * FROM t ORDER BY id", "1 2, 2 5")
}
