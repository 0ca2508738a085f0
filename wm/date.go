package wm

import (
	"cmp"
	"strings"
	"time"
)

// secondsBefore1970 makes the seconds of every date, from before 5000 BC on, a positive number.
const secondsBefore1970 = 1 << 38

func dateValue(id uint32, instant time.Time) Value {
	return Value{uint64(instant.Nanosecond())<<32 | uint64(id), uint64(instant.Unix()+secondsBefore1970)<<secondsShift | dateFamily}
}

// IsDate reports whether v is a symbol that spells a day or an instant as ISO 8601 does, or is a
// far date.
func (v Value) IsDate() bool { return v.family() == dateFamily }

// Instant returns the instant of a date, in UTC. A day means its midnight, and no zone means UTC.
func (v Value) Instant() time.Time {
	return time.Unix(int64(v.tag>>secondsShift)-secondsBefore1970, int64(v.bits>>32)).UTC()
}

func compareInstants(a, b Value) int {
	return cmp.Or(cmp.Compare(a.tag>>secondsShift, b.tag>>secondsShift), cmp.Compare(a.bits>>32, b.bits>>32))
}

// ParseDate reads a day, such as 2026-03-01, or a day with a time after a T or a space. Seconds, a
// fraction of a second and a zone (Z, +01, +0100 or +01:00) are optional. The instant is in the
// zone of the text, and the layout is that of package time for the same spelling, less the fraction.
func ParseDate(text string) (instant time.Time, layout string, ok bool) {
	const day, minute = len(time.DateOnly), len("2006-01-02T15:04")
	if len(text) < day || text[4] != '-' || text[7] != '-' {
		return instant, "", false
	}
	if layout = time.DateOnly; len(text) > day {
		if len(text) < minute || text[day] != 'T' && text[day] != ' ' || text[day+1] == ' ' || text[day+3] != ':' {
			return instant, "", false
		}
		layout = timeLayout(text[day], text[minute:])
	}
	instant, err := time.ParseInLocation(layout, text, time.UTC)
	return instant, layout, err == nil
}

// timeLayout returns the layout of a day and a time, given what follows the minutes.
func timeLayout(separator byte, rest string) string {
	seconds, zone := "", ""
	if strings.HasPrefix(rest, ":") {
		seconds = ":05"
	}
	if at := strings.IndexAny(rest, "Z+-"); at >= 0 {
		switch len(rest) - at {
		case len("+01"):
			zone = "-07"
		case len("+0100"):
			zone = "-0700"
		case len("+01:00"):
			zone = "-07:00"
		default:
			zone = "Z07:00"
		}
	}
	if separator == 'T' && seconds != "" && zone == "Z07:00" {
		return time.RFC3339 // which package time reads faster
	}
	return time.DateOnly + string(separator) + "15:04" + seconds + zone
}
