package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

func startup(b *bench) {
	empty := b.build(b.text("empty.go", "package main\nimport \"fmt\"\nfunc main() { fmt.Println(1) }"))
	many := *b
	many.runs *= 20
	results := many.measure(b.c5(1, b.text("hello.ops", "(p greet (start) --> (write hello)) (make start)")),
		job{command: []string{empty}, proof: "1"})
	fmt.Printf("  one rule, one firing %v; a Go program that only prints %v; %.1fx\n", results[0], results[1], results[0].seconds/results[1].seconds)
}

func haveCLIPS() bool {
	_, err := exec.LookPath("clips")
	return err == nil
}

// classics gives CLIPS the faster of its two settings, LEX or depth with saliences, among those
// that fire as often as OPS5 does.
func classics(b *bench) {
	corpus := filepath.Join(os.Getenv("C5_CORPUS"), "johanlindberg")
	if _, err := os.Stat(corpus); err != nil || !haveCLIPS() {
		fmt.Println("  skipped: needs clips, and C5_CORPUS as for the conformance tests")
		return
	}
	read := func(path string) string { return string(must(os.ReadFile(filepath.Join(corpus, "benchmarks", path)))) }
	junction := filepath.Join(b.root, "test/testdata/classics/junction.star")
	for _, c := range []struct {
		name, rules, data, strategy string
		firings                     int
		last                        []string
	}{
		{"Manners 128", "manners/manners.ops", "manners/manners_128.dat", "depth", 8639, []string{"path_done", "continue", "all_done"}},
		{"Waltz 50", "waltz/waltz.ops", "waltz/waltz50.dat", "depth", 13764, []string{"done_labeling"}},
		{"WaltzDB 16", "waltzdb/waltzdb.ops", "waltzdb/waltzdb16.dat", "lex", 15128, nil},
	} {
		// WaltzDB has two rules named checking, and needs both.
		text := regexp.MustCompile(`(?s)(\(p checking\s.*\(p checking)\b`).ReplaceAllString(read(c.rules), "${1}2") + "\n" + read(c.data)
		results := b.measure(b.clips(text, c.strategy, c.firings, true, c.last...), b.c5(c.firings, b.text("classic.ops", text), "--externals", junction))
		fmt.Printf("  %-12s CLIPS %v   c5run %v  %5.1fx\n", c.name, results[0], results[1], results[0].seconds/results[1].seconds)
	}
	answers := fmt.Sprintf("(openfile in |%s| in) (default in accept)", filepath.Join(b.root, "test/testdata/classics/rubik.in"))
	example := func(firings int, name string, flags ...string) job {
		return b.c5(firings, append(flags, filepath.Join(corpus, "examples", name), "-e", "(make start)")...)
	}
	results := b.measure(example(745, "myw.ops"), example(328, "rubik.ops", "--strategy", "mea", "-e", answers), example(528, "tourney.ops"))
	for i, name := range []string{"Weaver", "Rubik", "Tourney"} {
		fmt.Printf("  %-12s c5run %v, of which the run %.1f ms\n", name, results[i], results[i].stat("run_ms"))
	}
}

func ownExamples(b *bench) {
	for _, example := range []struct {
		name string
		size int
	}{{"monkey", 100}, {"seating", 100}, {"labelling", 500}} {
		b.grow(example.name, example.size, func(size int) job {
			return b.c5(-1, "example", example.name, "--size", strconv.Itoa(size))
		})
	}
}
