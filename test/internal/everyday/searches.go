package everyday

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
)

// searches look for a few rows among many combinations, or spend their time firing.
func searches() []Program {
	return []Program{
		linear("link_last", 2000, linkLast),
		linear("triangles", 2000, triangles),
		linear("dijkstra", 2000, dijkstra),
		linear("counter", 1_000_000, counter),
		{Name: "exchange_sort", Size: 300, write: exchangeSort},
		{Name: "queens", Size: 12, write: queens},
	}
}

// linkLast has two conditions that only a third ties together.
func linkLast(n int) (string, string) {
	return `(literalize buyer id) (literalize goods id) (literalize sale buyer goods)
(p show (buyer ^id <b>) (goods ^id <g>) (sale ^buyer <b> ^goods <g>) --> (write <b> <g> (crlf)))` +
		numbered(n, "buyer ^id %d", 1) + numbered(n, "goods ^id %d", 1) + "\n(make sale ^buyer 1 ^goods $n)", fmt.Sprint(1, n)
}

// triangles has a hub with many paths of two edges, of which one closes.
func triangles(n int) (string, string) {
	return `(literalize e a b)
(p tri (e ^a <x> ^b <y>) (e ^a <y> ^b <z>) (e ^a <z> ^b <x>) --> (write found (crlf)))` +
		numbered(n, "e ^a 0 ^b %d", 1) + numbered(n, "e ^a %d ^b 0", 1) + "\n(make e ^a 1 ^b 2)", "found\nfound\nfound"
}

type edge struct{ from, to, weight int }

func dijkstra(n int) (string, string) {
	var edges []edge
	for i := range n - 1 {
		edges = append(edges, edge{i, i + 1, 50})
	}
	pick := rand.New(rand.NewPCG(3, 3)).IntN
	for range 4 * n {
		edges = append(edges, edge{pick(n), pick(n), 1 + pick(99)})
	}
	return fmt.Sprintf(`(literalize edge a b w) (literalize open at d) (literalize done at d) (literalize todo a)
(p drop (open ^at <a>) (done ^at <a>) --> (remove 1))
(p close (open ^at <a> ^d <d>) -(open ^d < <d>) -(done ^at <a>) -(todo) --> (remove 1) (make todo ^a <a>) (make done ^at <a> ^d <d>))
(p relax (todo ^a <a>) (done ^at <a> ^d <d>) (edge ^a <a> ^b <b> ^w <w>) --> (remove 3) (make open ^at <b> ^d (compute <d> + <w>)))
(p next (todo ^a <a>) -(edge ^a <a>) --> (remove 1))
(p end (done ^at %d ^d <d>) --> (write <d> (crlf)))`, n-1) +
		facts(len(edges), "edge ^a %d ^b %d ^w %d", func(i int) []any { return []any{edges[i].from, edges[i].to, edges[i].weight} }) +
		"\n(make open ^at 0 ^d 0)", strconv.Itoa(distances(n, edges)[n-1])
}

// distances relaxes every edge until none shortens a path from node 0.
func distances(nodes int, edges []edge) []int {
	distance := slices.Repeat([]int{100 * nodes}, nodes)
	distance[0] = 0
	for changed := true; changed; {
		changed = false
		for _, e := range edges {
			if d := distance[e.from] + e.weight; d < distance[e.to] {
				distance[e.to], changed = d, true
			}
		}
	}
	return distance
}

func counter(int) (string, string) {
	return `(literalize c n)
(p up (c ^n { <n> < $n }) --> (modify 1 ^n (compute <n> + 1)))
(p end (c ^n $n) --> (write done (crlf)))
(make c ^n 0)`, "done"
}

func exchangeSort(n int) (string, string) {
	values := scattered(n)
	return `(literalize v at n) (literalize go)
(p swap (v ^at <i> ^n <a>) (v ^at { <j> > <i> } ^n { <b> < <a> }) --> (modify 1 ^n <b>) (modify 2 ^n <a>))
(p end (go) (v ^at 0 ^n <a>) -(v ^n < <a>) --> (write <a> (crlf)) (remove 1))
(make go)` + facts(n, "v ^at %d ^n %d", func(i int) []any { return []any{i, values[i]} }), strconv.Itoa(slices.Min(values))
}

// queens has one rule with a condition for each row of the board.
func queens(n int) (string, string) {
	conditions := ""
	for row := range n {
		conditions += fmt.Sprintf("\n  (sq ^r %d", row)
		for _, line := range []string{"c", "u", "d"} {
			conditions += fmt.Sprintf(" ^%s { <%[1]s%d>", line, row)
			for earlier := range row {
				conditions += fmt.Sprintf(" <> <%s%d>", line, earlier)
			}
			conditions += " }"
		}
		conditions += ")"
	}
	return "(literalize sq r c u d)\n(p place" + conditions + " --> (make part ^amount 1))" + whenSummed(placements(1<<n-1, 0, 0, 0)) +
		facts(n*n, "sq ^r %d ^c %d ^u %d ^d %d", func(i int) []any { return []any{i / n, i % n, i/n + i%n, i/n - i%n} }), "done"
}

// placements counts the ways to fill the remaining rows. Each argument has a bit for each column.
func placements(board, columns, rising, falling int) (count int) {
	if columns == board {
		return 1
	}
	for free := board &^ (columns | rising | falling); free != 0; free &= free - 1 {
		queen := free & -free
		count += placements(board, columns|queen, (rising|queen)<<1, (falling|queen)>>1)
	}
	return count
}
