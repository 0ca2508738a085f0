package c5_test

import (
	"database/sql"
	"encoding/json"
	"math"
	"math/big"
	"net"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/c5/c5"
)

const thingClass = `(literalize thing id unit-price ok n at big ip note any items) (vector-attribute items)`

type identity struct{ ID uint8 }

type thing struct {
	identity
	Price  float32 `c5:"unit-price"`
	OK     bool
	N      *int64
	At     time.Time
	Big    big.Int
	IP     net.IP
	Note   *string
	Any    c5.Value
	Items  []string
	Hook   func() `c5:"-"`
	hidden int
}

func thingEngine(t *testing.T, forms string) *c5.Engine {
	t.Helper()
	engine := compile(t, c5.Compiler{}, thingClass+forms).NewEngine(c5.Options{})
	check(t, engine.Start(t.Context()))
	return engine
}

func TestStructsRoundTrip(t *testing.T) {
	full := thing{identity: identity{255}, Price: math.MaxFloat32, OK: true, N: new(int64(math.MinInt64)),
		At: time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC), Big: *big.NewInt(7), IP: net.ParseIP("192.0.2.1"),
		Note: new(""), Any: c5.Float(2.5), Items: []string{"a", "B c", "12"}}
	sparse := thing{Big: full.Big, Price: 0.1}
	for _, want := range []thing{full, sparse} {
		engine := thingEngine(t, "")
		tag, err := engine.MakeFrom("thing", want)
		check(t, err)
		element, _ := engine.Element(tag)
		got := thing{N: new(int64(1)), Items: []string{"old"}, hidden: 3}
		check(t, element.Decode(&got))
		if want.hidden = 3; !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestRulesMatchStructs(t *testing.T) {
	engine := thingEngine(t, `(p seen (thing ^unit-price 0.1 ^ok true ^n nil ^items a b) --> (halt))`)
	_, err := engine.MakeFrom("thing", &thing{Price: 0.1, OK: true, Items: []string{"a", "b"}})
	check(t, err)
	if check(t, engine.Run(t.Context())); !engine.Halted() {
		t.Error("the rule did not fire")
	}
}

func TestModifyReplacesAVector(t *testing.T) {
	for want, items := range map[string][]int{"3: (thing ^id 1 ^items 9)": {9}, "3: (thing ^id 1)": nil} {
		engine := thingEngine(t, `(make thing ^id 1 ^items 1 2 3)`)
		fields, err := c5.FieldsOf(struct{ Items []int }{items})
		check(t, err)
		tag, err := engine.Modify(1, fields)
		check(t, err)
		if got, _ := engine.Element(tag); got.String() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func wantStructError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestMakeFromErrors(t *testing.T) {
	type loop *loop
	type twice struct {
		identity
		Other int `c5:"id"`
	}
	for want, v := range map[string]any{
		"not <nil>":                       nil,
		"not int":                         3,
		"not *c5_test.thing":              (*thing)(nil),
		"field N: NaN is not a finite":    struct{ N float64 }{math.NaN()},
		"type complex64 is not supported": struct{ N complex64 }{},
		"loop is not supported":           struct{ N loop }{},
		"ID and Other both stand for ^id": twice{},
		"has no attribute Notes":          struct{ Notes int }{},
		"^N is not a vector attribute":    struct{ N []int }{},
		"field At: Time.MarshalText":      struct{ At time.Time }{time.Date(-1, 1, 1, 0, 0, 0, 0, time.UTC)},
		"field At: panic":                 struct{ At struct{ *time.Time } }{},
	} {
		_, err := thingEngine(t, "").MakeFrom("thing", v)
		wantStructError(t, err, want)
	}
	_, err := thingEngine(t, "").Make("thing", c5.Fields{"items[9223372036854775807]": c5.Int(1)})
	wantStructError(t, err, "^items is too long")
}

func TestDecodeErrors(t *testing.T) {
	element, _ := thingEngine(t, `(make thing ^id 300 ^n -1 ^any 2.5 ^big 1e300 ^note x ^items a b)`).Element(1)
	for want, v := range map[string]any{
		"not <nil>":                      nil,
		"not c5_test.thing":              thing{},
		"not *c5_test.thing":             (*thing)(nil),
		"field ID: 300 overflows int8":   &struct{ ID int8 }{},
		"-1 overflows uint":              &struct{ N uint }{},
		"overflows int64":                &struct{ Big int64 }{},
		"overflows float32":              &struct{ Big float32 }{},
		"2.5 is not a value of type int": &struct{ Any *int }{},
		"x is not a value of type float": &struct{ Note float64 }{},
		"-1 is not a value of type bool": &struct{ N bool }{},
		"field Note: parsing time":       &struct{ Note time.Time }{},
		"has no attribute Notes":         &struct{ Notes int }{},
		"^N is not a vector attribute":   &struct{ N []int }{},
		"need a slice":                   &struct{ Items string }{},
		"is not supported":               &struct{ OK chan int }{},
	} {
		wantStructError(t, element.Decode(v), want)
	}
	wantStructError(t, c5.Element{}.Decode(&identity{}), "no attribute ID")

	var kept struct{ ID, Note int }
	if err := element.Decode(&kept); err == nil || kept.ID != 0 {
		t.Errorf("got %+v, %v", kept, err)
	}
}

func TestDecodeConverts(t *testing.T) {
	type converted struct {
		ID    string
		N     int
		Any   float64
		OK    bool
		Class string `c5:"1"`
	}
	element, _ := thingEngine(t, `(make thing ^id 12 ^n 3.0 ^any 4 ^ok TRUE)`).Element(1)
	var got converted
	if check(t, element.Decode(&got)); got != (converted{"12", 3, 4, true, "thing"}) {
		t.Errorf("got %+v", got)
	}
}

func TestServiceValuesRoundTrip(t *testing.T) {
	type Base struct{ Key int }
	type record struct {
		*Base
		Wait   time.Duration
		Seen   sql.NullTime
		Count  sql.Null[int32]
		Absent sql.NullFloat64
		Exact  *big.Rat
		Blob   []byte
		Raw    json.RawMessage
		Tags   []string
		Grid   [][]int
		Labels map[string]bool
		Zero   int    `json:"n,omitempty"`
		Note   string `c5:"remark,omitempty"`
		Secret func() `json:"-"`
	}
	want := record{Base: &Base{1}, Wait: time.Second, Seen: sql.NullTime{Time: time.Unix(5, 0).UTC(), Valid: true}, Count: sql.Null[int32]{V: 3, Valid: true},
		Exact: big.NewRat(1, 8), Blob: []byte{0, 255}, Raw: []byte(`{"a":[1]}`), Tags: []string{"gift"}, Grid: [][]int{{1}, {2}}, Labels: map[string]bool{"hot": true}}
	program, err := c5.Compile(c5.Struct[record]("r"), c5.Text("r.ops", `(p seen (r ^key <k> ^count 3 ^absent nil ^exact < 0.2 ^n 0 ^remark nil ^labels.hot true)
		(r.tags ^parent.key <k> ^value gift ^index 1) (r.raw.a ^value 1) --> (halt))`))
	check(t, err)
	engine := program.NewEngine(c5.Options{})
	tag, err := engine.MakeFrom("r", want)
	check(t, err)
	if check(t, engine.Run(t.Context())); !engine.Halted() {
		t.Error("the rule did not fire")
	}
	want.Wait = time.Minute
	tag, err = engine.ModifyFrom(tag, want)
	check(t, err)
	var got record
	element, _ := engine.Element(tag)
	if check(t, element.Decode(&got)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestMistakesInGoValues(t *testing.T) {
	type node struct{ Note *node }
	loop := &node{}
	loop.Note = loop
	_, err := thingEngine(t, "").MakeFrom("thing", loop)
	wantStructError(t, err, "has a cycle")

	_, err = c5.Compile(c5.Struct[node]("n"), c5.Text("n.ops", `(p a (n ^note.nose 1) --> (halt))`))
	wantStructError(t, err, "has no field note.nose")

	engine := compile(t, c5.Compiler{}, thingClass+`(p a (thing ^note > 1) --> (halt))`).NewEngine(c5.Options{Strict: true})
	_, err = engine.MakeFrom("thing", thing{Note: new("lots")})
	wantStructError(t, err, "field Note of c5_test.thing is text")
}
