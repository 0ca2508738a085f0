package datafile

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A verdict says what a row is that may be a total. Its label never decides, since a customer can be
// named Total: its numbers must be the sums of the rows above.
type verdict uint8

const (
	isData verdict = iota
	isDoubtful
	isTotal
)

const totalLabels = "total totals subtotal sub-total sum summe gesamt gesamtsumme totale totaal totaux somme suma summa 合計 合计"

// mayBeTotal reports whether the current row starts with the label of a total, or is the last and starts
// with nothing. It is asked of every row.
func mayBeTotal(rows *records) bool {
	if first := rows.cells[0].text; first != "" {
		return isLabel(first)
	}
	first := slices.IndexFunc(rows.cells, isFilled)
	return first > 0 && (isLabel(rows.cells[first].text) || rows.isLast())
}

func (r *records) isLast() bool {
	for i := r.offset; i < len(r.text); i++ {
		if r.text[i] > ' ' && r.text[i] != r.delimiter && r.text[i] != '"' {
			return false
		}
	}
	return true
}

// isLabel reports whether text starts or ends with a word for a total, as "Total:" and "East Total" do.
func isLabel(text string) bool {
	n := len(text)
	if n < 3 || text[0] <= '9' && text[0] >= '0' {
		return false
	}
	if last := text[n-1] | ' '; n > 6 && (last == 'l' || last == 's' || last == ':') && text[0] > '9' {
		space := strings.LastIndexByte(text, ' ')
		if space > 0 && n-space > len("total") && isWord(strings.TrimSuffix(text[space+1:], ":"), "total totals subtotal") {
			return true
		}
	}
	switch [3]byte{text[0] | ' ', text[1] | ' ', text[2] | ' '} {
	case [3]byte{'t', 'o', 't'}, [3]byte{'s', 'u', 'b'}, [3]byte{'s', 'u', 'm'}, [3]byte{'s', 'o', 'm'}, [3]byte{'g', 'e', 's'},
		[3]byte{"合"[0] | ' ', "合"[1] | ' ', "合"[2] | ' '}:
		word, _, _ := strings.Cut(text, " ")
		return isWord(strings.TrimSuffix(word, ":"), totalLabels)
	}
	return false
}

func isBareLabel(text string) bool {
	return isWord(strings.TrimSuffix(text, ":"), totalLabels) || strings.EqualFold(text, "grand total")
}

// An amount is a number as read with a decimal point and with a decimal comma. A reading that fails is
// NaN.
type amount [2]float64

func amountOf(text string) (a amount, ok bool) {
	if !startsNumber(strings.TrimLeft(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")) || strings.ContainsAny(text, "/:") {
		return a, false
	}
	for i, point := range ".," {
		digits := strings.Map(func(r rune) rune {
			switch {
			case r == point:
				return '.'
			case r == '-' || r == '−' || r == '(':
				return '-'
			case '0' <= r && r <= '9':
				return r
			}
			return -1
		}, text)
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || point == ',' {
			number, err = strconv.ParseFloat(digits, 64)
		}
		if a[i] = number; err != nil {
			a[i] = math.NaN()
		}
		ok = ok || err == nil
	}
	return a, ok
}

// A tally adds up some rows.
type tally struct {
	rows   int
	sums   []amount
	filled []int // by column, the cells that are not empty
}

func newTally(width int) *tally {
	return &tally{sums: make([]amount, width), filled: make([]int, width)}
}

func (t *tally) add(column int, a amount) {
	t.sums[column][0] += a[0]
	t.sums[column][1] += a[1]
	t.filled[column]++
}

// adds reports whether a is the sum of a column, to the nearest cent.
func (t *tally) adds(column int, a amount) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= 0.005+math.Abs(x)*1e-12 }
	return near(a[0], t.sums[column][0]) || near(a[1], t.sums[column][1])
}

// judge compares a row with the tally.
func (t *tally) judge(row []cell, last bool) verdict {
	label := slices.IndexFunc(row, isFilled)
	if label < 0 || !isLabel(row[label].text) {
		label = -1
	}
	var sums, misses, texts, gaps int
	for i := range t.sums {
		if i >= len(row) || row[i].text == "" || row[i].text == "-" {
			if t.filled[i] == t.rows {
				gaps++ // every other row has something here
			}
			continue
		}
		switch a, ok := amountOf(row[i].text); {
		case i == label:
		case !ok:
			texts++
		case !t.adds(i, a):
			misses++ // an average, perhaps
		case a != amount{}:
			sums++
		}
	}
	labelled, several, exact, sparse := label >= 0, t.rows > 1, misses == 0, gaps > 0
	switch {
	case t.rows == 0:
	case texts > 0:
		if labelled && several && sums > 0 {
			return isDoubtful
		}
	case sums > 0 && (labelled && (several && exact || sparse) || several && exact && sparse):
		return isTotal
	case labelled && (sums > 0 || misses > 0 && (sparse || last && isBareLabel(row[label].text))):
		return isDoubtful
	}
	return isData
}

// judgeTotal returns the verdict on a row that may be a total. The first call judges all such rows, in
// one pass: each against all rows above it, and against those since the total before.
func (f *csvFile) judgeTotal(row []cell) verdict {
	if f.totals != nil {
		return f.totals[row[0].offset]
	}
	f.totals = map[int]verdict{}
	width := len(f.columns)
	all, group := newTally(width), newTally(width)
	for rows := f.body.fork(); rows.next(); {
		cells := rows.cells[:min(len(rows.cells), width)]
		if f.repeatsHeader(cells) {
			group = newTally(width)
			continue
		}
		if f.isRemark(cells) {
			continue
		}
		if mayBeTotal(rows) {
			v := max(all.judge(cells, rows.isLast()), group.judge(cells, false))
			if f.totals[cells[0].offset] = v; v == isTotal {
				group = newTally(width)
				continue
			}
		}
		all.rows, group.rows = all.rows+1, group.rows+1
		for i, c := range cells {
			if c.text != "" {
				a, ok := amountOf(c.text)
				if !ok {
					a = amount{}
				}
				all.add(i, a)
				group.add(i, a)
			}
		}
	}
	return f.totals[row[0].offset]
}
