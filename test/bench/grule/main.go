// Grule times one request to a rule service, in c5 and in Grule: of 1,000 rules, one prices the
// order that is handed in.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/hyperjumptech/grule-rule-engine/ast"
	"github.com/hyperjumptech/grule-rule-engine/builder"
	"github.com/hyperjumptech/grule-rule-engine/engine"
	"github.com/hyperjumptech/grule-rule-engine/pkg"

	"github.com/c5/c5"
)

const rules = 1000

// An Order is the fact that Grule works on.
type Order struct{ Product, Price int64 }

// A service returns the price of a product, which must be one more than its number.
type service func(product int64) int64

func main() {
	fresh, reused := grule()
	ours := timeOf(c5Service())
	fmt.Printf("  c5, a new engine for each request       %10.1f µs\n", ours)
	for _, rival := range []struct {
		name string
		service
	}{{"a new instance for each request", fresh}, {"one instance used again", reused}} {
		theirs := timeOf(rival.service)
		fmt.Printf("  Grule, %-32s %10.1f µs  %.0fx\n", rival.name, theirs, theirs/ours)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func timeOf(price service) (microseconds float64) {
	result := testing.Benchmark(func(b *testing.B) {
		for product := int64(0); b.Loop(); product = (product + 7) % rules {
			if got := price(product); got != product+1 {
				log.Fatalf("product %d costs %d", product, got)
			}
		}
	})
	return float64(result.NsPerOp()) / 1000
}

func each(format string) string {
	var text strings.Builder
	for i := range rules {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func c5Service() service {
	program, err := c5.Compile(c5.Text("prices", "(literalize order product price)"+
		each("(p r%[1]d (order ^product %[1]d ^price 0) --> (modify 1 ^price %d))\n")))
	check(err)
	return func(product int64) (price int64) {
		e := program.NewEngine(c5.Options{})
		_, err := e.Make("order", c5.Fields{"product": c5.Int(product), "price": c5.Int(0)})
		check(err)
		check(e.Run(context.Background()))
		for order := range e.Elements("order") {
			price, _ = order.Get("price").Int()
		}
		return price
	}
}

func grule() (fresh, reused service) {
	library := ast.NewKnowledgeLibrary()
	check(builder.NewRuleBuilder(library).BuildRuleFromResource("prices", "1", pkg.NewBytesResource([]byte(
		each("rule R%[1]d { when Order.Product == %[1]d && Order.Price == 0 then Order.Price = %d; }\n")))))
	instance := func() *ast.KnowledgeBase {
		base, err := library.NewKnowledgeBaseInstance("prices", "1")
		check(err)
		return base
	}
	run := func(base *ast.KnowledgeBase, product int64) int64 {
		order, facts := &Order{Product: product}, ast.NewDataContext()
		check(facts.Add("Order", order))
		check(engine.NewGruleEngine().Execute(facts, base))
		return order.Price
	}
	shared := instance()
	return func(product int64) int64 { return run(instance(), product) }, func(product int64) int64 { return run(shared, product) }
}
