package test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
)

// awkwardTexts are what a reader of other people's files would take for something else.
var awkwardTexts = []string{"", " ", "nil", "NIL", "null", "NA", "n/a", "-", "---", "true", "TRUE", "False", "a", "A", "b", "v", "Sue", "SUE",
	"Total", "kg", "(cm)", "# note", "```", "sep=;", "01", "02134", "10001", "+45.00", "1,250.50", "1.234,5", "12E3", "A77", "0e1", "1.", "$5", "12 kg",
	"12%", "31.03.2026", "3/4/2026", "2026-03-31", "123456789012345678901234567890", "'7", "'", "=1+1", "[1]", `{"a":1}`, "a\x00b", "\x00", "a\rb", "a\r\nb",
	"\r", "\n", "\x1a", "\ufeff", "\ufffd", "\xff", "caf\xe9 \"|\\", "\xed\xb2\x80", `\udc80`, "|", `"`, "//", "<x>", "^", "é"}

func awkwardValue(t *testing.T, random *rand.Rand) c5.Value {
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	switch random.IntN(12) {
	case 0, 1:
		return c5.Value{}
	case 2:
		return c5.Int([]int64{0, 1, 2, 3, -7, 10001, math.MinInt64}[random.IntN(7)])
	case 3:
		return c5.Float([]float64{2, 1.25, 1.234, -1.5e-7, 1e21, 1e20, 12e3, random.NormFloat64()}[random.IntN(8)])
	case 4:
		v, err := c5.Decimal(pick("1.10", "1.25", "5", "-0.001", "123456789012345678901234567890", "0.1234567890123456789012345"))
		check(t, err)
		return v
	case 5:
		return c5.Symbol(pick(awkwardTexts...) + pick(awkwardTexts...))
	}
	return c5.Symbol(pick(awkwardTexts...))
}

// exactly lists memory by class, in the spelling that tells all values apart.
func exactly(t *testing.T, engine *c5.Engine) string {
	var ops strings.Builder
	check(t, engine.WriteOps(&ops))
	makes := strings.Split(ops.String(), "\n(make ")[1:]
	class := func(form string) string { return form[:strings.IndexAny(form, " )")] }
	slices.SortStableFunc(makes, func(a, b string) int { return strings.Compare(class(a), class(b)) })
	for i, form := range makes {
		makes[i] = fmt.Sprintf("%q", strings.TrimSuffix(form, "\n"))
	}
	return strings.Join(makes, "\n")
}

func startedFrom(t *testing.T, sources ...c5.Source) *c5.Engine {
	t.Helper()
	program, err := c5.Compile(sources...)
	check(t, err)
	engine := program.NewEngine(c5.Options{})
	check(t, engine.Start(t.Context()))
	return engine
}

// dumped writes memory in each form, and returns the paths.
func dumped(t *testing.T, engine *c5.Engine) []string {
	var ops, jsonl strings.Builder
	directory := t.TempDir()
	paths := []string{filepath.Join(directory, "dump.ops"), filepath.Join(directory, "dump.jsonl"), filepath.Join(directory, "csv")}
	check(t, errors.Join(engine.WriteOps(&ops), engine.WriteJSONLines(&jsonl), engine.WriteCSV(paths[2])))
	check(t, errors.Join(os.WriteFile(paths[0], []byte(ops.String()), 0o600), os.WriteFile(paths[1], []byte(jsonl.String()), 0o600)))
	return paths
}

// The rules never fire, but would have any other file read as numbers, dates, booleans and codes.
func TestRandomDumpsLoadBackExactly(t *testing.T) {
	rules := c5.Text("rules.ops", `(literalize t a b v) (vector-attribute v) (literalize u a) (literalize never)
		(literalize |a/b.c| |^3| |x[2]| | y| "r`+"\r\x00"+`") (literalize |.| a) (literalize CON a b) (literalize |12| a) (literalize t.items a)
		(p numbers (never) (t ^a > 5) --> (write Sue))
		(p dates (never) (t ^b > 2026-01-01) --> (halt))
		(p booleans (never) (u ^a true) --> (halt))
		(p codes (never) (con ^a 02134 ^b <b>) (con ^a <b>) --> (halt))`)
	classes := []struct {
		name   string
		fields []string
	}{{"t", []string{"a", "b", "v", "9"}}, {"u", []string{"a"}}, {"a/b.c", []string{"^3", "x[2]", " y", "r\r\x00"}}, {".", []string{"a"}},
		{"CON", []string{"a", "b"}}, {"12", []string{"a"}}, {"t.items", []string{"a"}}}
	for seed := range uint64(60) {
		random, engine := rand.New(rand.NewPCG(seed, 0)), startedFrom(t, rules)
		for range random.IntN(60) {
			class, fields := classes[random.IntN(len(classes))], map[string]c5.Value{}
			for _, name := range class.fields {
				if v := awkwardValue(t, random); !v.IsNil() {
					fields[name] = v
				}
			}
			_, err := engine.Make(class.name, fields)
			check(t, err)
		}
		for _, path := range dumped(t, engine) {
			if difference := cmp.Diff(exactly(t, engine), exactly(t, startedFrom(t, rules, c5.File(path)))); difference != "" {
				t.Fatalf("seed %d, %s:\n%s", seed, filepath.Base(path), difference)
			}
		}
	}
}

func TestDumpsKeepWhatOtherFilesLose(t *testing.T) {
	for name, source := range map[string]c5.Source{
		"the header":   c5.Text("t.ops", "(literalize t a b) (make t a b) (make t 1 2)"),
		"a total":      c5.Text("t.ops", "(literalize t a b) (make t x 1) (make t y 2) (make t |Total| 3)"),
		"units":        c5.Text("t.ops", "(literalize t a b) (make t - kg) (make t y 2)"),
		"a fence":      c5.Text("t.ops", "(literalize t ```) (make t x) (make t ```)"),
		"odd classes":  c5.Text("t.ops", "(make 12 a) (make nil b) (make || c) (make true d)"),
		"text nil":     c5.Text("t.csv", "a,b\nnil,\n"),
		"booleans":     c5.Text("t.json", `{"a":true,"b":false}`),
		"a built text": c5.Text("t.ops", "(literalize t a) (make t (concat "+strings.Repeat(strings.Repeat("x", 1<<19)+" ", 3)+"))"),
		"a long text":  c5.Text("t.csv", "a\n"+strings.Repeat("x", 1<<20+1)),
		"types": c5.Text("t.ops", `(literalize t a b c) (types t ^a (date "%d/%m/%Y") ^b boolean ^c text)
			(make t ^a |03/04/2026| ^b true ^c 12)`),
	} {
		engine := startedFrom(t, source)
		for _, path := range dumped(t, engine) {
			if got, want := exactly(t, startedFrom(t, c5.File(path))), exactly(t, engine); got != want {
				t.Errorf("%s, %s: got %.200s, want %.200s", name, filepath.Base(path), got, want)
			}
		}
	}
}

func TestBooleansAreDumpedAsSuch(t *testing.T) {
	var dump strings.Builder
	check(t, startedFrom(t, c5.Text("t.json", `{"a":true,"b":false,"c":"True"}`)).WriteJSONLines(&dump))
	if want := `{"tag":1,"class":"t","fields":{"a":true,"b":false,"c":"True"}}` + "\n"; dump.String() != want {
		t.Errorf("got %s", dump.String())
	}
}

func TestADumpedFileThatIsEditedIsOrdinaryCSV(t *testing.T) {
	path := filepath.Join(dumped(t, startedFrom(t, c5.Text("t.ops", "(literalize t a b) (make t a b) (make t x (decimal |1.10|))")))[2], "t.csv")
	text, err := os.ReadFile(path)
	check(t, errors.Join(err, os.WriteFile(path, []byte(strings.Replace(string(text), "x,", "y,", 1)), 0o600)))
	if got := loaded(c5.File(path)); got != "1: (t ^a a ^b b)\n2: (t ^a y ^b 1.1)" {
		t.Error(got)
	}
}
