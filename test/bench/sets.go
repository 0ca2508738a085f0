package main

import (
	"fmt"
	"math/rand/v2"
)

// Each job is written twice: as OPS5 must write it, and with a set.
var setJobs = []struct{ name, tuples, set string }{
	{"update all",
		`(p raise (item ^state old) --> (modify 1 ^state new))`,
		`(p raise { [item ^state old] <I> } --> (set-modify <I> ^state new))`},
	{"group and total",
		`(p open (item ^group <g>) -(total ^group <g>) --> (make total ^group <g> ^sum 0))
		 (p add (total ^group <g> ^sum <s>) (item ^group <g> ^amount <a> ^state old)
		   --> (modify 1 ^sum (compute <s> + <a>)) (modify 2 ^state new))`,
		`(p total [item ^group <g> ^amount <a>] :scalar (<g>) --> (make total ^group <g> ^sum (sum <a>)))`},
	{"remove duplicates",
		`(p thin (item ^group <g> ^id <i>) (item ^group <g> ^id < <i>) --> (remove 2))`,
		`(p thin { [item ^group <g>] <I> } :scalar (<g>) :test ((count <I>) > 1)
		   --> (bind <keep> true) (foreach <I> descending (if (<keep> == true) (bind <keep> false) else (remove <I>))))`},
}

// items writes elements in groups of ten.
func (b *bench) items(count int) string {
	return b.file(fmt.Sprint("items", count, ".ops"), func(line printf) {
		line("(literalize item id group amount state) (literalize total group sum)")
		for i := range count {
			line("(make item ^id %d ^group %d ^amount %d ^state old)", i, i%(count/10), i%97)
		}
	})
}

func sets(b *bench) {
	for _, j := range setJobs {
		for _, way := range [][2]string{{"tuples", j.tuples}, {"set", j.set}} {
			b.grow(j.name+", "+way[0], 10_000, func(size int) job { return b.c5(-1, b.items(size), "-e", way[1]) })
		}
	}
	b.grow("group and total, set", 100_000, func(size int) job { return b.c5(size/10, b.items(size), "-e", setJobs[1].set) })
	b.grow("switch two teams of", 10_000, func(size int) job {
		return b.c5(1, b.file(fmt.Sprint("teams", size, ".ops"), func(line printf) {
			line(`(literalize player name team) (make switch)
				(p switch (switch) { [player ^team a] <A> } { [player ^team b] <B> } :test ((count <A>) == (count <B>))
				  --> (set-modify <A> ^team b) (set-modify <B> ^team a) (remove 1))`)
			for i := range size {
				line("(make player ^name %d ^team a) (make player ^name %[1]d ^team b)", i)
			}
		}))
	})
	b.grow("count two sets, 10 keys", 10_000, func(size int) job {
		return b.c5(1, b.file(fmt.Sprint("keyed", size, ".ops"), func(line printf) {
			line(`(literalize order key) (literalize call key)
				(p count { [order ^key <k>] <O> } { [call ^key <k>] <C> } --> (write (count <O>) (count <C>)))`)
			for i := range size {
				line("(make order ^key %d) (make call ^key %[1]d)", i%10)
			}
		}))
	})
}

func order(b *bench) {
	const rules = 10_000
	random := rand.New(rand.NewPCG(1, 1))
	rank := random.Perm(rules)
	shapes := []struct {
		name string
		pair func(i int) (first, second int)
	}{
		{"random pairs", func(int) (int, int) {
			first := random.IntN(rules - 1)
			return rank[first], rank[first+1+random.IntN(rules-1-first)]
		}},
		{"one long chain", func(i int) (int, int) { return min(i/2, rules-3), min(i/2, rules-3) + 1 + i%2 }},
		{"a chain against age", func(i int) (int, int) { return rank[min(i/2, rules-3)], rank[min(i/2, rules-3)+1+i%2] }},
	}
	for _, shape := range shapes {
		program := b.file("order.ops", func(line printf) {
			for i := range rules {
				line("(p r%d (go) --> (halt))", i)
			}
			for i := range 2 * rules {
				first, second := shape.pair(i)
				line("(precedes r%d r%d)", first, second)
			}
		})
		fmt.Printf("  10,000 rules, 20,000 pairs, %-20s %v\n", shape.name, b.measure(job{command: []string{b.c5run, "order", program}, proof: `r\d+\n$`})[0])
	}
}
