// Bench measures what docs/performance.md reports.
//
//	go run ./test/bench [SUITE...]
//	go run ./test/bench -only assign,post [-size N] everyday
//	go run ./test/bench -only assign [-size N] -print
//	go run ./test/bench -questions closure,one-edge [-share 0.1] relational
//
// It builds c5run and times whole processes. Rivals take turns, each time is the least of several
// runs, and a run counts only if its output proves that it did the work.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/c5/c5/test/internal/everyday"
)

type suite struct {
	name string
	run  func(*bench)
}

var suites = []suite{
	{"startup", startup}, {"classics", classics}, {"everyday", everydayPrograms}, {"examples", ownExamples}, {"sets", sets}, {"order", order},
	{"rules", manyRules}, {"data", data}, {"churn", churn}, {"servers", servers},
	{"csv", csv}, {"load", load}, {"relational", relational}, {"databases", databases},
	{"pushdown", pushdown}, {"virtual", virtual}, {"serve", serve},
}

// A bench is the state of one invocation.
type bench struct {
	root      string // of the module
	scratch   string
	c5run     string
	runs      int
	programs  []everyday.Program // for the suite everyday
	questions []string           // for the suite relational; nil for all
	share     float64            // of its usual sizes
}

func main() {
	log.SetFlags(0)
	b := &bench{}
	flag.IntVar(&b.runs, "runs", 3, "how often to run each command")
	flag.StringVar(&b.c5run, "c5run", "", "the binary to measure, instead of one built from this checkout")
	only := flag.String("only", "", "the everyday programs to take, with commas between them")
	size := flag.Int("size", 0, "the size of the everyday programs, instead of the usual one")
	show := flag.Bool("print", false, "print the everyday programs, and measure nothing")
	flag.Func("questions", "the relational questions to ask, with commas between them", b.chooseQuestions)
	flag.Float64Var(&b.share, "share", 1, "the size of the relational questions, as a share of the usual one")
	flag.Parse()
	var err error
	if b.programs, err = choosePrograms(*only, *size); err != nil {
		log.Fatal(err)
	}
	if *show {
		for _, p := range b.programs {
			text, _ := p.At(p.Size)
			fmt.Printf("; %s\n%s\n", p.Name, text)
		}
		return
	}
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(suites, func(s suite) bool { return s.name == name }) {
			log.Fatalf("there is no suite %s", name)
		}
	}
	if err := b.run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

// A failure ends the benchmarks. It is thrown, so that suites read as plain lists of steps.
type failure struct{ error }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func (b *bench) run(chosen []string) (err error) {
	defer func() {
		err = os.RemoveAll(b.scratch)
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = errors.Join(cause.error, err)
		default:
			panic(cause)
		}
	}()
	b.root = filepath.Dir(string(must(exec.Command("go", "env", "GOMOD").Output())))
	b.scratch = must(os.MkdirTemp("", "c5-bench-"))
	if b.c5run == "" {
		b.c5run = b.build("./cmd/c5run")
	}
	for _, s := range suites {
		if len(chosen) == 0 || slices.Contains(chosen, s.name) {
			fmt.Printf("\n%s\n", s.name)
			s.run(b)
		}
	}
	return nil
}

func (b *bench) build(target string) string {
	binary := filepath.Join(b.scratch, filepath.Base(target)+".exe")
	command := exec.Command("go", "build", "-o", binary, target)
	command.Dir, command.Stderr = b.root, os.Stderr
	check(command.Run())
	return binary
}
