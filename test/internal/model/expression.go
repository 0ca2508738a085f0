package model

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// failed is the value of a call that was given nil, and of every call around that one.
const failed = ""

// seeing returns a scope in which variables have these values.
func seeing(values map[string]string) *scope { return &scope{rows: []row{{values: values}}} }

func (s *scope) value(n node) string {
	switch {
	case isVariable(n.atom):
		return cmp.Or(s.bound[n.atom], s.rows[0].values[n.atom])
	case n.atom != "(":
		return n.atom
	}
	switch function, arguments := n.head(), n.items[1:]; function {
	case "compute":
		return s.compute(arguments)
	case "calc":
		return s.calc(arguments)
	case "count", "sum", "avg", "min", "max":
		return cmp.Or(s.whole, s).aggregate(function, arguments)
	default:
		values := make([]string, len(arguments))
		for i, argument := range arguments {
			if values[i] = s.value(argument); values[i] == failed || values[i] == "nil" {
				return failed
			}
		}
		return call(function, values)
	}
}

// isGroup tells (a + b) from a call.
func isGroup(n node) bool {
	return n.atom == "(" && len(n.items) > 2 && slices.Contains([]string{"+", "-", "*", "/", "//", `\\`}, n.items[1].atom)
}

func (s *scope) compute(items []node) string {
	switch {
	case len(items) > 1:
		return arithmetic(s.compute(items[:1]), items[1].atom, s.compute(items[2:]))
	case isGroup(items[0]):
		return s.compute(items[0].items)
	}
	return s.value(items[0])
}

// calc splits at the last of the operators that bind least.
func (s *scope) calc(items []node) string {
	for _, operators := range [][]string{{"+", "-"}, {"*", "/", "//", `\\`}} {
		for i := len(items) - 2; i > 0; i -= 2 {
			if slices.Contains(operators, items[i].atom) {
				if a, b := s.calc(items[:i]), s.calc(items[i+1:]); a != failed && b != failed {
					return arithmetic(a, items[i].atom, b)
				}
				return failed
			}
		}
	}
	if isGroup(items[0]) {
		return s.calc(items[0].items)
	}
	if value := s.value(items[0]); value != "nil" {
		return value
	}
	return failed
}

func call(function string, arguments []string) string {
	switch first := arguments[0]; function {
	case "abs":
		return strings.Replace(first, "-", "", 1)
	case "least", "greatest":
		best := extreme(arguments, map[string]int{"least": 1, "greatest": -1}[function])
		for _, argument := range arguments { // of equal numbers, the first
			if sign, _ := compare(argument, best); sign == 0 && !isDate(best) {
				return argument
			}
		}
		return best
	case "round":
		if len(arguments) == 1 {
			return rounded(exact(first), 0)
		}
		return decimal(exact(first), integer(arguments[1]))
	case "decimal":
		if first[0] == '"' {
			return decimalMark + strings.Trim(first, `"`)
		}
		return decimal(exact(first), scale(first))
	case "concat":
		return strings.ReplaceAll(strings.Join(arguments, ""), decimalMark, "")
	case "length":
		return strconv.Itoa(utf8.RuneCountInString(first))
	case "contains":
		return strconv.FormatBool(strings.Contains(first, arguments[1]))
	case "add-days":
		day, _ := instant(first[:len(time.DateOnly)])
		return day.AddDate(0, 0, integer(arguments[1])).Format(time.DateOnly) + first[len(time.DateOnly):]
	}
	panic("the model has no function " + function)
}

// passes reports whether a test is true, and no call that it came to was given nil.
func (s *scope) passes(test node) bool {
	truth, ok := s.truth(test.items)
	return truth && ok
}

func (s *scope) truth(items []node) (truth, ok bool) {
	for _, word := range []string{"or", "and"} {
		if i := slices.IndexFunc(items, func(n node) bool { return n.atom == word }); i >= 0 {
			if truth, ok = s.truth(items[:i]); !ok || truth == (word == "or") {
				return truth, ok
			}
			return s.truth(items[i+1:])
		}
	}
	switch {
	case items[0].atom == "not":
		truth, ok = s.truth(items[1:])
		return !truth, ok
	case items[0].atom == "contains":
		value := s.value(node{"(", items})
		return value == "true", value != failed
	case len(items) == 1:
		return s.truth(items[0].items)
	}
	a, b := s.value(items[0]), s.value(items[2])
	return holds(a, items[1].atom, b), a != failed && b != failed
}
