package datafile

import (
	"encoding/csv"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/c5/c5/internal/diag"
)

func recordsOf(text string) *records {
	return &records{file: &diag.File{Text: text}, text: text, delimiter: ','}
}

func TestRecordsReadWhatRFC4180Writes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"a", "é", ",", `"`, `""`, "\n", "x y", ";", "1\t2"}
	for range 2000 {
		var text strings.Builder
		writer := csv.NewWriter(&text)
		want := make([][]string, 1+random.IntN(4))
		for i := range want {
			want[i] = []string{"k", "", "", ""}[:1+random.IntN(4)]
			for range random.IntN(8) {
				want[i][random.IntN(len(want[i]))] += pieces[random.IntN(len(pieces))]
			}
		}
		if err := writer.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		var got [][]string
		for r := recordsOf(text.String()[:text.Len()-random.IntN(2)]); r.next(); {
			var row []string
			for _, c := range r.cells {
				row = append(row, c.text)
			}
			got = append(got, row)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q: got %q", text.String(), got)
		}
	}
}

const typicalRows = "100234,Ada Lovelace,ada@example.org,2026-03-31,1250.50,shipped\n100235,\"Lee, \"\"Al\"\"\",al@example.org,2026-04-01,7.25,open\n"

func TestCuttingAllocatesNothingForACell(t *testing.T) {
	r := recordsOf(strings.Repeat(typicalRows, 5000))
	if n := testing.AllocsPerRun(1, func() {
		for rows := r.fork(); rows.next(); {
		}
	}); n > 20 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkCutting(b *testing.B) {
	file := &diag.File{Text: "id,name,mail,day,total,status\n" + strings.Repeat(typicalRows, 50_000)}
	f := openCSV(file, "t", &diag.List{})
	b.SetBytes(int64(len(file.Text)))
	for b.Loop() {
		f.rows(&diag.List{}, func(*table, []cell) bool { return true })
	}
}
