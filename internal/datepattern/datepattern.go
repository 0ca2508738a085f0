// Package datepattern reads dates by patterns in the manner of strptime, such as %d/%m/%Y.
//
// A regular expression cuts the text into its fields, and package time reads those. The rest of a
// pattern never reaches package time, which would take a literal "1" or "Mon" for a field.
package datepattern

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// A Pattern is a compiled pattern. It is safe for concurrent use.
type Pattern struct {
	source string
	cut    *regexp.Regexp // has a group for each field
	fields []directive
	gives  parts
}

// parts is a set of the parts of a date.
type parts uint16

const (
	year parts = 1 << iota
	month
	day
	weekday
	hour
	halfDay // the hour is from 1 to 12
	meridiem
	minute
	second
	fraction
	zone
)

type directive struct {
	gives  parts
	layout string // of package time
	// A number has from least to most digits. Any other field has a shape, a regular expression.
	least, most int
	shape       string
}

var directives = map[rune]directive{
	'Y': {gives: year, layout: "2006", least: 4, most: 4},
	'y': {gives: year, layout: "06", least: 2, most: 2},
	'm': {gives: month, layout: "1", least: 1, most: 2},
	'b': {gives: month, layout: "Jan", shape: `[a-z]{3,9}`},
	'B': {gives: month, layout: "Jan", shape: `[a-z]{3,9}`},
	'd': {gives: day, layout: "2", least: 1, most: 2},
	'e': {gives: day, layout: "2", least: 1, most: 2},
	'j': {gives: month | day, layout: "__2", least: 1, most: 3},
	'a': {gives: weekday, layout: "Mon", shape: `[a-z]{3,9}`},
	'A': {gives: weekday, layout: "Mon", shape: `[a-z]{3,9}`},
	'H': {gives: hour, layout: "15", least: 1, most: 2},
	'I': {gives: hour | halfDay, layout: "3", least: 1, most: 2},
	'p': {gives: meridiem, layout: "PM", shape: `[ap]m`},
	'M': {gives: minute, layout: "4", least: 1, most: 2},
	'S': {gives: second, layout: "5", least: 1, most: 2},
	'f': {gives: fraction, layout: ".9", shape: `\d{1,9}`},
	'z': {gives: zone, layout: "Z0700", shape: `Z|UTC|GMT|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?`},
}

const maxLength = 200 // of a pattern, in bytes

// Compile reads a pattern. It knows %Y %y %m %b %B %d %e %j %a %A %H %I %p %M %S %f %z, and also
// %F for %Y-%m-%d, %T for %H:%M:%S and %% for a percent sign. Letter case is ignored in a date, a
// space stands for any white space, and a number needs its leading zero only if it touches another.
func Compile(pattern string) (*Pattern, error) {
	if len(pattern) > maxLength {
		return nil, fmt.Errorf("a date pattern has at most %d bytes", maxLength)
	}
	p := &Pattern{source: pattern}
	expression, err := p.translate()
	if err == nil {
		err = p.gives.check()
	}
	if err == nil {
		p.cut, err = regexp.Compile(`(?i)^\s*` + expression + `\s*$`)
	}
	if err != nil {
		return nil, fmt.Errorf("the date pattern %q %w", pattern, err)
	}
	return p, nil
}

// HasTime reports whether the pattern reads a time of day.
func (p *Pattern) HasTime() bool { return p.gives&hour != 0 }

// translate finds the fields, and returns the regular expression.
func (p *Pattern) translate() (string, error) {
	spelledOut := strings.NewReplacer("%%", "%%", "%F", "%Y-%m-%d", "%T", "%H:%M:%S").Replace(p.source)
	chars := []rune(strings.Join(strings.Fields(spelledOut), " "))
	var out strings.Builder
	numberEnd := -1
	for i := 0; i < len(chars); i++ {
		switch {
		case chars[i] == ' ':
			out.WriteString(`[\s\p{Zs}]+`)
			continue
		case chars[i] != '%':
			out.WriteString(regexp.QuoteMeta(string(chars[i])))
			continue
		}
		if i++; i == len(chars) {
			return "", errors.New("ends in %")
		}
		d, known := directives[chars[i]]
		switch {
		case chars[i] == '%':
			out.WriteByte('%')
			continue
		case !known:
			return "", fmt.Errorf("has %%%c, which is none of %%Y %%y %%m %%b %%B %%d %%e %%j %%a %%A %%H %%I %%p %%M %%S %%f %%z %%F %%T", chars[i])
		case d.gives&p.gives != 0:
			return "", fmt.Errorf("gives a part of the date twice, the second time with %%%c", chars[i])
		case d.most > 0:
			if numberEnd == i-2 && i > 1 || i+2 < len(chars) && chars[i+1] == '%' && directives[chars[i+2]].most > 0 {
				d.least = d.most
			}
			d.shape, numberEnd = fmt.Sprintf(`\d{%d,%d}`, d.least, d.most), i
		}
		out.WriteString("(" + d.shape + ")")
		p.fields, p.gives = append(p.fields, d), p.gives|d.gives
	}
	return out.String(), nil
}

// check refuses a pattern that would leave something to be guessed.
func (given parts) check() error {
	if given&year == 0 {
		return errors.New("has no year (%Y or %y)")
	}
	for _, rule := range []struct {
		part, needs parts
		problem     string
	}{
		{day, month, "has a day but no month (%m; %M is the minute)"},
		{weekday | hour, day, "has no day (%d)"},
		{halfDay, meridiem, "has %I but no %p"},
		{meridiem, halfDay, "has %p but no %I"},
		{minute | zone, hour, "has no hour (%H)"},
		{second, minute, "has seconds but no minutes (%M)"},
		{fraction, second, "has a fraction but no seconds (%S)"},
	} {
		if given&rule.part != 0 && given&rule.needs == 0 {
			return errors.New(rule.problem)
		}
	}
	return nil
}
