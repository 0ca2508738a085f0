package everyday

// chains join many elements with one, which in most changes at every firing.
func chains() []Program {
	const (
		account, entry   = "{ (account ^id <a> ^balance <b>) <account> }", "{ (entry ^account <a> ^amount <m>) <entry> }"
		run, order, line = "{ (run ^shop <s> ^step <n>) <run> }", "(order ^shop <s> ^id <o>)", "{ (line ^order <o>) <line> }"
	)
	return []Program{
		linear("post", 4000, post(account+entry)),
		linear("post_reversed", 4000, post(entry+account)),
		linear("post_mea", 4000, underMEA(post(entry+account))),
		linear("phase_with_variable", 2000, phase(run+order+line, ordersFirst)),
		linear("phase_lines_first", 2000, phase(run+order+line, linesFirst)),
		linear("phase_second", 2000, phase(order+run+line, ordersFirst)),
		linear("phase_last", 4000, phase(line+order+run, ordersFirst)),
		linear("phase_last_lines_first", 4000, phase(line+order+run, linesFirst)),
		linear("phase_mea", 4000, underMEA(phase(line+order+run, ordersFirst))),
		linear("middle", 200, middle("letter ^desk 1", "stamp ^office a")),
		linear("middle_stamps_first", 200, middle("stamp ^office a", "letter ^desk 1")),
		linear("once_a_row", 20_000, onceARow),
	}
}

// post has one account that takes many entries.
func post(conditions string) writer {
	return func(n int) (string, string) {
		return `(literalize account id balance) (literalize entry account amount)
(p post ` + conditions + ` --> (remove <entry>) (modify <account> ^balance (compute <b> + <m>)))
(p end (account ^balance $n) --> (write done (crlf)))
(make account ^id 1 ^balance 0)` + copies(n, "entry ^account 1 ^amount 1"), "done"
	}
}

func ordersFirst(orders, lines string) string { return orders + lines }
func linesFirst(orders, lines string) string  { return lines + orders }

// phase has a control element that shares a variable with one end of a large join.
func phase(conditions string, arrange func(orders, lines string) string) writer {
	return func(n int) (string, string) {
		return `(literalize run shop step) (literalize order shop id) (literalize line order)
(p work ` + conditions + ` --> (remove <line>) (modify <run> ^step (compute <n> + 1)))
(p end (run ^step $n) --> (write done (crlf)))` +
			arrange(numbered(n, "order ^shop a ^id %d", 0), numbered(n, "line ^order %d", 0)) + "\n(make run ^shop a ^step 0)", "done"
	}
}

// middle has the changing element as the only tie between two large classes.
func middle(older, newer string) writer {
	return func(n int) (string, string) {
		return `(literalize letter desk) (literalize desk id office sent) (literalize stamp office)
(p send (letter ^desk <d>) (desk ^id <d> ^office <o> ^sent <n>) (stamp ^office <o>) --> (remove 1 3) (modify 2 ^sent (compute <n> + 1)))
(p end (desk ^sent $n) --> (write done (crlf)))
(make desk ^id 1 ^office a ^sent 0)` + copies(n, older) + copies(n, newer), "done"
	}
}

// onceARow removes nothing from its join, so that only refraction moves it on.
func onceARow(n int) (string, string) {
	return `(literalize rate kind by) (literalize item kind amount)
(p charge (rate ^kind <k> ^by <r>) (item ^kind <k> ^amount <a>) --> (make part ^amount (compute <a> * <r>)))` +
		whenSummed(n*(n+1)) + numbered(n, "item ^kind a ^amount %d", 1) + "\n(make rate ^kind a ^by 2)", "done"
}
