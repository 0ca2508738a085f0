package wm

import (
	"slices"
	"strings"
)

// Symbols interns the text of symbols.
//
// A word, which is how a program spells a symbol without quotes, ignores letter case: the first
// spelling of a word names the symbol and later spellings find it. Exact text never folds.
//
// A table may extend a frozen base table, so that the engines of one program share its symbols
// and each owns only those that it makes.
type Symbols struct {
	base    *Symbols
	first   uint64 // the id of symbols[0]; smaller ids belong to base
	symbols []symbol
	dates   []Value // beside symbols, as far as the last date: its value, so that its text is parsed once
	exact   textIndex
	words   map[string]uint32 // by folded spelling, where exact would not find the word by that
	free    []uint32          // ids that Sweep has released
	block   *strings.Builder  // has room for more texts; see copyText
	folds   bool              // words ignore letter case
	bytes   int               // of the text of the symbols
	marks   int               // calls of Mark since the last Sweep
}

type symbol struct {
	text   string
	word   bool // a word spelled as text finds this symbol
	kept   bool // never collected
	marked bool // survives the next Sweep
	free   bool
	date   bool
}

// NewSymbols returns a table that holds only nil and nilText.
func NewSymbols(caseSensitive bool) *Symbols {
	s := &Symbols{folds: !caseSensitive}
	s.Keep(s.Word("nil"))
	s.symbols = append(s.symbols, symbol{text: "nil", kept: true})
	return s
}

// Extend returns an empty table on top of s, which must not change afterwards.
func (s *Symbols) Extend() *Symbols {
	return &Symbols{base: s, first: s.first + uint64(len(s.symbols)), folds: s.folds}
}

// Fold returns the spelling under which a name is looked up.
func (s *Symbols) Fold(name string) string {
	if s.folds {
		return strings.ToLower(name)
	}
	return name
}

// Exact returns the symbol with exactly this text.
func (s *Symbols) Exact(text string) Value {
	hash := hashText(text)
	if v, ok := s.find(text, hash); ok {
		return v
	}
	return s.add(text, hash)
}

// Expect says that some texts are about to be looked up, and changes nothing. In a large table each
// lookup would wait for main memory; here those waits overlap.
func (s *Symbols) Expect(texts []string) { s.exact.warm(texts) }

// FindExact is Exact for a symbol that may not exist.
func (s *Symbols) FindExact(text string) (Value, bool) { return s.find(text, hashText(text)) }

func (s *Symbols) find(text string, hash uint32) (Value, bool) {
	for table := s; table != nil; table = table.base {
		if place, ok := table.exact.find(table.symbols, text, hash); ok {
			return table.valueAt(place), true
		}
	}
	return Nil, false
}

// Word returns the symbol that a program means by this text without quotes.
func (s *Symbols) Word(text string) Value {
	v, spelled := s.FindExact(text)
	if spelled && s.at(v).word {
		return v
	}
	folded := s.Fold(text)
	if word, ok := s.findFolded(folded, folded != text); ok {
		return word
	}
	if !spelled {
		v = s.add(text, hashText(text))
	}
	if s.owns(v) {
		s.at(v).word = true
	}
	if folded != text || !s.owns(v) {
		if s.words == nil {
			s.words = map[string]uint32{}
		}
		s.words[strings.Clone(folded)] = v.id()
	}
	return v
}

// Data is Exact for text from a data file or a database, where the text "nil" is not a missing
// value and so must differ from Nil.
func (s *Symbols) Data(text string) Value {
	if text == "nil" {
		return nilText
	}
	return s.Exact(text)
}

// nilText is the symbol that prints as nil but is not Nil. Only Data returns it.
var nilText = Value{bits: 1}

// Loose returns the symbol with exactly this text or, failing that, the word that it spells. If
// neither exists it is Exact. It is for text that does not say whether it was meant as quoted.
func (s *Symbols) Loose(text string) Value {
	if v, ok := s.FindExact(text); ok {
		return v
	}
	if v, ok := s.FindWord(text); ok {
		return v
	}
	return s.add(text, hashText(text))
}

// FindWord is Word for a symbol that may not exist.
func (s *Symbols) FindWord(text string) (Value, bool) { return s.findFolded(s.Fold(text), true) }

func (s *Symbols) findFolded(folded string, tryExact bool) (Value, bool) {
	for table := s; table != nil; table = table.base {
		if id, ok := table.words[folded]; ok {
			return s.valueOf(id), true
		}
	}
	if tryExact {
		if v, ok := s.FindExact(folded); ok && s.at(v).word {
			return v, true
		}
	}
	return Nil, false
}

// copyText copies a text, so that a symbol does not keep its whole source file alive. A program's own
// table never forgets a symbol, so it packs their texts into blocks.
func (s *Symbols) copyText(text string) string {
	const largestBlock = 1 << 16
	if s.base != nil || len(text) > largestBlock/8 {
		return strings.Clone(text)
	}
	if s.block == nil || s.block.Cap()-s.block.Len() < len(text) {
		s.block = &strings.Builder{}
		s.block.Grow(min(s.bytes+len(text)+256, largestBlock))
	}
	s.block.WriteString(text)
	return s.block.String()[s.block.Len()-len(text):]
}

func (s *Symbols) add(text string, hash uint32) Value {
	sym := symbol{text: s.copyText(text)}
	s.bytes += len(text)
	place := len(s.symbols)
	if n := len(s.free); n > 0 {
		place, s.free = int(uint64(s.free[n-1])-s.first), s.free[:n-1]
		s.symbols[place] = sym
	} else {
		if place == cap(s.symbols) { // double it: append grows a large slice by a quarter, and so copies more
			s.symbols = slices.Grow(s.symbols, place)
		}
		s.symbols = append(s.symbols, sym)
	}
	s.exact.add(hash, place)
	instant, _, isDate := ParseDate(text)
	kind := uint64(0)
	if !isDate {
		instant, isDate = parseFarDate(text)
		kind = farKind
	}
	if isDate {
		s.dates = append(s.dates, make([]Value, max(place+1-len(s.dates), 0))...)
		s.dates[place], s.symbols[place].date = dateValue(uint32(s.first)+uint32(place), instant), true
		s.dates[place].tag |= kind
	}
	return s.valueAt(place)
}

// valueAt returns the value of one of this table's own symbols.
func (s *Symbols) valueAt(place int) Value {
	if s.symbols[place].date {
		return s.dates[place]
	}
	return Value{bits: s.first + uint64(place)}
}

func (s *Symbols) valueOf(id uint32) Value {
	for uint64(id) < s.first {
		s = s.base
	}
	return s.valueAt(int(uint64(id) - s.first))
}

// BaseID returns a small number for a symbol of the base table. Those are never collected, so no
// other symbol will have it.
func (s *Symbols) BaseID(v Value) (id uint32, ok bool) {
	return v.id(), !v.IsNumber() && uint64(v.id()) < s.first
}

func (s *Symbols) owns(v Value) bool {
	return (!v.IsNumber() || v.family() == wideFamily) && uint64(v.id()) >= s.first
}

func (s *Symbols) at(v Value) *symbol {
	id := uint64(v.id())
	for id < s.first {
		s = s.base
	}
	return &s.symbols[id-s.first]
}

// Text returns the text of a symbol or the digits of a number.
func (s *Symbols) Text(v Value) string {
	if v.IsNumber() {
		return string(s.AppendNumber(nil, v))
	}
	return s.at(v).text
}

// Compare puts numbers first, by size, and then symbols, by text.
func (s *Symbols) Compare(a, b Value) int {
	if a.IsNumber() || b.IsNumber() {
		return s.CompareQuickly(a, b)
	}
	return strings.Compare(s.at(a).text, s.at(b).text)
}

// Len returns the number of symbols that this table holds beyond its base.
func (s *Symbols) Len() int { return len(s.symbols) - len(s.free) }

// Weight is Len with a long text counting as many symbols, so that it follows their memory.
func (s *Symbols) Weight() int { return s.Len() + s.bytes/512 }

// Keep protects v from Sweep for good, and returns it.
func (s *Symbols) Keep(v Value) Value {
	if s.owns(v) {
		s.at(v).kept = true
	}
	return v
}

// Mark protects values from the next Sweep.
func (s *Symbols) Mark(values []Value) {
	s.marks++
	for _, v := range values {
		if s.owns(v) {
			s.at(v).marked = true
		}
	}
}

// Sweep forgets the symbols of this table that are neither kept nor marked. It must have a base.
// It returns how often Mark was called for it, as a measure of the work.
func (s *Symbols) Sweep() (marks int) {
	marks, s.marks = s.marks, 0
	s.exact.clear()
	for i := range s.symbols {
		sym := &s.symbols[i]
		if sym.kept || sym.marked {
			sym.marked = false
			s.exact.add(hashText(sym.text), i)
			continue
		}
		if sym.free {
			continue
		}
		if sym.word {
			delete(s.words, s.Fold(sym.text))
		}
		s.bytes -= len(sym.text)
		*sym = symbol{free: true}
		s.free = append(s.free, uint32(s.first)+uint32(i))
	}
	return marks
}
