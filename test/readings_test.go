package test

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/c5/c5"
)

const (
	sums     = `(p r [t ^x <x>] --> (write (sum <x>)))`
	latest   = `(p r [t ^x <x>] --> (write (max <x>)))`
	sorts    = `(p r [t ^x <x>] --> (foreach <x> ascending (write <x>)))`
	overdue  = `(p r (t ^x { <x> < 2026-04-01 }) --> (write <x>))`
	isTrue   = `(p r (t ^id <i> ^x true) --> (write <i>))`
	prints   = `(p r (t ^x <x>) --> (write <x>))`
	joinsToU = `(p r (t ^id <i> ^x <x>) (u ^x <x>) --> (write <i>))`
)

// columnFiles returns cells, which | separates, as the column x of a class in each format.
func columnFiles(class, cells string) []c5.Source {
	commas, tabs, objects := "id,x\n", "id\tx\n", ""
	for i, cell := range strings.Split(cells, "|") {
		commas += fmt.Sprintf("%d,\"%s\"\n", i+1, cell)
		tabs += fmt.Sprintf("%d\t%s\n", i+1, cell)
		objects += fmt.Sprintf("{\"id\":%d,\"x\":\"%s\"}\n", i+1, cell)
	}
	return []c5.Source{c5.Text(class+".csv", commas), c5.Text(class+".tsv", tabs), c5.Text(class+".jsonl", objects)}
}

// readAndRun returns what rules write about data, and the warnings of the load.
func readAndRun(rules string, data ...c5.Source) (output, warnings string, err error) {
	program, err := c5.Compile(append([]c5.Source{c5.Text("rules.ops", rules)}, data...)...)
	if err != nil {
		return "", "", err
	}
	var out strings.Builder
	err = program.NewEngine(c5.Options{Stdout: &out}).Run(context.Background())
	for _, warning := range program.Warnings() {
		warnings += fmt.Sprintln(warning)
	}
	return strings.Join(strings.Fields(out.String()), " "), warnings, err
}

func TestReadingsInEveryFormat(t *testing.T) {
	for _, c := range []struct{ rules, cells, want, warning string }{
		{sums, "01|+45.50|-3", "43.5", ""},
		{sums, "$1,250.50|($0.25)|-$0.25|0", "1250.0", ""},
		{sums, "$1,250|$5", "1255", ""},
		{sums, "1.250,50 €|0,25 EUR|0,25- €", "1250.5", ""},
		{sums, "CHF 1'000|CHF 2\u202f000", "3000", ""},
		{sums, "₹12,34,567|₹3", "1234570", ""},
		{sums, "1 day|2 days", "3", ""},
		{sums, "−5|１２", "7", ""},
		{sums, "5|NA|-|null|7", "12", "NA in column x is read as nil"},
		{sums, "5|3 maybe|7", "12", "3 maybe in column x is read as text"},
		{sums, "12345678901234567890123|1", "12345678901234567890124", ""},
		{sums + `(p s (t ^x NA) --> (write kept))`, "5|NA", "kept 5", "?"},
		{`(p r (t ^x "01") (t ^x { <x> > 5 }) --> (write <x>))`, "01|09", "9", ""},
		{`(p r (t ^id <i> ^x 0) --> (write <i>))`, "$5.00|$0.00", "2", ""},
		{`(p r (t ^id <i> ^x 3) --> (write <i>))`, "03|11", "", "(types t ^x integer)"},
		{`(literalize v y) (p r (t ^x <x>) --> (make v ^y <x>)) (p s (v ^y { <y> > 9 }) --> (write <y>))`, "$5|$10", "10", ""},
		{`(types t ^x (decimal 2))` + sums, "$1,250.5|($0.25)|n/a", "1250.25", "n/a in column x is read as nil"},
		{latest, "01|09|8", "9", ""},
		{sorts, "10001|02134", "02134 10001", "?"},
		{sorts, "$10|$9", "9 10", ""},
		{sorts, "1.2.10|1.2.11", "1.2.10 1.2.11", ""},
		{sorts, "31 Mar 2026|2 Apr 2026|1 February 2026", "2026-02-01 2026-03-31 2026-04-02", ""},
		{overdue, "31.03.2026|02.04.2026", "2026-03-31", ""},
		{overdue, "3/31/26|4/2/26", "2026-03-31", ""},
		{overdue, "2026/03/31|2026-04-02|N/A", "2026-03-31", "N/A in column x is read as nil"},
		{overdue, "20260331|20260402", "2026-03-31", ""},
		{overdue, "March 31st, 2026|April 2nd, 2026|soon", "2026-03-31", "soon in column x is read as text"},
		{overdue, "3/31/2026 9:30 PM|4/2/2026", "2026-03-31T21:30:00", ""},
		{overdue, "01/01/2026|05/05/2026", "2026-01-01", ""},
		{overdue, "31/03/26|02/04/26", "2026-03-31", "if its year comes first"},
		{latest, "1/31/55|1/31/99", "2055-01-31", "needs four digits"},
		{`(p r (t ^id <i> ^x < 01.04.2026) --> (write <i>))`, "31.03.2026|02.04.2026", "1", ""},
		{`(types t ^x date)` + prints, "31 Mar 2026", "2026-03-31", ""},
		{isTrue, "FALSE|True", "2", ""},
		{isTrue, "WAHR|FALSCH", "1", ""},
		{isTrue, "no|Yes", "2", ""},
		{isTrue, "1|0", "1", ""},
		{isTrue, "yes|no|pending", "1", "pending in column x is read as text, which is neither"},
		{isTrue + `(p s (t ^x pending) --> (write later))`, "yes|no|pending", "later 1", ""},
		{`(p r (t ^id <i>) --> (write <i>))`, "$5.00", "1", ""},
		{prints, "12E3|A77", "A77 12E3", ""},
		{prints, "03/04/2026", "03/04/2026", ""},
		{`(p r (t ^id <i> ^x 12E3) --> (write <i>))`, "12E3|A77|12000", "1", ""},
		{`(p r (t ^id <i> ^x 02134) --> (write <i>))`, "10001|02134|2134", "2", ""},
		{`(literalize u x) (make u ^x 02134) (make u ^x 10001)` + joinsToU, "10001|02134", "2 1", ""},
		{`(literalize v y) (p r (t ^x <x>) --> (make v ^y <x>)) (p s (v ^y 02134) --> (write boston))`, "10001|02134", "boston", ""},
	} {
		for format, file := range columnFiles("t", c.cells) {
			got, warnings, err := readAndRun(c.rules, file)
			if err != nil || got != c.want || c.warning != "?" && (!strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "") {
				t.Errorf("%s\non %s in format %d: got %q, %v, %s; want %q, %s", c.rules, c.cells, format, got, err, warnings, c.want, c.warning)
			}
		}
	}
}

func TestJoinedColumnsAreReadAlike(t *testing.T) {
	for _, c := range [][3]string{
		{"10001|02134|99999", "10001|02134", "2 1"},
		{"7|8", "8", "2"},
		{"31.03.2026|02.04.2026", "2026-04-02", "2"},
		{"31.03.2026|02.04.2026", "3/31/2026", "1"},
	} {
		for i, left := range columnFiles("t", c[0]) {
			for j, right := range columnFiles("u", c[1]) {
				if got, warnings, err := readAndRun(joinsToU, left, right); got != c[2] || warnings != "" || err != nil {
					t.Errorf("%s with %s in formats %d and %d: got %q, %s, %v", c[0], c[1], i, j, got, warnings, err)
				}
			}
		}
	}
}

func TestOneAttributeIsReadOverAllItsFiles(t *testing.T) {
	if got, _, err := readAndRun(latest, columnFiles("t", "03/04/2026")[0], columnFiles("t", "31/01/2026")[2]); got != "2026-04-03" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, _, err := readAndRun(sums, columnFiles("t", "$5")[0], columnFiles("t", "€5")[2]); err == nil || !strings.Contains(err.Error(), "different units") {
		t.Errorf("got %v", err)
	}
}

// Each types form that an error offers must give its own reading of that file.
func TestAmbiguousColumnsOfferFormsThatWork(t *testing.T) {
	offered := regexp.MustCompile(`(\(types .*\)) reads it`)
	for _, c := range []struct {
		rules, cells string
		want         []string
	}{
		{overdue, "03/04/2026|N/A", []string{"2026-04-03", "2026-03-04"}},
		{overdue, "3/4/2026 9:30|1/2/2026", []string{"2026-04-03T09:30:00", "2026-03-04T09:30:00"}},
		{overdue, "31/03/2026|2 Apr 2026", []string{"2026-04-02"}},
		{overdue, "13/01/2026|01/14/2026|03/04/2026", []string{"2026-04-03", "2026-03-04"}},
		{overdue, "31/02/2026|13/01/2026", nil},
		{sums, "12%|5%", []string{"12", "0.12"}},
		{sums, "$5|€4", []string{"5"}},
		{sums, "12 kg|5 lb", []string{"12"}},
		{sums, "1,5|2.5", []string{"2.5"}},
		{sums, "3,5|2.5|1,250", []string{"3.5"}},
		{sums, "12k|5k", []string{"12"}},
		{sums, "1,250|1", []string{"1250", "1.250"}},
		{sums, "1.250 €|1 €", []string{"1.250", "1250"}},
	} {
		for format, file := range columnFiles("t", c.cells) {
			_, _, err := readAndRun(c.rules, file)
			forms := offered.FindAllStringSubmatch(fmt.Sprint(err), -1)
			if len(forms) != len(c.want)+1 {
				t.Errorf("%s in format %d: got %v", c.cells, format, err)
				continue
			}
			for i, form := range forms[:len(c.want)] {
				if got, _, err := readAndRun(form[1]+latest, file); got != c.want[i] || err != nil {
					t.Errorf("%s with %s: got %q, %v; want %s", c.cells, form[1], got, err, c.want[i])
				}
			}
			if got, _, err := readAndRun(forms[len(c.want)][1]+prints, file); !strings.HasSuffix(got, strings.Split(c.cells, "|")[0]) {
				t.Errorf("%s as text: got %q, %v", c.cells, got, err)
			}
		}
	}
}

func TestColumnsInDifferentUnitsDoNotMeet(t *testing.T) {
	const both = `(literalize v y) (p r (t ^x <a>) (u ^x <b>) `
	for rules, refused := range map[string]bool{
		`(p r (t ^x <a>) (u ^x < <a>) -->)`:                                                  true,
		`(p r (t ^x { <a> > 0 }) (u ^x <a>) -->)`:                                            true,
		both + `--> (write (calc <a> + 1 - <b>)))`:                                           true,
		both + `--> (write (compute <a> + (<b>))))`:                                          true,
		both + `--> (write (least <a> <b>)))`:                                                true,
		both + `:test ((calc <a> + 1) > <b>) -->)`:                                           true,
		both + `--> (make v ^y <a>) (make v ^y <b>)) (p s [v ^y <y>] --> (write (sum <y>)))`: true,
		`(types t ^x decimal) (types u ^x decimal)` + both + `:test (<a> > <b>) -->)`:        true,
		`(types u ^x (decimal unitless))` + both + `:test (<a> > <b>) -->)`:                  false,
		both + `--> (write (calc <a> + <b> * 1.1)))`:                                         false,
		both + `--> (write (calc <a> / <b>)))`:                                               false,
		both + `:test (<a> > 1) :test (<b> > 1) -->)`:                                        false,
	} {
		for cells, differ := range map[[2]string]bool{{"$5", "€4"}: true, {"5 kg", "4 lb"}: true, {"$5", "4 USD"}: false, {"$5", "4"}: false} {
			_, _, err := readAndRun(rules, columnFiles("t", cells[0])[0], columnFiles("u", cells[1])[2])
			if (err != nil) != (refused && differ) || err != nil && !strings.Contains(err.Error(), "in another unit than") {
				t.Errorf("%s on %s: got %v", rules, cells, err)
			}
		}
	}
}

func TestReadingsOfNestedValues(t *testing.T) {
	data := c5.Text("o.json", `[{"id":1,"to":{"zip":"02134","due":"31.03.2026"},"items":[{"price":"$1,250.50"},{"price":"$0.25"}],"sizes":["01","09"]},
		{"id":2,"to":{"zip":10001,"due":"02.04.2026"},"items":[],"sizes":["11"]}]`)
	for rules, want := range map[string]string{
		`(p r [o.items ^price <p>] --> (write (sum <p>)))`:                       "1250.75",
		`(p r [o.sizes ^value <v>] --> (write (sum <v>)))`:                       "21",
		`(p r (o ^id <i> ^to.due < 2026-04-01) --> (write <i>))`:                 "1",
		`(p r (o ^id <i> ^to.zip << 02134 10001 >>) --> (write <i>))`:            "2 1",
		`(p r (o.sizes ^value <v> ^parent.to.due > 2026-04-01) --> (write <v>))`: "11",
	} {
		if got, warnings, err := readAndRun(rules, data); got != want || warnings != "" || err != nil {
			t.Errorf("%s: got %q, %s, %v; want %s", rules, got, warnings, err, want)
		}
	}
}

func TestWherePatternsAreUses(t *testing.T) {
	const rules = `(relation seen id) (ruleset g :deductive) (control g (all r :where (1 ^x %s)))
		(p r :in g (t ^id <i>) --> (make seen ^id <i>)) (p s (seen ^id <i>) --> (write <i>))`
	for _, c := range [][2]string{{"> 9", "$5|$10"}, {"10001", "02134|10001"}, {"02134", "2134|02134"}, {"< 2026-04-01", "02.04.2026|31.03.2026"}} {
		for _, file := range columnFiles("t", c[1]) {
			if got, warnings, err := readAndRun(fmt.Sprintf(rules, c[0]), file); got != "2" || err != nil {
				t.Errorf("%s on %s: got %q, %s, %v", c[0], c[1], got, warnings, err)
			}
		}
	}
}
