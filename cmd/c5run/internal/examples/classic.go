package examples

import "fmt"

func monkey(out *output, crates int) {
	out.make("bananas ^at the-middle ^height %d", crates)
	for i := 1; i <= crates; i++ {
		out.make("crate ^name crate-%d ^at corner-%d ^level 1", i, i)
	}
	out.make("monkey ^at the-door ^level 0")
	out.make("want ^to eat")
}

// seating gives each guest three of five topics. Any two guests then share one, so a seating
// exists and the search is as long as the table, not exponential.
func seating(out *output, guests int) {
	topics := []string{"chess", "gardens", "opera", "sailing", "cooking"}
	for i := 1; i <= guests; i++ {
		name := fmt.Sprintf("%s-%d", out.pick("ada", "bo", "cy", "di", "ed", "flo"), i)
		out.make("guest ^name %s ^side %s", name, []string{"bride", "groom"}[i%2])
		for _, topic := range out.Perm(len(topics))[:3] {
			out.make("likes ^guest %s ^topic %s", name, topics[topic])
		}
	}
	out.make("table ^chairs %d", guests)
}

// labelling draws cubes, each seen across one corner: a hexagon whose points are numbered
// clockwise from the top, with lines from the odd ones to the middle.
func labelling(out *output, cubes int) {
	for cube := range cubes {
		point := func(i int) int { return 10*cube + i%6 }
		middle := 10*cube + 6
		for i := range 6 {
			if i%2 == 0 {
				out.make("corner ^name %d ^shape ell ^a %d ^b %d", point(i), point(i+1), point(i+5))
			} else {
				out.make("corner ^name %d ^shape arrow ^a %d ^b %d ^c %d", point(i), point(i+1), middle, point(i+5))
			}
			out.make("border ^from %d ^to %d", point(i), point(i+1))
		}
		out.make("corner ^name %d ^shape fork ^a %d ^b %d ^c %d", middle, point(1), point(3), point(5))
	}
	out.make("step ^name propose")
}
