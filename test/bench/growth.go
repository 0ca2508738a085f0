package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// manyRules drives one element through values that no rule wants, among those that some rule does.
func manyRules(b *bench) {
	const changes = 1_000_000
	for _, kind := range []struct{ name, test string }{{"constants", "%[1]d"}, {"ranges", "{ >= %d < %d }"}} {
		var perChange []float64
		for _, rules := range []int{100, 1000, 10_000} {
			program := b.file("rules.ops", func(line printf) {
				line("(literalize reading value left) (literalize alarm number)")
				for i := range rules {
					line("(p r%d (reading ^value %s ^left <n>) (alarm ^number <n>) --> (write alarm <n> (crlf)))", i, fmt.Sprintf(kind.test, 2*i, 2*i+1))
				}
				line(`(p drive (reading ^value <v> ^left { <n> > 0 }) --> (modify 1 ^value (compute (<v> + 7919) \\ %d) ^left (compute <n> - 1)))`, 2*rules)
				line("(make reading ^value 0 ^left %d)", changes)
			})
			r := b.measure(b.c5(changes, program))[0]
			perChange = append(perChange, r.stat("run_ms")*1e6/changes)
			fmt.Printf("  %6d rules on %-9s  loaded in %6.1f ms  %4.0f ns a change  %.1fx\n", rules, kind.name, r.stat("load_ms"),
				perChange[len(perChange)-1], perChange[len(perChange)-1]/perChange[0])
		}
	}
}

func data(b *bench) {
	var path string
	results := b.grow("load and join", 100_000, func(size int) job {
		path = b.file(fmt.Sprint("join", size, ".ops"), func(line printf) {
			line(`(literalize customer id region credit) (literalize order id customer amount)
				(p over (customer ^id <c> ^credit <limit>) (order ^customer <c> ^amount > <limit>) --> (remove 2))`)
			for i := range size / 10 {
				line("(make customer ^id %d ^region north ^credit 98)", i)
			}
			for i := range size - size/10 {
				line("(make order ^id %d ^customer %d ^amount %d)", i, i*7919%(size/10), i%100)
			}
		})
		return b.c5(size*9/1000, path)
	})
	fmt.Printf("  %.0f MB/s loading, %.0f bytes an element at the peak\n",
		float64(must(os.Stat(path)).Size())/1e3/results[1].stat("load_ms"), results[1].megabytes*(1<<20)/1e6)
	b.grow("sort by negation", 10_000, func(size int) job {
		return b.c5(size, b.file(fmt.Sprint("sort", size, ".ops"), func(line printf) {
			line("(p least (item <x>) -(item < <x>) --> (remove 1))")
			for i := range size {
				line("(make item %d)", i*7919%size)
			}
		}))
	})
	b.grow("join on a band", 10_000, func(size int) job {
		return b.c5(size, b.file(fmt.Sprint("band", size, ".ops"), func(line printf) {
			line("(p within (band <low> <high>) (point { >= <low> < <high> }) --> (remove 2))")
			for i := range size {
				line("(make band %d %d) (make point %[1]d)", 2*i, 2*i+1)
			}
		}))
	})
}

func churn(b *bench) {
	for _, kind := range [][2]string{{"numbers", "(compute <n> * 1.5)"}, {"symbols", "(genatom)"}} {
		b.grow("fresh "+kind[0], 1_000_000, func(size int) job {
			return b.c5(size, "-e", fmt.Sprintf(`(literalize counter left) (literalize token name)
				(p turn (counter ^left { <n> > 0 }) (token ^name <t>) -(token ^name <> <t>)
				  --> (modify 1 ^left (compute <n> - 1)) (modify 2 ^name %s))
				(make token ^name first) (make counter ^left %d)`, kind[1], size))
		})
	}
}

// servers runs in a module of its own, so that c5 does not depend on its rival.
func servers(b *bench) {
	command := exec.Command("go", "run", ".")
	command.Dir, command.Stdout, command.Stderr = filepath.Join(b.root, "test/bench/grule"), os.Stdout, os.Stderr
	check(command.Run())
}
