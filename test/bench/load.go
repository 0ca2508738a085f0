package main

import (
	"fmt"
	"os"
)

// The kinds of CSV file that load times, each with a rule that uses it and never fires.
var loadJobs = []struct{ name, header, row, rule string }{
	{"integers", "id,a,b,c,d", "%[1]d,%[2]d,%[3]d,%[1]d,%[4]d", "(t ^a < 0)"},
	{"mixed", "id,customer,day,total,state", "%[1]d,customer-%[2]d,2026-03-%02[4]d,%[3]d.25,open", "(t ^total < 0)"},
	{"mixed, quoted", "id,customer,day,total,state", `"%[1]d","customer-%[2]d","2026-03-%02[4]d","%[3]d.25","open"`, "(t ^total < 0)"},
	{"distinct texts", "id,email,note", "%[1]d,person%[1]d@example.com,left a note about order %[1]d of %[3]d", "(t ^id < 0)"},
	{"amounts and dates", "id,day,total", `%[1]d,%[4]d.03.2026,"$%[4]d,250.%[2]d"`, "(t ^total < 0 ^day < 2026-01-01)"},
}

func load(b *bench) {
	for _, j := range loadJobs {
		for _, rows := range []int{100_000, 1_000_000} {
			file := b.file("t.csv", func(line printf) {
				line("%s", j.header)
				for i := range rows {
					line(j.row, i, i%5000, i*7919%100_000, i%28+1)
				}
			})
			r := b.measure(b.c5(0, file, "-e", "(p never "+j.rule+" --> (halt))"))[0]
			megabytes := float64(must(os.Stat(file)).Size()) / 1e6
			fmt.Printf("  %-18s %9d rows: %v, loaded at %4.0f MB/s\n", j.name, rows, r, megabytes/r.stat("load_ms")*1000)
		}
	}
}
