package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"
	"time"

	"github.com/c5/c5/test/internal/testdb"
)

// serve times from the outside: a rule writes a line, which comes out once its effect is committed.
func serve(b *bench) {
	const changes, probes = 10_000, 200
	rules := b.file("audit.ops", func(line printf) {
		line("(p log :inserted (sale ^id <id>) --> (make audit ^sale <id>) (write <id> (crlf))) (p ready (start) --> (write ready (crlf))) (make start)")
	})
	b.onBoth(func(name string, db *testdb.DB) {
		if !db.Postgres {
			must(db.Exec("PRAGMA journal_mode = WAL"))
		}
		must(db.Exec("CREATE TABLE sale (id int PRIMARY KEY); CREATE TABLE plain (id int PRIMARY KEY); CREATE TABLE audit (sale int PRIMARY KEY)"))
		db.SetMaxIdleConns(4)
		server := exec.Command(b.c5run, "serve", rules, "--db", db.Location)
		effects := bufio.NewScanner(must(server.StdoutPipe()))
		check(server.Start())
		await := func(count int) {
			for range count {
				if !effects.Scan() {
					check(fmt.Errorf("the server has ended: %w", server.Wait()))
				}
			}
		}
		await(1)
		var delays []time.Duration
		for i := range probes {
			time.Sleep(5 * time.Millisecond)
			must(db.Exec("INSERT INTO sale VALUES ($1)", -1-i))
			committed := time.Now()
			await(1)
			delays = append(delays, time.Since(committed))
		}
		slices.Sort(delays)
		fmt.Printf("  %-10s commit to effect: median %v, 99th percentile %v\n", name, delays[probes/2], delays[probes*99/100])
		for round, rows := range []int{1, 10} {
			rate := func(table string, effects int) float64 {
				var writers sync.WaitGroup
				start := time.Now()
				for writer := range 4 {
					writers.Go(func() {
						for id := round*changes + writer*rows; id < (round+1)*changes; id += 4 * rows {
							must(db.Exec(fmt.Sprintf("INSERT INTO %s WITH RECURSIVE n(i) AS (SELECT %d UNION ALL SELECT i + 1 FROM n WHERE i < %d) SELECT i FROM n", table, id, id+rows-1)))
						}
					})
				}
				await(effects)
				writers.Wait()
				return changes / time.Since(start).Seconds()
			}
			served, plain := rate("sale", changes), rate("plain", 0)
			fmt.Printf("  %-10s four writers, %2d rows a transaction: %.0f changes a second, %.2f of the %.0f on a table that is not served\n", name, rows, served, served/plain, plain)
		}
		check(server.Process.Signal(os.Interrupt))
		check(server.Wait())
	})
}
