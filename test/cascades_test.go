package test

import (
	"errors"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/internal/engine/store"
)

// inEachMode runs a program in memory, with virtual tables and with matching in SQL, on both databases.
func inEachMode(t *testing.T, tables []string, text string, prepare func(database), judge func(database, error)) {
	for _, mode := range []string{"memory", "virtual", "sql"} {
		t.Run(mode, func(t *testing.T) {
			onBoth(t, func(db database) {
				prepare(db)
				forms := ""
				for _, name := range tables {
					forms += "(table " + name + map[bool]string{true: " :virtual"}[mode == "virtual"] + ")"
				}
				engine := db.connect(dbbridge.Options{MatchInDatabase: mode == "sql"}, forms+text)
				judge(db, errors.Join(engine.Execute(db.Context()), engine.Close()))
			})
		})
	}
}

func TestACascadeDoesNotUndoAWrite(t *testing.T) {
	const (
		match   = "(p r {<a1> (a ^id 1 ^v 0)} {<a2> (a ^id 2 ^v 0)} {<b1> (b ^id 1)} {<b2> (b ^id 2)} {<c1> (c ^id 1)} --> "
		rows    = "SELECT 'b', id, coalesce(a, 0) FROM b UNION ALL SELECT 'c', id, coalesce(b, 0) FROM c ORDER BY 1, 2"
		before  = "b 1 1, b 2 2, c 1 1"
		cascade = "ON DELETE CASCADE ON UPDATE CASCADE"
		remake  = "(remove <a2>) (make a ^id 2 ^v 1) "
	)
	for name, c := range map[string]struct{ action, actions, want string }{
		"new row":          {cascade, remake + "(make b ^id 3 ^a 2)", "b 1 1, b 3 2, c 1 1"},
		"moved row":        {cascade, remake + "(modify <b1> ^a 2)", "b 1 2, c 1 1"},
		"old parent goes":  {cascade, remake + "(modify <b1> ^a 2) (remove <a1>)", "b 1 2, c 1 1"},
		"two levels":       {cascade, remake + "(make b ^id 2 ^a 2) (remove <b2>) (modify <c1> ^b 2)", "b 1 1, b 2 2, c 1 2"},
		"set null":         {"ON DELETE SET NULL", remake + "(modify <b1> ^a 2) (make b ^id 3 ^a 2)", "b 1 2, b 2 0, b 3 2, c 1 1"},
		"set default":      {"ON DELETE SET DEFAULT", remake + "(make b ^id 3 ^a 2)", "b 1 1, b 2 1, b 3 2, c 1 1"},
		"key handed on":    {cascade, "(modify <a2> ^id 7) (make a ^id 2 ^v 1) (modify <b1> ^a 2) (make b ^id 3 ^a 2)", "b 1 2, b 2 7, b 3 2, c 1 1"},
		"key set null":     {"ON UPDATE SET NULL", "(modify <a2> ^id 7) (make a ^id 2 ^v 1) (make b ^id 3 ^a 2)", "b 1 1, b 2 0, b 3 2, c 1 1"},
		"self-reference":   {cascade, "(remove <b2>) (make b ^id 2 ^a 1) (make b ^id 3 ^a 1 ^up 2) (modify <b1> ^up 2) (modify <a1> ^v 1)", "b 1 1, b 2 1, b 3 1, c 1 1"},
		"updated child":    {cascade, "(modify <b1> ^v 1) (remove <a1>)", before},
		"updated far down": {cascade, "(modify <c1> ^v 1) (remove <a1>)", before},
		"moved far down":   {cascade, "(modify <c1> ^b 2) (remove <a2>)", before},
		"new far down":     {cascade, "(make c ^id 2 ^b 2) (remove <a2>)", before},
		"crossing":         {cascade, remake + "(remove <a1>) (make a ^id 1 ^v 1) (modify <b1> ^a 2) (modify <b2> ^a 1)", before},
	} {
		t.Run(name, func(t *testing.T) {
			inEachMode(t, []string{"a", "b", "c"}, match+c.actions+")", func(db database) {
				db.exec(strings.ReplaceAll(`CREATE TABLE a (id integer PRIMARY KEY, v int);
					CREATE TABLE b (id integer PRIMARY KEY, a int DEFAULT 1 REFERENCES a ACTION, up int REFERENCES b ACTION, v int);
					CREATE TABLE c (id integer PRIMARY KEY, b int REFERENCES b ACTION, v int);
					INSERT INTO a VALUES (1, 0), (2, 0); INSERT INTO b (id, a) VALUES (1, 1), (2, 2); INSERT INTO c VALUES (1, 1, 0)`, "ACTION", c.action))
			}, func(db database, err error) {
				if (err != nil) != (c.want == before) || errors.Is(err, c5.ErrConflict) {
					db.Errorf("got the error %v", err)
				}
				db.expect(rows, c.want)
			})
		})
	}
}

func auditedInvoices(db database) {
	db.exec(strings.ReplaceAll(`CREATE TABLE cust (id KEY, n int); CREATE TABLE audit (id KEY, inv int, op text); CREATE TABLE other (id KEY, n int);
		CREATE TABLE inv (id KEY, cust int REFERENCES cust ON DELETE CASCADE ON UPDATE CASCADE);
		CREATE TABLE line (id KEY, inv int REFERENCES inv ON DELETE CASCADE);
		INSERT INTO cust (n) VALUES (0), (0); INSERT INTO inv (cust) VALUES (1), (2); INSERT INTO line (inv) VALUES (1), (1), (2)`,
		"KEY", db.pick("integer", "serial")+" PRIMARY KEY"))
	db.trigger("note", "AFTER DELETE ON inv", "INSERT INTO audit (inv, op) VALUES (OLD.id, 'gone')")
}

func TestEveryModeSeesCascadesAtTheCommit(t *testing.T) {
	const text = `(p del {<c> (cust ^id 1)} --> (remove <c>))
		(p bill :priority -1 (line ^id <l> ^inv 1) --> (make audit ^inv <l> ^op billed) (make other ^n <l>))
		(p look (other ^n 9) --> (halt))`
	inEachMode(t, []string{"cust", "inv", "line", "audit"}, text, auditedInvoices, func(db database, err error) {
		check(db, err)
		db.expect("SELECT * FROM audit ORDER BY id", "1 2 billed, 2 1 billed, 3 1 gone")
		db.expect("SELECT * FROM line", "3 2")
	})
}

func TestOnlyTablesWithinReachAreLoaded(t *testing.T) {
	onBoth(t, func(db database) {
		auditedInvoices(db)
		const readers = "(p cust (cust) -->) (p inv (inv) -->) (p line (line) -->) (p audit (audit) -->) (p other (other) -->)"
		for rule, want := range map[string]string{
			"(p w (cust ^n 0) --> (modify 1 ^n 1))":  "",
			"(p w (line) --> (remove 1))":            "",
			"(p w (cust ^n 0) --> (modify 1 ^id 9))": "cust inv",
			"(p w (inv) --> (remove 1))":             "inv line audit",
			"(p w (cust) --> (remove 1))":            "cust inv line audit",
		} {
			bridge, program, err := db.compile(dbbridge.Options{}, readers+rule)
			check(db, err)
			store.Seal(bridge)
			text, err := bridge.Explain(db.Context(), program)
			check(db, err)
			var loaded []string
			for _, name := range []string{"cust", "inv", "line", "audit", "other"} {
				if strings.Contains(text, "-- "+name+" is matched in memory") {
					loaded = append(loaded, name)
				}
			}
			if got := strings.Join(loaded, " "); got != want {
				db.Errorf("%s loads %q, want %q", rule, got, want)
			}
		}
	})
}

func TestAWriteFromGoSetsOffTriggers(t *testing.T) {
	onBoth(t, func(db database) {
		auditedInvoices(db)
		db.trigger("greet", "AFTER INSERT ON cust", "INSERT INTO audit (op) VALUES ('new')")
		engine := db.connect(dbbridge.Options{MatchInDatabase: true}, "(table cust) (p look (audit ^op new) --> (make other ^n 7))")
		_, err := engine.Make("cust", c5.Fields{"n": c5.Int(1)})
		check(db, errors.Join(err, engine.Run(db.Context())))
		db.expect("SELECT count(*) FROM cust", "3")
		db.expect("SELECT n FROM other", "7")
	})
}

func TestALaterFormSetsOffCascades(t *testing.T) {
	onBoth(t, func(db database) {
		auditedInvoices(db)
		engine := db.connect(dbbridge.Options{MatchInDatabase: true}, "(table cust) (table line) (p look (audit ^inv <i>) --> (make other ^n <i>))")
		check(db, engine.Load(db.Context(), c5.Text("later.ops", "(p drop (cust ^id 1) --> (remove 1))")))
		check(db, engine.Run(db.Context()))
		db.expect("SELECT * FROM line", "3 2")
		db.expect("SELECT n FROM other", "1")
	})
}
