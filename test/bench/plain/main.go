// Plain does by hand, through the same drivers, what the database benchmarks ask of c5run.
//
//	plain DATABASE       reads emp into memory, then raises the salaries of grade 0 by their keys
//	plain DATABASE SQL   runs a statement, and counts its rows
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/ncruces/go-sqlite3"
)

type employee struct {
	id, grade, salary int64
	dept              string
}

type client interface {
	load() []employee
	store(changed []employee)
	run(sql string) (rows int)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func main() {
	start := time.Now()
	var db client
	if location := os.Args[1]; strings.Contains(location, "://") {
		db = postgres{must(pgx.Connect(context.Background(), location))}
	} else {
		db = sqlite{must(sqlite3.Open(location))}
	}
	if len(os.Args) > 2 {
		fmt.Println("rows:", db.run(os.Args[2]))
		return
	}
	employees, loaded := db.load(), time.Now()
	var changed []employee
	for _, e := range employees {
		if e.grade == 0 {
			changed = append(changed, employee{e.id, 10, e.salary + 1, e.dept})
		}
	}
	db.store(changed)
	fmt.Printf("changed: %d\nload_ms: %d\nrun_ms: %d\n", len(changed), loaded.Sub(start).Milliseconds(), time.Since(loaded).Milliseconds())
}

const selectAll = "SELECT id, dept, grade, salary FROM emp ORDER BY id"

type sqlite struct{ *sqlite3.Conn }

func (db sqlite) prepare(sql string) *sqlite3.Stmt {
	statement, _, err := db.Prepare(sql)
	check(err)
	return statement
}

func (db sqlite) load() (all []employee) {
	rows := db.prepare(selectAll)
	for rows.Step() {
		all = append(all, employee{rows.ColumnInt64(0), rows.ColumnInt64(2), rows.ColumnInt64(3), rows.ColumnText(1)})
	}
	check(rows.Close())
	return all
}

func (db sqlite) store(changed []employee) {
	check(db.Exec("BEGIN IMMEDIATE"))
	update := db.prepare("UPDATE emp SET grade = ?, salary = ? WHERE id = ?")
	for _, e := range changed {
		check(update.BindInt64(1, e.grade))
		check(update.BindInt64(2, e.salary))
		check(update.BindInt64(3, e.id))
		check(update.Exec())
	}
	check(db.Exec("COMMIT"))
}

func (db sqlite) run(sql string) (count int) {
	rows := db.prepare(sql)
	for rows.Step() {
		count++
	}
	check(rows.Close())
	return count + int(db.Changes())
}

type postgres struct{ *pgx.Conn }

func (db postgres) load() (all []employee) {
	var e employee
	must(pgx.ForEachRow(must(db.Query(context.Background(), selectAll)), []any{&e.id, &e.dept, &e.grade, &e.salary}, func() error {
		all = append(all, e)
		return nil
	}))
	return all
}

func (db postgres) store(changed []employee) {
	var ids, grades, salaries []int64
	for _, e := range changed {
		ids, grades, salaries = append(ids, e.id), append(grades, e.grade), append(salaries, e.salary)
	}
	must(db.Exec(context.Background(), `UPDATE emp SET grade = u.grade, salary = u.salary
		FROM unnest($1::int[], $2::int[], $3::int[]) u(id, grade, salary) WHERE emp.id = u.id`, ids, grades, salaries))
}

func (db postgres) run(sql string) int {
	return int(must(db.Exec(context.Background(), sql)).RowsAffected())
}
