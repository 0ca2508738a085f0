package model

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

func format(f float64, isFloat bool) string {
	text := strconv.FormatFloat(f+0, 'f', -1, 64)
	if isFloat && f == math.Trunc(f) {
		text += ".0"
	}
	return text
}

func isFloat(value string) bool { return strings.Contains(value, ".") }

func (s *scope) value(n node) string {
	switch {
	case isVariable(n.atom):
		return cmp.Or(s.bound[n.atom], s.rows[0].values[n.atom])
	case n.atom != "(":
		return n.atom
	case n.head() == "compute":
		return s.compute(n.items[1:])
	case slices.Contains([]string{"count", "sum", "avg", "min", "max"}, n.head()):
		return cmp.Or(s.whole, s).aggregate(n.head(), n.items[1].atom)
	}
	return s.compute(n.items)
}

func (s *scope) compute(items []node) string {
	left := s.value(items[0])
	if len(items) == 1 {
		return left
	}
	right := s.compute(items[2:])
	x, _ := number(left)
	y, _ := number(right)
	results := map[string]float64{"+": x + y, "-": x - y, "*": x * y, `\\`: x - y*math.Floor(x/y)}
	return format(results[items[1].atom], isFloat(left) || isFloat(right))
}

func (s *scope) aggregate(function, name string) string {
	if function == "count" {
		return strconv.Itoa(len(s.split(name)))
	}
	binder := slices.IndexFunc(s.rule.positives, func(c *condition) bool {
		return slices.ContainsFunc(c.tests, func(t test) bool { return t.operand == name })
	})
	var numbers []branch
	sum, floats := 0.0, false
	for _, b := range s.split(strconv.Itoa(binder + 1)) {
		value := b.rows[0].values[name]
		if f, ok := number(value); ok {
			numbers, sum, floats = append(numbers, branch{key: value}), sum+f, floats || isFloat(value)
		}
	}
	integerFirst := func(a, b branch) int { return len(a.key) - len(b.key) }
	switch {
	case function == "sum":
		return format(sum, floats)
	case numbers == nil:
		return "nil"
	case function == "avg":
		return format(sum/float64(len(numbers)), true)
	case function == "min":
		return slices.MinFunc(numbers, func(a, b branch) int { return cmp.Or(ascending(a, b), integerFirst(a, b)) }).key
	}
	return slices.MinFunc(numbers, func(a, b branch) int { return cmp.Or(ascending(b, a), integerFirst(a, b)) }).key
}

func (s *scope) truth(n node) bool { return s.truthOf(n.items) }

func (s *scope) truthOf(items []node) bool {
	find := func(word string) int { return slices.IndexFunc(items, func(n node) bool { return n.atom == word }) }
	switch or, and := find("or"), find("and"); {
	case or >= 0:
		return s.truthOf(items[:or]) || s.truthOf(items[or+1:])
	case and >= 0:
		return s.truthOf(items[:and]) && s.truthOf(items[and+1:])
	case items[0].atom == "not":
		return !s.truthOf(items[1:])
	case len(items) == 1:
		return s.truth(items[0])
	}
	return holds(s.value(items[0]), items[1].atom, s.value(items[2]))
}
