package test

import (
	"errors"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

// expectInEveryMode runs a program on a table t, and checks the lines that it writes after "= ".
func (db database) expectInEveryMode(columns, rows, program, want string) {
	db.Helper()
	r := db.inEveryMode("CREATE TABLE t (id INTEGER PRIMARY KEY, "+columns+"); INSERT INTO t VALUES "+rows, program)
	var got []string
	for line := range strings.Lines(r.Output) {
		if _, answer, ok := strings.Cut(line, "= "); ok {
			got = append(got, strings.TrimSpace(answer))
		}
	}
	if strings.Join(got, "; ") != want || r.Failure != "" {
		db.Errorf("%s\non %s wrote %q, want %q; failure: %s", program, columns, got, want, r.Failure)
	}
}

func TestNumericAndMoneyColumnsAreDecimals(t *testing.T) {
	onBoth(t, func(db database) {
		if db.pick("", "domain") != "" {
			db.exec("CREATE DOMAIN amount AS numeric(10,2)")
		}
		for _, column := range []string{"v numeric(10,2)", "v money", db.pick("v DECIMAL", "v amount")} {
			const rows = "(1, 0.10), (2, 0.20), (3, -1000.99)"
			db.expectInEveryMode(column, rows, `(p r [t ^v { <v> > 0 }] --> (write |=| (sum <v>) (crlf)))`, "0.3")
			db.expectInEveryMode(column, rows, `(p r (t ^v <v> :test ((calc <v> * 3) == 0.3)) --> (write |=| <v> (crlf)))`, "0.1")
			db.expectInEveryMode(column, rows, `(p r (k <v>) (t ^id <i> ^v <v>) --> (write |=| <i> (crlf))) (make k -1000.99)`, "3")
			db.expectInEveryMode(column, rows, `(p r (go) { [t ^v <v>] <T> } --> (remove 1) (set-modify <T> ^v (calc <v> * 1.5))) (make go)
				(p show -(go) (t ^id 3 ^v <v>) --> (write |=| (round <v> 2) (crlf)))`, "-1501.49")
		}
	})
}

func TestFarDatesOrder(t *testing.T) {
	onBoth(t, func(db database) {
		const rows = "(1, '-infinity'), (2, '2500-03-15 BC'), (3, '0044-03-15 BC'), (4, '2024-01-01'), (5, '10000-01-01'), (6, 'infinity')"
		for _, column := range []string{"v date", "v timestamptz", "v text"} {
			db.expectInEveryMode(column, rows, `(p r (t ^id <i> ^v < 2020-01-01) --> (write |=| <i> (crlf)))`, "3; 2; 1")
			db.expectInEveryMode(column, rows, `(p r (t ^id <i> ^v > 2030-01-01) --> (write |=| <i> (crlf)))`, "6; 5")
			db.expectInEveryMode(column, rows, `(p r (t ^id <i> ^v <v>) -(t ^id > <i> ^v <= <v>) --> (write |=| <i> (crlf)))`, "6; 5; 4; 3; 2; 1")
			db.expectInEveryMode(column, rows, `(p r [t ^v <v>] --> (write |=| (min <v>) (max <v>) (crlf)))`, "-infinity infinity")
		}
	})
}

func TestABlobStaysABlobAndTextStaysText(t *testing.T) {
	db := newDatabase(t, false)
	db.expectInEveryMode("a BINARY(2), b, c TEXT, d BLOB, e TEXT, f", `(1, x'00ff', NULL, NULL, NULL, '\x41', NULL)`,
		`(p copy (t ^a <a> ^b nil ^e <e>) --> (modify 1 ^b <a> ^c <a> ^d <a> ^f <e>))
		(p show (t ^a { <a> |\x00ff| }) (t ^d <a>) --> (write |=| <a> (crlf)))`, `\x00ff`)
	db.expect("SELECT typeof(b) || typeof(c) || typeof(d) || typeof(f) FROM t", "blobblobblobtext")
}

func TestTypesApplyToTables(t *testing.T) {
	onBoth(t, func(db database) {
		db.expectInEveryMode("due text, p numeric, ok char(1), zip int", "(1, '1/3/2026', 1.505, 'N', 10001), (2, '28/02/2026', 2, 'Y', 5)",
			`(types t ^due (date "%d/%m/%Y") ^p (decimal 2) ^ok boolean ^zip text)
			(p r (t ^due { <d> > 2026-02-28 } ^p { <p> 1.51 } ^ok false ^zip "10001")
				--> (write |=| <d> <p> (crlf)) (modify 1 ^due (add-days <d> 1) ^ok true))`, "2026-03-01 1.51")
		db.expect("SELECT due || ok FROM t WHERE p = 1.505", "02/03/2026Y")
		db.exec("UPDATE t SET due = 'soon' WHERE id = 2")
		for _, options := range []dbbridge.Options{{}, matchInDatabase} {
			r := db.attempt(options, `(types t ^due (date "%d/%m/%Y")) (p r (t ^due <d>) --> (write <d>))`, 0)
			if !strings.Contains(r.Failure, "column due of table t") || !strings.Contains(r.Failure, "id = 2") {
				db.Errorf("got %+v", r)
			}
		}
	})
}

func TestACreatedTableKeepsItsDeclaredDecimals(t *testing.T) {
	onBoth(t, func(db database) {
		const program = `(literalize l p) (types l ^p (decimal 2)) (p s (l ^p <p>) --> (write <p> (round (calc <p> * 0.15) 2) (crlf)))`
		made := db.attempt(dbbridge.Options{Create: true}, program+"(make l ^p 1.50) (make l ^p 12345678901234567890.10)", 0)
		const want = "12345678901234567890.10 1851851835185185183.52\n1.50 0.23\n"
		if again := db.run(program); !strings.HasPrefix(made.Output, want) || again != want {
			db.Errorf("wrote %+v and then %q", made, again)
		}
	})
}

func TestATextColumnMakesAFilesCodesText(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("CREATE TABLE city (zip text, name text); INSERT INTO city VALUES ('10001', 'York')")
		bridge, err := dbbridge.Open(db.Context(), db.Location, dbbridge.Options{})
		check(db, err)
		program, err := c5.Compiler{Database: bridge, Strict: true}.Compile(c5.Text("sale.csv", "zip\n10001\n"),
			c5.Text("test.ops", "(p r (sale ^zip <z>) (city ^zip <z> ^name <n>) --> (write <n>))"))
		check(db, err)
		var out strings.Builder
		engine := program.NewEngine(c5.Options{Database: bridge, Stdout: &out})
		if check(db, errors.Join(engine.Execute(db.Context()), engine.Close(), bridge.Close())); strings.TrimSpace(out.String()) != "York" {
			db.Errorf("wrote %q", out.String())
		}
	})
}
