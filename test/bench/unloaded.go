package main

import (
	"fmt"

	"github.com/c5/c5/test/internal/testdb"
)

const manyRows = 10_000_000

func pushdown(b *bench) {
	plain := b.build("./test/bench/plain")
	b.onBoth(func(name string, db *testdb.DB) {
		fillEmployees(db, manyRows)
		for _, c := range []struct {
			what, rule, sql string
			firings         int
		}{
			{"grouped rule", "(p total [emp ^dept <d> ^salary <s>] :scalar (<d>) --> (write <d> (sum <s>) (crlf)))", "SELECT dept, sum(salary) FROM emp GROUP BY dept", 100},
			{"set-modify", "(p raise (go) { [emp ^grade 0 ^salary <s>] <E> } --> (remove 1) (set-modify <E> ^grade 10 ^salary (compute <s> + 1))) (make go)",
				"UPDATE emp SET grade = 10, salary = salary + 1 WHERE grade = 0", 1},
		} {
			ours, theirs := b.c5(c.firings, "--db", db.Location, "--match", "sql", "-e", c.rule), job{command: []string{plain, db.Location, c.sql}}
			if c.firings == 1 {
				ours.before, theirs.before = regrade(db), regrade(db)
			}
			r := b.measure(ours, theirs)
			fmt.Printf("  %-10s %-12s c5run %v   by hand %v  %.1fx\n", name, c.what, r[0], r[1], r[0].seconds/r[1].seconds)
		}
	})
}

func virtual(b *bench) {
	wanted := b.file("wanted.ops", func(line printf) {
		line("(table emp :virtual) (p found (want <id>) (emp ^id <id> ^salary <s>) --> (write <s> (crlf)))")
		for i := range 1000 {
			line("(make want %d)", 1+i*97)
		}
	})
	b.onBoth(func(name string, db *testdb.DB) {
		for _, rows := range []int{100_000, manyRows} {
			fillEmployees(db, rows)
			fmt.Printf("  %-10s 1,000 elements against %8d rows: %v\n", name, rows, b.measure(b.c5(1000, "--db", db.Location, wanted))[0])
		}
	})
}
