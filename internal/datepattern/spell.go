package datepattern

import (
	"strings"
	"time"
)

var writtenLayouts = map[byte]string{
	'Y': "2006", 'y': "06", 'm': "01", 'b': "Jan", 'B': "January", 'd': "02", 'e': "2", 'j': "002", 'a': "Mon", 'A': "Monday",
	'H': "15", 'I': "03", 'p': "PM", 'M': "04", 'S': "05", 'z': "-0700", 'F': time.DateOnly, 'T': time.TimeOnly,
}

// Spell writes an instant by the pattern, which drops whatever it has no field for.
func (p *Pattern) Spell(instant time.Time) string {
	var out strings.Builder
	for i := 0; i < len(p.source); i++ {
		if p.source[i] != '%' {
			out.WriteByte(p.source[i])
			continue
		}
		switch i++; p.source[i] {
		case '%':
			out.WriteByte('%')
		case 'f':
			out.WriteString(strings.TrimSuffix(instant.Format(".000000000")[1:], "000"))
		default:
			out.WriteString(instant.Format(writtenLayouts[p.source[i]]))
		}
	}
	return out.String()
}
