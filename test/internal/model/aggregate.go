package model

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
)

// aggregate takes its subject, and then :each with an element variable if there is one.
func (s *scope) aggregate(function string, arguments []node) string {
	if function == "count" {
		return strconv.Itoa(len(s.split(arguments[0].atom)))
	}
	values := s.members(arguments)
	numbers := those(values, isNumber)
	if numbers == nil && (function == "min" || function == "max") {
		values = those(values, isDate)
	} else {
		values = numbers
	}
	switch {
	case function == "sum":
		return sum(values)
	case values == nil:
		return "nil"
	case function == "avg":
		return arithmetic(sum(values), "//", float(float64(len(values))))
	case function == "min":
		return extreme(values, 1)
	}
	return extreme(values, -1)
}

func those(values []string, wanted func(string) bool) (kept []string) {
	for _, value := range values {
		if wanted(value) {
			kept = append(kept, value)
		}
	}
	return kept
}

// members evaluates the subject once for each combination of the elements that the arguments name.
func (s *scope) members(arguments []node) (values []string) {
	positions, seen := s.binders(arguments), map[string]bool{}
	for _, r := range s.rows {
		var combination []int
		for _, position := range positions {
			combination = append(combination, r.tags()[position])
		}
		if key := fmt.Sprint(combination); !seen[key] && !slices.Contains(combination, 0) {
			seen[key], values = true, append(values, seeing(r.values).value(arguments[0]))
		}
	}
	return values
}

// binders returns, for each variable, the positive condition that first binds it.
func (s *scope) binders(items []node) (positions []int) {
	for _, item := range items {
		if positions = append(positions, s.binders(item.items)...); isVariable(item.atom) {
			positions = append(positions, slices.IndexFunc(s.rule.positives, func(c *condition) bool {
				return c.name == item.atom || c.equates(item.atom)
			}))
		}
	}
	return positions
}

func sum(numbers []string) string {
	spelled, held, places := new(big.Rat), new(big.Rat), 0
	for _, n := range numbers {
		spelled.Add(spelled, exact(n))
		held.Add(held, binary(n))
		places = max(places, scale(n))
	}
	switch {
	case slices.ContainsFunc(numbers, isDecimal):
		return decimal(spelled, places)
	case slices.ContainsFunc(numbers, isFloat):
		return nearestFloat(held)
	}
	return spelled.RatString()
}
