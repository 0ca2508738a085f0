// Package everyday has plain programs of the kinds that people write, at any size.
//
// Most have a join with far more rows than the run has firings, so a matcher that builds every row is
// quadratic or worse. No output depends on the order of firings, so any engine can be held to it.
package everyday

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Program is a family of programs, one for each size.
type Program struct {
	Name     string
	Size     int  // at which an engine that builds every row takes about a second
	Linear   bool // the firings grow as the size does
	Extended bool // it uses more than OPS5
	write    writer
}

// A writer returns a text, in which $n stands for the size, and what that prints.
type writer func(n int) (text, output string)

// At returns the text of a size, and its output.
func (p Program) At(size int) (text, output string) {
	text, output = p.write(size)
	return strings.ReplaceAll(text, "$n", strconv.Itoa(size)), output + "\n"
}

// Programs returns them all.
func Programs() []Program {
	return slices.Concat(pairings(), chains(), negations(), searches(), extensions())
}

func linear(name string, size int, write writer) Program {
	return Program{Name: name, Size: size, Linear: true, write: write}
}

// facts returns a make form for each number below count, with the values that row gives for it.
func facts(count int, format string, row func(i int) []any) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "\n(make "+format+")", row(i)...)
	}
	return text.String()
}

// numbered returns facts with one value, which counts up from first.
func numbered(count int, format string, first int) string {
	return facts(count, format, func(i int) []any { return []any{first + i} })
}

// copies makes the elements in turn, count times.
func copies(count int, elements ...string) string {
	return strings.Repeat("\n(make "+strings.Join(elements, ") (make ")+")", count)
}

// whenGone writes "done" once no element of the classes is left.
func whenGone(classes ...string) string {
	return "\n(literalize go) (p end (go) -(" + strings.Join(classes, ") -(") + ") --> (write done (crlf)))\n(make go)"
}

// whenSummed adds up the amounts of parts, and writes "done" if they come to the total.
func whenSummed(total int) string {
	return fmt.Sprintf(`
(literalize part amount) (literalize total sum)
(p add (part ^amount <a>) (total ^sum <s>) --> (remove 1) (modify 2 ^sum (compute <s> + <a>)))
(p end (total ^sum %d) -(part) --> (write done (crlf)))
(make total ^sum 0)`, total)
}

func underMEA(write writer) writer {
	return func(n int) (string, string) {
		text, output := write(n)
		return "(strategy mea)\n" + text, output
	}
}
