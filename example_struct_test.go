package c5_test

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"strings"
	"time"

	"github.com/c5/c5"
)

func ExampleStruct() {
	type Item struct {
		SKU   string      `json:"sku"`
		Price json.Number `json:"unit_price"`
	}
	type Order struct {
		ID      uint64 `json:"id"`
		Placed  time.Time
		Note    sql.NullString
		Address *struct{ Country string }
		Items   []Item
	}
	program, err := c5.Compile(c5.Struct[Order]("orders"), c5.Text("rules.ops", `
		(p total (orders ^id <o> ^address.country |MX| ^note nil ^placed <at>) [orders.items ^parent.id <o> ^unit_price <p>]
		 --> (write <at> (sum <p>) (crlf)) (modify 1 ^note seen ^address.country |US|))`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{Stdout: os.Stdout, Strict: true})
	order := Order{ID: math.MaxUint64, Placed: time.Date(2026, 3, 1, 9, 0, 0, 0, time.FixedZone("", 3600)),
		Address: &struct{ Country string }{"MX"}, Items: []Item{{"a", "1.50"}, {"b", "2"}}}
	if _, err := engine.MakeFrom("orders", order); err != nil {
		log.Fatal(err)
	}
	if err := engine.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for element := range engine.Elements("orders") {
		var back Order
		err := element.Decode(&back)
		fmt.Println(back.ID, back.Note.String, back.Address.Country, back.Items, err)
	}
	// Output:
	// 2026-03-01T08:00:00Z 3.5
	// 18446744073709551615 seen US [{a 1.5} {b 2}] <nil>
}

func ExampleReader() {
	program, err := c5.Compile(c5.Text("rules.ops", `(literalize pay amount) (p total [pay ^amount <a>] --> (write (sum <a>) (crlf)))`))
	if err != nil {
		log.Fatal(err)
	}
	engine := program.NewEngine(c5.Options{Stdout: os.Stdout})
	upload, err := c5.Reader("upload", strings.NewReader(`[{"amount":5},{"amount":7}]`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(engine.Load(context.Background(), upload.As("pay")), engine.Run(context.Background()))
	// Output:
	// 12
	// <nil> <nil>
}
