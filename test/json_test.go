package test

import (
	"strings"
	"testing"

	"github.com/c5/c5"
)

// overJSON runs rules on a file, and returns the warnings and then the output, or else the errors.
func overJSON(t *testing.T, rules string, data ...c5.Source) string {
	t.Helper()
	program, err := c5.Compile(append([]c5.Source{c5.Text("r.ops", rules)}, data...)...)
	if err != nil {
		return err.Error()
	}
	var out strings.Builder
	for _, warning := range program.Warnings() {
		out.WriteString("warning: " + warning.Message + "\n")
	}
	engine := program.NewEngine(c5.Options{Stdout: &out})
	check(t, engine.Execute(t.Context()))
	check(t, engine.Close())
	return strings.TrimSpace(out.String())
}

// listing returns a rule that writes some attributes of each element, newest first.
func listing(class, attributes string) string {
	var tests, values string
	for _, name := range strings.Fields(attributes) {
		tests, values = tests+" ^"+name+" <"+name+">", values+" <"+name+">"
	}
	return "(p list (" + class + tests + ") --> (write" + values + " /))"
}

func TestNestedJSON(t *testing.T) {
	const deep = `{"id":1,"to":{"land":"MX"},"items":[{"sku":"a","parts":[{"n":7},{"n":8}]},{"sku":"b","parts":null}]}
		{"id":2,"to":null,"items":{"sku":"c","parts":[{"n":9}]}} {"id":3,"to":"home","items":[]}`
	for _, c := range []struct{ name, class, attributes, data, want string }{
		{"path", "o", "id to.land", deep, "3 nil / 2 nil / 1 MX /"},
		{"key keeps its text", "o", "to to.a.b", `{"to": {"a": {"b": 1.50}, "c": "x y"}}`, `{"a":{"b":1.50},"c":"x y"} 1.5 /`},
		{"keys with dots", "o", "a.b.c", `{"a.b.c":1} {"a.b":{"c":2}} {"a":{"b.c":3}} {"a.b":{},"a":{"b":{"c":4}}}`, "4 / 3 / 2 / 1 /"},
		{"letter case", "O.ITEMS", "Parent.To.LAND", `{"to":{"Land":"MX"},"Items":[1]}`, "MX /"},
		{"items", "o.items", "parent.id index sku parent.to.land", deep, "2 1 c nil / 1 2 b MX / 1 1 a MX /"},
		{"items of items", "o.items.parts", "n parent.sku parent.index parent.parent.id", deep, "9 c 1 2 / 8 a 1 1 / 7 a 1 1 /"},
		{"array under a path", "o.to.lines", "parent.id value", `{"id":1,"to":{"id":5,"lines":["x"]}}`, "1 x /"},
		{"plain values", "o.v", "index value", `{"v":[1,null,"x",[2],{"a":1}]} {"v":true}`, `1 true / 5 {"a":1} / 4 [2] / 3 x / 2 nil / 1 1 /`},
		{"arrays of arrays", "o.v.value", "parent.index index value", `{"v":[[5,6],[7]]}`, "2 1 7 / 1 2 6 / 1 1 5 /"},
		{"own index and value", "o.v", "index value", `{"v":[{"index":0,"value":"x"},{},4]}`, "nil 4 / nil nil / 0 x /"},
		{"own parent", "o.v", "parent parent.id", `{"id":1,"v":[{"parent":"p"}]}`, "p 1 /"},
		{"only empty arrays", "o.v", "parent.id value", `{"id":1,"v":[]}`, ""},
		{"no records", "o.v", "parent.id value", `[]`, ""},
		{"wrapped deep", "o", "id", `{"meta":{"n":[1]},"a":{"b":{"list":[{"id":1},{"id":2}]}}}`, "2 / 1 /"},
		{"wrapper with one of the keys", "o", "id n", `{"id":"page","data":[{"id":1,"n":2}]}`, "1 2 /"},
		{"best array", "o", "id n", `{"links":[{"id":0}],"data":[{"id":1,"n":2}]}`, "1 2 /"},
		{"wrapped items", "o.v", "value", `{"data":[{"v":[1,2]}]}`, "2 / 1 /"},
		{"pages", "o", "id", `{"page":1,"data":[{"id":1},{"id":2}]} {"data":[]} {"data":[{"id":3}]}`, "3 / 2 / 1 /"},
		{"array of pages", "o", "id", `[{"r":{"rows":[]}},{"r":{"rows":[{"id":1}]}}]`, "1 /"},
		{"no pages", "o", "id", `{"id":1,"data":[{"id":7}]} {"id":2,"data":[]}`, "2 / 1 /"},
		{"empty page", "o", "id", `{"next":null,"data":[]}`, ""},
		{"no wrapper", "o", "id", `{"id":1,"data":[{"id":2}]}`, "1 /"},
		{"numbers", "o", "n", `{"n":0e1} {"n":-0} {"n":1E+2} {"n":1e999} {"n":12345678901234567890123}`, "12345678901234567890123 / 1e999 / 100.0 / 0 / 0.0 /"},
		{"escapes", "o", "s", "\ufeff" + `{"\u0073":"\ud83d\ude00\/\\\""}`, `😀/\" /`},
		{"case across objects", "o", "id", `{"id":1} {"ID":2}`, "2 / 1 /"},
	} {
		if got := overJSON(t, listing(c.class, c.attributes), c5.Text("o.json", c.data)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestJSONMessages(t *testing.T) {
	const order = `{"id":1,"to":{"land":"MX"},"items":[{"sku":"a","price":"x"}]}`
	id := listing("o", "id")
	for _, c := range [][3]string{
		{listing("o", "to.lamd"), order, "has ^to.lamd, so it is nil; did you mean ^to.land?"},
		{listing("o", "from.land"), order, "did you mean ^to.land?"},
		{listing("o", "items.sku"), order, "items is an array, whose items are the class o.items"},
		{listing("o.items", "parent.ide"), order, "did you mean ^parent.id?"},
		{listing("o.itmes", "sku"), order, "o.itmes has no elements; did you mean o.items?"},
		{listing("o.v", "parent.id"), `{"id":1,"v":[{"parent":{"id":2}}]}`, "a key parent of their own"},
		{"(types o.items ^price decimal)", order, "o.json:1:56:"},
		{listing("o", "a.b"), `{"a":{"b":1,"b":2}}`, "o.json:1:13: this object has the key b twice"},
		{id, `{"old":[{"id":1}],"new":[{"id":2}]}`, "o.json:1:25: both old and new have"},
		{id, `{"data":[{"id":1},2]}`, "o.json:1:19: expected an object"},
		{id, `{"name":"x","tags":[]}`, "taking the empty array tags as the data"},
		{id, `{"id":1,"id":2}`, "o.json:1:9: this object has the key id twice"},
		{id, `{"id":1,"ID":2}`, "o.json:1:9: the keys id and ID differ only in letter case"},
		{id, `{"id":"\ud83d"}`, `\ud83d is only half of a character`},
		{id, "Here it is, as asked:\n```json\n[{\"id\":1}]\n```\nEnjoy.", "Markdown fence, and all that is outside it\n1 /"},
		{id, "```\n{\"id\":1}\n```\n```\n{\"id\":2}\n```", "o.json:4:1: this is a second block"},
		{id, `[{"id":1},]`, "o.json:1:10: JSON allows no comma before ]"},
		{id, "// orders, all\n[{\"id\":1}]", "o.json:1:1: JSON has no comments"},
		{id, `{'id':1}`, `JSON quotes with "`},
		{id, `{"id":007}`, "o.json:1:7: 007 is not a number"},
		{id, `{"id":NaN}`, "JSON has no NaN"},
		{id, `{"id":"C:\data"}`, "o.json:1:10: this is no escape"},
		{id, "{\"id\":1}\n{\"id\":\"ab\n", "o.json:2:7: this string is never closed"},
		{id, "Too many requests, try later", "o.json:1:1: expected a value"},
		{id, strings.Repeat(`{"a":`, 10_001), "deeper than the limit of 10000"},
	} {
		if got := overJSON(t, c[0], c5.Text("o.json", c[1])); !strings.Contains(got, c[2]) {
			t.Errorf("%.80s: got %.300q, want %q", c[1], got, c[2])
		}
	}
}

func TestNestedValuesHaveTypesAndVectors(t *testing.T) {
	const rules = `(vector-attribute to.lines) (types o.items ^cost.net (decimal 2))
		(p lines {<o> (o ^to.lines a)} (o.items ^cost.net <n>) --> (write (substr <o> to.lines inf) <n>))`
	if got := overJSON(t, rules, c5.Text("o.json", `{"to":{"lines":["a","b"]},"items":[{"cost":{"net":"1.5"}}]}`)); got != "a b 1.50" {
		t.Error(got)
	}
}

func TestNestedItemsComeAfterTheirFile(t *testing.T) {
	data := c5.Text("o.json", `{"v":[7],"w":[8]} {"v":[9]}`)
	const want = "1: (o ^v |[7]| ^w |[8]|)\n2: (o ^v |[9]|)\n3: (o.v ^value 7)\n4: (o.v ^value 9)"
	if got := loaded(c5.Text("r.ops", listing("o.v", "value")), data); got != want {
		t.Error(got)
	}
	if got := overJSON(t, listing("o.v", "value"), data, c5.Text("o.v.csv", "value\n5\n")); !strings.HasSuffix("\n"+got, "\n5 /") {
		t.Errorf("with a file of its own: %s", got)
	}
}

func TestFormatIsToldFromContent(t *testing.T) {
	for _, name := range []string{"x.csv", "x.json", "x.txt", "x"} {
		for _, text := range []string{"id,n\n1,2\n", "[n];id\n2;1\n", "id\tn\n1\t2", ` [ {"id":1} ]`, "{\"id\":1,\"n\":2}\n"} {
			if got := overJSON(t, listing("o", "id"), c5.Text(name, text).As("o")); got != "1 /" {
				t.Errorf("%s with %q: %s", name, text, got)
			}
		}
	}
}

func TestARefusedGoItemLeavesNothingMade(t *testing.T) {
	engine := compile(t, "(literalize o id) (literalize o.items qty) (types o.items ^qty integer)").NewEngine(c5.Options{})
	_, err := engine.MakeFrom("o", map[string]any{"id": 1, "items": []map[string]any{{"qty": 2}, {"qty": "many"}}})
	if err == nil || !strings.Contains(err.Error(), "items[1]") || engine.Stats().Elements != 0 {
		t.Errorf("got %v and %d elements", err, engine.Stats().Elements)
	}
}
