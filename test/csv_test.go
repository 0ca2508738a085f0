package test

import (
	"strings"
	"testing"

	"github.com/c5/c5"
)

func TestRowsThatAreNotData(t *testing.T) {
	const header, body, rows = "name,day,n\n", "A,mon,1.5\nB,tue,2\n", "A mon 1.5; B tue 2"
	for _, c := range []struct{ text, want, warning string }{
		{"```csv\n" + header + body + "```\n", rows, "Markdown fence"},
		{"```\nname\nA\n```", "A", "Markdown fence"},
		{"Here it is:\n```\n" + header + body + "```\n", rows, "not a row of the table"},
		{strings.Repeat("# a; b; \"c\n", 30) + header + body, rows, "line 31 names the columns"},
		{"Printed:,today\n" + header + body, rows, "as a title"},
		{"# names\nname\nA\n", "A", "as a title"},
		{"#,name\nx,A\ny,B\n", "x A; y B", ""},
		{"Who,,How many\n" + header + body, rows, "groups of columns"},
		{"Who,Values,\n" + header + body, rows, "groups of columns"},
		{",name,n\nx,A,absent\ny,B,2\n", "x A absent; y B 2", "read as text"},
		{header + ",,kg\n" + body, rows, "units"},
		{header + ",,-\n" + body, rows, "units"},
		{header + "---,---,--:\n" + body, rows, "line under the header"},
		{"name,size\nA,m\nB,l\n", "A m; B l", ""},
		{header + "A,mon,1.5\n# checked\nB,tue,2\n", rows, "not a row of the table"},
		{header + "#1042,mon,1\n", "#1042 mon 1", ""},
		{header + "A,mon,1.5\n" + header + "B,tue,2\n", rows, "repeats the header"},
		{header + body + "Total,,3.50\n", rows, "totals of the rows above"},
		{header + body + ",Grand Total:,3.5\n", rows, "totals of the rows above"},
		{header + body + ",,3.5\n\n", rows, "totals of the rows above"},
		{header + "A,mon,1.5\nA Total,,1.5\nB,tue,2\nB Total,,2\nTotal,,3.5\n", rows, "and 2 later rows"},
		{"name;n\nA;1.000,5\nB;2\nSumme;1.002,5\n", "A 1000.5; B 2", "totals of the rows above"},
		{header + body + "Total,wed,9\n", rows + "; Total wed 9", ""},
		{header + body + "Total,wed,3.5\n", rows + "; Total wed 3.5", "looks like a total"},
		{header + body + "Total,,9\n", rows + "; Total 9", "looks like a total"},
		{"name,n\nA,5\nTotal,5\n", "A 5; Total 5", "looks like a total"},
		{header + body + ",,9\n", rows + "; 9", ""},
		{header + "A,mon,1.5\rB,tue,2\r", rows, ""},
		{header + "A\r,mon,1.5\r\nB,tue,2", rows, ""},
		{header + body + "C,we", rows + "; C we", "cut short"},
		{header + "\"a\x00b\",mon,1\n", "|a\x00b| mon 1", ""},
	} {
		program, err := c5.Compile(c5.Text("t.csv", c.text))
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		var got []string
		for line := range strings.Lines(loaded(c5.Text("t.csv", c.text))) {
			var values []string
			for _, pair := range strings.Split(strings.TrimRight(line, ")\n"), " ^")[1:] {
				values = append(values, pair[strings.IndexByte(pair, ' ')+1:])
			}
			got = append(got, strings.Join(values, " "))
		}
		warnings := ""
		for _, w := range program.Warnings() {
			warnings += w.Message + "\n"
		}
		if strings.Join(got, "; ") != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %q and %q, want %q and %q", c.text, got, warnings, c.want, c.warning)
		}
	}
}

func TestDamagedCSVIsRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"t.csv", "a,b\n\"x\",1\n\x00\x00\x00", "t.csv:3:1: this is not a text file"},
		{"t.csv", "a,b\nx,y,z\nx,y,1\n", "t.csv:2:5: this row has more cells"},
		{"t.csv", "a,b\n\"x\"y,1\n", "t.csv:2:4: text follows the closing"},
		{"t.tsv", "a\tb\n\"x\t1\ny\t2\n\"z\t3\n", "t.tsv:4:2: text follows the closing"},
		{"t.csv", "```csv\n```\n", "the file is empty"},
	} {
		if got := loaded(c5.Text(c[0], c[1])); !strings.Contains(got, c[2]) {
			t.Errorf("%q: got %q, want %q", c[1], got, c[2])
		}
	}
}

func TestAnEmptyJSONFileGetsAWarning(t *testing.T) {
	for name, want := range map[string]int{"t.json": 1, "t.jsonl": 0} {
		program, err := c5.Compile(c5.Text(name, "\n"))
		if check(t, err); len(program.Warnings()) != want {
			t.Errorf("%s: %v", name, program.Warnings())
		}
	}
}
