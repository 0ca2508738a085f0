package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
)

// format1 holds what the first release wrote, which every later one must read. Never regenerate or
// edit these files: if a test of them fails, the code is wrong. A new format gets a new directory.
const format1 = "testdata/formats/1/"

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(format1 + name)
	check(t, err)
	return content
}

// The database was made by --create and then served. One change was set aside, and three wait.
func TestADatabaseInFormat1(t *testing.T) {
	onBoth(t, func(db database) {
		if db.Postgres {
			db.exec(string(fixture(db, "shop.sql")))
		} else {
			check(db, os.WriteFile(db.Location, fixture(db, "shop.db"), 0o600))
		}
		const items = `(literalize item name stock price note)
			(p show (item ^name <n> ^stock <s> ^price <p> ^note <t>) --> (write <n> <s> <p> <t> (crlf)))
			(p number (item ^name <n> ^note 7) --> (write <n> has a number (crlf)))`
		got := slices.Sorted(strings.Lines(db.run(items)))
		want := []string{"bolt 5 0.25 it's \"M6\", Größe 1\n", "nil 1 -1.5e-07\n", "nut 9007199254740993 3 7\n",
			"nut has a number\n", "o'ring, big 4 1.5 nil\n", "owed -1 nil nil\n"}
		if difference := cmp.Diff(want, got); difference != "" {
			db.Error(difference)
		}
		db.exec("UPDATE item SET stock = 8 WHERE name = 'owed'") // through the stored triggers
		db.serve(string(fixture(db, "rules.ops"))).says(`"resumed":true`).drained().stop()
		db.expect("SELECT what, coalesce(name, '-'), stock FROM audit ORDER BY 1, 2", "added - 1, added bolt 2, added nut 9007199254740993, "+
			"added o'ring, big 4, added washer 0, changed bolt 2, changed owed -1, removed washer 0")
		db.expect("SELECT reason FROM c5_failed_1", "rules.ops:7:43: rolled back: negative")
		check(db, exec.Command(c5run(db), "serve", "--uninstall", "--db", db.Location).Run())
		db.expect(db.pick("SELECT count(*) FROM sqlite_schema WHERE name", "SELECT count(*) FROM pg_class WHERE relname")+" LIKE 'c5%'", "0")
	})
}

func TestDumpsInFormat1(t *testing.T) {
	const show = `(p show (item ^name <n> ^stock <s> ^price <p> ^note <t>) --> (write <n> <s> <p> <t> (crlf)))
		(p number (item ^name <n> ^note 7) --> (write <n> has a number (crlf)))
		(p text (item ^name <n> ^note |7|) --> (write <n> has text (crlf)))
		(p route (route a 1 <c>) --> (write route <c> (crlf)))`
	want := []string{"bolt 2 0.25 it's \"M6\", Größe 1\n", "lines -3 2.0  padded \n", "nil 1 -1.5e-07\n", "nut 9007199254740993 3 7\n",
		"nut has a number\n", "route B c\n", "two\n", "washer 0 nil 7\n", "washer has text\n"}
	rules := filepath.Join(t.TempDir(), "show.ops")
	check(t, os.WriteFile(rules, []byte(show), 0o600))
	for _, files := range [][]string{{"dump.ops"}, {"dump.jsonl"}, {"csv/audit.csv", "csv/item.csv", "csv/route.csv"}} {
		command := exec.Command(c5run(t), append(files, rules)...)
		command.Dir = format1
		output, err := command.CombinedOutput()
		if difference := cmp.Diff(want, slices.Sorted(strings.Lines(string(output)))); err != nil || difference != "" {
			t.Errorf("%s: %v\n%s", files, err, difference)
		}
	}
}

// Format 2 adds decimals to a dump of make forms. Its file, too, must never be edited.
func TestADumpInFormat2(t *testing.T) {
	want := lines("1: (fee ^zip |02134| ^amount 1.10)", "2: (fee ^zip |10001| ^amount -123456789012345678901234567890.00)",
		"3: (loose 5.000 1.1)", "4: (fee ^6 2.0)")
	output, err := exec.Command(c5run(t), "testdata/formats/2/dump.ops", "-e", "(wm)").CombinedOutput()
	if difference := cmp.Diff(want, string(output)); err != nil || difference != "" {
		t.Errorf("%v\n%s", err, difference)
	}
}

// Format 2 also holds the text nil and bytes that are not UTF-8, and has a form in JSON Lines and in CSV.
func TestExactDumpsInFormat2(t *testing.T) {
	want := lines(`"t ^a |nil| ^v (decimal |1.25|) 1.25 (decimal |5|))"`, `"t ^a |caf\xe9| ^v true)"`, `"t ^a a ^v v)"`)
	for _, name := range []string{"exact.ops", "exact.jsonl", "csv"} {
		if got := exactly(t, startedFrom(t, c5.File("testdata/formats/2/"+name))) + "\n"; got != want {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}
