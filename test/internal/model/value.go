package model

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
)

var datePattern = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$`)

func instant(value string) (time.Time, bool) {
	parts := datePattern.FindStringSubmatch(value)
	if parts == nil {
		return time.Time{}, false
	}
	t, err := time.Parse(time.RFC3339, parts[1]+"T"+cmp.Or(parts[2], "00:00")+cmp.Or(parts[3], ":00")+cmp.Or(parts[4], "Z"))
	return t, err == nil
}

func isDate(value string) bool {
	_, ok := instant(value)
	return ok
}

// compare orders two numbers or two dates. Other values have no order.
func compare(a, b string) (sign int, ordered bool) {
	if isNumber(a) && isNumber(b) {
		return compareNumbers(a, b), true
	}
	x, aIsDate := instant(a)
	y, bIsDate := instant(b)
	return x.Compare(y), aIsDate && bIsDate
}

func holds(a, predicate, b string) bool {
	switch predicate {
	case "=", "==":
		return a == b || isNumber(a) && isNumber(b) && compareNumbers(a, b) == 0
	case "<>", "!=":
		return !holds(a, "=", b)
	case "<=>":
		return isNumber(a) == isNumber(b)
	}
	sign, ordered := compare(a, b)
	return ordered && strings.Contains(predicate, []string{"<", "=", ">"}[sign+1])
}

// extreme returns the least of some numbers or of some dates, or with a direction of -1 the greatest.
func extreme(values []string, direction int) string {
	plainness := func(value string) int {
		switch {
		case isDecimal(value):
			return 2 + scale(value)
		case isFloat(value):
			return 1
		}
		return 0
	}
	return slices.MinFunc(values, func(a, b string) int {
		sign, _ := compare(a, b)
		if isDate(a) {
			return direction * cmp.Or(sign, strings.Compare(a, b))
		}
		return cmp.Or(direction*sign, plainness(a)-plainness(b))
	})
}
