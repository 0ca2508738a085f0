package main

import (
	"fmt"
	"os/exec"
	"strings"

	"github.com/c5/c5/test/internal/testdb"
)

// closure derives the ancestors in 200 chains of 100 generations: 1,010,000 tuples.
func closure(b *bench) {
	const chains, length, tuples = 200, 100, 200 * 100 * 101 / 2
	const rules = `(p base%s (parent ^par <a> ^child <d>) --> (make ancestor ^asc <a> ^desc <d>))
		(p step%[1]s (parent ^par <a> ^child <x>) (ancestor ^asc <x> ^desc <d>) --> (make ancestor ^asc <a> ^desc <d>))`
	var facts, rows strings.Builder
	for i := range chains * length {
		parent := i/length*1000 + i%length
		fmt.Fprintf(&facts, "(make parent ^par %d ^child %d)\n", parent, parent+1)
		fmt.Fprintf(&rows, ",(%d,%d)", parent, parent+1)
	}
	db := must(testdb.SQLite(b.scratch))
	must(db.Exec("CREATE TABLE parent (par int, child int); CREATE INDEX up ON parent (child, par); INSERT INTO parent VALUES " + rows.String()[1:]))
	check(db.Close())
	const query = "WITH RECURSIVE c(a, d) AS (SELECT par, child FROM parent UNION SELECT par, d FROM c JOIN parent ON child = a) SELECT count(*) FROM c"
	const classes = "(relation parent par child) (relation ancestor asc desc)"
	names := []string{"c5run"}
	jobs := []job{b.c5(tuples, b.text("closure.ops", classes+"(ruleset kin :deductive)"+fmt.Sprintf(rules, " :in kin")+facts.String()))}
	if _, err := exec.LookPath("sqlite3"); err == nil {
		names, jobs = append(names, "sqlite3"), append(jobs, job{command: []string{"sqlite3", db.Location, query}, proof: fmt.Sprint(tuples)})
	}
	if haveCLIPS() {
		names, jobs = append(names, "CLIPS"), append(jobs, b.clips(classes+fmt.Sprintf(rules, "")+facts.String(), "depth", tuples, false))
	}
	results := b.measure(jobs...)
	for i, r := range results {
		fmt.Printf("  %-8s %v  %.1fx\n", names[i], r, r.seconds/results[0].seconds)
	}
}
