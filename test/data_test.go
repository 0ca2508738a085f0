package test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/c5/c5"
)

// loaded returns the memory that sources give, or their errors.
func loaded(sources ...c5.Source) string {
	program, err := c5.Compile(sources...)
	if err != nil {
		return err.Error()
	}
	engine := program.NewEngine(c5.Options{})
	if err := engine.Start(context.Background()); err != nil {
		return err.Error()
	}
	return memory(engine)
}

// resaved returns text as various Windows programs would save it.
func resaved(t *testing.T, text string) map[string]string {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	little, err1 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	big, err2 := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	legacy, err3 := charmap.Windows1252.NewEncoder().String(crlf)
	check(t, errors.Join(err1, err2, err3))
	return map[string]string{"BOM": "\ufeff" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"), "Ctrl-Z": crlf + "\x1a",
		"UTF-16LE": little, "UTF-16BE without a mark": big, "Windows-1252": legacy}
}

func TestDataFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "Name,Unit Price,code\nZoë,1234.5,00123\n\"Lee, A\",2.25,1234567890123456789012345\n"
	const want = "1: (item ^Name Zoë ^|Unit Price| 1234.5 ^code |00123|)\n2: (item ^Name |Lee, A| ^|Unit Price| 2.25 ^code |1234567890123456789012345|)"
	files := resaved(t, clean)
	files["clean"], files["title"] = clean, "Price list 2024,,\n\nPrinted today\n"+clean
	files["empty rows"] = strings.ReplaceAll(clean, "\n", "\n,,\n\n")
	files["padded"] = "Name , Unit Price,code \n Zoë\u00a0, 1234.5 ,00123\n \"Lee, A\" ,2.25,  1234567890123456789012345,\n"
	files["semicolons"] = "Name;Unit Price;code\nZoë;1.234,5;00123\nLee, A;2,25;1234567890123456789012345\n"
	files["sep"] = "sep=;\n" + files["semicolons"]
	files["tabs"] = strings.ReplaceAll(strings.ReplaceAll(files["semicolons"], "1.234,5", "1234,5"), ";", "\t")
	files["thousands"] = strings.Replace(clean, "1234.5", `"1,234.5"`, 1)
	for name, text := range files {
		if got := loaded(c5.Text("item.csv", text)); got != want {
			t.Errorf("%s:\n%s", name, got)
		}
	}
	objects := []string{`{"Name":"Zo\u00eb","Unit Price":1234.5,"code":"00123"}`, `{"code":1234567890123456789012345,"Name":"Lee, A","Unit Price":2.25}`}
	for name, text := range map[string]string{"item.jsonl": lines(objects...), "item.json": "[" + strings.Join(objects, ",") + "]"} {
		if got := loaded(c5.Text(name, text)); got != want {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestRuleFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "; café\n(literalize a x)\n(make a ^x |é\n|)\n"
	files := resaved(t, clean)
	files["no-break spaces"], files["up-arrow"] = strings.ReplaceAll(clean, " ", "\u00a0"), strings.ReplaceAll(clean, "^", "↑")
	files["upper case"] = strings.ReplaceAll(clean, "make a ^x", "MAKE A ^X")
	for name, text := range files {
		if got := loaded(c5.Text("rules.ops", text)); got != "1: (a ^x |é\n|)" {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestDoubtfulDataIsRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"t.csv", "", "t.csv:1:1: the file is empty"},
		{"t.csv", "a,b\n1,2\n1,2,3\n", "t.csv:3:5: this row has more cells"},
		{"t.csv", "a,b\n1,\"x\n", "t.csv:2:3: this \" is never closed"},
		{"t.csv", "a,A\n1,2\n", "t.csv:1:3: columns 1 and 2 are both A"},
		{"t.csv", "a,b\nx,\"1,234\"\n", "t.csv:2:3: the comma in 1,234 may mark decimals or thousands"},
		{"t.csv", "a;b\nx;1,5\ny;2.5\n", "t.csv:3:3: column b has both 2.5 and 1,5"},
		{"t.csv", "PK\x03\x04\x14\x00", "save it as CSV"},
		{"t.jsonl", "{\"a\":1}\n{\"a\":}\n", "t.jsonl:2:"},
		{"t.json", "[{\"a\":1}", "cut short"},
		{"t.json", "[1]", "t.json:1:2: expected an object"},
	} {
		if got := loaded(c5.Text(c[0], c[1])); !strings.Contains(got, c[2]) {
			t.Errorf("%q: got %q, want %q", c[1], got, c[2])
		}
	}
}

func TestDumpsLoadBackTheSame(t *testing.T) {
	const classes = "(literalize t a |=b| v) (vector-attribute v)"
	program, directory := compile(t, classes), t.TempDir()
	awkward := rapid.StringOfN(rapid.SampledFrom([]rune("=+-@'\",;|\t\r\n .0159eaA^<>(\u00a0")), 0, 6, -1)
	value := rapid.OneOf(rapid.Map(awkward, c5.Symbol), rapid.Map(rapid.Int64(), c5.Int), rapid.Map(rapid.Float64(), c5.Float), rapid.Just(c5.Value{}))
	rapid.Check(t, func(t *rapid.T) {
		engine := program.NewEngine(c5.Options{})
		for _, fields := range rapid.SliceOfN(rapid.MapOf(rapid.SampledFrom([]string{"a", "=b", "v", "5"}), value), 0, 4).Draw(t, "rows") {
			if _, err := engine.Make("t", fields); err != nil {
				t.Fatal(err)
			}
		}
		var ops, jsonl strings.Builder
		err := errors.Join(engine.WriteCSV(directory), engine.WriteOps(&ops), engine.WriteJSONLines(&jsonl))
		csv, reading := os.ReadFile(filepath.Join(directory, "t.csv"))
		if errors.Join(err, reading) != nil {
			t.Fatal(err, reading)
		}
		for name, text := range map[string]string{"t.csv": string(csv), "t.ops": ops.String(), "t.jsonl": jsonl.String()} {
			if got := loaded(c5.Text("classes", classes), c5.Text(name, text)); got != memory(engine) {
				t.Fatalf("%q\nloads as %q\n    not %q", text, got, memory(engine))
			}
		}
	})
}
