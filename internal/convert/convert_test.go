package convert

import (
	"strings"
	"testing"

	"github.com/c5/c5/wm"
)

func TestRead(t *testing.T) {
	cents, _ := Decimal(2)
	swapped, _ := Date("%Y-%d-%m")
	timed, _ := Date("%d.%m.%Y %H:%M")
	for _, c := range []struct {
		as         wm.Type
		text, want string
	}{
		{cents, "0.005", "0.01"}, {cents, "-0.005", "-0.01"}, {cents, "-0.004", "0.00"}, {cents, "0.0009", "0.00"},
		{cents, "9.995", "10.00"}, {cents, " +12. ", "12.00"}, {cents, ".5", "0.50"}, {cents, "1e-9999", "0.00"},
		{cents, "0." + strings.Repeat("3", 60), "0.33"}, {cents, "1e99999", wm.ErrTooManyDigits.Error()},
		{cents, "NaN", "it is not a number"}, {cents.Unrounded(), "1.005", "1.005"},
		{Named("integer"), "1e3", "1000"}, {Named("integer"), "9007199254740993.0", "9007199254740993"},
		{Named("integer"), "1.0000000000000000000001", "it is not a whole number"},
		{Named("float"), "100000000000000000000000", "1.0e+23"}, {Named("float"), "1e999", errTooLarge.Error()},
		{Named("boolean"), "False", "false"},
		{Named("date"), "2026-03-01T23:30-05:00", "2026-03-01"},
		{swapped, "2026-03-04", "2026-04-03"}, {timed, "1.3.2026 9:30", "2026-03-01T09:30:00"},
		{Named("timestamp"), "2026-03-01", "2026-03-01T00:00:00Z"},
		{Named("timestamp"), "2026-03-01 23:30:00.50-05", "2026-03-02T04:30:00.5Z"},
	} {
		symbols := wm.NewSymbols(false)
		v, err := c.as.Read(symbols, c.text)
		got := symbols.Text(v)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s as %s: got %s, want %s", c.text, c.as, got, c.want)
		}
		if again, err := c.as.Convert(symbols, v); again != v || err != nil {
			t.Errorf("%s as %s: converting it again gives %s, %v", c.text, c.as, symbols.Text(again), err)
		}
	}
}
