package main

import (
	"fmt"
	"os"

	"github.com/c5/c5/test/internal/testdb"
)

// onBoth gives a benchmark an empty database of each kind.
func (b *bench) onBoth(run func(name string, db *testdb.DB)) {
	db := must(testdb.SQLite(b.scratch))
	run("SQLite", db)
	check(db.Drop())
	server, err := testdb.StartPostgres(true)
	if err != nil {
		fmt.Println("  PostgreSQL skipped:", err)
		return
	}
	defer func() { check(server.Stop()) }()
	db = must(server.NewDatabase())
	run("PostgreSQL", db)
	check(db.Drop())
}

// fillEmployees makes a table in which a tenth of the rows have grade 0.
func fillEmployees(db *testdb.DB, rows int) {
	numbers := fmt.Sprintf("generate_series(1, %d) n(i)", rows)
	if !db.Postgres {
		numbers = fmt.Sprintf("(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) SELECT i FROM n)", rows)
	}
	must(db.Exec(`DROP TABLE IF EXISTS emp; CREATE TABLE emp (id INTEGER PRIMARY KEY, dept text, grade int, salary int);
		INSERT INTO emp SELECT i, 'd' || (i % 100), i % 10, 1000 + i % 997 FROM ` + numbers + "; ANALYZE"))
}

func regrade(db *testdb.DB) func() {
	return func() {
		must(db.Exec("UPDATE emp SET grade = 0 WHERE grade = 10"))
		if db.Postgres {
			must(db.Exec("VACUUM emp"))
		}
	}
}

func databases(b *bench) {
	plain := b.build("./test/bench/plain")
	b.onBoth(func(name string, db *testdb.DB) {
		fillEmployees(db, 1_000_000)
		const raise = "(p raise { [emp ^grade 0 ^salary <s>] <E> } --> (set-modify <E> ^grade 10 ^salary (compute <s> + 1)))"
		ours, theirs := b.c5(1, "--db", db.Location, "-e", raise), job{command: []string{plain, db.Location}, proof: "changed: 100000"}
		ours.before, theirs.before = regrade(db), regrade(db)
		r := b.measure(ours, theirs)
		for _, part := range [][2]string{{"load 1,000,000 rows", "load_ms"}, {"change 100,000", "run_ms"}} {
			fmt.Printf("  %-10s %-20s c5run %7.0f ms   plain Go %7.0f ms  %.1fx\n", name, part[0], r[0].stat(part[1]), r[1].stat(part[1]), r[0].stat(part[1])/r[1].stat(part[1]))
		}
	})
}

func csv(b *bench) {
	for _, kind := range [][2]string{{"repeated text", "%d,north-%d,open,%d.25,2024-05-17"}, {"a unique name", "%d,north-%d,customer-%[1]d,%[3]d.25,2024-05-17"}} {
		path := b.file("order.csv", func(line printf) {
			line("id,region,name,amount,day")
			for i := range 1_000_000 {
				line(kind[1], i, i%20, i%9973)
			}
		})
		r := b.measure(b.c5(0, path))[0]
		fmt.Printf("  1,000,000 rows with %s: %v, %.0f MB/s\n", kind[0], r, float64(must(os.Stat(path)).Size())/1e3/r.stat("load_ms"))
	}
}
