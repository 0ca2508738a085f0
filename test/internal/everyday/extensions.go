package everyday

import "time"

// extensions have the joins of the other programs, with what c5 adds to OPS5.
func extensions() []Program {
	programs := []Program{
		linear("computed_key", 1500, computedKey),
		linear("computed_bound", 1500, auction("(bid ^price <p>) (ask ^price < (calc <p> + 1))")),
		linear("bound_in_a_test", 1500, auction("(bid ^price <p>) (ask ^price <a>) :test (<a> >= 0 and (compute <a> - 1) < <p>)")),
		linear("dates", 1500, dates),
		linear("decimals", 1500, decimals),
		linear("set_below_limit", 2000, setBelowLimit),
		linear("event_over_limit", 2000, eventOverLimit),
	}
	for i := range programs {
		programs[i].Extended = true
	}
	return programs
}

func computedKey(n int) (string, string) {
	return `(literalize job grade) (literalize worker grade)
(p give (job ^grade <g>) (worker ^grade (calc <g> + 1)) --> (remove 1 2))` +
		whenGone("job", "worker") + copies(n, "job ^grade 1", "worker ^grade 2"), "done"
}

func dates(n int) (string, string) {
	days := func(format string, first int) string {
		return facts(n, format, func(i int) []any {
			return []any{time.Date(2000, time.January, 1+first+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)}
		})
	}
	return `(literalize order goods due) (literalize lot goods ready)
(p ship (order ^goods <g> ^due <d>) (lot ^goods <g> ^ready <= (add-days <d> -1)) --> (remove 1 2))` +
		whenGone("order", "lot") + days("order ^goods a ^due %s", n) + days("lot ^goods a ^ready %s", 0), "done"
}

func decimals(n int) (string, string) {
	return `(literalize bid price) (literalize ask price) (types bid ^price (decimal 2)) (types ask ^price (decimal 2))
(p trade (bid ^price <p>) (ask ^price <= <p>) --> (remove 1 2))` +
		whenGone("bid", "ask") + numbered(n, "bid ^price %d.10", n) + numbered(n, "ask ^price %d.95", 0), "done"
}

// setBelowLimit takes two sales at each step of a rising limit.
func setBelowLimit(n int) (string, string) {
	return `(literalize limit shop at) (literalize sale shop amount)
(p sweep (limit ^shop <s> ^at <t>) { [sale ^shop <s> ^amount <= <t>] <S> }
  --> (make part ^amount (count <S>)) (set-remove <S>) (modify 1 ^at (compute <t> + 1)))` + whenSummed(n) +
		facts(n, "sale ^shop a ^amount %d", func(i int) []any { return []any{i / 2} }) + "\n(make limit ^shop a ^at 0)", "done"
}

// eventOverLimit has many limits on one key, of which each new reading passes one.
func eventOverLimit(n int) (string, string) {
	return `(literalize limit sensor at) (literalize reading sensor v)
(p alarm :inserted (reading ^sensor <s> ^v <v>) (limit ^sensor <s> ^at < <v>) --> (make part ^amount 1))` + whenSummed(n) +
		"\n(make limit ^sensor a ^at 0)" + numbered(n, "limit ^sensor a ^at %d", n) + "\n(commit)" + numbered(n, "reading ^sensor a ^v %d", 1), "done"
}
