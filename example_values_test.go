package c5_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/c5/c5"
)

func ExampleDecimal() {
	program, err := c5.Compile(c5.Text("invoice.ops", `
		(literalize line price quantity total)
		(p price (line ^price <p> ^quantity <q> ^total nil) --> (modify 1 ^total (calc <p> * <q>)))`))
	if err != nil {
		log.Fatal(err)
	}
	price, err := c5.Decimal("1.10")
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{})
	if _, err := engine.Make("line", c5.Fields{"price": price, "quantity": c5.Int(3)}); err != nil {
		log.Fatal(err)
	}
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for line := range engine.Elements("line") {
		fmt.Println(line.Get("total").Decimal())
		fmt.Println(line.Get("total").Float())
	}
	// Output:
	// 3.30 true
	// 3.3 true
}

func ExampleTime() {
	program, err := c5.Compile(c5.Text("visits.ops", `(literalize visit day at) (types visit ^day date ^at timestamp)`))
	if err != nil {
		log.Fatal(err)
	}
	arrival := c5.Time(time.Date(2026, time.March, 1, 0, 30, 0, 0, time.FixedZone("CET", 3600)))
	engine := program.NewEngine(c5.Options{})
	if _, err := engine.Make("visit", c5.Fields{"day": arrival, "at": arrival}); err != nil {
		log.Fatal(err)
	}
	for visit := range engine.Elements("visit") {
		fmt.Println(visit)
		fmt.Println(visit.Get("day").Time())
	}
	// Output:
	// 1: (visit ^day 2026-03-01 ^at 2026-02-28T23:30:00Z)
	// 2026-03-01 00:00:00 +0000 UTC true
}

func ExampleExact() {
	compiler := c5.Compiler{Externals: map[string]c5.External{
		"loose": func(context.Context, []c5.Value) (c5.Result, error) { return c5.Symbol("RED"), nil },
		"exact": func(context.Context, []c5.Value) (c5.Result, error) { return c5.Exact(c5.Symbol("RED")), nil },
	}}
	program, err := compiler.Compile(c5.Text("colours.ops", `(make colour red) (write (loose) (exact) (crlf))`))
	if err != nil {
		log.Fatal(err)
	}
	if err := program.NewEngine(c5.Options{Stdout: os.Stdout}).Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output: red RED
}
