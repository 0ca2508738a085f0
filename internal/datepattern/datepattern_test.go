package datepattern

import (
	"strings"
	"testing"
)

func TestISO(t *testing.T) {
	for _, c := range []struct{ pattern, text, want string }{
		{"%d/%m/%Y", "31/03/2026", "2026-03-31"},
		{"%d/%m/%Y", " 3/4/2026 ", "2026-04-03"},
		{"%m/%d/%y", "3/4/69", "1969-03-04"},
		{"%Y%m%d", "20260111", "2026-01-11"},
		{"%d%b%Y", "1MAR2026", "2026-03-01"},
		{"%B %e, %Y", "march  1, 2026", "2026-03-01"},
		{"%d %b %Y", "1 Sept 2026", "2026-09-01"},
		{"%Y-%j", "2024-60", "2024-02-29"},
		{"%m/%Y", "3/2026", "2026-03-01"},
		{"Q1 Mon 100%% %F", "Q1 Mon 100% 2026-3-1", "2026-03-01"},
		{"%Y年%m月%d日", "2026年3月1日", "2026-03-01"},
		{"%d.%m.%Y %H:%M", "1.3.2026 9:30", "2026-03-01T09:30:00"},
		{"%F %I:%M %p", "2026-03-01 12:05 am", "2026-03-01T00:05:00"},
		{"%F %T,%f%z", "2026-03-01 09:30:00,250-03", "2026-03-01T09:30:00.25-03:00"},
		{"%d/%b/%Y:%T %z", "01/Mar/2026:09:30:00 +05:30", "2026-03-01T09:30:00+05:30"},
		{"%a, %d %b %Y %T %z", "Sun, 01 Mar 2026 09:30:00 GMT", "2026-03-01T09:30:00Z"},

		{"%Y%m%d", "2026111", "it does not fit the pattern %Y%m%d"},
		{"%d/%m/%Y", "3/4/26", "it does not fit the pattern %d/%m/%Y"},
		{"%d/%m/%Y", "29/2/2026", "read as %d/%m/%Y, it is not in the calendar"},
		{"%d %b %Y", "1 Marx 2026", "read as %d %b %Y, it is not in the calendar"},
		{"%A %F", "Monday 2026-03-01", "2026-03-01 is a Sunday"},
	} {
		p, err := Compile(c.pattern)
		if err != nil {
			t.Fatal(err)
		}
		got, err := p.ISO(c.text)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q as %s: got %s, want %s", c.text, c.pattern, got, c.want)
		}
	}
}

func TestBadPatterns(t *testing.T) {
	for pattern, want := range map[string]string{
		"dd/mm/yyyy":             "has no year",
		"%d/%M/%Y":               "%M is the minute",
		"%F %H:%m":               "twice",
		"%F %I:%M":               "has %I but no %p",
		"%F %z":                  "has no hour",
		"%F %Z":                  "has %Z, which is none of",
		"%F %":                   "ends in %",
		strings.Repeat("x", 201): "at most 200",
	} {
		if _, err := Compile(pattern); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", pattern, err, want)
		}
	}
}
