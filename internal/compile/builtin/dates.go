package builtin

import (
	"fmt"
	"strings"
	"time"

	dec "github.com/shopspring/decimal"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/datepattern"
	"github.com/c5/c5/wm"
)

const keepTheTime = "; put the time in an element, as with (make clock (now)), and match that"

var dateFunctions = table{
	"date": {Signature: takes(1, 2, `(date text ["pattern"])`), Eval: date, Check: checkConstant(1, datepattern.Compile), Result: ir.Symbols,
		Takes: []ir.Sort{ir.DateSort}, Gives: ir.DateSort,
		Summary: "give the date that a text spells, by a pattern such as %d/%m/%Y"},
	"today": {Signature: takes(0, 0, "(today)"), Eval: clock(time.DateOnly), Result: ir.Symbols, Impure: true, Instead: keepTheTime,
		Gives:   ir.DateSort,
		Summary: "give the day, which stays the same until the next commit"},
	"now": {Signature: takes(0, 0, "(now)"), Eval: clock(time.RFC3339Nano), Result: ir.Symbols, Impure: true, Instead: keepTheTime,
		Gives:   ir.DateSort,
		Summary: "give the day and the time, which stay the same until the next commit"},
	"add-days": {Signature: takes(2, 2, "(add-days date days)"), Eval: shift(addDays), Result: ir.Symbols,
		Takes: []ir.Sort{ir.DateSort, ir.NumberSort}, Gives: ir.DateSort,
		Summary: "move a date by whole days"},
	"add-months": {Signature: takes(2, 2, "(add-months date months)"), Eval: shift(addMonths), Result: ir.Symbols,
		Takes: []ir.Sort{ir.DateSort, ir.NumberSort}, Gives: ir.DateSort,
		Summary: "move a date by whole months, at most to the last day of the month"},
	"add-seconds": {Signature: takes(2, 2, "(add-seconds date seconds)"), Eval: addSeconds, Result: ir.Symbols,
		Takes: []ir.Sort{ir.DateSort, ir.NumberSort}, Gives: ir.DateSort,
		Summary: "move a date by seconds"},
	"days-between": {Signature: takes(2, 2, "(days-between from to)"), Eval: daysBetween, Result: ir.Integers,
		Takes: []ir.Sort{ir.DateSort, ir.DateSort}, Gives: ir.NumberSort,
		Summary: "count the days of the calendar from one date to another"},
	"seconds-between": {Signature: takes(2, 2, "(seconds-between from to)"), Eval: secondsBetween, Result: ir.Integers | ir.Decimals,
		Takes: []ir.Sort{ir.DateSort, ir.DateSort}, Gives: ir.NumberSort,
		Summary: "count the seconds from one instant to another"},
	"year": {Signature: takes(1, 1, "(year date)"), Eval: part(time.Time.Year), Result: ir.Integers,
		Takes: []ir.Sort{ir.DateSort}, Gives: ir.NumberSort,
		Summary: "give the year of a date"},
	"month": {Signature: takes(1, 1, "(month date)"), Eval: part(time.Time.Month), Result: ir.Integers,
		Takes: []ir.Sort{ir.DateSort}, Gives: ir.NumberSort,
		Summary: "give the month of a date, from 1 to 12"},
	"day": {Signature: takes(1, 1, "(day date)"), Eval: part(time.Time.Day), Result: ir.Integers,
		Takes: []ir.Sort{ir.DateSort}, Gives: ir.NumberSort,
		Summary: "give the day of the month"},
	"weekday": {Signature: takes(1, 1, "(weekday date)"), Eval: part(weekday), Result: ir.Integers,
		Takes: []ir.Sort{ir.DateSort}, Gives: ir.NumberSort,
		Summary: "give the day of the week, from 1 for Monday to 7"},
}

const (
	lastYear    = 9999
	secondsADay = 24 * 60 * 60
	// A step longer than all the years is refused before it can overflow inside package time.
	mostDays = (lastYear + 1) * 366
)

func needDates(env *ir.Env, values ...wm.Value) error {
	for _, v := range values {
		if !v.IsDate() || v.IsFarDate() {
			return expected(env, "a date such as 2026-03-01", v)
		}
	}
	return nil
}

// written returns a date in its own zone, and the layout of its spelling less any fraction.
func written(env *ir.Env, date wm.Value) (t time.Time, layout string) {
	text := env.Symbols.Text(date)
	if len(text) == len(time.DateOnly) {
		return date.Instant(), time.DateOnly
	}
	t, layout, _ = wm.ParseDate(text)
	return t, layout
}

func date(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	v := arguments[0]
	if len(arguments) == 1 {
		if trimmed := env.Symbols.Data(strings.TrimSpace(env.Symbols.Text(v))); trimmed.IsDate() {
			return trimmed, nil
		}
		return wm.Nil, fmt.Errorf(`%w; another spelling needs a pattern such as "%%d/%%m/%%Y"`, needDates(env, v))
	}
	text, source, err := twoTexts(env, arguments)
	if err != nil {
		return wm.Nil, err
	}
	pattern, err := compiled(&env.DatePatterns, source, datepattern.Compile)
	if err != nil {
		return wm.Nil, err
	}
	switch iso, err := pattern.ISO(text); {
	case err == nil:
		return env.Symbols.Exact(iso), nil
	case v.IsDate(): // converted already
		return v, nil
	default:
		return wm.Nil, fmt.Errorf("%s is no date: %w", show(env, v), err)
	}
}

func clock(layout string) evaluator {
	return func(env *ir.Env, _ []wm.Value) (wm.Value, error) {
		v := env.Symbols.Exact(env.Now().Format(layout))
		return v, needDates(env, v)
	}
}

func addDays(t time.Time, days int) time.Time { return t.AddDate(0, 0, days) }

func addMonths(t time.Time, months int) time.Time {
	moved := t.AddDate(0, months, 0)
	if moved.Day() != t.Day() { // it has run over into the next month
		return moved.AddDate(0, 0, -moved.Day())
	}
	return moved
}

func shift(add func(time.Time, int) time.Time) evaluator {
	return func(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
		if err := needDates(env, arguments[0]); err != nil {
			return wm.Nil, err
		}
		n, err := wholeOf(env, arguments[1])
		if err != nil {
			return wm.Nil, err
		}
		if n < -mostDays || n > mostDays {
			return wm.Nil, outOfRange(env, arguments)
		}
		t, layout := written(env, arguments[0])
		return respell(env, arguments, add(t, int(n)), layout)
	}
}

func addSeconds(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	if err := needDates(env, arguments[0]); err != nil {
		return wm.Nil, err
	}
	step := arguments[1]
	if err := needNumber(env, step); err != nil {
		return wm.Nil, err
	}
	if step.Float() < -mostDays*secondsADay || step.Float() > mostDays*secondsADay {
		return wm.Nil, outOfRange(env, arguments)
	}
	seconds, nanoseconds := step.Int(), int64(0)
	if !step.IsWhole() {
		whole, fraction := rounded(env, step, 9).QuoRem(dec.NewFromInt(1), 0)
		seconds, nanoseconds = whole.IntPart(), fraction.Shift(9).IntPart()
	}
	t, layout := written(env, arguments[0])
	t = time.Unix(t.Unix()+seconds, int64(t.Nanosecond())+nanoseconds).In(t.Location())
	if layout == time.DateOnly {
		layout += "T15:04:05"
	} else if !strings.Contains(layout, "04:05") && (t.Second() != 0 || t.Nanosecond() != 0) {
		layout = strings.Replace(layout, "15:04", "15:04:05", 1)
	}
	return respell(env, arguments, t, layout)
}

// respell spells the result of moving arguments[0]. Its fraction of a second has as many digits as
// before, or as it needs.
func respell(env *ir.Env, arguments []wm.Value, t time.Time, layout string) (wm.Value, error) {
	if t.Year() < 0 || t.Year() > lastYear {
		return wm.Nil, outOfRange(env, arguments)
	}
	if strings.Contains(layout, "04:05") {
		original, point, digits := env.Symbols.Text(arguments[0]), ".", len(t.Format(".999999999"))-1
		if at := strings.IndexAny(original, ".,"); at >= 0 {
			fraction := original[at+1:]
			point, digits = original[at:at+1], max(digits, len(fraction)-len(strings.TrimLeft(fraction, "0123456789")))
		}
		if digits > 0 {
			layout = strings.Replace(layout, "04:05", "04:05"+point+strings.Repeat("0", min(digits, 9)), 1)
		}
	}
	return env.Symbols.Exact(t.Format(layout)), nil
}

func outOfRange(env *ir.Env, arguments []wm.Value) error {
	return fmt.Errorf("%s moved by %s is outside the years 0 to %d", show(env, arguments[0]), show(env, arguments[1]), lastYear)
}

// daysBetween goes by the days as they are written, whatever the times and the zones.
func daysBetween(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	if err := needDates(env, arguments...); err != nil {
		return wm.Nil, err
	}
	midnight := func(date wm.Value) int64 {
		t, _ := written(env, date)
		return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix()
	}
	return wm.Int((midnight(arguments[1]) - midnight(arguments[0])) / secondsADay), nil
}

// secondsBetween does without time.Duration, which ends at 292 years.
func secondsBetween(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	if err := needDates(env, arguments...); err != nil {
		return wm.Nil, err
	}
	from, to := arguments[0].Instant(), arguments[1].Instant()
	seconds, nanoseconds := to.Unix()-from.Unix(), int64(to.Nanosecond()-from.Nanosecond())
	if nanoseconds == 0 {
		return wm.Int(seconds), nil
	}
	return env.Symbols.Decimal(dec.New(seconds, 0).Add(dec.New(nanoseconds, -9)).Normalize())
}

func weekday(t time.Time) int { return (int(t.Weekday())+6)%7 + 1 }

func part[N ~int](of func(time.Time) N) evaluator {
	return func(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
		if err := needDates(env, arguments[0]); err != nil {
			return wm.Nil, err
		}
		t, _ := written(env, arguments[0])
		return wm.Int(int64(of(t))), nil
	}
}
