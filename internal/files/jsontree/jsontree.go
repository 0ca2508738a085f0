// Package jsontree checks JSON against RFC 8259 and finds its values in place.
//
// A Tree is the text and eight bytes for each token. Nothing is decoded until it is asked for, a
// value of any size is passed over in one step, and every value knows its offset, for messages.
// encoding/json offers none of the three.
package jsontree

import (
	"iter"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A Tree holds a series of JSON values.
type Tree struct {
	// LoneSurrogate is the offset of the first \u escape that is half a character, or 0. It is
	// decoded as U+FFFD.
	LoneSurrogate int

	text   string
	blocks [][]token // all but the last are full, so growing copies nothing
	count  Node
}

// A Node is a value or a key in a Tree.
type Node uint32

// A token is a key, a plain value or a bracket. The end of an opening bracket is not an offset but
// the Node of the closing one.
type token struct{ start, end uint32 }

const blockSize = 1 << 12

// A Kind is a type of JSON value.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Boolean
	Number
	String
	Array
	Object
)

func (t *Tree) token(n Node) *token { return &t.blocks[n/blockSize][n%blockSize] }

// Offset returns where a node starts in the text.
func (t *Tree) Offset(n Node) int { return int(t.token(n).start) }

// Kind returns the kind of a node.
func (t *Tree) Kind(n Node) Kind {
	switch t.text[t.token(n).start] {
	case '"':
		return String
	case '{':
		return Object
	case '[':
		return Array
	case 'n':
		return Null
	case 't', 'f':
		return Boolean
	}
	return Number
}

// after returns the node that follows a value and all that is in it.
func (t *Tree) after(n Node) Node {
	if k := t.token(n); t.text[k.start] == '{' || t.text[k.start] == '[' {
		return Node(k.end) + 1
	}
	return n + 1
}

// Roots visits the outermost values.
func (t *Tree) Roots() iter.Seq[Node] { return t.between(0, t.count) }

// Items visits the items of an array.
func (t *Tree) Items(array Node) iter.Seq[Node] { return t.between(array+1, Node(t.token(array).end)) }

func (t *Tree) between(first, end Node) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for n := first; n < end && yield(n); n = t.after(n) {
		}
	}
}

// Members visits the keys and values of an object, in order and with any duplicates.
func (t *Tree) Members(object Node) iter.Seq2[Node, Node] {
	return func(yield func(key, value Node) bool) {
		for key, end := object+1, Node(t.token(object).end); key < end && yield(key, key+1); key = t.after(key + 1) {
		}
	}
}

// Text returns the content of a string or a key, and of any other value its JSON without spaces.
func (t *Tree) Text(n Node) string {
	k := t.token(n)
	switch t.text[k.start] {
	case '"':
		return unescape(t.text[k.start+1:k.end-1], false)
	case '{', '[':
		return compact(t.text[k.start:t.token(Node(k.end)).end])
	}
	return t.text[k.start:k.end]
}

// Bytes is Text for a string in which \udc80 to \udcff stand for the bytes 0x80 to 0xff.
func (t *Tree) Bytes(n Node) string {
	k := t.token(n)
	return unescape(t.text[k.start+1:k.end-1], true)
}

// compact removes the spaces between the tokens of valid JSON.
func compact(text string) string {
	var out strings.Builder
	from, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case b == '"':
			quoted = !quoted
		case b == '\\':
			i++
		case b <= ' ' && !quoted:
			if from == 0 {
				out.Grow(len(text))
			}
			out.WriteString(text[from:i])
			from = i + 1
		}
	}
	if from == 0 {
		return text
	}
	out.WriteString(text[from:])
	return out.String()
}

// The letters that may follow a backslash, u aside, and what each stands for.
const (
	escapeLetters = `"\/bfnrt`
	escapedBytes  = "\"\\/\b\f\n\r\t"
)

// unescape decodes the content of a valid string.
func unescape(text string, bytes bool) string {
	i := strings.IndexByte(text, '\\')
	if i < 0 {
		return text
	}
	var out strings.Builder
	for out.Grow(len(text)); i >= 0; i = strings.IndexByte(text, '\\') {
		out.WriteString(text[:i])
		r, size := escape(text[i:])
		if bytes && 0xdc80 <= r && r <= 0xdcff {
			out.WriteByte(byte(r))
		} else {
			out.WriteRune(r) // writes half a character as U+FFFD
		}
		text = text[i+size:]
	}
	out.WriteString(text)
	return out.String()
}

// escape decodes the escape, or the surrogate pair, at the start of text. The size is 0 if there is
// none.
func escape(text string) (r rune, size int) {
	if len(text) > 1 {
		if i := strings.IndexByte(escapeLetters, text[1]); i >= 0 {
			return rune(escapedBytes[i]), 2
		}
	}
	r, ok := codeUnit(text)
	if !ok {
		return 0, 0
	}
	if low, ok := codeUnit(text[6:]); ok && utf16.DecodeRune(r, low) != utf8.RuneError {
		return utf16.DecodeRune(r, low), 12
	}
	return r, 6
}

func codeUnit(text string) (rune, bool) {
	if len(text) < 6 || text[:2] != `\u` {
		return 0, false
	}
	unit, err := strconv.ParseUint(text[2:6], 16, 16)
	return rune(unit), err == nil
}
