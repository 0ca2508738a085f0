package test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

// outcomeOf compiles sources, loads the later ones, runs, and returns the messages, the output and the memory.
func outcomeOf(t *testing.T, sources []c5.Source, later ...c5.Source) string {
	program, err := c5.Compile(sources...)
	if err != nil {
		return "error: " + err.Error()
	}
	var out strings.Builder
	warn := func(d c5.Diagnostic) { fmt.Fprintln(&out, "warning:", d.Message) }
	for _, d := range program.Warnings() {
		warn(d)
	}
	engine := program.NewEngine(c5.Options{Stdout: &out, Warn: warn, MaxFirings: 100})
	if err = engine.Start(t.Context()); err == nil && later != nil {
		err = engine.Load(t.Context(), later...)
	}
	if err == nil {
		err = engine.Execute(t.Context())
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return out.String() + memory(engine)
}

func TestNoValueLandsInAnothersPlace(t *testing.T) {
	const (
		review = "(literalize review id status)"
		hold   = "(p hold (orders ^email ada ^status nil) --> (modify 1 ^status held))"
		held   = "(orders ^id 1 ^email ada ^status held)"
		tags   = "(vector-attribute tags)"
	)
	rules := func(text string) c5.Source { return c5.Text("test.ops", text) }
	orders := c5.Text("orders.csv", "id,email\n1,ada\n")
	parcel := c5.Text("parcel.json", `{"id":1,"tags":["a","b","c"],"name":"x"}`)
	type sources = []c5.Source
	for name, c := range map[string]struct {
		first, later sources
		want         string // a part of the outcome; without "warning", there must be none
	}{
		"gained":                 {sources{rules(review + hold), orders}, nil, held},
		"gained with literalize": {sources{rules(review + "(literalize orders id email)" + hold), orders}, nil, held},
		"gained by a fact":       {sources{rules(review + "(make orders ^status new)"), orders}, nil, "(orders ^status new)"},
		"numbers stay":           {sources{rules(review + "(p r (orders <i> <e> ^status <s>) --> (write <i> <e> <s>))"), orders}, nil, "1 ada nil"},
		"skipped field":          {sources{rules("(p r (orders {} <e>) --> (write <e> !))"), orders}, nil, "ada !"},
		"misspelt":               {sources{rules("(p r (orders ^emial a) -->)"), orders}, nil, "did you mean ^email?"},
		"open class":             {sources{rules(review + "(p r (<c> ^id 1 ^status nil) --> (modify 1 ^status held))"), orders}, nil, held},
		"listed classes":         {sources{rules(review + "(p r (<< review orders >> ^status nil) --> (modify 1 ^status held))"), orders}, nil, held},
		"variable attribute": {sources{rules(review + "(p r (orders ^email ada) --> (bind <a> status) (modify 1 ^<a> held))"), orders}, nil,
			"class orders has no attribute ^status"},
		"later rule": {sources{rules(review), orders}, sources{rules(hold)}, held},
		"built rule": {sources{rules(review + `(p r (orders) - (review) --> (make review) (bind <c> orders)
			(build hold (\\ <c> ^status nil) --> (modify 1 ^status held)))`), orders}, nil, held},
		"later data": {sources{rules(review + "(p hold (orders ^status nil) --> (modify 1 ^status held))")}, sources{orders}, "^email ada ^status held"},
		"data that comes too late": {sources{rules(review + "(literalize orders id email)" + hold)}, sources{orders},
			"too late to load data for class orders: ^status"},
		"between classes of the program": {sources{rules(review + "(literalize orders id email) (make orders ^status x)")}, nil,
			"warning: class orders does not declare ^status, so this overwrites its ^email"},
		"unquoted text": {sources{rules("(p r (orders ^id 1) --> (modify 1 ^id A 1))"), orders}, nil, "warning: ^id of orders takes one value, so this one stands for ^email"},
		"substr runs on": {sources{rules("(make pair a b) (p r (orders ^id 1) (pair) --> (modify 1 ^id (substr 2 2 inf)))"), orders}, nil,
			"^id of orders takes one value but is given 2, which would overwrite ^email"},
		"substr copies a range": {sources{rules("(p r (orders ^id 1) - (done) --> (make done) (make orders ^id (substr 1 id email)) (remove 1))"), orders}, nil,
			"(orders ^id 1 ^email ada)"},
		"acceptline runs on": {sources{rules("(p r (orders ^id 1) --> (modify 1 ^id (acceptline a b)))"), orders}, nil, "would overwrite ^email"},
		"positions": {sources{rules("(literalize user email) (make orders 2 bob)"), orders}, nil,
			"warning: the fields of orders are not in the order of its columns"},

		"vector of another class": {sources{rules(tags + "(literalize label tags)"), parcel}, nil, "(parcel ^id 1 ^name x ^tags a b c)"},
		"vector with literalize":  {sources{rules(tags + "(literalize parcel id tags)"), parcel}, nil, "(parcel ^id 1 ^name x ^tags a b c)"},
		"vector and a gain": {sources{rules(tags + review + "(p r (parcel ^status nil) --> (modify 1 ^status held))"), parcel}, nil,
			"(parcel ^id 1 ^name x ^status held ^tags a b c)"},
		"gained vector": {sources{rules(tags + "(literalize label tags) (p r (orders ^tags nil) --> (modify 1 ^tags a b))"), orders}, nil,
			"(orders ^id 1 ^email ada ^tags a b)"},
		"number of a moved vector": {sources{rules(tags + "(literalize parcel id tags) (p r (parcel) --> (write (substr 1 (litval tags) inf) !))"), parcel}, nil, "a b c !"},
		"number of a shared vector": {sources{rules(tags + "(literalize label tags) (write (litval tags))"), parcel}, nil,
			"warning: litval gives 2 for tags, but class parcel keeps it in field 5"},
		"vector and a late gain": {sources{rules(tags + review), parcel}, sources{rules("(p r (parcel ^status nil) -->)")}, "too late for class parcel to gain ^status"},
		"two vectors":            {sources{rules("(vector-attribute tags name)"), parcel}, nil, "two vector attributes, tags and name"},

		"empty array":  {sources{rules(hold + "(make done)"), c5.Text("orders.json", "[]")}, nil, "(done)"},
		"only headers": {sources{rules(hold + "(types orders ^total decimal) (make done)"), c5.Text("orders.csv", "id\n")}, nil, "(done)"},
		"empty nested": {sources{rules("(p r (orders.items ^parent.id 1 ^sku a) -->) (make done)"), c5.Text("orders.json", "[]")}, nil, "(done)"},
		"unread file": {sources{rules("(p a (start) -->) (p b (orders ^email ada) -->)"), c5.Text("march.csv", "id,email\n1,ada\n")}, nil,
			"warning: no rule reads class march, while the rules wait for orders, which has no data; if this file holds that, give it as orders=march.csv"},
		"spare file": {sources{rules(review + hold), orders, c5.Text("spare.csv", "id\n1\n")}, nil, held},
	} {
		got := outcomeOf(t, c.first, c.later...)
		if !strings.Contains(got, c.want) || strings.Contains(got, "warning") != strings.Contains(c.want, "warning") {
			t.Errorf("%s:\n%s\nwant %s", name, got, c.want)
		}
	}
}

func TestTheRulesAreNotBlamedForABadFile(t *testing.T) {
	rules := c5.Text("test.ops", "(types orders ^total decimal) (p r (orders ^amount > 1) (orders.items ^sku a) --> (modify 1 ^seen yes)) (query orders)")
	for name, text := range map[string]string{"orders.json": `[{"id":1},]`, "orders.jsonl": "{\"id\":1}\n{", "orders.csv": "\"id,amount\n1,2\n"} {
		if got := loaded(rules, c5.Text(name, text)); !strings.HasPrefix(got, name) || strings.Contains(got, "test.ops") {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestATableGainsNoAttribute(t *testing.T) {
	onBoth(t, func(db database) {
		db.exec("create table orders (id integer primary key, email text)")
		for _, text := range []string{
			"(p r (orders) --> (modify 1 ^status held))", "(p r (orders ^status held) -->)", "(make orders ^status held)",
			"(literalize orders id email) (make orders ^status held)", "(table orders) (p r (<< orders review >> ^status held) -->)",
		} {
			if _, _, err := db.compile(dbbridge.Options{}, "(literalize review id status)"+text); err == nil || !strings.Contains(err.Error(), "no attribute ^status") {
				db.Errorf("%s: %v", text, err)
			}
		}
	})
}

func TestArithmeticOnDatesNamesTheFunction(t *testing.T) {
	for sum, want := range map[string]string{"2026-03-01 + 30": "add-days", "2026-03-01 - 2026-01-01": "days-between"} {
		if got := outcomeOf(t, []c5.Source{c5.Text("test.ops", "(write (calc "+sum+"))")}); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", sum, got)
		}
	}
}
