package everyday

import "strings"

// pairings use up elements that have many partners, or must find one among many.
func pairings() []Program {
	return []Program{
		linear("assign", 1500, onOneKey("job", "worker")),
		linear("assign_mea", 1500, underMEA(onOneKey("job", "worker"))),
		linear("three_on_a_key", 120, onOneKey("job", "worker", "tool")),
		linear("four_on_a_key", 35, onOneKey("job", "worker", "tool", "room")),
		linear("produced", 1500, produced),
		linear("auction", 1500, auction("(bid ^price <p>) (ask ^price <= <p>)")),
		linear("auction_reversed", 1500, auction("(ask ^price <p>) (bid ^price >= <p>)")),
		linear("auction_mea", 1500, underMEA(auction("(bid ^price <p>) (ask ^price <= <p>)"))),
		linear("market", 2000, market),
		linear("any_box", 1500, anyBox),
		linear("only_box", 4000, onlyBox),
		linear("bands", 4000, bands),
		linear("opponents", 2000, opponents),
	}
}

// onOneKey takes one element of each class at a time; any will do.
func onOneKey(classes ...string) writer {
	return func(n int) (string, string) {
		var declarations, conditions string
		var elements []string
		for _, class := range classes {
			declarations += "(literalize " + class + " kind) "
			conditions += " (" + class + " ^kind <k>)"
			elements = append(elements, class+" ^kind a")
		}
		all := strings.Join([]string{"1", "2", "3", "4"}[:len(classes)], " ")
		return declarations + "\n(p give" + conditions + " --> (remove " + all + "))" + whenGone(classes...) + copies(n, elements...), "done"
	}
}

// produced makes its jobs one at a time, so the matcher is asked for its best after each.
func produced(n int) (string, string) {
	return `(literalize job kind) (literalize worker kind) (literalize source left)
(p produce (source ^left { <n> > 0 }) --> (make job ^kind a) (modify 1 ^left (compute <n> - 1)))
(p give (job ^kind <k>) (worker ^kind <k>) --> (remove 1 2))` +
		whenGone("job", "worker") + copies(n, "worker ^kind a") + "\n(make source ^left $n)", "done"
}

func auction(conditions string) writer {
	return func(n int) (string, string) {
		return "(literalize bid price) (literalize ask price)\n(p trade " + conditions + " --> (remove 1 2))" +
			whenGone("bid", "ask") + numbered(n, "bid ^price %d", n) + numbered(n, "ask ^price %d", 0), "done"
	}
}

// market has an equality and an ordering. Its newest asks are too dear for every bid.
func market(n int) (string, string) {
	offers := func(count int, class string, least int) string {
		return facts(count, class+" ^goods %d ^price %d", func(i int) []any { return []any{i % 2, least + i} })
	}
	return `(literalize bid goods price) (literalize ask goods price)
(p trade (bid ^goods <g> ^price <p>) (ask ^goods <g> ^price <= <p>) --> (remove 1 2))` +
		whenGone("bid") + offers(n, "ask", 0) + offers(n/4, "ask", 2*n) + offers(n, "bid", n), "done"
}

const packing = `(literalize parcel width height) (literalize box width height)
(p pack (parcel ^width <w> ^height <h>) (box ^width >= <w> ^height >= <h>) --> (remove 1 2))`

func shapes(n int, class string, least int) string {
	return facts(n, class+" ^width %d ^height %d", func(i int) []any { return []any{least + i, least + n - i} })
}

// anyBox has two orderings that every pair passes.
func anyBox(n int) (string, string) {
	return packing + whenGone("parcel", "box") + shapes(n, "parcel", 0) + shapes(n, "box", n), "done"
}

// onlyBox has two orderings, of which each passes half of the boxes and both pass one.
func onlyBox(n int) (string, string) {
	return packing + whenGone("parcel", "box") + shapes(n, "parcel", 0) + shapes(n, "box", 0), "done"
}

// bands puts each reading in one of many bands.
func bands(n int) (string, string) {
	return `(literalize band low high) (literalize reading v)
(p grade (reading ^v <v>) (band ^low <= <v> ^high > <v>) --> (remove 1))` + whenGone("reading") +
		facts(n, "reading ^v %d", func(i int) []any { return []any{10*i + 3} }) +
		facts(n, "band ^low %d ^high %d", func(i int) []any { return []any{10 * i, 10*i + 10} }), "done"
}

// opponents has only <>, and the newest on each side are of one team.
func opponents(n int) (string, string) {
	return `(literalize host team) (literalize guest team)
(p play (host ^team <t>) (guest ^team <> <t>) --> (remove 1 2))` + whenGone("host", "guest") +
		copies(n/2, "host ^team a") + copies(n/2, "host ^team b") + copies(n/2, "guest ^team a") + copies(n/2, "guest ^team b"), "done"
}
