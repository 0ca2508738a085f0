package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A question is asked of the same CSV files in rules and in SQL. Its answer is one number.
type question struct {
	name   string
	tables []table
	rules  string // the ruleset d, if they use it, is declared for them
	sql    string
}

// A table has integer columns. fill writes its rows, at a share of the usual size.
type table struct {
	name, header string
	fill         func(line printf, share float64)
}

func scaled(size int, share float64) int { return max(int(float64(size)*share), 2) }

// graph has each possible edge with the same chance. Its closure grows as the square of its nodes.
func graph(nodes, edges int) []table {
	return []table{{"edge", "a,b", func(line printf, share float64) {
		r, n := rand.New(rand.NewPCG(1, 1)), scaled(nodes, math.Sqrt(share))
		for i := range n * n {
			if r.IntN(nodes*n) < edges {
				line("%d,%d", i/n, i%n)
			}
		}
	}}}
}

func tree(nodes int) []table {
	return []table{{"edge", "a,b", func(line printf, share float64) {
		r := rand.New(rand.NewPCG(2, 2))
		for i := 1; i < scaled(nodes, math.Sqrt(share)); i++ {
			line("%d,%d", r.IntN(i), i)
		}
	}}}
}

func chains(count, length int) table {
	return table{"edge", "a,b", func(line printf, share float64) {
		for i := range scaled(count, share) * length {
			line("%d,%d", i+i/length, i+i/length+1)
		}
	}}
}

func sales(count int) []table {
	return []table{{"customer", "id,region", func(line printf, share float64) {
		r := rand.New(rand.NewPCG(3, 3))
		for i := range scaled(count/20, share) {
			line("%d,%d", i, r.IntN(20))
		}
	}}, {"sale", "id,customer,amount", func(line printf, share float64) {
		r := rand.New(rand.NewPCG(4, 4))
		for i := range scaled(count, share) {
			line("%d,%d,%d", i, r.IntN(scaled(count/20, share)), r.IntN(500))
		}
	}}}
}

// Parts that several questions share.
const (
	pathBase    = "(relation edge a b) (relation path a b) (p base :in d (edge ^a <a> ^b <b>) --> (make path ^a <a> ^b <b>))"
	leftClosure = pathBase + "(p step :in d (path ^a <a> ^b <x>) (edge ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))"
	closureSQL  = "WITH RECURSIVE path(a, b) AS (SELECT a, b FROM edge UNION SELECT path.a, edge.b FROM path JOIN edge ON edge.a = path.b) "
	pathsSQL    = closureSQL + "SELECT count(*) FROM path"
)

func counting(class string) string {
	return "(p total :priority -1 { [" + class + "] <P> } --> (write (count <P>) (crlf)))"
}

// SQL cannot join a recursive table to itself, so every closure is put to the peers in its left-linear form.
var questions = []question{
	{"closure", graph(1200, 6000), leftClosure + counting("path"), pathsSQL},
	{"chains", []table{chains(200, 100)}, leftClosure + counting("path"), pathsSQL},
	{"right-recursion", graph(1200, 6000), pathBase +
		"(p step :in d (edge ^a <a> ^b <x>) (path ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))" + counting("path"), pathsSQL},
	{"non-linear", []table{chains(2000, 20)}, pathBase +
		"(p step :in d (path ^a <a> ^b <x>) (path ^a <x> ^b <b>) --> (make path ^a <a> ^b <b>))" + counting("path"), pathsSQL},
	{"same-generation", tree(3000), `(relation edge a b) (relation sg a b)
		(p base :in d (edge ^a <p> ^b <a>) (edge ^a <p> ^b { <b> <> <a> }) --> (make sg ^a <a> ^b <b>))
		(p step :in d (sg ^a <x> ^b <y>) (edge ^a <x> ^b <a>) (edge ^a <y> ^b <b>) --> (make sg ^a <a> ^b <b>))` + counting("sg"),
		`WITH RECURSIVE sg(a, b) AS (SELECT l.b, r.b FROM edge l JOIN edge r ON l.a = r.a AND l.b <> r.b
		UNION SELECT l.b, r.b FROM sg JOIN edge l ON l.a = sg.a JOIN edge r ON r.a = sg.b) SELECT count(*) FROM sg`},
	{"two-hops", graph(300, 44_000), `(relation edge a b) (relation hop a b)
		(p two :in d (edge ^a <a> ^b <x>) (edge ^a <x> ^b <b>) --> (make hop ^a <a> ^b <b>))` + counting("hop"),
		"SELECT count(*) FROM (SELECT DISTINCT l.a, r.b FROM edge l JOIN edge r ON r.a = l.b)"},
	{"three-hops", graph(600, 12_000), `(relation edge a b) (relation hop a b)
		(p three :in d (edge ^a <a> ^b <x>) (edge ^a <x> ^b <y>) (edge ^a <y> ^b <b>) --> (make hop ^a <a> ^b <b>))` + counting("hop"),
		"SELECT count(*) FROM (SELECT DISTINCT l.a, r.b FROM edge l JOIN edge m ON m.a = l.b JOIN edge r ON r.a = m.b)"},
	{"negation", graph(1500, 2500), leftClosure + `(relation oneway a b)
		(p no-return :in d (path ^a <a> ^b <b>) -(path ^a <b> ^b <a>) --> (make oneway ^a <a> ^b <b>))` + counting("oneway"),
		closureSQL + "SELECT count(*) FROM (SELECT a, b FROM path EXCEPT SELECT b, a FROM path)"},
	{"totals", sales(1_000_000), `(literalize result n)
		(p total [customer ^id <c> ^region <r>] [sale ^customer <c> ^amount <a>] :scalar (<r>) --> (make result ^n (sum <a>)))
		(p all :priority -1 [result ^n <n>] --> (write (max <n>) (crlf)))`,
		"SELECT max(n) FROM (SELECT sum(amount) n FROM customer c JOIN sale s ON s.customer = c.id GROUP BY region)"},
	{"flags", sales(1_000_000), `(literalize flag id)
		(p flag (sale ^id <s> ^customer <c> ^amount > 250) (customer ^id <c> ^region < 10) --> (make flag ^id <s>))` + counting("flag"),
		"SELECT count(*) FROM customer c JOIN sale s ON s.customer = c.id WHERE amount > 250 AND region < 10"},
}

// relational compares processor time and memory, loading included, with SQLite and with DuckDB on one thread.
func relational(b *bench) {
	if _, err := exec.LookPath("sqlite3"); err != nil {
		fmt.Println("  needs sqlite3, whose answers the others must give")
		return
	}
	for _, q := range questions {
		if b.questions == nil || slices.Contains(b.questions, q.name) {
			b.ask(q)
		}
	}
	if b.questions == nil || slices.Contains(b.questions, "one-edge") {
		b.changeOneEdge()
	}
}

func (b *bench) chooseQuestions(names string) error {
	b.questions = strings.Split(names, ",")
	for _, name := range b.questions {
		if name != "one-edge" && !slices.ContainsFunc(questions, func(q question) bool { return q.name == name }) {
			return fmt.Errorf("there is no question %s", name)
		}
	}
	return nil
}

func (b *bench) table(t table, share float64) string {
	return b.file(t.name+".csv", func(line printf) {
		line("%s", t.header)
		t.fill(line, share)
	})
}

func (b *bench) ask(q question) {
	var files []string
	sqlite, duckdb := "", "SET threads = 1;\n"
	for _, t := range q.tables {
		file, columns := b.table(t, b.share), strings.Split(t.header, ",")
		files = append(files, file)
		sqlite += fmt.Sprintf("CREATE TABLE %s (%s integer);\n.import --csv --skip 1 %q %[1]s\nCREATE INDEX %[1]s_first ON %[1]s (%[4]s);\n",
			t.name, strings.Join(columns, " integer, "), filepath.ToSlash(file), columns[0])
		duckdb += fmt.Sprintf("CREATE TABLE %s AS FROM '%s';\n", t.name, strings.ReplaceAll(file, "'", "''"))
	}
	script := filepath.ToSlash(b.text("question.sql", sqlite+q.sql+";"))
	names, jobs := []string{"SQLite"}, []job{{command: []string{"sqlite3", ":memory:", fmt.Sprintf(".read %q", script)}, proof: `\A\d+\s*\z`}}
	answer := b.once(jobs[0]).output
	add := func(name string, command ...string) {
		names = append(names, name)
		jobs = append(jobs, job{command: command, proof: printed(answer) + `\z`, mayStop: command[0] == b.c5run})
	}
	if _, err := exec.LookPath("duckdb"); err == nil {
		add("DuckDB", "duckdb", "-noheader", "-list", "-c", duckdb+q.sql)
	}
	rules := func(name, text string) {
		add(name, append([]string{b.c5run, "--timeout", "60s", "--max-memory", "4G", b.text(name+".ops", text)}, files...)...)
	}
	if strings.Contains(q.rules, ":in d") {
		rules("deductive", "(ruleset d :deductive)"+q.rules)
		rules("maintained", "(ruleset d :maintained)"+q.rules)
	} else {
		rules("rules", q.rules)
	}
	fmt.Printf("  %s: %s\n", q.name, strings.TrimSpace(answer))
	results := b.measure(jobs...)
	for i, r := range results {
		fmt.Printf("    %-10s %s%s\n", names[i], r.processor(), ratio(results[0], r))
	}
}

// changeOneEdge cuts and mends chains of three edges, each time another. The cost of one turn is the
// difference between a run with many turns and a run with one.
func (b *bench) changeOneEdge() {
	const rules = "(ruleset d :maintained) (literalize turn left at)" + leftClosure + `
		(p cut (turn ^left { <n> > 0 } ^at <a>) (path ^a <a> ^b (calc <a> + 3)) (edge ^a (calc <a> + 1)) --> (remove 3))
		(p mend (turn ^left <n> ^at <a>) -(path ^a <a> ^b (calc <a> + 3)) -->
			(make edge ^a (calc <a> + 1) ^b (calc <a> + 2))
			(modify 1 ^left (calc <n> - 1) ^at (compute (<a> + 28) \\ %d)))
		(make turn ^left %d ^at 0)`
	turns := scaled(200_000, b.share)
	for _, count := range []int{1000, 100_000} {
		count = scaled(count, b.share)
		edges := b.table(chains(count, 3), 1)
		run := func(turns int) job {
			return b.c5(2*turns, b.text(fmt.Sprint("turns", turns, ".ops"), fmt.Sprintf(rules, 4*count, turns)), edges)
		}
		results := b.measure(run(1), run(1+turns))
		fmt.Printf("  one-edge, among %6d chains: %.1f µs to remove and restore, %.0f MB\n", count,
			(results[1].processorSeconds-results[0].processorSeconds)/float64(turns)*1e6, results[1].megabytes)
	}
}
