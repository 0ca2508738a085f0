// Package examples lists the programs in programs/ and generates data of any size for them.
// The same size always gives the same data.
package examples

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/programs"
)

// An Example is a program and the generator of its data.
type Example struct {
	Name    string
	Summary string

	usualSize int
	generate  func(out *output, size int) // nil if the program brings its own data
}

// All returns the examples.
func All() []Example {
	return []Example{
		{"monkey", "plan how to reach the bananas (size: crates to stack)", 2, monkey},
		{"seating", "search for a dinner seating (size: guests)", 8, seating},
		{"labelling", "label the edges in a drawing of blocks (size: blocks)", 3, labelling},
		{"diagnosis", "answer questions about a sick house plant", 0, nil},
		{"teams", "count, list and swap two teams with set rules", 0, nil},
		{"billing", "price, discount and invoice orders (size: customers)", 5, billing},
		{"shipping", "write packing notes from nested JSON", 0, nil},
		{"payroll", "log and limit raises with event rules; try it with --db payroll.db", 0, nil},
		{"parts", "explode a bill of materials with deductive rules and queries", 0, nil},
		{"access", "keep rights true through nested groups with maintained rules", 0, nil},
	}
}

// Names returns the names of the examples.
func Names() []string {
	var names []string
	for _, example := range All() {
		names = append(names, example.Name)
	}
	return names
}

// Find returns the example of that name.
func Find(name string) (Example, error) {
	for _, example := range All() {
		if example.Name == strings.TrimSuffix(name, ".ops") {
			return example, nil
		}
	}
	return Example{}, fmt.Errorf("there is no example %s%s", name, diag.Suggest("", name, Names()))
}

// Text returns the program followed by data of the given size, or for 0 of a small one.
func (e Example) Text(size int) (string, error) {
	rules, err := programs.FS.ReadFile(e.Name + ".ops")
	switch {
	case err != nil || e.generate == nil && size == 0:
		return string(rules), err
	case e.generate == nil:
		return "", fmt.Errorf("example %s has no size", e.Name)
	case size < 0:
		return "", fmt.Errorf("a size cannot be %d", size)
	case size == 0:
		size = e.usualSize
	}
	out := &output{Rand: rand.New(rand.NewPCG(uint64(size), 5))}
	fmt.Fprintf(&out.text, "%s\n; Data of size %d.\n\n", rules, size)
	e.generate(out, size)
	return out.text.String(), nil
}

// A DataFile is the file that an example loads.
type DataFile struct{ Name, Text string }

// SplitData returns the text of an example without its load form, and the file that the form names.
// That is nil if it loads none.
func SplitData(text string) (rules string, data *DataFile, err error) {
	before, rest, found := strings.Cut(text, "\n(load \"")
	if !found {
		return text, nil, nil
	}
	name, after, _ := strings.Cut(rest, `")`)
	content, err := programs.FS.ReadFile(name)
	return before + "\n" + after, &DataFile{name, string(content)}, err
}

type output struct {
	*rand.Rand
	text strings.Builder
}

func (o *output) make(format string, arguments ...any) {
	fmt.Fprintf(&o.text, "(make "+format+")\n", arguments...)
}

func (o *output) pick(choices ...string) string { return choices[o.IntN(len(choices))] }
