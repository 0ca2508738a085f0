package jsontree

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/c5/c5/internal/diag"
)

// MaxDepth is how deep arrays and objects may nest.
const MaxDepth = 10_000

// An Error is the first place at which a text is not JSON.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

type parser struct {
	*Tree
	at  int
	err *Error
}

// Parse reads any number of values, from an offset to the end of text.
func Parse(text string, offset int) (*Tree, *Error) {
	if uint64(len(text)) > math.MaxUint32 {
		return nil, &Error{0, "a JSON file may have at most 4 GB; split it"}
	}
	p := parser{Tree: &Tree{text: text}, at: offset}
	for p.peek(); p.at < len(text); p.peek() {
		if !p.value(0) {
			return nil, p.err
		}
	}
	return p.Tree, nil
}

// peek skips spaces and returns the next byte, or 0 at the end. A byte order mark counts as a space,
// since files that were concatenated have one in the middle.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		switch b := p.text[p.at]; {
		case b == ' ' || b == '\n' || b == '\t' || b == '\r':
		case b == 0xef && strings.HasPrefix(p.text[p.at:], "\ufeff"):
			p.at += 2
		default:
			return b
		}
	}
	return 0
}

// take adds the token from the current offset to end, and moves past it.
func (p *parser) take(end int) bool {
	if p.count%blockSize == 0 {
		p.blocks = append(p.blocks, make([]token, min(blockSize, len(p.text)-p.at)))
	}
	*p.token(p.count) = token{uint32(p.at), uint32(end)}
	p.count, p.at = p.count+1, end
	return true
}

func (p *parser) value(depth int) bool {
	switch b := p.peek(); {
	case b == '"':
		return p.quoted()
	case b == '{':
		return p.list('}', depth)
	case b == '[':
		return p.list(']', depth)
	case b == '-' || isDigit(b):
		return p.number()
	}
	switch word := p.word(); word {
	case "true", "false", "null":
		return p.take(p.at + len(word))
	}
	return p.expected("a value")
}

// list reads an array or an object.
func (p *parser) list(closing byte, depth int) bool {
	if depth == MaxDepth {
		return p.fail(p.at, "the JSON nests deeper than the limit of %d", MaxDepth)
	}
	opening := p.count
	p.take(p.at + 1)
	for first := true; p.peek() != closing; first = false {
		if comma := p.at; !first {
			if p.peek() != ',' {
				return p.expected("a comma or " + string(rune(closing)))
			}
			if p.at++; p.peek() == closing {
				return p.fail(comma, "JSON allows no comma before %c; remove it", closing)
			}
		}
		if closing == '}' && !p.key() || !p.value(depth+1) {
			return false
		}
	}
	p.token(opening).end = uint32(p.count)
	return p.take(p.at + 1)
}

func (p *parser) key() bool {
	switch {
	case p.peek() != '"':
		return p.expected("a key in double quotes")
	case !p.quoted():
		return false
	case p.peek() != ':':
		return p.expected("a colon after the key")
	}
	p.at++
	return true
}

func (p *parser) quoted() bool {
	for text, i := p.text, p.at+1; i < len(text); i++ {
		switch b := text[i]; {
		case b == '"':
			return p.take(i + 1)
		case b == '\\':
			r, size := escape(text[i:])
			if size == 0 && !strings.Contains(text[i:], `"`) {
				return p.unclosed()
			} else if size == 0 {
				return p.fail(i, `this is no escape of JSON; a backslash is written \\`)
			}
			if utf16.IsSurrogate(r) && p.LoneSurrogate == 0 {
				p.LoneSurrogate = i
			}
			i += size - 1
		case b >= ' ':
		case strings.TrimSpace(text[i:]) == "":
			return p.unclosed()
		case b == '\n':
			return p.fail(p.at, `this string is not closed on its line; a line break in one is written \n`)
		default:
			return p.fail(i, `a control character in a string must be escaped; write \u%04x`, b)
		}
	}
	return p.unclosed()
}

func (p *parser) unclosed() bool {
	return p.fail(p.at, "this string is never closed; is the file cut short?")
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func (p *parser) number() bool {
	text, end := p.text, p.at
	skip := func(a, b byte) bool {
		if end == len(text) || text[end] != a && text[end] != b {
			return false
		}
		end++
		return true
	}
	digits := func() bool {
		start := end
		for end < len(text) && isDigit(text[end]) {
			end++
		}
		return end > start
	}
	skip('-', '-')
	ok := (skip('0', '0') || digits()) && (!skip('.', '.') || digits())
	if ok && skip('e', 'E') {
		skip('+', '-')
		ok = digits()
	}
	switch {
	case ok && (end == len(text) || text[end] == ',' || !inWord(rune(text[end]))):
		return p.take(end)
	case end == len(text):
		return p.cutShort()
	}
	return p.fail(p.at, "%s is not a number in JSON; if it is text, put it in double quotes", diag.Shorten(p.word()))
}

func inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '+' || r == '-' || r == '_'
}

// word returns the letters, digits and signs that come next.
func (p *parser) word() string {
	rest := p.text[p.at:]
	return rest[:len(rest)-len(strings.TrimLeftFunc(rest, inWord))]
}

// expected fails at the current offset, naming the usual mistakes.
func (p *parser) expected(what string) bool {
	rest, found := p.text[p.at:], p.word()
	r, _ := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix("true", rest) || strings.HasPrefix("false", rest) || strings.HasPrefix("null", rest):
		return p.cutShort()
	case r == '#' || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*"):
		return p.fail(p.at, "JSON has no comments; remove this one")
	case strings.ContainsRune("'“”‘’", r):
		return p.fail(p.at, `expected %s, found %c; JSON quotes with "`, what, r)
	case found == "True" || found == "False" || found == "None":
		return p.fail(p.at, "expected %s, found %s; JSON has true, false and null", what, found)
	case found == "NaN" || found == "Infinity":
		return p.fail(p.at, "JSON has no %s; write null", found)
	case found == "":
		found = fmt.Sprintf("%q", r)
	}
	return p.fail(p.at, "expected %s, found %s", what, diag.Shorten(found))
}

func (p *parser) cutShort() bool {
	return p.fail(len(strings.TrimRight(p.text, " \t\r\n")), "the JSON ends too soon; is the file cut short?")
}

func (p *parser) fail(offset int, format string, args ...any) bool {
	p.err = &Error{offset, fmt.Sprintf(format, args...)}
	return false
}
