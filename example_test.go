package c5_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"

	"github.com/c5/c5"
)

func Example() {
	program, err := c5.Compile(c5.Text("shop.ops", `
		(literalize order total)
		(literalize discount percent)
		(p large (order ^total > 100) --> (make discount ^percent 5))`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{})
	if _, err := engine.Make("order", c5.Fields{"total": c5.Int(250)}); err != nil {
		log.Fatal(err)
	}
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for discount := range engine.Elements("discount") {
		fmt.Println(discount.Get("percent"))
	}
	// Output: 5
}

// An HTTP service that scores each request in an engine of its own.
func Example_service() {
	program, err := c5.Compile(c5.Text("risk.ops", `(literalize payment amount items) (literalize score risk)
		(p usual (payment) -(score) --> (make score ^risk 0))
		(p large (payment ^amount > 1000 ^items 1) (score ^risk < 40) --> (modify 2 ^risk 40))`))
	if err != nil {
		log.Fatal(err)
	}
	score := func(w http.ResponseWriter, r *http.Request) {
		var payment struct{ Amount, Items float64 }
		if err := json.NewDecoder(r.Body).Decode(&payment); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		engine := program.NewEngine(c5.Options{MaxFirings: 1000})
		_, err := engine.MakeFrom("payment", payment)
		if err = errors.Join(err, engine.Run(r.Context())); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		for score := range engine.Elements("score") {
			fmt.Fprintln(w, "risk", score.Get("risk"))
		}
	}
	response := httptest.NewRecorder() // a server would call http.HandleFunc("POST /score", score)
	score(response, httptest.NewRequest("POST", "/score", strings.NewReader(`{"amount": 2500, "items": 1}`)))
	fmt.Print(response.Body)
	// Output: risk 40
}

func ExampleFieldsOf() {
	fields, err := c5.FieldsOf(struct {
		Price  float64 `c5:"unit-price"`
		Note   *string `c5:"note"`
		Sizes  []int   `c5:"sizes"`
		Secret string  `c5:"-"`
	}{Price: 2.5, Sizes: []int{8, 10}})
	fmt.Println(fields, err)
	// Output: map[note:nil sizes[1]:8 sizes[2]:10 unit-price:2.5] <nil>
}

func ExampleElement_Decode() {
	type Order struct {
		Total    float64
		Items    []string
		Shipping string `c5:"ship-by"`
	}
	program, err := c5.Compile(c5.Text("shop.ops", `
		(literalize order total ship-by items) (vector-attribute items)
		(p express (order ^total > 100 ^ship-by post) --> (modify 1 ^ship-by courier))`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{})
	if _, err := engine.MakeFrom("order", Order{250, []string{"saw", "axe"}, "post"}); err != nil {
		log.Fatal(err)
	}
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for element := range engine.Elements("order") {
		var order Order
		if err := element.Decode(&order); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%+v\n", order)
	}
	// Output: {Total:250 Items:[saw axe] Shipping:courier}
}

func ExampleEngine_Elements() {
	program, err := c5.Compile(c5.Text("stock.ops", `
		(literalize item name stock)
		(make item ^name bolt ^stock 10) (make note hello) (make item ^name nut ^stock 0)`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{})
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for item := range engine.Elements("item") {
		fmt.Println(item)
	}
	// Output:
	// 1: (item ^name bolt ^stock 10)
	// 3: (item ^name nut ^stock 0)
}

// A rule that is added later sees the elements that are already there.
func ExampleEngine_Load() {
	program, err := c5.Compile(c5.Text("stock.ops", `
		(literalize item name stock)
		(make item ^name nut ^stock 0)`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{Stdout: os.Stdout})
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	rule := c5.Text("more.ops", `(p reorder (item ^name <n> ^stock 0) --> (write order <n> (crlf)))`)
	if err := engine.Load(context.Background(), rule); err != nil {
		log.Fatal(err)
	}
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output: order nut
}

func ExampleFiring() {
	program, err := c5.Compile(c5.Text("shop.ops", `
		(literalize order total)
		(p large (order ^total > 100) --> (make discount 5))
		(make order ^total 250)`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{OnFiring: func(f c5.Firing) {
		fmt.Println(f.Number, f.Rule, f.Matched)
	}})
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output: 1 large [1: (order ^total 250)]
}

func ExampleEngine_Why() {
	program, err := c5.Compile(c5.Text("shop.ops", `
		(literalize order total)
		(p large (order ^total > 100) --> (make discount 5))`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{Record: true})
	if _, err := engine.Make("order", c5.Fields{"total": c5.Int(250)}); err != nil {
		log.Fatal(err)
	}
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for discount := range engine.Elements("discount") {
		text, err := engine.Why(discount.Tag())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(text)
	}
	// Output:
	// 2: (discount 5)
	//   made by large, firing 1, because of
	//     1: (order ^total 250), from the host program
}

func ExampleEngine_WhyNot() {
	program, err := c5.Compile(c5.Text("shop.ops", `
		(literalize order total)
		(p large (order ^total > 100) --> (make discount 5))
		(make order ^total 80)`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{})
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	text, err := engine.WhyNot(context.Background(), "large")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output:
	// large fails at condition 1, (order ^total > 100)
	//   nearest 1: (order ^total 80)
	//     ^total is 80, not > 100
}

func ExampleEngine_Profile() {
	program, err := c5.Compile(c5.Text("shop.ops", `
		(literalize order total)
		(p large (order ^total > 100) --> (make discount 5))
		(make order ^total 250)`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{Profile: true})
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for _, rule := range engine.Profile() {
		fmt.Println(rule.Rule, rule.Firings)
	}
	// Output: large 1
}
