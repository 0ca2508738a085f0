package convert

import (
	"errors"
	"strings"
	"time"

	"github.com/c5/c5/internal/datepattern"
	"github.com/c5/c5/wm"
)

// A date is a day in ISO form. Of a time it keeps the day as written, in the time's own zone.
type date struct {
	patterns  []*datepattern.Pattern // other spellings that it reads
	sources   string                 // of the patterns, each in quotes after a space
	keepsTime bool
}

// Date returns the type of dates that may also be spelled by patterns, of which the first that fits
// counts. If one has a time of day, the type keeps it.
func Date(patterns ...string) (wm.Type, error) {
	var t date
	for _, pattern := range patterns {
		compiled, err := datepattern.Compile(pattern)
		if err != nil {
			return nil, err
		}
		t.patterns, t.keepsTime = append(t.patterns, compiled), t.keepsTime || compiled.HasTime()
		t.sources += ` "` + strings.ReplaceAll(pattern, `"`, `""`) + `"`
	}
	return t, nil
}

func (date) IsNumeric() bool      { return false }
func (t date) Unrounded() wm.Type { return date{t.patterns, t.sources, true} }

func (t date) String() string {
	if t.patterns == nil {
		return "date"
	}
	return "(date" + t.sources + ")"
}

// Convert never applies the pattern to a date, or %Y-%d-%m would swap day and month at each modify.
func (t date) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	if !v.IsDate() {
		return byText(s, t, v)
	}
	iso := s.Text(v)
	end := strings.IndexAny(iso, "T ")
	switch {
	case t.keepsTime || end < 0:
		return v, nil
	case strings.HasSuffix(iso, " BC"):
		return s.Exact(iso[:end] + " BC"), nil
	}
	return s.Exact(iso[:end]), nil
}

// Spelling writes a date by the first pattern of its type from which it is read back, or else as it is.
func Spelling(s *wm.Symbols, t wm.Type, v wm.Value) string {
	own, _ := t.(date)
	if instant, _, ok := wm.ParseDate(s.Text(v)); ok {
		for _, pattern := range own.patterns {
			text := pattern.Spell(instant)
			if back, err := t.Read(s, text); err == nil && back.Instant().Equal(instant) {
				return text
			}
		}
	}
	return s.Text(v)
}

func (t date) Read(s *wm.Symbols, spelling string) (wm.Value, error) {
	spelling, mistake := strings.TrimSpace(spelling), errNotDate
	for _, pattern := range t.patterns {
		var iso string
		if iso, mistake = pattern.ISO(spelling); mistake == nil {
			return s.Exact(iso), nil
		}
	}
	if _, ok := wm.InstantOf(spelling); !ok {
		return wm.Nil, mistake
	}
	return t.Convert(s, s.Exact(spelling))
}

var errNotDate = errors.New(`it is not a date such as 2026-03-31; for another spelling, declare a type such as (date "%d/%m/%Y")`)

// A timestamp is an instant in UTC, with seconds and as much of a fraction as it needs. So equal
// instants have equal texts.
type timestamp struct{}

func (timestamp) String() string       { return "timestamp" }
func (timestamp) IsNumeric() bool      { return false }
func (t timestamp) Unrounded() wm.Type { return t }

func (t timestamp) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	if !v.IsDate() {
		return byText(s, t, v)
	}
	if year := v.Instant().Year(); v.IsFarDate() && (year < 1 || year > 9999) {
		return v, nil
	}
	return inUTC(s, v.Instant())
}

func (timestamp) Read(s *wm.Symbols, spelling string) (wm.Value, error) {
	spelling = strings.TrimSpace(spelling)
	instant, _, ok := wm.ParseDate(spelling)
	if !ok {
		if _, far := wm.InstantOf(spelling); far {
			return timestamp{}.Convert(s, s.Exact(spelling))
		}
		return wm.Nil, errors.New("it is not a time such as 2026-03-31T09:30:00Z")
	}
	return inUTC(s, instant)
}

func inUTC(s *wm.Symbols, instant time.Time) (wm.Value, error) {
	v := s.Exact(instant.UTC().Format(time.RFC3339Nano))
	if !v.IsDate() {
		return wm.Nil, errors.New("in UTC its year is not from 0 to 9999")
	}
	return v, nil
}
