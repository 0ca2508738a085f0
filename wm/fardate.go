package wm

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A far date is one that PostgreSQL writes and ISO 8601 has no plain form for: infinity, -infinity,
// a date BC, a year of five digits, or a zone with seconds, as local times had before about 1900.
// Far dates order among the others, but nothing computes with them.

// FarDatePattern matches far dates other than the infinities, and some ordinary ones. Its groups are
// the year, what follows it up to the minutes of the zone, the seconds of the zone, and the era.
const FarDatePattern = `^(1?[0-9]{4})(-[0-9]{2}-[0-9]{2}(?: [0-9:.]{8,}(?:[+-][0-9]{2}(?::[0-9]{2})?)?)?)(?::([0-5][0-9]))?( BC)?$`

var farDatePattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(FarDatePattern) })

// The seconds from 1970 at which the infinities stand, and the earliest year BC that is a date.
const (
	EarliestSecond = -secondsBefore1970
	LatestSecond   = 1<<(64-secondsShift) - 1 - secondsBefore1970
	EarliestYearBC = 4999
)

// IsFarDate reports whether v is a date that ParseDate does not read, such as infinity.
func (v Value) IsFarDate() bool { return uint8(v.tag) == dateFamily|farKind }

// InstantOf returns the instant by which a date is ordered, be it far or not.
func InstantOf(text string) (time.Time, bool) {
	if instant, _, ok := ParseDate(text); ok {
		return instant, true
	}
	return parseFarDate(text)
}

func parseFarDate(text string) (instant time.Time, ok bool) {
	switch {
	case text == "infinity":
		return time.Unix(LatestSecond, 0), true
	case text == "-infinity":
		return time.Unix(EarliestSecond, 0), true
	case len(text) <= len(time.DateOnly) || text[0] > '9' || text[4] != '-' && text[5] != '-':
		return instant, false
	}
	parts := farDatePattern().FindStringSubmatch(text)
	if parts == nil {
		return instant, false
	}
	year, _ := strconv.Atoi(parts[1]) // the pattern allows only digits
	seconds, _ := strconv.Atoi(parts[3])
	if parts[4] != "" {
		if year > EarliestYearBC {
			return instant, false
		}
		year = 1 - year
	}
	if strings.Contains(parts[2], "+") {
		seconds = -seconds
	}
	standIn := 2000 + year%400 // the calendar repeats every 400 years
	instant, _, ok = ParseDate(strconv.Itoa(standIn) + parts[2])
	return instant.AddDate(year-standIn, 0, 0).Add(time.Duration(seconds) * time.Second), ok
}
