package random

import "regexp"

func (g *generator) declareValues() {
	g.line("(literalize item x y k n d)\n(literalize link x y k n d)\n(literalize phase x)")
	if !g.Sets && !g.Events && g.chance(50) {
		g.line("(relation mark x y k n d)")
	} else {
		g.line("(literalize mark x y k n d)")
	}
	g.line("(types item ^n decimal)")
	if !g.Integers && g.chance(30) {
		g.line("(types link ^y (decimal 2))")
	}
	// Floats cannot tell the members of a family apart. A sum over both would have too many digits.
	g.long = [][]string{
		{"123456789012345.678901", "123456789012345.6789010", "123456789012345.678902", "-123456789012345.678901"},
		{"1.000000000000000000000000", "1.000000000000000000000001", "1.100000000000000000000001", "0.99999999999999999999"},
	}[g.IntN(2)]
	if g.extremes = g.chance(40); g.Narrow {
		g.long, g.extremes = []string{"12345.678901", "12345.6789010", "-3"}, false
	}
}

func decimal(spelling string) string { return `(decimal "` + spelling + `")` }

var typedDecimal = regexp.MustCompile(`(\^n (?:[<=>]+ )?)\(decimal "([^"]*)"\)`)

// spelled writes plain constants for decimals where the declared type will make decimals of them.
func spelled(class, fields string) string {
	if class != "item" {
		return fields
	}
	return typedDecimal.ReplaceAllString(fields, "$1$2")
}

func (g *generator) shortDecimal() string {
	if g.chance(30) {
		return "(round " + g.pick("1", "2.45", "1.995") + " " + g.pick("0", "1", "2") + ")"
	}
	return decimal(g.pick("0.0", "1", "1.00", "2.0", "2.50", "2.5", "3.00"))
}

func (g *generator) amount() string {
	switch roll := g.IntN(100); {
	case roll < 15:
		return "nil"
	case roll < 35:
		return decimal(g.pick(g.long...))
	case roll < 65:
		return decimal(g.pick("1.10", "1.1", "0.10", "1.00", "2.500", "-1.5", "2"))
	}
	return g.pick("1.1", "0.1", "2.5", "1.0", "1", "2", "-1")
}

func (g *generator) date() string {
	if g.chance(12) {
		return "nil"
	}
	return g.someDate()
}

func (g *generator) someDate() string {
	if g.chance(55) {
		return g.pick("2026-02-27", "2026-02-28", "2026-03-01", "2026-03-02", "1969-12-31")
	}
	return g.pick("2026-03-01T00:00:00Z", "2026-03-01T01:00:00+01:00", "2026-02-28T19:00-05:00", // one instant
		"|2026-03-01 09:30|", "2026-03-01T09:30:00", "2026-03-01T09:30:00.25", "2026-03-02T00:30:00+02:00")
}

// oddity returns something to mix with the symbols of attribute k.
func (g *generator) oddity() string {
	switch roll := g.IntN(100); {
	case roll < 20:
		return g.pick("reds", "greens", "2026-02-30")
	case roll < 60 || g.Integers:
		return g.someDate()
	case roll < 80 && g.extremes:
		return decimal(g.pick("2.0000000000000000000000000000000000000", "2.0000000000000000000000000000000000001",
			"99999999999999999999999999999999999999", "99999999999999999999999999999999999998", "9223372036854775808.0"))
	}
	return g.amount()
}
