package datepattern

import (
	"fmt"
	"strings"
	"time"
)

// ISO returns the ISO 8601 spelling of a date: a day, or a day and a time with seconds if the
// pattern has an hour. It keeps the zone of the text. A missing month or day is the first, and %y
// reads 69 to 99 as years of the 1900s.
func (p *Pattern) ISO(text string) (string, error) {
	groups := p.cut.FindStringSubmatch(text)
	if groups == nil {
		return "", fmt.Errorf("it does not fit the pattern %s", p.source)
	}
	values, layouts := groups[1:], make([]string, len(p.fields))
	var named string // the weekday, which package time reads but does not check
	for i, field := range p.fields {
		values[i], layouts[i] = field.prepare(values[i])
		if field.gives == weekday {
			named = values[i][:3]
		}
	}
	t, err := time.ParseInLocation(strings.Join(layouts, "|"), strings.Join(values, "|"), time.UTC)
	switch {
	case err != nil:
		return "", fmt.Errorf("read as %s, it is not in the calendar", p.source)
	case named != "" && !strings.EqualFold(named, t.Weekday().String()[:3]):
		return "", fmt.Errorf("%s is a %s", t.Format(time.DateOnly), t.Weekday())
	case p.gives&zone != 0:
		return t.Format(time.RFC3339Nano), nil
	case p.gives&hour != 0:
		return t.Format("2006-01-02T15:04:05.999999999"), nil
	}
	return t.Format(time.DateOnly), nil
}

// prepare spells a field as package time wants it, and returns its layout.
func (d directive) prepare(text string) (value, layout string) {
	value = strings.ToUpper(text)
	switch {
	case d.gives == month && value == "SEPT":
		return "SEP", d.layout
	case d.gives == month && len(value) > 3:
		return value, "January"
	case d.gives == weekday && len(value) > 3:
		return value, "Monday"
	case d.gives == fraction:
		return "." + value, d.layout
	case d.gives == zone && value[0] != '+' && value[0] != '-':
		return "Z", d.layout
	case d.gives == zone:
		return (strings.Replace(value, ":", "", 1) + "00")[:len("+0100")], d.layout
	}
	return value, d.layout
}
