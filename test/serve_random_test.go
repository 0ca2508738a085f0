package test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var serveSeeds = flag.Uint64("serve-seeds", 1, "how many random writers to try against serve")

// tally keeps totals of the items in memory. An item counts only while its other values equal those in
// the totals' own row, which the server has read from the table.
const tally = `(literalize item id n f span bytes) (literalize total id ids n f span bytes)
	(p tally {<t> (total ^ids <ids> ^n <was> ^f <f> ^span <s> ^bytes <b>)} [item ^id <id> ^n <n> ^f <f> ^span <s> ^bytes <b>]
		:test ((compute (sum <n>) + (1000000 * (sum <id>))) <> (compute <was> + (1000000 * <ids>)))
		--> (modify <t> ^n (sum <n>) ^ids (sum <id>)))`

// A writer changes the table item in every way. Row 0 always stays, so that the set is never empty.
type writer struct {
	database
	*rand.Rand
	values string // of f, span and bytes
	spare  string // the name of a column that the rules do not use, or empty
	serial int
}

func (w *writer) fresh() int { w.serial++; return w.serial }

func (w *writer) insert(verb, table string, id int) string {
	return fmt.Sprintf("%s INTO %s (id, n, code, f, span, bytes) VALUES (%d, %d, %d, %s)", verb, table, id, w.IntN(100), w.IntN(12), w.values)
}

// logged returns a change of which the log tells all.
func (w *writer) logged() string {
	id := 1 + w.IntN(30)
	changes := []string{
		w.insert("INSERT", "item", id) + " ON CONFLICT DO NOTHING",
		fmt.Sprintf("UPDATE item SET n = n + %d WHERE id %% 3 = %d", w.IntN(9), id%3),
		fmt.Sprintf("DELETE FROM item WHERE id = %d", id),
	}
	if !w.Postgres {
		changes = append(changes, w.insert("REPLACE", "item", id), w.insert("REPLACE", "item", id), w.insert("INSERT OR IGNORE", "item", id),
			w.insert("INSERT", "item", id)+" ON CONFLICT DO UPDATE SET n = n + 1",
			fmt.Sprintf("UPDATE OR REPLACE item SET id = id + 1 WHERE id > %d", id/2),
			fmt.Sprintf("UPDATE OR REPLACE item SET code = %d WHERE id = %d", w.IntN(12), id))
		return fmt.Sprintf("PRAGMA recursive_triggers = %d; %s", w.IntN(2), changes[w.IntN(len(changes))])
	}
	changes[0] = fmt.Sprintf("INSERT INTO item (id, n, f, span, bytes) SELECT i, i, %s FROM generate_series(%d, %[2]d + 5) i WHERE i NOT IN (SELECT id FROM item)", w.values, id)
	changes = append(changes, changes[0], changes[0], "UPDATE item SET id = id % 40 + 1 WHERE id > 0", "UPDATE item SET id = 41 - id WHERE id > 0", "TRUNCATE low")
	settings := []string{"TIME ZONE 'Asia/Kathmandu'", "DateStyle = 'SQL, DMY'", "extra_float_digits = -5", "bytea_output = escape",
		"search_path = pg_temp, public", "session_replication_role = replica"}
	return "SET LOCAL " + settings[w.IntN(len(settings))] + "; " + changes[w.IntN(len(changes))]
}

func (w *writer) createItems(name string) string {
	return "CREATE TABLE " + name + w.pick(" (id INTEGER PRIMARY KEY, code int UNIQUE, n int, f real, span text, bytes blob)",
		" (id int PRIMARY KEY DEFERRABLE, code int, n int, f float8, span tstzrange, bytes bytea) PARTITION BY RANGE (id)")
}

// altered returns a change of schema, which may also change rows behind the log's back.
func (w *writer) altered() string {
	const columns = "id, code, n, f, span, bytes"
	switch kind := w.IntN(8); {
	case kind == 0 && w.spare == "":
		w.spare = fmt.Sprint("spare", w.fresh())
		return "ALTER TABLE item ADD COLUMN " + w.spare + " int DEFAULT 7"
	case kind == 0:
		defer func() { w.spare = "" }()
		return "ALTER TABLE item DROP COLUMN " + w.spare
	case kind == 1:
		return "ALTER TABLE item RENAME TO away; UPDATE away SET n = n + 1; ALTER TABLE away RENAME TO item"
	case kind == 2:
		return "ALTER TABLE item RENAME COLUMN n TO m; UPDATE item SET m = m + 1; ALTER TABLE item RENAME COLUMN m TO n"
	case kind == 3 && w.Postgres:
		return `CREATE OR REPLACE FUNCTION bump() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN UPDATE public.item SET n = n + 1 WHERE id IN (NEW.id, NEW.id + 1); RETURN NULL; END $$;
			CREATE OR REPLACE TRIGGER "!bump" AFTER INSERT ON item FOR EACH ROW EXECUTE FUNCTION bump()`
	case kind == 3:
		return "DROP TRIGGER IF EXISTS bump; CREATE TRIGGER bump AFTER INSERT ON item BEGIN UPDATE item SET n = n + 1 WHERE id = NEW.id; END; " + w.insert("REPLACE", "item", 5)
	case kind == 4 && w.Postgres:
		return "ALTER TABLE item DETACH PARTITION low; UPDATE low SET n = n + 3; ALTER TABLE item ATTACH PARTITION low FOR VALUES FROM (1) TO (15)"
	case kind == 5 && w.Postgres:
		return "DROP TABLE low; CREATE TABLE low (LIKE item); " + w.insert("INSERT", "low", 3) + "; ALTER TABLE item ATTACH PARTITION low FOR VALUES FROM (1) TO (15)"
	case kind == 6 && w.Postgres:
		return "ALTER TABLE low DISABLE TRIGGER USER; UPDATE low SET n = n + 2; ALTER TABLE low ENABLE TRIGGER USER"
	case w.Postgres:
		return "ALTER TABLE item ALTER COLUMN n TYPE " + []string{"int", "bigint"}[w.IntN(2)] + " USING n + 1"
	case kind == 4:
		return "CREATE UNIQUE INDEX IF NOT EXISTS odd ON item (id / 2) WHERE id > 100; " + w.insert("REPLACE", "item", 200) + "; " + w.insert("REPLACE", "item", 201)
	}
	w.spare = ""
	return w.createItems("rebuilt") + "; INSERT INTO rebuilt (" + columns + ") SELECT " + columns + " FROM item WHERE id % 5 <> 1; DROP TABLE item; ALTER TABLE rebuilt RENAME TO item"
}

func (w *writer) commit(statements string) {
	w.Helper()
	for w.Log(statements); ; {
		tx, err := w.Begin()
		check(w, err)
		if _, err = tx.Exec(statements); err == nil {
			check(w, tx.Commit())
			return
		}
		if check(w, tx.Rollback()); !strings.Contains(err.Error(), "deadlock") {
			w.Fatal(err)
		}
	}
}

func TestServeAgainstARandomWriter(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*serveSeeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { onBoth(t, func(db database) { writeAtRandom(db, seed) }) })
	}
}

func writeAtRandom(db database, seed uint64) {
	w := &writer{database: db, Rand: rand.New(rand.NewPCG(seed, 7)), values: db.pick("0.1 + 0.2, 'a' || char(0) || 'b', x'00ff'",
		`0.30000000000000004, '[2020-01-02 03:04:05+00,2020-02-01 00:00+00)', '\x00ff5c'`)}
	db.exec(w.createItems("item") + db.pick("; PRAGMA journal_mode = WAL", "; CREATE TABLE low PARTITION OF item FOR VALUES FROM (1) TO (15); CREATE TABLE rest PARTITION OF item DEFAULT"))
	db.exec("INSERT INTO item VALUES (0, NULL, 1, " + w.values + "); CREATE TABLE total (id int PRIMARY KEY, ids int, n int, " +
		db.pick("f real, span text, bytes blob", "f float8, span tstzrange, bytes bytea") + "); INSERT INTO total VALUES (1, 0, 0, " + w.values + ")")
	s := db.serve(tally).says("serving")
	agree := func() {
		db.Helper()
		s.drained().until("the totals", func() bool { return db.rows("SELECT ids, n FROM total") == db.rows("SELECT sum(id), sum(n) FROM item") })
	}
	for range 30 {
		killAt := w.IntN(20)
		for i := range 6 {
			if w.commit(w.logged()); i == killAt {
				s.kill()
			}
		}
		if killAt < 6 {
			s = db.serve(tally).says("serving")
			w.commit("UPDATE item SET n = n + 1 WHERE id = 0") // REPLACE may have deleted rows unseen
		}
		if w.IntN(2) == 0 {
			agree()
		}
		w.commit(w.altered())
		if w.IntN(2) == 0 {
			w.commit(w.logged())
		}
		agree()
	}
	if s.stop(); strings.Contains(s.output(), "ERROR") {
		db.Errorf("the log is:\n%s", s.output())
	}
}
