package builtin_test

import (
	"strings"
	"testing"

	"github.com/c5/c5"
)

// evaluate returns what write prints for some calls, or else the error.
func evaluate(t *testing.T, calls string) (string, error) {
	t.Helper()
	program, err := c5.Compile(c5.Text("test.ops", "(write "+calls+")"))
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = program.NewEngine(c5.Options{Stdout: &out}).Run(t.Context())
	return out.String(), err
}

func TestResults(t *testing.T) {
	for _, c := range [][2]string{
		{`(round 2.675 2) (round 1.005 2) (round -0.125 2) (round 3 2) (round 99.995 2)`, "2.68 1.01 -0.13 3.00 100.00"},
		{`(round 0.005 2) (round 0.0005 2) (round -0.001 2) (round 5e-324 2)`, "0.01 0.00 0.00 0.00"},
		{`(round 1250 -2) (round -1249.9 -2) (round 50 -2) (round 7 -1000)`, "1300 -1200 100 0"},
		{`(round 2.5) (round -2.5) (round 0.49999999999999994) (round (decimal "-0.50")) (round 3.0)`, "3 -3 0 -1 3"},
		{`(floor -1.5) (ceiling -1.5) (floor (decimal "-0.001")) (ceiling (decimal "0.001")) (ceiling -0.5)`, "-2 -1 -1 1 0"},
		{`(floor (decimal "9223372036854775807.5"))`, "9223372036854775807"},
		{`(abs -4) (abs -1.5) (abs (decimal "-1.50")) (abs 2.0) (sqrt 16) (sqrt (decimal "2.25"))`, "4 1.5 1.50 2.0 4.0 1.5"},
		{`(least 3 1.5 2) (greatest (decimal "2.00") 2) (least 2026-03-01 2026-03-01T00:30+01:00)`, "1.5 2.00 2026-03-01T00:30+01:00"},
		{`(least 2026-03-01T00:00 2026-03-01) (greatest 2026-03-01 2026-03-01T00:00)`, "2026-03-01 2026-03-01T00:00"},
		{`(number " 012 ") (number "+1.50") (number 7) (decimal "1.50") (decimal 0.1) (decimal "2.5e3")`, "12 1.5 7 1.50 0.1 2500"},

		{`(concat a 1 " " 2.0 nil (decimal "1.10"))`, "a1 2.0nil1.10"},
		{`(upper "straße") (lower "ΟΔΟΣ") (length 90210) (length "") (substring 90210 1 3)`, "STRASSE οδος 5 0 902"},
		{`(format "[%s|%s|%s|%s]" (substring "émile" 2) (substring abc 2 99) (substring abc 9) (substring abc 3 1))`, "[mile|bc||]"},
		{`(replace aaa a bb) (replace abc "" x) (length (lower "NIL"))`, "bbbbbb abc 3"},
		{`(starts-with 90210 90) (contains abc "") (ends-with "ABC" "c") (regexp "ABC" "(?i)b")`, "true true false true"},

		{`(format "%.2f %f %.0f %.2f" 2.675 1 2.5 -0.001)`, "2.68 1.000000 3 0.00"},
		{`(format "%,d %,d %,.1f %12,.2f" 999 -1234567 999.95 1234.5)`, "999 -1,234,567 1,000.0     1,234.50"},
		{`(format "%05d|%-5d|%5d|%.3d|%05s" -42 42 4.0 7 2134)`, "-0042|42   |    4|007|02134"},
		{`(format "%-3s|%3s|%.2s|%s|100%%|%%d" "é" "é" "émile" nil)`, "é  |  é|ém|nil|100%|%d"},
		{`(format "%d %,d" 1e20 9223372036854775807)`, "100000000000000000000 9,223,372,036,854,775,807"},
		{`(length (format "%.1000f" 1e308))`, "1310"},

		{`(date "3/4/2026" "%d/%m/%Y") (date 20260301 "%Y%m%d") (date 2026-03-01 "%d/%m/%Y") (date " 2026-03-01T09:30Z")`,
			"2026-04-03 2026-03-01 2026-03-01 2026-03-01T09:30Z"},
		{`(add-days 2024-02-28 1) (add-days "2026-03-01 09:30" -1) (add-days 2026-03-01T23:30:00.50-0500 1.0)`,
			"2024-02-29 2026-02-28 09:30 2026-03-02T23:30:00.50-0500"},
		{`(add-days 2026-03-01T00:00:00+00:00 1) (add-days 2026-03-01T00:00:00Z 1)`, "2026-03-02T00:00:00+00:00 2026-03-02T00:00:00Z"},
		{`(add-months 2026-01-31 1) (add-months 2024-02-29 12) (add-months 2026-03-31T10:00+01 -13)`, "2026-02-28 2025-02-28 2025-02-28T10:00+01"},
		{`(add-seconds 2026-03-01 -1) (add-seconds 2026-03-01T09:30Z 60) (add-seconds 2026-03-01T09:30Z 5)`,
			"2026-02-28T23:59:59 2026-03-01T09:31Z 2026-03-01T09:30:05Z"},
		{`(add-seconds 2026-03-01T09:30:00+01:00 -1.25) (add-seconds 2026-03-01T09:30:00.500 0.5)`, "2026-03-01T09:29:58.75+01:00 2026-03-01T09:30:01.000"},
		{`(days-between 2026-03-01T23:00 2026-03-02T01:00) (days-between 2026-03-01 2026-01-01) (days-between 0001-01-01 9999-12-31)`, "1 -59 3652058"},
		{`(seconds-between 2026-03-01T01:00+01:00 2026-03-01) (seconds-between 2026-03-01T00:00:01.25 2026-03-01)`, "0 -1.25"},
		{`(seconds-between 1000-01-01 2000-01-01)`, "31556908800"},
		{`(year 2026-12-31T23:30-05:00) (month 2026-12-31T23:30-05:00) (day 2026-12-31T23:30-05:00) (weekday 2026-03-02)`, "2026 12 31 1"},
	} {
		if got, err := evaluate(t, c[0]); got != c[1] || err != nil {
			t.Errorf("%s\n got %s (%v)\nwant %s", c[0], got, err, c[1])
		}
	}
}

func TestMistakes(t *testing.T) {
	for call, want := range map[string]string{
		`(round abc)`:            "round: expected a number, found abc",
		`(abs "12")`:             "found the text |12|; (number ...)",
		`(round 1 0.5)`:          "places from -1000 to 1000, found 0.5",
		`(round 1 999999999999)`: "places from -1000 to 1000",
		`(round 1 40)`:           "too many digits",
		`(round 1e19)`:           "too large for an integer",
		`(ceiling (decimal "9223372036854775807.5"))`: "too large for an integer",
		`(abs -9223372036854775808)`:                  "overflow",
		`(sqrt -1)`:                                   "not negative, found -1",
		`(least 1 2026-03-01)`:                        "a number and a date have no order",
		`(greatest 1 nil)`:                            "a number or a date, found nil",
		`(number "1e999")`:                            "overflow",
		`(number "NaN")`:                              "spells a number",
		`(decimal "1e999")`:                           "too many digits",
		`(decimal "1e999999999999")`:                  "spells a decimal",
		`(decimal "Infinity")`:                        "spells a decimal",
		`(upper nil)`:                                 "expected text, found nil",
		`(substring abc 0)`:                           "counted from 1, found 0",
		`(substring abc 1 -1)`:                        "counted from 1, found -1",
		`(regexp a (concat "("))`:                     "missing closing )",
		`(regexp a (replace (format "%30s" "") " " "a{1000}"))`:   "is too large",
		`(format (concat "%s %s") a)`:                             "takes 2 values, but is given 1",
		`(format "%s" a b)`:                                       "takes 1 value, but is given 2",
		`(format "%d" 1.5)`:                                       "%d takes a whole number, not 1.5",
		`(format "%f" nil)`:                                       "expected a number, found nil",
		`(format "50%")`:                                          "a percent sign is written %%",
		`(format "%99999999999999999999d" 1)`:                     "passes the limit",
		`(format "%.1001f" 1)`:                                    "passes the limit",
		`(replace (format "%9999s" "") " " (format "%9999s" ""))`: "longer than the limit of 16 MiB",
		`(date "3/4/2026")`:                                       "needs a pattern",
		`(date "31/2/2026" "%d/%m/%Y")`:                           "31/2/2026 is no date",
		`(year 2026)`:                                             "expected a date such as 2026-03-01, found 2026",
		`(add-days 2026-03-01 0.5)`:                               "expected a whole number, found 0.5",
		`(add-days 9999-12-31 1)`:                                 "outside the years 0 to 9999",
		`(add-months 2026-03-01 -9223372036854775808)`:            "outside the years",
		`(add-seconds 2026-03-01 1e300)`:                          "outside the years",
	} {
		if got, err := evaluate(t, call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %s (%v)\nwant %s", call, got, err, want)
		}
	}
}
