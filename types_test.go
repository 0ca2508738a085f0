package c5_test

import (
	"strings"
	"testing"
	"time"

	"github.com/c5/c5"
)

func typedEngine(t *testing.T) *c5.Engine {
	t.Helper()
	program, err := c5.Compile(c5.Text("fee.ops", `(literalize fee zip amount due) (types fee ^zip text ^amount (decimal 2) ^due date)`))
	if err != nil {
		t.Fatal(err)
	}
	return program.NewEngine(c5.Options{})
}

func TestGoValuesTakeDeclaredTypes(t *testing.T) {
	engine := typedEngine(t)
	tag, err := engine.Make("fee", c5.Fields{"zip": c5.Int(10001), "amount": c5.Float(1.005)})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := engine.Modify(tag, c5.Fields{"amount": c5.Symbol("lots")}); err == nil || !strings.Contains(err.Error(), "^amount of fee") {
		t.Errorf("a value that does not convert: got %v", err)
	}
	want, _ := c5.Decimal("1.01")
	found, err := engine.Query(t.Context(), "fee", c5.Fields{"zip": c5.Int(10001), "amount": c5.Symbol("1.010")})
	if err != nil || len(found) != 1 || found[0].Get("amount") != want || found[0].Get("zip") != c5.Symbol("10001") {
		t.Errorf("got %v, %v", found, err)
	}
	if found, err := engine.Query(t.Context(), "fee", c5.Fields{"amount": c5.Float(1.005)}); err != nil || found != nil {
		t.Errorf("a query was rounded: got %v, %v", found, err)
	}
}

func TestDecodeDecimalsAndDates(t *testing.T) {
	engine := typedEngine(t)
	fee := func(amount string) c5.Element {
		tag, err := engine.MakeFrom("fee", struct{ Amount, Due string }{amount, "2026-03-01"})
		if err != nil {
			t.Fatal(err)
		}
		element, _ := engine.Element(tag)
		return element
	}
	var whole struct {
		Amount int64
		Due    time.Time
	}
	if err := fee("9007199254740993").Decode(&whole); err != nil || whole.Amount != 1<<53+1 || whole.Due != time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC) {
		t.Errorf("got %v, %v", whole, err)
	}
	for _, amount := range []string{"9007199254740993.01", "9223372036854775808"} {
		if err := fee(amount).Decode(&whole); err == nil {
			t.Errorf("%s went into an int64 as %d", amount, whole.Amount)
		}
	}
	var text struct{ Amount string }
	if err := fee("1.1").Decode(&text); err != nil || text.Amount != "1.10" {
		t.Errorf("got %v, %v", text, err)
	}
}
