package observe

import (
	"slices"
	"strings"
	"unicode"

	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/wm"
)

// A near miss is a value on one side of a join that has no equal on the other, but a twin: the same
// text in other letter case, or 7 for |7|.
//
// Finding twins takes an index of both sides. Nearly all joins are spared it, because a summary of
// how each side is spelled shows that there can be none.

// spellings sums up the values that a field has had.
type spellings struct {
	// A bit for each letter that was seen in that case. The upper half is for letters that follow a
	// letter, so that Capitalised Names do not count as having both cases.
	upper, lower      uint64
	numbers, numerals bool // the second is text that may spell a number
}

func (s spellings) with(symbols *wm.Symbols, v wm.Value) spellings {
	if v.IsNumber() {
		s.numbers = true
		return s
	}
	half, numeral := 0, true
	for _, r := range symbols.Text(v) {
		switch {
		case 'a' <= r && r <= 'z', r > unicode.MaxASCII && unicode.IsLower(r):
			s.lower |= 1 << (half + int(r&31))
		case 'A' <= r && r <= 'Z', r > unicode.MaxASCII && unicode.IsUpper(r):
			s.upper |= 1 << (half + int(unicode.ToLower(r)&31))
		default:
			half, numeral = 0, numeral && ('0' <= r && r <= '9' || r == '-' || r == '.')
			continue
		}
		half, numeral = 32, false
	}
	s.numerals = s.numerals || numeral && !v.IsDate()
	return s
}

func (s spellings) mayHaveTwinsIn(t spellings) bool {
	return s.upper&t.lower != 0 || s.lower&t.upper != 0 || s.numbers && t.numerals || s.numerals && t.numbers
}

type watchedJoin struct {
	*expect.Join
	doubted   bool              // the spellings allow twins
	listed    bool              // in Misfits.unsettled
	twins     map[string][]twin // by text in lower case; nil until the first match after the doubt
	ambiguous []string          // the keys with several twins that have changed since the last match
}

// A twin is a value, and how many elements have it on each side.
type twin struct {
	value  wm.Value
	counts [2]int
}

func (m *Misfits) joinChanged(f *watchedField, was, v wm.Value) {
	before := f.spellings
	if !v.IsNil() && !f.spelled.has(m.space.Symbols, v) {
		f.spelled.add(m.space.Symbols, v)
		f.spellings = before.with(m.space.Symbols, v)
	}
	for _, j := range f.joins {
		if !j.doubted && f.spellings == before {
			continue
		}
		side := slices.Index(j.Sides[:], f.Field)
		switch {
		case j.twins != nil:
			j.count(m.space.Symbols, side, was, -1)
			j.count(m.space.Symbols, side, v, 1)
		case !j.doubted:
			j.doubted = f.spellings.mayHaveTwinsIn(m.field(j.Sides[1-side]).spellings)
		}
		if j.doubted && !j.listed && (j.twins == nil || len(j.ambiguous) > 0) {
			j.listed, m.unsettled = true, append(m.unsettled, j)
		}
	}
}

func (j *watchedJoin) count(symbols *wm.Symbols, side int, v wm.Value, by int) {
	if v.IsNil() {
		return
	}
	key := strings.ToLower(symbols.Text(v))
	if v.IsWhole() {
		key = symbols.Text(wm.Int(v.Int()))
	}
	twins := j.twins[key]
	at := slices.IndexFunc(twins, func(t twin) bool { return t.value.Equal(v) })
	if at < 0 {
		at, twins = len(twins), append(twins, twin{value: v})
		j.twins[key] = twins
	}
	if twins[at].counts[side] += by; twins[at].counts == [2]int{} {
		if j.twins[key] = slices.Delete(twins, at, at+1); len(twins) == 1 {
			delete(j.twins, key)
		}
	} else if len(twins) > 1 && by > 0 {
		j.ambiguous = append(j.ambiguous, key)
	}
}

// settleJoins looks for near misses. It waits for a match, since until then the equal may yet come.
func (m *Misfits) settleJoins() error {
	for _, j := range m.unsettled {
		j.listed = false
		sides := [2]*watchedField{m.field(j.Sides[0]), m.field(j.Sides[1])}
		why := cause{sides[0].Class, sides[0].Index, missedJoin, sides[1].Class}
		if m.told[why] || !m.hasData(sides[0]) && !m.hasData(sides[1]) {
			j.twins, j.ambiguous = nil, nil
			continue
		}
		if j.twins == nil {
			m.index(j)
		}
		for _, key := range j.ambiguous {
			if side, v, other, found := nearMiss(j.twins[key]); found {
				m.tellNearMiss(why, j, sides[side], v, sides[1-side], other)
				break
			}
		}
		j.ambiguous = nil
	}
	m.unsettled = m.unsettled[:0]
	return nil
}

func (m *Misfits) index(j *watchedJoin) {
	j.twins = map[string][]twin{}
	for e := range m.space.Memory.All() {
		for side, f := range j.Sides {
			if e.Class() == f.Class {
				j.count(m.space.Symbols, side, e.Field(f.Index), 1)
			}
		}
	}
}

func nearMiss(twins []twin) (side int, v, other wm.Value, found bool) {
	for _, t := range twins {
		for side := range t.counts {
			at := slices.IndexFunc(twins, func(u twin) bool { return u.counts[1-side] > 0 })
			if t.counts[side] > 0 && t.counts[1-side] == 0 && at >= 0 {
				return side, t.value, twins[at].value, true
			}
		}
	}
	return 0, wm.Nil, wm.Nil, false
}

func (m *Misfits) tellNearMiss(why cause, j *watchedJoin, f *watchedField, v wm.Value, g *watchedField, w wm.Value) {
	if !m.hasData(f) {
		f, v, g, w = g, w, f, v
	}
	reason := "their letter case differs, and so they do not join"
	if v.IsNumber() != w.IsNumber() {
		reason = "one is a number and the other text, and so they do not join"
	}
	m.tell(why, f, v, j.Site, "looks like "+m.show(w)+" in "+m.place(g, w).String()+", but "+reason)
}
