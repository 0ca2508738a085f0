package spelling

import (
	"strings"
	"testing"

	"github.com/c5/c5/internal/datepattern"
)

func TestAmounts(t *testing.T) {
	// Each gives its numeral under a decimal point, that under a decimal comma, and its unit.
	for text, want := range map[string]string{
		"007": "7|7|", "+45.00": "45.00||", "-$0.25": "-0.25||$", "$-3": "-3|-3|$", "($1,250.50)": "-1250.50||$", "$(5)": "-5|-5|$",
		"1.250,50 €": "|1250.50|€", "(5) €": "-5|-5|€", "12.50-": "-12.50||", "−5": "-5|-5|", "１２．５": "12.5||", "٤٢": "42|42|",
		"CHF 1'250.50": "1250.50||CHF", "1\u202f250,5 kr": "|1250.5|kr", "₹12,34,567": "1234567||₹", "1,250": "1250|1.250|", "R$ 5": "5|5|R$",
		"$5 USD": "5|5|$", "Fr. 5.-": "5|5|Fr.", "12 kg": "12|12|kg", "-3°C": "-3|-3|°C", "12%": "12|12|%", "$.50": ".50||$", "1e3": "1e3|1e3|",
		"$3 million": "3|3|$ million", "1,23,4": "||", "1.2.3": "||", "0,500": "|0.500|",
		"A77": "", "12B": "", "INV 2041": "", "2026-03-31": "", "3/4": "", "--5": "", "(5": "", "<5": "", "5-10": "", "12:30": "", "$": "",
	} {
		got := ""
		if a, ok := ParseAmount(text); ok {
			for _, mark := range []byte(".,") {
				if a.Fits(mark) {
					got += a.Numeral(mark)
				}
				got += "|"
			}
			got += a.Unit
		}
		if got != want {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}

func TestDateForms(t *testing.T) {
	const day = "2026-03-31"
	for text, want := range map[string]string{
		"31.03.2026": day, "3/31/2026": day, "2026/03/31": day, "31 Mar 2026": day, "31-MAR-26": day, "March 31st, 2026": day, "31MAR2026": day,
		"Tuesday, 31 March 2026": day, "2026-3-31": day, "20260331": day, "2026年3月31日": day, "31. 3. 2026": day, "Mar. 31, 2026": day,
		"31st of March 2026": day, "3/31/26": day, "03/04/2026": "2026-04-03 2026-03-04", "31/03/26": day + " 2031-03-26", "Mar 2026": "2026-03-01",
		"03/2026": "2026-03-01", "3/31/2026 9:05 PM": day + "T21:05:00", "31.03.2026, 09:05:07": day + "T09:05:07", "20260331T090507Z": day + "T09:05:07Z",
		"Tue, 31 Mar 2026 09:05:07 GMT": day + "T09:05:07Z", "31/Mar/2026:09:05:07 +0200": day + "T09:05:07+02:00",
		"2026-03-31 09:05:07.25 UTC": day + "T09:05:07.25Z",
		"1250.50":                    "", "123456": "", "10.0.0.1": "", "555-123-4567": "", "31/02/2026": "", "Marcy 2026": "",
	} {
		var got []string
		for _, form := range DateForms(text) {
			pattern, err := datepattern.Compile(form.Pattern)
			if err != nil {
				t.Errorf("%s: %v", text, err)
			} else if iso, err := pattern.ISO(text); err == nil {
				got = append(got, iso)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}
