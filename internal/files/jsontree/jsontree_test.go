package jsontree

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzParse holds the scanner to encoding/json: the same texts are valid, with the same content.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{`{"a": [1, -0, 0e1, 1.5E-3, true, null], "b c": {"\"": "\\"}}`, `"\ud83d\ude00 \ud83d \ude00\u0041\n"`,
		`[1,]`, `{"a":1,}`, `01`, `1.`, `-`, `.5`, `+1`, `1e`, `[1 2]`, `{"a" 1}`, `"\x"`, `"\u12"`, "\"\t\"", `tru`, `nulll`, `[[]`, `[}`, "[\x00]", ``} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Contains(text, "\ufeff") {
			t.Skip("package textfile decodes first, and a byte order mark is allowed here")
		}
		tree, err := Parse(text, 0)
		if err != nil && (err.Offset < 0 || err.Offset > len(text)) {
			t.Fatalf("%v at %d", err, err.Offset)
		}
		if valid := err == nil && len(slices.Collect(tree.Roots())) == 1; valid != json.Valid([]byte(text)) {
			t.Fatalf("valid is %v: %v", valid, err)
		} else if valid {
			checkNode(t, tree, 0)
		}
	})
}

func checkNode(t *testing.T, tree *Tree, n Node) {
	var raw json.RawMessage
	var compact bytes.Buffer
	if err := json.NewDecoder(strings.NewReader(tree.text[tree.Offset(n):])).Decode(&raw); err != nil || json.Compact(&compact, raw) != nil {
		t.Fatalf("no value at %d: %v", tree.Offset(n), err)
	}
	want := compact.String()
	switch tree.Kind(n) {
	case String:
		if err := json.Unmarshal(raw, &want); err != nil {
			t.Fatal(err)
		}
	case Array:
		for item := range tree.Items(n) {
			checkNode(t, tree, item)
		}
	case Object:
		for key, value := range tree.Members(n) {
			checkNode(t, tree, key)
			checkNode(t, tree, value)
		}
	}
	if got := tree.Text(n); got != want {
		t.Fatalf("got %q, want %q", got, want)
	}
}
