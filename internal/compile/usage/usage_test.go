package usage_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/c5/c5/grammar"
	"github.com/c5/c5/internal/compile/usage"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// read returns the usage of a program in which class a has the fields id and x, and round is external.
func read(t *testing.T, text string) *usage.Usage {
	t.Helper()
	var problems diag.List
	forms := grammar.Parse(&diag.File{Name: "test.ops", Text: text}, &problems)
	if len(problems.Errors) > 0 {
		t.Fatal(&problems)
	}
	symbols := wm.NewSymbols(false)
	schema := wm.NewSchema(symbols)
	schema.Declare(symbols.Word("a"), []string{"id", "x"}, false)
	schema.Number()
	return usage.Of(forms, symbols, schema, func(name string) bool { return name == "round" })
}

func describe(use usage.Use) string {
	var words []string
	for word, set := range map[string]bool{"ordered": use.Ordered, "sorted": use.Sorted, "number": use.Number, "date": use.Date, "boolean": use.Boolean, "text": use.Text} {
		if set {
			words = append(words, word)
		}
	}
	for _, constant := range use.Constants {
		words = append(words, "="+constant.Text)
	}
	for _, key := range use.Joined {
		if key != (usage.Key{Class: "a", Attribute: "x"}) {
			words = append(words, "~"+key.Class+"."+key.Attribute)
		}
	}
	slices.Sort(words)
	return strings.Join(slices.Compact(words), " ")
}

func TestTheUseOfAnAttribute(t *testing.T) {
	for text, want := range map[string]string{
		`(p r (a ^x <v>) --> (write <v> (upper <v>)))`:                        "",
		`(p r (A ^X > 5) -->)`:                                                "number ordered",
		`(p r (a <i> > 5) -->)`:                                               "number ordered",
		`(p r (a ^3 > 5) -->)`:                                                "number ordered",
		`(p r (a ^id 1 > 5) -->)`:                                             "number ordered",
		`(p r (<< a b >> ^x > 5) -->)`:                                        "number ordered",
		`(p r (<c> ^x > 5) -->)`:                                              "number ordered",
		`(query a ^x > 5)`:                                                    "number ordered",
		`(p r (a ^x < 2026-01-01) -->)`:                                       "date ordered",
		`(p r (a ^x < (add-days 2026-01-01 3)) -->)`:                          "date ordered",
		`(p r (a ^x << 02134 b >>) -->)`:                                      "=02134 =b",
		`(p r (a ^x <> TRUE) -->)`:                                            "=TRUE boolean",
		`(p r (a ^x <v>) --> (if (<v>) (halt)))`:                              "boolean",
		`(p r (a ^x <v>) :test ((<v> == 1) or not (3 < <v>)) -->)`:            "=1 number ordered",
		`(p r (a ^x <v>) --> (write (calc 2 * (1 + <v>))))`:                   "number",
		`(p r [a ^x <v>] --> (write (sum <v>)))`:                              "number",
		`(p r [a ^x <v>] --> (write (count <v>)))`:                            "",
		`(p r [a ^x <v>] --> (write (year (max <v>))))`:                       "date ordered",
		`(p r [a ^x <v>] --> (foreach <v> ascending (halt)))`:                 "sorted",
		`(p r (a ^x <v>) --> (write (least <v> 3)))`:                          "number ordered",
		`(p r (a ^x <v>) --> (write (format "%s%% %,.2f" b <v>)))`:            "number",
		`(p r (a ^x <v>) --> (write (date <v> "%d/%m/%Y")))`:                  "",
		`(p r (a ^x <v>) --> (write (round <v>)))`:                            "",
		`(p r (a ^x <v>) --> (bind <w> <v>) (write (abs <w>)))`:               "number",
		`(p r (a ^x <v>) --> (bind <v> 1) (write (abs <v>)))`:                 "",
		`(p r (b ^y <v>) (a ^x (upper <v>)) -->)`:                             "text",
		`(p r (b ^y <v>) - (a ^x <v>) -->)`:                                   "~b.y",
		`(p r (b) - (a ^x <v>) (c ^z <v>) -->)`:                               "",
		`(p r (b ^y <v>) (a ^x <v>) -->) (make b ^y 02134)`:                   "=02134 ~b.y",
		`(p r (b ^y <v>) (a ^x <v>) -->) (types b ^y text)`:                   "text ~b.y",
		`(p r (b ^y <v>) (a ^x > <v>) -->) (make b ^y 100)`:                   "number ordered",
		`(p r (b ^y <v>) (a ^x > <v>) --> (write (year <v>)))`:                "date ordered",
		`(p r (a ^x <v>) --> (make b ^y <v>)) (types b ^y (decimal 2))`:       "number",
		`(p r (a ^x <v>) --> (make b ^y <v>)) (types b ^y (date "%d/%m/%Y"))`: "",
		`(p t (c ^z > 1) -->) (p s (b ^y <v>) {<e> (c)} --> (modify <e> ^z <v>) (make a ^x <v>)) (p r (a ^x <v>) --> (make b ^y <v>))`: "number ordered",
	} {
		if got := describe(read(t, text).Use("a", "x")); got != want {
			t.Errorf("%s\nis used as %q, want %q", text, got, want)
		}
	}
}

func TestMentions(t *testing.T) {
	u := read(t, `(p r {<e> (a ^one 1)} - (b ^no 1) [c] --> (modify <e> ^Two 2) (set-modify 2 ^other 1) (make d ^y 1) (cbind <d>) (modify <d> ^z 1))
		(make a ^three (decimal |1.5|) ^four 4) (ppwm a ^five 5) (types a ^six text)`)
	names := func(mentions []usage.Mention) (text string) {
		for _, m := range mentions {
			text += m.Name + " "
		}
		return text
	}
	got := []string{names(u.Attributes("a")), names(u.Attributes("c")), names(u.Attributes("d")), names(u.Awaited())}
	if want := []string{"one Two three four five six ", "other ", "y z ", "a b c "}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
