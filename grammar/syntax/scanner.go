package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// MaxAtom is the length in bytes of the longest atom in program text.
const MaxAtom = 1 << 20

// A Scanner splits text into tokens. It is the only definition of what an atom is: the parser, the
// loader of facts and the accept function all read through it.
type Scanner struct {
	Token  Term // the token that Next found; it has no Items
	Offset int  // just past Token
	text   string
}

// NewScanner returns a scanner that starts at pos.
func NewScanner(pos diag.Pos) Scanner {
	return Scanner{Token: Term{Pos: pos}, Offset: pos.Offset, text: pos.File.Text}
}

type byteClass uint8

const (
	inAtom byteClass = iota
	blank
	punctuation
	unusual // a control character or the start of a longer rune
)

var byteClasses = func() (classes [256]byteClass) {
	for b := range classes {
		switch {
		case strings.IndexByte(" \t\n\r\f\v", byte(b)) >= 0:
			classes[b] = blank
		case strings.IndexByte(`(){}[]^;|"`, byte(b)) >= 0:
			classes[b] = punctuation
		case b < ' ' || b >= 0x7f:
			classes[b] = unusual
		}
	}
	return classes
}()

var punctuationKinds = [128]Kind{'(': List, ')': CloseList, '[': Brackets, ']': CloseBrackets,
	'{': Braces, '}': CloseBraces, '^': Caret}

// upArrow is how the OPS5 manual and terminals of its time print ^.
const upArrow = '↑'

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// SkipBlanks moves Offset past white space and comments.
func (s *Scanner) SkipBlanks() {
	text, i := s.text, s.Offset
	for i < len(text) {
		switch b := text[i]; {
		case byteClasses[b] == blank:
			i++
			continue
		case b == ';':
			if n := strings.IndexByte(text[i:], '\n'); n >= 0 {
				i += n
			} else {
				i = len(text)
			}
			continue
		case b >= utf8.RuneSelf:
			if r, size := utf8.DecodeRuneInString(text[i:]); isBlank(r) {
				i += size
				continue
			}
		}
		break
	}
	s.Offset = i
}

// Next scans a token and returns its kind.
func (s *Scanner) Next() Kind {
	s.SkipBlanks()
	start := s.Offset
	s.Token.Pos.Offset = start
	if start == len(s.text) {
		return s.found(End, "", start)
	}
	switch b := s.text[start]; {
	case b == '|' || b == '"':
		return s.quoted(start, b)
	case byteClasses[b] == punctuation:
		return s.found(punctuationKinds[b], s.text[start:start+1], start+1)
	case byteClasses[b] == unusual:
		switch r, size := utf8.DecodeRuneInString(s.text[start:]); {
		case r == upArrow:
			return s.found(Caret, "^", start+size)
		case unicode.IsControl(r):
			return s.found(Illegal, fmt.Sprintf("control character %U; is this a text file?", r), start+size)
		case strings.ContainsRune("“”„‘’", r):
			return s.found(Illegal, fmt.Sprintf(`curly quote %c; quote a symbol with "..." or |...|`, r), start+size)
		}
	}
	return s.atom(start)
}

func (s *Scanner) found(kind Kind, text string, end int) Kind {
	if len(text) > MaxAtom && !InFormat2(s.Token.Pos.File) {
		kind, text = Illegal, fmt.Sprintf("this atom is longer than the limit of %d bytes", MaxAtom)
	}
	s.Token.Kind, s.Token.Text, s.Offset = kind, text, end
	return kind
}

// quoted scans |...| or "...". In the second a doubled quote stands for one, so that any text
// can be written.
func (s *Scanner) quoted(start int, quote byte) Kind {
	for i, doubled := start+1, false; ; i, doubled = i+1, true {
		n := strings.IndexByte(s.text[i:], quote)
		if n < 0 {
			return s.found(Illegal, fmt.Sprintf("this %c is never closed", quote), start+1)
		}
		if i += n + 1; quote == '"' && i < len(s.text) && s.text[i] == quote {
			continue
		}
		text := s.text[start+1 : i-1]
		if doubled {
			text = strings.ReplaceAll(text, `""`, `"`)
		}
		return s.found(Quoted, text, i)
	}
}

func (s *Scanner) atom(start int) Kind {
	text, end := s.text, start
	variable := text[start] == '<' && start+1 < len(text) && strings.IndexByte("<>=", text[start+1]) < 0
	for end < len(text) {
		b := text[end]
		if byteClasses[b] == inAtom {
			if end++; variable && b == '>' {
				return s.found(Variable, text[start:end], end)
			}
			continue
		}
		if b < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(text[end:])
		if isBlank(r) || r == upArrow || unicode.IsControl(r) {
			break
		}
		end += size
	}
	atom := text[start:end]
	if first := atom[0]; first > '9' || first < '+' {
		return s.found(Word, atom, end)
	}
	number, isNumber, fits := ParseNumber(atom)
	switch {
	case !isNumber:
		return s.found(Word, atom, end)
	case !fits:
		number = wm.Nil // see Term.Overflows
	}
	s.Token.Number = number
	return s.found(Number, atom, end)
}

// ParseNumber reads a decimal integer or float. As in Lisp, "12." is an integer. For a number that
// is too large for 64 bits, isNumber is true and fits is false.
func ParseNumber(text string) (number wm.Value, isNumber, fits bool) {
	digits := trimSign(text)
	n, whole := int64(0), 0
	for ; whole < len(digits) && isDigit(digits[whole]); whole++ {
		n = n*10 + int64(digits[whole]-'0')
	}
	rest := digits[whole:]
	if whole > 0 && (rest == "" || rest == ".") {
		if whole > 18 {
			n, err := strconv.ParseInt(text[:len(text)-len(rest)], 10, 64)
			return wm.Int(n), true, err == nil
		}
		if text[0] == '-' {
			n = -n
		}
		return wm.Int(n), true, true
	}
	fraction := 0
	if rest != "" && rest[0] == '.' {
		fraction = countDigits(rest[1:])
		rest = rest[1+fraction:]
	}
	if whole+fraction == 0 || rest != "" && !isExponent(rest) {
		return wm.Nil, false, false
	}
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return wm.Nil, true, false
	}
	return wm.Float(f), true, true
}

func isExponent(text string) bool {
	digits := trimSign(text[1:])
	return (text[0] == 'e' || text[0] == 'E') && digits != "" && countDigits(digits) == len(digits)
}

func trimSign(text string) string {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func countDigits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}
