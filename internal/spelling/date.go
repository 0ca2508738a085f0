package spelling

import (
	"regexp"
	"strings"
	"sync"
)

// A DateForm is one way to read a text as a date.
type DateForm struct {
	// Pattern reads the whole text, in the language of package datepattern.
	Pattern string
	// Day is the pattern less the weekday, the time and the like. Dates in one spelling agree on it.
	Day string
	// Rare marks a form to be taken only if no other fits: a year of two digits that comes first.
	Rare bool
	// Partial marks a form that only a use as a date can justify: 20260331, Mar 2026 or 1.2.10.
	Partial bool
}

const (
	monthName = `(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)`
	gap       = `[-/.,年月 ]{1,2}`
	ordinal   = `(?:st|nd|rd|th)?`
	// The groups are the weekday, three fields with what follows each, and the time.
	dateShape = `^((?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)?(\.?,? ?)` +
		`(\d{8}|\d{1,4}|` + monthName + `)(?:(` + ordinal + `(?:` + gap + `| of )|)(\d{1,4}|` + monthName + `)(?:(` + ordinal + gap + `|)(\d{1,4})([.日]?))?)??` +
		`((?:T|,? |:| at | - )\d{1,2}(?::\d.*| ?[ap]m.*)|T\d{6}Z?)?$`
	timeShape = `^(\D+)\d{1,2}(:\d\d)?(:\d\d)?(?:([.,])\d{1,9})?(?:( ?)([ap]m))?(?:( ?)(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)| (UTC|GMT)[-+]\d\d(?::?\d\d)?)?$`
)

var dateShapes = sync.OnceValues(func() (date, clock *regexp.Regexp) {
	return regexp.MustCompile(`(?i)` + dateShape), regexp.MustCompile(`(?i)` + timeShape)
})

// DateForms returns the forms that a text has the shape of. It does not consult the calendar.
func DateForms(text string) (forms []DateForm) {
	const shortest, longest = len("1/1/26"), 64
	if len(text) < shortest || len(text) > longest {
		return nil
	}
	shape, _ := dateShapes()
	m := shape.FindStringSubmatch(strings.Join(strings.Fields(text), " "))
	if m == nil || m[1] == "" && m[2] != "" {
		return nil
	}
	clock, ok := timePattern(m[9])
	if !ok {
		return nil
	}
	weekday := m[2]
	if m[1] != "" {
		weekday = "%a" + weekday
	}
	fields := [3]string{m[3], m[5], m[7]}
	for _, order := range orders(fields, m[4], m[6]) {
		form := DateForm{Pattern: weekday, Rare: order == "ymd" && len(fields[0]) == 2, Partial: len(order) < 3}
		for i, after := range []string{m[4], m[6], m[8]}[:len(order)] {
			directive := directiveOf(order[i], fields[i])
			form.Pattern += directive + after
			form.Day += directive + strings.Trim(after, "stndrhofSTNDRHOF, ")
			if directive == "%b" { // Sep. has a point, and May has none
				form.Day = strings.TrimSuffix(form.Day, ".")
			}
			form.Partial = form.Partial || m[4] == "." && len(fields[i]) == 1 && len(fields[0]) < 4 && len(fields[2]) < 4
		}
		form.Pattern += clock
		forms = append(forms, form)
	}
	return forms
}

// orders returns the orders of year, month and day that the fields allow. A c is all three in one.
func orders(fields [3]string, firstGap, secondGap string) []string {
	var shape [3]byte
	for i, field := range fields {
		switch {
		case field == "":
			shape[i] = '-'
		case !isDigit(field[0]):
			shape[i] = 'b'
		default:
			shape[i] = '0' + byte(max(len(field), 2))
		}
	}
	if len(fields[2]) == 1 && shape[0] != '4' || shape[1] != 'b' && (shape[1] != '-' && firstGap == "" || shape[2] != '-' && secondGap == "") {
		return nil
	}
	switch string(shape[:]) {
	case "422", "4b2":
		return []string{"ymd"}
	case "224":
		return []string{"dmy", "mdy"}
	case "222":
		if firstGap == "." || len(fields[0]) == 1 {
			return []string{"dmy", "mdy"}
		}
		return []string{"dmy", "mdy", "ymd"}
	case "2b4", "2b2":
		return []string{"dmy"}
	case "b24", "b22":
		return []string{"mdy"}
	case "b4-", "24-":
		return []string{"my"}
	case "42-", "4b-":
		return []string{"ym"}
	case "8--":
		return []string{"c"}
	}
	return nil
}

func directiveOf(part byte, field string) string {
	switch {
	case part == 'c':
		return "%Y%m%d"
	case part == 'y' && len(field) == 4:
		return "%Y"
	case !isDigit(field[0]):
		return "%b"
	}
	return "%" + string(part)
}

// timePattern returns the pattern of what follows the day.
func timePattern(text string) (pattern string, ok bool) {
	switch {
	case text == "":
		return "", true
	case countDigits(text[1:]) == len("093000"):
		return "T%H%M%S" + strings.Repeat("%z", len(text)-len("T093000")), true
	}
	_, shape := dateShapes()
	m := shape.FindStringSubmatch(text)
	if m == nil {
		return "", false
	}
	pattern = m[1] + "%H"
	if m[6] != "" {
		pattern = m[1] + "%I"
	}
	for _, part := range [...]struct{ found, pattern string }{
		{m[2], ":%M"}, {m[3], ":%S"}, {m[4], m[4] + "%f"}, {m[6], m[5] + "%p"}, {m[8], m[7] + "%z"}, {m[9], " " + m[9] + "%z"},
	} {
		if part.found != "" {
			pattern += part.pattern
		}
	}
	return pattern, true
}
