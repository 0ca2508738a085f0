package builtin

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Package fmt cannot do the work of format: it rounds a float in binary, knows no decimals or
// thousands, and reports a mistake inside its result.

// A slot is a directive of a template, such as %-8.2f, with the literal text before it.
type slot struct {
	before               string
	verb                 byte
	left, zeros, grouped bool
	width, precision     int // the precision is -1 if there is none
}

const widestSlot = 10_000

// parseTemplate returns the slots, which must be as many as the values, and the text after them.
func parseTemplate(template string, values int) (slots []slot, tail string, err error) {
	var literal strings.Builder
	for rest, more := template, true; more; {
		var text string
		text, rest, more = strings.Cut(rest, "%")
		literal.WriteString(text)
		if strings.HasPrefix(rest, "%") {
			literal.WriteByte('%')
			rest = rest[1:]
		} else if more {
			s := slot{before: literal.String()}
			if rest, err = s.parse(rest); err != nil {
				return nil, "", err
			}
			slots = append(slots, s)
			literal.Reset()
		}
	}
	if len(slots) != values {
		return nil, "", fmt.Errorf("%q takes %d value%s, but is given %d", diag.Shorten(template), len(slots), plural(len(slots)), values)
	}
	return slots, literal.String(), nil
}

func plural(n int) string {
	if n == 1 {
		return ""
	}
	return "s"
}

// parse reads what follows a percent sign, and returns the rest.
func (s *slot) parse(text string) (rest string, err error) {
	rest = strings.TrimLeft(text, "-0,")
	flags := text[:len(text)-len(rest)]
	s.left, s.zeros, s.grouped = strings.Contains(flags, "-"), strings.Contains(flags, "0"), strings.Contains(flags, ",")
	s.width, rest = cutCount(rest)
	if after, found := strings.CutPrefix(rest, ","); found { // Python has it after the width
		s.grouped, rest = true, after
	}
	if s.precision = -1; strings.HasPrefix(rest, ".") {
		s.precision, rest = cutCount(rest[1:])
	}
	verb, size := utf8.DecodeRuneInString(rest)
	rest = rest[size:]
	switch spelled := text[:len(text)-len(rest)]; {
	case verb != 's' && verb != 'd' && verb != 'f':
		return "", fmt.Errorf("%q is none of %%s, %%d and %%f; a percent sign is written %%%%", "%"+diag.Shorten(spelled))
	case s.width > widestSlot || s.precision > wm.MaxScale:
		return "", fmt.Errorf("%%%s passes the limit of %d for a width or %d for a precision", diag.Shorten(spelled), widestSlot, wm.MaxScale)
	case verb == 's' && s.grouped:
		return "", fmt.Errorf("%%%s has a comma, which is for %%d and %%f", diag.Shorten(spelled))
	}
	s.verb = byte(verb)
	return rest, nil
}

// cutCount reads leading digits. A count that is too large stays just over every limit.
func cutCount(text string) (n int, rest string) {
	for ; text != "" && text[0] >= '0' && text[0] <= '9'; text = text[1:] {
		n = min(10*n+int(text[0]-'0'), widestSlot+1)
	}
	return n, text
}

func checkFormat(symbols *wm.Symbols, arguments []ir.Expr) (err error) {
	if template, known := constantText(symbols, arguments, 0); known {
		_, _, err = parseTemplate(template, len(arguments)-1)
	}
	return err
}

func format(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	template, err := textOf(env, arguments[0])
	if err != nil {
		return wm.Nil, err
	}
	slots, tail, err := parseTemplate(template, len(arguments)-1)
	if err != nil {
		return wm.Nil, err
	}
	var out strings.Builder
	for i, s := range slots {
		sign, body, err := s.spell(env, arguments[i+1])
		if err != nil {
			return wm.Nil, err
		}
		out.WriteString(s.before)
		if out.WriteString(s.pad(sign, body)); out.Len()+len(tail) > longestText {
			return wm.Nil, errTooLong
		}
	}
	return env.Symbols.Data(out.String() + tail), nil
}

// spell gives the sign apart, since zeros go after it.
func (s *slot) spell(env *ir.Env, v wm.Value) (sign, body string, err error) {
	if s.verb == 's' {
		if body = env.Symbols.Text(v); s.precision >= 0 {
			body = body[:offsetAfter(body, int64(s.precision))]
		}
		return "", body, nil
	}
	if err := needNumber(env, v); err != nil {
		return "", "", err
	}
	places, leastDigits := s.precision, 0
	if s.verb == 'd' {
		places, leastDigits = 0, s.precision
	} else if places < 0 {
		places = 6
	}
	d := rounded(env, v, places)
	if s.verb == 'd' && d.Cmp(env.Symbols.ToDecimal(v)) != 0 {
		return "", "", fmt.Errorf("%%d takes a whole number, not %s; %%.0f would round it", show(env, v))
	}
	if d.Sign() < 0 {
		sign = "-"
	}
	body = wm.SpellDecimal(d.Abs())
	if body = strings.Repeat("0", max(leastDigits-len(body), 0)) + body; s.grouped {
		body = groupThousands(body)
	}
	return sign, body, nil
}

func groupThousands(digits string) string {
	whole, _, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func (s *slot) pad(sign, body string) string {
	switch room := max(s.width-len(sign)-utf8.RuneCountInString(body), 0); {
	case s.left:
		return sign + body + strings.Repeat(" ", room)
	case s.zeros:
		return sign + strings.Repeat("0", room) + body
	default:
		return strings.Repeat(" ", room) + sign + body
	}
}
