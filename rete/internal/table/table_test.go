package table_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/wm"
)

// Whatever index a question leads to, the answer is that of a scan.
func TestSearchesAgreeWithAScan(t *testing.T) {
	symbols := wm.NewSymbols(false)
	pool := []wm.Value{wm.Nil, wm.Missing, wm.Float(2), wm.Float(2.5), symbols.Word("a"), symbols.Word("2026-03-01"),
		symbols.Word("2026-03-01T00:00"), symbols.Word("2026-04-01")}
	for n := range 8 {
		pool = append(pool, wm.Int(int64(n)))
	}
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		value := func() wm.Value { return pool[len(pool)-1-random.IntN(len(pool)-int(seed%2)*8)] }
		someTests := func() (tests []table.Test) {
			for range random.IntN(3) {
				tests = append(tests, table.Test{Column: random.IntN(3), Predicate: wm.Predicate(random.IntN(7)), Value: value()})
			}
			return tests
		}
		rows := table.Table[int]{Symbols: symbols, Work: new(int64)}
		for tag := 1; tag < 300; tag++ {
			rows.Add(&table.Entry[int]{Item: tag, Tag: wm.Tag(tag), Values: []wm.Value{value(), value(), value()}})
			if random.IntN(3) == 0 {
				rows.Remove(rows.Entries()[random.IntN(rows.Len())])
			}
			tests, unwanted, limit := someTests(), someTests(), wm.Tag(random.IntN(tag+1))
			var older, needed, newer []int
			for _, e := range rows.Entries() {
				switch {
				case !table.Pass(symbols, e.Values, tests):
				case e.Tag > limit:
					newer = append(newer, e.Item)
				case !table.Pass(symbols, e.Values, unwanted):
					needed = append(needed, e.Item)
					fallthrough
				default:
					older = append(older, e.Item)
				}
			}
			var visited, all, rest []int
			rows.Each(&table.Query{Tests: tests, After: limit, By: -1}, func(e *table.Entry[int]) bool {
				visited = append(visited, e.Item)
				return true
			})
			var cursor table.Cursor[int]
			cursor.Open(&rows, tests, limit, nil)
			for e := cursor.Next(); e != nil; e = cursor.Next() {
				all = append(all, e.Item)
			}
			if cursor.Open(&rows, tests, limit, []int{0, 1}) > 0 {
				cursor.Skip(unwanted)
			}
			for e := cursor.Next(); e != nil; e = cursor.Next() {
				rest = append(rest, e.Item)
			}
			slices.Sort(visited)
			slices.Sort(newer)
			slices.SortFunc(older, func(a, b int) int { return cmp.Compare(b, a) })
			if !slices.Equal(visited, newer) || !slices.Equal(all, older) || slices.ContainsFunc(needed, func(n int) bool { return !slices.Contains(rest, n) }) {
				t.Fatalf("seed %d, tests %v, limit %d:\nEach gave %v, want %v\nthe cursor %v, want %v\nwithout %v it gave %v, want at least %v",
					seed, tests, limit, visited, newer, all, older, unwanted, rest, needed)
			}
		}
	}
}

func TestTheNewestInARangeCostsLittle(t *testing.T) {
	const size = 10_000
	rows := table.Table[int]{Symbols: wm.NewSymbols(false), Work: new(int64)}
	for i, price := range rand.New(rand.NewPCG(1, 1)).Perm(size) {
		rows.Add(&table.Entry[int]{Item: price, Tag: wm.Tag(i + 1), Values: []wm.Value{wm.Int(int64(price))}})
	}
	var cursor table.Cursor[int]
	cursor.Open(&rows, []table.Test{{Predicate: wm.Less, Value: wm.Int(size / 2)}}, size, nil)
	if e := cursor.Next(); e.Item >= size/2 || e.Tag < size-20 || *rows.Work > 100 {
		t.Errorf("found price %d with tag %d, after work of %d", e.Item, e.Tag, *rows.Work)
	}
}
